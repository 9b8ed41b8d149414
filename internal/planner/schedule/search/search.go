// Package search finds good schedules without an outside solver.
//
// It breeds a small population. Each child takes part of its projects' places from either parent (breed.go), is
// annealed by lifting a few projects and inserting them again (rebuild.go), and then by moving the edges of single
// jobs (refine.go). Every child has its own random numbers and a fixed count of steps, so the result depends on the
// seed alone, however many cores share the work.
package search

import (
	"context"
	"math"
	"slices"

	"grantplan/internal/numeric/parallel"
	"grantplan/internal/planner/schedule/jobs"
	"grantplan/internal/planner/schedule/model"
)

// Options steer a search.
type Options struct {
	Seed     uint64
	Effort   float64            // multiplies the count of steps; 0 means 1
	Start    model.Schedule     // valid places for some or all projects, in case none better are found; may be nil
	Progress func(done float64) // from 0 to 1; may be nil
}

// A Result is the best schedule that was found.
type Result struct {
	Schedule    model.Schedule // with the work that was decided before
	Unplaced    []int          // the problem's projects for which there was no room; Schedule is valid if there are none
	Interrupted bool           // the context ended first
}

const (
	generations = 50
	mostDrafts  = 10
	firstShare  = 0.1  // of the steps, for the first generation
	lastShare   = 0.02 // for polishing the winner
	refineShare = 0.15 // of a child's steps, for moving single jobs
	spread      = 0.4  // the share of projects in which drafts should differ at first
)

// Run searches until its steps are used up, nothing is left to gain, or ctx ends. Even then it constructs one schedule.
func Run(ctx context.Context, set *jobs.Set, o Options) Result {
	if len(set.Jobs) == 0 {
		return Result{Schedule: set.Base.Clone()}
	}
	s := search{brief: newBrief(set), seed: o.Seed, steps: budget(len(set.Jobs))}
	if o.Effort > 0 {
		s.steps *= o.Effort
	}
	population := s.found(ctx, s.first(o.Start))
	for g := 1; g <= generations && ctx.Err() == nil && population[0].cost > 0; g++ {
		population = s.breed(ctx, population, g)
		if o.Progress != nil {
			o.Progress(firstShare + (1-firstShare)*float64(g)/generations)
		}
	}
	best := population[0]
	if best.cost > 0 && ctx.Err() == nil {
		best = s.polish(ctx, best, s.dice(generations+1, 0), lastShare*s.steps)
	}
	r := s.result(best)
	r.Interrupted = best.cost > 0 && ctx.Err() != nil
	return r
}

// budget returns the steps for a number of jobs. Orders to try grow faster than jobs do, but patience does not.
func budget(jobs int) float64 {
	n := float64(jobs)
	return min(n*max(1.5e7, 3.3e5*n), 1.2e10)
}

type search struct {
	*brief
	seed  uint64
	steps float64
}

func (s *search) dice(generation, child int) *dice {
	return newDice(s.seed, uint64(generation*mostDrafts+child))
}

// first constructs a draft from nothing, and falls back on completing a schedule if that is cheaper.
func (s *search) first(start model.Schedule) *draft {
	construct := func(from *draft) *draft {
		r := newRebuilder(s.brief, nil)
		r.construct(from)
		return r.best
	}
	fresh := construct(&draft{layouts: make([]layout, len(s.Projects))})
	if start == nil || fresh.cost == 0 {
		return fresh
	}
	if given := construct(s.draftOf(start)); given.cost < fresh.cost {
		return given
	}
	return fresh
}

// found returns the first generation. A large problem gets fewer drafts, so that each has enough steps.
func (s *search) found(ctx context.Context, first *draft) []*draft {
	const leastSteps = 1e6 // for each job and draft
	if first.cost == 0 || ctx.Err() != nil {
		return []*draft{first}
	}
	n := min(max(int(s.steps/leastSteps)/len(s.Jobs), 2), mostDrafts)
	return survivors(inParallel(n, func(i int) *draft {
		r := newRebuilder(s.brief, s.dice(0, i))
		r.construct(first)
		return s.improve(ctx, r, firstShare*s.steps/float64(n), cooling{4 * s.week, 0.4 * s.week})
	}), n, 0)
}

// breed returns the next generation.
func (s *search) breed(ctx context.Context, parents []*draft, generation int) []*draft {
	n := len(parents)
	children := inParallel(n, func(i int) *draft {
		r := newRebuilder(s.brief, s.dice(generation, i))
		r.cross(parents[(i+1+r.dice.below(n-1))%n], parents[i])
		steps := (1 - firstShare - lastShare) * s.steps / float64(n*generations)
		return s.improve(ctx, r, steps, cooling{0.6 * s.week, 0.15 * s.week})
	})
	apart := 1 + int(spread*float64(len(s.Projects)*(generations-generation))/generations)
	return survivors(slices.Concat(children, parents), n, apart)
}

// improve anneals a board by both kinds of move.
func (s *search) improve(ctx context.Context, r *rebuilder, steps float64, c cooling) *draft {
	r.anneal(ctx, (1-refineShare)*steps, c)
	if r.best.cost == 0 || ctx.Err() != nil {
		return r.best
	}
	if r.best.complete() && r.dice.chance(0.5) {
		return s.polish(ctx, r.best, r.dice, refineShare*steps)
	}
	return s.refine(ctx, r.best, r.dice, refineShare*steps, cooling{s.week, 0.1 * s.week}, 2*s.week)
}

// polish refines a draft for the small terms of the objective, at a price that rules out breaking any rule for long.
func (s *search) polish(ctx context.Context, d *draft, dice *dice, steps float64) *draft {
	return s.refine(ctx, d, dice, steps, cooling{s.detail, s.detail / 30}, 20*s.week)
}

func (s *search) refine(ctx context.Context, d *draft, dice *dice, steps float64, c cooling, price float64) *draft {
	r := newRefiner(s.Set, dice, s.spans(d), price)
	c.run(ctx, &r.steps, steps, func(temperature float64) {
		for range 50 {
			r.step(temperature)
		}
		r.reprice(price / 2)
	})
	if r.best == nil {
		return d
	}
	return s.staffed(r.best)
}

// A cooling is a temperature that falls geometrically.
type cooling struct{ from, to float64 }

// run calls work until it has added some steps to a counter.
func (c cooling) run(ctx context.Context, counter *int64, steps float64, work func(temperature float64)) {
	began := *counter
	for done := 0.0; done < 1 && ctx.Err() == nil; done = float64(*counter-began) / steps {
		work(math.Pow(c.from, 1-done) * math.Pow(c.to, done))
	}
}

func inParallel(n int, create func(i int) *draft) []*draft {
	drafts := make([]*draft, n)
	parallel.Each(n, func(i int) { drafts[i] = create(i) })
	return drafts
}
