package search

import (
	"context"
	"fmt"
	"math"
	"slices"

	"grantplan/internal/planner/hire/model"
	"grantplan/internal/planner/hire/sim"
)

// A trial is a plan with its record on the first runs of the search stream.
type trial struct {
	policy sim.Policy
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

// chanceAtBest returns, for each project, the most that t's chance may plausibly be after as many runs as the
// reference has had. Similar plans are late in much the same runs, so the runs in which they differ tell the most.
func (t *trial) chanceAtBest(reference *trial) func(project int) float64 {
	return func(p int) float64 {
		_, alone := sim.Wilson(t.runs()-len(t.late[p]), t.runs(), clearly) // the worst case is no random run
		if reference.runs() <= t.runs() {
			return alone
		}
		shared, _ := slices.BinarySearch(reference.late[p], int32(t.runs()))
		both := common(t.late[p], reference.late[p][:shared])
		won, lost := float64(shared-both), float64(len(t.late[p])-both)
		return min(alone, reference.chance(p)+(won-lost+clearly*math.Sqrt(won+lost+2))/float64(t.runs()))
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

// A bench simulates trials, and keeps them so that no run is played twice.
type bench struct {
	ctx       context.Context
	err       error // of ctx, once a simulation was cut short
	study     *model.Study
	simulator *sim.Simulator
	trials    map[string]*trial

	runs   int // on which this stage decides
	effort int // activities simulated in this stage
}

func newBench(ctx context.Context, study *model.Study, seed uint64) *bench {
	return &bench{ctx: ctx, study: study, simulator: sim.New(study, seed), trials: map[string]*trial{}}
}

func (b *bench) startStage(runs int) { b.runs, b.effort = runs, 0 }

// trial returns the trial of those hiring weeks, with whatever runs it has had.
func (b *bench) trial(weeks []int) *trial {
	key := fmt.Sprint(weeks)
	t, known := b.trials[key]
	if !known {
		projects := len(b.study.Projects)
		t = &trial{policy: sim.Policy{Hire: weeks}, onTime: make([]int, projects), late: make([][]int32, projects)}
		for p, finish := range b.simulator.Worst(t.policy).Finish {
			if !b.study.Projects[p].Late(finish) {
				t.onTime[p]++
			}
		}
		b.trials[key] = t
	}
	return t
}

// extend plays further runs until the trial has had at least that many.
func (b *bench) extend(t *trial, runs int) {
	if b.err != nil {
		return
	}
	b.err = b.simulator.Each(b.ctx, t.policy, sim.Search, t.runs(), runs, func(run *sim.Run) {
		for p, finish := range run.Finish {
			if b.study.Projects[p].Late(finish) {
				t.late[p] = append(t.late[p], int32(t.runs()))
			} else {
				t.onTime[p]++
			}
		}
		t.costs = append(t.costs, run.Cost)
		t.total += run.Cost
		b.effort += len(b.study.Activities)
	})
}

// race gives a trial ever more runs, up to those of the stage, and reports whether it got there without being found
// hopeless. Most plans are plainly worse than the best, and show it within a few runs.
func (b *bench) race(t *trial, hopeless func() bool) bool {
	for runs := max(b.runs/32, 32); runs < b.runs; runs *= 2 {
		if b.extend(t, runs); b.err != nil || hopeless() {
			return false
		}
	}
	b.extend(t, b.runs)
	return b.err == nil
}

// clearly is the number of standard errors by which a trial must trail to be dropped from a race.
const clearly = 3

// clearlyDearer compares a trial with one that has had at least as many runs, run by run, so that their common luck
// cancels out.
func clearlyDearer(t, than *trial) bool {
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
	return mean > clearly*stdErr+unseen+cent
}
