package table

import (
	"fmt"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
)

// A Ref is a place in a workbook: a cell, a whole sheet if Row is 0, or the whole file if it is the zero Ref.
type Ref struct {
	Sheet    string // as the workbook spells it
	Row, Col int    // from 1
}

// wholeLine is the Col of a line of text.
const wholeLine = -1

// LineOf returns the place of a line, from 1, in a text file that was given with a workbook.
func LineOf(file string, line int) Ref { return Ref{file, line, wholeLine} }

// String returns r in the form Targets!B5, or "hours.csv, line 5".
func (r Ref) String() string {
	if r.Col == wholeLine {
		return fmt.Sprintf("%s, line %d", parse.Tidy(r.Sheet), r.Row)
	}
	if r.Row == 0 {
		return parse.Tidy(r.Sheet)
	}
	return parse.Tidy(r.Sheet) + "!" + r.cell()
}

func (r Ref) cell() string { return grid.CellName(max(r.Row, 1), max(r.Col, 1)) }

// MarshalText makes r a string in JSON.
func (r Ref) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// RefOf returns the place of a cell.
func RefOf(sheet string, row int, cell *grid.Cell) Ref { return Ref{sheet, row, int(cell.Col)} }

// A Code is one of the codes of package xlsx, which describes them.
type Code string

// The codes that reading a table gives.
const (
	CodeDamaged      Code = "damaged"
	CodeHeader       Code = "header"
	CodeUnit         Code = "unit"
	CodeRowRole      Code = "row-role"
	CodeMissingValue Code = "missing-value"
	CodeBadValue     Code = "bad-value"
	CodeAmbiguous    Code = "ambiguous"
	CodeOutOfRange   Code = "out-of-range"
)

// A Flaw is an error that has yet to be given its cell.
type Flaw struct {
	Code            Code
	Message, Remedy string
}

// FollowOn is the flaw of a cell that cannot be judged because of an error elsewhere.
var FollowOn = new(Flaw)

// Quote sets off a user's text in a message.
func Quote(text string) string {
	const longest = 120
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	return `"` + parse.Tidy(text) + `"`
}

// A ReadError ends the reading of a table.
type ReadError struct {
	At Ref // zero for the whole file
	Flaw
}

func (f *ReadError) Error() string { return f.Message }
