package xlsx

import (
	"fmt"
	"maps"
	"slices"

	"grantplan/internal/workbook/table"
)

// SparingNotes calls read, which decodes a book and checks it, so that a workbook still opens in which a column that
// the first release passed over holds its owner's notes.
//
// If cells of such a column make no sense, the book is read again as if they were blank, and their errors become
// warnings. What does make sense stays an error: a contradiction, or a slip in a known name. So does everything in a
// workbook that the first release could not have opened, since its owner means those columns to count.
func SparingNotes[R any](book *Book, read func(*Book) (R, *Diagnostics)) (R, *Diagnostics) {
	spared := *book
	spared.notes = map[Ref]Diagnostic{}
	whole, first := read(&spared)
	result, d := whole, first
	for d.findNotes(spared.notes) {
		result, d = read(&spared)
	}
	if slices.ContainsFunc(d.kept, func(p Diagnostic) bool { return p.Severity == SeverityError && !first.seen[p] }) {
		return whole, first // they were needed after all
	}
	for _, at := range slices.SortedFunc(maps.Keys(spared.notes), d.compare) {
		d.add(spared.notes[at])
	}
	return result, d
}

// additions is what a workbook has of the sheets, columns and settings that are tagged as added.
type additions struct {
	areMeant bool                // the workbook is not complete without them
	sheets   []string            // as the workbook spells them
	columns  map[Ref]addedColumn // by sheet and column, with Row 0
	unlike   map[Ref]bool        // cells with a name that is not even close to a known one
}

// An addedColumn is a column that may hold notes.
type addedColumn struct {
	table.Heading
	filled []int // the rows in which it is
}

// noteAdditions records the added columns of a sheet, and whether some row cannot do without one.
func (s *source) noteAdditions(headings []table.Heading) {
	for _, h := range headings {
		if h.Column < 0 || !s.decl.Columns[h.Column].Added {
			continue
		}
		column, beside := addedColumn{Heading: h}, s.decl.Columns[h.Column].Beside
		for _, rec := range s.records {
			if s.valueOf(rec.Number, rec.Cell(h.At.Col)) == nil {
				continue
			}
			column.filled = append(column.filled, rec.Number)
			isFilled := func(field string) bool { return rec.Fields[s.decl.IndexOf(field)] != nil }
			s.added.areMeant = s.added.areMeant || len(beside) > 0 && !slices.ContainsFunc(beside, isFilled)
		}
		if s.added.columns == nil {
			s.added.columns = map[Ref]addedColumn{}
		}
		s.added.columns[Ref{Sheet: s.sheet, Col: h.At.Col}] = column
	}
}

// holdsNotes reports whether a cell, a column (by its header) or a sheet is known to hold notes.
func holdsNotes(notes map[Ref]Diagnostic, at Ref) bool {
	_, ok := notes[at]
	return ok
}

// blankNotes takes the cells that hold notes out of a sheet's records.
func (s *source) blankNotes() {
	for i := 0; len(s.notes) > 0 && i < len(s.records); i++ {
		for column, at := range s.places {
			if holdsNotes(s.notes, Ref{Sheet: s.sheet, Row: s.records[i].Number, Col: at.Col}) {
				s.records[i].Fields[column] = nil
			}
		}
	}
}

// findNotes adds the places to leave out, each with its warning, and reports whether there are new ones.
func (d *Diagnostics) findNotes(notes map[Ref]Diagnostic) bool {
	if d.added.areMeant {
		return false
	}
	known := len(notes)
	spare := func(at Ref, p Diagnostic, what string) {
		if _, isKnown := notes[at]; !isKnown {
			p.Severity, p.Message = SeverityWarning, fmt.Sprintf("%s %s is taken for a note, and not read.", p.Message, what)
			notes[at] = p
		}
	}
	faults := map[Ref][]Diagnostic{}
	for _, p := range d.kept {
		switch column := (Ref{Sheet: p.Cell.Sheet, Col: p.Cell.Col}); {
		case p.Severity != SeverityError:
		case p.Code == CodeMissingHeader || p.Code == CodeMissingColumn:
			if slices.Contains(d.added.sheets, p.Cell.Sheet) {
				spare(Ref{Sheet: p.Cell.Sheet}, p, "The sheet")
			}
		case d.added.columns[column].At.Row > 0 && d.isUnreadable(p):
			faults[column] = append(faults[column], p)
		}
	}
	for at, all := range faults {
		// Where most cells are notes, the few that happen to make sense are not meant either.
		if c := d.added.columns[at]; all[0].Cell == c.At || len(all) > min(len(c.filled)/2, mostAlike-1) {
			spare(c.At, all[0], "The column "+quoted(c.Text))
			continue
		}
		for _, p := range all {
			spare(p.Cell, p, "The cell")
		}
	}
	return len(notes) > known
}

// isUnreadable reports whether an error says that a cell or a header cannot be read at all.
func (d *Diagnostics) isUnreadable(p Diagnostic) bool {
	switch p.Code {
	case CodeHeader, CodeUnit, CodeBadValue, CodeFormula, CodeAmbiguous, CodeOutOfRange:
		return true
	case CodeMissingValue: // a date, where no setting says which week it is in
		_, isFilled := slices.BinarySearch(d.added.columns[Ref{Sheet: p.Cell.Sheet, Col: p.Cell.Col}].filled, p.Cell.Row)
		return isFilled
	default:
		return p.Code == CodeUnknownName && d.added.unlike[p.Cell]
	}
}

// noteUnknown records whether an unknown name is close to a known one. If one name in a cell is, the whole cell is
// taken for data with a typing error, not for a note.
func (a *additions) noteUnknown(at Ref, isSlip bool) {
	if a.columns[Ref{Sheet: at.Sheet, Col: at.Col}].At.Row == 0 {
		return
	}
	if a.unlike == nil {
		a.unlike = map[Ref]bool{}
	}
	wasUnlike, isKnown := a.unlike[at]
	a.unlike[at] = !isSlip && (wasUnlike || !isKnown)
}
