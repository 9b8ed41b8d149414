package dates

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/portfolio"
	"grantplan/validate/internal/check"
	"grantplan/xlsx"
)

// A Dated is a row with its months.
type Dated[R any] struct {
	Row    *R
	At     xlsx.Ref // of its first month
	Months portfolio.Span
}

// SortByStart sorts rows by their first month. Of rows that start together, the longer comes first.
func SortByStart[R any](rows []Dated[R]) {
	slices.SortStableFunc(rows, func(a, b Dated[R]) int {
		return cmp.Or(cmp.Compare(a.Months.First, b.Months.First), cmp.Compare(b.Months.Last, a.Months.Last))
	})
}

// Resolve returns those rows of a project whose months are sound, in the order of their months.
func Resolve[R any](p Project, rows []*R, cells func(*R) Cells, problems *check.Problems) []Dated[R] {
	var sound []Dated[R]
	for _, row := range rows {
		c := cells(row)
		if months, ok := p.Span(c, problems); ok {
			sound = append(sound, Dated[R]{row, c.At(c.From), months})
		}
	}
	SortByStart(sound)
	return sound
}

// CheckOverlaps reports the sorted rows of a project that have a month in common. What names them, as "budgets".
func CheckOverlaps[R any](p Project, rows []Dated[R], what string, problems *check.Problems) {
	for i, longest := 1, 0; i < len(rows); i++ {
		if rows[i].Months.First <= rows[longest].Months.Last {
			ReportOverlap(rows[longest], rows[i], fmt.Sprintf("Project %s has two %s", p.Name, what), problems)
		}
		if rows[i].Months.Last > rows[longest].Months.Last {
			longest = i
		}
	}
}

// ReportOverlap reports two rows that overlap, at the one that is further down the sheet.
func ReportOverlap[R any](a, b Dated[R], subject string, problems *check.Problems) {
	if a.At.Row > b.At.Row {
		a, b = b, a
	}
	code, remedy := xlsx.CodeOverlap, "Change From or To so that each month has one row. Rows are never added up."
	if a.Months == b.Months {
		code, remedy = xlsx.CodeDuplicate,
			"Delete one of the two rows, or give them different months. Rows are never added up."
	}
	problems.AddErrorOnce(code, b.At,
		fmt.Sprintf("%s %s: this row and %s.", subject, During(a.Months.Intersect(b.Months)), a.At), remedy)
}

// AssignSharedMonths separates sorted periods that meet in mid-month, and returns the cells in which they meet.
func AssignSharedMonths[R any](rows []Dated[R], cells func(*R) Cells, problems *check.Problems) (meet []xlsx.Ref) {
	for i := 1; i < len(rows); i++ {
		earlier, later := &rows[i-1], &rows[i]
		ends, starts := cells(earlier.Row), cells(later.Row)
		if assignSharedMonth(&earlier.Months, &later.Months, ends, starts, problems) {
			meet = append(meet, starts.At(starts.From), ends.At(ends.To))
		}
	}
	return meet
}

// assignSharedMonth gives the month in which two periods meet to the one that has more of its days, or else to the
// earlier, since hours are planned in whole months. A period that has no other month keeps it. It reports whether
// it changed either period.
func assignSharedMonth(earlier, later *portfolio.Span, ends, starts Cells, problems *check.Problems) bool {
	month, lastDay, firstDay := later.First, max(1, int(ends.To.Day)), int(starts.From.Day)
	meet := earlier.Last == month && firstDay >= lastDay && (ends.To.Day > 0 || firstDay == 2)
	if !meet || earlier.Len() == 1 && later.Len() == 1 {
		return false
	}
	owner := "the period before"
	if later.Len() > 1 && (earlier.Len() == 1 || 2*lastDay >= month.LastDay().Day()) {
		later.First++
	} else {
		earlier.Last, owner = month-1, "this period"
	}
	problems.AddWarning(xlsx.CodeAmbiguous, starts.At(starts.From),
		fmt.Sprintf("Two periods meet in mid-month, here and at %s. Hours are planned in whole months, so all of %s "+
			"goes to %s.", ends.At(ends.To), month, owner),
		"To choose, end one period with a whole month and start the next with the month after.")
	return true
}
