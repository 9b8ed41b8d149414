package xlsx

import (
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
)

// A matrix is a table with months or names across the top. It is unpivoted before anything is read: each filled cell
// becomes a record of its own, which is then read like a row that was typed, and whose place is that cell.
type matrix struct {
	schema.Matrix
	heads []head
}

// findMatrix returns the matrix that a sheet is, with the headings of its other columns; or nil and all of them.
func (r *reader) findMatrix(s *source, headings []heading) (*matrix, []heading) {
	for _, shape := range s.decl.Matrices {
		if slices.ContainsFunc(headings, func(h heading) bool { return s.rulesOut(shape, h) }) {
			continue
		}
		m := &matrix{shape, r.headsBelow(s, shape, headings)}
		if m.heads != nil { // the header's own row has their years
			s.header++
			headings = slices.DeleteFunc(headings, func(h heading) bool { return yearIn(h.text) > 0 })
		} else {
			m.heads = r.headsIn(s, shape, s.headerAt)
		}
		if m.heads == nil {
			continue
		}
		for _, i := range slices.Concat(shape.Across, shape.Figures) {
			s.places[i] = m.heads[0].at
			s.unpivoted.add(i)
		}
		return m, slices.DeleteFunc(headings, func(h heading) bool {
			_, isHead := m.under(h.at.Col)
			return isHead || mentionsTotal(h.text)
		})
	}
	return nil, headings
}

// rulesOut reports whether a heading makes a sheet an ordinary table. It does if it says what the matrix would, or
// has an amount that would count again for each cell of its row.
func (s *source) rulesOut(shape schema.Matrix, h heading) bool {
	if h.column < 0 || mentionsTotal(h.text) {
		return false
	}
	c := &s.decl.Columns[h.column]
	isRate := c.Kind == schema.Share || c.Unit == "per hour"
	return shape.Supplies(h.column) || c.Usual || c.Kind.IsNumber() && !isRate
}

// headsBelow finds the heads of a header of two rows, in which the other columns are named in the upper.
func (r *reader) headsBelow(s *source, shape schema.Matrix, headings []heading) []head {
	below := s.cells.Between(s.header+1, s.header+1)
	if len(below) == 0 || slices.ContainsFunc(below[0].Cells, func(c grid.Cell) bool {
		return c.Kind == grid.Number && !c.Is(grid.AsDate) ||
			slices.ContainsFunc(headings, func(h heading) bool { return h.column >= 0 && h.at.Col == int(c.Col) })
	}) {
		return nil
	}
	return r.headsIn(s, shape, &below[0])
}

// under returns the head of a column of the sheet.
func (m *matrix) under(col int) (head, bool) {
	i, found := slices.BinarySearchFunc(m.heads, col, func(h head, col int) int { return h.at.Col - col })
	if !found {
		return head{}, false
	}
	return m.heads[i], true
}

// unpivot replaces the records of a sheet, which have only the columns beside the matrix, by one for each figure.
func (r *reader) unpivot(s *source, m *matrix) {
	rows, merged := s.records, r.mergedFigures(s, m)
	s.records = nil
	if !r.checkHeads(s, m.heads) {
		return
	}
	for _, rec := range rows {
		if s.repeatsHeader(rec) { // as above each year's block
			if !r.changeHeads(s, m, rec) {
				break
			}
			continue
		}
		for col, cell := range r.figuresIn(s, rec, merged[rec.Number]) {
			if h, ok := m.under(col); !ok {
				r.warnFiguresWithoutHeading(s, m, s.at(rec.Number, cell), cell)
			} else if !rec.spread && s.givesRecord(m, rec, cell) {
				s.records = append(s.records, r.recordOf(m, rec, h, cell))
			}
		}
		if len(s.records) > maxFilledRows {
			s.records = nil
			r.markBroken(s.decl.Name)
			r.AddError(CodeLimit, m.heads[0].at,
				fmt.Sprintf("This table has more figures than the limit of %s.", words.Number(maxFilledRows, 0)),
				"Delete the months that are past, or give each run of equal figures one row with From and To.")
			return
		}
	}
	r.checkPlainFigures(s, m)
}

// warnFiguresWithoutHeading warns of figures that were typed under a blank, as when a month was added without its
// heading.
func (r *reader) warnFiguresWithoutHeading(s *source, m *matrix, at Ref, cell *grid.Cell) {
	top := Ref{s.sheet, m.heads[0].at.Row, at.Col}
	if at.Col > m.heads[0].at.Col && cell.Kind == grid.Number && !cell.Is(grid.Formula) &&
		s.cells.Cell(top.Row, top.Col) == nil && s.cells.Cell(top.Row-1, top.Col) == nil {
		r.AddWarning(CodeHeader, top, "The figures in this column are not read, because it has no heading.",
			`Give it one like the others across the top, or "Total" if they are sums.`)
	}
}

func (s *source) repeatsHeader(rec record) bool {
	i := slices.IndexFunc(rec.cells, func(c *grid.Cell) bool { return c != nil })
	if i < 0 || rec.borrowed != 0 {
		return false
	}
	first := s.cells.Cell(s.places[i].Row, s.places[i].Col)
	return first != nil && first.Text == rec.cells[i].Text
}

func (r *reader) changeHeads(s *source, m *matrix, header record) bool {
	heads := r.headsIn(s, m.Matrix, header.Row)
	if heads == nil {
		r.markBroken(s.decl.Name)
		r.AddError(CodeHeader, s.at(header.Number, &header.Cells[0]),
			fmt.Sprintf("A second table starts here, but it is not laid out like the one in row %d.", s.header),
			"Give both tables the same kind of headings across the top.")
		return false
	}
	m.heads = heads
	return r.continuesTable(s, s.headingsOf(header.Row)) && r.checkHeads(s, heads)
}

// A mergedCell is a cell that a merged range lends its value to.
type mergedCell struct {
	col   int
	value *grid.Cell
}

// mergedFigures returns, by row, the cells of the matrix that are covered by a merged figure.
func (r *reader) mergedFigures(s *source, m *matrix) map[int][]mergedCell {
	covered, effort := map[int][]mergedCell{}, 0
	for _, area := range s.cells.Merges {
		value := r.valueOf(s, area.Top, s.cells.Cell(area.Top, area.Left))
		if _, isFigure := m.under(area.Left); value == nil || !isFigure || area.Top <= s.header {
			continue
		}
		if !r.isShare(value) && value.Number != 0 {
			r.AddWarning(CodeMerged, s.at(area.Top, value),
				fmt.Sprintf("%s is merged over several cells, and counts in full for each of them.", value),
				"If they share that figure, unmerge the cells and give each its part.")
		}
		for _, row := range s.cells.Between(area.Top, area.Bottom) {
			for col := area.Left; col <= area.Right && effort < maxFilledCells; col++ {
				effort++
				if row.Cell(col) == nil {
					covered[row.Number] = append(covered[row.Number], mergedCell{col, value})
				}
			}
		}
	}
	return covered
}

// figuresIn yields the filled cells of a row with their columns, and then those that merged ranges fill.
func (r *reader) figuresIn(s *source, rec record, merged []mergedCell) func(yield func(int, *grid.Cell) bool) {
	return func(yield func(int, *grid.Cell) bool) {
		for i := range rec.Cells {
			if cell := r.valueOf(s, rec.Number, &rec.Cells[i]); cell != nil && !yield(int(cell.Col), cell) {
				return
			}
		}
		for _, c := range merged {
			if !yield(c.col, c.value) {
				return
			}
		}
	}
}

// givesRecord reports whether a cell of the matrix makes a record. A zero does so only where it differs from a blank:
// as leave, or as a target for a month. Nor do the remarks and the empty sums below a table.
func (s *source) givesRecord(m *matrix, rec record, cell *grid.Cell) bool {
	isNamed := slices.ContainsFunc(rec.cells, func(c *grid.Cell) bool { return c != nil })
	if cell.Kind == grid.Number && cell.Number == 0 {
		return isNamed && s.decl.Columns[m.Across[0]].Kind.IsDate() && !s.decl.Columns[m.Plain()].Required
	}
	return (isNamed || isFigure(cell)) && !parse.IsNone(cell.Text)
}

func (r *reader) recordOf(m *matrix, row record, h head, figure *grid.Cell) record {
	rec := record{Row: row.Row, cells: slices.Clone(row.cells), borrowed: row.borrowed, across: int32(h.at.Col)}
	h.value.Col = rec.across
	for _, i := range m.Across {
		rec.cells[i] = h.value
		rec.borrowed.add(i)
	}
	if r.isShare(figure) {
		rec.cells[m.Figures[0]] = figure
	} else {
		rec.cells[m.Plain()] = figure
	}
	return rec
}

// figureIn returns the value of a cell with the unit that is typed or shown beside it.
func (r *reader) figureIn(cell *grid.Cell) (float64, parse.Unit) {
	if cell.Kind != grid.Text {
		return cell.Number, r.signsOf(cell)
	}
	n := r.parseNumber(cell.Text)
	return min(n.Under(parse.DecimalPoint), n.Under(parse.DecimalComma)), n.Signs()
}

func (r *reader) isShare(cell *grid.Cell) bool {
	_, unit := r.figureIn(cell)
	return unit.Percent || unit.Measure == parse.FullTime
}

// checkPlainFigures asks what the figures are that name no unit, where they may well be something else than the
// column takes. Sums are no evidence, since shares add up to more than 1.
func (r *reader) checkPlainFigures(s *source, m *matrix) {
	var first Ref
	largest, c := 0.0, &s.decl.Columns[m.Plain()]
	for _, rec := range s.records {
		cell := rec.cells[m.Plain()]
		if cell == nil || cell.Is(grid.Sum) || !s.isComplete(rec) || s.totalLabel(rec).plain {
			continue
		}
		if n, unit := r.figureIn(cell); n > 0 && unit == (parse.Unit{}) {
			largest = max(largest, n)
			if first == (Ref{}) {
				first = s.at(rec.Number, cell)
			}
		}
	}
	switch {
	case largest == 0:
	case largest <= 1 && c.Kind == schema.Hours:
		s.lacking.add(m.Plain())
		remedy := "Type them in hours. If they are hours already, type them with the unit, such as 0.5 h."
		if len(m.Figures) > 1 {
			remedy = "If they are shares, format the cells as percentages. If they are hours, type them like 0.5 h."
		}
		r.AddError(CodeAmbiguous, first,
			"The plain figures in this table are ambiguous: none is above 1, so they may be shares or hours.", remedy)
	default:
		r.warnUnitInTitle(s, c)
	}
}

// warnUnitInTitle warns of a title such as "Effort in %" over plain figures, which are read in their column's unit.
func (r *reader) warnUnitInTitle(s *source, c *schema.Column) {
	const efforts = parse.Hours | parse.Days | parse.PersonMonths | parse.FullTime
	for _, row := range s.cells.Between(s.header-10, s.header-1) {
		for _, cell := range row.Cells {
			u := parse.ReadUnit(cell.Text)
			if u.Percent || u.Measure&efforts != 0 && u.Measure&efforts&ownUnit(c).Measure&^parse.Days == 0 {
				r.AddWarning(CodeUnit, s.at(row.Number, &cell),
					fmt.Sprintf("%s is not applied: the plain figures below are read as %s.", quoted(cell.Text), c.Header),
					"If they are shares, type them with a percent sign. If they are in another unit, convert them.")
			}
		}
	}
}
