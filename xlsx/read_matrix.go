package xlsx

import (
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
	"grantplan/internal/workbook/table"
)

// A matrix is a table with months or names across the top. It is unpivoted before anything is read: each filled cell
// becomes a record of its own, which is then read like a row that was typed, and whose place is that cell.
type matrix struct {
	*source
	schema.Matrix
	heads   []table.Head
	earlier []*source       // the sheets that may define the names across the top
	defined map[string]bool // those names, made when first needed
}

// findMatrix returns the matrix that a sheet is, with the headings of its other columns; or nil and all of them.
func findMatrix(s *source, earlier []*source, top *grid.Row, headings []table.Heading) (*matrix, []table.Heading) {
	for _, shape := range s.decl.Matrices {
		m := &matrix{source: s, Matrix: shape, earlier: earlier}
		if slices.ContainsFunc(headings, m.isRuledOutBy) {
			continue
		}
		m.heads = m.headsIn(table.Header{Headings: headings, Last: s.header}.RowOfHeads(s.cells))
		if m.heads != nil { // the header's own row has their years
			s.header++
			headings = slices.DeleteFunc(headings, func(h table.Heading) bool { return table.YearIn(h.Text) > 0 })
		} else {
			m.heads = m.headsIn(top)
		}
		if m.heads == nil {
			continue
		}
		for _, i := range slices.Concat(shape.Across, shape.Figures) {
			s.places[i] = m.heads[0].At
			s.unpivoted.Add(i)
		}
		return m, slices.DeleteFunc(headings, func(h table.Heading) bool {
			_, isHead := m.headOf(h.At.Col)
			return isHead || table.MentionsTotal(h.Text)
		})
	}
	return nil, headings
}

// isRuledOutBy reports whether a heading makes a sheet an ordinary table. It does if it says what the matrix would, or
// has an amount that would count again for each cell of its row.
func (m *matrix) isRuledOutBy(h table.Heading) bool {
	if h.Column < 0 || table.MentionsTotal(h.Text) {
		return false
	}
	c := &m.decl.Columns[h.Column]
	isRate := c.Kind == schema.Share || c.Unit == "per hour"
	return m.Supplies(h.Column) || c.Usual || c.Kind.IsNumber() && !isRate
}

// headOf returns the head of a column of the sheet.
func (m *matrix) headOf(col int) (table.Head, bool) {
	i, found := slices.BinarySearchFunc(m.heads, col, func(h table.Head, col int) int { return h.At.Col - col })
	if !found {
		return table.Head{}, false
	}
	return m.heads[i], true
}

// unpivot replaces the records of a sheet, which have only the columns beside the matrix, by one for each figure.
func (m *matrix) unpivot() {
	rows, merged := m.records, m.mergedFigures()
	m.records = nil
	if !m.checkHeads(m.heads) {
		return
	}
	for _, rec := range rows {
		if m.repeatsHeader(rec) { // as above each year's block
			m.settle(rec.Number, table.HeaderAgain)
			if !m.changeHeads(rec) {
				break
			}
			continue
		}
		m.settle(rec.Number, table.NothingToRead) // unless it gives a record
		if rec.Spread {
			m.settle(rec.Number, table.NoteOrHeading)
		}
		for col, cell := range m.figuresIn(rec, merged[rec.Number]) {
			if h, ok := m.headOf(col); !ok {
				m.warnFiguresWithoutHeading(m.at(rec.Number, cell), cell)
			} else if !rec.Spread && m.givesRecord(rec, cell) {
				m.records = append(m.records, m.recordOf(rec, h, cell))
			}
		}
		if len(m.records) > maxFilledRows {
			m.records = nil
			m.markBroken(m.decl.Name)
			m.AddError(CodeLimit, m.heads[0].At,
				fmt.Sprintf("This table has more figures than the limit of %s.", words.Number(maxFilledRows, 0)),
				"Delete the months that are past, or give each run of equal figures one row with From and To.")
			return
		}
	}
	m.checkPlainFigures()
}

// warnFiguresWithoutHeading warns of figures that were typed under a blank, as when a month was added without its
// heading.
func (m *matrix) warnFiguresWithoutHeading(at Ref, cell *grid.Cell) {
	top := Ref{Sheet: m.sheet, Row: m.heads[0].At.Row, Col: at.Col}
	if at.Col > m.heads[0].At.Col && cell.Kind == grid.Number && !cell.Is(grid.Formula) &&
		m.cells.Cell(top.Row, top.Col) == nil && m.cells.Cell(top.Row-1, top.Col) == nil {
		m.AddWarning(CodeHeader, top, "The figures in this column are not read, because it has no heading.",
			`Give it one like the others across the top, or "Total" if they are sums.`)
	}
}

func (m *matrix) repeatsHeader(rec table.Record) bool {
	i := slices.IndexFunc(rec.Fields, func(c *grid.Cell) bool { return c != nil })
	if i < 0 || rec.Borrowed != 0 {
		return false
	}
	first := m.cells.Cell(m.places[i].Row, m.places[i].Col)
	return first != nil && first.Text == rec.Fields[i].Text
}

func (m *matrix) changeHeads(header table.Record) bool {
	heads := m.headsIn(header.Row)
	if heads == nil {
		m.markBroken(m.decl.Name)
		m.AddError(CodeHeader, m.at(header.Number, &header.Cells[0]),
			fmt.Sprintf("A second table starts here, but it is not laid out like the one in row %d.", m.header),
			"Give both tables the same kind of headings across the top.")
		return false
	}
	m.heads = heads
	return m.continuesTable(header.Row) && m.checkHeads(heads)
}

// A mergedCell is a cell that a merged range lends its value to.
type mergedCell struct {
	col   int
	value *grid.Cell
}

// mergedFigures returns, by row, the cells of the matrix that are covered by a merged figure.
func (m *matrix) mergedFigures() map[int][]mergedCell {
	covered, effort := map[int][]mergedCell{}, 0
	for _, area := range m.cells.Merges {
		value := m.valueOf(area.Top, m.cells.Cell(area.Top, area.Left))
		if _, isFigure := m.headOf(area.Left); value == nil || !isFigure || area.Top <= m.header {
			continue
		}
		if !m.values.IsShare(value) && value.Number != 0 {
			m.AddWarning(CodeMerged, m.at(area.Top, value),
				fmt.Sprintf("%s is merged over several cells, and counts in full for each of them.", value),
				"If they share that figure, unmerge the cells and give each its part.")
		}
		for _, row := range m.cells.Between(area.Top, area.Bottom) {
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
func (m *matrix) figuresIn(rec table.Record, merged []mergedCell) func(yield func(int, *grid.Cell) bool) {
	return func(yield func(int, *grid.Cell) bool) {
		for i := range rec.Cells {
			if cell := m.valueOf(rec.Number, &rec.Cells[i]); cell != nil && !yield(int(cell.Col), cell) {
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
func (m *matrix) givesRecord(rec table.Record, cell *grid.Cell) bool {
	isNamed := slices.ContainsFunc(rec.Fields, func(c *grid.Cell) bool { return c != nil })
	if cell.Kind == grid.Number && cell.Number == 0 {
		return isNamed && m.decl.Columns[m.Across[0]].Kind.IsDate() && !m.decl.Columns[m.Plain()].Required
	}
	return (isNamed || table.IsFigure(cell)) && !parse.IsNone(cell.Text)
}

func (m *matrix) recordOf(row table.Record, h table.Head, figure *grid.Cell) table.Record {
	rec := table.Record{Row: row.Row, Fields: slices.Clone(row.Fields), Borrowed: row.Borrowed, Across: int32(h.At.Col)}
	h.Value.Col = rec.Across
	for _, i := range m.Across {
		rec.Fields[i] = h.Value
		rec.Borrowed.Add(i)
	}
	if m.values.IsShare(figure) {
		rec.Fields[m.Figures[0]] = figure
	} else {
		rec.Fields[m.Plain()] = figure
	}
	return rec
}

// checkPlainFigures asks what the figures are that name no unit, where they may well be something else than the
// column takes. Sums are no evidence, since shares add up to more than 1.
func (m *matrix) checkPlainFigures() {
	var first Ref
	rows := m.classifier(nil)
	largest, c := 0.0, &m.decl.Columns[m.Plain()]
	for _, rec := range m.records {
		cell := rec.Fields[m.Plain()]
		if cell == nil || !rows.SeemsData(rec) {
			continue
		}
		if n, unit := m.values.FigureIn(cell); n > 0 && unit == (parse.Unit{}) {
			largest = max(largest, n)
			if first == (Ref{}) {
				first = m.at(rec.Number, cell)
			}
		}
	}
	switch {
	case largest == 0:
	case largest <= 1 && c.Kind == schema.Hours:
		m.lacking.Add(m.Plain())
		remedy := "Type them in hours. If they are hours already, type them with the unit, such as 0.5 h."
		if len(m.Figures) > 1 {
			remedy = "If they are shares, format the cells as percentages. If they are hours, type them like 0.5 h."
		}
		m.AddError(CodeAmbiguous, first,
			"The plain figures in this table are ambiguous: none is above 1, so they may be shares or hours.", remedy)
	default:
		m.values.WarnOfUnitInTitle(m.cells, m.header, c)
	}
}
