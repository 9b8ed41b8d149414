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
	"grantplan/internal/workbook/table"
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
	l, err := findLayout(table.SheetSource{File: file, Sheet: sheet}, file, terms(), cellsOf(sheet))
	if err != nil || l.isPlain() {
		return nil
	}
	return &Table{Name: sheet, unread: l}
}

// ReadRows reads the rows of a table that Pasted found, once the rest of the workbook has given its names.
func (t *Table) ReadRows(terms Terms) { t.fault, t.unread = t.readRows(t.unread, terms), nil }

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
		return nil, newError(xlsx.CodeResultGiven, xlsx.Ref{}, "This is a result that grantplan wrote, not a timesheet.",
			"Give an export of the hours that were worked. For an earlier plan, use --previous.")
	}
	actuals := slices.IndexFunc(file.Sheets(), isActuals)
	var unread []*table.ReadError
	for i, sheet := range file.Sheets() {
		t := &Table{Name: "[" + name + "]" + sheet.Name} // as Excel names a sheet of another workbook
		if actuals >= 0 && i != actuals {
			d.AddAccount(&table.Account{Name: t.Name, Unread: "as there is a sheet Actuals"})
			continue
		}
		l, err := findLayout(table.SheetSource{File: file, Sheet: sheet.Name}, file, terms, cellsOf(t.Name))
		if f, isHeaderless := errors.AsType[*table.ReadError](err); isHeaderless {
			d.AddAccount(&table.Account{Name: t.Name, Unread: "as it lacks the headers of a timesheet"})
			if len(l.top.Rows) > 1 { // more than a note
				f.At.Sheet, unread = t.Name, append(unread, f)
			}
			continue
		}
		if err == nil {
			err = t.readRows(l, terms)
		}
		if err != nil {
			return nil, err
		}
		tables = append(tables, t)
	}
	return tables, reportUnread(unread, len(tables) > 0, terms, d)
}

// reportUnread deals with the sheets that have rows but no known header: fatal unless another sheet was read.
func reportUnread(unread []*table.ReadError, readAny bool, terms Terms, d *xlsx.Diagnostics) error {
	switch {
	case !readAny && len(unread) == 0:
		return (&layout{top: new(grid.Sheet)}).noHeader(terms)
	case !readAny:
		return unread[0]
	}
	for _, f := range unread {
		d.AddWarning(xlsx.Code(f.Code), f.At, f.Message+" The sheet is not read.",
			"If it holds entries, give it the others' headers.")
	}
	return nil
}

func cellsOf(place string) func(line, column int) xlsx.Ref {
	return func(line, column int) xlsx.Ref { return xlsx.Ref{Sheet: place, Row: line, Col: max(column, 0) + 1} }
}

// fill writes cells as a CSV would have them.
func (r *row) fill(file *grid.File, cells *grid.Row) {
	r.line, r.fields, r.stored = cells.Number, r.fields[:0], r.stored[:0]
	for i := range cells.Cells {
		if cell := &cells.Cells[i]; cell.Col <= table.MostColumns {
			r.set(int(cell.Col)-1, file, cell)
		}
	}
}

// set adds a field to the right of those that the row has.
func (r *row) set(column int, file *grid.File, cell *grid.Cell) {
	for len(r.fields) < column {
		r.fields, r.stored = append(r.fields, ""), append(r.stored, false)
	}
	text, stored := typed(file, cell)
	r.fields, r.stored = append(r.fields[:column], text), append(r.stored[:column], stored)
}

// typed returns a cell as text, and whether that is a number which the workbook holds as one.
func typed(file *grid.File, cell *grid.Cell) (text string, stored bool) {
	switch {
	case cell.Kind != grid.Number:
		text = cell.String()
	case cell.Is(grid.AsDate) && cell.Number >= grid.EarliestSerial:
		text = file.Date(cell.Number).Round(time.Second).Format(time.DateTime)
	case cell.Is(grid.AsPercent):
		text = fmt.Sprintf("%g%%", parse.Shift(cell.Number, 2))
	default:
		text, stored = file.Format(cell).Typed(cell), true // task 1.10 is not 1.1
	}
	return text, stored
}
