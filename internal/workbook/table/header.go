package table

import (
	"slices"
	"strings"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
)

// A Header is the rows that name the columns of a table.
type Header struct {
	Headings []Heading // from left to right; nil if there is no header
	Names    *grid.Row // the row with most of them
	Last     int       // the number of its last row, which may be one of units
}

// First returns the number of the header's first row.
func (h Header) First() int {
	first := h.Last
	for _, heading := range h.Headings {
		first = min(first, heading.At.Row)
	}
	return first
}

// A headerSearch goes through the first rows of a sheet.
type headerSearch struct {
	vocabulary *Vocabulary
	cells      *grid.Sheet
}

// mostCellsTried bounds the cells that are tried as headers.
const mostCellsTried = 20_000

// FindHeader returns the header that names the most columns, and at least the fewest. Once one names as many as are
// required, the search ends with the next row of a table.
func (v *Vocabulary) FindHeader(cells *grid.Sheet, fewest, required int) (best Header) {
	s := headerSearch{v, cells}
	most, tried := fewest-1, 0
	for i := 0; i < len(s.cells.Rows) && tried < mostCellsTried; i++ {
		row := &s.cells.Rows[i]
		// What looks like a whole header may be a title, or the first row of a tall one. Data ends the search.
		isWhole := most >= max(2, required)
		if isWhole && hasFigures(row) {
			break
		}
		headings := s.vocabulary.Headings(s.cells.Name, row)
		isRival := named(headings).Count() >= max(2, most)
		if !hasFigures(row) {
			headings = s.withRowsAbove(headings, row)
		}
		if n := named(headings).Count(); n > most || isWhole && isRival {
			best, most = Header{headings, row, row.Number}, n
		} else if isWhole && len(row.Cells) > 1 {
			break
		}
		tried += len(row.Cells) + 20
	}
	if best.Headings != nil {
		s.takeUnitRow(&best)
	}
	return best
}

func named(headings []Heading) (columns ColumnSet) {
	for _, h := range headings {
		if h.Column >= 0 {
			columns.Add(h.Column)
		}
	}
	return columns
}

func hasFigures(row *grid.Row) bool {
	return slices.ContainsFunc(row.Cells, func(c grid.Cell) bool { return c.Kind == grid.Number })
}

// Headings returns what each text of a row would name as a header.
func (v *Vocabulary) Headings(sheet string, row *grid.Row) (headings []Heading) {
	for i := range row.Cells {
		if cell := &row.Cells[i]; cell.Kind == grid.Text {
			h := v.Match(cell.Text)
			h.At = RefOf(sheet, row.Number, cell)
			headings = append(headings, h)
		}
	}
	return headings
}

// withRowsAbove completes the last row of a tall header with the names that stand, or are merged, above it.
func (s headerSearch) withRowsAbove(headings []Heading, row *grid.Row) []Heading {
	for i, h := range headings {
		headings[i] = s.withWordsAbove(h)
	}
	if named(headings) == 0 {
		return headings
	}
	for _, above := range slices.Backward(s.cells.Between(row.Number-2, row.Number-1)) {
		for _, h := range s.vocabulary.Headings(s.cells.Name, &above) {
			isFree := row.Cell(h.At.Col) == nil
			if h.Column >= 0 && !named(headings).Has(h.Column) && isFree && len(above.Cells) > 1 {
				headings = append(headings, h)
			}
		}
	}
	slices.SortFunc(headings, func(a, b Heading) int { return a.At.Col - b.At.Col })
	return headings
}

// withWordsAbove reads "per month" under "Hours", "Target" under "Share" or "Budget" under "k€" as one header.
func (s headerSearch) withWordsAbove(h Heading) Heading {
	above := s.cells.Cell(h.At.Row-1, h.At.Col)
	if h.Column >= 0 {
		if above != nil && s.vocabulary.decl.Columns[h.Column].Kind.IsNumber() && parse.IsUnit(above.Text) &&
			!hasFigures(&s.cells.Between(h.At.Row-1, h.At.Row-1)[0]) {
			return s.withUnit(h, above.Text)
		}
		return h
	}
	for _, m := range s.cells.Merges[:min(len(s.cells.Merges), 100)] {
		if m.Bottom == h.At.Row-1 && m.Left <= h.At.Col && h.At.Col <= m.Right {
			above = s.cells.Cell(m.Top, m.Left)
		}
	}
	if above == nil {
		return h
	}
	for _, text := range []string{above.Text + " " + h.Text, h.Text + " " + above.Text} {
		if joined := s.vocabulary.Match(text); joined.Likeness < TypoName {
			joined.At = h.At
			return joined
		}
	}
	return h
}

func (s headerSearch) withUnit(h Heading, unit string) Heading {
	joined := s.vocabulary.Match(h.Text + " (" + strings.Trim(unit, "()[] ") + ")")
	joined.At = h.At
	return joined
}

// takeUnitRow makes a row of units under the header, such as "€" and "(%)", a part of it.
func (s headerSearch) takeUnitRow(header *Header) {
	headings := header.Headings
	below := s.cells.Between(header.Last+1, header.Last+1)
	if len(below) == 0 {
		return
	}
	withUnits, found := slices.Clone(headings), false
	for i, h := range headings {
		cell := below[0].Cell(h.At.Col)
		if cell == nil || h.Column < 0 || cell.Kind == grid.Text && parse.IsPlaceholder(cell.Text) {
			continue
		}
		isAside := strings.TrimSpace(asides.ReplaceAllString(cell.Text, "")) == ""
		holdsText := s.vocabulary.decl.Columns[h.Column].Kind.IsText()
		if cell.Kind != grid.Text || !isAside && (holdsText || !parse.IsUnit(cell.Text)) {
			return
		}
		withUnits[i], found = s.withUnit(h, cell.Text), true
	}
	if found {
		copy(headings, withUnits)
		header.Last++
	}
}
