package anneal

import (
	"math"
	"slices"

	"grantplan/internal/planner/schedule/model"
	"grantplan/internal/planner/schedule/model/jobs"
)

// An instance is a set of jobs with what every chain needs to know about it. It is never changed.
type instance struct {
	*jobs.Set
	alone      []float64 // by project: about the least that it can cost
	missing    []float64 // by project: what it costs to leave it out
	urgency    []float64 // by project: its cost per week, over the weeks that it takes from its teams
	tied       []bool    // by project
	sharesTeam []bool    // by project: two of its jobs need the same team
	week       float64   // the mean cost of a week's delay to a project: the unit of temperature
	detail     float64   // the cost of drawing a job out by a week: the unit of temperature for the last decimals
}

func newInstance(set *jobs.Set) *instance {
	n := len(set.Projects)
	in := &instance{
		Set: set, alone: make([]float64, n), missing: make([]float64, n), urgency: make([]float64, n),
		tied: make([]bool, n), sharesTeam: make([]bool, n),
		detail: set.Problem.Weights.TaskLength + set.Problem.Weights.EarlyStaffing,
	}
	empty, worst := inserter{timetable: newTimetable(set)}, 1.0
	for i := range set.Projects {
		p := &set.Projects[i]
		if empty.insert(i, perturbation{}, math.Inf(1)) {
			in.alone[i] = p.EndCost(empty.ends[i])
			empty.lift(i)
		}
		in.tied[i], in.urgency[i] = set.Tied(p), weeklyCost(p)/in.teamWeeks(p)
		in.sharesTeam[i] = slices.ContainsFunc(p.Jobs, func(j int) bool {
			return slices.ContainsFunc(p.Jobs, func(k int) bool { return k != j && set.Jobs[k].Team == set.Jobs[j].Team })
		})
		in.week += weeklyCost(p) / float64(n)
		worst += worstCost(p, set.Weeks)
	}
	if in.week == 0 {
		in.week = 1
	}
	for i := range set.Projects {
		// Of two projects, it is better to leave out the smaller, and one that could be put off.
		if in.missing[i] = worst + in.week*in.teamWeeks(&set.Projects[i]); in.tied[i] {
			in.missing[i] *= float64(n)
		}
	}
	return in
}

// weeklyCost returns what a week's delay of a project costs.
func weeklyCost(p *jobs.Project) float64 {
	return p.EndCost(p.Deadline+1) - p.EndCost(p.Deadline) + p.Weights.EarlyStaffing*float64(p.Work)
}

func worstCost(p *jobs.Project, weeks int) float64 {
	last, w := max(weeks, p.FixedEnd), p.Weights
	return p.EndCost(1) + p.EndCost(last) + float64(len(p.Jobs)+p.FixedEnd)*w.Gaps +
		float64(last)*(float64(len(p.Jobs))*w.TaskLength+float64(p.Work)*w.EarlyStaffing)
}

// teamWeeks returns the weeks of whole teams that a project takes, maintenance included.
func (in *instance) teamWeeks(p *jobs.Project) float64 {
	weeks := float64(len(p.Teams))
	for _, j := range p.Jobs {
		weeks += float64(in.Jobs[j].Work) / float64(max(1, in.Problem.Teams[in.Jobs[j].Team].People))
	}
	return weeks
}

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
// out.
func (in *instance) staffed(spans []span) *solution {
	timetable, s := newTimetable(in.Set), staffer{calendar: newCalendar(in.Set), spans: spans}
	s.people = func(job, week, people int) { timetable.people[job][week] += int32(people) }
	copy(timetable.spans, spans)
	placed := func(p *jobs.Project) bool {
		return !slices.ContainsFunc(p.Jobs, func(j int) bool { return spans[j].Empty() })
	}
	byTeam := make([][]int, len(in.Teams))
	for j := range in.Jobs {
		if job := &in.Jobs[j]; placed(&in.Projects[job.Project]) {
			s.enter(job, spans[j], 1)
			byTeam[job.Team] = append(byTeam[job.Team], j)
			for w := spans[j].First; w <= spans[j].Last; w++ {
				s.people(j, w, 1)
			}
		}
	}
	for team, jobs := range byTeam {
		s.sortByStart(jobs)
		s.staff(team, jobs)
	}
	d := &solution{placements: make([]placement, len(in.Projects))}
	for i := range in.Projects {
		end, cost := 0, in.missing[i]
		if placed(&in.Projects[i]) {
			end, cost = timetable.price(&in.Projects[i])
		}
		timetable.save(&d.placements[i], &in.Projects[i], end, cost)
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
	return in.staffed(spans)
}

// result adds a solution to the work that was decided before.
func (in *instance) result(d *solution) Result {
	r := Result{Schedule: in.Base.Clone()}
	for i, l := range d.placements {
		if l.end == 0 {
			r.Unplaced = append(r.Unplaced, in.Projects[i].Index)
		}
		people := l.people
		for k, s := range l.spans {
			staffing := r.Schedule[in.Jobs[in.Projects[i].Jobs[k]].Task]
			for w := s.First; w <= s.Last; w++ {
				staffing[w], people = int(people[0]), people[1:]
			}
		}
	}
	return r
}
