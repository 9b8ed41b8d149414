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
		About: "Each researcher's cost and percentage of effort, by project and month.",
	})
	note := "Effort is the project's share of the researcher's capacity."
	if b.rounded {
		note += " A month's cost is the sum of its lines, one for each work package, each rounded to the cent."
	}
	b.explain(page, note)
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
	}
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
		g.Add(g.shares(y, person.Researcher, y.extent(), effort,
			who.Quiet(), when.Quiet(), project.Quiet(), layout.Str(qualified("Effort", c)).Quiet())...)
	}
	return projects
}

// uncoveredSheet says what the institute itself pays for: capacity that no committed project uses.
func (b *book) uncoveredSheet() {
	const mostYearlyRows = 50_000
	if b.horizon.Len() == 0 {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: "Uncovered", Title: "Hours and cost that no project covers", Portrait: true,
		About: "Each researcher's hours and cost that no project covers.",
	})
	yearly := len(b.people)*b.horizon.Len()/12 <= mostYearlyRows
	note := "Capacity less the hours on projects, " + during(b.horizon) + "."
	if !yearly {
		b.leftOut = append(b.leftOut, "The sheet Uncovered is not divided into years, as the plan is so long. "+
			"By researcher has the capacity and hours of each year with work.")
	}
	if slices.ContainsFunc(b.p.Researchers, func(r portfolio.Researcher) bool { return r.Contracted && r.To.IsZero() }) {
		note += " Contracted researchers without From and To dates count as employed throughout."
	}
	hopes := len(b.whole[pending]) > 0
	if hopes {
		note += " Proposals cover nothing until they are won."
	}
	b.explain(page, note)
	t := page.List(1, textField("Researcher"), onlyIf(b.booked(), groupField("Status")),
		monthField("From"), monthField("To"),
		b.hoursField("Capacity"), b.hoursField("On projects"), b.hoursField("Uncovered hours"), b.rateField(),
		b.moneyField("Uncovered cost"), onlyIf(hopes, b.hoursField("Hours on proposals")))
	for i := range b.people {
		if !b.p.Researchers[i].Absent {
			b.addUncovered(t, &b.people[i], yearly)
		}
	}
	if b.booked() {
		totalOf(t, portfolio.Booked)
		t.TotalOf("Planned", layout.Str("Total planned"))
	}
	t.Total(layout.Str("Total"))
}

// addUncovered adds a row for each stretch of a researcher's months that has one rate and is all booked or all open.
func (b *book) addUncovered(t *layout.Table, person *personEntry, yearly bool) {
	t.Section()
	stretch, capacity := nowhere, 0.0
	for m := range b.horizon.All() {
		if hours := person.Capacity(m); hours > 0 || person.account[firm].at(m).hours > 0 {
			stretch, capacity = stretch.Hull(portfolio.Span{First: m, Last: m}), capacity+hours
		}
		next := m + 1
		ends := m == b.horizon.Last || next == b.open.First || yearly && next%12 == 0 || person.Rate(next) != person.Rate(m)
		if ends && stretch.Len() > 0 {
			b.addStretch(t, person, stretch, b.givenHours(capacity))
			stretch, capacity = nowhere, 0
		}
	}
}

func (b *book) addStretch(t *layout.Table, person *personEntry, months portfolio.Span, capacity float64) {
	const capacityField, coveredField, hoursField, rateField = 4, 5, 6, 7
	covered, rate := b.hours(person.account[firm].sum(months).hours), person.Rate(months.First)
	hours := max(0, roundTo(capacity-covered, b.shownDecimals()))
	status, fill := layout.Str("Planned"), layout.FillNone
	if months.First < b.open.First {
		status, fill = statusCell(portfolio.Booked), layout.FillBooked
	}
	uncovered := fmt.Sprintf("MAX(0,ROUND({%d}-{%d},%d))", capacityField, coveredField, b.shownDecimals())
	t.Add(layout.Str(person.Name), status, layout.MonthCell(months.First), layout.MonthCell(months.Last),
		layout.Num(capacity).Fill(fill), layout.Num(covered).Fill(fill), layout.Formula(uncovered, hours).Fill(fill),
		layout.Num(b.givenRate(rate)).Fill(fill), b.costCell(hoursField, rateField, b.price(hours, rate)).Fill(fill),
		b.hoursCell(person.account[pending].sum(months)).Fill(layout.FillTentative))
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
	b.explain(page, note)
	t := page.List(4, textField("Project"), textField("Work package"), textField("Researcher"), monthField("Month"),
		groupField("Status"), b.hoursField("Hours"), b.rateField(), b.moneyField("Cost"),
		yearField(), textField("Period"), onlyIf(len(b.p.Funders) > 0, textField("Funder")), textField("Type"))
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
					layout.Int(m.Year()), periodAt(periods[classOf(r.standing)], m),
					layout.Str(b.funder(project).Name), layout.Str(kind))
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
