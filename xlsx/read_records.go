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
	"grantplan/internal/workbook/table"
)

// findRecords finds the header of a sheet and gathers the rows below it. It returns false if there is no header.
// A sheet that is surely the declared one may have a header that is only partly known.
func (r *reader) findRecords(s *source, surely bool) bool {
	if s.decl.Settings {
		return r.findSettings(s)
	}
	header := s.findHeader(surely)
	if header.Headings == nil {
		return false
	}
	m, headings := findMatrix(s, r.sources, header.Names, s.allHeadings(header))
	placeColumns(s, r.decls, headings)
	s.gatherRecords()
	s.noteAdditions(headings)
	if m != nil {
		m.unpivot()
	}
	return true
}

// gatherRecords leaves out the rows that are blank, but for those of a matrix, which has its figures elsewhere.
func (s *source) gatherRecords() {
	rows, width := s.body(), len(s.places)
	cells := make([]*grid.Cell, len(rows)*width)
	s.records = make([]table.Record, len(rows))
	for i := range rows {
		rec := table.Record{Row: &rows[i], Fields: cells[i*width:][:width]}
		for column, at := range s.places {
			if at.Row > 0 && !s.unpivoted.Has(column) {
				rec.Fields[column] = s.valueOf(rec.Number, rec.Cell(at.Col))
			}
		}
		s.records[i] = rec
	}
	s.fillMerges()
	s.blankNotes()
	if s.unpivoted == 0 {
		s.records = slices.DeleteFunc(s.records, func(rec table.Record) bool {
			isBlank := rec.IsBlank(s.decl)
			if isBlank {
				s.settle(rec.Number, table.NothingToRead)
			}
			return isBlank
		})
		s.joinLists()
	}
}

// valueOf works out a formula that has no value, and returns nil for a cell that only stands for a blank.
func (s *source) valueOf(row int, cell *grid.Cell) *grid.Cell {
	if cell == nil {
		return nil
	}
	if cell.Kind == grid.Uncached {
		s.values.File.Calculate(s.cells, row, cell)
	}
	if cell.Kind == grid.Text && parse.IsPlaceholder(cell.Text) {
		return nil
	}
	return cell
}

// fillMerges gives each cell of a merged range the value of its first.
func (s *source) fillMerges() {
	effort := 0 // ranges never overlap in a sound file, but nothing stops them
	for _, m := range s.cells.Merges {
		if m.Top <= s.header {
			continue
		}
		value := s.valueOf(m.Top, s.cells.Cell(m.Top, m.Left))
		i, _ := slices.BinarySearchFunc(s.records, m.Top, func(rec table.Record, n int) int { return rec.Number - n })
		for ; value != nil && i < len(s.records) && s.records[i].Number <= m.Bottom && effort < 2*maxFilledCells; i++ {
			s.fill(&s.records[i], m, value)
			effort++
		}
	}
}

func (s *source) fill(rec *table.Record, m grid.Range, value *grid.Cell) {
	covered := 0
	for column, at := range s.places {
		if at.Row == 0 || s.unpivoted.Has(column) || at.Col < m.Left || at.Col > m.Right {
			continue
		}
		rec.Fields[column] = value
		if rec.Number > m.Top {
			rec.Borrowed.Add(column)
		}
		covered++
	}
	rec.Spread = rec.Spread || covered > 1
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
		for ; i+1 < len(s.records) && extends(s.records[i+1], rec, list); i++ {
			s.settle(s.records[i+1].Number, table.Read)
			names = append(names, table.SplitList(s.records[i+1].Fields[list].String())...)
		}
		if names != nil {
			whole := *rec.Fields[list]
			whole.Kind, whole.Text = grid.Text, strings.Join(append(table.SplitList(whole.String()), names...), ";")
			rec.Fields[list] = &whole
		}
		joined = append(joined, rec)
	}
	s.records = joined
}

// extends reports whether a record shares every cell with an earlier one, but for its own entry in a list.
func extends(rec, first table.Record, list int) bool {
	for i, cell := range rec.Fields {
		if i != list && cell != first.Fields[i] {
			return false
		}
	}
	isName := func(c *grid.Cell) bool { return c != nil && (c.Kind == grid.Text || c.Kind == grid.Number) }
	return rec.Borrowed != 0 && isName(rec.Fields[list]) && isName(first.Fields[list])
}

// warnHiddenStruckOrMerged warns of hidden rows and struck-out cells, which look deleted but are read, and of amounts
// that are merged over several rows, which count in full for each.
func (s *source) warnHiddenStruckOrMerged(records []table.Record) {
	var hidden []string
	var firstHidden Ref
	for _, rec := range records {
		if rec.Hidden {
			hidden = append(hidden, strconv.Itoa(rec.Number))
			if len(hidden) == 1 {
				firstHidden = s.at(rec.Number, &rec.Cells[0])
			}
		}
		if i := slices.IndexFunc(rec.Fields, func(c *grid.Cell) bool { return c != nil && c.Is(grid.Struck) }); i >= 0 {
			s.AddWarning(CodeHidden, s.at(rec.Number, rec.Fields[i]),
				fmt.Sprintf("%s is struck through, and is read all the same.", quoted(rec.Fields[i].String())),
				"Delete what should not count, or take the line off.")
		}
		for i := 0; rec.Borrowed != 0 && i < len(rec.Fields); i++ {
			if c := &s.decl.Columns[i]; rec.Borrowed.Has(i) && c.Kind.IsNumber() && c.Kind != schema.Share {
				s.AddWarning(CodeMerged, Ref{Sheet: s.sheet, Row: rec.Number, Col: s.places[i].Col},
					fmt.Sprintf("%s is merged with the cell above, so %s counts in full for each row.", c.Header, rec.Fields[i]),
					"If the rows share that figure, unmerge the cells and give each its part.")
			}
		}
	}
	hidden = slices.Compact(hidden) // a row of a matrix has many records
	if n := len(hidden); n > 0 {
		s.AddWarning(CodeHidden, firstHidden, fmt.Sprintf("%s %s %s hidden or filtered out, and read all the same.",
			words.Agree(n, "Row", "Rows"), words.Some(hidden, 8), words.Agree(n, "is", "are")),
			"Show all rows to check them, and delete those that should not count.")
	}
}

// judgePercentages notes the columns headed (%) in which some plain figure is above 1, and so cannot be a fraction.
func (s *source) judgePercentages(records []table.Record) {
	for i, unit := range s.units {
		isAboveOne := func(rec table.Record) bool { return isPlainAboveOne(rec.Fields[i]) }
		if unit.Percent && slices.ContainsFunc(records, isAboveOne) {
			s.percent.Add(i)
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
