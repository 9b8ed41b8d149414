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
// were missed, plans afresh, and rounds that plan: a like miss then still keeps the true limits. A lenient attempt
// may take that room from the accepted shortfall.
func (a attempt) roundWithRoom(
	ctx context.Context, m *audit.Model, missed []portfolio.Breach,
) (plan portfolio.Plan, v audit.Verdict, ok bool) {
	tight := m.Portfolio
	for range maxRetries {
		// Any other rule is missed only where no rounding at all keeps them all.
		if slices.ContainsFunc(missed, func(b portfolio.Breach) bool { return !couples(b.Kind) }) {
			break
		}
		tight = tightened(tight, missed)
		res, err := a.solve(tight)
		if err != nil || !hasPlan(res) || res.Accepted != nil && !a.lenient {
			break
		}
		plan, ok = a.from(res).search(ctx, audit.NewModel(tight))
		if !ok {
			break
		}
		v = m.JudgeRounded(plan, a.previous)
		if v.Valid() {
			return plan, v, true
		}
		missed = v.Breaches
	}
	return plan, v, false
}

// tightened returns p with the limit of each missed coupling lowered by the miss and a step.
func tightened(p *portfolio.Portfolio, missed []portfolio.Breach) *portfolio.Portfolio {
	tight := p.With()
	for _, b := range missed {
		step := p.Settings.RoundTo
		if b.Kind.InMoney() {
			step *= p.MeanHourlyCost()
		}
		if !b.Kind.Traits().IsBudget() { // one figure may serve many researchers and years
			was, figure := p.LimitOf(b.Rule, nil), tight.LimitOf(b.Rule, nil).Figure
			*figure = max(0, min(*figure, *was.Figure-max(b.Size()+step, was.Grain)/was.Scale))
			continue
		}
		for _, s := range tight.Setups() {
			if budget := tight.LimitOf(b.Rule, &s.Setup).Figure; budget != nil {
				*budget -= b.Size() + step
			}
		}
	}
	return tight
}
