package finance

import (
	"cmp"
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
		if note := sheet.BudgetNote(l, l.Projects...); note != "" && c == account.Firm {
			page.Note(note)
		}
		t := page.Table(balanceFields(b, l, balances, c == account.Firm && l.HasBooked(), false)...)
		for _, one := range balances {
			addBalance(b, l, t, one)
		}
		if len(balances) > 1 {
			t.Total(layout.Str("Total"))
		}
	}
}

// balanceFields leaves out the status and the hours unless they are wanted in full, so that the Summary prints large.
func balanceFields(b *sheet.Book, l *account.Ledger, of []account.Balance, booked, full bool) []layout.Field {
	pay, besidesPay := b.PayAndBesidesFields(of)
	hours := full && l.CountsHours()
	return []layout.Field{
		sheet.TextField("Project"), sheet.OnlyIf(full, b.StatusField()), b.MoneyField(sheet.BudgetTitle(l.Projects...)),
		sheet.OnlyIf(booked, b.MoneyField("Booked")), sheet.OnlyIf(booked, b.MoneyField("Planned")), pay, besidesPay,
		b.MoneyField("Remaining"), sheet.ShareField("Budget used"), b.OverCapField(),
		sheet.OnlyIf(hours && booked, b.HoursField("Booked hours")), sheet.OnlyIf(hours, b.HoursField("Planned hours")),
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
		layout.Num(of.BesidesPay), b.RemainingCell(budget, cost, of), layout.Num(account.Share(of.Spent(), of.Budget)),
		b.MoneyCell(of.OverCap), sheet.AsBooked(b.HoursCell(of.Booked)), b.HoursCell(of.Planned))
}

// AddBudgets takes the projects that the Summary has no room for.
func AddBudgets(b *sheet.Book, l *account.Ledger) {
	if len(l.Projects) <= summaryProjects {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: budgetsSheet, Title: "Budget against cost", About: "Each project's budget, cost and what remains.",
	})
	note := cmp.Or(sheet.BudgetNote(l, l.Projects...), "Budgets and costs are for personnel alone.")
	b.Explain(page, note+b.OverCapNote())
	var balances []account.Balance
	for c := range account.Classes {
		balances = append(balances, l.Balances(c)...)
	}
	t := page.List(1, balanceFields(b, l, balances, l.HasBooked(), true)...)
	for _, one := range balances {
		addBalance(b, l, t, one)
	}
	b.TotalsByClass(t)
}

// Overruns says which committed budgets are exceeded, as soft ones and booked costs can.
func Overruns(l *account.Ledger) (phrases []string) {
	const mostNamed = 3
	var names, forAWhile []string
	over, periods := 0.0, 0
	for _, b := range l.Balances(account.Firm) {
		if b.Remaining() < 0 {
			names, over = append(names, b.Project.Name), over-b.Remaining()
		} else if !b.Project.PlainMoney {
			if c := l.Forecasts()[b.Project.ID].Planned; c.RunsOut != account.Never && b.Project.BudgetFor == account.Firm {
				forAWhile = append(forAWhile, fmt.Sprintf("%s by %s in %s", b.Project.Name, phrase.Money(l, -c.Lowest), c.LowestIn))
			}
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
	if len(forAWhile) > 0 {
		phrases = append(phrases, "money is overdrawn until more comes in ("+words.Some(forAWhile, mostNamed)+")")
	}
	if periods > 0 {
		phrases = append(phrases, words.Count(periods, "period budget")+words.Agree(periods, " is", " are")+" exceeded")
	}
	return phrases
}

// summaryProjects is how many projects the Summary has room for. More go on a sheet of their own.
const summaryProjects = 25
