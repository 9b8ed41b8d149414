package portfolio

import (
	"math"
	"testing"
	"time"
)

func TestARenewalOnAnyDayLeavesTwelveMonths(t *testing.T) {
	for _, year := range []int{2027, 2028} {
		first := time.Date(year, time.January, 1, 0, 0, 0, 0, time.UTC)
		months := MonthOf(first).YearFrom(time.January)
		for day := first; day.Year() == year; day = day.AddDate(0, 0, 1) {
			r := Researcher{
				HoursPerMonth: 160, To: day, Renewals: []Contract{{From: day.AddDate(0, 0, 1), HoursPerMonth: 160}},
			}
			if got := r.FTEMonths(months); math.Abs(got-12) > 1e-12 {
				t.Errorf("renewed after %s: %v months", day.Format(time.DateOnly), got)
			}
		}
	}
}

func TestTwoLengthsOfDayInOneMonth(t *testing.T) {
	last := time.Date(2027, time.June, 15, 0, 0, 0, 0, time.UTC)
	r := Researcher{HoursPerMonth: 160, To: last,
		Renewals: []Contract{{From: last.AddDate(0, 0, 1), HoursPerMonth: 140, HoursPerDay: 7}}}
	// 80 hours at 8 and 70 at 7 are 20 days.
	if got := new(Funder).DayLengthIn(&r, Span{MonthOf(last), MonthOf(last)}); got != 7.5 {
		t.Errorf("a day has %v hours, want 7.5", got)
	}
}
