package formulate

import (
	"context"
	"errors"
	"math"
	"slices"

	"grantplan/internal/rules/audit"
	"grantplan/lsq"
	"grantplan/portfolio"
)

// An easing is a model whose hard rules have been eased just enough for a plan to exist.
type easing struct {
	*model
	missed []miss    // by more than rounding error
	x      []float64 // a solution of the eased rules
	blame  []float64 // how hard each row pushes against the rules that were eased
}

// A miss is a row with its original limit, and the value that can be had.
type miss struct {
	row          int
	limit, value float64
}

func (ms miss) size() float64 { return math.Abs(ms.limit - ms.value) }

// ease gives way in two stages, each only as far as it must: minimum shares, and then required hours.
func (m *model) ease(ctx context.Context) (*easing, error) {
	eased := *m
	eased.problem.Rows = slices.Clone(m.problem.Rows)
	e := &easing{model: &eased, blame: make([]float64, len(m.problem.Rows))}
	if slices.ContainsFunc(m.meanings, func(r meaning) bool { return r.Kind == portfolio.MinimumShare }) {
		if err := e.lower(ctx, portfolio.MinimumShare, portfolio.RequiredHours); err != nil {
			return nil, err
		}
	}
	return e, e.lower(ctx, portfolio.RequiredHours)
}

// lower brings the floors of one kind down to what can be had, with the least sum of squares.
func (e *easing) lower(ctx context.Context, kind portfolio.RuleKind, ignored ...portfolio.RuleKind) error {
	solution, err := e.stretch(ctx, e.rowsOfKind(kind), e.rowsOfKind(ignored...))
	if err != nil {
		return err
	}
	e.x = solution.X
	known := len(e.missed)
	for i := range e.problem.Rows {
		row := &e.problem.Rows[i]
		if value := row.Value(e.x); e.meanings[i].Kind == kind && row.Below == hard && value < row.Lower {
			e.note(miss{i, row.Lower, value})
			row.Lower = value
		}
	}
	for i, means := range e.meanings {
		if len(e.missed) > known && means.Kind != "" {
			e.blame[i] += max(0, -solution.Multipliers[i]) * e.unit(means.Kind)
		}
	}
	return nil
}

func (e *easing) note(ms miss) {
	if ms.size() > audit.Tolerance(e.meanings[ms.row].Kind)/2 {
		e.missed = append(e.missed, ms)
	}
}

// widenBudgets adds a fifth of a cent to each hard budget, which is less than any figure shows. Rules that leave no
// room at all have multipliers without limit, and under weights that are far apart those defeat the solver.
func (e *easing) widenBudgets() {
	for i := range e.problem.Rows {
		row, kind := &e.problem.Rows[i], e.meanings[i].Kind
		if kind.Traits().IsBudget() && row.Above == hard && row.Upper > 0 {
			row.Upper += 0.4 * audit.Tolerance(kind)
		}
	}
}

// stretch drops the objective, and finds the least sum of squares by which the chosen rows must give way for the
// other hard rows to hold, but for those that are ignored.
func (m *model) stretch(ctx context.Context, chosen, ignored func(row int) bool) (*lsq.Result, error) {
	const weight, resolution = 1e6, audit.HoursTolerance / 10 // in hours: a fifth of the least miss that is noted
	p := lsq.Problem{Variables: slices.Clone(m.problem.Variables), Rows: slices.Clone(m.problem.Rows)}
	for j := range p.Variables {
		p.Variables[j].Weight = 0
	}
	for i := range p.Rows {
		means := &m.meanings[i]
		for _, side := range [...]*float64{&p.Rows[i].Below, &p.Rows[i].Above} {
			switch {
			case *side != hard || ignored(i):
				*side = 0
			case chosen(i):
				*side = weight / (m.unit(means.Kind) * m.unit(means.Kind) * means.repeats())
			}
		}
	}
	return minimise(ctx, &p, lsq.Settings{AbsoluteGap: weight * resolution * resolution})
}

// rowsOfKind returns a test for the rows of some kinds of rule.
func (m *model) rowsOfKind(kinds ...portfolio.RuleKind) func(row int) bool {
	return func(i int) bool { return slices.Contains(kinds, m.meanings[i].Kind) }
}

// unit returns what an hour comes to in the terms of a kind of rule.
func (m *model) unit(kind portfolio.RuleKind) float64 {
	if kind.InMoney() {
		return m.meanCost
	}
	return 1
}

// closest returns the best plan under the eased rules, and its objective.
func (e *easing) closest(ctx context.Context) (portfolio.Plan, float64, error) {
	solution, err := minimise(ctx, e.face(), lsq.Settings{})
	x := e.x // as close, only further from the targets
	if err == nil {
		x = solution.X
	} else if !errors.Is(err, errUnproven) {
		return portfolio.Plan{}, 0, err
	}
	even, err := e.splitEvenly(ctx, x)
	if err != nil {
		return portfolio.Plan{}, 0, err
	}
	objective, _ := e.problem.Evaluate(x)
	return e.plan(x, even), objective + e.constant, nil
}

// face returns the eased problem with what all of its solutions have in common made explicit.
//
// Eased rules only just hold, so the problem has no inside, and an interior point method crawls on it. But e.x lies in
// the middle of the points that keep them: a variable that is 0 there is 0 in all, and a row that is tight there is
// tight in all. Fixing those gives the problem an inside again. This is facial reduction.
func (e *easing) face() *lsq.Problem {
	const tight = audit.HoursTolerance / 100
	p := &lsq.Problem{Variables: slices.Clone(e.problem.Variables), Rows: slices.Clone(e.problem.Rows)}
	for j, x := range e.x {
		if x == 0 {
			p.Variables[j].Upper = 0
		}
	}
	for i := range p.Rows {
		row := &p.Rows[i]
		value, room := row.Value(e.x), tight*e.unit(e.meanings[i].Kind)
		if row.Below == hard && value < row.Lower+room || row.Above == hard && value > row.Upper-room {
			row.Lower, row.Upper, row.Below, row.Above = value, value, hard, hard
		}
	}
	return p
}

// diagnose says what an easing of m misses, why, and what would mend it.
func (m *model) diagnose(ctx context.Context, e *easing) (d *portfolio.Diagnosis, err error) {
	d = &portfolio.Diagnosis{PersonMonth: m.typedPersonMonth(ctx, e)}
	for _, ms := range e.missed {
		if b := e.breach(ms); b.Kind == portfolio.RequiredHours {
			d.Shortfalls = append(d.Shortfalls, b)
		} else {
			d.Conflicts = append(d.Conflicts, b)
		}
	}
	for _, cause := range e.causes() {
		d.Causes = append(d.Causes, cause.Rule)
	}
	d.Remedies, err = m.remedies(ctx, e)
	return d, err
}

// causes ranks the rules that pushed back, leaving out what is only the solver's noise.
func (e *easing) causes() []pressure {
	noise := 1e-5 * slices.Max(e.blame)
	blame := slices.Clone(e.blame)
	for i := range blame {
		if blame[i] <= noise {
			blame[i] = 0
		}
	}
	return e.pressures(blame)
}
