package search

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"grantplan/internal/companion/staff/model"
	"grantplan/internal/numeric/parallel"
)

const (
	// walkers is fixed, and not the number of cores, so that every machine finds the same plan.
	walkers = 2
	// workPerChoice and mostWork set the budget of a walker.
	workPerChoice = 400_000
	mostWork      = 5_000_000_000
)

// A pass is one search, for mean demand or for the estimates. The zero value gives the defaults.
type pass struct {
	Seed     uint64
	Start    model.Schedule     // the result is never worse; by default, nothing waits
	Effort   float64            // scales the count of work; by default 1
	NoProof  bool               // spend no work on the bound beyond what can end the search early
	Progress func(done float64) // from 0 to 1; may be nil
}

// A Solution is a valid plan with what is known about it.
type Solution struct {
	Plan          model.Plan
	Cost          float64 // expected, by the closed form
	Bound         float64 // no plan costs less, whatever its schedule
	ScheduleBound float64 // no plan with this plan's schedule costs less
	Interrupted   bool    // the context ended before the search did
}

// Optimal reports whether the bound proves that no plan is cheaper, to within a millionth or half a cent.
func (r Solution) Optimal() bool { return r.Cost-r.Bound <= tolerance(r.Cost) }

func tolerance(cost float64) float64 { return max(1e-6*cost, model.HalfCent) }

// provingBound returns the bound that proves a cost optimal, with room to spare for rounding.
func provingBound(cost float64) float64 { return cost - tolerance(cost)/2 }

// optimise returns the best plan that it finds. If ctx ends first, that is the best so far.
func optimise(ctx context.Context, p *model.Problem, o pass) Solution {
	s := newSpace(p)
	if o.Start == nil {
		o.Start = p.Earliest()
	}
	if len(s.movable) == 0 {
		return s.result(o.Start, math.Inf(1))
	}
	effort := cmp.Or(o.Effort, 1)
	work := 1 + int64(effort*min(workPerChoice*float64(s.choices), mostWork))

	// A first descent and a short proof settle small problems, and leave a bound in case time runs out.
	first := s.newWalker(o.Start, nil, newBudget(ctx, work, nil))
	first.descend(0)
	prover := s.newProver(first.now, newBudget(ctx, work/4, nil))
	best := prover.prove(first.now.candidate(), newBudget(ctx, min(work, roundWork)/10, nil))

	if bound := prover.bound(); bound < provingBound(best.cost) && ctx.Err() == nil {
		best = s.walkAll(ctx, best.schedule, bound+tolerance(bound)/2, work, o)
	}
	if !o.NoProof {
		best = prover.proveInRounds(ctx, best, effort)
	}

	// Among schedules of equal cost, nobody wants the one that waits for no reason.
	last := s.newWalker(best.schedule, nil, newBudget(ctx, work, nil))
	last.descend(2 * s.noise)
	if !o.NoProof {
		prover.decompose(ctx, last.now.cost(), effort)
	}
	result := s.result(last.now.schedule, prover.bound())
	result.Interrupted = ctx.Err() != nil && !result.Optimal()
	return result
}

// walkAll runs the walkers side by side, and returns the best schedule that any of them met.
func (s *space) walkAll(ctx context.Context, start model.Schedule, enough float64, work int64, o pass) candidate {
	found := make([]candidate, walkers)
	parallel.AllAtOnce(walkers, func(i int) {
		b := newBudget(ctx, work, nil)
		if i == 0 {
			b.progress = o.Progress
		}
		found[i] = s.newWalker(start, rand.New(rand.NewPCG(o.Seed, uint64(i))), b).walk(enough)
	})
	return slices.MinFunc(found, func(a, b candidate) int { return cmp.Compare(a.cost, b.cost) })
}

// staffed returns the best plan for a given schedule. Its Bound is 0, since other schedules are not looked at.
func staffed(p *model.Problem, schedule model.Schedule) Solution {
	return newSpace(p).result(schedule, 0)
}

// result staffs a schedule afresh, so that its plan does not depend on the way there.
func (s *space) result(schedule model.Schedule, bound float64) Solution {
	plan, scheduleBound := s.market.Staff(schedule)
	cost := s.Objective(plan)
	scheduleBound = min(scheduleBound, cost)
	return Solution{Plan: plan, Cost: cost, Bound: min(bound, scheduleBound), ScheduleBound: scheduleBound}
}
