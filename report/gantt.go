package report

import (
	"strconv"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// mostGanttColumns is as many narrow columns as print legibly across a page or two.
const mostGanttColumns = 120

// A timeline is the columns of a Gantt chart.
type timeline struct {
	calendar bool            // columns are calendar months; otherwise each project counts from its own start
	first    portfolio.Month // of the calendar
	step     int             // months to a column
	columns  int
}

func (b *book) ganttSheet() {
	if len(b.packages) == 0 {
		return
	}
	axis := b.timeline()
	page := b.Page(layout.PageSetup{
		Name: "Gantt", Title: "When each work package runs", About: "When each work package runs.",
	})
	note := "Dark blue is planned."
	if b.open.First > portfolio.Earliest {
		note += " Grey is past."
	}
	if b.tentative() {
		note += " Sand is tentative (a proposal or a scenario)."
	}
	if !axis.calendar {
		note += " The plan is too long for one calendar, so months count from each project's own start, " +
			words.Count(axis.step, "month") + " to a column."
	}
	page.Note(note)
	labels := []layout.Field{textField("Project"), textField("Work package"), monthField("Start"), monthField("End")}
	t := page.List(2, append(labels, axis.fields()...)...)
	row := make([]layout.Value, 0, len(labels)+axis.columns)
	for i := range b.projects {
		project, first := &b.projects[i], axis.first
		t.Section()
		if !axis.calendar {
			first = project.reach().First
		}
		for _, w := range project.packages {
			row = append(row[:0], layout.Str(project.Name), layout.Str(w.Name),
				layout.MonthCell(w.Months.First), layout.MonthCell(w.Months.Last))
			for k := range axis.columns {
				from := first + portfolio.Month(k*axis.step)
				months := portfolio.Span{First: from, Last: from + portfolio.Month(axis.step-1)}
				row = append(row, layout.Value{}.Fill(b.bar(w, months)))
			}
			t.Add(row...)
		}
	}
}

// reach returns the months of a project's work packages in any setup.
func (p *projectEntry) reach() portfolio.Span {
	months := p.account[scenario].extent()
	for _, w := range p.packages {
		months = months.Hull(w.Months)
	}
	return months
}

func (b *book) timeline() timeline {
	all, longest := nowhere, 0
	for i := range b.projects {
		months := b.projects[i].reach()
		all, longest = all.Hull(months), max(longest, months.Len())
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

// bar returns the colour of a work package in some months.
func (b *book) bar(w *packageEntry, months portfolio.Span) layout.Fill {
	own := w.Months.Intersect(months)
	switch {
	case own.Len() == 0 && !w.account[scenario].touches(months):
		return layout.FillNone
	case own.Len() == 0 || b.packageClass(w) != firm:
		return layout.FillBarLight
	case own.Last < b.open.First:
		return layout.FillBarBooked
	}
	return layout.FillBar
}
