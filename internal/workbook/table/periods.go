package table

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"time"

	"grantplan/internal/period"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
)

// A PeriodCalendar is what the settings say about the dates of weeks or periods.
type PeriodCalendar struct {
	period.Calendar
	Setting string // that gives the first period's date
	Faulty  bool   // one of those settings is at fault, so no date can be judged
}

// holdsDate reports whether a cell that asks for a week or a period has a date in it.
func (v *Values) holdsDate(s Slot) bool {
	n := s.Number
	if s.Kind == grid.Text {
		typed := v.ParseNumber(s.Text)
		if typed.Fits == 0 || typed.Unit != "" {
			return v.ParseDate(s.Text).Fits != 0
		}
		n = typed.Under(parse.DecimalPoint)
	}
	// Where periods have no dates and no limit, a plain 99999 is a way to say "for good".
	_, limited := s.Column.Rule("lte")
	return n >= EarliestSerial && (s.Is(grid.AsDate) || limited || v.Calendar.Dated())
}

// monthAlone matches a date of two parts, such as 2027-06 or June 2027.
var monthAlone = regexp.MustCompile(`^[^\pL\d]*(?:\d+|\pL+)[^\pL\d]+\d+$`)

// IsMonthAlone reports whether a date is typed without a day.
func IsMonthAlone(text string) bool { return monthAlone.MatchString(parse.Tidy(text)) }

// periodOfDate returns the number that a date stands for in a column of weeks or periods.
func (v *Values) periodOfDate(s Slot) (float64, *Flaw) {
	m, f := v.Moment(s)
	calendar, header, shown := &v.Calendar, s.Column.Header, m.Day.Format(time.DateOnly)
	unit := cmp.Or(calendar.Length, period.Week)
	switch {
	case f != nil:
		return 0, f
	case calendar.Faulty:
		return 0, FollowOn
	case !calendar.Dated():
		return 0, &Flaw{CodeMissingValue,
			fmt.Sprintf("%s is the date %s, but %s is not set.", header, shown, calendar.Setting),
			fmt.Sprintf("Give %s a date on the Settings sheet, or type the number of the %s here.", calendar.Setting, unit)}
	case unit == period.Week && IsMonthAlone(s.Text):
		return 0, &Flaw{CodeAmbiguous, fmt.Sprintf("%s is ambiguous: a month has several weeks.", Quote(s.Text)),
			fmt.Sprintf("Type a day, such as %s.", shown)}
	}
	n := calendar.Position(m.Day)
	switch {
	case s.Column.Dates != schema.DatesWithin && n < float64(calendar.Base):
		return float64(calendar.Base), nil
	case n < float64(calendar.Base):
		return 0, &Flaw{CodeOutOfRange, fmt.Sprintf("%s is %s, which is before %s (%s).", header, shown, calendar.Setting,
			calendar.Start(calendar.Base).Format(time.DateOnly)), "Type a later date, or delete the row if it is past."}
	case s.Column.Dates == schema.DatesUp:
		n = math.Ceil(n)
	case s.Column.Kind == schema.Whole:
		n = math.Floor(n)
	}
	limit, _ := s.Column.Rule("lte")
	if last, err := strconv.Atoi(limit); err == nil && n > float64(last) {
		return 0, &Flaw{CodeOutOfRange, fmt.Sprintf("%s is %s, which is past the limit of %s %d (%s).",
			header, shown, unit, last, calendar.Start(last).Format(time.DateOnly)), "Check the year."}
	}
	return n, nil
}
