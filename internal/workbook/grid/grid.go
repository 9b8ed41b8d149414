// Package grid reads the cells of an .xlsx, .xlsm or .ods file as they are stored, with no regard to what they mean.
//
// It makes one streaming pass over a sheet and sees types, formats, formulas, merges and damage together. excelize
// needs the whole sheet in memory for that, and returns the first rows of a truncated sheet with no error; it is
// used here to work out formulas that were saved without a value.
package grid

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"grantplan/internal/words"
)

// The size of a sheet in Excel.
const (
	maxRows    = 1 << 20
	maxColumns = 1 << 14
)

// Kind says what a cell holds.
type Kind uint8

// The kinds of cell.
const (
	Number   Kind = iota + 1 // also dates, as serial numbers
	Text                     // never blank
	Bool                     // Number is 0 or 1
	Error                    // Text is the error, such as #REF!
	Uncached                 // a formula that was saved without its value; Text is the formula
)

// Traits are what a cell's format and formula say about it. They never change its value.
type Traits uint8

// The traits.
const (
	AsDate     Traits = 1 << iota // shown as a date
	Yearless                      // shown as a day and a month only
	AsDuration                    // shown as a length of time, or a time of day
	AsPercent                     // shown as a percentage
	Bold                          // set in a bold font
	Struck                        // struck through, wholly or in part
	Formula                       // the result of a formula
	Sum                           // the result of a formula that adds up cells of its own column
)

// A Cell is a cell that is not blank.
type Cell struct {
	Text   string
	Number float64
	Col    int32 // from 1
	Kind   Kind
	Traits Traits
	format uint16 // see File.Format
}

// Is reports whether c has any of the traits.
func (c *Cell) Is(t Traits) bool { return c.Traits&t != 0 }

// String returns the value of c as text.
func (c *Cell) String() string {
	switch c.Kind {
	case Number:
		// Excel keeps 15 digits; more would show the noise of binary fractions.
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(c.Number, 'g', 15, 64), 64)
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	case Bool:
		if c.Number != 0 {
			return "TRUE"
		}
		return "FALSE"
	case Uncached:
		return "=" + c.Text
	default:
		return c.Text
	}
}

// A Row holds the filled cells of a row, from left to right.
type Row struct {
	Number int // from 1
	Hidden bool
	Cells  []Cell
}

// Cell returns the cell in a column, or nil if it is blank.
func (r *Row) Cell(col int) *Cell {
	if col >= 1 && col <= len(r.Cells) && int(r.Cells[col-1].Col) == col {
		return &r.Cells[col-1]
	}
	i, found := slices.BinarySearchFunc(r.Cells, col, func(c Cell, col int) int { return int(c.Col) - col })
	if !found {
		return nil
	}
	return &r.Cells[i]
}

// A Range is a rectangle of cells, with its edges included.
type Range struct{ Top, Left, Bottom, Right int }

// A Sheet holds the rows that have a filled cell, from top to bottom.
type Sheet struct {
	Name   string
	Rows   []Row
	Merges []Range
}

// Between returns the rows whose numbers lie from top to bottom.
func (s *Sheet) Between(top, bottom int) []Row {
	byNumber := func(r Row, n int) int { return cmp.Compare(r.Number, n) }
	first, _ := slices.BinarySearchFunc(s.Rows, top, byNumber)
	count, _ := slices.BinarySearchFunc(s.Rows[first:], bottom+1, byNumber)
	return s.Rows[first : first+count]
}

// Cell returns a cell, or nil if it is blank.
func (s *Sheet) Cell(row, col int) *Cell {
	if rows := s.Between(row, row); len(rows) > 0 {
		return rows[0].Cell(col)
	}
	return nil
}

// SheetInfo is what is known of a sheet before it is read.
type SheetInfo struct {
	Name   string
	Hidden bool
	part   string
}

// Limits bound the time and memory that a file can take. A zero field sets no limit.
type Limits struct {
	FileBytes     int64
	UnpackedBytes int64
	TextBytes     int64 // of the shared text and the sheets kept by File.Sheet
	Rows, Cells   int   // filled, over the sheets kept by File.Sheet
}

// Reason says why a file cannot be read.
type Reason int

// The reasons.
const (
	WrongKind Reason = iota + 1
	Damaged
	TooLarge
)

// A ReadError explains, in a user's terms, why a file or a sheet cannot be read. It is the only type of error that this
// package makes.
type ReadError struct {
	Reason          Reason
	Message, Remedy string
}

func (f *ReadError) Error() string { return f.Message + " " + f.Remedy }

// EndsReading reports whether an error from one sheet would come from every other sheet too.
func EndsReading(err error) bool {
	fault, ok := errors.AsType[*ReadError](err)
	return ok && (fault.Reason == TooLarge || strings.HasPrefix(fault.Message, theFile))
}

// What a ReadError can be about.
const (
	theFile  = "The file"
	theSheet = "The sheet"
)

func damaged(what string, cause error) *ReadError {
	return &ReadError{Damaged, what + " is damaged or incomplete (" + cause.Error() + ").",
		"Copy the file again from where it came, or let Excel repair it and check that no rows are missing."}
}

func tooLarge(message string) *ReadError {
	return &ReadError{TooLarge, message,
		"Delete the sheets, rows, pictures and formatting that planning does not need, or split the workbook."}
}

func tooMany(what string, limit int) *ReadError {
	return tooLarge("The workbook has more " + what + " than the limit of " + words.Number(float64(limit), 0) + ".")
}

// ColumnName returns the letters of a column: A for 1, AA for 27.
func ColumnName(col int) string {
	name := ""
	for ; col > 0; col = (col - 1) / 26 {
		name = string(rune('A'+(col-1)%26)) + name
	}
	return name
}

// CellName returns the name of a cell, such as B5.
func CellName(row, col int) string { return ColumnName(col) + strconv.Itoa(row) }

// splitName reads a name such as B5, B or 5. A part that is missing is 0.
func splitName[S string | []byte](name S) (row, col int, ok bool) {
	i := 0
	for ; i < len(name) && name[i]|0x20 >= 'a' && name[i]|0x20 <= 'z' && col <= maxColumns; i++ {
		col = col*26 + int(name[i]|0x20-'a') + 1
	}
	for ; i < len(name) && name[i] >= '0' && name[i] <= '9' && row <= maxRows; i++ {
		row = row*10 + int(name[i]-'0')
	}
	return row, col, i == len(name) && row <= maxRows && col <= maxColumns
}
