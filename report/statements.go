package report

import (
	"slices"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/report/internal/advice"
	"grantplan/report/internal/changes"
	"grantplan/report/internal/finance"
	"grantplan/report/internal/outcome"
	"grantplan/report/internal/paid"
	"grantplan/report/internal/phrase"
	"grantplan/report/internal/summary"
	"grantplan/report/internal/workload"
)

// statements are what the terminal, the Summary and the page all say of a result. Each sentence is listed here, once.
type statements struct {
	whatIf     string         // may be empty
	leads      []summary.Lead // what a reader must not miss, before the outcome
	outcome    summary.Lead
	decisions  []summary.Decision // the most pressing first
	background []string           // worth knowing, and asks for no decision
	closing    []string           // what became of the booked hours; the end of the background
}

func (r *Report) findStatements() statements {
	s := statements{
		whatIf: r.assumed(), outcome: summary.Lead{Sentence: r.explainer.Headline(), Fill: r.explainer.OutcomeFill()},
	}
	if r.paysSalaries() {
		s.outcome, s.leads, s.decisions, s.background = r.salariesOutcome(), r.leads(), r.salariesDecisions(),
			r.salariesBackground()
	} else if r.valid() {
		s.leads, s.decisions, s.background = r.leads(), r.decisions(), r.background()
	}
	s.decisions = slices.DeleteFunc(s.decisions, func(d summary.Decision) bool {
		return len(d.Sentences) == 0 || d.Sentences[0] == ""
	})
	s.closing = withoutBlanks(append(changes.Reconciliation(r.ledger), changes.VarianceSentence(r.closing())))
	s.background = withoutBlanks(append(s.background, s.closing...))
	return s
}

// aboveOutcome returns the bands that the Summary and the page open with, before that of the outcome.
func (s statements) aboveOutcome() []summary.Lead {
	if s.whatIf == "" {
		return slices.Clone(s.leads)
	}
	return append([]summary.Lead{{Sentence: s.whatIf, Fill: layout.FillTentative}}, s.leads...)
}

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

func (r *Report) leads() []summary.Lead {
	all := []summary.Lead{
		{Sentence: finance.RunsOut(r.ledger), Fill: layout.FillWarn},
	}
	return slices.DeleteFunc(all, func(lead summary.Lead) bool { return lead.Sentence == "" })
}

func (r *Report) decisions() []summary.Decision {
	overload := ""
	if r.mayOverload() {
		overload = advice.OverloadRisk(r.ledger, r.outlook())
	}
	belowTarget, besidesLead := finance.BelowTarget(r.ledger)
	return slices.Concat([]summary.Decision{
		decision("Funding runs out", finance.FundingSheet, finance.RunningShort(r.ledger)),
		briefly(decision("Below target", workload.ByResearcherSheet, belowTarget...), besidesLead...),
		decision("Not on Targets", workload.ByResearcherSheet, finance.OutsideRows(r.ledger)...),
		decision("Money unspent", finance.FundingSheet, finance.LeftUnspent(r.ledger)),
		decision("Another aim", "", paid.SuggestAim(r.ledger)),
		partOfOutcome(r.overspent()),
	}, r.claimsAndShortfalls(), []summary.Decision{
		decision("Proposals short", advice.RisksSheet, advice.ShortProposals(r.ledger)),
		decision("Risk of overload", advice.RisksSheet, overload),
	})
}

func (r *Report) overspent() summary.Decision {
	sentence, detailSheet := "", finance.PeriodsSheet
	if overruns := finance.Overruns(r.ledger); len(overruns) > 0 {
		sentence = words.Capital(words.List(overruns)) + "."
	}
	if !r.ledger.PlainMoney() {
		detailSheet = finance.BalancesSheet
	}
	return decision("Over budget", detailSheet, sentence)
}

func (r *Report) claimsAndShortfalls() []summary.Decision {
	return []summary.Decision{
		decision("Claims too high", finance.DaysSheet, finance.ClaimsOverBudget(r.ledger)),
		decision("Claims to check", finance.DaysSheet, finance.ClaimsAboveCost(r.ledger)),
		partOfOutcome(decision("Shortfalls", outcome.ShortfallsSheet, r.explainer.AcceptedShortfalls()...)),
	}
}

func decision(topic, detailSheet string, sentences ...string) summary.Decision {
	return summary.Decision{Topic: topic, Sheet: detailSheet, Sentences: sentences, Brief: sentences}
}

// briefly gives a decision other sentences for the terminal.
func briefly(d summary.Decision, sentences ...string) summary.Decision {
	d.Brief = sentences
	return d
}

// partOfOutcome keeps a decision from the terminal, where the outcome and its diagnosis say the same.
func partOfOutcome(d summary.Decision) summary.Decision { return briefly(d) }

func (r *Report) mayOverload() bool {
	o := r.outlook()
	return o != nil && len(o.Overloads) > 0
}

func (r *Report) background() []string {
	noOverload := ""
	if !r.mayOverload() {
		noOverload = advice.OverloadRisk(r.ledger, r.outlook())
	}
	return []string{
		outcome.Scope(r.ledger),
		finance.NoneRunsOut(r.ledger),
		finance.SalaryCaps(r.ledger),
		finance.SalaryBasis(r.ledger),
		outcome.DerivedTargets(r.ledger),
		r.explainer.Uncertainty(),
		noOverload,
		r.explainer.RoundingCost(),
		changes.Movement(r.comparison()),
	}
}

// withoutBlanks drops the sentences of a list that have nothing to say about this plan.
func withoutBlanks(sentences []string) []string {
	return slices.DeleteFunc(sentences, func(s string) bool { return s == "" })
}
