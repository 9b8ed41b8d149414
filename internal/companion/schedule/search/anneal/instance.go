package anneal

import (
	"context"
	"math"
	"slices"

	"grantplan/internal/companion/schedule/model/jobs"
	"grantplan/internal/companion/schedule/model/proof"
)

// An instance is a set of jobs with what every chain needs to know about it. It is never changed.
type instance struct {
	*jobs.Set
	alone      []float64 // by project: about the least that it can cost
	missing    []float64 // by project: what it costs to leave it out
	urgency    []float64 // by project: its cost per week, over the weeks that it takes from its teams
	tied       []bool    // by project
	sharesTeam []bool    // by project: two of its jobs need the same team
	linked     int       // the jobs of projects that are Linked
	week       float64   // the mean cost of a week's delay to a project: the unit of temperature
	detail     float64   // the cost of drawing a job out by a week: the unit of temperature for the last decimals
}

func newInstance(ctx context.Context, set *jobs.Set) *instance {
	n := len(set.Projects)
	in := &instance{
		Set: set, alone: make([]float64, n), missing: make([]float64, n), urgency: make([]float64, n),
		tied: make([]bool, n), sharesTeam: make([]bool, n),
		detail: set.Problem.Weights.TaskLength + set.Problem.Weights.EarlyStaffing,
	}
	empty, soonest, worst := newInserter(ctx, set), proof.Soonest(set), 1.0
	for i := range set.Projects {
		p := &set.Projects[i]
		if p.Linked { // inserting it once may well end later than it can
			end := p.Deadline
			for _, j := range p.Jobs {
				end = max(end, soonest[j].End)
			}
			in.alone[i], in.linked = p.EndCost(end), in.linked+len(p.Jobs)
		} else if ctx.Err() == nil && empty.insert(i, perturbation{}, math.Inf(1)) {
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
		in.missing[i] = worst + in.week*in.teamWeeks(&set.Projects[i])
		if in.tied[i] {
			in.missing[i] *= float64(n)
		}
	}
	return in
}

// weeklyCost returns what a week's delay of a project costs. Finish by counts only if nothing else does.
func weeklyCost(p *jobs.Project) float64 {
	if p.Weights.Completion == 0 {
		return delayCost(p, p.Due())
	}
	return delayCost(p, p.Deadline)
}

// delayCost returns what it costs to end a week after some week.
func delayCost(p *jobs.Project, end int) float64 {
	return p.EndCost(end+1) - p.EndCost(end) + p.Weights.EarlyStaffing*float64(p.Work)
}

// temperatureUnit draws a unit of temperature for improving a solution. A week costs far more in a project that is past
// its Finish by, so half of the chains then run hot enough to trade one late project for another.
func (in *instance) temperatureUnit(d *solution, rng *rng) float64 {
	surplus := 0.0
	for i := range in.Projects {
		if p, end := &in.Projects[i], d.placements[i].end; p.FinishBy > 0 && end > p.FinishBy {
			surplus += (delayCost(p, end) - weeklyCost(p)) / float64(len(in.Projects))
		}
	}
	if surplus > 0 && rng.chance(0.5) {
		return in.week + surplus
	}
	return in.week
}

// priority is a project's turn in a construction: first those that cannot wait, then the most urgent.
func (in *instance) priority(project int) float64 {
	if in.tied[project] {
		return math.Inf(-1)
	}
	return -in.urgency[project]
}

func worstCost(p *jobs.Project, weeks int) float64 {
	last, w := max(weeks, p.FixedEnd), p.Weights
	return p.EndCost(1) + p.EndCost(last) + float64(len(p.Jobs)+p.FixedEnd)*w.Gaps +
		float64(last)*(float64(len(p.Jobs))*w.TaskLength+float64(p.Work)*w.EarlyStaffing)
}

// teamWeeks returns the weeks of whole teams that a project takes, maintenance included.
func (in *instance) teamWeeks(p *jobs.Project) float64 {
	weeks := float64(len(p.Teams) * in.Problem.MaintenanceWeeks)
	for _, j := range p.Jobs {
		weeks += float64(in.Jobs[j].Work) / float64(max(1, in.Teams[in.Jobs[j].Team].People))
	}
	return weeks
}
