// Package period ties the numbered weeks, months or quarters of a companion planner to dates.
package period

import (
	"math"
	"time"
)

// A Length is how long each period lasts. The zero value is a week.
type Length string

// The lengths, as a workbook spells them.
const (
	Week    Length = "week"
	Month   Length = "month"
	Quarter Length = "quarter"
)

// months returns the months in a period, which is 0 for a week.
func (l Length) months() int {
	switch l {
	case Month:
		return 1
	case Quarter:
		return 3
	default:
		return 0
	}
}

// A Calendar numbers periods from a first one. Weeks begin on the weekday of First, and months and quarters on the
// first of a month.
type Calendar struct {
	First  time.Time // the first day of the first week, or any day in the first month; zero if periods have no dates
	Length Length
	Base   int // the number of the first period: 0 or 1
}

// Dated reports whether the periods have dates. The other methods mean nothing if they have none.
func (c Calendar) Dated() bool { return !c.First.IsZero() }

// Start returns the first day of a period.
func (c Calendar) Start(n int) time.Time {
	year, month, day := c.First.Date()
	if months := c.Length.months(); months > 0 {
		return time.Date(year, month+time.Month(months*(n-c.Base)), 1, 0, 0, 0, 0, time.UTC)
	}
	return time.Date(year, month, day+7*(n-c.Base), 0, 0, 0, 0, time.UTC)
}

// End returns the last day of a period.
func (c Calendar) End(n int) time.Time { return c.Start(n+1).AddDate(0, 0, -1) }

// Of returns the period that holds a day. It is below Base for a day before the first period.
func (c Calendar) Of(day time.Time) int {
	elapsed, length := daysBetween(c.First, day), 7
	if months := c.Length.months(); months > 0 {
		elapsed, length = 12*(day.Year()-c.First.Year())+int(day.Month()-c.First.Month()), months
	}
	return c.Base + int(math.Floor(float64(elapsed)/float64(length)))
}

// Position is Of with the share of the period that has passed when the day begins.
func (c Calendar) Position(day time.Time) float64 {
	n := c.Of(day)
	start := c.Start(n)
	return float64(n) + float64(daysBetween(start, day))/float64(daysBetween(start, c.Start(n+1)))
}

// daysBetween ignores the time of day. It avoids time.Duration, which ends at 292 years.
func daysBetween(from, to time.Time) int {
	number := func(t time.Time) int64 {
		return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC).Unix() / (24 * 60 * 60)
	}
	return int(number(to) - number(from))
}
