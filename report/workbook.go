package report

import (
	"io"

	"grantplan/internal/account"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/advice"
	"grantplan/report/internal/changes"
	"grantplan/report/internal/finance"
	"grantplan/report/internal/sheet"
	"grantplan/report/internal/summary"
	"grantplan/report/internal/timesheet"
	"grantplan/report/internal/workload"
)

// A sheetEntry is a sheet of the workbook. Even when its condition holds, add may find that it has nothing to say.
type sheetEntry struct {
	when func(*Report) bool
	add  func(*sheet.Book, *Report)
}

func always(*Report) bool          { return true }
func withPlan(r *Report) bool      { return r.hasPlan() } // valid or not
func withValidPlan(r *Report) bool { return r.valid() }

// inHours is the condition of sheets that only set the plan's hours out in other ways.
func inHours(r *Report) bool { return r.hasPlan() && r.ledger.CountsHours() }

// aimedAtTargets is the condition of sheets about the score and about hedging, which the aim salaries does not pursue.
func aimedAtTargets(r *Report) bool { return r.valid() && !r.paysSalaries() }

// fromLedger adapts a sheet that needs nothing but the ledger.
func fromLedger(add func(*sheet.Book, *account.Ledger)) func(*sheet.Book, *Report) {
	return func(b *sheet.Book, r *Report) { add(b, r.ledger) }
}

// fromResult adapts a sheet that also needs the result.
func fromResult(add func(*sheet.Book, *account.Ledger, *portfolio.Result)) func(*sheet.Book, *Report) {
	return func(b *sheet.Book, r *Report) { add(b, r.ledger, r.result) }
}

// A sheetGroup is sheets that stand together in the contents. The groups are written side by side.
// An invalid plan gets no sheets that could be passed on to a finance office or a funder.
type sheetGroup struct {
	title  string
	sheets []sheetEntry
}

var (
	newsSheets = sheetGroup{"", []sheetEntry{
		{(*Report).paysSalaries, func(b *sheet.Book, r *Report) { r.toDo().Add(b) }},
		{always, func(b *sheet.Book, r *Report) { r.explainer.AddDiagnosis(b) }},
		{always, func(b *sheet.Book, r *Report) { r.explainer.AddMissedRules(b) }},
		{always, func(b *sheet.Book, r *Report) { summary.AddWarnings(b, r.in.Warnings) }},
		{always, func(b *sheet.Book, r *Report) { changes.AddChanges(b, r.ledger, r.movedHours(), r.in.Previous) }},
		{withValidPlan, func(b *sheet.Book, r *Report) { changes.AddMovedHours(b, r.movedHours()) }},
		{always, func(b *sheet.Book, r *Report) { changes.AddClosedMonths(b, r.ledger, r.closing()) }},
	}}
	hoursSheets = sheetGroup{"Who works on what", []sheetEntry{
		{withPlan, fromLedger(workload.AddPlan)},
		{inHours, fromLedger(workload.AddByResearcher)},
		{inHours, fromLedger(workload.AddLoad)},
		{inHours, fromLedger(workload.AddByProject)},
		{withPlan, fromLedger(workload.AddAllPackages)},
		{aimedAtTargets, fromLedger(workload.AddCharts)},
	}}
	riskSheets = sheetGroup{"Limits and risks", []sheetEntry{
		{aimedAtTargets, fromResult(advice.AddBottlenecks)},
		{aimedAtTargets, fromResult(advice.AddOffTarget)},
		{aimedAtTargets, func(b *sheet.Book, r *Report) {
			advice.AddRisks(b, r.ledger, r.result, r.outlook(), r.in.Previous != nil)
		}},
	}}
	financeSheets = sheetGroup{"Finance", []sheetEntry{
		{withValidPlan, fromLedger(finance.AddFunding)},
		{withValidPlan, fromLedger(finance.AddBalances)},
		{withPlan, fromLedger(finance.AddBudgets)},
		{withPlan, fromResult(finance.AddPeriods)},
		{withValidPlan, fromLedger(finance.AddPayroll)},
		{withValidPlan, fromLedger(finance.AddPay)},
		{withValidPlan, fromLedger(finance.AddEffort)},
		{withValidPlan, fromLedger(finance.AddDays)},
		{withValidPlan, func(b *sheet.Book, r *Report) { timesheet.Add(b, r.ledger, r.ledger.People, r.in.Timesheets) }},
	}}
	backgroundSheets = sheetGroup{"Background", []sheetEntry{
		{func(r *Report) bool { return r.valid() && inHours(r) }, fromLedger(finance.AddLines)},
		{always, func(b *sheet.Book, r *Report) {
			summary.AddAbout(b, r.ledger, r.result, r.in.WhatIfs, r.metricsOnAbout())
		}},
		{withValidPlan, fromLedger(changes.AddInputRecord)},
	}}
)

// sheetGroups returns the sheets after the Summary, in order. Under the aim salaries money comes before hours.
func (r *Report) sheetGroups() []sheetGroup {
	if r.ledger.AimsAtSalaries() {
		return []sheetGroup{newsSheets, financeSheets, hoursSheets, backgroundSheets}
	}
	return []sheetGroup{newsSheets, hoursSheets, riskSheets, financeSheets, backgroundSheets}
}

// movedHours returns how the hours differ from the previous plan's. It is nil if there is none, or if readers think in
// shares, whose changes are on the sheet To do.
func (r *Report) movedHours() *changes.Comparison {
	if !r.ledger.CountsHours() {
		return nil
	}
	return r.comparison()
}

// Workbook writes the result as a workbook. If the plan is not valid, every sheet says so.
func (r *Report) Workbook(w io.Writer) error {
	if r.err != nil {
		return r.err
	}
	b := sheet.NewBook(r.ledger, layout.NewWriter(r.in.Stamp, r.result.Status))
	title := "Plan of hours and costs"
	if r.paysSalaries() {
		title = "Plan of salaries"
	}
	first := b.Page(layout.PageSetup{Name: "Summary", Title: title, Portrait: true})
	groups := r.sheetGroups()
	parts := make([]*sheet.Book, len(groups))
	layout.InParts(b.Writer, len(groups), func(i int, to *layout.Writer) {
		parts[i] = sheet.NewBook(r.ledger, to)
		if title := groups[i].title; title != "" {
			to.Group(title)
		}
		for _, s := range groups[i].sheets {
			if s.when(r) {
				s.add(parts[i], r)
			}
		}
	})
	for _, part := range parts {
		b.Include(part)
	}
	summary.Write(b, first, r.summaryContent(b))
	return b.Save(w)
}
