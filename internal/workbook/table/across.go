package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"time"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
	"grantplan/portfolio"
)

// A Head is a month or a name across the top of a matrix.
type Head struct {
	At    Ref
	Day   time.Time  // that the cell holds, if it is surely a date
	Value *grid.Cell // as it would be typed in a row; nil for a month whose year is not known
}

// TextCell returns a cell that holds text.
func TextCell(text string) *grid.Cell { return &grid.Cell{Kind: grid.Text, Text: text} }

// MonthsIn finds dates, months of a project, and the names of months under their years. Any day stands for its month.
// If the order of day and month is 0, a date with two meanings is left as it is typed.
func (v *Values) MonthsIn(cells *grid.Sheet, row *grid.Row, order parse.Convention) (heads []Head) {
	var previous portfolio.Month
	for i := range row.Cells {
		cell := &row.Cells[i]
		h, typed := Head{At: RefOf(cells.Name, row.Number, cell)}, v.ParseDate(cell.Text)
		_, isOrdinal := parse.ProjectMonth(cell.Text)
		compact, isCompact := CompactDate(cell.Number)
		var month portfolio.Month
		switch name := MonthNamed(cell); {
		case isOrdinal, typed.Ambiguous() && order == 0: // for the reader to settle
			h.Value = TextCell(cell.Text)
		case typed.Fits != 0:
			h.Day = typed.Under(order)
		case cell.Kind == grid.Number && !v.DayIn(cell).IsZero(): // also one that has lost its format
			v.warnYearTakenAsDay(Slot{Cell: cell, At: h.At}, v.DayIn(cell))
			h.Day = v.DayIn(cell)
		case isCompact:
			h.Day = compact
		case name == 0:
			continue
		default:
			// A January that follows December under one year is in the next, or the year is a funder's.
			if year := yearAbove(cells, h.At); year > 0 && portfolio.NewMonth(year, name) > previous {
				month = portfolio.NewMonth(year, name)
			}
		}
		if !h.Day.IsZero() {
			month = portfolio.MonthOf(h.Day)
		}
		if month != 0 {
			h.Value, previous = TextCell(month.String()), month
		}
		heads = append(heads, h)
	}
	return heads
}

// OrderOfMonths returns the one convention by which dates such as 01/02/2027 and 01/03/2027 are in different months.
// It is for a table that takes only months. Dots never put the month first by this rule alone.
func (v *Values) OrderOfMonths(row *grid.Row) parse.Convention {
	var fitting parse.Convention
	for _, order := range []parse.Convention{parse.DayFirst, parse.MonthFirst} {
		seen, fits := map[portfolio.Month]bool{}, true
		for i := range row.Cells {
			if d := v.ParseDate(row.Cells[i].Text); d.Fits != 0 {
				month, isUnusual := portfolio.MonthOf(d.Under(order)), d.Dotted && d.Ambiguous() && order == parse.MonthFirst
				fits = fits && d.Fits&order != 0 && !seen[month] && !isUnusual
				seen[month] = true
			}
		}
		if fits {
			fitting |= order
		}
	}
	return fitting % parse.Either
}

// OrderOfDays returns the convention that the dates of a row prove, or that their dots show, or else the stated one.
func (v *Values) OrderOfDays(row *grid.Row, stated parse.Convention) parse.Convention {
	var proven parse.Convention
	for i := range row.Cells {
		d := v.ParseDate(row.Cells[i].Text)
		proven |= d.Evidence()
		if d.Dotted {
			stated = parse.DayFirst
		}
	}
	return cmp.Or(proven, stated) % parse.Either
}

// MonthNamed returns the month whose name is all that a cell holds, or 0.
func MonthNamed(cell *grid.Cell) time.Month {
	if _, err := strconv.Atoi(parse.Key(cell.Text)); err == nil || cell.Kind != grid.Text {
		return 0
	}
	return parse.MonthOfYear(cell.Text)
}

// yearAbove returns the year that stands over a cell or, merged or not, to the left of that; or 0.
func yearAbove(cells *grid.Sheet, at Ref) int {
	for _, row := range cells.Between(at.Row-1, at.Row-1) {
		for _, cell := range slices.Backward(row.Cells) {
			if int(cell.Col) <= at.Col {
				return YearIn(cell.String())
			}
		}
	}
	return 0
}

// YearIn returns the year that is all of a text, or 0.
func YearIn(text string) int {
	if year, err := strconv.Atoi(parse.Tidy(text)); err == nil && year >= 1950 && year <= 2199 {
		return year
	}
	return 0
}

// Yearless returns the flaw of a head whose year is not known.
func (h Head) Yearless(cells *grid.Sheet) *Flaw {
	return &Flaw{CodeAmbiguous, fmt.Sprintf("The month %s has no year.", Quote(cells.Cell(h.At.Row, h.At.Col).Text)),
		"Type each month with its year, such as 2027-01, or put each year in the cell above its first month."}
}

// AreMonths reports whether heads stand for whole months, and not for days or weeks: none is a day within its month,
// and no two share a month.
func AreMonths(heads []Head) bool {
	seen := map[string]bool{}
	for _, h := range heads {
		isWithin := !h.Day.IsZero() && h.Day.Day() != 1 && h.Day.AddDate(0, 0, 1).Day() != 1
		if isWithin || seen[h.Value.Text] || parse.ReadDate(h.Value.Text).Ambiguous() {
			return false
		}
		seen[h.Value.Text] = true
	}
	return true
}

// RowOfHeads returns the row under a header if it may hold the heads of a matrix, and otherwise an empty row. The
// header itself then names the other columns, and has the years.
func (h Header) RowOfHeads(cells *grid.Sheet) *grid.Row {
	below := cells.Between(h.Last+1, h.Last+1)
	if len(below) == 0 || slices.ContainsFunc(below[0].Cells, func(c grid.Cell) bool {
		return c.Kind == grid.Number && !c.Is(grid.AsDate) ||
			slices.ContainsFunc(h.Headings, func(h Heading) bool { return h.Column >= 0 && h.At.Col == int(c.Col) })
	}) {
		return &grid.Row{}
	}
	return &below[0]
}

// AreWeeks reports whether each of several heads is a day, seven days after the one before.
func AreWeeks(heads []Head) bool {
	for i := 1; i < len(heads); i++ {
		if heads[i].Day.IsZero() || !heads[i].Day.Equal(heads[i-1].Day.AddDate(0, 0, 7)) {
			return false
		}
	}
	return len(heads) > 1
}

// WarnOfUnitInTitle warns of a title such as "Effort in %" over plain figures, which are read in their column's unit.
func (v *Values) WarnOfUnitInTitle(cells *grid.Sheet, header int, c *schema.Column) {
	const efforts = parse.Hours | parse.Days | parse.PersonMonths | parse.FullTime
	for _, row := range cells.Between(header-10, header-1) {
		for _, cell := range row.Cells {
			u := parse.ReadUnit(cell.Text)
			if u.Percent || u.Measure&efforts != 0 && u.Measure&efforts&OwnUnit(c).Measure&^parse.Days == 0 {
				v.Warn(CodeUnit, RefOf(cells.Name, row.Number, &cell),
					fmt.Sprintf("%s is not applied: the plain figures below are read as %s.", Quote(cell.Text), c.Header),
					"If they are shares, type them with a percent sign. If they are in another unit, convert them.")
			}
		}
	}
}
