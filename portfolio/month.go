package portfolio

import (
	"fmt"
	"iter"
	"time"
)

// A Month is a calendar month, counted from January of year 0, so that months subtract and compare as integers.
type Month int32

// Earliest and Latest stand for the open ends of a Span.
const (
	Earliest Month = 0
	Latest   Month = 12*10000 - 1
)

// NewMonth returns the given month of a year.
func NewMonth(year int, month time.Month) Month { return Month(year*12 + int(month) - 1) }

// MonthOf returns the month in which t lies.
func MonthOf(t time.Time) Month { return NewMonth(t.Year(), t.Month()) }

// Year returns the calendar year of m.
func (m Month) Year() int { return int(m) / 12 }

// FirstDay returns the start of m's first day, in UTC.
func (m Month) FirstDay() time.Time {
	return time.Date(m.Year(), time.Month(m%12+1), 1, 0, 0, 0, 0, time.UTC)
}

// LastDay returns the start of m's last day, in UTC.
func (m Month) LastDay() time.Time { return m.FirstDay().AddDate(0, 1, -1) }

// YearFrom returns the twelve months around m that begin in the given month of the year.
func (m Month) YearFrom(start time.Month) Span {
	first := m - (m-Month(start-1)+12)%12
	return Span{first, first + 11}
}

// String returns m in the form 2027-03.
func (m Month) String() string { return fmt.Sprintf("%04d-%02d", m.Year(), m%12+1) }

// A Span is a run of months, both ends included. It is empty if Last is before First.
type Span struct{ First, Last Month }

// Always returns the span with no ends.
func Always() Span { return Span{Earliest, Latest} }

// Len returns the number of months in s.
func (s Span) Len() int { return max(0, int(s.Last-s.First)+1) }

// Contains reports whether m lies in s.
func (s Span) Contains(m Month) bool { return s.First <= m && m <= s.Last }

// Intersect returns the months that lie in both spans.
func (s Span) Intersect(t Span) Span { return Span{max(s.First, t.First), min(s.Last, t.Last)} }

// Hull returns the shortest span that covers both spans.
func (s Span) Hull(t Span) Span {
	switch {
	case s.Len() == 0:
		return t
	case t.Len() == 0:
		return s
	}
	return Span{min(s.First, t.First), max(s.Last, t.Last)}
}

// All yields the months of s in order.
func (s Span) All() iter.Seq[Month] {
	return func(yield func(Month) bool) {
		for m := s.First; m <= s.Last; m++ {
			if !yield(m) {
				return
			}
		}
	}
}

// String returns s in the form "2027-03 to 2027-08", or its one month.
func (s Span) String() string {
	if s.First == s.Last {
		return s.First.String()
	}
	return s.First.String() + " to " + s.Last.String()
}
