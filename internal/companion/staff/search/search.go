// Package search chooses the period of every activity, and bounds how much better any other choice could be.
//
// It is an iterated local search, after Felberbauer, Gutjahr and Doerner, Journal of Scheduling 22 (2019), whose move
// is to give one project the best of all its timings. The bound comes from a Lagrangian branch and bound and,
// where that leaves a wide gap, from a decomposition by period.
package search

import (
	"cmp"
	"context"
	"fmt"

	"grantplan/internal/companion/pacing"
	"grantplan/internal/companion/staff/exact"
	"grantplan/internal/companion/staff/model"
	"grantplan/internal/numeric/mip"
	"grantplan/internal/numeric/progress"
)

// meanShare is the part of the search, in work and in any time limit, that goes to the plan for mean demand.
const meanShare = 0.25

// Settings steer a search. The zero value gives the defaults.
type Settings struct {
	Seed     uint64
	Effort   float64            // multiplies the length of the search; by default 1
	Solver   *mip.Solver        // is handed the plan to improve on; may be nil
	Progress func(done float64) // from 0 to 1; may be nil
}

// A Result is the best that a search found.
type Result struct {
	Solution
	ForMean model.Plan // the best plan found for mean demand
	Solver  *SolverRun // nil without Settings.Solver
}

// A SolverRun is what an external solver found.
type SolverRun struct {
	exact.Result
	Name string
	Cost float64 // of its schedule, by the closed form
}

// Solve returns a plan that keeps every rule. If ctx ends first, it is the best so far.
func Solve(ctx context.Context, p *model.Problem, settings Settings) (Result, error) {
	settings.Effort = cmp.Or(settings.Effort, 1)
	var r Result
	if settings.Solver == nil {
		r = meanFirst(ctx, p, settings)
	} else {
		half, cancel := pacing.ShareOfTime(ctx, 0.5)
		defer cancel()
		r = meanFirst(half, p, settings)
		if err := r.refine(ctx, p, settings.Solver); err != nil {
			return Result{}, err
		}
	}
	if err := p.Check(r.Plan); err != nil {
		return Result{}, fmt.Errorf("the plan fails its own check, which is a fault in grantplan: %w", err)
	}
	return r, nil
}

// meanFirst plans for mean demand and then for the estimates. The first plan starts the second, so is never the better.
func meanFirst(ctx context.Context, p *model.Problem, s Settings) Result {
	if p.Certain() {
		only := optimise(ctx, p, pass{Seed: s.Seed, Effort: s.Effort, Progress: s.Progress})
		return Result{Solution: only, ForMean: only.Plan}
	}
	early, cancel := pacing.ShareOfTime(ctx, meanShare)
	defer cancel()
	mean := optimise(early, p.AtMean(), pass{
		Seed: s.Seed, Effort: s.Effort * meanShare / (1 - meanShare), NoProof: true,
		Progress: progress.Stage(s.Progress, 0, meanShare),
	})
	best := optimise(ctx, p, pass{
		Seed: s.Seed, Effort: s.Effort, Start: mean.Plan.Schedule, Progress: progress.Stage(s.Progress, meanShare, 1),
	})
	best.Interrupted = best.Interrupted || mean.Interrupted
	return Result{Solution: best, ForMean: mean.Plan}
}

// refine hands the plan to an external solver, and keeps the better schedule and the higher bound.
func (r *Result) refine(ctx context.Context, p *model.Problem, solver *mip.Solver) error {
	r.Solver = &SolverRun{Name: solver.Name}
	if ctx.Err() != nil {
		return nil //nolint:nilerr // being stopped is no error: the plan so far stands
	}
	found, err := exact.Solve(ctx, solver, p, r.Plan)
	if err != nil {
		return err
	}
	r.Solver.Result = found
	if found.Schedule != nil {
		rival := staffed(p, found.Schedule)
		r.Solver.Cost = rival.Cost
		if rival.Cost < r.Cost-model.HalfCent {
			r.Plan, r.Cost, r.ScheduleBound = rival.Plan, rival.Cost, rival.ScheduleBound
		}
	}
	r.Bound = min(max(r.Bound, found.Bound), r.ScheduleBound)
	return nil
}
