package present

import (
	"time"

	"grantplan/internal/period"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
)

// when returns a cell for a period: its first day or month if periods have dates, and otherwise its number.
func (r *Result) when(t int) layout.Value {
	if !r.Calendar.Dated() {
		return layout.Int(t).As(layout.FormatID)
	}
	return layout.Day(r.Calendar.Start(t)).As(r.whenFormat())
}

func (r *Result) whenFormat() layout.Format {
	switch {
	case !r.Calendar.Dated():
		return layout.FormatID
	case r.Calendar.Length == period.Week:
		return layout.FormatDate
	default:
		return layout.FormatMonth
	}
}

// whenField returns the column for the period of a row.
func (r *Result) whenField() layout.Field {
	return layout.Field{Title: r.periodTitle(), Format: r.whenFormat()}
}

func (r *Result) periodTitle() string {
	switch {
	case !r.Calendar.Dated():
		return "Period"
	case r.Calendar.Length == period.Month:
		return "Month"
	default:
		return words.Capital(string(r.Calendar.Length)) + " from"
	}
}

// withPeriods returns fields followed by a column like the given one for each period from first to last.
func (r *Result) withPeriods(first, last int, like layout.Field, fields ...layout.Field) []layout.Field {
	if r.Calendar.Dated() && like.Width > 0 {
		like.Width = max(like.Width, float64(len(time.DateOnly)+1))
	}
	for t := first; t <= last; t++ {
		like.Head, like.Over = r.when(t), r.periodTitle()
		fields = append(fields, like)
	}
	return fields
}

// periods returns "6 months" if periods have dates, and otherwise "6 periods".
func (r *Result) periods(n int) string {
	if r.Calendar.Dated() {
		return words.Count(n, string(r.Calendar.Length))
	}
	return words.Count(n, "period")
}

// span returns the first and last day of some periods, or else their numbers.
func (r *Result) span(first, last int) (from, to layout.Value) {
	if !r.Calendar.Dated() {
		return r.when(first), r.when(last)
	}
	from, to = layout.Day(r.Calendar.Start(first)), layout.Day(r.Calendar.End(last))
	return from.As(layout.FormatDate), to.As(layout.FormatDate)
}
