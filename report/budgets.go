package report

import (
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

const budgetsSheet = "Budgets"

// addBudgets sets each project's cost against its budget, or all of them together if they are many.
func (b *book) addBudgets(page *layout.Page) {
	headings := [...]string{"Budget against cost", "Proposals, if they are won"}
	for c := range scenario { // scenarios exclude each other, so only the sheet Periods has their work
		balances := b.balances(c)
		if len(balances) == 0 {
			continue
		}
		page.Heading(headings[c])
		if len(b.projects) > summaryProjects {
			page.Note("The sheet " + budgetsSheet + " has each project.")
			balances = []balance{together(balances)}
		}
		t := page.Table(b.balanceFields(c == firm && b.booked(), false)...)
		for _, one := range balances {
			b.addBalance(t, one)
		}
		if len(balances) > 1 {
			t.Total(layout.Str("Total"))
		}
	}
}

// together returns the sum of some balances of one class.
func together(balances []balance) balance {
	name := words.Count(len(balances), "project")
	sum := balance{project: &projectEntry{Project: &portfolio.Project{Name: name}}, class: balances[0].class}
	for _, b := range balances {
		sum.budget += b.budget
		sum.booked.add(b.booked)
		sum.planned.add(b.planned)
		sum.overCap.add(b.overCap)
	}
	sum.budget = roundTo(sum.budget, 2)
	return sum
}

// balanceFields leaves out the status and the hours unless they are wanted in full, so that the Summary prints large.
func (b *book) balanceFields(booked, full bool) []layout.Field {
	return []layout.Field{
		textField("Project"), onlyIf(full, b.statusField()), b.moneyField("Budget"),
		onlyIf(booked, b.moneyField("Booked")), onlyIf(booked, b.moneyField("Planned")), b.moneyField("Cost"),
		b.moneyField("Remaining"), shareField("Budget used"), b.overCapField(),
		onlyIf(full && booked, b.hoursField("Booked hours")), onlyIf(full, b.hoursField("Planned hours")),
	}
}

func (b *book) addBalance(t *layout.Table, of balance) {
	const budget, booked, planned, cost = 2, 3, 4, 5
	total := b.moneyCell(of.booked.plus(of.planned))
	if of.class == firm && b.booked() {
		total = layout.SumOf(booked, planned)
	}
	t.Add(layout.Str(of.project.Name).Fill(fillOf(of.class.standing())), statusCell(of.class.standing()),
		layout.Num(of.budget), asBooked(b.moneyCell(of.booked)), b.moneyCell(of.planned), total,
		b.remainingCell(budget, cost, of), layout.Num(share(of.cents()/100, of.budget)), b.moneyCell(of.overCap),
		asBooked(b.hoursCell(of.booked)), b.hoursCell(of.planned))
}

// budgetsSheet takes the projects that the Summary has no room for.
func (b *book) budgetsSheet() {
	if len(b.projects) <= summaryProjects {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: budgetsSheet, Title: "Budget against cost", About: "Each project's budget, cost and what remains.",
	})
	b.explain(page, "Budgets and costs are for personnel alone."+b.overCapNote())
	t := page.List(1, b.balanceFields(b.booked(), true)...)
	for c := range classes {
		for _, one := range b.balances(c) {
			b.addBalance(t, one)
		}
	}
	b.totalsByClass(t)
}
