package finance

import (
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/sheet"
)

// AddEffort has a table for each project in the layout of a proposal's summary of staff effort, and then the table of
// support. Projects without work packages have only the second.
func AddEffort(b *sheet.Book, l *account.Ledger) {
	if !l.AnyPlanned((*account.Project).HasPackages) {
		addSupportAlone(b, l)
		return
	}
	page := b.Page(layout.PageSetup{
		Name: "Staff effort", Title: "Person-months by researcher and work package", Portrait: true,
		About: "Person-months by researcher and work package, as in a proposal, and as current and pending support.",
	})
	page.Note("A person-month is " + words.Hours(l.Portfolio.Settings.HoursPerPersonMonth) +
		". Each figure is rounded up or down to 0.01 so that the totals are right both ways.")
	for c := range account.Classes {
		for i := range l.Projects {
			if project := &l.Projects[i]; project.HasPackages() && project.ByClass[c].Sum(portfolio.Always()).Hours > 0 {
				addProjectEffort(l, page, project, c)
			}
		}
	}
	if all := supports(b, l); len(all) > 0 {
		page.KeepTogether(len(all) + 6)
		page.Heading(supportTitle)
		addSupport(l, page, all)
	}
}

func addProjectEffort(l *account.Ledger, page *layout.Page, project *account.Project, c account.Class) {
	figure := func(title string) layout.Field {
		return layout.Field{Title: title, Format: layout.FormatHours, Sum: true, MinWidth: 8}
	}
	booked := project.ByClass[c].Touches(l.Past)
	fields := make([]layout.Field, 0, len(project.Packages)+3)
	fields = append(fields, sheet.TextField("Researcher"), sheet.OnlyIf(booked, sheet.GroupField("Status")))
	var columns [][]float64 // for each work package, two figures for each assignment: booked and planned
	for _, w := range project.Packages {
		if len(w.ByClass[c]) > 0 {
			fields, columns = append(fields, figure(w.Name)), append(columns, l.PersonMonths(project, w, c))
		}
	}
	account.RoundBothWays(columns)
	var listed []int
	for k := range 2 * len(project.Assignments) {
		if slices.ContainsFunc(columns, func(column []float64) bool { return column[k] != 0 }) {
			listed = append(listed, k)
		}
	}
	const surround = 6 // rows of heading, header and totals
	page.KeepTogether(len(listed) + surround)
	page.Heading(project.Name + [...]string{"", " (pending: if it is won)", " (only in a scenario)"}[c])
	t, row := page.Table(append(fields, figure("Total"))...), make([]layout.Value, 0, len(fields)+1)
	for _, k := range listed {
		s := [...]portfolio.Standing{portfolio.Booked, c.Standing()}[k%2]
		row = append(row[:0], layout.Str(l.People[project.Assignments[k/2].Researcher].Name), sheet.StatusCell(s))
		for _, column := range columns {
			row = append(row, layout.Num(column[k]).Fill(sheet.FillOf(s)))
		}
		t.Add(append(row, layout.SumOf(2, len(row)-1).Fill(sheet.FillOf(s)).Bold())...)
	}
	if booked {
		sheet.TotalOf(t, portfolio.Booked)
		sheet.TotalOf(t, portfolio.Committed)
	}
	t.Total(layout.Str("Total"))
}
