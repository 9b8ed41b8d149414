package xlsx

import (
	"fmt"
	"reflect"
	"slices"

	"grantplan/internal/words"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/schema"
)

// settingsFrame is the table in which settings stand.
var settingsFrame = schema.Sheet{Name: "Settings", Columns: []schema.Column{
	{Header: "Setting", Aliases: []string{"Name", "Parameter", "Option", "Key"}, Required: true},
	{Header: "Value", Required: true},
}}

// matchSetting returns the index of the setting that text names, or -1.
func matchSetting(decl *schema.Sheet, text string) int {
	if h := newVocabulary(decl).match(text); h.likeness < typoName {
		return h.column
	}
	return -1
}

// findSettings gives s a record for each setting, in which only that setting's cell can be filled.
func (r *reader) findSettings(s *source) bool {
	frame := newSource(&settingsFrame)
	frame.sheet, frame.cells = s.sheet, s.cells
	v := s.vocabulary
	if headings := frame.findHeader(); headings != nil {
		r.placeColumns(frame, headings)
	} else if !frame.placeBesideNames(v) {
		return false
	}
	r.gatherRecords(frame)
	for _, rec := range frame.records {
		if frame.lacking == 0 && frame.asHeader(rec) == nil {
			r.placeSetting(s, frame, rec, v)
		}
	}
	return true
}

// placeBesideNames finds the columns of a list of settings that has no header.
func (s *source) placeBesideNames(v *vocabulary) bool {
	for _, row := range s.cells.Rows[:min(len(s.cells.Rows), 100)] {
		name := &row.Cells[0]
		if name.Kind == grid.Text && len(row.Cells) > 1 && v.match(name.Text).column >= 0 {
			s.places = []Ref{s.at(row.Number, name), s.at(row.Number, &row.Cells[1])}
			return true
		}
	}
	return false
}

func (r *reader) placeSetting(s, frame *source, rec record, v *vocabulary) {
	name, value := rec.cells[0], rec.cells[1]
	nameAt, valueAt := Ref{s.sheet, rec.Number, frame.places[0].Col}, Ref{s.sheet, rec.Number, frame.places[1].Col}
	if name == nil {
		r.AddError(CodeUnknownSetting, nameAt, fmt.Sprintf("The value %s has no setting beside it.", quoted(value.String())),
			"Name the setting, or delete the row.")
		return
	}
	h := v.match(name.String())
	if h.column < 0 && r.blank.claim(s.decl, name.String(), valueAt, value != nil) {
		return
	}
	switch i := h.column; {
	case i < 0 && r.isNote(frame, rec, false):
	case h.likeness >= typoName:
		r.AddError(CodeUnknownSetting, nameAt, fmt.Sprintf("There is no setting called %s.", quoted(name.String())),
			suggestSetting(v, name.String()))
	case !fits(&s.decl.Columns[i], h.unit):
		r.AddError(CodeUnit, nameAt, fmt.Sprintf("%s names a unit that the setting is not counted in.", quoted(name.Text)),
			fmt.Sprintf("Convert the value, and call the setting %s.", quoted(s.decl.Columns[i].Header)))
	case value == nil && s.has(i):
	case slices.ContainsFunc(s.records, func(earlier record) bool { return earlier.cells[i] != nil }):
		r.AddError(CodeDuplicate, valueAt, fmt.Sprintf("%s is already set at %s.", s.decl.Columns[i].Header, s.places[i]),
			"Delete one of the two rows.")
	default:
		s.places[i], s.units[i] = valueAt, h.unit
		r.added.areMeant = r.added.areMeant || s.decl.Columns[i].Added
		if value != nil {
			rec.cells, rec.borrowed = make([]*grid.Cell, len(s.places)), 0
			rec.cells[i] = value
			s.records = append(s.records, rec)
		}
	}
}

func suggestSetting(v *vocabulary, text string) string {
	meant := v.match(text).column
	var names []string
	for i := range v.decl.Columns {
		c := &v.decl.Columns[i]
		names = append(names, c.Header)
		if meant < 0 && (resembles(text, c.Header) || resembles(c.Header, text)) {
			meant = i
		}
	}
	if meant >= 0 {
		return fmt.Sprintf("Did you mean %s? If not, delete the row.", quoted(names[meant]))
	}
	return fmt.Sprintf("Delete the row, or use %s.", words.Either(names))
}

func (r *reader) readSettings(s *source, into reflect.Value) {
	r.warnHiddenStruckOrMerged(s, s.records)
	r.warnDatesOffByADay(s, s.records)
	s.judgePercentages(s.records)
	cells := make([]*grid.Cell, len(s.places))
	for _, rec := range s.records {
		i := slices.IndexFunc(rec.cells, func(c *grid.Cell) bool { return c != nil })
		cells[i] = rec.cells[i]
	}
	row := s.begin(into, 0)
	for i, cell := range cells {
		if !r.Incomplete(s.decl.Name) || !s.decl.Columns[i].Required {
			r.readCell(s, row, i, cell)
		}
	}
	r.learnRules(s.decl, into.Type())
	r.applyRules(row)
}
