package formulate

import (
	"context"
	"math"
	"slices"

	"grantplan/internal/rules/audit"
	"grantplan/lsq"
	"grantplan/portfolio"
)

// An easing is a problem whose hard rules have been eased just enough for a plan to exist.
type easing struct {
	problem    *problem
	missed     []miss    // by more than rounding error
	x          []float64 // a solution of the eased rules
	resistance []float64 // how hard each row pushes against the rules that were eased
}

// A miss is a row with its original limit, and the value that can be had.
type miss struct {
	row          int
	limit, value float64
}

func (ms miss) size() float64 { return math.Abs(ms.limit - ms.value) }

// ease gives way in two stages, each only as far as it must: minimum shares, and then required hours.
func ease(ctx context.Context, p *problem) (*easing, error) {
	e := &easing{problem: p.clone(), resistance: make([]float64, len(p.Rows))}
	if slices.ContainsFunc(p.meanings, func(r meaning) bool { return r.Kind == portfolio.MinimumShare }) {
		if err := e.lower(ctx, portfolio.MinimumShare, portfolio.RequiredHours); err != nil {
			return nil, err
		}
	}
	return e, e.lower(ctx, portfolio.RequiredHours)
}

// lower brings the floors of one kind down to what can be had, with the least sum of squares.
func (e *easing) lower(ctx context.Context, kind portfolio.RuleKind, ignored ...portfolio.RuleKind) error {
	solution, err := e.problem.leastMiss(ctx, e.problem.rowsOfKind(kind), e.problem.rowsOfKind(ignored...))
	if err != nil {
		return err
	}
	e.x = solution.X
	known := len(e.missed)
	for i := range e.problem.Rows {
		row := &e.problem.Rows[i]
		if value := row.Value(e.x); e.problem.meanings[i].Kind == kind && row.Below == hard && value < row.Lower {
			e.note(miss{i, row.Lower, value})
			row.Lower = value
		}
	}
	for i, means := range e.problem.meanings {
		if len(e.missed) > known && means.Kind != "" {
			e.resistance[i] += max(0, -solution.Multipliers[i]) * e.problem.unit(means.Kind)
		}
	}
	return nil
}

func (e *easing) note(ms miss) {
	if ms.size() > audit.Tolerance(e.problem.meanings[ms.row].Kind)/2 {
		e.missed = append(e.missed, ms)
	}
}

// widenBudgets adds a fifth of a cent to each hard budget, which is less than any figure shows. Rules that leave no
// room at all have multipliers without limit, and under weights that are far apart those defeat the solver.
func (e *easing) widenBudgets() {
	for i := range e.problem.Rows {
		row, kind := &e.problem.Rows[i], e.problem.meanings[i].Kind
		if kind.Traits().IsBudget() && row.Above == hard && row.Upper > 0 {
			row.Upper += 0.4 * audit.Tolerance(kind)
		}
	}
}

// leastMiss drops the objective, and finds the least sum of squares by which the chosen rows must give way for
// the other hard rows to hold, but for those that are ignored.
func (p *problem) leastMiss(ctx context.Context, chosen, ignored func(row int) bool) (*lsq.Result, error) {
	const weight, resolution = 1e6, audit.HoursTolerance / 10 // in hours: a fifth of the least miss that is noted
	q := p.clone()
	for j := range q.Variables {
		q.Variables[j].Weight = 0
	}
	for i := range q.Rows {
		means := &p.meanings[i]
		for _, side := range [...]*float64{&q.Rows[i].Below, &q.Rows[i].Above} {
			switch {
			case *side != hard || ignored(i):
				*side = 0
			case chosen(i):
				*side = weight / (p.unit(means.Kind) * p.unit(means.Kind) * means.repeats())
			}
		}
	}
	return minimise(ctx, &q.Problem, lsq.Settings{AbsoluteGap: weight * resolution * resolution})
}

// withTightRulesFixed returns the eased problem with what all of its solutions have in common made explicit.
//
// Eased rules only just hold, so the problem has no interior, and an interior point method is very slow on it. But
// e.x lies in the middle of the points that keep them: a variable that is 0 there is 0 in all, and a row that is tight
// there is tight in all. Fixing those gives the problem an interior again. This is facial reduction.
func (e *easing) withTightRulesFixed() *lsq.Problem {
	const tight = audit.HoursTolerance / 100
	p := &e.problem.clone().Problem
	for j, x := range e.x {
		if x == 0 {
			p.Variables[j].Upper = 0
		}
	}
	for i := range p.Rows {
		row := &p.Rows[i]
		value, room := row.Value(e.x), tight*e.problem.unit(e.problem.meanings[i].Kind)
		if row.Below == hard && value < row.Lower+room || row.Above == hard && value > row.Upper-room {
			row.Lower, row.Upper, row.Below, row.Above = value, value, hard, hard
		}
	}
	return p
}

// breaches restates some misses as the user knows them.
func (p *problem) breaches(missed []miss) (all []portfolio.Breach) {
	for _, ms := range missed {
		means := &p.meanings[ms.row]
		all = append(all, portfolio.Breach{Rule: means.Rule, Limit: means.inFull(ms.limit), Actual: means.inFull(ms.value)})
	}
	return all
}
