package actuals

import (
	"fmt"
	"time"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/validate/internal/check"
	"grantplan/validate/internal/timesheet"
	"grantplan/xlsx"
)

// A daySet has a bit for each day of a month, from 1.
type daySet uint32

const (
	lastDayOfAnyMonth        = 31
	everyDay          daySet = 1<<32 - 2
)

func (s daySet) has(day uint8) bool { return s>>day&1 == 1 }

// A date is a day of a month. The 31st ends every month.
type date struct {
	month portfolio.Month
	day   uint8
}

func (d date) before(other date) bool {
	return d.month < other.month || d.month == other.month && d.day < other.day
}

func (d date) time() time.Time {
	return d.month.FirstDay().AddDate(0, 0, int(d.day)-1)
}

func (d date) String() string { return d.time().Format(time.DateOnly) }

// A coverage is what a source speaks for: each of its people on each of its projects, from its first day to its last.
// Where it has no entry within that, it says that there are no hours.
type coverage struct {
	people      map[portfolio.ResearcherID]bool
	projects    map[portfolio.ProjectID]bool
	first, last date
	lastAt      xlsx.Ref // of an entry on the last day
}

// coverageOf counts every entry, also those that are rejected, still open or on no project. A row that is typed under
// Month speaks only for itself.
func coverageOf(s *source, names *directory) coverage {
	c := coverage{
		people: map[portfolio.ResearcherID]bool{}, projects: map[portfolio.ProjectID]bool{},
		first: date{month: portfolio.Latest}, last: date{month: portfolio.Earliest},
	}
	people, works := map[*timesheet.Person]bool{}, map[*timesheet.Work]bool{}
	for i := range s.sums {
		sum := &s.sums[i]
		if !s.typed || !sum.Monthly {
			people[sum.Person], works[sum.Work] = true, true
			c.addDays(sum)
		}
	}
	for p := range people {
		if id, ok := names.staff.identify(p); ok {
			c.people[id] = true
		}
	}
	for w := range works {
		if id, _, ok := names.projectOf(w); ok {
			c.projects[id] = true
		}
	}
	return c
}

func (c *coverage) addDays(sum *timesheet.Sum) {
	for _, x := range sum.Entries {
		first, last := date{sum.Month, x.Day}, date{sum.Month, x.Day}
		if x.Day == 0 {
			first.day, last.day = 1, lastDayOfAnyMonth
		}
		if first.before(c.first) {
			c.first = first
		}
		if c.last.before(last) {
			c.last, c.lastAt = last, onLine(sum.MonthAt, x)
		}
	}
}

// onLine moves the place of a sum's first entry to another of its entries.
func onLine(at xlsx.Ref, x timesheet.Entry) xlsx.Ref {
	at.Row = int(x.Line)
	return at
}

// daysIn returns the days of a month that lie between the first and the last.
func (c *coverage) daysIn(m portfolio.Month) daySet {
	if m < c.first.month || m > c.last.month {
		return 0
	}
	days := everyDay
	if m == c.first.month {
		days &= everyDay << (c.first.day - 1)
	}
	if m == c.last.month {
		days &= everyDay >> (lastDayOfAnyMonth - c.last.day)
	}
	return days & everyDay
}

// daysFor returns the days on which the source speaks for a person, project and month.
func (c *coverage) daysFor(cell portfolio.Cell) daySet {
	if days := c.daysIn(cell.Month); days != 0 && c.people[cell.Researcher] && c.projects[cell.Project] {
		return days
	}
	return 0
}

// mostIdleDays is how many working days may end a month without an entry, as at Christmas.
const mostIdleDays = 5

// warnOfEarlyEnds tells of an export that stops well before the end of a closed month, unless another goes on from
// there. A month with no hours at all has a warning of its own.
func warnOfEarlyEnds(sources []*source, planFrom portfolio.Month, problems *check.Problems) {
	for _, s := range sources {
		last := s.covers.last
		if s.typed || len(s.sums) == 0 || last.month >= planFrom {
			continue
		}
		var covered daySet
		for _, other := range sources {
			covered |= other.covers.daysIn(last.month)
		}
		idle := 0
		for d := (date{last.month, last.day + 1}); portfolio.MonthOf(d.time()) == last.month; d.day++ {
			if covered.has(d.day) {
				break
			}
			if weekday := d.time().Weekday(); weekday != time.Saturday && weekday != time.Sunday {
				idle++
			}
		}
		if idle > mostIdleDays && problems.IsNew(xlsx.CodeUnbooked, xlsx.Ref{Sheet: "end\x00" + last.String()}) {
			problems.AddWarning(xlsx.CodeUnbooked, s.covers.lastAt,
				fmt.Sprintf("This export ends on %s, and none has the %s that follow, but %s is closed. "+
					"Any hours worked on them are planned a second time.", last, words.Count(idle, "working day"), last.month),
				"If the export was made before the month had ended, export it again.")
		}
	}
}
