package report

import (
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/workbook/layout"
	"grantplan/report/internal/finance"
	"grantplan/report/internal/phrase"
	"grantplan/report/internal/sheet"
	"grantplan/report/internal/summary"
)

// summaryContent gathers what the Summary says. The other sheets of b have been written.
func (r *Report) summaryContent(b *sheet.Book) summary.Content {
	s := r.statements()
	c := summary.Content{
		Leads: append(s.aboveOutcome(), s.outcome), WhyInvalid: r.explainer.WhyInvalid(), Valid: r.valid(),
		Decisions: s.decisions, Warnings: r.in.Warnings,
	}
	c.Answer = r.whatIfAnswer(mostChangesOnSummary)
	if r.valid() {
		c.Background = withoutBlanks(slices.Concat(s.background, []string{r.noteOnDecimals()}))
	}
	if r.hasPlan() {
		if !r.ledger.AimsAtSalaries() {
			c.Metrics = r.metricFacts()
		}
		c.AddFigures = func(page *layout.Page) {
			finance.AddBudgetTables(b, r.ledger, page)
			if b.SummaryChart.Series != nil {
				page.KeepTogether(layout.ChartRows)
				page.Charts(b.SummaryChart)
			}
		}
	}
	return c
}

// noteOnDecimals says why the figures of the sheets may not add up as they are printed, if they may not.
func (r *Report) noteOnDecimals() string {
	switch {
	case r.paysSalaries() && !r.ledger.Rounded:
		return "Costs are not rounded, so totals may differ by some cents from the sums of the figures shown."
	case !r.ledger.Rounded:
		return "Hours are not rounded, so totals may differ by some cents from the sums of " +
			"the figures shown. For figures that add up as printed, fill in “Round hours to” in the input's Settings."
	case r.ledger.Decimals > r.ledger.ShownDecimals():
		return "Some hours have more decimals than are shown. Totals and costs use them all."
	}
	return ""
}

// metricsOnAbout returns the metrics under the aim salaries, where they do not say how good a plan is.
func (r *Report) metricsOnAbout() []layout.Fact {
	if !r.ledger.AimsAtSalaries() || !r.hasPlan() {
		return nil
	}
	return r.metricFacts()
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
		if r.paysSalaries() {
			meaning = "Missed targets, weighed. It only chooses among plans that pay everyone equally long."
		} else if account.Finite(r.result.Bound) != nil && r.result.Bound >= 0.01 && r.result.Accepted == nil {
			meaning += " It is proved that no plan scores under " + phrase.Score(r.result.Bound) + "."
		}
		score := layout.Num(r.result.Objective).As(layout.Decimals(2))
		facts = append(facts, layout.Fact{Label: "Score", Value: score, Note: meaning})
	}
	return facts
}
