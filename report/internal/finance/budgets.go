package finance

import (
	"fmt"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/report/internal/phrase"
	"grantplan/report/internal/sheet"
)

const budgetsSheet = "Budgets"

// AddBudgetTables sets each project's cost against its budget, or all of them together if they are many.
func AddBudgetTables(b *sheet.Book, l *account.Ledger, page *layout.Page) {
	headings := [...]string{"Budget against cost", "Proposals, if they are won"}
	for c := range account.ScenarioOnly { // scenarios exclude each other, so only the sheet Periods has their work
		balances := l.Balances(c)
		if len(balances) == 0 {
			continue
		}
		page.Heading(headings[c])
		if len(l.Projects) > summaryProjects {
			page.Note("The sheet " + budgetsSheet + " has each project.")
			balances = []account.Balance{account.SumBalances(balances)}
		}
		t := page.Table(balanceFields(b, c == account.Firm && l.HasBooked(), false)...)
		for _, one := range balances {
			addBalance(b, l, t, one)
		}
		if len(balances) > 1 {
			t.Total(layout.Str("Total"))
		}
	}
}

// balanceFields leaves out the status and the hours unless they are wanted in full, so that the Summary prints large.
func balanceFields(b *sheet.Book, booked, full bool) []layout.Field {
	return []layout.Field{
		sheet.TextField("Project"), sheet.OnlyIf(full, b.StatusField()), b.MoneyField("Budget"),
		sheet.OnlyIf(booked, b.MoneyField("Booked")), sheet.OnlyIf(booked, b.MoneyField("Planned")), b.MoneyField("Cost"),
		b.MoneyField("Remaining"), sheet.ShareField("Budget used"), b.OverCapField(),
		sheet.OnlyIf(full && booked, b.HoursField("Booked hours")), sheet.OnlyIf(full, b.HoursField("Planned hours")),
	}
}

func addBalance(b *sheet.Book, l *account.Ledger, t *layout.Table, of account.Balance) {
	const budget, booked, planned, cost = 2, 3, 4, 5
	total := b.MoneyCell(of.Booked.Plus(of.Planned))
	if of.Class == account.Firm && l.HasBooked() {
		total = layout.SumOf(booked, planned)
	}
	t.Add(layout.Str(of.Project.Name).Fill(sheet.FillOf(of.Class.Standing())), sheet.StatusCell(of.Class.Standing()),
		layout.Num(of.Budget), sheet.AsBooked(b.MoneyCell(of.Booked)), b.MoneyCell(of.Planned), total,
		b.RemainingCell(budget, cost, of), layout.Num(account.Share(of.Cents()/100, of.Budget)), b.MoneyCell(of.OverCap),
		sheet.AsBooked(b.HoursCell(of.Booked)), b.HoursCell(of.Planned))
}

// AddBudgets takes the projects that the Summary has no room for.
func AddBudgets(b *sheet.Book, l *account.Ledger) {
	if len(l.Projects) <= summaryProjects {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: budgetsSheet, Title: "Budget against cost", About: "Each project's budget, cost and what remains.",
	})
	b.Explain(page, "Budgets and costs are for personnel alone."+b.OverCapNote())
	t := page.List(1, balanceFields(b, l.HasBooked(), true)...)
	for c := range account.Classes {
		for _, one := range l.Balances(c) {
			addBalance(b, l, t, one)
		}
	}
	b.TotalsByClass(t)
}

// Overruns says which committed budgets are exceeded, as soft ones and booked costs can.
func Overruns(l *account.Ledger) (phrases []string) {
	var names []string
	over, periods := 0.0, 0
	for _, b := range l.Balances(account.Firm) {
		if b.Remaining() < 0 {
			names, over = append(names, b.Project.Name), over-b.Remaining()
		}
		for _, limit := range b.Project.PeriodBudgets {
			if l.PeriodBalance(b, limit).Remaining() < 0 {
				periods++
			}
		}
	}
	switch excess := phrase.Money(l, over); {
	case len(names) == 1:
		phrases = append(phrases, fmt.Sprintf("project %s is over budget by %s", names[0], excess))
	case len(names) > 1:
		phrases = append(phrases, fmt.Sprintf("%s are over budget, by %s in all", words.Count(len(names), "project"), excess))
	}
	if periods > 0 {
		phrases = append(phrases, words.Count(periods, "period budget")+words.Agree(periods, " is", " are")+" exceeded")
	}
	return phrases
}

// summaryProjects is how many projects the Summary has room for. More go on a sheet of their own.
const summaryProjects = 25
