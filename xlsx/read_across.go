package xlsx

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"time"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
	"grantplan/portfolio"
)

// A head is a month or a name across the top of a matrix.
type head struct {
	at    Ref
	value *grid.Cell // as it would be typed in a row; nil for a month whose year is not known
}

// headsIn returns the cells of a row that head the columns of a matrix.
func (r *reader) headsIn(s *source, shape schema.Matrix, row *grid.Row) []head {
	for i := range row.Cells {
		r.valueOf(s, row.Number, &row.Cells[i])
	}
	if c := &s.decl.Columns[shape.Across[0]]; c.Kind.IsText() {
		return r.namesIn(s, row, c, &s.decl.Columns[shape.Plain()])
	}
	return r.monthsIn(s, row)
}

func textCell(text string) *grid.Cell { return &grid.Cell{Kind: grid.Text, Text: text} }

// monthsIn finds dates, months of a project, and the names of months under their years. Any day stands for its month.
func (r *reader) monthsIn(s *source, row *grid.Row) (heads []head) {
	order := r.orderOfHeads(row)
	var previous portfolio.Month
	for i := range row.Cells {
		cell := &row.Cells[i]
		h, typed := head{at: s.at(row.Number, cell)}, r.parseDate(cell.Text)
		_, isOrdinal := parse.ProjectMonth(cell.Text)
		compact, isCompact := compactDate(cell.Number)
		var month portfolio.Month
		switch name := monthNamed(cell); {
		case isOrdinal, typed.Ambiguous() && order == 0: // for the reader to settle
			h.value = textCell(cell.Text)
		case typed.Fits != 0:
			month = portfolio.MonthOf(typed.Under(order))
		case cell.Kind == grid.Number && !r.dayIn(cell).IsZero(): // also one that has lost its format
			r.warnYearTakenAsDay(slot{Cell: cell, at: h.at}, r.dayIn(cell))
			month = portfolio.MonthOf(r.dayIn(cell))
		case isCompact:
			month = portfolio.MonthOf(compact)
		case name == 0:
			continue
		default:
			// A January that follows December under one year is in the next, or the year is a funder's.
			if year := s.yearAbove(h.at); year > 0 && portfolio.NewMonth(year, name) > previous {
				month = portfolio.NewMonth(year, name)
			}
		}
		if month != 0 {
			h.value, previous = textCell(month.String()), month
		}
		heads = append(heads, h)
	}
	return heads
}

// orderOfHeads returns the one convention by which dates such as 01/02/2027 and 01/03/2027 are in different months.
func (r *reader) orderOfHeads(row *grid.Row) parse.Convention {
	var fitting parse.Convention
	for _, order := range []parse.Convention{parse.DayFirst, parse.MonthFirst} {
		seen, fits := map[portfolio.Month]bool{}, true
		for i := range row.Cells {
			if d := r.parseDate(row.Cells[i].Text); d.Fits != 0 {
				month := portfolio.MonthOf(d.Under(order))
				fits, seen[month] = fits && d.Fits&order != 0 && !seen[month], true
			}
		}
		if fits {
			fitting |= order
		}
	}
	return fitting % parse.Either
}

// monthNamed returns the month whose name is all that a cell holds, or 0.
func monthNamed(cell *grid.Cell) time.Month {
	if _, err := strconv.Atoi(parse.Key(cell.Text)); err == nil || cell.Kind != grid.Text {
		return 0
	}
	return parse.MonthOfYear(cell.Text)
}

// yearAbove returns the year that stands over a cell or, merged or not, to the left of that; or 0.
func (s *source) yearAbove(at Ref) int {
	for _, row := range s.cells.Between(at.Row-1, at.Row-1) {
		for _, cell := range slices.Backward(row.Cells) {
			if int(cell.Col) <= at.Col {
				return yearIn(cell.String())
			}
		}
	}
	return 0
}

func yearIn(text string) int {
	if year, err := strconv.Atoi(parse.Tidy(text)); err == nil && year >= 1950 && year <= 2199 {
		return year
	}
	return 0
}

// numberedPackage matches a heading such as "WP3" or "WP 3: Trials".
var numberedPackage = regexp.MustCompile(`(?i)^(?:wp|work ?package)[ .-]*(\d+(?:\.\d+)?)\b(.*)`)

// namesIn finds the names that another sheet defines under the same header. A heading that only looks like one is
// taken too, so that it is reported as unknown and its figures are not lost.
func (r *reader) namesIn(s *source, row *grid.Row, names, figures *schema.Column) (heads []head) {
	defined := r.definedUnder(names.Header)
	for i := range row.Cells {
		cell := &row.Cells[i]
		text := parse.Tidy(r.textOf(cell))
		numbered := numberedPackage.FindStringSubmatch(text)
		switch {
		case s.vocabulary.match(text).likeness < typoName, mentionsTotal(text):
			continue
		case defined[Fold(text)]:
		case numbered == nil, !fits(figures, parse.ReadUnit(asides.FindString(numbered[2]))):
			continue
		case defined[Fold("WP"+numbered[1])]:
			text = "WP" + numbered[1]
		case defined[numbered[1]]:
			text = numbered[1]
		}
		heads = append(heads, head{s.at(row.Number, cell), textCell(text)})
	}
	return heads
}

// definedUnder returns the folded names in the key columns with some header, on the sheets that are found so far.
func (r *reader) definedUnder(header string) map[string]bool {
	return remembered(&r.definedNames, header, func(header string) map[string]bool {
		defined := map[string]bool{}
		for _, s := range r.sources {
			i := slices.IndexFunc(s.decl.Columns, func(c schema.Column) bool { return c.Header == header && c.Key })
			for _, rec := range s.records {
				if i >= 0 && rec.cells[i] != nil {
					defined[Fold(r.textOf(rec.cells[i]))] = true
				}
			}
		}
		return defined
	})
}

func mentionsTotal(text string) bool { return slices.ContainsFunc(parse.Words(text), isTotalWord) }

// checkHeads reports the first month that has no year.
func (r *reader) checkHeads(s *source, heads []head) bool {
	i := slices.IndexFunc(heads, func(h head) bool { return h.value == nil })
	if i >= 0 {
		r.markBroken(s.decl.Name)
		r.AddError(CodeAmbiguous, heads[i].at,
			fmt.Sprintf("The month %s has no year.", quoted(s.cells.Cell(heads[i].at.Row, heads[i].at.Col).Text)),
			"Type each month with its year, such as 2027-01, or put each year in the cell above its first month.")
	}
	return i < 0
}
