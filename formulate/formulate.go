// Package formulate turns a portfolio into a least-squares problem, and its solution into a plan with the reasons
// for it. docs/design/model.md states the model.
//
// The problem is made in three steps. Each reads what the earlier ones made, and changes none of it:
//
//   - inputs are the portfolio with its setups and booked work (inputs.go, ceilings.go, pace.go);
//   - a layout says which hours are variables (layout.go, pools.go, allocations.go, division.go);
//   - a problem has the rows on those variables, and what each stands for (problem.go, rows*.go).
//
// A solution is then divided among work packages (split.go), spread over months (plan.go) and explained
// (bottleneck.go, offtarget.go, unhedged.go). Where there is none, the hard rules are eased (ease.go, shortfall.go)
// to say why, and what would help (diagnose.go, remedy.go). model.go calls these in order.
//
// The aim salaries puts goals before the score (salaries_goals.go) and minimises them in turn (salaries.go). It then
// plans again to find what would help (salaries_help.go), and for each proposal and scenario (salaries_whatif.go).
package formulate

import (
	"context"
	"errors"
	"fmt"

	"grantplan/formulate/internal/compact"
	"grantplan/formulate/internal/priority"
	"grantplan/formulate/internal/rounding"
	"grantplan/formulate/internal/steady"
	"grantplan/internal/numeric/parallel"
	"grantplan/internal/rules/audit"
	"grantplan/portfolio"
)

// Options adjust Plan and Solve. The zero value asks for the plan alone.
type Options struct {
	// Previous holds the hours of an earlier plan, zeros included, for the stability term.
	Previous map[portfolio.Cell]float64
	// PreviousPlan holds that plan's lines, on which a compact split keeps people where it can. Under the aim salaries,
	// Plan keeps to them as far as it can.
	PreviousPlan portfolio.Plan
	// PreviousMoney is that plan's Steady.StartingMoney, if it is known. Without it, what that plan may cost shrinks
	// as the money is spent, so it may be replaced although every month went as planned.
	PreviousMoney float64
	// Explain asks for the result's Bottlenecks, Detours and Unhedged plan, or for its Diagnosis and closest plan.
	// Under the aim salaries, it asks for Helps and WhatIfs instead of the first three.
	Explain bool
	// Progress, if not nil, is told how much of the search for the plan is done, from 0 to 1.
	Progress func(done float64)
}

// errUnproven ends a solve that was cancelled, or that rounding error kept from a proof.
var errUnproven = priority.ErrUnproven

// Plan makes the plan that a portfolio asks for, as the command does: it is Solve, and then rounding to
// Settings.RoundTo if that is set. Where no rounding is found that keeps the hard rules, the status is Stopped and
// Rounding.Missed lists those that are missed.
//
// Under the aim salaries, the rest of Options.PreviousPlan is kept if it is still good enough. Otherwise
// Settings.RoundSharesTo, if that is set, takes the place of RoundTo. The result's Steady tells of either.
func Plan(ctx context.Context, p *portfolio.Portfolio, o Options) (*portfolio.Result, error) {
	return byAim(ctx, p, o, solveAndRound)
}

func solveAndRound(ctx context.Context, p *portfolio.Portfolio, o Options) (*portfolio.Result, error) {
	result, err := solve(ctx, p, o)
	if err != nil {
		return nil, err
	}
	again := func(p *portfolio.Portfolio) (*portfolio.Result, error) {
		return solve(ctx, p, Options{Previous: o.Previous, PreviousPlan: o.PreviousPlan})
	}
	if result.Salaries != nil {
		result, err = steady.Plan(ctx, steady.Task{
			Portfolio: p, Unrounded: result, Solve: again,
			Previous: o.Previous, PreviousPlan: o.PreviousPlan, PreviousMoney: o.PreviousMoney,
		})
		if err != nil {
			return nil, err
		}
	}
	if result.Steady == nil {
		result = rounding.Round(ctx, p, result, o.Previous, again)
	}
	switch {
	case result.Status == portfolio.Stopped:
		result.Accepted = nil
	case (result.Rounding != nil || result.Steady != nil) && p.Settings.AcceptedShortfall > 0:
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
	return byAim(ctx, p, o, solve)
}

// byAim checks a portfolio and has it planned. Under the aim salaries, only the grants in hand are.
func byAim(
	ctx context.Context, p *portfolio.Portfolio, o Options,
	plan func(context.Context, *portfolio.Portfolio, Options) (*portfolio.Result, error),
) (*portfolio.Result, error) {
	if err := p.Check(); err != nil {
		return nil, err
	}
	if p.Settings.Aim != portfolio.SalariesAim || !p.Uncertain() {
		return plan(ctx, p, o)
	}
	result, err := plan(ctx, p.GrantsInHand(), o)
	if err == nil {
		addUncertain(ctx, p, result, o.Explain)
	}
	return result, err
}

func solve(ctx context.Context, p *portfolio.Portfolio, o Options) (*portfolio.Result, error) {
	var m model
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
	result.Sampled = m.problem.sampled
	return result, nil
}
