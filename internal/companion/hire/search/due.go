package search

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"grantplan/internal/companion/hire/model"
	"grantplan/internal/companion/hire/sim"
)

// dueWeeks returns due weeks that can all be met, or nil if ctx ends first. Only parts that miss one are touched.
func (c *candidate) dueWeeks(ctx context.Context, missed []int, settings Settings) []float64 {
	due := c.problem.DueWeeks()
	for i, part := range c.parts {
		var own []int
		for p, id := range part.ProjectIDs {
			if slices.Contains(missed, id) {
				own = append(own, p)
			}
		}
		if own == nil {
			continue
		}
		weeks, err := dueWeeks(ctx, part.Problem, c.choices[i].safest, own, settings)
		if err != nil {
			return nil
		}
		for p, id := range part.ProjectIDs {
			due[id] = weeks[p]
		}
	}
	return due
}

// dueWeeks returns, for every project, a due week at which the safest plan keeps its Confidence. It puts off the
// projects listed in missed, and any other that helping those would push under. Its only error is that of ctx.
//
// Reading the week off a project's simulated finishes is not enough, since due weeks steer who goes first. So each
// set of weeks is simulated afresh.
func dueWeeks(
	ctx context.Context, problem *model.Problem, safest model.Policy, missed []int, settings Settings,
) ([]float64, error) {
	s := dueWeekSearch{ctx: ctx, problem: problem, seed: settings.Seed, policy: safest, runs: settings.confirming}
	wanted := targets(problem, dueWeekMargin, s.runs, settings.ReportRuns)

	soonest := problem.DueWeeks()
	goal, now := s.set(soonest)
	goal.extend(now, s.runs)
	s.targets = goal.attainable(wanted, now) // a project that only just passes need do no better
	for _, p := range missed {
		s.targets[p], soonest[p] = wanted[p], nextWeek(soonest[p])
	}

	due, err := s.putOff(slices.Clone(soonest))
	if err != nil {
		return nil, err
	}
	for p := range due {
		s.bringForward(due, p, soonest[p])
	}
	return due, ctx.Err()
}

// A dueWeekSearch tries one plan against different due weeks.
type dueWeekSearch struct {
	ctx     context.Context
	problem *model.Problem
	seed    uint64
	policy  model.Policy
	runs    int
	targets []float64 // by project
}

func (s *dueWeekSearch) set(due []float64) (cheapest, *trial) {
	b := newEvaluator(s.ctx, s.problem.WithDue(due), s.policy, s.seed)
	b.startStage(s.runs)
	return cheapest{b, s.targets}, b.trial(s.policy.Hire)
}

// putOff moves the due week of each project that misses its target to the finish that would meet it, until none does.
func (s *dueWeekSearch) putOff(due []float64) ([]float64, error) {
	for {
		finishes, err := s.finishes(due)
		if err != nil {
			return nil, err
		}
		settled := true
		for p, target := range s.targets {
			if target <= 0 {
				continue
			}
			if week := stat.Quantile(target, stat.Empirical, finishes[p], nil); week > due[p]+model.Instant {
				due[p], settled = math.Ceil(week-model.Instant), false
			}
		}
		if settled {
			return due, nil
		}
	}
}

// finishes returns each project's finishes in rising order, with the worst case among them as in a trial.
func (s *dueWeekSearch) finishes(due []float64) ([][]float64, error) {
	finishes := make([][]float64, len(due))
	record := func(run *sim.Run) {
		for p, finish := range run.Finish {
			finishes[p] = append(finishes[p], finish)
		}
	}
	simulator := sim.New(s.problem.WithDue(due), s.seed)
	record(simulator.Worst(s.policy))
	err := simulator.Each(s.ctx, s.policy, sim.Search, 0, s.runs, record)
	for _, weeks := range finishes {
		slices.Sort(weeks)
	}
	return finishes, err
}

// bringForward takes back as much of a project's delay as it can. The pairwise rule puts a project last while it
// cannot reach its Confidence. Once it can, it goes first more often, and so finishes sooner than before.
func (s *dueWeekSearch) bringForward(due []float64, p int, soonest float64) {
	for step := 1.0; due[p] > soonest; {
		tried := slices.Clone(due)
		tried[p] = max(due[p]-step, math.Floor((due[p]+soonest)/2), soonest)
		if goal, t := s.set(tried); goal.admits(t, t) {
			due[p], step = tried[p], step*2
		} else {
			soonest = nextWeek(tried[p])
		}
	}
}

func nextWeek(week float64) float64 { return math.Floor(week) + 1 }
