// Package dates works out the months that rows cover: months counted from a project's start, rows that overlap, and
// the months that a project covers only in part.
package dates

import (
	"cmp"
	"fmt"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/xlsx"
)

// A Row is a row that knows the cell of each of its fields, as an xlsx.Row does.
type Row interface {
	At(field any) xlsx.Ref
	OK(fields ...any) bool
}

// Cells are the two cells of a row that give its months.
type Cells struct {
	Row
	From, To *xlsx.When
}

// A Project resolves the months in the rows of one project, in one setup.
type Project struct {
	Name  string
	Start portfolio.Month    // from which M1, M2 and so on are counted; 0 if it has none
	Row   *templates.Project // in which a Start belongs; may be nil
}

// Month resolves a cell that may count from the project's start. A blank cell gives the month passed for it.
func (p Project) Month(row Row, cell *xlsx.When, blank portfolio.Month,
	problems *check.Problems) (portfolio.Month, bool) {
	switch {
	case cell.Ordinal == 0:
		return cmp.Or(cell.Month, blank), row.OK(cell)
	case p.Start != 0:
		return min(p.Start+portfolio.Month(cell.Ordinal-1), portfolio.Latest), true
	}
	// One blank Start explains all of the project's months, so it is reported at the first of them only.
	if r := p.Row; r != nil && r.OK(&r.Start) && problems.IsNew(xlsx.CodeMissingValue, r.At(&r.Start)) {
		problems.AddErrorOnce(xlsx.CodeMissingValue, row.At(cell),
			fmt.Sprintf("Month %d is counted from the Start of project %s, but its row at %s has no Start.",
				cell.Ordinal, r.Name, r.At(&r.Start)),
			"Give the project a Start on the Projects sheet, or type calendar months such as 2027-03.")
	}
	return 0, false
}

// Span resolves the months of a row. It returns false if they are at fault.
func (p Project) Span(c Cells, problems *check.Problems) (portfolio.Span, bool) {
	first, hasFirst := p.Month(c.Row, c.From, portfolio.Earliest, problems)
	last, hasLast := p.Month(c.Row, c.To, portfolio.Latest, problems)
	if hasFirst && hasLast && last < first {
		problems.AddErrorOnce(xlsx.CodeOrder, c.At(c.To),
			fmt.Sprintf("This ends in %s, before it starts in %s at %s.", last, first, c.At(c.From)),
			"Correct one of the two months.")
	}
	return portfolio.Span{First: first, Last: last}, hasFirst && hasLast && first <= last
}

// During puts a span that may have open ends into words.
func During(s portfolio.Span) string {
	switch {
	case s == portfolio.Always():
		return "in every month"
	case s.First == portfolio.Earliest:
		return "up to " + s.Last.String()
	case s.Last == portfolio.Latest:
		return "from " + s.First.String() + " on"
	}
	return "in " + s.String()
}
