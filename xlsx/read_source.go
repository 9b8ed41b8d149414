package xlsx

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
	"grantplan/internal/workbook/table"
)

// A source is a declared sheet as it was found in the workbook.
type source struct {
	*origin
	*Diagnostics
	values     *table.Values
	notes      map[Ref]Diagnostic // see SparingNotes
	blank      *blankSetting
	vocabulary *table.Vocabulary
	isFound    bool        // the workbook has a sheet for it
	cells      *grid.Sheet // nil if the sheet is absent or cannot be read
	header     int         // the number of the header's last row
	headings   []table.Heading
	units      []parse.Unit
	records    []table.Record
	lacking    table.ColumnSet // needed, absent, and reported as such
	percent    table.ColumnSet // headed (%), with figures that bear it out
	defaults   []reflect.Value // of the columns, made when first needed
	yearAt     Ref             // a column of years, which puts bare month numbers in doubt

	reasons   []table.Reason // for each of cells.Rows; see settle
	unreadWhy map[int]string // for some columns that are not read, a better reason than their headers give
	alsoRead  []int          // columns that are read and are not in places: those of a matrix, or of the settings
}

func (r *reader) newSource(decl *schema.Sheet) *source {
	n := len(decl.Columns)
	return &source{
		origin: &origin{sheet: decl.Name, decl: decl, places: make([]Ref, n)}, Diagnostics: r.Diagnostics,
		values: r.values, notes: r.notes, blank: &r.blank, vocabulary: table.NewVocabulary(decl),
		units: make([]parse.Unit, n), defaults: make([]reflect.Value, n), unreadWhy: map[int]string{},
	}
}

func (s *source) has(column int) bool { return s.places[column].Row > 0 }

// body returns the rows below the header.
func (s *source) body() []grid.Row { return s.cells.Between(s.header+1, math.MaxInt32-1) }

func (s *source) at(row int, cell *grid.Cell) Ref {
	return Ref{Sheet: s.sheet, Row: row, Col: int(cell.Col)}
}

func (s *source) reportEmpty() {
	if s.decl.Required && !s.decl.MayBeEmpty && !s.Incomplete(s.decl.Name) {
		s.markBroken(s.decl.Name)
		s.AddError(CodeMissingSheet, Ref{Sheet: s.sheet, Row: s.header + 1, Col: max(1, s.places[0].Col)},
			fmt.Sprintf("The %s sheet has no rows.", s.decl.Name), strings.TrimSpace("Fill it in. "+s.decl.Help))
	}
}

// findHeader returns the header that names the most columns, if one names enough. A sheet that is surely the declared
// one may name one column beside other text, so that the rest can be asked for.
func (s *source) findHeader(surely bool) table.Header {
	required := len(requiredHeaders(s.decl))
	h := s.vocabulary.FindHeader(s.cells, min(2, max(1, required)), required)
	if h.Headings == nil && surely {
		h = s.vocabulary.FindHeader(s.cells, 1, required)
		isKnown := func(h table.Heading) bool { return h.Likeness < table.TypoName }
		if len(h.Headings) < 2 || !slices.ContainsFunc(h.Headings, isKnown) {
			return table.Header{}
		}
	}
	s.header, s.headings = h.Last, slices.Clone(h.Headings)
	return h
}

// allHeadings adds the cells of the header that are not text, such as dates, and leaves out the columns of notes.
func (s *source) allHeadings(h table.Header) []table.Heading {
	for i := range h.Names.Cells {
		if cell := &h.Names.Cells[i]; cell.Kind != grid.Text && s.valueOf(h.Names.Number, cell) != nil {
			s.headings = append(s.headings, table.Heading{
				Text: s.values.TextOf(cell), At: s.at(h.Names.Number, cell), Column: -1, Likeness: table.OtherName})
		}
	}
	slices.SortFunc(s.headings, func(a, b table.Heading) int { return a.At.Col - b.At.Col })
	var headings []table.Heading
	for _, heading := range s.headings {
		if holdsNotes(s.notes, heading.At) {
			s.unreadWhy[heading.At.Col] = "taken for notes"
		} else {
			headings = append(headings, heading)
		}
	}
	return headings
}

// classifier returns one that starts at the top of the table.
func (s *source) classifier(isName func(table.Record, int) bool) *table.Classifier {
	c := &table.Classifier{Vocabulary: s.vocabulary, IsName: isName, Figure: s.values.Figure}
	for i := range s.places {
		if !s.has(i) {
			c.Absent.Add(i)
		}
	}
	return c
}

// dataRecords leaves out the repeated headers, notes, headings and totals of a table.
func (s *source) dataRecords(isName func(table.Record, int) bool) []table.Record {
	data, c := make([]table.Record, 0, len(s.records)), s.classifier(isName)
	s.markFooter()
	for _, rec := range s.records {
		v := c.Classify(rec)
		s.report(rec, v)
		if v.Role == table.Repeated && !s.continuesTable(rec.Row) {
			break
		}
		if v.Role == table.Data {
			data = append(data, rec)
		}
	}
	return data
}

// report records what a row is taken for, and tells of any doubt.
func (s *source) report(rec table.Record, v table.Verdict) {
	s.settle(rec.Number, v.Reason)
	switch {
	case v.Doubt == nil:
	case v.Role == table.Unsettled:
		s.AddError(Code(v.Doubt.Code), s.at(rec.Number, v.Cell), v.Doubt.Message, v.Doubt.Remedy)
	default:
		s.AddWarning(Code(v.Doubt.Code), s.at(rec.Number, v.Cell), v.Doubt.Message, v.Doubt.Remedy)
	}
}

// markFooter finds the lone pieces of text below the table and a blank row.
func (s *source) markFooter() {
	start := len(s.records)
	for i := start - 1; i > 0 && s.records[i].LoneText() != nil; i-- {
		if s.records[i].Number > s.records[i-1].Number+1 {
			start = i
		}
	}
	for i := start; i < len(s.records); i++ {
		s.records[i].InFooter = true
	}
}

// continuesTable refuses a second header whose columns or units are not those of the first.
func (s *source) continuesTable(header *grid.Row) bool {
	for _, h := range s.vocabulary.Headings(s.sheet, header) {
		if h.Likeness >= table.TypoName || s.lacking.Has(h.Column) {
			continue
		}
		if first := s.cells.Cell(s.header, h.At.Col); first != nil && parse.Key(first.Text) == parse.Key(h.Text) &&
			parse.ReadUnit(first.Text) == parse.ReadUnit(h.Text) {
			continue
		}
		unit := s.units[h.Column]
		if s.places[h.Column].Col != h.At.Col || unit.Percent != h.Unit.Percent || unit.Power != h.Unit.Power ||
			!table.Fits(&s.decl.Columns[h.Column], h.Unit) {
			s.markBroken(s.decl.Name)
			s.AddError(CodeHeader, h.At,
				fmt.Sprintf("A second table starts here, and its column %s does not match the header in row %d.",
					quoted(h.Text), s.header),
				"Give both tables the same columns, in the same order and units.")
			return false
		}
	}
	return true
}
