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

// fill writes cells as a CSV would have them. The columns of days are from 0.
func (r *row) fill(file *grid.File, cells *grid.Row, days []int) {
	r.line, r.fields, r.numbers = cells.Number, r.fields[:0], r.numbers[:0]
	for i := range cells.Cells {
		if cell := &cells.Cells[i]; cell.Col <= table.MostColumns {
			column := int(cell.Col) - 1
			r.set(column, cell, typed(file, cell, cell.Kind == grid.Number && slices.Contains(days, column)))
		}
	}
}

// set adds a field to the right of those that the row has. A dash is a blank.
func (r *row) set(column int, cell *grid.Cell, text string) {
	for len(r.fields) < column {
		r.fields, r.numbers = append(r.fields, ""), append(r.numbers, nil)
	}
	if cell.Kind != grid.Number {
		cell = nil
	}
	if parse.IsPlaceholder(text) {
		text = ""
	}
	r.fields, r.numbers = append(r.fields[:column], strings.TrimSpace(text)), append(r.numbers[:column], cell)
}

// typed returns a cell as one would type it. Where a day is expected, one that has lost its format is a day too.
func typed(file *grid.File, cell *grid.Cell, expectsDay bool) string {
	if cell.Kind != grid.Number {
		return cell.String()
	}
	_, isCompact := table.CompactDate(cell.Number)
	switch {
	case (cell.Is(grid.AsDate) || expectsDay && !isCompact) && cell.Number >= grid.EarliestSerial:
		return file.Date(cell.Number).Add(grid.TimeOfDay(cell.Number)).Format(time.DateTime)
	case cell.Is(grid.AsPercent):
		return fmt.Sprintf("%g%%", parse.Shift(cell.Number, 2))
	}
	return file.Format(cell).Typed(cell) // task 1.10 is not 1.1
}
