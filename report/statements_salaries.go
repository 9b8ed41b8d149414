package report

import (
	"slices"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/report/internal/changes"
	"grantplan/report/internal/finance"
	"grantplan/report/internal/outcome"
	"grantplan/report/internal/summary"
	"grantplan/report/internal/todo"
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

// mostChanges is how many payroll changes the Summary and a terminal state in full.
const mostChanges = 3

func (r *Report) salariesDecisions() []summary.Decision {
	a, list := r.answer(), r.toDo()
	whatIfs := a.WhatIfs()
	var payroll, coarse []string
	if first := list.FirstSentences(mostChanges); len(first) > 0 {
		payroll = append([]string{list.Overview()}, first...)
	}
	if a.Coarse() {
		coarse = []string{a.Steadiness()}
	}
	return slices.Concat([]summary.Decision{
		decision("Commitments", finance.PayrollSheet, a.UnpaidCommitments()),
		decision("Who is short", finance.FundingSheet, a.WhoIsShort()...),
		decision("Money unspent", finance.FundingSheet, a.Lapsing()),
		briefly(decision("What would help", "", a.Helps()...), a.FirstHelp()),
		briefly(decision("What if", "", whatIfs...), firstWhatIfs(whatIfs)...),
		decision("Coarse step", "", coarse...),
		briefly(decision(payrollTopic, todo.Sheet, payroll...)), // see payrollInBrief
		r.overspent(),
	}, r.claimsAndShortfalls())
}

// firstWhatIfs cuts the answers to proposals and scenarios to what a terminal has room for.
func firstWhatIfs(all []string) []string {
	const most = 5
	if len(all) <= most {
		return all
	}
	return append(all[:most-1:most-1], "The Summary answers "+words.Count(len(all)-most+1, "more what-if")+".")
}

// payrollInBrief tells a terminal how many payroll changes there are, and where to find them.
func (r *Report) payrollInBrief() []string {
	list := r.toDo()
	if len(list.FirstSentences(1)) == 0 {
		return []string{list.Overview()}
	}
	lines := []string{list.Overview() + " See the sheet " + todo.Sheet + "."}
	if r.in.Previous != nil { // what is new or withdrawn is this month's work
		lines = append([]string{list.Overview()}, list.FirstSentences(mostChanges)...)
	}
	if r.ledger.Portfolio.Settings.RoundSharesTo == 0 {
		lines = append(lines, todo.UnroundedNote)
	}
	return lines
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
		changes.Movement(r.movedHours()),
	}
}
