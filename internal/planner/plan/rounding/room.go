package rounding

import (
	"context"
	"slices"

	"grantplan/internal/rules/audit"
	"grantplan/portfolio"
)

const maxRetries = 3

// roundWithRoom is for a rounding that missed only couplings. Close to the least budget that will do, the savings left
// are long chains of small exchanges, which the solver finds and the search does not. So it lowers the limits that
// were missed, plans afresh, and rounds that plan: a like miss then still keeps the true limits.
func roundWithRoom(
	ctx context.Context, m *audit.Model, missed []portfolio.Breach, previous map[portfolio.Cell]float64, solve Solver,
) (plan portfolio.Plan, v audit.Verdict, ok bool) {
	tight := m.Portfolio
	for range maxRetries {
		// Any other rule is missed only where no rounding at all keeps them all.
		if slices.ContainsFunc(missed, func(b portfolio.Breach) bool { return !isCoupling(b.Kind) }) {
			break
		}
		tight = tightened(tight, missed)
		res, err := solve(tight)
		if err != nil || res.Status != portfolio.Optimal {
			break
		}
		if plan, ok = roundPlan(ctx, audit.NewModel(tight), res.Plan, previous); !ok {
			break
		}
		if v = m.JudgeRounded(plan, previous); v.Valid() {
			return plan, v, true
		}
		missed = v.Breaches
	}
	return plan, v, false
}

func isCoupling(k portfolio.RuleKind) bool { return k.InMoney() || k == portfolio.FunderCeiling }

// tightened returns p with the limit of each missed coupling lowered by the miss and a step.
func tightened(p *portfolio.Portfolio, missed []portfolio.Breach) *portfolio.Portfolio {
	tight := p.ScaleBudgets(1) // has budgets of its own
	tight.Funders = slices.Clone(p.Funders)
	step, rate := p.Settings.RoundTo, p.MeanHourlyCost()
	for _, b := range missed {
		if b.Kind == portfolio.FunderCeiling { // one limit serves all researchers and years
			ceiling := &tight.Funders[b.Funder].HoursPerYear
			*ceiling = max(0, min(*ceiling, p.Funders[b.Funder].HoursPerYear-b.Size()-step))
			continue
		}
		for _, setup := range tight.Setups() {
			if budget, _ := setup.Projects[b.Project].BudgetOf(b.Rule); budget != nil {
				*budget -= b.Size() + step*rate
			}
		}
	}
	return tight
}
