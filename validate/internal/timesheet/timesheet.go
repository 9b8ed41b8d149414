// Package timesheet reads what timesheet systems export, as CSV or as a workbook, and adds the entries up by month.
//
// It knows the systems by their headers (formats.go), and nothing of who or what the names stand for. A file is read
// in one pass that keeps a few numbers for each entry. What 01/02/2027 or 1.250 means is settled afterwards, from the
// whole file.
package timesheet

import (
	"bufio"
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"

	"grantplan/internal/words"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/xlsx"
)

// The limits on one export, which docs/closing.md states.
const (
	maxEntries       = 5_000_000
	maxTextBytes     = 2048 << 20
	maxWorkbookBytes = 200 << 20
	maxUnpackedBytes = 2048 << 20
)

// A Table is the entries of one CSV file or one sheet.
type Table struct {
	Name   string // of the file, the sheet, or both
	Format string // such as Toggl; empty if the headers are known but are no one system's
	SHA256 string // of the file; empty for a sheet of the input itself
	entries
	fault error // that ended the reading of a sheet of the input
}

// A Person is someone as a table names them.
type Person struct {
	Names    []string // name, address and code, as far as they are given; never empty
	ID       string   // the Employee ID, if one is given; it is then also the name of someone who has none
	PersonAt xlsx.Ref // where they first appear
}

// A Work is what time was spent on, as a table names it. Blank names are left out.
type Work struct {
	Projects, Tasks   []string
	Code              string   // the one of Projects that is the project's code, if any
	ProjectAt, TaskAt xlsx.Ref // where it first appears
}

// Notation is what the workbook's settings say of dates and numbers.
type Notation struct {
	Dates, Numbers parse.Convention // for a table that does not show its own
	Currency       string           // which costs must not contradict
}

// Read reads an export, which it may open twice, and reports its problems to d.
// A workbook gives a table for each sheet that has known headers.
func Read(name string, open func() (io.ReadCloser, error), terms Terms, d *xlsx.Diagnostics) []*Table {
	tables, err := read(name, open, terms, strictQuotes, d)
	if errors.Is(err, errBareQuote) {
		tables, err = read(name, open, terms, bareQuotes, d)
	}
	if err != nil {
		report(d, xlsx.Ref{Sheet: name}, err)
		return nil
	}
	return tables
}

func read(
	name string, open func() (io.ReadCloser, error), terms Terms, q quoting, d *xlsx.Diagnostics,
) ([]*Table, error) {
	file, err := open()
	if err != nil {
		return nil, err
	}
	defer file.Close()
	hash := sha256.New()
	in := bufio.NewReaderSize(io.TeeReader(&limited{file, maxTextBytes}, hash), sniffBytes)
	var tables []*Table
	if head, _ := in.Peek(sniffBytes); isText(head) {
		var t *Table
		t, err = readText(name, in, terms, q)
		tables = []*Table{t}
	} else {
		tables, err = readWorkbook(name, in, terms, d)
	}
	if err != nil {
		return nil, err
	}
	for _, t := range tables {
		t.SHA256 = fmt.Sprintf("%x", hash.Sum(nil))
	}
	return tables, nil
}

// isText is false for a workbook, and for the kinds of file that package grid can put a name to.
func isText(head []byte) bool {
	for _, signature := range []string{"PK\x03\x04", "\xd0\xcf\x11\xe0", "%PDF", "<"} {
		if bytes.HasPrefix(head, []byte(signature)) {
			return false
		}
	}
	return len(head) > 0
}

// A fault ends the reading of a table.
type fault struct {
	code            xlsx.Code
	at              xlsx.Ref // zero for the whole file
	message, remedy string
}

func (f *fault) Error() string { return f.message }

func report(d *xlsx.Diagnostics, file xlsx.Ref, err error) {
	f := &fault{xlsx.CodeDamaged, file, fmt.Sprintf("The file cannot be read: %v.", err), exportAgain}
	if own, ok := errors.AsType[*fault](err); ok {
		f = own
	} else if e, ok := errors.AsType[*grid.ReadError](err); ok {
		f.message, f.remedy = e.Message, "Export it again, as CSV."
		f.code = map[grid.Reason]xlsx.Code{
			grid.WrongKind: xlsx.CodeFileKind, grid.Damaged: xlsx.CodeDamaged, grid.TooLarge: xlsx.CodeLimit,
		}[e.Reason]
	}
	if f.at == (xlsx.Ref{}) {
		f.at = file
	}
	d.AddError(f.code, f.at, f.message, f.remedy)
}

const exportAgain = "Wait until it has been copied, or export it again."

func pastLimit(limit string) *fault {
	return &fault{code: xlsx.CodeLimit, message: "The export is over the limit of " + limit + ".",
		remedy: "Export each year to a file of its own."}
}

// A limited is a reader that fails, rather than ends, after some bytes.
type limited struct {
	io.Reader
	left int64
}

func (l *limited) Read(p []byte) (int, error) {
	n, err := l.Reader.Read(p)
	l.left -= int64(n)
	if l.left < 0 {
		return 0, pastLimit(fmt.Sprintf("%s MB for text, or %d MB for a workbook",
			words.Number(maxTextBytes>>20, 0), maxWorkbookBytes>>20))
	}
	return n, err
}

// noHeader explains why a search found none. At gives the place of a line.
func noHeader(s *headerSearch, at func(line, column int) xlsx.Ref) *fault {
	h := cmp.Or(s.best, new(header))
	remedy := s.terms.propose(h, s.samples)
	if len(h.lacking()) > len(needs)/2 {
		return &fault{code: xlsx.CodeMissingHeader, message: "No row has the known headers of a timesheet.", remedy: remedy}
	}
	var whats []string
	for _, n := range h.lacking() {
		whats = append(whats, n.what)
	}
	return &fault{xlsx.CodeMissingColumn, at(s.bestLine, 0), "There is no column for " + words.List(whats) + ".", remedy}
}
