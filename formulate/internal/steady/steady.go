// Package steady turns the unrounded plan of the aim salaries into one that an office can send to payroll: the rest of
// the previous plan if that is still good enough (previous.go), or else one in whole steps of percent with few changes.
//
// What that may cost is in allowance.go. The steps of each person (people.go), the hard rules (rules.go) and
// the allowance (goals.go) make a problem for package anneal.
// Its answer has hours for each project, which split.go divides among work packages.
package steady

import (
	"context"
	"slices"

	"grantplan/formulate/internal/steady/anneal"
	"grantplan/internal/rules/audit"
	"grantplan/internal/rules/salaries"
	"grantplan/portfolio"
)

// A Task is a plan to make steady.
type Task struct {
	Portfolio *portfolio.Portfolio // without proposals or scenarios
	Unrounded *portfolio.Result    // with a valid plan

	// Previous and PreviousPlan are the cells and the lines of an earlier plan, if there is one.
	Previous      map[portfolio.Cell]float64
	PreviousPlan  portfolio.Plan
	PreviousMoney float64 // its Steady.StartingMoney, or 0

	// Solve returns the unrounded result for another portfolio. It is used to divide hours among work packages.
	Solve func(*portfolio.Portfolio) (*portfolio.Result, error)
}

// Plan returns the result with a steady plan, which audit has judged. Without a step, and with no previous plan to
// keep, that is the unrounded result itself.
//
// If no plan in whole steps is found that keeps the hard rules, the status is Stopped and Steady.Missed lists those
// that the nearest one misses. If ctx ends first, it is Stopped with no plan.
func Plan(ctx context.Context, t Task) (*portfolio.Result, error) {
	step := t.Portfolio.Settings.RoundSharesTo
	if step == 0 && len(t.PreviousPlan.Lines) == 0 {
		return t.Unrounded, nil
	}
	rules := audit.NewModel(t.Portfolio)
	allowed := newAllowance(t.Portfolio, t.Unrounded.Plan)
	previous, usable := restOfPrevious(rules, t)
	allowedToKeep := allowed.since(t.PreviousMoney).doubled()
	if usable && allowedToKeep.admits(salaries.Measure(t.Portfolio, previous)) {
		return t.result(rules, previous, allowedToKeep, true), nil
	}
	if step == 0 {
		return t.Unrounded, nil
	}

	plan, err := t.search(ctx, rules, allowed)
	switch {
	case err != nil:
		return nil, err
	case plan == nil:
		return &portfolio.Result{Status: portfolio.Stopped, Bound: t.Unrounded.Bound}, nil
	}
	rounded := t.result(rules, *plan, allowed, false)
	// A step that is too coarse for the allowance is no reason for new instructions that do no better.
	nearRounded := newAllowance(t.Portfolio, *plan).since(t.PreviousMoney)
	if usable && (rounded.Status == portfolio.Stopped ||
		rounded.Steady.Coarse && nearRounded.admits(salaries.Measure(t.Portfolio, previous))) {
		return t.result(rules, previous, allowedToKeep, true), nil
	}
	return rounded, nil
}

// result returns the unrounded result with another plan, and with what that costs.
func (t Task) result(rules *audit.Model, plan portfolio.Plan, allowed allowance, kept bool) *portfolio.Result {
	verdict, figures := rules.Judge(plan, t.Previous), salaries.Measure(t.Portfolio, plan)
	account := allowed.account(figures)
	account.Step, account.Kept, account.Coarse = t.Portfolio.Settings.RoundSharesTo, kept, !allowed.admits(figures)

	result := *t.Unrounded
	result.Status, result.Plan, result.Steady = portfolio.Feasible, plan, &account
	result.Objective, result.Bound = verdict.Objective, min(result.Bound, verdict.Objective)
	result.Detours = nil // they quote the unrounded hours
	if !verdict.Valid() {
		result.Status, result.Salaries, account.Missed = portfolio.Stopped, nil, verdict.Breaches
	}
	return &result
}

// How often the search may learn that some work packages cannot all have their hours. The first few times it begins
// afresh; after that it mends what it has, which is quicker.
const freshSearches, mostSearches = 3, 30

// search returns the best plan in whole steps that it finds, which may miss hard rules; or nil if ctx ended first.
func (t Task) search(ctx context.Context, rules *audit.Model, allowed allowance) (*portfolio.Plan, error) {
	b := newBuilder(rules, t)
	b.addRules()
	b.addGoals(allowed)
	var steps anneal.Steps
	for searches := 1; ; searches++ {
		if searches <= freshSearches {
			steps = anneal.Solve(ctx, &b.problem)
		} else {
			steps = anneal.Mend(ctx, &b.problem, steps)
		}
		plan, short, err := t.split(rules, b.sharesOf(steps), b.needs)
		if err != nil || ctx.Err() != nil {
			return nil, err
		}
		short = slices.DeleteFunc(short, b.knows)
		if len(short) == 0 || searches == mostSearches {
			return &plan, nil
		}
		for _, packages := range short {
			b.addRequiredHours(packages)
		}
	}
}
