// Package rounding rounds a plan as a whole to multiples of a step, so that every hard rule still holds.
//
// Hours flow from researchers' years through their months and cells to work packages. Every hard rule on hours but a
// funder's ceiling bounds one edge of that network, so whole steps can be moved around its cycles until all of them
// hold, if they can hold at all. Budgets and funders' ceilings cut across the network. They are given prices, which
// rise until the flow keeps them: the method of multipliers.
//
// A researcher's equal months are taken together (spans.go). A first rounding stays next to the unrounded figures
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
	a := attempt{previous: previous, solve: solve}.from(res)
	plan, verdict, ok := a.round(ctx, p)
	if !ok {
		return &portfolio.Result{Status: portfolio.Stopped, Bound: res.Bound}
	}

	rounded := *res
	rounded.Plan = plan
	rounded.Objective = verdict.Objective
	rounded.Rounding = &portfolio.Rounding{Step: p.Settings.RoundTo, Unrounded: res.Objective, Missed: verdict.Breaches}
	switch {
	case !verdict.Valid():
		rounded.Status, rounded.Rounding.SmallerStep = portfolio.Stopped, a.smallerStep(ctx, p)
	case !audit.NoWorse(rounded.Objective, res.Objective, p.Settings):
		rounded.Status = portfolio.Feasible
	}
	return &rounded
}

func hasPlan(res *portfolio.Result) bool {
	return res.Status == portfolio.Optimal || res.Status == portfolio.Feasible
}

// An attempt is what a rounding starts from.
type attempt struct {
	unrounded portfolio.Plan
	short     []portfolio.Breach // its accepted shortfalls
	previous  map[portfolio.Cell]float64
	solve     Solver
	// lenient lets budgets and ceilings take hours from a work package's allowance. Bounds always may.
	lenient bool
}

// from returns the attempt for another result. One that is short already has no room to spare, so it is lenient.
func (a attempt) from(res *portfolio.Result) attempt {
	a.unrounded, a.short = res.Plan, nil
	if res.Accepted != nil {
		a.short, a.lenient = res.Accepted.Shortfalls, true
	}
	return a
}

// round returns the plan in p's steps, which may miss hard rules. It returns false if ctx ended first.
func (a attempt) round(ctx context.Context, p *portfolio.Portfolio) (portfolio.Plan, audit.Verdict, bool) {
	model := audit.NewModel(p)
	plan, ok := a.search(ctx, model)
	if !ok {
		return plan, audit.Verdict{}, false
	}
	verdict := model.JudgeRounded(plan, a.previous)
	if verdict.Valid() {
		return plan, verdict, true
	}
	if roomy, v, ok := a.roundWithRoom(ctx, model, verdict.Breaches); ok {
		return roomy, v, true
	}
	if p.Settings.AcceptedShortfall > 0 && !a.lenient {
		a.lenient = true
		return a.round(ctx, p)
	}
	return plan, verdict, ctx.Err() == nil
}

// usualSteps are those that are worth suggesting, in hours.
var usualSteps = []float64{8, 4, 2, 1, 0.5, 0.25, 0.1, 0.05, 0.01}

// smallerStep returns the largest usual step below p's with which a run would give a valid plan, or 0.
func (a attempt) smallerStep(ctx context.Context, p *portfolio.Portfolio) float64 {
	for _, step := range usualSteps {
		if step >= p.Settings.RoundTo {
			continue
		}
		finer := *p
		finer.Settings.RoundTo = step
		if _, verdict, ok := a.round(ctx, &finer); !ok {
			break
		} else if verdict.Valid() {
			return step
		}
	}
	return 0
}

// search returns the best rounding that it finds, which may miss hard rules. It returns false if ctx ended before all
// were kept.
func (a attempt) search(ctx context.Context, m *audit.Model) (portfolio.Plan, bool) {
	index := newSpanIndex(ctx, m, a.unrounded, a.previous)
	if index == nil {
		return portfolio.Plan{}, false
	}
	net := newNetwork(ctx, m, a.unrounded, newGrid(m.Portfolio.Settings.RoundTo), index)
	if net == nil || !net.start(ctx) {
		return portfolio.Plan{}, false
	}
	rules := newTermSet(ctx, net, a)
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
