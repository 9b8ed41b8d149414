package report

import (
	"fmt"
	"math"
	"slices"

	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// payrollSheet says what each project is charged for each researcher's month.
func (b *book) payrollSheet() {
	page := b.Page(layout.PageSetup{
		Name: "Payroll", Title: b.inCurrency("Cost by researcher, project and month"),
		About: "Each researcher's cost and percentage of effort, by project and month, and who pays them.",
	})
	note := "Effort is the project's share of the researcher's capacity. Shares of pay, for a payroll system, are below."
	if b.rounded {
		note += " A month's cost is the sum of its lines, one for each work package, each rounded to the cent."
	}
	b.explain(page, note+b.overCapNote())
	g := b.listGrid(page, b.moneyField(""), personLabels()...)
	for i := range b.people {
		person := &b.people[i]
		for _, number := range person.years() {
			g.Section()
			if b.addCharges(g, person, number, firm) > 1 {
				g.SubtotalOf("Cost", g.subtotal(number, always(layout.FillNone),
					layout.Str(person.Name), layout.Int(number), layout.Str("All projects"), layout.Str("Total cost"))...)
			}
			b.addCharges(g, person, number, pending)
			b.addCharges(g, person, number, scenario)
		}
	}
	for c := range classes {
		if len(b.whole[c]) > 0 {
			g.totalsOf(qualified("Cost", c), layout.Str(qualified("Total", c)).Fill(fillOf(c.standing())))
		}
		if len(b.overCap[c]) > 0 {
			g.totalsOf(qualified(overCapLabel, c), layout.Str(qualified("Total over the cap", c)).Fill(fillOf(c.standing())))
		}
	}
	b.addDistributions(page)
	b.addHourlyCosts(page)
}

// addCharges adds a researcher's cost and effort on each project in a year, and returns how many projects there are.
func (b *book) addCharges(g *grid, person *personEntry, number int, c class) (projects int) {
	effort := func(hours, capacity float64) layout.Value {
		return layout.Num(share(hours, capacity)).As(layout.FormatPercent).Quiet()
	}
	for _, p := range person.posts {
		y := p.account[c].year(number)
		if y == nil || y.idle() {
			continue
		}
		projects++
		who, when, project := layout.Str(person.Name), layout.Int(number), layout.Str(b.projects[p.project].Name)
		g.addYear(y, c.standing(), b.moneyCell, who, when, project, figureCell("Cost", c))
		if over := p.overCap[c].year(number); over != nil {
			g.addYear(over, c.standing(), b.moneyCell, who, when, project, figureCell(overCapLabel, c))
		}
		g.Add(g.shares(y, person.Researcher, y.extent(), effort,
			who.Quiet(), when.Quiet(), project.Quiet(), layout.Str(qualified("Effort", c)).Quiet())...)
	}
	return projects
}

// mostLines is the longest flat table that a workbook takes. Past it, the table would be most of the file, and make
// it slow to open for those who do not want it.
const mostLines = 250_000

// linesSheet is the ledger itself, as one flat table.
func (b *book) linesSheet() {
	if b.lines > mostLines {
		b.leftOut = append(b.leftOut, fmt.Sprintf("The sheet Lines, for pivot tables, would have %s rows. "+
			"The sheet Plan has all of their hours, and grantplan plan --csv FILE writes them with their costs.",
			count(b.lines)))
		return
	}
	page := b.Page(layout.PageSetup{
		Name: "Lines", Title: "Every line of the plan", Portrait: true,
		About: "Every line's hours × hourly cost, as one flat table for pivots.",
	})
	note := "One row for each work package, researcher and month."
	if b.booked() {
		note += " A booked line with a cost of its own has no hourly cost."
	}
	b.explain(page, note+b.overCapNote())
	t := page.List(4, slices.Concat([]layout.Field{
		textField("Project"), textField("Work package"), textField("Researcher"), monthField("Month"),
		groupField("Status"), b.hoursField("Hours"), b.rateField(), b.moneyField("Cost"), b.overCapField(),
		yearField(), textField("Period"), onlyIf(len(b.p.Funders) > 0, textField("Funder")), textField("Type"),
	}, b.personCodeFields(), projectCodeFields(b.projects))...)
	for i := range b.projects {
		b.addLines(t, &b.projects[i])
	}
	for _, s := range b.standings() {
		totalOf(t, s)
	}
}

func (b *book) addLines(t *layout.Table, project *projectEntry) {
	const hoursField, rateField = 5, 6
	var periods [classes][]portfolio.ReportingPeriod
	for c := range classes {
		periods[c] = periodsOf(project, c)
	}
	for _, w := range project.packages {
		for _, r := range w.runs {
			person, fill, kind := &b.people[r.who], fillOf(r.standing), "Permanent"
			if person.Contracted {
				kind = "Contracted"
			}
			for m, a := range r.all() {
				if a == (amount{}) {
					continue
				}
				rate, cost := b.rate(r, m, a), b.moneyCell(a)
				if !math.IsNaN(rate) {
					cost = b.costCell(hoursField, rateField, b.price(b.hours(a.hours), rate))
				}
				t.Add(layout.Str(project.Name), layout.Str(w.Name), layout.Str(person.Name), layout.MonthCell(m),
					statusCell(r.standing), b.hoursCell(a).Fill(fill), layout.Num(rate).Fill(fill), cost.Fill(fill),
					b.moneyCell(r.overCapAt(m)).Fill(fill),
					layout.Int(m.Year()), periodAt(periods[classOf(r.standing)], m),
					layout.Str(b.funder(project).Name), layout.Str(kind),
					layout.Str(person.EmployeeID), layout.Str(person.StaffCategory),
					layout.Str(project.GrantNumber), layout.Str(project.AccountCode))
			}
		}
	}
}

func periodAt(periods []portfolio.ReportingPeriod, m portfolio.Month) layout.Value {
	for _, period := range periods {
		if period.Months.Contains(m) {
			return periodCell(period.Name)
		}
	}
	return layout.Value{}
}
