package xlsx

import (
	"fmt"
	"maps"
	"slices"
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
	heading
	filled []int // the rows in which it is
}

// noteAdditions records the added columns of a sheet, and whether some row cannot do without one.
func (r *reader) noteAdditions(s *source, headings []heading) {
	for _, h := range headings {
		if h.column < 0 || !s.decl.Columns[h.column].Added {
			continue
		}
		column, beside := addedColumn{heading: h}, s.decl.Columns[h.column].Beside
		for _, rec := range s.records {
			if r.valueOf(s, rec.Number, rec.Cell(h.at.Col)) == nil {
				continue
			}
			column.filled = append(column.filled, rec.Number)
			isFilled := func(field string) bool { return rec.cells[s.decl.IndexOf(field)] != nil }
			r.added.areMeant = r.added.areMeant || len(beside) > 0 && !slices.ContainsFunc(beside, isFilled)
		}
		if r.added.columns == nil {
			r.added.columns = map[Ref]addedColumn{}
		}
		r.added.columns[Ref{s.sheet, 0, h.at.Col}] = column
	}
}

// holdsNotes reports whether a cell, a column (by its header) or a sheet is known to hold notes.
func (r *reader) holdsNotes(at Ref) bool {
	_, ok := r.notes[at]
	return ok
}

// blankNotes takes the cells that hold notes out of a sheet's records.
func (r *reader) blankNotes(s *source) {
	for i := 0; len(r.notes) > 0 && i < len(s.records); i++ {
		for column, at := range s.places {
			if r.holdsNotes(Ref{s.sheet, s.records[i].Number, at.Col}) {
				s.records[i].cells[column] = nil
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
		switch column := (Ref{p.Cell.Sheet, 0, p.Cell.Col}); {
		case p.Severity != SeverityError:
		case p.Code == CodeMissingHeader || p.Code == CodeMissingColumn:
			if slices.Contains(d.added.sheets, p.Cell.Sheet) {
				spare(Ref{Sheet: p.Cell.Sheet}, p, "The sheet")
			}
		case d.added.columns[column].at.Row > 0 && d.isUnreadable(p):
			faults[column] = append(faults[column], p)
		}
	}
	for at, all := range faults {
		// Where most cells are notes, the few that happen to make sense are not meant either.
		if c := d.added.columns[at]; all[0].Cell == c.at || len(all) > min(len(c.filled)/2, mostAlike-1) {
			spare(c.at, all[0], "The column "+quoted(c.text))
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
		_, isFilled := slices.BinarySearch(d.added.columns[Ref{p.Cell.Sheet, 0, p.Cell.Col}].filled, p.Cell.Row)
		return isFilled
	default:
		return p.Code == CodeUnknownName && d.added.unlike[p.Cell]
	}
}

// noteUnknown records whether an unknown name is close to a known one. If one name in a cell is, the whole cell is
// taken for data with a typing error, not for a note.
func (a *additions) noteUnknown(at Ref, isSlip bool) {
	if a.columns[Ref{at.Sheet, 0, at.Col}].at.Row == 0 {
		return
	}
	if a.unlike == nil {
		a.unlike = map[Ref]bool{}
	}
	wasUnlike, isKnown := a.unlike[at]
	a.unlike[at] = !isSlip && (wasUnlike || !isKnown)
}
