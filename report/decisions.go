package report

import (
	"slices"

	"grantplan/internal/words"
	"grantplan/report/internal/advice"
	"grantplan/report/internal/finance"
	"grantplan/report/internal/outcome"
	"grantplan/report/internal/phrase"
	"grantplan/report/internal/summary"
)

// assumed says in what the plan departs from its input, if it does.
func (r *Report) assumed() string {
	assumptions := r.in.WhatIfs
	if scale := r.ledger.Portfolio.Settings.BudgetScale; scale != 1 {
		assumptions = append(slices.Clip(assumptions), "every budget is scaled to "+phrase.Percentage(scale))
	}
	if len(assumptions) == 0 {
		return ""
	}
	return "This is a what-if. Unlike the input, it assumes that " + words.List(assumptions) + "."
}

// decisions returns what needs one, the most pressing first.
func (r *Report) decisions() []summary.Decision {
	if !r.valid() {
		return nil
	}
	overload := ""
	if o := r.outlook(); o != nil && len(o.Overloads) > 0 {
		overload = advice.OverloadRisk(r.ledger, o)
	}
	overspent := ""
	if overruns := finance.Overruns(r.ledger); len(overruns) > 0 {
		overspent = words.Capital(words.List(overruns)) + "."
	}
	all := []summary.Decision{
		decision("Funding runs out", finance.FundingSheet, finance.RunningShort(r.ledger)),
		decision("Money unspent", finance.FundingSheet, finance.LeftUnspent(r.ledger)),
		decision("Over budget", finance.PeriodsSheet, overspent),
		decision("Claims too high", finance.DaysSheet, finance.ClaimsOverBudget(r.ledger)),
		decision("Claims to check", finance.DaysSheet, finance.ClaimsAboveCost(r.ledger)),
		decision("Shortfalls", outcome.ShortfallsSheet, r.explainer.AcceptedShortfalls()...),
		decision("Proposals short", advice.RisksSheet, advice.ShortProposals(r.ledger)),
		decision("Risk of overload", advice.RisksSheet, overload),
	}
	return slices.DeleteFunc(all, func(d summary.Decision) bool { return len(d.Sentences) == 0 || d.Sentences[0] == "" })
}

func decision(topic, detailSheet string, sentences ...string) summary.Decision {
	return summary.Decision{Topic: topic, Sheet: detailSheet, Sentences: sentences}
}
