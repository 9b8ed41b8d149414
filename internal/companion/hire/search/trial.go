package search

import (
	"context"
	"fmt"
	"math"
	"slices"

	"grantplan/internal/companion/hire/model"
	"grantplan/internal/companion/hire/sim"
)

// A trial is a plan with its record on the first runs of the search stream.
type trial struct {
	policy model.Policy
	costs  []float64 // by run
	total  float64   // of costs
	onTime []int     // by project: in how many runs, and in the worst case
	late   [][]int32 // by project: the numbers of the runs in which it is late, rising
}

func (t *trial) runs() int { return len(t.costs) }

func (t *trial) cost() float64 { return t.total / float64(t.runs()) }

// chance returns the project's chance of being on time. The worst case counts as one more run, because no number of
// random runs can vouch for a Confidence of 100%.
func (t *trial) chance(project int) float64 { return float64(t.onTime[project]) / float64(t.runs()+1) }

// chanceBound returns, for each project, the most that t's chance may plausibly be after as many runs as the
// reference has had. Similar plans are late in much the same runs, so the runs in which they differ tell the most.
func (t *trial) chanceBound(reference *trial) func(project int) float64 {
	return func(p int) float64 {
		_, alone := sim.Wilson(t.runs()-len(t.late[p]), t.runs(), eliminationZ) // the worst case is no random run
		if reference.runs() <= t.runs() {
			return alone
		}
		shared, _ := slices.BinarySearch(reference.late[p], int32(t.runs()))
		both := common(t.late[p], reference.late[p][:shared])
		won, lost := float64(shared-both), float64(len(t.late[p])-both)
		return min(alone, reference.chance(p)+(won-lost+eliminationZ*math.Sqrt(won+lost+2))/float64(t.runs()))
	}
}

// common counts the numbers that are in both rising lists.
func common(a, b []int32) (count int) {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			a = a[1:]
		case a[0] > b[0]:
			b = b[1:]
		default:
			a, b, count = a[1:], b[1:], count+1
		}
	}
	return count
}

// An evaluator simulates trials, and keeps them so that no run is played twice.
type evaluator struct {
	ctx       context.Context
	err       error // of ctx, once a simulation was cut short
	problem   *model.Problem
	base      model.Policy // gives every trial its rule and order
	simulator *sim.Simulator
	trials    map[string]*trial

	runs   int // on which this stage decides
	effort int // activities simulated in this stage
}

func newEvaluator(ctx context.Context, problem *model.Problem, base model.Policy, seed uint64) *evaluator {
	return &evaluator{
		ctx: ctx, problem: problem, base: base, simulator: sim.New(problem, seed), trials: map[string]*trial{},
	}
}

func (e *evaluator) startStage(runs int) { e.runs, e.effort = runs, 0 }

// trial returns the trial of those hiring weeks, with whatever runs it has had.
func (e *evaluator) trial(weeks []int) *trial {
	key := fmt.Sprint(weeks)
	t, known := e.trials[key]
	if !known {
		projects := len(e.problem.Projects)
		t = &trial{policy: e.base, onTime: make([]int, projects), late: make([][]int32, projects)}
		t.policy.Hire = weeks
		for p, finish := range e.simulator.Worst(t.policy).Finish {
			if !e.problem.Projects[p].Late(finish) {
				t.onTime[p]++
			}
		}
		e.trials[key] = t
	}
	return t
}

// extend plays further runs until the trial has had at least that many.
func (e *evaluator) extend(t *trial, runs int) {
	if e.err != nil {
		return
	}
	e.err = e.simulator.Each(e.ctx, t.policy, sim.Search, t.runs(), runs, func(run *sim.Run) {
		for p, finish := range run.Finish {
			if e.problem.Projects[p].Late(finish) {
				t.late[p] = append(t.late[p], int32(t.runs()))
			} else {
				t.onTime[p]++
			}
		}
		t.costs = append(t.costs, run.Cost)
		t.total += run.Cost
		e.effort += len(e.problem.Activities)
	})
}

// race gives a trial ever more runs, up to those of the stage, and reports whether it got there without being found
// eliminated. Most plans are plainly worse than the best, and show it within a few runs.
func (e *evaluator) race(t *trial, eliminated func() bool) bool {
	for runs := max(e.runs/32, 32); runs < e.runs; runs *= 2 {
		e.extend(t, runs)
		if e.err != nil || eliminated() {
			return false
		}
	}
	e.extend(t, e.runs)
	return e.err == nil
}

// eliminationZ is the number of standard errors by which a trial must trail to be dropped from a race.
const eliminationZ = 3

// significantlyDearer compares a trial with one that has had at least as many runs, run by run, so that their
// common luck cancels out.
func significantlyDearer(t, than *trial) bool {
	var sum, squares float64
	for i, cost := range t.costs {
		gap := cost - than.costs[i]
		sum += gap
		squares += gap * gap
	}
	n := float64(t.runs())
	mean := sum / n
	stdErr := math.Sqrt(max(squares/n-mean*mean, 0) / n)
	// If the other plan is dearer on all of its runs than on these, it has rare losses that t may well avoid.
	unseen := max(than.cost()-(t.cost()-mean), 0)
	return mean > eliminationZ*stdErr+unseen+model.Cent
}
