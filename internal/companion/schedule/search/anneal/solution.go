package anneal

import (
	"slices"

	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/model/jobs"
)

// A solution is a schedule that keeps every rule, but may lack some projects.
type solution struct {
	placements []placement // by project
	cost       float64
}

func (d *solution) complete() bool {
	return !slices.ContainsFunc(d.placements, func(l placement) bool { return l.end == 0 })
}

// distance returns the number of projects that end in different weeks in two solutions.
func (d *solution) distance(other *solution) (n int) {
	for i := range d.placements {
		if d.placements[i].end != other.placements[i].end {
			n++
		}
	}
	return n
}

// spans returns the span of each job in a solution, which is empty if its project has no place.
func (in *instance) spans(d *solution) []span {
	spans := make([]span, len(in.Jobs))
	for i, l := range d.placements {
		copy(spans[in.Projects[i].Jobs[0]:], l.spans)
	}
	return spans
}

// staffed returns the solution with the best people for spans that break no rule. A project with an empty span is left
// out. The result is nil if the staffer misses the way to keep every Most people.
func (in *instance) staffed(spans []span) *solution {
	t, s := newTimetable(in.Set), newStaffer(in.Set, spans)
	s.people = func(job, week, people int) { t.people[job][week] += int32(people) }
	copy(t.spans, spans)
	byTeam := make([][]int, len(in.Teams))
	for i := range in.Projects {
		if p := &in.Projects[i]; t.hasSpans(p) {
			for _, j := range p.Jobs {
				job := &in.Jobs[j]
				s.enter(job, spans[j], 1)
				byTeam[job.Team] = append(byTeam[job.Team], j)
				for w := spans[j].First; w <= spans[j].Last; w++ {
					s.people(j, w, 1)
				}
			}
		}
	}
	for team, jobs := range byTeam {
		slices.SortStableFunc(jobs, func(a, b int) int { return spans[a].First - spans[b].First })
		if s.staff(team, jobs).violation > 0 {
			return nil
		}
	}
	return in.priced(t)
}

// hasSpans reports whether each of a project's jobs has weeks.
func (t *timetable) hasSpans(p *jobs.Project) bool {
	return !slices.ContainsFunc(p.Jobs, func(j int) bool { return t.spans[j].Empty() })
}

// priced returns the solution of a timetable's spans and people.
func (in *instance) priced(t *timetable) *solution {
	d := &solution{placements: make([]placement, len(in.Projects))}
	for i := range in.Projects {
		p, end, cost := &in.Projects[i], 0, in.missing[i]
		if t.hasSpans(p) {
			end, cost = t.price(p)
		}
		t.save(&d.placements[i], p, end, cost)
		d.cost += cost
	}
	return d
}

// solutionOf returns the solution of those projects that a schedule has work for.
func (in *instance) solutionOf(s model.Schedule) *solution {
	spans := make([]span, len(in.Jobs))
	for j := range in.Jobs {
		spans[j] = in.Share(s, j).Span()
	}
	if d := in.staffed(spans); d != nil {
		return d
	}
	t := newTimetable(in.Set)
	t.spans = spans
	for j := range in.Jobs {
		share := in.Share(s, j)
		for w := spans[j].First; w <= spans[j].Last; w++ {
			t.people[j][w] = int32(share.At(w))
		}
	}
	return in.priced(t)
}

// addTo adds a solution to the work that a result has so far.
func (in *instance) addTo(r *Result, d *solution) {
	for i, l := range d.placements {
		if l.end == 0 {
			r.Unplaced = append(r.Unplaced, in.Projects[i].Index)
		}
		people := l.people
		for k, s := range l.spans {
			task := in.Jobs[in.Projects[i].Jobs[k]].Task
			staffing := r.Schedule[task].Through(s.Last)
			r.Schedule[task] = staffing
			for w := s.First; w <= s.Last; w++ {
				staffing[w], people = int(people[0]), people[1:]
			}
		}
	}
}
