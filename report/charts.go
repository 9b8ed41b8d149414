package report

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

const (
	mostCharts      = 24  // of projects, and again of researchers
	mostChartMonths = 180 // a longer chart goes by years
)

// chartsSheet draws cost against budget and load against capacity: for the whole, each project and each researcher.
// The figures behind them repeat those of other sheets, so their own sheet is hidden.
func (b *book) chartsSheet() {
	if b.horizon.Len() == 0 {
		return
	}
	page := b.Page(layout.PageSetup{Name: "Charts", About: "Cost against budget and load against capacity, over time."})
	data := b.Page(layout.PageSetup{Name: "Chart data", Hidden: true, Portrait: true})

	grants := slices.DeleteFunc(b.balances(firm), func(g balance) bool { return !g.project.Committed() })
	var staff []*personEntry
	for i := range b.people {
		if !b.p.Researchers[i].Absent {
			staff = append(staff, &b.people[i])
		}
	}
	charts := []layout.Chart{
		b.costChart(data, "All projects", b.whole[firm], grants), b.loadChart(data, "All researchers", &b.whole, staff),
	}
	b.wholeCost = charts[0]
	grants, moreGrants := largest(grants, balance.cents)
	for _, g := range grants {
		charts = append(charts, b.costChart(data, g.project.Name, g.project.account[firm], []balance{g}))
	}
	staff, moreStaff := largest(staff, func(p *personEntry) float64 { return p.account[firm].sum(b.horizon).hours })
	for _, person := range staff {
		charts = append(charts, b.loadChart(data, person.Name, &person.account, []*personEntry{person}))
	}
	if moreGrants || moreStaff {
		b.leftOut = append(b.leftOut, fmt.Sprintf("Only the %d costliest projects and the %[1]d busiest researchers "+
			"have a chart of their own. The sheets Periods and Load have the figures for all.", mostCharts))
	}
	for row, pair := range slices.Collect(slices.Chunk(charts, 2)) {
		if row > 0 && row%2 == 0 {
			page.Break()
		}
		if len(pair) == 1 {
			pair = append(pair, layout.Chart{}) // keeps the last chart to half the page
		}
		page.Charts(pair...)
	}
}

// largest returns the items that have some size, in their order if there is a chart for each, and otherwise the
// largest. It reports whether any are left out for want of room.
func largest[T any](items []T, size func(T) float64) (chosen []T, more bool) {
	var order []int
	sizes := make([]float64, len(items))
	for i, item := range items {
		if sizes[i] = size(item); sizes[i] > 0 {
			order = append(order, i)
		}
	}
	if more = len(order) > mostCharts; more {
		slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(sizes[j], sizes[i]) })
		order = order[:mostCharts]
	}
	for _, i := range order {
		chosen = append(chosen, items[i])
	}
	return chosen, more
}

// A step is one point on a chart's axis of time.
type step struct {
	portfolio.Span
	label layout.Value
}

// stepsOf divides a span into months, or into years if it is long, and returns the field that names them.
func stepsOf(span portfolio.Span) (steps []step, field layout.Field) {
	if span.Len() <= mostChartMonths {
		for m := range span.All() {
			steps = append(steps, step{portfolio.Span{First: m, Last: m}, layout.MonthCell(m)})
		}
		return steps, monthField("Month")
	}
	for number := span.First.Year(); number <= span.Last.Year(); number++ {
		steps = append(steps, step{yearSpan(number).Intersect(span), layout.Int(number)})
	}
	return steps, yearField()
}

// costChart draws the cost so far against the budgets of the projects that have begun.
func (b *book) costChart(data *layout.Page, name string, work calendar, grants []balance) layout.Chart {
	steps, when := stepsOf(work.extent())
	data.Heading(name)
	t := data.Table(when, onlyIf(work.touches(b.past), b.moneyField("Booked")),
		b.moneyField("Planned"), b.moneyField("Budget")).ForCharts()
	starts := make([]portfolio.Month, len(grants))
	for i, g := range grants {
		starts[i] = g.project.reach().First
	}
	var spent amount
	for _, s := range steps {
		spent.add(work.sum(s.Span))
		budget := 0.0
		for i, g := range grants {
			if starts[i] <= s.Last {
				budget += g.budget
			}
		}
		var booked, planned layout.Value
		if s.Last < b.open.First {
			booked = b.moneyCell(spent)
		}
		if s.Last+1 >= b.open.First { // from the last booked point, so that the lines meet
			planned = b.moneyCell(spent)
		}
		t.Add(s.label, booked, planned, layout.Num(roundTo(budget, 2)))
	}
	return layout.Chart{Title: "Cumulative cost against budget: " + name, Categories: t.Range(0), Series: []layout.Series{
		{Values: t.Range(1), Fill: layout.FillBarBooked},
		{Values: t.Range(2), Fill: layout.FillBar},
		{Values: t.Range(3), Mark: layout.MarkDashed},
	}}
}

// loadChart draws some people's hours against their capacity, with proposals on top in a colour of their own.
func (b *book) loadChart(data *layout.Page, name string, work *account, people []*personEntry) layout.Chart {
	months := work[firm].extent().Hull(work[pending].extent())
	steps, when := stepsOf(months)
	data.Heading(name)
	t := data.Table(when, onlyIf(work[firm].touches(b.past), b.hoursField("Booked")), b.hoursField("Planned"),
		onlyIf(len(work[pending]) > 0, b.hoursField("If proposals are won")), b.hoursField("Capacity")).ForCharts()
	capacities := make([]float64, len(steps))
	for _, person := range people {
		k := 0
		for steady := range steadySpans(person.Researcher, months) {
			for hours := person.Capacity(steady.First); k < len(steps); k++ {
				if capacities[k] += hours * float64(steps[k].Intersect(steady).Len()); steps[k].Last > steady.Last {
					break
				}
			}
		}
	}
	for k, s := range steps {
		t.Add(s.label, b.hoursCell(work[firm].sum(s.Intersect(b.past))), b.hoursCell(work[firm].sum(s.Intersect(b.open))),
			b.hoursCell(work[pending].sum(s.Span)), layout.Num(b.givenHours(capacities[k])))
	}
	return layout.Chart{Title: "Hours against capacity: " + name, Categories: t.Range(0), Series: []layout.Series{
		{Values: t.Range(1), Mark: layout.MarkColumn, Fill: layout.FillBarBooked},
		{Values: t.Range(2), Mark: layout.MarkColumn, Fill: layout.FillBar},
		{Values: t.Range(3), Mark: layout.MarkColumn, Fill: layout.FillBarLight},
		{Values: t.Range(4), Mark: layout.MarkDashed},
	}}
}
