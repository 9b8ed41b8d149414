package finance

import (
	"grantplan/internal/account"
	"grantplan/internal/workbook/layout"
	"grantplan/report/internal/sheet"
)

// PayrollSheet is the name of the sheet that AddPayroll adds.
const PayrollSheet = "Payroll"

// AddPayroll says what each project is charged for each researcher's month.
func AddPayroll(b *sheet.Book, l *account.Ledger) {
	title := "Cost by researcher, project and month"
	if l.AimsAtSalaries() {
		title = "Effort and cost by researcher, project and month"
	}
	page := b.Page(layout.PageSetup{
		Name: PayrollSheet, Title: b.InCurrency(title),
		About: "Each researcher's percentage of effort and cost, by project and month.",
	})
	note := "Effort is the project's share of the researcher's capacity."
	if l.Rounded {
		note += " A month's cost is the sum of its lines, one for each work package, each rounded to the cent."
	}
	b.Explain(page, note+b.OverCapNote())
	g := b.ListGrid(page, b.MoneyField(""), sheet.PersonLabels()...)
	for i := range l.People {
		person := &l.People[i]
		for _, number := range person.Years() {
			g.Section()
			if addCharges(b, l, g, person, number, account.Firm) > 1 {
				g.SubtotalOf("Cost", g.SubtotalRow(number, sheet.SameFill(layout.FillNone),
					layout.Str(person.Name), layout.Int(number), layout.Str("All projects"), layout.Str("Total cost"))...)
			}
			addCharges(b, l, g, person, number, account.Pending)
			addCharges(b, l, g, person, number, account.ScenarioOnly)
		}
	}
	for c := range account.Classes {
		if len(l.Whole[c]) > 0 {
			g.AddTotals(sheet.Qualified("Cost", c), layout.Str(sheet.Qualified("Total", c)).Fill(sheet.FillOf(c.Standing())))
		}
		if len(l.OverCap[c]) > 0 {
			g.AddTotals(sheet.Qualified(sheet.OverCapLabel, c),
				layout.Str(sheet.Qualified("Total over the cap", c)).Fill(sheet.FillOf(c.Standing())))
		}
	}
}

// addCharges adds a researcher's cost and effort on each project in a year, and returns how many projects there are.
func addCharges(
	b *sheet.Book, l *account.Ledger, g *sheet.Grid, person *account.Person, number int, c account.Class,
) (projects int) {
	effortFirst, look := l.AimsAtSalaries(), layout.Value.Quiet
	if effortFirst {
		look = layout.Value.Bold
	}
	effort := func(hours, capacity float64) layout.Value {
		return look(layout.Num(account.Share(hours, capacity)).As(layout.FormatPercent))
	}
	for _, p := range person.Assignments {
		y := p.ByClass[c].Year(number)
		if y == nil || y.Empty() {
			continue
		}
		projects++
		who, when, project := layout.Str(person.Name), layout.Int(number), layout.Str(l.Projects[p.Project].Name)
		addEffort := func() {
			g.Add(g.SharesRow(y, person.Researcher, y.Extent(), effort,
				look(who), look(when), look(project), look(layout.Str(sheet.Qualified("Effort", c))))...)
		}
		if effortFirst {
			addEffort()
		}
		g.AddYear(y, c.Standing(), b.MoneyCell, who, when, project, sheet.FigureCell("Cost", c))
		if over := p.OverCap[c].Year(number); over != nil {
			g.AddYear(over, c.Standing(), b.MoneyCell, who, when, project, sheet.FigureCell(sheet.OverCapLabel, c))
		}
		if !effortFirst {
			addEffort()
		}
	}
	return projects
}
