// Package formulate turns a portfolio into a least-squares problem, and its solution into a plan with the reasons
// for it. docs/model.md states the model.
package formulate

import (
	"context"
	"errors"
	"fmt"

	"golang.org/x/sync/errgroup"

	"grantplan/formulate/internal/compact"
	"grantplan/formulate/internal/rounding"
	"grantplan/internal/numeric/parallel"
	"grantplan/internal/rules/audit"
	"grantplan/lsq"
	"grantplan/portfolio"
)

// Options adjust Plan and Solve. The zero value asks for the plan alone.
type Options struct {
	// Previous holds the hours of an earlier plan, zeros included, for the stability term.
	Previous map[portfolio.Cell]float64
	// PreviousPlan holds that plan's lines, on which a compact split keeps people where it can.
	PreviousPlan portfolio.Plan
	// Explain asks for the result's Bottlenecks, Detours and Unhedged plan, or for its Diagnosis and closest plan.
	Explain bool
	// Progress, if not nil, is told how much of the search for the plan is done, from 0 to 1.
	Progress func(done float64)
}

// errUnproven ends a solve that was cancelled, or that rounding error kept from a proof.
var errUnproven = errors.New("no proof")

// Plan makes the plan that a portfolio asks for, as the command does: it is Solve, and then rounding to
// Settings.RoundTo if that is set. Where no rounding is found that keeps the hard rules, the status is Stopped and
// Rounding.Missed lists those that are missed.
func Plan(ctx context.Context, p *portfolio.Portfolio, o Options) (*portfolio.Result, error) {
	result, err := Solve(ctx, p, o)
	if err != nil {
		return nil, err
	}
	again := func(p *portfolio.Portfolio) (*portfolio.Result, error) {
		return Solve(ctx, p, Options{Previous: o.Previous, PreviousPlan: o.PreviousPlan})
	}
	result = rounding.Round(ctx, p, result, o.Previous, again)
	switch {
	case result.Status == portfolio.Stopped:
		result.Accepted = nil
	case result.Rounding != nil && p.Settings.AcceptedShortfall > 0:
		restateShortfalls(p, result, audit.Judge(p, result.Plan, o.Previous), o.Explain)
	}
	return result, nil
}

// Solve finds the optimal plan for a portfolio, which it does not change. It does not round; Plan does.
// The plan is judged by a second statement of the rules, and one that fails is an error, never a result.
// Where no plan gives every work package its hours, but one does within Settings.AcceptedShortfall, the status is
// Feasible and Accepted says what falls short.
// If the context ends before there is a proof, the status is Stopped. A portfolio that fails its Check is an error.
func Solve(ctx context.Context, p *portfolio.Portfolio, o Options) (*portfolio.Result, error) {
	if err := p.Check(); err != nil {
		return nil, err
	}
	var m *model
	var rules *audit.Model
	parallel.Do(func() { m = newModel(p, o.Previous) }, func() { rules = audit.NewModel(p) })
	result, err := m.result(ctx, o)
	switch {
	case errors.Is(err, errUnproven):
		result = &portfolio.Result{Status: portfolio.Stopped}
	case err != nil:
		return nil, fmt.Errorf("the portfolio has a figure that cannot be computed with: %w", err)
	}
	if p.Settings.Split == portfolio.CompactSplit {
		compact.Split(p, result.Plan, o.PreviousPlan)
	}
	if err := judge(rules, result); err != nil {
		return nil, err
	}
	result.Sampled = m.sampled
	return result, nil
}

func (m *model) result(ctx context.Context, o Options) (*portfolio.Result, error) {
	solution, err := m.solve(ctx, o.Progress)
	if errors.Is(err, errUnproven) && ctx.Err() == nil {
		return m.resultIfEased(ctx, o)
	}
	if err != nil {
		return nil, err
	}
	return m.optimal(ctx, solution, o)
}

// resultIfEased deals with hard rules that may not all hold. It eases them as little as it can. If that is by no
// more than rounding error, as with a budget that suffices to the cent, the plan is as good as any other.
func (m *model) resultIfEased(ctx context.Context, o Options) (*portfolio.Result, error) {
	least, err := m.ease(ctx)
	if err != nil {
		return nil, err
	}
	if len(least.missed) == 0 {
		return least.result(ctx, o)
	}
	accepted, err := m.accept(ctx, least)
	switch {
	case err != nil:
		return nil, err
	case accepted != nil:
		return m.shortResult(ctx, accepted, o)
	}
	result := &portfolio.Result{Status: portfolio.Infeasible}
	if !o.Explain {
		return result, nil
	}
	var both errgroup.Group // each takes several solves, which one core apiece does best
	both.Go(func() (err error) {
		result.Plan, result.Objective, err = least.closest(ctx)
		return err
	})
	both.Go(func() (err error) {
		result.Diagnosis, err = m.diagnose(ctx, least)
		return err
	})
	return result, both.Wait()
}

// result returns the best plan under the eased rules.
func (e *easing) result(ctx context.Context, o Options) (*portfolio.Result, error) {
	solution, err := e.solve(ctx, nil)
	if errors.Is(err, errUnproven) && ctx.Err() == nil {
		e.widenBudgets()
		solution, err = e.solve(ctx, nil)
	}
	if err != nil {
		return nil, err
	}
	result, err := e.optimal(ctx, solution, o)
	if err == nil {
		e.reprice(result)
	}
	return result, err
}

// reprice restates a result's objective under the rules as they were given, and returns audit's verdict. Outside the
// base world, what was eased has a price. That is the same for every plan with those hours, so a bound moves with it.
func (e *easing) reprice(result *portfolio.Result) audit.Verdict {
	v := audit.Judge(e.Portfolio, result.Plan, e.previous)
	if result.Bound > 0 {
		result.Bound = max(0, v.Objective-(result.Objective-result.Bound))
	}
	result.Objective = v.Objective
	return v
}

func (m *model) optimal(ctx context.Context, solution solution, o Options) (*portfolio.Result, error) {
	result := &portfolio.Result{
		Status:    portfolio.Optimal,
		Objective: solution.Objective + m.constant,
		Bound:     min(solution.Bound, solution.Objective) + m.constant,
	}
	parallel.Do(func() { result.Plan = m.plan(solution.X, solution.division) }, func() {
		if o.Explain {
			prices := m.prices(solution.Result)
			result.Bottlenecks, result.Detours = m.bottlenecks(prices, result.Objective), m.detours(solution.X, prices)
		}
	})
	if o.Explain && m.Uncertain() {
		unhedged, err := m.unhedged(ctx)
		if err != nil && !errors.Is(err, errUnproven) { // a proven plan stands without its comparison
			return nil, err
		}
		result.Unhedged = unhedged
	}
	return result, nil
}

// solve returns the model's optimal solution, split evenly.
func (m *model) solve(ctx context.Context, progress func(float64)) (s solution, err error) {
	if s.Result, err = minimise(ctx, &m.problem, lsq.Settings{Progress: progress}); err == nil {
		s.division, err = m.splitEvenly(ctx, s.X)
	}
	return s, err
}

// minimise returns a proven optimum, or errUnproven.
func minimise(ctx context.Context, p *lsq.Problem, settings lsq.Settings) (*lsq.Result, error) {
	solution, err := lsq.Solve(ctx, p, settings)
	if err == nil && solution.Status != lsq.Optimal {
		return nil, errUnproven
	}
	return solution, err
}
