package grid

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

const maxMerges = 500_000

// Sheet reads a whole sheet and keeps it, within the file's limits.
func (f *File) Sheet(name string) (*Sheet, error) {
	if sheet := f.kept[name]; sheet != nil {
		return sheet, nil
	}
	sheet := &Sheet{Name: name}
	s := scanner{file: f, keeps: true, visit: func(r Row) error {
		r.Cells = slices.Clone(r.Cells)
		sheet.Rows = append(sheet.Rows, r)
		return f.useRow(len(r.Cells))
	}}
	if err := s.scan(name); err != nil {
		return nil, err
	}
	slices.SortStableFunc(sheet.Rows, func(a, b Row) int { return a.Number - b.Number })
	for i := 1; i < len(sheet.Rows); i++ {
		if n := sheet.Rows[i].Number; n == sheet.Rows[i-1].Number {
			return nil, damaged(theSheet, fmt.Errorf("it has row %d twice", n))
		}
	}
	sheet.Merges = s.merges
	f.kept[name] = sheet
	return sheet, nil
}

// Forget lets go of the sheets that were kept.
func (f *File) Forget() {
	f.kept, f.calculator, f.used = map[string]*Sheet{}, nil, Limits{}
	f.prepared, f.shared, f.styles = false, nil, nil
}

func (f *File) useRow(cells int) error {
	f.used.Rows++
	f.used.Cells += cells
	switch {
	case exceeds(f.used.Rows, f.limits.Rows):
		return tooMany("filled rows", f.limits.Rows)
	case exceeds(f.used.Cells, f.limits.Cells):
		return tooMany("filled cells", f.limits.Cells)
	}
	return nil
}

// Scan calls visit for each row that has a filled cell, and keeps nothing. The row's Cells are reused after the
// call. An error from visit ends the scan and is returned as it is.
func (f *File) Scan(name string, visit func(Row) error) error {
	return (&scanner{file: f, visit: visit}).scan(name)
}

// prepare reads what the cells of all sheets refer to.
func (f *File) prepare() error {
	if f.prepared {
		return f.fault
	}
	f.prepared = true
	if f.parts[partKey(f.stylesPart)] != nil {
		f.fault = f.readStyles()
	}
	if f.parts[partKey(f.stringsPart)] != nil && f.fault == nil {
		f.fault = f.readSharedText()
	}
	return f.fault
}

// A scanner makes one pass over a sheet.
type scanner struct {
	file    *File
	visit   func(Row) error
	keeps   bool  // the cells are kept, so their text counts against the limit
	stopped error // what visit returned
	row     Row
	value   []byte
	merges  []Range
	extent  int               // cells up to the last of each row, blank ones included
	guessed int               // rows that do not give their number
	masters map[string]master // of shared formulas
}

// A master is the cell that spells out a shared formula.
type master struct {
	formula  string
	row, col int
}

func (s *scanner) scan(name string) error {
	i := slices.IndexFunc(s.file.sheets, func(info SheetInfo) bool { return info.Name == name })
	if i < 0 {
		return &ReadError{Damaged, fmt.Sprintf("There is no sheet %q.", name), "Restore it."}
	}
	if err := s.file.prepare(); err != nil {
		return asFault(theFile, err)
	}
	s.masters = map[string]master{}
	err := s.file.walk(s.file.sheets[i].part, func(w *walker) {
		for depth := w.depth(); w.child(depth); {
			if w.is("row") {
				s.readRow(w)
			} else if w.is("mergeCell") {
				s.readMerge(w)
			}
		}
	})
	if err == nil || s.stopped != nil {
		return s.stopped
	}
	return asFault(theSheet, err)
}

func (s *scanner) readMerge(w *walker) {
	if area, ok := parseRange(w.attr("ref")); ok {
		s.merges = append(s.merges, area)
	}
	if len(s.merges) > maxMerges {
		w.err = tooMany("merged ranges", maxMerges)
	}
}

// parseRange reads a name such as B5, A2:C4 or A:C.
func parseRange(name string) (Range, bool) {
	first, last, isRange := strings.Cut(name, ":")
	if !isRange {
		last = first
	}
	top, left, firstOK := splitName(first)
	bottom, right, lastOK := splitName(last)
	if top == 0 && bottom == 0 {
		top, bottom = 1, maxRows
	}
	area := Range{min(top, bottom), min(left, right), max(top, bottom), max(left, right)}
	return area, firstOK && lastOK && area.Top > 0 && area.Left > 0
}

func (s *scanner) readRow(w *walker) {
	s.row = Row{Number: s.row.Number + 1, Cells: s.row.Cells[:0]}
	s.guessed++
	for name, value := range w.attributes {
		switch string(name) {
		case "r":
			s.row.Number = atoi(string(value))
			s.guessed--
		case "hidden":
			s.row.Hidden = s.row.Hidden || isTrue(string(value))
		case "ht":
			s.row.Hidden = s.row.Hidden || string(value) == "0"
		}
	}
	col := 0
	for depth := w.depth(); w.child(depth); {
		if w.is("c") {
			col = s.readCell(w, col+1)
		}
	}
	s.extent += col
	if w.err != nil || len(s.row.Cells) == 0 {
		return
	}
	w.err = s.orderCells()
	if w.err == nil {
		s.stopped = s.visit(s.row)
		w.err = s.stopped
	}
}

func (s *scanner) orderCells() error {
	if s.row.Number < 1 || s.row.Number > maxRows {
		return errors.New("a row lies outside the sheet")
	}
	cells := s.row.Cells
	slices.SortFunc(cells, func(a, b Cell) int { return int(a.Col - b.Col) })
	for i := 1; i < len(cells); i++ {
		if cells[i].Col == cells[i-1].Col {
			return fmt.Errorf("it has cell %s twice", CellName(s.row.Number, int(cells[i].Col)))
		}
	}
	return nil
}

// A stored is a <c> element.
type stored struct {
	kind     string // the t attribute
	hasValue bool   // it has a <v>, which is in scanner.value
	formula  string
	inline   richText
}

// readCell adds a cell to the row unless it is blank, and returns its column: col, unless it names another.
func (s *scanner) readCell(w *walker, col int) int {
	var c stored
	var look style
	inside := true
	for name, value := range w.attributes {
		switch string(name) {
		case "r":
			_, col, inside = splitName(value)
		case "s":
			look = itemAt(s.file.styles, atoi(string(value)))
		case "t":
			c.kind = cellType(value)
		}
	}
	if w.closing {
		return col
	}
	s.value = s.value[:0]
	for depth := w.depth(); w.child(depth); {
		switch string(w.name) {
		case "v":
			s.value, c.hasValue = append(s.value[:0], w.text()...), true
		case "is":
			c.inline = readRichText(w)
		case "f":
			c.formula = s.readFormula(w, col)
			look.traits |= formulaTraits(c.formula, col)
		}
	}
	cell, err := s.interpret(&c)
	switch {
	case w.err != nil:
	case err != nil:
		w.err = err
	case !inside || col < 1 || col > maxColumns || len(s.row.Cells) > maxColumns:
		w.err = errors.New("a cell lies outside the sheet")
	case cell.Kind != Text || !isBlank(cell.Text):
		cell.Col, cell.Traits, cell.format = int32(col), cell.Traits|look.traits, look.format
		cell.Traits |= itemAt(s.file.formats, int(look.format)).traitsOf(cell.Number)
		s.row.Cells = append(s.row.Cells, cell)
		if s.keeps {
			w.err = s.file.useText(len(cell.Text))
		}
	}
	return col
}

// cellType returns the t attribute without allocating.
func cellType(value []byte) string {
	for _, known := range [...]string{"s", "inlineStr", "str", "b", "e", "d"} {
		if string(value) == known {
			return known
		}
	}
	return "n"
}

func (s *scanner) readFormula(w *walker, col int) string {
	kind, group, area := w.attr("t"), w.attr("si"), w.attr("ref")
	formula := string(w.text())
	switch {
	case kind == "shared" && formula != "" && len(s.masters) < maxMerges:
		s.masters[group] = master{formula, s.row.Number, col}
	case kind == "shared" && formula == "":
		if m, ok := s.masters[group]; ok {
			return moveFormula(m.formula, s.row.Number-m.row, col-m.col)
		}
		return "#REF!"
	case kind == "array" && area != "", kind == "dataTable":
		return "{" + formula + "}"
	}
	return formula
}

// interpret returns the value of a stored cell. A blank one is Text with no text.
func (s *scanner) interpret(c *stored) (Cell, error) {
	value := string(bytes.TrimSpace(s.value))
	if c.formula != "" && s.lacksResult(c, value) {
		return Cell{Kind: Uncached, Text: c.formula}, nil
	}
	switch {
	case c.inline.text != "" || value == "":
		return Cell{Kind: Text, Text: c.inline.text, Traits: c.inline.traits}, nil
	case c.kind == "s":
		i, err := strconv.Atoi(value)
		if err != nil || i < 0 || i >= len(s.file.shared) {
			return Cell{}, errors.New("the text of a cell is missing")
		}
		return Cell{Kind: Text, Text: s.file.shared[i].text, Traits: s.file.shared[i].traits}, nil
	case c.kind == "e":
		return Cell{Kind: Error, Text: string(s.value)}, nil
	case c.kind == "b" && isTrue(value):
		return Cell{Kind: Bool, Number: 1}, nil
	case c.kind == "b":
		return Cell{Kind: Bool}, nil
	case c.kind == "d":
		if serial, ok := s.file.serial(value); ok {
			return Cell{Kind: Number, Number: serial, Traits: AsDate}, nil
		}
	case c.kind == "n" || c.kind == "":
		if n, err := strconv.ParseFloat(value, 64); err == nil && !math.IsInf(n, 0) && !math.IsNaN(n) {
			return Cell{Kind: Number, Number: n}, nil
		}
	}
	return Cell{Kind: Text, Text: unescape(strings.ToValidUTF8(string(s.value), "\uFFFD"))}, nil
}

// lacksResult reports whether a formula's cell holds nothing, or only what scripts write in place of a result.
func (s *scanner) lacksResult(c *stored, value string) bool {
	switch {
	case c.inline.text != "":
		return false
	case s.file.recalculates:
		return value == "" || value == "0"
	}
	return value == "" && (c.kind != "str" || !c.hasValue)
}
