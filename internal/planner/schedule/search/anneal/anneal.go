// Package anneal finds good schedules without an outside solver.
//
// It breeds a small population. Each child takes part of its projects' places from either parent (breed.go), is
// annealed by lifting a few projects and inserting them again (rebuild.go), and then by moving the edges of single
// jobs (refine.go). Every child has its own random numbers and a fixed count of steps, so the result depends on the
// seed alone, however many cores share the work.
package anneal

import (
	"context"
	"math"
	"slices"

	"grantplan/internal/numeric/parallel"
	"grantplan/internal/planner/schedule/model"
	"grantplan/internal/planner/schedule/model/jobs"
)

// Settings steer a search.
type Settings struct {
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
	generations   = 50
	mostSolutions = 10
	firstShare    = 0.1  // of the steps, for the first generation
	lastShare     = 0.02 // for polishing the winner
	refineShare   = 0.15 // of a child's steps, for moving single jobs
	spread        = 0.4  // the share of projects in which solutions should differ at first
)

// Run searches until its steps are used up, nothing is left to gain, or ctx ends. Even then it constructs one schedule.
func Run(ctx context.Context, set *jobs.Set, o Settings) Result {
	if len(set.Jobs) == 0 {
		return Result{Schedule: set.Base.Clone()}
	}
	s := search{instance: newInstance(set), seed: o.Seed, steps: budget(len(set.Jobs))}
	if o.Effort > 0 {
		s.steps *= o.Effort
	}
	population := s.initial(ctx, s.first(o.Start))
	for g := 1; g <= generations && ctx.Err() == nil && population[0].cost > 0; g++ {
		population = s.breed(ctx, population, g)
		if o.Progress != nil {
			o.Progress(firstShare + (1-firstShare)*float64(g)/generations)
		}
	}
	best := population[0]
	if best.cost > 0 && ctx.Err() == nil {
		best = s.polish(ctx, best, s.rng(generations+1, 0), lastShare*s.steps)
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
	*instance
	seed  uint64
	steps float64
}

func (s *search) rng(generation, child int) *rng {
	return newRNG(s.seed, uint64(generation*mostSolutions+child))
}

// first constructs a solution from nothing, and falls back on completing a schedule if that is cheaper.
func (s *search) first(start model.Schedule) *solution {
	construct := func(from *solution) *solution {
		r := newRebuilder(s.instance, nil)
		r.construct(from)
		return r.best
	}
	fresh := construct(&solution{placements: make([]placement, len(s.Projects))})
	if start == nil || fresh.cost == 0 {
		return fresh
	}
	if given := construct(s.solutionOf(start)); given.cost < fresh.cost {
		return given
	}
	return fresh
}

// initial returns the first generation. A large problem gets fewer solutions, so that each has enough steps.
func (s *search) initial(ctx context.Context, first *solution) []*solution {
	const leastSteps = 1e6 // for each job and solution
	if first.cost == 0 || ctx.Err() != nil {
		return []*solution{first}
	}
	n := min(max(int(s.steps/leastSteps)/len(s.Jobs), 2), mostSolutions)
	return survivors(inParallel(n, func(i int) *solution {
		r := newRebuilder(s.instance, s.rng(0, i))
		r.construct(first)
		return s.improve(ctx, r, firstShare*s.steps/float64(n), cooling{4 * s.week, 0.4 * s.week})
	}), n, 0)
}

// breed returns the next generation.
func (s *search) breed(ctx context.Context, parents []*solution, generation int) []*solution {
	n := len(parents)
	children := inParallel(n, func(i int) *solution {
		r := newRebuilder(s.instance, s.rng(generation, i))
		r.cross(parents[(i+1+r.rng.below(n-1))%n], parents[i])
		steps := (1 - firstShare - lastShare) * s.steps / float64(n*generations)
		return s.improve(ctx, r, steps, cooling{0.6 * s.week, 0.15 * s.week})
	})
	apart := 1 + int(spread*float64(len(s.Projects)*(generations-generation))/generations)
	return survivors(slices.Concat(children, parents), n, apart)
}

// improve anneals a timetable by both kinds of move.
func (s *search) improve(ctx context.Context, r *rebuilder, steps float64, c cooling) *solution {
	r.anneal(ctx, (1-refineShare)*steps, c)
	if r.best.cost == 0 || ctx.Err() != nil {
		return r.best
	}
	if r.best.complete() && r.rng.chance(0.5) {
		return s.polish(ctx, r.best, r.rng, refineShare*steps)
	}
	return s.refine(ctx, r.best, r.rng, refineShare*steps, cooling{s.week, 0.1 * s.week}, 2*s.week)
}

// polish refines a solution for the small terms of the objective, at a penalty that rules out breaking any rule for
// long.
func (s *search) polish(ctx context.Context, d *solution, rng *rng, steps float64) *solution {
	return s.refine(ctx, d, rng, steps, cooling{s.detail, s.detail / 30}, 20*s.week)
}

func (s *search) refine(
	ctx context.Context, d *solution, rng *rng, steps float64, c cooling, penalty float64,
) *solution {
	r := newRefiner(s.Set, rng, s.spans(d), penalty)
	c.run(ctx, &r.steps, steps, func(temperature float64) {
		for range 50 {
			r.step(temperature)
		}
		r.adaptPenalties(penalty / 2)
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

func inParallel(n int, create func(i int) *solution) []*solution {
	solutions := make([]*solution, n)
	parallel.Each(n, func(i int) { solutions[i] = create(i) })
	return solutions
}
