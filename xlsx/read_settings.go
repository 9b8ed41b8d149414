package xlsx

import (
	"fmt"
	"reflect"
	"slices"

	"grantplan/internal/words"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/schema"
	"grantplan/internal/workbook/table"
)

// settingsFrame is the table in which settings stand.
var settingsFrame = schema.Sheet{Name: "Settings", Columns: []schema.Column{
	{Header: "Setting", Aliases: []string{"Name", "Parameter", "Option", "Key"}, Required: true},
	{Header: "Value", Required: true},
}}

var leftBlank = table.Reason{Role: table.Blank, Why: "no value, so the default holds"}

// matchSetting returns the index of the setting that text names, or -1.
func matchSetting(decl *schema.Sheet, text string) int {
	if h := table.NewVocabulary(decl).Match(text); h.Likeness < table.TypoName {
		return h.Column
	}
	return -1
}

// findSettings gives s a record for each setting, in which only that setting's cell can be filled.
func (r *reader) findSettings(s *source) bool {
	frame := r.newSource(&settingsFrame)
	frame.sheet, frame.cells = s.sheet, s.cells
	v := s.vocabulary
	if header := frame.findHeader(false); header.Headings != nil {
		placeColumns(frame, r.decls, header.Headings)
	} else if !frame.placeBesideNames(v) {
		return false
	}
	frame.gatherRecords()
	rows := frame.classifier(nil)
	for _, rec := range frame.records {
		switch {
		case frame.lacking != 0:
		case rows.IsHeader(rec):
			frame.settle(rec.Number, table.HeaderAgain)
		default:
			frame.report(rec, r.placeSetting(s, frame, rec, rows))
		}
	}
	s.header, s.headings, s.reasons = frame.header, frame.headings, frame.reasons
	s.alsoRead = []int{frame.places[0].Col, frame.places[1].Col}
	for _, h := range frame.headings {
		if h.Text == schema.HelpHeader { // the template's own column is not worth a mention in the account
			s.alsoRead = append(s.alsoRead, h.At.Col)
		}
	}
	return true
}

// placeBesideNames finds the columns of a list of settings that has no header.
func (s *source) placeBesideNames(v *table.Vocabulary) bool {
	for _, row := range s.cells.Rows[:min(len(s.cells.Rows), 100)] {
		name := &row.Cells[0]
		if name.Kind == grid.Text && len(row.Cells) > 1 && v.Match(name.Text).Column >= 0 {
			s.places = []Ref{s.at(row.Number, name), s.at(row.Number, &row.Cells[1])}
			return true
		}
	}
	return false
}

func (r *reader) placeSetting(s, frame *source, rec table.Record, rows *table.Classifier) table.Verdict {
	v, refused := s.vocabulary, table.Verdict{Reason: table.AfterError}
	name, value := rec.Fields[0], rec.Fields[1]
	nameAt := Ref{Sheet: s.sheet, Row: rec.Number, Col: frame.places[0].Col}
	valueAt := Ref{Sheet: s.sheet, Row: rec.Number, Col: frame.places[1].Col}
	if name == nil {
		r.AddError(CodeUnknownSetting, nameAt, fmt.Sprintf("The value %s has no setting beside it.", quoted(value.String())),
			"Name the setting, or delete the row.")
		return refused
	}
	h := v.Match(name.String())
	if h.Column < 0 && r.blank.claim(s.decl, name.String(), valueAt, value != nil) {
		return table.Verdict{Reason: table.Reason{Role: table.Excluded, Why: r.blank.why()}}
	}
	// A label with a value beside it is a setting that is misspelt, unless it is marked as a note.
	if note, ok := rows.JudgeNote(rec); ok && h.Column < 0 && (rec.LoneText() != nil || table.IsMarkedAsNote(name.Text)) {
		return note
	}
	switch i := h.Column; {
	case h.Likeness >= table.TypoName:
		r.AddError(CodeUnknownSetting, nameAt, fmt.Sprintf("There is no setting called %s.", quoted(name.String())),
			suggestSetting(s, name.String()))
	case !table.Fits(&s.decl.Columns[i], h.Unit):
		r.AddError(CodeUnit, nameAt, fmt.Sprintf("%s names a unit that the setting is not counted in.", quoted(name.Text)),
			fmt.Sprintf("Convert the value, and call the setting %s.", quoted(s.decl.Columns[i].Header)))
	case value == nil && s.has(i):
		return table.Verdict{Reason: leftBlank}
	case slices.ContainsFunc(s.records, func(earlier table.Record) bool { return earlier.Fields[i] != nil }):
		r.AddError(CodeDuplicate, valueAt, fmt.Sprintf("%s is already set at %s.", s.decl.Columns[i].Header, s.places[i]),
			"Delete one of the two rows.")
	default:
		s.places[i], s.units[i] = valueAt, h.Unit
		r.added.areMeant = r.added.areMeant || s.decl.Columns[i].Added
		if value == nil {
			return table.Verdict{Reason: leftBlank}
		}
		rec.Fields, rec.Borrowed = make([]*grid.Cell, len(s.places)), 0
		rec.Fields[i] = value
		s.records = append(s.records, rec)
		return table.Verdict{Reason: table.Read}
	}
	return refused
}

func suggestSetting(s *source, text string) string {
	meant := s.vocabulary.Match(text).Column
	var names []string
	for i := range s.decl.Columns {
		c := &s.decl.Columns[i]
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
	s.warnHiddenStruckOrMerged(s.records)
	s.warnDatesOffByADay(s.records)
	s.judgePercentages(s.records)
	cells := make([]*grid.Cell, len(s.places))
	for _, rec := range s.records {
		i := slices.IndexFunc(rec.Fields, func(c *grid.Cell) bool { return c != nil })
		cells[i] = rec.Fields[i]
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
