package formulate

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"grantplan/internal/rules/audit"
	"grantplan/portfolio"
)

// allowance returns the hours by which a row may be missed under the setting Accepted shortfall.
func (m *model) allowance(row int) float64 {
	if means := &m.meanings[row]; means.Kind == portfolio.RequiredHours {
		return m.Settings.AcceptedShortfall * m.Packages[means.Package].Hours
	}
	return 0
}

// isAccepted reports whether every miss is within its allowance.
func (e *easing) isAccepted() bool {
	return !slices.ContainsFunc(e.missed, func(ms miss) bool {
		return ms.size() > e.allowance(ms.row)+audit.HoursTolerance/2
	})
}

// accept returns the easing of m with the least squared shortfall within the allowances, or nil if there is none.
// Least is the easing that knows no allowances.
func (m *model) accept(ctx context.Context, least *easing) (*easing, error) {
	if least.isAccepted() {
		return least, nil
	}
	if slices.ContainsFunc(least.missed, func(ms miss) bool { return m.allowance(ms.row) == 0 }) {
		return nil, nil
	}
	// Each work package gets a second floor, at the end of its allowance, which is no rule and so is never eased.
	bounded := *m
	bounded.problem.Rows, bounded.meanings = slices.Clone(m.problem.Rows), slices.Clone(m.meanings)
	for i, row := range m.problem.Rows {
		if allowance := m.allowance(i); row.Below == hard && allowance > 0 && row.Lower > allowance {
			row.Lower -= allowance
			bounded.problem.Rows, bounded.meanings = append(bounded.problem.Rows, row), append(bounded.meanings, meaning{})
		}
	}
	e, err := bounded.ease(ctx)
	if errors.Is(err, errUnproven) && ctx.Err() == nil {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	rows := len(m.problem.Rows)
	e.problem.Rows, e.meanings, e.blame = e.problem.Rows[:rows], m.meanings, e.blame[:rows]
	return e, nil
}

// shortResult returns the best plan for the hours that an accepted easing leaves.
func (m *model) shortResult(ctx context.Context, e *easing, o Options) (*portfolio.Result, error) {
	result := &portfolio.Result{}
	solution, err := e.solve(ctx, nil)
	switch {
	case err == nil:
		result, err = e.optimal(ctx, solution, o)
	case errors.Is(err, errUnproven) && ctx.Err() == nil: // there is a plan all the same, only without a bound
		result.Plan, result.Objective, err = e.closest(ctx)
	}
	if err != nil {
		return nil, err
	}
	// Rules that only just hold have no one price. The causes of the shortfalls say what is tight instead.
	result.Bottlenecks = nil
	if o.Explain {
		if result.Accepted, err = m.diagnose(ctx, e); err != nil {
			return nil, err
		}
	}
	result.Status = cmp.Or(result.Status, portfolio.Feasible)
	restateShortfalls(m.Portfolio, result, e.reprice(result), o.Explain)
	return result, nil
}

// restateShortfalls makes a result's accepted shortfalls those that audit finds in its plan, which rounding may have
// moved. The remedy of less work follows them, and the plan itself proves it.
func restateShortfalls(p *portfolio.Portfolio, result *portfolio.Result, v audit.Verdict, explain bool) {
	if len(v.Shortfalls) == 0 {
		result.Accepted = nil
		return
	}
	var d portfolio.Diagnosis
	if result.Accepted != nil {
		d = *result.Accepted
	}
	d.Shortfalls = v.Shortfalls
	if explain {
		var lessWork portfolio.Remedy
		for _, b := range v.Shortfalls {
			lessWork.Changes = append(lessWork.Changes, p.ChangeFor(b))
		}
		d.Remedies = append(slices.DeleteFunc(slices.Clone(d.Remedies), func(r portfolio.Remedy) bool {
			return r.Changes[0].Kind == portfolio.RequiredHours
		}), lessWork)
	}
	result.Status, result.Accepted = portfolio.Feasible, &d
	result.Bound = min(result.Bound, result.Objective) // it is proved for the hours that were planned, not for fewer
}
