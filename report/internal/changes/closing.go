package changes

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/store/planfile"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/sheet"
)

// Reconciliation accounts for the hours of the first few sources, a line each.
func Reconciliation(l *account.Ledger) []string {
	const most = 5
	lines := l.Portfolio.Reconciliation()
	if len(lines) > most {
		more := fmt.Sprintf("The sheet %s has %s.", planfile.ClosingSheet, words.Count(len(lines)-most, "more source"))
		return append(lines[:most], more)
	}
	return lines
}

// AddClosedMonths shows where the booked hours came from, and how they differ from what was planned.
func AddClosedMonths(b *sheet.Book, l *account.Ledger, c *Closing) {
	hasSources := len(l.Portfolio.Reconciliation()) > 0
	if !hasSources && (c == nil || len(c.variances) == 0) {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: planfile.ClosingSheet, Title: "Closed months",
		About: "What became of every hour of the timesheets, and who worked more or less than planned.",
	})
	if hasSources {
		addSources(l, page)
		addElsewhere(l, page)
	}
	if c != nil && len(c.variances) > 0 {
		addVariances(page, c)
	}
}

func closedHours(title string) layout.Field {
	return layout.Field{Title: title, Format: layout.FormatHours.With(2), Sum: true}
}

func addSources(l *account.Ledger, page *layout.Page) {
	page.Heading("Hours by source")
	page.Note(fmt.Sprintf("Hours read are the sum of the columns after them. Months from %s on are still open. "+
		"Where two sources agree on a person and project for the same days, one of them counts.", l.Open.First))
	fields := []layout.Field{
		sheet.TextField("Source"), sheet.TextField("System"), sheet.MonthField("From"), sheet.MonthField("To"),
		{Title: "Entries", Format: layout.Decimals(0), Sum: true}, closedHours("Hours read"),
		closedHours("Booked"), closedHours("Still open"), closedHours("Not on a project"), closedHours("Already counted"),
	}
	if slices.ContainsFunc(l.Portfolio.Sources, func(s portfolio.Source) bool { return s.Rejected != 0 }) {
		fields = append(fields, closedHours("Rejected"))
	}
	t := page.Table(fields...)
	for _, s := range l.Portfolio.Sources {
		var from, to layout.Value
		if s.Months.Len() > 0 {
			from, to = layout.MonthCell(s.Months.First), layout.MonthCell(s.Months.Last)
		}
		row := []layout.Value{
			layout.Str(s.Name), layout.Str(s.Format), from, to, layout.Int(s.Entries), layout.Num(s.Read),
			sheet.AsBooked(layout.Num(s.Booked)), layout.Num(s.StillOpen), layout.Num(s.NotOnProject),
			layout.Num(s.AlreadyCounted), layout.Num(s.Rejected),
		}
		t.Add(row[:len(fields)]...)
	}
	if len(l.Portfolio.Sources) > 1 {
		t.Total(layout.Str("Total"))
	}
}

func addElsewhere(l *account.Ledger, page *layout.Page) {
	const most = 200
	type row struct {
		portfolio.Elsewhere
		source string
	}
	var rows []row
	for _, s := range l.Portfolio.Sources {
		for _, e := range s.Elsewhere {
			rows = append(rows, row{e, s.Name})
		}
	}
	if len(rows) == 0 {
		return
	}
	slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(b.Hours, a.Hours) })
	page.Heading("Not on a project")
	rows = sheet.FirstRows(page, rows, most)
	t := page.Table(sheet.TextField("Time spent on"), sheet.TextField("Source"), closedHours("Hours"))
	for _, r := range rows {
		t.Add(layout.Str(cmp.Or(r.Name, "(no project named)")), layout.Str(r.source), layout.Num(r.Hours))
	}
}

// addVariances lists every row, since a later plan may read the table back.
func addVariances(page *layout.Page, c *Closing) {
	const planned, booked = 4, 5 // the fields
	page.Heading("Booked against planned")
	page.Say(VarianceSentence(c))
	page.Note("Planned hours are the committed ones of the last plan in which these months were open. " +
		"The largest difference comes first; blue is more than planned, and amber less.")
	titles := planfile.VarianceTitles
	t := page.Table(sheet.TextField(titles.Project), sheet.TextField(titles.Researcher), sheet.MonthField(titles.From),
		sheet.MonthField("To"),
		closedHours(titles.Planned), closedHours("Booked"), closedHours("Difference"))
	for _, v := range c.variances {
		gap := sheet.Difference(booked, planned, v.Booked, v.Planned, 2)
		if v.difference() > 0 {
			gap = gap.Fill(layout.FillGood)
		} else if v.difference() < 0 {
			gap = gap.Fill(layout.FillBarLight)
		}
		t.Add(layout.Str(v.Project), layout.Str(v.Researcher), layout.MonthCell(c.months.First),
			layout.MonthCell(c.months.Last), layout.Num(v.Planned), sheet.AsBooked(layout.Num(v.Booked)), gap)
	}
	t.Total(layout.Str("Total"))
}
