package formulate

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"grantplan/internal/rules/audit"
	"grantplan/portfolio"
)

// allowances returns the hours by which each row may be missed under the setting Accepted shortfall.
func allowances(p *portfolio.Portfolio, meanings []meaning) []float64 {
	allowed := make([]float64, len(meanings))
	for i := range meanings {
		if means := &meanings[i]; means.Kind == portfolio.RequiredHours {
			allowed[i] = p.Settings.AcceptedShortfall * p.Packages[means.Package].Hours
		}
	}
	return allowed
}

// easeWithin returns the easing of p with the least squared shortfall within the allowances, or nil if there is none.
// Least is the easing that knows no allowances.
func easeWithin(ctx context.Context, p *problem, allowed []float64, least *easing) (*easing, error) {
	tooLarge := func(ms miss) bool { return ms.size() > allowed[ms.row]+audit.HoursTolerance/2 }
	if !slices.ContainsFunc(least.missed, tooLarge) {
		return least, nil
	}
	if slices.ContainsFunc(least.missed, func(ms miss) bool { return allowed[ms.row] == 0 }) {
		return nil, nil
	}
	// Each work package gets a second floor, at the end of its allowance, which is no rule and so is never eased.
	bounded := p.clone()
	bounded.meanings = slices.Clone(p.meanings)
	for i, row := range p.Rows {
		if row.Below == hard && allowed[i] > 0 && row.Lower > allowed[i] {
			row.Lower -= allowed[i]
			bounded.Rows, bounded.meanings = append(bounded.Rows, row), append(bounded.meanings, meaning{})
		}
	}
	e, err := ease(ctx, bounded)
	if errors.Is(err, errUnproven) && ctx.Err() == nil {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	rows := len(p.Rows)
	e.problem.Rows, e.problem.meanings, e.resistance = e.problem.Rows[:rows], p.meanings, e.resistance[:rows]
	return e, nil
}

// shortResult returns the best plan for the hours that an accepted easing leaves.
func (m model) shortResult(ctx context.Context, e *easing, o Options) (*portfolio.Result, error) {
	result, eased := &portfolio.Result{}, m.with(e.problem)
	solution, err := eased.solve(ctx, nil)
	switch {
	case err == nil:
		result, err = eased.optimal(ctx, solution, o)
	case errors.Is(err, errUnproven) && ctx.Err() == nil: // there is a plan all the same, only without a bound
		result.Plan, result.Objective, err = m.closest(ctx, e)
	}
	if err != nil {
		return nil, err
	}
	// Rules that only just hold have no one price. The causes of the shortfalls say what is tight instead.
	result.Bottlenecks = nil
	if o.Explain {
		result.Accepted, err = m.diagnose(ctx, e)
		if err != nil {
			return nil, err
		}
	}
	result.Status = cmp.Or(result.Status, portfolio.Feasible)
	restateShortfalls(m.in.Portfolio, result, restateObjective(m.in, result), o.Explain)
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
