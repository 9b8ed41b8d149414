package search

import (
	"math"
	"slices"

	"grantplan/internal/planner/schedule/jobs"
	"grantplan/internal/planner/schedule/model"
)

// A brief is a set of jobs with what every chain needs to know about it. It is never changed.
type brief struct {
	*jobs.Set
	alone   []float64 // by project: about the least that it can cost
	missing []float64 // by project: what it costs to leave it out
	urgency []float64 // by project: its cost per week, over the weeks that it takes from its teams
	tied    []bool    // by project
	rivalry []bool    // by project: two of its jobs need the same team
	week    float64   // the mean cost of a week's delay to a project: the unit of temperature
	detail  float64   // the cost of drawing a job out by a week: the unit of temperature for the last decimals
}

func newBrief(set *jobs.Set) *brief {
	n := len(set.Projects)
	b := &brief{
		Set: set, alone: make([]float64, n), missing: make([]float64, n), urgency: make([]float64, n),
		tied: make([]bool, n), rivalry: make([]bool, n),
		detail: set.Problem.Weights.TaskLength + set.Problem.Weights.EarlyStaffing,
	}
	empty, worst := inserter{board: newBoard(set)}, 1.0
	for i := range set.Projects {
		p := &set.Projects[i]
		if empty.insert(i, whim{}, math.Inf(1)) {
			b.alone[i] = p.EndCost(empty.ends[i])
			empty.lift(i)
		}
		b.tied[i], b.urgency[i] = set.Tied(p), weeklyCost(p)/b.teamWeeks(p)
		b.rivalry[i] = slices.ContainsFunc(p.Jobs, func(j int) bool {
			return slices.ContainsFunc(p.Jobs, func(k int) bool { return k != j && set.Jobs[k].Team == set.Jobs[j].Team })
		})
		b.week += weeklyCost(p) / float64(n)
		worst += worstCost(p, set.Weeks)
	}
	if b.week == 0 {
		b.week = 1
	}
	for i := range set.Projects {
		// Of two projects, it is better to leave out the smaller, and one that could be put off.
		if b.missing[i] = worst + b.week*b.teamWeeks(&set.Projects[i]); b.tied[i] {
			b.missing[i] *= float64(n)
		}
	}
	return b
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
func (b *brief) teamWeeks(p *jobs.Project) float64 {
	weeks := float64(len(p.Teams))
	for _, j := range p.Jobs {
		weeks += float64(b.Jobs[j].Work) / float64(max(1, b.Problem.Teams[b.Jobs[j].Team].People))
	}
	return weeks
}

// A draft is a schedule that keeps every rule, but may lack some projects.
type draft struct {
	layouts []layout // by project
	cost    float64
}

func (d *draft) complete() bool {
	return !slices.ContainsFunc(d.layouts, func(l layout) bool { return l.end == 0 })
}

// distance returns the number of projects that end in different weeks in two drafts.
func (d *draft) distance(other *draft) (n int) {
	for i := range d.layouts {
		if d.layouts[i].end != other.layouts[i].end {
			n++
		}
	}
	return n
}

// spans returns the span of each job in a draft, which is empty if its project has no place.
func (b *brief) spans(d *draft) []span {
	spans := make([]span, len(b.Jobs))
	for i, l := range d.layouts {
		copy(spans[b.Projects[i].Jobs[0]:], l.spans)
	}
	return spans
}

// staffed returns the draft with the best people for spans that break no rule. A project with an empty span is left
// out.
func (b *brief) staffed(spans []span) *draft {
	board, s := newBoard(b.Set), staffer{calendar: newCalendar(b.Set), spans: spans}
	s.people = func(job, week, people int) { board.people[job][week] += int32(people) }
	copy(board.spans, spans)
	placed := func(p *jobs.Project) bool {
		return !slices.ContainsFunc(p.Jobs, func(j int) bool { return spans[j].Empty() })
	}
	byTeam := make([][]int, len(b.Teams))
	for j := range b.Jobs {
		if job := &b.Jobs[j]; placed(&b.Projects[job.Project]) {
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
	d := &draft{layouts: make([]layout, len(b.Projects))}
	for i := range b.Projects {
		end, cost := 0, b.missing[i]
		if placed(&b.Projects[i]) {
			end, cost = board.price(&b.Projects[i])
		}
		board.save(&d.layouts[i], &b.Projects[i], end, cost)
		d.cost += cost
	}
	return d
}

// draftOf returns the draft of those projects that a schedule has work for.
func (b *brief) draftOf(s model.Schedule) *draft {
	spans := make([]span, len(b.Jobs))
	for j := range b.Jobs {
		spans[j] = b.Share(s, j).Span()
	}
	return b.staffed(spans)
}

// result adds a draft to the work that was decided before.
func (b *brief) result(d *draft) Result {
	r := Result{Schedule: b.Base.Clone()}
	for i, l := range d.layouts {
		if l.end == 0 {
			r.Unplaced = append(r.Unplaced, b.Projects[i].Index)
		}
		people := l.people
		for k, s := range l.spans {
			staffing := r.Schedule[b.Jobs[b.Projects[i].Jobs[k]].Task]
			for w := s.First; w <= s.Last; w++ {
				staffing[w], people = int(people[0]), people[1:]
			}
		}
	}
	return r
}
