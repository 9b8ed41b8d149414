package report

import (
	"slices"
	"strings"

	"grantplan/report/internal/advice"
	"grantplan/report/internal/changes"
	"grantplan/report/internal/finance"
	"grantplan/report/internal/outcome"
)

// Message tells the outcome in a few lines for a terminal. The first stands alone.
func (r *Report) Message() string {
	if r.err != nil {
		return "There is no plan: " + r.err.Error() + "."
	}
	const mostMissed, mostDiagnosed = 20, 5
	lines := slices.Concat([]string{r.explainer.Headline()}, r.explainer.MissedRules(mostMissed),
		r.explainer.DiagnosisLines(mostDiagnosed))
	if r.valid() {
		lines = append(lines,
			outcome.Scope(r.ledger),
			finance.SalaryCaps(r.ledger),
			finance.SalaryBasis(r.ledger),
			outcome.DerivedTargets(r.ledger),
			finance.RunningShort(r.ledger),
			finance.ClaimsOverBudget(r.ledger),
			finance.ClaimsAboveCost(r.ledger),
			r.explainer.Uncertainty(),
			advice.ShortProposals(r.ledger),
			advice.OverloadRisk(r.ledger, r.outlook()),
			r.explainer.RoundingCost(),
			changes.Movement(r.comparison()),
		)
	}
	lines = slices.Concat(lines, changes.Reconciliation(r.ledger),
		[]string{changes.VarianceSentence(r.closing()), r.assumed()})
	return strings.Join(withoutBlanks(lines), "\n")
}

// withoutBlanks drops the sentences of a list that have nothing to say about this plan.
func withoutBlanks(sentences []string) []string {
	return slices.DeleteFunc(sentences, func(s string) bool { return s == "" })
}
