package dates

import (
	"cmp"

	"grantplan/portfolio"
	"grantplan/xlsx"
)

// A Lifetime runs from the first day of a project's first work package to the last day of its last.
type Lifetime struct {
	Months            portfolio.Span
	firstDay, lastDay int // of the first month and of the last; 0 for a whole month
	start, end        xlsx.Ref
}

// NewLifetime returns the lifetime of a project with no work packages.
func NewLifetime() Lifetime { return Lifetime{Months: portfolio.Span{First: 1}} }

// endDay returns 0 for an end that leaves none of its month out.
func endDay(end xlsx.When) int {
	if end.Day == 0 || int(end.Day) == end.Month.LastDay().Day() {
		return 0
	}
	return int(end.Day)
}

// Include widens the lifetime to hold a work package, which has these cells and months.
func (l *Lifetime) Include(w Cells, months portfolio.Span) {
	const whole = 32
	isFirst := l.Months.Len() == 0
	if day := int(w.From.Day); isFirst || months.First < l.Months.First ||
		months.First == l.Months.First && day < l.firstDay {
		l.firstDay, l.start = day, w.At(w.From)
	}
	if day := endDay(*w.To); isFirst || months.Last > l.Months.Last ||
		months.Last == l.Months.Last && cmp.Or(day, whole) > cmp.Or(l.lastDay, whole) {
		l.lastDay, l.end = day, w.At(w.To)
	}
	l.Months = l.Months.Hull(months)
}

// PartMonths returns the months that the project covers only in part.
func (l *Lifetime) PartMonths() (months []portfolio.Month) {
	if l.firstDay > 0 {
		months = append(months, l.Months.First)
	}
	if l.lastDay > 0 {
		months = append(months, l.Months.Last)
	}
	return months
}

// Part returns the share of the days of one of its months in which the project runs.
func (l *Lifetime) Part(m portfolio.Month) float64 {
	starts, ends := m == l.Months.First && l.firstDay > 0, m == l.Months.Last && l.lastDay > 0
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

// PartMonthCell returns the cell that makes m a part month.
func (l *Lifetime) PartMonthCell(m portfolio.Month) xlsx.Ref {
	if m == l.Months.First && l.firstDay > 0 {
		return l.start
	}
	return l.end
}

// Capacity returns the hours that a researcher can give to the project over some of its months.
func (l *Lifetime) Capacity(r *portfolio.Researcher, months portfolio.Span) (hours float64) {
	for m := range months.All() {
		hours += r.Capacity(m) * l.Part(m)
	}
	return hours
}

// IgnoredDays returns those of a row's cells that give a day in mid-month, but count as the whole month because
// the project does not start or end on that day.
func (l *Lifetime) IgnoredDays(row Row, start xlsx.When, startField any, end *xlsx.When) (cells []xlsx.Ref) {
	if l.Months.Len() == 0 {
		return nil
	}
	if start.Day > 0 && (start.Month != l.Months.First || int(start.Day) != l.firstDay) {
		cells = append(cells, row.At(startField))
	}
	if endDay(*end) > 0 && (end.Month != l.Months.Last || endDay(*end) != l.lastDay) {
		cells = append(cells, row.At(end))
	}
	return cells
}
