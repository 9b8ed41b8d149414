package report

import (
	"slices"

	"grantplan/internal/workbook/layout"
	"grantplan/report/internal/changes"
	"grantplan/report/internal/finance"
	"grantplan/report/internal/outcome"
	"grantplan/report/internal/summary"
	"grantplan/report/internal/todo"
	"grantplan/report/internal/workload"
)

// Under the aim salaries the question is who is paid until when. Nothing is hedged and leaving a target is the point,
// so these lists take the place of those about risks, the score and people below target.

func (r *Report) salariesOutcome() summary.Lead {
	lead := summary.Lead{Sentence: r.answer().Headline(), Fill: r.explainer.OutcomeFill()}
	if r.result.Accepted != nil {
		lead.Sentence += " " + r.explainer.Headline()
	}
	if !r.answer().InFull() {
		lead.Fill = layout.FillWarn
	}
	return lead
}

func (r *Report) salariesDecisions() []summary.Decision {
	const mostChanges = 3
	a, list := r.answer(), r.toDo()
	var payroll, coarse []string
	if first := list.FirstSentences(mostChanges); len(first) > 0 {
		payroll = append([]string{list.Overview()}, first...)
	}
	if a.Coarse() {
		coarse = []string{a.Steadiness()}
	}
	return slices.Concat([]summary.Decision{
		decision("Commitments", workload.ByResearcherSheet, a.UnpaidCommitments()),
		decision("Who is short", finance.FundingSheet, a.WhoIsShort()...),
		decision("Money unspent", finance.FundingSheet, a.Lapsing()),
		decision("What would help", "", a.Helps()...),
		decision("What if", "", a.WhatIfs()...),
		decision("Coarse step", "", coarse...),
		decision(payrollTopic, todo.Sheet, payroll...),
		r.overspent(),
	}, r.claimsAndShortfalls())
}

// payrollTopic is that of the decision which the page leaves out, since it lists the changes in full.
const payrollTopic = "Payroll changes"

func (r *Report) salariesBackground() []string {
	a, list := r.answer(), r.toDo()
	nothingToDo, steadiness, unrounded := "", "", ""
	if len(list.FirstSentences(1)) == 0 {
		nothingToDo = list.Overview()
	}
	if !a.Coarse() {
		steadiness = a.Steadiness()
	}
	if r.ledger.Portfolio.Settings.RoundSharesTo == 0 && len(list.Changes()) > 0 {
		unrounded = todo.UnroundedNote
	}
	return []string{
		nothingToDo,
		outcome.Scope(r.ledger),
		a.GrantsInHand(),
		finance.NoneRunsOut(r.ledger),
		a.Reserves(),
		finance.SalaryCaps(r.ledger),
		finance.SalaryBasis(r.ledger),
		steadiness,
		unrounded,
		changes.Movement(r.comparison()),
	}
}
