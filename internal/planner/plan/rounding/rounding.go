// Package rounding rounds a plan as a whole to multiples of a step, so that every hard rule still holds.
//
// Hours flow from researchers' years through their months and cells to work packages. Every hard rule on hours but a
// funder's ceiling bounds one edge of that network, so whole steps can be moved around its cycles until all of them
// hold, if they can hold at all. Budgets and funders' ceilings cut across the network. They are given prices, which
// rise until the flow keeps them: the method of multipliers.
//
// A researcher's equal months are taken together (stints.go). A first rounding stays next to the unrounded figures
// (start.go). Cancelling negative cycles then repairs it and lowers the objective (search.go), under prices that
// prices.go steers, and the steps are spread over the months (spread.go). Should that fail, the plan is made again with
// some room to spare (room.go).
package rounding

import (
	"context"
	"math"
	"strconv"
	"strings"

	"grantplan/internal/rules/audit"
	"grantplan/portfolio"
)

// A Solver returns the unrounded result for a portfolio. Round calls it to plan afresh with room to spare.
type Solver func(*portfolio.Portfolio) (*portfolio.Result, error)

// Round returns res with its plan rounded to p.Settings.RoundTo. It returns res itself if no rounding is set or res
// has no valid plan. Previous is as given to the solver.
//
// The bound stays that of the unrounded model, so the status is Feasible unless rounding cost nothing. If no rounding
// that keeps the hard rules is found, the status is Stopped and Rounding.Missed lists those that the plan misses,
// with a smaller step that works, if there is one. If ctx ends first, it is Stopped with no plan.
func Round(
	ctx context.Context, p *portfolio.Portfolio, res *portfolio.Result, previous map[portfolio.Cell]float64, solve Solver,
) *portfolio.Result {
	if p.Settings.RoundTo <= 0 || !hasPlan(res) {
		return res
	}
	r := rounder{ctx, res.Plan, previous, solve}
	plan, verdict, ok := r.round(p)
	if !ok {
		return &portfolio.Result{Status: portfolio.Stopped, Bound: res.Bound}
	}

	rounded := *res
	rounded.Plan = plan
	rounded.Objective = verdict.Objective
	rounded.Rounding = &portfolio.Rounding{Step: p.Settings.RoundTo, Unrounded: res.Objective, Missed: verdict.Breaches}
	switch {
	case !verdict.Valid():
		rounded.Status, rounded.Rounding.SmallerStep = portfolio.Stopped, r.smallerStep(p)
	case !audit.NoWorse(rounded.Objective, res.Objective, p.Settings):
		rounded.Status = portfolio.Feasible
	}
	return &rounded
}

func hasPlan(res *portfolio.Result) bool {
	return res.Status == portfolio.Optimal || res.Status == portfolio.Feasible
}

// A rounder rounds one plan.
type rounder struct {
	ctx       context.Context
	unrounded portfolio.Plan
	previous  map[portfolio.Cell]float64
	solve     Solver
}

// round returns the plan in p's steps, which may miss hard rules. It returns false if the context ended first.
func (r *rounder) round(p *portfolio.Portfolio) (portfolio.Plan, audit.Verdict, bool) {
	model := audit.NewModel(p)
	plan, ok := roundPlan(r.ctx, model, r.unrounded, r.previous)
	if !ok {
		return plan, audit.Verdict{}, false
	}
	verdict := model.JudgeRounded(plan, r.previous)
	if verdict.Valid() {
		return plan, verdict, true
	}
	if roomy, v, ok := r.roundWithRoom(model, verdict.Breaches); ok {
		return roomy, v, true
	}
	return plan, verdict, r.ctx.Err() == nil
}

// usualSteps are those that are worth suggesting, in hours.
var usualSteps = []float64{8, 4, 2, 1, 0.5, 0.25, 0.1, 0.05, 0.01}

// smallerStep returns the largest usual step below p's with which a run would give a valid plan, or 0.
func (r *rounder) smallerStep(p *portfolio.Portfolio) float64 {
	for _, step := range usualSteps {
		if step >= p.Settings.RoundTo {
			continue
		}
		finer := *p
		finer.Settings.RoundTo = step
		if _, verdict, ok := r.round(&finer); !ok {
			break
		} else if verdict.Valid() {
			return step
		}
	}
	return 0
}

// roundPlan returns the best rounding that the search finds, which may miss hard rules. It returns false if ctx ended
// before all were kept.
func roundPlan(
	ctx context.Context, m *audit.Model, plan portfolio.Plan, previous map[portfolio.Cell]float64,
) (portfolio.Plan, bool) {
	calendar := newCalendar(ctx, m, plan, previous)
	if calendar == nil {
		return portfolio.Plan{}, false
	}
	net := newNetwork(ctx, m, plan, newGrid(m.Portfolio.Settings.RoundTo), calendar)
	if net == nil || !net.start(ctx) {
		return portfolio.Plan{}, false
	}
	rules := newTermSet(ctx, net, m, previous)
	if rules == nil {
		return portfolio.Plan{}, false
	}
	newSearch(ctx, net, rules, m.Portfolio.Settings.TargetWeight).run()
	if ctx.Err() != nil && !rules.kept() {
		return portfolio.Plan{}, false
	}
	return net.plan(), true
}

// finestStep is the least that is ever moved. The unrounded hours are not known more closely.
const finestStep = 1e-4

// A grid is the hours that a figure may have.
type grid struct {
	step  float64 // a multiple of the step asked for
	scale float64 // the power of ten that makes step whole; 0 if it has too many digits
}

func newGrid(step float64) grid {
	var g grid
	if _, decimals, _ := strings.Cut(strconv.FormatFloat(step, 'f', -1, 64), "."); len(decimals) <= 9 {
		g.scale = math.Pow10(len(decimals))
	}
	g.step = step * math.Ceil(finestStep/step-epsilon)
	return g
}

// hours returns the number nearest to a count of steps: 0.07, where 7 × 0.01 would be 0.07000000000000001.
func (g grid) hours(steps int32) float64 {
	hours := float64(steps) * g.step
	if g.scale == 0 {
		return hours
	}
	return math.Round(hours*g.scale) / g.scale
}

// epsilon is the share of a step, or the money, by which arithmetic may be off.
const epsilon = 1e-6

// atMost and atLeast return the whole steps that keep a ceiling and a floor of some hours.
func (g grid) atMost(hours float64) float64  { return math.Floor((hours + g.slack()) / g.step) }
func (g grid) atLeast(hours float64) float64 { return math.Ceil((hours - g.slack()) / g.step) }

// slack lets a limit typed as 33.333333 count as a third of 100.
func (g grid) slack() float64 { return min(audit.HoursTolerance/10, g.step/100) }
