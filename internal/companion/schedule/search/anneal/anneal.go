// Package anneal finds good schedules without an outside solver.
//
// It breeds a small population. Each child takes part of its projects' places from either parent (breed.go), is
// annealed by lifting a few projects and inserting them again (rebuild.go), and then by moving the edges of single
// jobs (refine.go). Where jobs are linked by After, the first generation has its order from annealing on the critical
// path (sequence.go). Every child has its own random numbers and a fixed count of steps, so the result depends on the
// seed alone, however many cores share the work.
package anneal

import (
	"cmp"
	"context"
	"math"
	"slices"

	"grantplan/internal/companion/pacing"
	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/model/jobs"
	"grantplan/internal/numeric/parallel"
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
	sequenceShare = 0.55 // of the steps for Linked projects, taken beforehand for the order of their jobs
	spread        = 0.4  // the share of projects in which solutions should differ at first
)

// Run searches until its steps are used up, nothing is left to gain, or ctx ends. Even then it constructs one schedule.
func Run(ctx context.Context, set *jobs.Set, o Settings) Result {
	searches := newSearches(ctx, set, o)
	// The parts take turns, so that all are equally far whenever time is up.
	for _, s := range searches {
		s.population = s.initial(ctx, s.population[0])
	}
	for g := 1; g <= generations; g++ {
		bred := false
		for _, s := range searches {
			if s.improvable() && ctx.Err() == nil {
				s.population, bred = s.breed(ctx, s.population, g), true
			}
		}
		if bred && o.Progress != nil {
			o.Progress(firstShare + (1-firstShare)*float64(g)/generations)
		}
	}
	r := Result{Schedule: set.Base.Clone()}
	for _, s := range searches {
		best := s.population[0]
		if s.improvable() && ctx.Err() == nil {
			best = s.polish(ctx, best, s.rng(generations+1, 0), lastShare*s.steps)
		}
		s.addTo(&r, best)
		r.Interrupted = r.Interrupted || best.cost > 0 && ctx.Err() != nil
	}
	return r
}

// LargeJobs is the most jobs that are searched as a whole. More are split where their projects share no team.
const LargeJobs = 190

// leastJobs keeps the parts of a split from being too small to be worth a population each.
const leastJobs = 30

// Budget returns the steps for a number of jobs. Up to LargeJobs they grow faster than the jobs, as do the orders to
// try. Beyond that they grow with the square root, to limit the running time.
func Budget(jobs int) float64 {
	n := float64(min(jobs, LargeJobs))
	return n * max(1.5e7, 3.3e5*n) * math.Sqrt(max(1, float64(jobs)/LargeJobs))
}

// A search is that of one part of a set.
type search struct {
	*instance
	seed                 uint64
	steps, sequenceSteps float64
	population           []*solution // the cheapest first
}

// newSearches returns a search for each part of a set, with one solution each.
func newSearches(ctx context.Context, set *jobs.Set, o Settings) []*search {
	if len(set.Jobs) == 0 {
		return nil
	}
	parts, wanted := []*jobs.Set{set}, 0.0
	if len(set.Jobs) > LargeJobs {
		parts = set.Split(leastJobs)
	}
	for _, part := range parts {
		wanted += Budget(len(part.Jobs))
	}
	effort := cmp.Or(o.Effort, 1) * min(1, Budget(len(set.Jobs))/wanted)
	searches := make([]*search, len(parts))
	parallel.Each(len(parts), func(i int) {
		s := &search{instance: newInstance(ctx, parts[i]), seed: o.Seed, steps: effort * Budget(len(parts[i].Jobs))}
		s.sequenceSteps = sequenceShare * s.steps * float64(s.linked) / float64(len(s.Jobs))
		s.steps -= s.sequenceSteps
		s.population, searches[i] = []*solution{s.first(ctx, o.Start)}, s
	})
	return searches
}

func (s *search) improvable() bool { return s.population[0].cost > 0 }

func (s *search) rng(generation, child int) *rng {
	return newRNG(s.seed, uint64(generation*mostSolutions+child))
}

// first constructs a solution from nothing, and falls back on completing a schedule if that is cheaper.
func (s *search) first(ctx context.Context, start model.Schedule) *solution {
	construct := func(from *solution) *solution {
		r := newRebuilder(ctx, s.instance, nil)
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
	starts := slices.Repeat([]*solution{first}, n)
	if s.linked > 0 {
		starts = s.sequenced(ctx, first, n)
	}
	if starts[0].cost == 0 || ctx.Err() != nil {
		return survivors(starts, 1, 0)
	}
	return survivors(inParallel(n, func(i int) *solution {
		if ctx.Err() != nil {
			return starts[i]
		}
		r := newRebuilder(ctx, s.instance, s.rng(0, i))
		r.construct(starts[i])
		return s.improve(ctx, r, firstShare*s.steps/float64(n), 4, 0.4)
	}), n, 0)
}

// sequenced returns n solutions with their own orders of jobs, each at least as good as a first one. It may return
// fewer if one of them costs nothing.
func (s *search) sequenced(ctx context.Context, first *solution, n int) []*solution {
	q := newSequencer(s.instance)
	within := func(weeks, chain int) *solution {
		if ctx.Err() != nil {
			return first
		}
		d := q.sequence(ctx, first, s.rng(generations+2, chain), s.sequenceSteps/float64(n), weeks)
		if d.cost > first.cost {
			return first
		}
		return d
	}
	if slices.ContainsFunc(s.Projects, func(p jobs.Project) bool { return p.Role == jobs.Planned }) {
		return inParallel(n, func(i int) *solution { return within(s.Weeks, i) })
	}
	// The work only has to fit. If an order that just meets the horizon will not do, leave room for what it overlooks.
	if d := within(s.Weeks, n); d.cost == 0 {
		return []*solution{d}
	}
	return inParallel(n, func(i int) *solution { return within(s.Weeks*(2*n-i)/(2*n), i) })
}

// breed returns the next generation.
func (s *search) breed(ctx context.Context, parents []*solution, generation int) []*solution {
	n := len(parents)
	children := inParallel(n, func(i int) *solution {
		if ctx.Err() != nil {
			return parents[i]
		}
		r := newRebuilder(ctx, s.instance, s.rng(generation, i))
		r.cross(parents[(i+1+r.rng.below(n-1))%n], parents[i])
		steps := (1 - firstShare - lastShare) * s.steps / float64(n*generations)
		return s.improve(ctx, r, steps, 0.6, 0.15)
	})
	apart := 1 + int(spread*float64(len(s.Projects)*(generations-generation))/generations)
	return survivors(slices.Concat(children, parents), n, apart)
}

// improve anneals a timetable by both kinds of move. The temperature falls from the cost of some weeks' delay to that
// of fewer.
func (s *search) improve(ctx context.Context, r *rebuilder, steps, from, to float64) *solution {
	week := s.temperatureUnit(r.best, r.rng)
	r.anneal(ctx, (1-refineShare)*steps, pacing.Cooling{From: from * week, To: to * week})
	if r.best.cost == 0 || ctx.Err() != nil {
		return r.best
	}
	if r.best.complete() && r.rng.chance(0.5) {
		return s.polish(ctx, r.best, r.rng, refineShare*steps)
	}
	return s.refine(ctx, r.best, r.rng, refineShare*steps, pacing.Cooling{From: week, To: 0.1 * week}, 2*week)
}

// polish refines a solution for the small terms of the objective, at a penalty that rules out breaking any rule for
// long.
func (s *search) polish(ctx context.Context, d *solution, rng *rng, steps float64) *solution {
	return s.refine(ctx, d, rng, steps, pacing.Cooling{From: s.detail, To: s.detail / 30}, 20*s.week)
}

func (s *search) refine(
	ctx context.Context, d *solution, rng *rng, steps float64, c pacing.Cooling, penalty float64,
) *solution {
	r := newRefiner(s.Set, rng, s.spans(d), penalty)
	cool(ctx, c, &r.steps, steps, func(temperature float64) {
		for range 50 {
			r.step(temperature)
		}
		r.adaptPenalties(penalty / 2)
	})
	if r.best == nil {
		return d
	}
	return cmp.Or(s.staffed(r.best), d)
}

// cool calls work at a falling temperature, until it has added some steps to a counter.
func cool(ctx context.Context, c pacing.Cooling, counter *int64, steps float64, work func(temperature float64)) {
	began := *counter
	for done := 0.0; done < 1 && ctx.Err() == nil; done = float64(*counter-began) / steps {
		work(c.At(done))
	}
}

func inParallel(n int, create func(i int) *solution) []*solution {
	solutions := make([]*solution, n)
	parallel.Each(n, func(i int) { solutions[i] = create(i) })
	return solutions
}
