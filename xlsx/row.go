package xlsx

import (
	"fmt"
	"reflect"
	"slices"

	"grantplan/internal/workbook/schema"
	"grantplan/internal/workbook/table"
	"grantplan/portfolio"
)

// A Row records where a row of a table, or a set of settings, was read from. It is embedded in the struct that
// declares the columns, and its methods take a pointer to another field of that same struct: t.At(&t.Project).
type Row struct {
	origin         *origin
	number         int32
	across         int32 // the column of the figure, if the row comes from a matrix
	filled, failed table.ColumnSet
}

// An origin is what the rows of one sheet have in common.
type origin struct {
	sheet  string // as the workbook spells it
	decl   *schema.Sheet
	offset uintptr // of the Row in its struct
	places []Ref   // of each column's header, or of each setting's value; Row is 0 if it is absent

	unpivoted table.ColumnSet // the columns that a matrix supplies
}

// At returns the cell of a field. If the sheet lacks that column, it returns the row's first cell.
func (r *Row) At(field any) Ref {
	if r.origin == nil {
		return Ref{}
	}
	column, isRead := r.columnOf(field)
	if !isRead {
		return r.firstCell()
	}
	return r.place(column)
}

// Has reports whether the cell of a field was filled in and is sound. A default does not count.
func (r *Row) Has(field any) bool {
	if r.origin == nil { // the row was made by a program
		return !reflect.ValueOf(field).Elem().IsZero()
	}
	column, isRead := r.columnOf(field)
	return isRead && (r.filled &^ r.failed).Has(column)
}

// OK reports whether no error was found in the given fields, or in the whole row if none is given.
func (r *Row) OK(fields ...any) bool {
	if r.failed == 0 || len(fields) == 0 {
		return r.failed == 0
	}
	for _, field := range fields {
		if column, isRead := r.columnOf(field); isRead && r.failed.Has(column) {
			return false
		}
	}
	return true
}

// columnOf returns false for a column that needs a setting which is blank.
func (r *Row) columnOf(field any) (column int, isRead bool) {
	offset := reflect.ValueOf(field).Pointer() - reflect.ValueOf(r).Pointer() + r.origin.offset
	for i := range r.origin.decl.Columns {
		if r.origin.decl.Columns[i].Field.Offset == offset {
			return i, true
		}
	}
	if slices.ContainsFunc(r.origin.decl.Unread, func(c schema.Column) bool { return c.Field.Offset == offset }) {
		return 0, false
	}
	panic(fmt.Sprintf("xlsx: a %T does not point at a column of this row of %s", field, r.origin.decl.Name))
}

func (r *Row) place(column int) Ref {
	o := r.origin
	if o.decl.Settings {
		return Ref{Sheet: o.sheet, Row: o.places[column].Row, Col: o.places[column].Col}
	}
	if o.unpivoted.Has(column) {
		return Ref{Sheet: o.sheet, Row: int(r.number), Col: int(r.across)}
	}
	if col := o.places[column].Col; col != 0 {
		return Ref{Sheet: o.sheet, Row: int(r.number), Col: col}
	}
	return r.firstCell()
}

func (r *Row) firstCell() Ref {
	o := r.origin
	at := Ref{Sheet: o.sheet, Row: int(r.number)}
	for i := 0; !o.decl.Settings && at.Col == 0 && i < len(o.places); i++ {
		at.Col = o.places[i].Col
	}
	return at
}

// A When is a month that may be counted from a project's start. The zero When is a blank cell.
type When struct {
	Month   portfolio.Month // if it is a month of the calendar
	Ordinal int32           // if it is a month of the project, from 1
	Day     int32           // of Month, if a day after the first was typed; otherwise 0
}
