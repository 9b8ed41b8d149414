package report

import (
	"grantplan/internal/account"
	"grantplan/internal/workbook/layout"
	"grantplan/report/internal/changes"
	"grantplan/report/internal/finance"
	"grantplan/report/internal/outcome"
	"grantplan/report/internal/phrase"
	"grantplan/report/internal/sheet"
	"grantplan/report/internal/summary"
)

// summaryContent gathers what the Summary says. The other sheets of b have been written.
func (r *Report) summaryContent(b *sheet.Book) summary.Content {
	c := summary.Content{
		Leads: r.leads(), WhyInvalid: r.explainer.WhyInvalid(), Valid: r.valid(), Decisions: r.decisions(),
		Warnings: r.in.Warnings, Background: r.background(),
	}
	if r.hasPlan() {
		c.Metrics = r.metricFacts()
		c.AddFigures = func(page *layout.Page) {
			finance.AddBudgetTables(b, r.ledger, page)
			page.KeepTogether(layout.ChartRows)
			page.Charts(b.SummaryChart)
		}
	}
	return c
}

// leads returns the sentences that the Summary opens with. A blank one is left out.
func (r *Report) leads() []summary.Lead {
	return []summary.Lead{
		{Sentence: r.assumed(), Fill: layout.FillTentative},
		{Sentence: r.explainer.Headline(), Fill: r.explainer.OutcomeFill()},
	}
}

// background returns what is worth knowing about a valid plan, and asks for no decision.
func (r *Report) background() []string {
	if !r.valid() {
		return nil
	}
	paragraphs := []string{
		outcome.Scope(r.ledger),
		finance.SalaryCaps(r.ledger),
		finance.SalaryBasis(r.ledger),
		outcome.DerivedTargets(r.ledger),
		r.explainer.Uncertainty(),
		r.explainer.RoundingCost(),
		changes.Movement(r.comparison()),
		changes.VarianceSentence(r.closing()),
	}
	switch {
	case !r.ledger.Rounded:
		paragraphs = append(paragraphs, "Hours are not rounded, so totals may differ by some cents from the sums of "+
			"the figures shown. For figures that add up as printed, fill in “Round hours to” in the input's Settings.")
	case r.ledger.Decimals > r.ledger.ShownDecimals():
		paragraphs = append(paragraphs, "Some hours have more decimals than are shown. Totals and costs use them all.")
	}
	return withoutBlanks(paragraphs)
}

func (r *Report) metricFacts() []layout.Fact {
	metric := func(label string, percent float64, meaning string) layout.Fact {
		return layout.Fact{Label: label, Value: layout.Num(percent / 100).As(layout.FormatPercent.With(2)), Note: meaning}
	}
	m := r.metrics()
	facts := []layout.Fact{
		metric("Target deviation", m.TargetDeviation, "How far monthly hours are from their targets, on average."),
		metric("Budget residual", m.BudgetResidual, "How much of a project's budget is left unspent, on average."),
		metric("Budget excess", m.BudgetExcess, "How far a project goes over its budget, on average."),
		metric("Dedication residual", m.DedicationResidual, "How far work packages are from their hours, on average."),
		metric("Contracted share", m.ContractedShare, "How much of the planned work contracted staff do."),
	}
	if r.valid() {
		meaning := "Missed targets and budgets, weighed; lower is better."
		if account.Finite(r.result.Bound) != nil && r.result.Bound >= 0.01 && r.result.Accepted == nil {
			meaning += " It is proved that no plan scores under " + phrase.Score(r.result.Bound) + "."
		}
		score := layout.Num(r.result.Objective).As(layout.Decimals(2))
		facts = append(facts, layout.Fact{Label: "Score", Value: score, Note: meaning})
	}
	return facts
}
