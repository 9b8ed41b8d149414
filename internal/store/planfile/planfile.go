// Package planfile reads a plan back from a plan workbook, also after it was edited by hand or saved again by a
// spreadsheet program.
//
// The hours come from the sheet Plan alone. Its rows may be sorted, added and deleted, and its columns moved or
// added to. The sheet About says how the plan was made, and may be missing.
package planfile

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/portfolio"
)

// newestVersion is the latest format of plan workbook that this release can read.
const newestVersion = 1

// The sheets that are read.
const (
	planSheet   = "Plan"
	aboutSheet  = "About"
	recordSheet = "Input record"
)

// limits leave room for the plan of the largest portfolio that can be read, with timesheets.
var limits = grid.Limits{UnpackedBytes: 16 << 30, TextBytes: 1 << 30, Rows: 2 << 20, Cells: 20 << 20}

// A File is what a plan workbook says.
type File struct {
	Status      portfolio.Status // when it was written; empty if it does not say
	InputSHA256 string           // of the workbook it was made from; likewise
	Rows        []Row
	Record      []string // the lines of the hidden sheet that records the input; nil if there is none
	Copies      []string // sheets that were passed over as copies of Plan

	PlanFrom     portfolio.Month // Earliest if it does not say
	Compared     []Planned       // for the months from ComparedFrom to before PlanFrom
	ComparedFrom portfolio.Month

	facts map[string]string // of the sheet About, by the key of their label
}

// Read reads a plan workbook. Any error is an *Error.
func Read(data []byte) (*File, error) {
	book, err := grid.Open(data, limits)
	if err != nil {
		return nil, fault(err.Error())
	}
	f := &File{facts: map[string]string{}}
	for _, read := range []func(*grid.File) error{f.readAbout, f.readHours, f.readRecord, f.readClosing} {
		if err := read(book); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// ReadValid is Read for a workbook that must have been written as a valid plan.
func ReadValid(data []byte) (*File, error) {
	f, err := Read(data)
	if err == nil && !f.Valid() {
		return nil, fault("it is a diagnosis, not a valid plan")
	}
	return f, err
}

// Valid reports whether the workbook was written as a plan, rather than as a diagnosis or an unfinished attempt.
func (f *File) Valid() bool { return f.Status != portfolio.Infeasible && f.Status != portfolio.Stopped }

// Fact returns what the sheet About gives for a label, such as "Target weight". A number has all its digits.
func (f *File) Fact(label string) (value string, ok bool) {
	value, ok = f.facts[parse.Key(label)]
	return value, ok
}

// StartingMoneyLabel is the label of the plan's Steady.StartingMoney on the sheet About.
const StartingMoneyLabel = "Money for people when first planned"

// StartingMoney returns that amount, or 0 if the sheet gives none.
func (f *File) StartingMoney() float64 {
	text, _ := f.Fact(StartingMoneyLabel)
	if money, err := strconv.ParseFloat(text, 64); err == nil && money > 0 && !math.IsInf(money, 1) {
		return money
	}
	return 0
}

func (f *File) readAbout(book *grid.File) error {
	err := scan(book, aboutSheet, func(r grid.Row) error {
		if len(r.Cells) < 2 {
			return nil
		}
		value := r.Cells[1].String()
		if r.Cells[1].Kind == grid.Number {
			value = strconv.FormatFloat(r.Cells[1].Number, 'g', -1, 64)
		}
		f.facts[parse.Key(r.Cells[0].String())] = strings.TrimSpace(value)
		return nil
	})
	if err != nil {
		return err
	}
	if text, ok := f.Fact("Format version"); ok {
		if version, err := strconv.ParseFloat(text, 64); err != nil || math.IsNaN(version) || version > newestVersion {
			return fault(fmt.Sprintf("The plan has format version %s, but this grantplan reads up to version %d. "+
				"Install a newer release.", text, newestVersion))
		}
	}
	if planner, ok := f.Fact("Planner"); ok && planner != "plan" {
		return fault(fmt.Sprintf("This is a result of grantplan %s. Give a workbook that grantplan plan wrote.", planner))
	}
	status, _ := f.Fact("Status")
	f.Status = portfolio.Status(strings.ToLower(status))
	f.InputSHA256, _ = f.Fact("Input SHA-256")
	return nil
}

func (f *File) readRecord(book *grid.File) error {
	return scan(book, recordSheet, func(r grid.Row) error {
		if c := r.Cell(1); c != nil {
			f.Record = append(f.Record, c.String())
		}
		return nil
	})
}

// find returns the name that a sheet has in a workbook, whatever its case and spacing.
func find(book *grid.File, name string) (string, bool) {
	for _, sheet := range book.Sheets() {
		if parse.Fold(sheet.Name) == parse.Fold(name) {
			return sheet.Name, true
		}
	}
	return "", false
}

// scan visits the rows of a sheet, if the workbook has it.
func scan(book *grid.File, name string, visit func(grid.Row) error) error {
	if name, ok := find(book, name); ok {
		if err := book.Scan(name, visit); err != nil {
			return &Error{Faults: []Fault{{name, err.Error()}}}
		}
	}
	return nil
}

// An Error lists what keeps a plan workbook from being read.
type Error struct {
	Faults []Fault
	More   int // faults beyond those listed
}

// A Fault is one reason, in full sentences with a remedy.
type Fault struct {
	Cell    string `json:"cell"` // such as Plan!F12, or a sheet; empty for the whole file
	Message string `json:"message"`
}

func fault(message string) *Error { return &Error{Faults: []Fault{{Message: message}}} }

func (f Fault) String() string {
	if f.Cell == "" {
		return f.Message
	}
	return f.Cell + ": " + f.Message
}

// Error gives a line for each fault.
func (e *Error) Error() string {
	var lines []string
	for _, f := range e.Faults {
		lines = append(lines, f.String())
	}
	if e.More > 0 {
		lines = append(lines, fmt.Sprintf("... and %d more.", e.More))
	}
	return strings.Join(lines, "\n")
}

func (e *Error) add(cell, format string, args ...any) {
	const most = 25
	if len(e.Faults) == most {
		e.More++
		return
	}
	e.Faults = append(e.Faults, Fault{cell, fmt.Sprintf(format, args...)})
}
