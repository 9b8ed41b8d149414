package present

import (
	"math"
	"time"

	"grantplan/internal/companion/hire/model"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
)

// Dates turns weeks into dates, if it knows when week 0 starts. Otherwise it leaves them as weeks.
type Dates struct{ FirstWeek time.Time }

func (d Dates) dated() bool { return !d.FirstWeek.IsZero() }

// day returns the first day that begins at or after a moment.
func (d Dates) day(week float64) time.Time {
	return d.FirstWeek.AddDate(0, 0, int(math.Ceil(7*(week-model.Instant))))
}

// iso returns the date of a moment, or nothing if weeks have no dates.
func (d Dates) iso(week float64) string {
	if !d.dated() {
		return ""
	}
	return d.day(week).Format(time.DateOnly)
}

// name returns "2027-05-10 (week 18)" or "week 18".
func (d Dates) name(week float64) string {
	name := "week " + words.Number(week, 2)
	if d.dated() {
		return d.iso(week) + " (" + name + ")"
	}
	return name
}

// On returns "on 2027-05-10 (week 18)" or "in week 18".
func (d Dates) On(week float64) string { return d.either("on ", "in ") + d.name(week) }

// either returns the wording for dates or for weeks.
func (d Dates) either(forDates, forWeeks string) string {
	if d.dated() {
		return forDates
	}
	return forWeeks
}

// when returns a cell with the date of a moment, or else its week.
func (d Dates) when(week float64) layout.Value {
	if d.dated() {
		return layout.Day(d.day(week))
	}
	return layout.Num(week)
}

// whenField returns a column for cells from when, given how it looks for weeks and its title for dates.
func (d Dates) whenField(forDates string, forWeeks layout.Field) layout.Field {
	if d.dated() {
		forWeeks.Title, forWeeks.Format = forDates, layout.FormatDate
	}
	return forWeeks
}

// dateField returns a column for cells from when, to stand before one of weeks. Without dates it is left out.
func (d Dates) dateField(title, over string) layout.Field {
	return layout.Field{Title: title, Over: over, Format: layout.FormatDate, Omit: !d.dated()}
}
