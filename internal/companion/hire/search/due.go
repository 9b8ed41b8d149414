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
	r := remedy{ctx: ctx, problem: problem, seed: settings.Seed, policy: safest, runs: settings.confirming}
	wanted := targets(problem, remedyMargin, r.runs, settings.ReportRuns)

	soonest := problem.DueWeeks()
	goal, now := r.set(soonest)
	goal.extend(now, r.runs)
	r.targets = goal.attainable(wanted, now) // a project that only just passes need do no better
	for _, p := range missed {
		r.targets[p], soonest[p] = wanted[p], nextWeek(soonest[p])
	}

	due, err := r.putOff(slices.Clone(soonest))
	if err != nil {
		return nil, err
	}
	for p := range due {
		r.bringForward(due, p, soonest[p])
	}
	return due, ctx.Err()
}

// A remedy tries one plan against different due weeks.
type remedy struct {
	ctx     context.Context
	problem *model.Problem
	seed    uint64
	policy  model.Policy
	runs    int
	targets []float64 // by project
}

func (r *remedy) set(due []float64) (cheapest, *trial) {
	b := newEvaluator(r.ctx, r.problem.WithDue(due), r.policy, r.seed)
	b.startStage(r.runs)
	return cheapest{b, r.targets}, b.trial(r.policy.Hire)
}

// putOff moves the due week of each project that misses its target to the finish that would meet it, until none does.
func (r *remedy) putOff(due []float64) ([]float64, error) {
	for {
		finishes, err := r.finishes(due)
		if err != nil {
			return nil, err
		}
		settled := true
		for p, target := range r.targets {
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
func (r *remedy) finishes(due []float64) ([][]float64, error) {
	finishes := make([][]float64, len(due))
	record := func(run *sim.Run) {
		for p, finish := range run.Finish {
			finishes[p] = append(finishes[p], finish)
		}
	}
	simulator := sim.New(r.problem.WithDue(due), r.seed)
	record(simulator.Worst(r.policy))
	err := simulator.Each(r.ctx, r.policy, sim.Search, 0, r.runs, record)
	for _, weeks := range finishes {
		slices.Sort(weeks)
	}
	return finishes, err
}

// bringForward takes back as much of a project's delay as it can. A project that has no hope loses its turns to
// others; once its Confidence is within reach it wins them, and finishes sooner than it seemed to.
func (r *remedy) bringForward(due []float64, p int, soonest float64) {
	for step := 1.0; due[p] > soonest; {
		tried := slices.Clone(due)
		tried[p] = max(due[p]-step, math.Floor((due[p]+soonest)/2), soonest)
		if goal, t := r.set(tried); goal.admits(t, t) {
			due[p], step = tried[p], step*2
		} else {
			soonest = nextWeek(tried[p])
		}
	}
}

func nextWeek(week float64) float64 { return math.Floor(week) + 1 }
