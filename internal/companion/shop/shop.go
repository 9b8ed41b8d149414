// Package shop sequences tasks of known length that wait for each other and compete for resources: the job shop, and
// its extension to resources of several units and to a cost on the end of each of several projects.
//
// A solution is a list of the tasks, in which each starts as soon as those before it allow. Only a task on a critical
// path can bring a project's end forward, so simulated annealing moves just those, past their neighbours on a resource.
package shop

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"grantplan/internal/companion/pacing"
)

// None is the Resource of a task that needs none.
const None = -1

// A Problem is tasks whose links form no cycle.
type Problem struct {
	Tasks    []Task
	Capacity []int // by resource

	// Cost is the cost of a project whose last task ends at some time. It must not fall as that time grows.
	Cost func(project int, end float64) float64
}

// A Task holds some units of one resource, without a break.
type Task struct {
	Duration, Release float64
	After             []Link
	Resource          int
	Demand            int // from 1 to the resource's capacity; 0 means 1
	Project           int
}

// A Link makes a task wait for another.
type Link struct {
	Task    int
	Overlap float64 // how long before that one's end it may start; at most that one's Duration
}

// Settings steer one chain of annealing.
type Settings struct {
	Seed, Stream uint64 // of the random numbers; chains that are to differ need different streams
	Moves        int    // to try; each takes time in proportion to the tasks and links
	Start        []int  // a list with each task after those that it waits for; nil puts the longest chains first
}

// A Result is the best list that was found.
type Result struct {
	Order []int // the tasks by their start, each after those that it waits for
	Cost  float64
}

// The temperature is steered so that this share of the moves that cost more is accepted, falling geometrically. That
// fits any scale of costs. The shares were chosen on job shops of 10 jobs and 10 machines.
const (
	firstAcceptance = 0.35
	lastAcceptance  = 0.08
	steering        = 0.02 // the share by which one move can change the temperature
)

// Anneal searches until its moves are used up, a lower bound is reached, or ctx ends.
func Anneal(ctx context.Context, p *Problem, s Settings) Result {
	g := newGraph(p)
	now, trial, best := g.newTimetable(), g.newTimetable(), g.newTimetable()
	copy(now.list, s.Start)
	if s.Start == nil {
		copy(now.list, g.byTail())
	}
	g.decode(now)
	copy(best.list, now.list)
	best.cost = now.cost

	m := newMover(g, rand.New(rand.NewPCG(s.Seed, s.Stream)))
	var temperature, target float64
	for move := 0; move < s.Moves && best.cost > g.bound; move++ {
		if move%32 == 0 {
			if ctx.Err() != nil {
				break
			}
			target = pacing.Cooling{From: firstAcceptance, To: lastAcceptance}.At(float64(move) / float64(s.Moves))
		}
		if !m.propose(now, trial.list) {
			continue
		}
		g.decode(trial)
		if rise := trial.cost - now.cost; rise > 0 {
			temperature = cmp.Or(temperature, rise) * (1 + steering*target)
			if rise > temperature*m.random.ExpFloat64() {
				continue
			}
			temperature *= 1 - steering
		}
		now, trial = trial, now
		if now.cost < best.cost {
			copy(best.list, now.list)
			best.cost = now.cost
		}
	}
	g.decode(best)
	slices.SortStableFunc(best.list, func(a, b int) int { return cmp.Compare(best.start[a], best.start[b]) })
	return Result{best.list, best.cost}
}
