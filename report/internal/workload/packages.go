package workload

import (
	"slices"
	"strconv"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/sheet"
)

const packagesSheet = "Work packages"

// AddAllPackages adds the sheet Work packages for the whole portfolio, with costs.
func AddAllPackages(b *sheet.Book, l *account.Ledger) { AddPackages(b, l, l.Projects, true) }

// AddPackages sets each work package's hours against those that it requires, beside a Gantt chart. It leaves out the
// projects whose work is not set out or not planned.
func AddPackages(b *sheet.Book, l *account.Ledger, projects []account.Project, withCost bool) {
	projects = slices.DeleteFunc(slices.Clone(projects), func(p account.Project) bool {
		return !p.SetsOutWork() || !l.Plans(p.BudgetFor)
	})
	if len(projects) == 0 {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: packagesSheet, About: "When each work package runs, and its hours against those required.",
	})
	axis := timelineOf(projects)
	note := "A work package may get more hours than it requires, where that keeps people nearer their targets " +
		"or uses the budget."
	switch {
	case axis.step == 0:
		note += " There are too many for a Gantt chart; each project's pack has one."
	case axis.byCalendar:
		note += " The bars show when it runs."
	default:
		note += " The bars show when it runs, counted from each project's own start, " +
			words.Count(axis.step, "month") + " to a column."
	}
	used := "Booked hours"
	if hasHoursUsed(l) {
		used = "Hours used"
		note += " Hours used are those typed as such, and any that are booked later."
	}
	hasUsed := l.HasBooked() || hasHoursUsed(l)
	b.Explain(page, note)
	t := page.List(2, append([]layout.Field{
		sheet.TextField("Project"), sheet.TextField("Work package"), b.StatusField(),
		sheet.MonthField("Start"), sheet.MonthField("End"), b.HoursField("Required hours"),
		sheet.OnlyIf(hasUsed, b.HoursField(used)), b.HoursField("Planned hours"),
		sheet.OnlyIf(hasUsed, b.HoursField("Total hours")), b.HoursField("Over (+) or short (−)"),
		sheet.ShareField("Of required"),
		sheet.OnlyIf(withCost && l.HasBooked(), b.MoneyField("Booked cost")),
		sheet.OnlyIf(withCost, b.MoneyField("Planned cost")),
		sheet.OnlyIf(withCost, b.OverCapField()),
	}, axis.fields()...)...)
	var row []layout.Value
	for i := range projects {
		t.Section()
		if !axis.byCalendar {
			axis.first = projects[i].AllMonths().First
		}
		for _, w := range projects[i].Packages {
			for c := range account.Classes {
				row = appendPackage(b, l, row[:0], w, c)
				if len(row) > 0 {
					row = appendBar(l, row, axis, w, c)
					t.Add(row...)
				}
			}
		}
	}
	b.TotalsByClass(t)
}

// hasHoursUsed reports whether any work package's hours so far are typed as one figure.
func hasHoursUsed(l *account.Ledger) bool {
	return slices.ContainsFunc(l.Packages, func(w account.Package) bool { return w.Unbooked != 0 })
}

// appendPackage adds the figures of a work package's work of one class, if there is any.
func appendPackage(
	b *sheet.Book, l *account.Ledger, row []layout.Value, w *account.Package, c account.Class,
) []layout.Value {
	const requiredField, bookedField, plannedField, totalField = 5, 6, 7, 8
	booked, planned := w.ByClass[c].Sum(l.Past), w.ByClass[c].Sum(l.Open)
	if c == w.RequiredFor {
		booked.Hours += w.Unbooked
	}
	hours, months := l.Hours(booked.Hours+planned.Hours), w.Months
	var required, over, done layout.Value
	switch {
	case c == w.RequiredFor && l.Plans(c):
		compared := plannedField
		if l.HasBooked() || w.Unbooked != 0 {
			compared = totalField
		}
		need := l.GivenHours(w.Hours)
		required, done = layout.Num(need), layout.Num(account.Share(hours, w.Hours))
		over = sheet.Difference(compared, requiredField, hours, need, l.ShownDecimals())
		if hours < need-0.005 {
			over = over.Fill([...]layout.Fill{account.Firm: layout.FillBad, account.Pending: layout.FillWarn,
				account.ScenarioOnly: layout.FillWarn}[c])
		}
	case booked.Plus(planned) == account.Amount{}:
		return row
	default:
		months = w.ByClass[c].Extent()
	}
	return append(row,
		layout.Str(l.Projects[w.Project].Name), layout.Str(w.Name), sheet.StatusCell(c.Standing()),
		layout.MonthCell(months.First), layout.MonthCell(months.Last), required,
		sheet.AsBooked(b.HoursCell(booked)), b.HoursCell(planned), layout.SumOf(bookedField, plannedField), over, done,
		sheet.AsBooked(b.MoneyCell(booked)), b.MoneyCell(planned), b.MoneyCell(w.OverCap[c].Sum(portfolio.Always())))
}

// A Gantt chart has as many narrow columns as print legibly across a page or two, and rows that one can scroll.
const mostGanttColumns, mostGanttRows = 120, 5000

// A timeline is the columns of a Gantt chart.
type timeline struct {
	byCalendar bool            // columns are calendar months; otherwise each project counts from its own start
	first      portfolio.Month // of the first column
	step       int             // months to a column
	columns    int
}

func timelineOf(projects []account.Project) timeline {
	all, longest, rows := account.NoMonths, 0, 0
	for i := range projects {
		months := projects[i].AllMonths()
		all, longest, rows = all.Hull(months), max(longest, months.Len()), rows+len(projects[i].Packages)
	}
	if rows > mostGanttRows {
		return timeline{}
	}
	if all.Len() <= mostGanttColumns {
		return timeline{byCalendar: true, first: all.First, step: 1, columns: all.Len()}
	}
	step := 1 + (longest-1)/mostGanttColumns
	return timeline{step: step, columns: 1 + (longest-1)/step}
}

func (t timeline) fields() (fields []layout.Field) {
	for k := range t.columns {
		f := layout.Field{Head: layout.Int(1 + k*t.step), Over: "Project month", Width: 4}
		if m := t.first + portfolio.Month(k); t.byCalendar {
			f = layout.Field{Title: m.FirstDay().Month().String()[:1], Over: strconv.Itoa(m.Year()), Width: 2.5}
		}
		fields = append(fields, f)
	}
	return fields
}

// appendBar adds to a row the months in which a work package has work of one class.
func appendBar(
	l *account.Ledger, row []layout.Value, axis timeline, w *account.Package, c account.Class,
) []layout.Value {
	for k := range axis.columns {
		first := axis.first + portfolio.Month(k*axis.step)
		months, fill := portfolio.Span{First: first, Last: first + portfolio.Month(axis.step-1)}, layout.FillBar
		own := w.Months.Intersect(months)
		switch home := c == w.RequiredFor; {
		case !w.ByClass[c].Touches(months) && (!home || own.Len() == 0):
			fill = layout.FillNone
		case c != account.Firm:
			fill = layout.FillBarLight
		case months.Last < l.Open.First:
			fill = layout.FillBarBooked
		}
		row = append(row, layout.Value{}.Fill(fill))
	}
	return row
}
