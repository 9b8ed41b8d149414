package xlsx

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
)

// dataRecords leaves out the repeated headers, notes, headings and totals of a table.
func (r *reader) dataRecords(s *source) []record {
	data := make([]record, 0, len(s.records))
	sums, footer := newRunningSums(len(s.places)), s.footer()
	for i, rec := range s.records {
		if headings := s.asHeader(rec); headings != nil {
			if !r.continuesTable(s, headings) {
				break
			}
			continue
		}
		figures := r.figures(s, rec, sums.scratch)
		switch {
		case r.isTotal(s, rec, figures, sums):
			sums.endGroup()
		case r.isNote(s, rec, i >= footer):
		default:
			data = append(data, rec)
			sums.add(figures)
		}
	}
	return data
}

// asHeader returns the headings of a record that is a header, as above each table that was pasted in; or else nil.
func (s *source) asHeader(rec record) []heading {
	if slices.ContainsFunc(rec.cells, isFigure) {
		return nil
	}
	names := 0
	for _, cell := range rec.cells {
		if cell != nil && s.vocabulary.match(cell.Text).likeness < typoName {
			names++
		}
	}
	if names < 2 || rec.loneText() != nil {
		return nil
	}
	return s.headingsOf(rec.Row)
}

// isFigure reports whether a cell is plainly no header: a number, or text such as "50%" and "M7".
func isFigure(cell *grid.Cell) bool {
	return cell != nil && (cell.Kind != grid.Text || strings.Trim(cell.Text, "0123456789") != cell.Text)
}

// continuesTable refuses a second header whose columns or units are not those of the first.
func (r *reader) continuesTable(s *source, headings []heading) bool {
	for _, h := range headings {
		if h.likeness >= typoName || s.lacking.has(h.column) {
			continue
		}
		if first := s.cells.Cell(s.header, h.at.Col); first != nil && parse.Key(first.Text) == parse.Key(h.text) &&
			parse.ReadUnit(first.Text) == parse.ReadUnit(h.text) {
			continue
		}
		unit := s.units[h.column]
		if s.places[h.column].Col != h.at.Col || unit.Percent != h.unit.Percent || unit.Power != h.unit.Power ||
			!fits(&s.decl.Columns[h.column], h.unit) {
			r.markBroken(s.decl.Name)
			r.AddError(CodeHeader, h.at,
				fmt.Sprintf("A second table starts here, and its column %s does not match the header in row %d.",
					quoted(h.text), s.header),
				"Give both tables the same columns, in the same order and units.")
			return false
		}
	}
	return true
}

// isComplete reports whether a record has all the cells that a row of data must have.
func (s *source) isComplete(rec record) bool {
	for i := range s.decl.Columns {
		if s.decl.Columns[i].Required && s.has(i) && rec.cells[i] == nil {
			return false
		}
		if _, ok := s.decl.Columns[i].Rule("required_without_all"); ok && rec.cells[i] == nil &&
			!slices.ContainsFunc(s.decl.Alternatives(i), func(k int) bool { return rec.cells[k] != nil }) {
			return false
		}
	}
	return true
}

// footer returns the index from which the records are lone pieces of text, below the table and a blank row.
func (s *source) footer() int {
	start := len(s.records)
	for i := start - 1; i > 0 && s.records[i].loneText() != nil; i-- {
		if s.records[i].Number > s.records[i-1].Number+1 {
			start = i
		}
	}
	return start
}

// loneText returns the cell of a record that has nothing but one piece of text, or nil.
func (rec record) loneText() (only *grid.Cell) {
	for _, cell := range rec.cells {
		if cell == nil {
			continue
		}
		if cell.Kind != grid.Text || only != nil && only != cell {
			return nil
		}
		only = cell
	}
	return only
}

var noteMarks = regexp.MustCompile(`(?i)^\s*([*#†]|//|` +
	`(notes?|nota|notas|n\.?b\.?|sources?|fuente|font|quelle|bron|comments?|remarks?|hinweis|remarque)\s*:)`)

// isNote recognises a row with one piece of text, or with a label such as "Checked by:" and what follows it. Unless
// that is plainly a note, the user is told, because it might be a row of data that was never finished.
func (r *reader) isNote(s *source, rec record, inFooter bool) bool {
	text := rec.loneText()
	switch first := &rec.Cells[0]; {
	case text != nil && (rec.spread || noteMarks.MatchString(text.Text)):
		return true
	case text != nil && !s.isComplete(rec) && (inFooter || text.Is(grid.Bold) || isProse(text.Text)):
	case !strings.HasSuffix(strings.TrimSpace(first.Text), ":") || !slices.Contains(rec.cells, first):
		return false
	case noteMarks.MatchString(first.Text):
		return true
	case s.decl == &settingsFrame && text == nil: // a setting that is misspelt
		return false
	default:
		text = first
	}
	r.AddWarning(CodeRowRole, s.at(rec.Number, text),
		fmt.Sprintf("The row %s is taken for a note or a heading, and is not read.", quoted(text.Text)),
		`If it is data, fill it in like the other rows. If it is a note, start it with "Note:".`)
	return true
}

func isProse(text string) bool {
	return len(strings.Fields(text)) >= 5 || strings.Contains(text, ":")
}
