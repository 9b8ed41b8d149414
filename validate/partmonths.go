package validate

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// A lifetime runs from the first day of a project's first work package to the last day of its last.
type lifetime struct {
	months            portfolio.Span
	firstDay, lastDay int // of the first month and of the last; 0 for a whole month
	start, end        xlsx.Ref
}

// endDay returns 0 for an end that leaves none of its month out.
func endDay(end xlsx.When) int {
	if end.Day == 0 || int(end.Day) == end.Month.LastDay().Day() {
		return 0
	}
	return int(end.Day)
}

func (l *lifetime) include(w *work, months portfolio.Span) {
	const whole = 32
	isFirst := l.months.Len() == 0
	if day := int(w.Start.Day); isFirst || months.First < l.months.First ||
		months.First == l.months.First && day < l.firstDay {
		l.firstDay, l.start = day, w.At(&w.Start)
	}
	if day := endDay(w.End); isFirst || months.Last > l.months.Last ||
		months.Last == l.months.Last && cmp.Or(day, whole) > cmp.Or(l.lastDay, whole) {
		l.lastDay, l.end = day, w.At(&w.End)
	}
	l.months = l.months.Hull(months)
}

// partMonths returns the months that the project covers only in part.
func (l *lifetime) partMonths() (months []portfolio.Month) {
	if l.firstDay > 0 {
		months = append(months, l.months.First)
	}
	if l.lastDay > 0 {
		months = append(months, l.months.Last)
	}
	return months
}

// part returns the share of the days of one of its months in which the project runs.
func (l *lifetime) part(m portfolio.Month) float64 {
	starts, ends := m == l.months.First && l.firstDay > 0, m == l.months.Last && l.lastDay > 0
	if !starts && !ends {
		return 1
	}
	days := m.LastDay().Day()
	first, last := 1, days
	if starts {
		first = l.firstDay
	}
	if ends {
		last = l.lastDay
	}
	return float64(last-first+1) / float64(days)
}

// cause returns the cell that makes m a part month.
func (l *lifetime) cause(m portfolio.Month) xlsx.Ref {
	if m == l.months.First && l.firstDay > 0 {
		return l.start
	}
	return l.end
}

// room returns the hours that a researcher can give to the project over some of its months.
func (l *lifetime) room(r *portfolio.Researcher, months portfolio.Span) (hours float64) {
	for m := range months.All() {
		hours += r.Capacity(m) * l.part(m)
	}
	return hours
}

// noteDays remembers the days within a month that the rows of this view's own layer give in vain.
func (v *view) noteDays() {
	note := func(project portfolio.ProjectID, row located, start, end *xlsx.When, startAt any) {
		l := &v.lifetimes[project]
		if l.months.Len() == 0 {
			return
		}
		if start.Day > 0 && (start.Month != l.months.First || int(start.Day) != l.firstDay) {
			v.wholeDays = append(v.wholeDays, row.At(startAt))
		}
		if endDay(*end) > 0 && (end.Month != l.months.Last || endDay(*end) != l.lastDay) {
			v.wholeDays = append(v.wholeDays, row.At(end))
		}
	}
	for id, row := range v.own.projects {
		note(id, row, &xlsx.When{Month: row.Start, Day: int32(row.StartDay)}, &row.End, &row.Start)
	}
	for id, w := range v.own.packages {
		note(v.packageKeys[id].project, w, &w.Start, &w.End, &w.Start)
	}
	for a, rows := range v.own.targets {
		for _, row := range rows {
			note(a.project, row, &row.From, &row.To, &row.From)
		}
	}
	for id, rows := range v.own.budgets {
		for _, row := range rows {
			note(id, row, &row.From, &row.To, &row.From)
		}
	}
	for id, rows := range v.own.periods {
		for _, row := range rows {
			note(id, row, &row.From, &row.To, &row.From)
		}
	}
}

// warnOfWholeDays gives one warning for all the days that count as whole months.
func (c *checker) warnOfWholeDays() {
	c.wholeDays = slices.DeleteFunc(c.wholeDays, func(at xlsx.Ref) bool { return c.meetings[at] })
	if len(c.wholeDays) == 0 {
		return
	}
	first := c.wholeDays[0]
	for _, at := range c.wholeDays {
		if cmp.Or(cmp.Compare(at.Sheet, first.Sheet), at.Row-first.Row, at.Col-first.Col) < 0 {
			first = at
		}
	}
	message := "This is a day in mid-month, but the whole month counts."
	if n := len(c.wholeDays) - 1; n > 0 {
		message += fmt.Sprintf(" The same goes for %s.", words.Count(n, "other date"))
	}
	c.AddWarning(xlsx.CodeUnit, first, message,
		"Only a project's first and last month are prorated, by the days in the Start of its first work package "+
			"and the End of its last.")
}
