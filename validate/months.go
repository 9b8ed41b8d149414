package validate

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/xlsx"
)

// A located is a row that knows the cell of each of its fields, as an xlsx.Row does.
type located interface {
	At(field any) xlsx.Ref
	OK(fields ...any) bool
}

// dates are the two cells of a row that give its months.
type dates struct {
	located
	from, to *xlsx.When
}

// month resolves a cell that may count from the project's start. A blank cell gives the month passed for it.
func (v *view) month(project portfolio.ProjectID, row located, cell *xlsx.When,
	blank portfolio.Month) (portfolio.Month, bool) {
	switch {
	case cell.Ordinal == 0:
		return cmp.Or(cell.Month, blank), row.OK(cell)
	case v.starts[project] != 0:
		return min(v.starts[project]+portfolio.Month(cell.Ordinal-1), portfolio.Latest), true
	}
	// One blank Start explains all of the project's months, so it is reported at the first of them only.
	p, _ := pick(v.own.projects, v.base.projects, project)
	p = cmp.Or(v.base.projects[project], p)
	if p != nil && p.OK(&p.Start) && v.isNew(xlsx.CodeMissingValue, p.At(&p.Start)) {
		v.fail(xlsx.CodeMissingValue, row.At(cell),
			fmt.Sprintf("Month %d is counted from the Start of project %s, but its row at %s has no Start.",
				cell.Ordinal, p.Name, p.At(&p.Start)),
			"Give the project a Start on the Projects sheet, or type calendar months such as 2027-03.")
	}
	return 0, false
}

func targetDates(row *templates.Target) dates       { return dates{&row.Row, &row.From, &row.To} }
func budgetDates(row *templates.PeriodBudget) dates { return dates{&row.Row, &row.From, &row.To} }
func periodDates(row *templates.Period) dates       { return dates{&row.Row, &row.From, &row.To} }

// span resolves the months of a row. It returns false if they are at fault.
func (v *view) span(project portfolio.ProjectID, d dates) (portfolio.Span, bool) {
	first, hasFirst := v.month(project, d, d.from, portfolio.Earliest)
	last, hasLast := v.month(project, d, d.to, portfolio.Latest)
	if hasFirst && hasLast && last < first {
		v.fail(xlsx.CodeOrder, d.At(d.to),
			fmt.Sprintf("This ends in %s, before it starts in %s at %s.", last, first, d.At(d.from)),
			"Correct one of the two months.")
	}
	if _, isWork := d.located.(*work); isWork && first == last && d.to.Day > 0 && d.to.Day < d.from.Day {
		v.fail(xlsx.CodeOrder, d.At(d.to),
			fmt.Sprintf("This ends on day %d of %s, before it starts on day %d at %s.",
				d.to.Day, last, d.from.Day, d.At(d.from)),
			"Correct one of the two dates.")
		return portfolio.Span{}, false
	}
	return portfolio.Span{First: first, Last: last}, hasFirst && hasLast && first <= last
}

// A dated is a row with its months.
type dated[R any] struct {
	row    *R
	at     xlsx.Ref // of its first month
	months portfolio.Span
}

// sortByStart puts, of rows that start together, the longer first.
func sortByStart[R any](rows []dated[R]) {
	slices.SortStableFunc(rows, func(a, b dated[R]) int {
		return cmp.Or(cmp.Compare(a.months.First, b.months.First), cmp.Compare(b.months.Last, a.months.Last))
	})
}

// separate returns some rows of a project in the order of their months, and reports those that overlap.
func separate[R any](v *view, project portfolio.ProjectID, rows []*R, what string, cells func(*R) dates) []dated[R] {
	var sound []dated[R]
	for _, row := range rows {
		d := cells(row)
		if months, ok := v.span(project, d); ok {
			sound = append(sound, dated[R]{row, d.At(d.from), months})
		}
	}
	sortByStart(sound)
	for i := 1; i < len(sound); i++ {
		if _, isTarget := any(sound[i].row).(*templates.Target); !isTarget {
			v.shareMonth(&sound[i-1].months, &sound[i].months, cells(sound[i-1].row), cells(sound[i].row))
		}
	}
	for i, longest := 1, 0; i < len(sound); i++ {
		if sound[i].months.First <= sound[longest].months.Last {
			failOverlap(v, sound[longest], sound[i], fmt.Sprintf("Project %s has two %s", v.Projects[project].Name, what))
		}
		if sound[i].months.Last > sound[longest].months.Last {
			longest = i
		}
	}
	return sound
}

// failOverlap reports two rows at the lower of them.
func failOverlap[R any](v *view, a, b dated[R], subject string) {
	if a.at.Row > b.at.Row {
		a, b = b, a
	}
	code, remedy := xlsx.CodeOverlap, "Change From or To so that each month has one row. Rows are never added up."
	if a.months == b.months {
		code, remedy = xlsx.CodeDuplicate,
			"Delete one of the two rows, or give them different months. Rows are never added up."
	}
	v.fail(code, b.at, fmt.Sprintf("%s %s: this row and %s.", subject, during(a.months.Intersect(b.months)), a.at), remedy)
}

// during puts a span that may have open ends into words.
func during(s portfolio.Span) string {
	switch {
	case s == portfolio.Always():
		return "in every month"
	case s.First == portfolio.Earliest:
		return "up to " + s.Last.String()
	case s.Last == portfolio.Latest:
		return "from " + s.First.String() + " on"
	}
	return "in " + s.String()
}
