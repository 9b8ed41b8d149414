package report

import (
	"strconv"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

const packagesSheet = "Work packages"

func (b *book) packagesSheet() { b.addPackages(b.projects, true) }

// addPackages sets each work package's hours against those that it requires, beside a Gantt chart.
func (b *book) addPackages(projects []projectEntry, withCost bool) {
	page := b.Page(layout.PageSetup{
		Name: packagesSheet, About: "When each work package runs, and its hours against those required.",
	})
	axis := timelineOf(projects)
	note := "A work package may get more hours than it requires, where that keeps people nearer their targets " +
		"or uses the budget."
	switch {
	case axis.step == 0:
		note += " There are too many for a Gantt chart; each project's pack has one."
	case axis.calendar:
		note += " The bars show when it runs."
	default:
		note += " The bars show when it runs, counted from each project's own start, " +
			words.Count(axis.step, "month") + " to a column."
	}
	b.explain(page, note)
	t := page.List(2, append([]layout.Field{
		textField("Project"), textField("Work package"), b.statusField(),
		monthField("Start"), monthField("End"), b.hoursField("Required hours"),
		onlyIf(b.booked(), b.hoursField("Booked hours")), b.hoursField("Planned hours"),
		onlyIf(b.booked(), b.hoursField("Total hours")), b.hoursField("Over (+) or short (−)"), shareField("Of required"),
		onlyIf(withCost && b.booked(), b.moneyField("Booked cost")), onlyIf(withCost, b.moneyField("Planned cost")),
		onlyIf(withCost, b.overCapField()),
	}, axis.fields()...)...)
	var row []layout.Value
	for i := range projects {
		t.Section()
		if !axis.calendar {
			axis.first = projects[i].reach().First
		}
		for _, w := range projects[i].packages {
			for c := range classes {
				if row = b.appendPackage(row[:0], w, c); len(row) > 0 {
					row = b.appendBar(row, axis, w, c)
					t.Add(row...)
				}
			}
		}
	}
	b.totalsByClass(t)
}

// packageClass returns the class of work that a package's required hours are for.
func (l *ledger) packageClass(w *packageEntry) class {
	if l.p.Packages[w.id].Absent {
		return scenario
	}
	return l.homeClass(w.Project)
}

// appendPackage adds the figures of a work package's work of one class, if there is any.
func (b *book) appendPackage(row []layout.Value, w *packageEntry, c class) []layout.Value {
	const requiredField, bookedField, plannedField, totalField = 5, 6, 7, 8
	booked, planned := w.account[c].sum(b.past), w.account[c].sum(b.open)
	hours, months := b.hours(booked.hours+planned.hours), w.Months
	var required, over, done layout.Value
	switch {
	case c == b.packageClass(w):
		compared := plannedField
		if b.booked() {
			compared = totalField
		}
		need := b.givenHours(w.Hours)
		required, done = layout.Num(need), layout.Num(share(hours, w.Hours))
		if over = difference(compared, requiredField, hours, need, b.shownDecimals()); hours < need-0.005 {
			over = over.Fill([...]layout.Fill{firm: layout.FillBad, pending: layout.FillWarn, scenario: layout.FillWarn}[c])
		}
	case booked.plus(planned) == amount{}:
		return row
	default:
		months = w.account[c].extent()
	}
	return append(row,
		layout.Str(b.projects[w.Project].Name), layout.Str(w.Name), statusCell(c.standing()),
		layout.MonthCell(months.First), layout.MonthCell(months.Last), required,
		asBooked(b.hoursCell(booked)), b.hoursCell(planned), layout.SumOf(bookedField, plannedField), over, done,
		asBooked(b.moneyCell(booked)), b.moneyCell(planned), b.moneyCell(w.overCap[c].sum(portfolio.Always())))
}

// A Gantt chart has as many narrow columns as print legibly across a page or two, and rows that one can scroll.
const mostGanttColumns, mostGanttRows = 120, 5000

// A timeline is the columns of a Gantt chart.
type timeline struct {
	calendar bool            // columns are calendar months; otherwise each project counts from its own start
	first    portfolio.Month // of the first column
	step     int             // months to a column
	columns  int
}

// reach returns the months of a project's work packages in any setup.
func (p *projectEntry) reach() portfolio.Span {
	months := p.account[scenario].extent()
	for _, w := range p.packages {
		months = months.Hull(w.Months)
	}
	return months
}

func timelineOf(projects []projectEntry) timeline {
	all, longest, rows := nowhere, 0, 0
	for i := range projects {
		months := projects[i].reach()
		all, longest, rows = all.Hull(months), max(longest, months.Len()), rows+len(projects[i].packages)
	}
	if rows > mostGanttRows {
		return timeline{}
	}
	if all.Len() <= mostGanttColumns {
		return timeline{calendar: true, first: all.First, step: 1, columns: all.Len()}
	}
	step := 1 + (longest-1)/mostGanttColumns
	return timeline{step: step, columns: 1 + (longest-1)/step}
}

func (t timeline) fields() (fields []layout.Field) {
	for k := range t.columns {
		f := layout.Field{Head: layout.Int(1 + k*t.step), Over: "Project month", Width: 4}
		if m := t.first + portfolio.Month(k); t.calendar {
			f = layout.Field{Title: m.FirstDay().Month().String()[:1], Over: strconv.Itoa(m.Year()), Width: 2.5}
		}
		fields = append(fields, f)
	}
	return fields
}

// appendBar adds to a row the months in which a work package has work of one class.
func (b *book) appendBar(row []layout.Value, axis timeline, w *packageEntry, c class) []layout.Value {
	for k := range axis.columns {
		first := axis.first + portfolio.Month(k*axis.step)
		months, fill := portfolio.Span{First: first, Last: first + portfolio.Month(axis.step-1)}, layout.FillBar
		own := w.Months.Intersect(months)
		switch home := c == b.packageClass(w); {
		case !w.account[c].touches(months) && (!home || own.Len() == 0):
			fill = layout.FillNone
		case c != firm:
			fill = layout.FillBarLight
		case months.Last < b.open.First:
			fill = layout.FillBarBooked
		}
		row = append(row, layout.Value{}.Fill(fill))
	}
	return row
}
