package xlsx

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"grantplan/internal/words"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
)

// findRecords finds the header of a sheet and gathers the rows below it. It returns false if there is no header.
// A sheet that is surely the declared one may have a header that is only partly known.
func (r *reader) findRecords(s *source, surely bool) bool {
	if s.decl.Settings {
		return r.findSettings(s)
	}
	headings := s.findHeader()
	if headings == nil && surely {
		headings = s.findPartHeader()
	}
	if headings == nil {
		return false
	}
	headings = slices.DeleteFunc(r.withFigures(s, headings), func(h heading) bool { return r.holdsNotes(h.at) })
	m, headings := r.findMatrix(s, headings)
	r.placeColumns(s, headings)
	r.gatherRecords(s)
	r.noteAdditions(s, headings)
	if m != nil {
		r.unpivot(s, m)
	}
	return true
}

// gatherRecords leaves out the rows that are blank, but for those of a matrix, which has its figures elsewhere.
func (r *reader) gatherRecords(s *source) {
	rows, width := s.body(), len(s.places)
	cells := make([]*grid.Cell, len(rows)*width)
	s.records = make([]record, len(rows))
	for i := range rows {
		rec := record{Row: &rows[i], cells: cells[i*width:][:width]}
		for column, at := range s.places {
			if at.Row > 0 && !s.unpivoted.has(column) {
				rec.cells[column] = r.valueOf(s, rec.Number, rec.Cell(at.Col))
			}
		}
		s.records[i] = rec
	}
	r.fillMerges(s)
	r.blankNotes(s)
	if s.unpivoted == 0 {
		s.records = slices.DeleteFunc(s.records, s.isBlank)
		s.joinLists()
	}
}

// valueOf works out a formula that has no value, and returns nil for a cell that only stands for a blank.
func (r *reader) valueOf(s *source, row int, cell *grid.Cell) *grid.Cell {
	if cell == nil {
		return nil
	}
	if cell.Kind == grid.Uncached {
		r.file.Calculate(s.cells, row, cell)
	}
	if cell.Kind == grid.Text && parse.IsPlaceholder(cell.Text) {
		return nil
	}
	return cell
}

// fillMerges gives each cell of a merged range the value of its first.
func (r *reader) fillMerges(s *source) {
	effort := 0 // ranges never overlap in a sound file, but nothing stops them
	for _, m := range s.cells.Merges {
		if m.Top <= s.header {
			continue
		}
		value := r.valueOf(s, m.Top, s.cells.Cell(m.Top, m.Left))
		i, _ := slices.BinarySearchFunc(s.records, m.Top, func(rec record, n int) int { return rec.Number - n })
		for ; value != nil && i < len(s.records) && s.records[i].Number <= m.Bottom && effort < 2*maxFilledCells; i++ {
			s.records[i].fill(s, m, value)
			effort++
		}
	}
}

func (rec *record) fill(s *source, m grid.Range, value *grid.Cell) {
	covered := 0
	for column, at := range s.places {
		if at.Row == 0 || s.unpivoted.has(column) || at.Col < m.Left || at.Col > m.Right {
			continue
		}
		rec.cells[column] = value
		if rec.Number > m.Top {
			rec.borrowed.add(column)
		}
		covered++
	}
	rec.spread = rec.spread || covered > 1
}

// isBlank also holds for a row with nothing but formulas, zeros, choices and tick boxes that were filled down ahead of
// the data.
func (s *source) isBlank(rec record) bool {
	for i, cell := range rec.cells {
		switch kind := s.decl.Columns[i].Kind; {
		case cell == nil, rec.borrowed.has(i):
		case cell.Kind == grid.Bool && cell.Number == 0:
		case cell.Kind == grid.Number && cell.Number == 0 && (cell.Is(grid.Formula) || kind.IsNumber()):
		case rec.borrowed != 0, cell.Is(grid.Sum):
			return false
		case kind != schema.Choice && (kind.IsText() || !cell.Is(grid.Formula)):
			return false
		}
	}
	return true
}

// joinLists makes one record of a list that has a row for each name, beside cells that are merged over those rows.
func (s *source) joinLists() {
	list := slices.IndexFunc(s.decl.Columns, func(c schema.Column) bool { return c.Kind == schema.List })
	if list < 0 {
		return
	}
	joined := s.records[:0]
	for i := 0; i < len(s.records); i++ {
		rec := s.records[i]
		var names []string
		for ; i+1 < len(s.records) && s.records[i+1].extends(rec, list); i++ {
			names = append(names, splitList(s.records[i+1].cells[list].String())...)
		}
		if names != nil {
			whole := *rec.cells[list]
			whole.Kind, whole.Text = grid.Text, strings.Join(append(splitList(whole.String()), names...), ";")
			rec.cells[list] = &whole
		}
		joined = append(joined, rec)
	}
	s.records = joined
}

// extends reports whether a record shares every cell with an earlier one, but for its own entry in a list.
func (rec record) extends(first record, list int) bool {
	for i, cell := range rec.cells {
		if i != list && cell != first.cells[i] {
			return false
		}
	}
	isName := func(c *grid.Cell) bool { return c != nil && (c.Kind == grid.Text || c.Kind == grid.Number) }
	return rec.borrowed != 0 && isName(rec.cells[list]) && isName(first.cells[list])
}

// warnHiddenStruckOrMerged warns of hidden rows and struck-out cells, which look deleted but are read, and of amounts
// that are merged over several rows, which count in full for each.
func (r *reader) warnHiddenStruckOrMerged(s *source, records []record) {
	var hidden []string
	var firstHidden Ref
	for _, rec := range records {
		if rec.Hidden {
			hidden = append(hidden, strconv.Itoa(rec.Number))
			if len(hidden) == 1 {
				firstHidden = s.at(rec.Number, &rec.Cells[0])
			}
		}
		if i := slices.IndexFunc(rec.cells, func(c *grid.Cell) bool { return c != nil && c.Is(grid.Struck) }); i >= 0 {
			r.AddWarning(CodeHidden, s.at(rec.Number, rec.cells[i]),
				fmt.Sprintf("%s is struck through, and is read all the same.", quoted(rec.cells[i].String())),
				"Delete what should not count, or take the line off.")
		}
		for i := 0; rec.borrowed != 0 && i < len(rec.cells); i++ {
			if c := &s.decl.Columns[i]; rec.borrowed.has(i) && c.Kind.IsNumber() && c.Kind != schema.Share {
				r.AddWarning(CodeMerged, Ref{s.sheet, rec.Number, s.places[i].Col},
					fmt.Sprintf("%s is merged with the cell above, so %s counts in full for each row.", c.Header, rec.cells[i]),
					"If the rows share that figure, unmerge the cells and give each its part.")
			}
		}
	}
	hidden = slices.Compact(hidden) // a row of a matrix has many records
	if n := len(hidden); n > 0 {
		r.AddWarning(CodeHidden, firstHidden, fmt.Sprintf("%s %s %s hidden or filtered out, and read all the same.",
			words.Agree(n, "Row", "Rows"), words.Some(hidden, 8), words.Agree(n, "is", "are")),
			"Show all rows to check them, and delete those that should not count.")
	}
}

// judgePercentages notes the columns headed (%) in which some plain figure is above 1, and so cannot be a fraction.
func (s *source) judgePercentages(records []record) {
	for i, unit := range s.units {
		if unit.Percent && slices.ContainsFunc(records, func(rec record) bool { return isPlainAboveOne(rec.cells[i]) }) {
			s.percent.add(i)
		}
	}
}

func isPlainAboveOne(cell *grid.Cell) bool {
	if cell != nil && cell.Kind == grid.Text {
		n := parse.ReadNumber(cell.Text)
		return !n.Percent && n.Under(parse.DecimalPoint) > 1 && n.Under(parse.DecimalComma) > 1
	}
	return cell != nil && !cell.Is(grid.AsPercent) && cell.Number > 1
}
