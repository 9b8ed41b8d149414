package finance

import (
	"fmt"
	"math"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/phrase"
	"grantplan/report/internal/sheet"
)

// AddLines is the ledger itself, as one flat table.
func AddLines(b *sheet.Book, l *account.Ledger) {
	if l.Lines > sheet.MostLines {
		b.LeftOut = append(b.LeftOut, fmt.Sprintf("The sheet Lines, for pivot tables, would have %s rows. "+
			"The sheet Plan has all of their hours, and grantplan plan --csv FILE writes them with their costs.",
			phrase.Count(l.Lines)))
		return
	}
	page := b.Page(layout.PageSetup{
		Name: "Lines", Title: "Every line of the plan", Portrait: true,
		About: "Every line's hours × hourly cost, as one flat table for pivots.",
	})
	note := "One row for each work package, researcher and month."
	if l.HasBooked() {
		note += " A booked line with a cost of its own has no hourly cost."
	}
	b.Explain(page, note+b.OverCapNote())
	t := page.List(4, slices.Concat([]layout.Field{
		sheet.TextField("Project"), sheet.TextField("Work package"), sheet.TextField("Researcher"), sheet.MonthField("Month"),
		sheet.GroupField("Status"), b.HoursField("Hours"), b.RateField(), b.MoneyField("Cost"), b.OverCapField(),
		sheet.YearField(), sheet.TextField("Period"), sheet.OnlyIf(len(l.Portfolio.Funders) > 0, sheet.TextField("Funder")),
		sheet.TextField("Type"),
	}, sheet.PersonCodeFields(l), sheet.ProjectCodeFields(l.Projects))...)
	for i := range l.Projects {
		addProjectLines(b, l, t, &l.Projects[i])
	}
	for _, s := range l.Standings() {
		sheet.TotalOf(t, s)
	}
}

func addProjectLines(b *sheet.Book, l *account.Ledger, t *layout.Table, project *account.Project) {
	const hoursField, rateField = 5, 6
	var periods [account.Classes][]portfolio.ReportingPeriod
	for c := range account.Classes {
		periods[c] = account.PeriodsOf(project, c)
	}
	for _, w := range project.Packages {
		for _, r := range w.Runs {
			person, fill, kind := &l.People[r.Researcher], sheet.FillOf(r.Standing), "Permanent"
			if person.Contracted {
				kind = "Contracted"
			}
			for m, a := range r.All() {
				if a == (account.Amount{}) {
					continue
				}
				rate, cost := l.Rate(r, m, a), b.MoneyCell(a)
				if !math.IsNaN(rate) {
					cost = b.CostCell(hoursField, rateField, l.Price(l.Hours(a.Hours), rate))
				}
				t.Add(layout.Str(project.Name), layout.Str(w.Name), layout.Str(person.Name), layout.MonthCell(m),
					sheet.StatusCell(r.Standing), b.HoursCell(a).Fill(fill), layout.Num(rate).Fill(fill), cost.Fill(fill),
					b.MoneyCell(r.OverCapAt(m)).Fill(fill),
					layout.Int(m.Year()), periodAt(periods[account.ClassOf(r.Standing)], m),
					layout.Str(project.FunderRules.Name), layout.Str(kind),
					layout.Str(person.EmployeeID), layout.Str(person.StaffCategory),
					layout.Str(project.GrantNumber), layout.Str(project.AccountCode))
			}
		}
	}
}

func periodAt(periods []portfolio.ReportingPeriod, m portfolio.Month) layout.Value {
	for _, period := range periods {
		if period.Months.Contains(m) {
			return sheet.PeriodCell(period.Name)
		}
	}
	return layout.Value{}
}
