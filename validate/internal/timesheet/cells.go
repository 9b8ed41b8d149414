package timesheet

import (
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
	"grantplan/templates"
	"grantplan/xlsx"
)

var workbookLimits = grid.Limits{UnpackedBytes: maxUnpackedBytes, TextBytes: maxWorkbookBytes}

// Pasted reads the Actuals sheet of an input workbook if it holds an export as it came, with headers that are not the
// sheet's own. Otherwise it returns nil, and leaves the sheet and its problems to xlsx.Decode.
// It asks for the terms only if there is such a sheet.
func Pasted(workbook []byte, terms func() Terms) *Table {
	file, err := grid.Open(workbook, workbookLimits)
	if err != nil {
		return nil
	}
	i := slices.IndexFunc(file.Sheets(), isActuals)
	if i < 0 {
		return nil
	}
	sheet := file.Sheets()[i].Name
	t, err := readSheet(file, sheet, sheet, func(h *header) bool { return !h.isPlain() }, &headerSearch{terms: terms()})
	if t != nil {
		t.fault = err
	}
	return t
}

var actualsSheet = sync.OnceValue(func() schema.Sheet {
	sheets := schema.Of(reflect.TypeFor[templates.Input]())
	return sheets[slices.IndexFunc(sheets, func(s schema.Sheet) bool { return s.Name == "Actuals" })]
})

func isActuals(info grid.SheetInfo) bool {
	decl := actualsSheet()
	name := strings.TrimLeft(parse.Key(info.Name), "0123456789")
	isName := func(known string) bool { return parse.Key(known) == name }
	return isName(decl.Name) || slices.ContainsFunc(decl.Aliases, isName)
}

// readWorkbook reads each sheet that has known headers or, if there is a sheet Actuals, that alone.
func readWorkbook(name string, in io.Reader, terms Terms, d *xlsx.Diagnostics) (tables []*Table, err error) {
	data, err := io.ReadAll(&limited{in, maxWorkbookBytes})
	if err != nil {
		return nil, err
	}
	file, err := grid.Open(data, workbookLimits)
	if err != nil {
		return nil, err
	}
	if file.Property("creator") == "grantplan" && file.Property("contentStatus") != "" {
		return nil, &fault{code: xlsx.CodeResultGiven, message: "This is a result that grantplan wrote, not a timesheet.",
			remedy: "Give an export of the hours that were worked. For an earlier plan, use --previous."}
	}
	sheets := file.Sheets()
	if i := slices.IndexFunc(sheets, isActuals); i >= 0 {
		sheets = sheets[i : i+1]
	}
	var unread []*fault
	for _, sheet := range sheets {
		place, search := "["+name+"]"+sheet.Name, &headerSearch{terms: terms} // as Excel names a sheet of another workbook
		t, err := readSheet(file, sheet.Name, place, func(*header) bool { return true }, search)
		switch {
		case err != nil:
			return nil, err
		case t != nil:
			tables = append(tables, t)
		case search.tried > 1: // more than a note
			f := noHeader(search, cellsOf(place))
			if f.at == (xlsx.Ref{}) {
				f.at.Sheet = place
			}
			unread = append(unread, f)
		}
	}
	return tables, reportUnread(unread, len(tables) > 0, d)
}

// reportUnread deals with the sheets that have rows but no known header: fatal unless another sheet was read.
func reportUnread(unread []*fault, readAny bool, d *xlsx.Diagnostics) error {
	switch {
	case !readAny && len(unread) == 0:
		return noHeader(new(headerSearch), nil)
	case !readAny:
		return unread[0]
	}
	for _, f := range unread {
		d.AddWarning(f.code, f.at, f.message+" The sheet is not read.", "If it holds entries, give it the others' headers.")
	}
	return nil
}

func cellsOf(place string) func(line, column int) xlsx.Ref {
	return func(line, column int) xlsx.Ref { return xlsx.Ref{Sheet: place, Row: line, Col: max(column, 0) + 1} }
}

var errPassedOver = errors.New("the sheet is not wanted")

// readSheet returns nil unless the sheet has a header that is wanted. Place is the sheet's name in diagnostics.
func readSheet(
	file *grid.File, sheet, place string, wanted func(*header) bool, search *headerSearch,
) (t *Table, err error) {
	var r row
	err = file.Scan(sheet, func(cells grid.Row) error {
		r.fill(file, cells)
		if t != nil {
			return t.add(r)
		}
		switch h := search.try(r); {
		case h != nil && wanted(h):
			t = &Table{Name: place, Format: h.format, entries: newEntries(h, cellsOf(place))}
		case h != nil, search.isOver():
			return errPassedOver
		}
		return nil
	})
	if errors.Is(err, errPassedOver) {
		return nil, nil
	}
	return t, err
}

// earliestSerial is 1950-01-01. A smaller number in a date's format is a length of time.
const earliestSerial = 18_264

// fill writes cells as a CSV would have them.
func (r *row) fill(file *grid.File, cells grid.Row) {
	r.line, r.fields, r.stored = cells.Number, r.fields[:0], r.stored[:0]
	for i := range cells.Cells {
		cell := &cells.Cells[i]
		if cell.Col > mostColumns {
			break
		}
		for len(r.fields) < int(cell.Col)-1 {
			r.fields, r.stored = append(r.fields, ""), append(r.stored, false)
		}
		var text string
		stored := false
		switch {
		case cell.Kind != grid.Number:
			text = cell.String()
		case cell.Is(grid.AsDate) && cell.Number >= earliestSerial:
			text = file.Date(cell.Number).Round(time.Second).Format(time.DateTime)
		case cell.Is(grid.AsPercent):
			text = fmt.Sprintf("%g%%", parse.Shift(cell.Number, 2))
		default:
			text, stored = file.Format(cell).Typed(cell), true // task 1.10 is not 1.1
		}
		r.fields, r.stored = append(r.fields, text), append(r.stored, stored)
	}
}
