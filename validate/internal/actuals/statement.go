package actuals

import (
	"cmp"
	"math"
	"slices"

	"grantplan/portfolio"
	"grantplan/validate/internal/timesheet"
)

// A statement is what a source says about one person, project and month. It may say that there are no hours.
type statement struct {
	source *source
	cell   portfolio.Cell
	days   daySet // that it speaks for
	sums   []matchedSum
}

// isForWholeMonth reports whether some of its hours have no day, so that it can only be compared in total.
func (s statement) isForWholeMonth() bool {
	return slices.ContainsFunc(s.sums, func(x matchedSum) bool {
		return slices.ContainsFunc(x.Entries, func(e timesheet.Entry) bool { return e.Day == 0 })
	})
}

// on returns the part of the statement that is about some days.
func (s statement) on(days daySet) statement {
	part := statement{source: s.source, cell: s.cell, days: s.days & days}
	for _, x := range s.sums {
		x.Sum = x.Without(func(e timesheet.Entry) bool { return !days.has(e.Day) })
		if len(x.Entries) > 0 {
			part.sums = append(part.sums, x)
		}
	}
	return part
}

func (s statement) total() total {
	t := total{source: s.source}
	for i, x := range s.sums {
		if i == 0 {
			t.source, t.at = x.source, x.At
		}
		t.hours, t.entries = t.hours+x.Hours, t.entries+len(x.Entries)
	}
	return t
}

func (s statement) byDay() (days [lastDayOfAnyMonth + 1]total) {
	for i := range days {
		days[i].source = s.source
	}
	for _, x := range s.sums {
		for _, e := range x.Entries {
			t := &days[e.Day]
			t.hours, t.entries, t.at = t.hours+e.Hours, t.entries+1, cmp.Or(t.at, onLine(x.At, e))
		}
	}
	return days
}

// moreDetailedFirst prefers the larger share of hours with a cost, and then of those with a work package.
func moreDetailedFirst(a, b statement) int {
	pricedA, placedA := a.detail()
	pricedB, placedB := b.detail()
	return cmp.Or(cmp.Compare(pricedB, pricedA), cmp.Compare(placedB, placedA))
}

func (s statement) detail() (priced, placed float64) {
	var all float64
	for _, x := range s.sums {
		all, priced = all+math.Abs(x.Hours), priced+math.Abs(x.PricedHours)
		if x.pkg != noPackage {
			placed += math.Abs(x.Hours)
		}
	}
	if all == 0 {
		return 0, 0
	}
	return roundSum(priced / all), roundSum(placed / all)
}
