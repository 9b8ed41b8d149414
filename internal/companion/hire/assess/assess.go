// Package assess measures what a hiring policy leads to, on runs that played no part in choosing it.
package assess

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"grantplan/internal/companion/hire/model"
	"grantplan/internal/companion/hire/sim"
)

// An Assessment is the record of one policy on the first runs of the stream sim.Report.
type Assessment struct {
	Cost       Cost
	Experts    []Expert
	Projects   []Project
	Activities []Activity

	totals []float64 // the cost of each run
}

// Cost is the expected cost by kind. Salary for time at work is not part of it, since no plan changes that.
type Cost struct {
	Idle, Hiring, FixedPenalties, WeeklyPenalties, Total Estimate
}

// An Expert is what to expect of one expert's stay. It is all zero for one who is not needed.
type Expert struct {
	Release  Estimate // the end of their last activity
	Idle     Estimate // weeks
	IdleCost Estimate
	Work     float64 // weeks
}

// A Project is what to expect of one project.
type Project struct {
	OnTime                       Estimate
	Meets                        bool // its Confidence; one of 100% must hold even if every activity takes its maximum
	Finish50, Finish80, Finish95 Estimate
	Penalty                      Estimate
}

// An Activity has the mean times of one activity. From Ready to Start it waits for its expert.
type Activity struct{ Ready, Start, End float64 }

// A Case is a policy with the problem to play it in.
type Case struct {
	Problem *model.Problem
	Policy  model.Policy
}

// A Report sets a plan beside its baselines, all on the same fresh runs.
type Report struct {
	Plan          *Assessment
	Rival         *Assessment // the best policy found under the other rule; may be nil
	Earliest      *Assessment // everyone hired as early as allowed, under the pairwise rule
	BySlack       *Assessment // the plan's weeks, with minimum-slack dispatching
	Unconstrained *Assessment // no activity ever waits for an expert
}

// Plan reports on a policy, and on its rival if it has one. Like Compare, it returns nil if ctx leaves too few runs.
func Plan(
	ctx context.Context, p *model.Problem, seed uint64, runs int, policy model.Policy, rival *model.Policy,
) *Report {
	cases := []Case{
		{p, policy},
		{p, model.Policy{Hire: p.Earliest()}},
		{p, model.Policy{Hire: policy.Hire, Rule: model.MinimumSlack}},
		{p.WithoutExperts(), model.Policy{Hire: policy.Hire, Rule: model.FixedOrder, Order: p.Order()}},
	}
	if rival != nil {
		cases = append(cases, Case{p, *rival})
	}
	all := Compare(ctx, seed, runs, cases...)
	if all == nil {
		return nil
	}
	r := &Report{Plan: all[0], Earliest: all[1], BySlack: all[2], Unconstrained: all[3]}
	if rival != nil {
		r.Rival = all[4]
	}
	return r
}

// FewestRuns is the least number of runs to report on.
const FewestRuns = 100

// Compare plays every case on the same fresh runs. If ctx ends first, it reports on the runs that all have had, or
// returns nil if those are fewer than FewestRuns.
func Compare(ctx context.Context, seed uint64, runs int, cases ...Case) []*Assessment {
	var samples []*sample
	for _, c := range cases {
		if ctx.Err() != nil {
			return nil // a large problem takes a while to lay out
		}
		samples = append(samples, newSample(c, seed))
	}
	// The cases take turns, in rounds that are short enough to be finished whatever happens.
	round, played := max(20_000/(1+len(cases[0].Problem.Activities)), 2), 0
	for played < runs && ctx.Err() == nil {
		end := min(played+round, runs)
		for _, s := range samples {
			_ = s.simulator.Each(context.WithoutCancel(ctx), s.policy, sim.Report, played, end, s.record)
		}
		played = end
	}
	if played < FewestRuns {
		return nil
	}
	var assessments []*Assessment
	for _, s := range samples {
		assessments = append(assessments, s.assessment())
	}
	return assessments
}

// Runs returns the number of runs behind the figures.
func (a *Assessment) Runs() int { return len(a.totals) }

// Missed returns the projects that fall short of their Confidence.
func (a *Assessment) Missed() []int {
	var missed []int
	for p, project := range a.Projects {
		if !project.Meets {
			missed = append(missed, p)
		}
	}
	return missed
}

// Saving returns how much less a costs than other. It pairs their runs, so the luck that they share cancels out.
func (a *Assessment) Saving(other *Assessment) Estimate {
	return mean(floats.SubTo(make([]float64, len(a.totals)), other.totals, a.totals))
}
