package workload

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/spans"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/sheet"
)

const (
	mostCharts      = 24  // of projects, and again of researchers
	mostChartMonths = 180 // a longer chart goes by years
)

// AddCharts draws cost against budget and load against capacity: for the whole, each project and each researcher.
// The figures behind them repeat those of other sheets, so their own sheet is hidden.
func AddCharts(b *sheet.Book, l *account.Ledger) {
	if l.Horizon.Len() == 0 {
		return
	}
	page := b.Page(layout.PageSetup{Name: "Charts", About: "Cost against budget and load against capacity, over time."})
	data := b.Page(layout.PageSetup{Name: "Chart data", Hidden: true, Portrait: true})

	grants := slices.DeleteFunc(l.Balances(account.Firm), func(g account.Balance) bool { return !g.Project.Committed() })
	var staff []*account.Person
	for i := range l.People {
		if !l.Portfolio.Researchers[i].Absent {
			staff = append(staff, &l.People[i])
		}
	}
	charts := []layout.Chart{
		costChart(b, l, data, "All projects", l.Whole[account.Firm], grants),
		loadChart(b, l, data, "All researchers", &l.Whole, staff),
	}
	b.SummaryChart = charts[0]
	grants, moreGrants := largest(grants, account.Balance.Cents)
	for _, g := range grants {
		charts = append(charts, costChart(b, l, data, g.Project.Name, g.Project.ByClass[account.Firm], []account.Balance{g}))
	}
	staff, moreStaff := largest(staff, func(p *account.Person) float64 {
		return p.ByClass[account.Firm].Sum(l.Horizon).Hours
	})
	for _, person := range staff {
		charts = append(charts, loadChart(b, l, data, person.Name, &person.ByClass, []*account.Person{person}))
	}
	if moreGrants || moreStaff {
		b.LeftOut = append(b.LeftOut, fmt.Sprintf("Only the %d costliest projects and the %[1]d busiest researchers "+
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
		sizes[i] = size(item)
		if sizes[i] > 0 {
			order = append(order, i)
		}
	}
	more = len(order) > mostCharts
	if more {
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
		return steps, sheet.MonthField("Month")
	}
	for number := span.First.Year(); number <= span.Last.Year(); number++ {
		steps = append(steps, step{account.YearSpan(number).Intersect(span), layout.Int(number)})
	}
	return steps, sheet.YearField()
}

// costChart draws the cost so far against the budgets of the projects that have begun. Where a grant's money is not
// plain, these are all its costs since any Balance, and the money that it has had so far.
func costChart(
	b *sheet.Book, l *account.Ledger, data *layout.Page, name string, work account.Monthly, grants []account.Balance,
) layout.Chart {
	months, projects := work.Extent(), make([]account.Project, len(grants))
	starts := make([]portfolio.Month, len(grants))
	for i, g := range grants {
		projects[i], starts[i] = *g.Project, g.Project.AllMonths().First
	}
	if len(grants) > 0 && !slices.ContainsFunc(projects, func(p account.Project) bool { return p.Balance == nil }) {
		months.First = max(months.First, l.Portfolio.Settings.BalancesAsOf+1)
	}
	steps, when := stepsOf(months)
	data.Heading(name)
	t := data.Table(when, sheet.OnlyIf(work.Touches(l.Past.Intersect(months)), b.MoneyField("Booked")),
		b.MoneyField("Planned"), b.MoneyField(sheet.BudgetTitle(projects...))).ForCharts()
	for _, s := range steps {
		soFar := portfolio.Span{Last: s.Last}
		spent, budget := work.Sum(soFar), 0.0
		for i, g := range grants {
			if !g.Project.PlainMoney {
				instalments, costs := l.Forecasts()[g.Project.ID].Sum(soFar)
				spent.Cents += 100*costs.Total() - g.Project.ByClass[account.Firm].Sum(soFar).Cents
				g.Budget = g.Project.Fund.Opening + instalments
			}
			if starts[i] <= s.Last {
				budget += g.Budget
			}
		}
		var booked, planned layout.Value
		if s.Last < l.Open.First {
			booked = b.MoneyCell(spent)
		}
		if s.Last+1 >= l.Open.First { // from the last booked point, so that the lines meet
			planned = b.MoneyCell(spent)
		}
		t.Add(s.label, booked, planned, layout.Num(account.RoundTo(budget, 2)))
	}
	return layout.Chart{Title: "Cumulative cost against budget: " + name, Categories: t.Range(0), Series: []layout.Series{
		{Values: t.Range(1), Fill: layout.FillBarBooked},
		{Values: t.Range(2), Fill: layout.FillBar},
		{Values: t.Range(3), Mark: layout.MarkDashed},
	}}
}

// loadChart draws some people's hours against their capacity, with proposals on top in a colour of their own.
func loadChart(
	b *sheet.Book, l *account.Ledger, data *layout.Page, name string, work *account.ByClass, people []*account.Person,
) layout.Chart {
	months := work[account.Firm].Extent().Hull(work[account.Pending].Extent())
	steps, when := stepsOf(months)
	data.Heading(name)
	t := data.Table(when, sheet.OnlyIf(work[account.Firm].Touches(l.Past), b.HoursField("Booked")),
		b.HoursField("Planned"),
		sheet.OnlyIf(l.HasProposals() && len(work[account.Pending]) > 0, b.HoursField("If proposals are won")),
		b.HoursField("Capacity")).ForCharts()
	capacities := make([]float64, len(steps))
	for _, person := range people {
		k := 0
		for steady := range spans.Cuts(person.Breaks(months)).Within(months) {
			for hours := person.Capacity(steady.First); k < len(steps); k++ {
				capacities[k] += hours * float64(steps[k].Intersect(steady).Len())
				if steps[k].Last > steady.Last {
					break
				}
			}
		}
	}
	for k, s := range steps {
		t.Add(s.label, b.HoursCell(work[account.Firm].Sum(s.Intersect(l.Past))),
			b.HoursCell(work[account.Firm].Sum(s.Intersect(l.Open))),
			b.HoursCell(work[account.Pending].Sum(s.Span)), layout.Num(l.GivenHours(capacities[k])))
	}
	return layout.Chart{Title: "Hours against capacity: " + name, Categories: t.Range(0), Series: []layout.Series{
		{Values: t.Range(1), Mark: layout.MarkColumn, Fill: layout.FillBarBooked},
		{Values: t.Range(2), Mark: layout.MarkColumn, Fill: layout.FillBar},
		{Values: t.Range(3), Mark: layout.MarkColumn, Fill: layout.FillBarLight},
		{Values: t.Range(4), Mark: layout.MarkDashed},
	}}
}
