package staff

import (
	"context"
	"fmt"
	"time"

	"grantplan/internal/numeric/mip"
	"grantplan/internal/planner"
	"grantplan/internal/planner/staff/exact"
	"grantplan/internal/planner/staff/model"
	"grantplan/internal/planner/staff/outlook"
	"grantplan/internal/planner/staff/search"
	"grantplan/portfolio"
)

// meanShare is the part of the search, in work and in any time limit, that goes to the plan for mean demand.
const meanShare = 0.25

// A result is a plan with everything that is reported about it.
type result struct {
	problem
	search.Result
	options planner.Options
	solver  *solverRun // nil without --exact

	covers  []model.Cover
	budgets []outlook.Budget
	runs    int // simulated for the budgets
	mean    outlook.MeanPlan
	hiring  outlook.Hiring
}

// A solverRun is the account of --exact.
type solverRun struct {
	exact.Result
	name string
	cost float64 // of its schedule, by the closed form
}

func (p problem) solve(ctx context.Context, o planner.Options) (*result, error) {
	r := &result{problem: p, options: o}
	var meanPlan model.Plan
	if o.Exact {
		solver, err := mip.Find()
		if err != nil {
			return nil, err
		}
		half, cancel := shareOfTime(ctx, 0.5)
		defer cancel()
		meanPlan = r.search(half)
		if err := r.refine(ctx, solver); err != nil {
			return nil, err
		}
	} else {
		meanPlan = r.search(ctx)
	}
	if err := p.Check(r.Plan); err != nil {
		return nil, fmt.Errorf("the plan fails its own check, which is a fault in grantplan: %w", err)
	}
	r.covers = p.Covers(r.Plan)
	r.budgets, r.runs = outlook.Budgets(ctx, p.Problem, r.Plan, o.Seed)
	r.mean = outlook.JudgeMeanPlan(p.Problem, meanPlan)
	r.hiring = outlook.Hires(p.Problem, r.Plan.Schedule)
	return r, nil
}

// search finds the plan, and returns the one for mean demand. That one is its start, so it is never the better.
func (r *result) search(ctx context.Context) (meanPlan model.Plan) {
	if r.Certain() {
		r.Result = search.Solve(ctx, r.Problem, search.Options{Seed: r.options.Seed, Progress: r.progress(0, 1)})
		return r.Plan
	}
	early, cancel := shareOfTime(ctx, meanShare)
	defer cancel()
	mean := search.Solve(early, r.AtMean(), search.Options{
		Seed: r.options.Seed, Effort: meanShare / (1 - meanShare), NoProof: true, Progress: r.progress(0, meanShare),
	})
	r.Result = search.Solve(ctx, r.Problem, search.Options{
		Seed: r.options.Seed, Start: mean.Plan.Schedule, Progress: r.progress(meanShare, 1),
	})
	r.Interrupted = r.Interrupted || mean.Interrupted
	return mean.Plan
}

// refine hands the plan to an external solver, and keeps the better schedule and the higher bound.
func (r *result) refine(ctx context.Context, solver *mip.Solver) error {
	r.solver = &solverRun{name: solver.Name}
	if ctx.Err() != nil {
		return nil //nolint:nilerr // being stopped is no error: the plan so far stands
	}
	found, err := exact.Solve(ctx, solver, r.Problem, r.Plan)
	if err != nil {
		return err
	}
	r.solver.Result = found
	if found.Schedule != nil {
		staffed := search.Staff(r.Problem, found.Schedule)
		if r.solver.cost = staffed.Cost; staffed.Cost < r.Cost-halfCent {
			r.Plan, r.Cost, r.ScheduleBound = staffed.Plan, staffed.Cost, staffed.ScheduleBound
		}
	}
	r.Bound = min(max(r.Bound, found.Bound), r.ScheduleBound)
	return nil
}

func (r *result) status() portfolio.Status {
	if r.Optimal() {
		return portfolio.Optimal
	}
	return portfolio.Feasible
}

// progress returns a function that reports a stage's progress as that part of the whole.
func (r *result) progress(from, to float64) func(done float64) {
	if r.options.Progress == nil {
		return nil
	}
	return func(done float64) { r.options.Progress(from + done*(to-from)) }
}

// shareOfTime returns a context that ends after a share of the time that is left, if there is a limit.
func shareOfTime(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
}
