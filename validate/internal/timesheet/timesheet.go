// Package timesheet reads what timesheet systems export, as CSV or as a workbook, and adds the entries up by month.
//
// Package table finds the header and tells entries from totals and notes. This package knows the systems by their
// headers (formats.go), and nothing of who or what the names stand for. A file is read in one pass that keeps a few
// numbers for each entry. What 01/02/2027 or 1.250 means is settled afterwards, from the whole file.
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
	"grantplan/internal/workbook/table"
	"grantplan/templates"
	"grantplan/xlsx"
)

// The limits on one export, which docs/reference/timesheets.md states.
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
	account table.Account
	unread  *layout // of a sheet of the input, until ReadRows
	fault   error   // that ended the reading of a sheet of the input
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
	Currency       string           // which costs must not contradict; if it is empty, the first cost that has one sets it
	currencyAt     xlsx.Ref         // of that cost
}

// conventions are the choices of the settings Date order and Decimal mark.
var conventions = map[string]parse.Convention{
	"day-first": parse.DayFirst, "month-first": parse.MonthFirst,
	"point": parse.DecimalPoint, "comma": parse.DecimalComma,
}

// NotationOf returns the notation of a workbook's settings.
func NotationOf(s *templates.Settings, currency string) *Notation {
	return &Notation{Dates: conventions[s.DateOrder], Numbers: conventions[s.DecimalMark], Currency: currency}
}

// Read reads an export, which it may open twice, and reports its problems to d.
// A workbook gives a table for each sheet that has known headers.
func Read(name string, open func() (io.ReadCloser, error), terms Terms, d *xlsx.Diagnostics) []*Table {
	tables, err := read(name, open, terms, table.StrictQuotes, d)
	if errors.Is(err, table.ErrBareQuote) {
		tables, err = read(name, open, terms, table.BareQuotes, d)
	}
	if err != nil {
		report(d, xlsx.Ref{Sheet: name}, err)
		return nil
	}
	return tables
}

func read(
	name string, open func() (io.ReadCloser, error), terms Terms, q table.Quoting, d *xlsx.Diagnostics,
) ([]*Table, error) {
	file, err := open()
	if err != nil {
		return nil, err
	}
	defer file.Close()
	hash := sha256.New()
	in := bufio.NewReaderSize(io.TeeReader(&limited{file, maxTextBytes}, hash), table.SniffBytes)
	var tables []*Table
	if head, _ := in.Peek(table.SniffBytes); isText(head) {
		tables, err = readText(name, in, terms, q)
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

func readText(name string, in *bufio.Reader, terms Terms, q table.Quoting) ([]*Table, error) {
	at := func(line, _ int) xlsx.Ref { return xlsx.LineOf(name, line) }
	l, err := findLayout(table.NewText(name, in, q, terms.vocabulary()), nil, terms, at)
	if err != nil {
		return nil, err
	}
	t := &Table{Name: name}
	return []*Table{t}, t.readRows(l, terms)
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

func newError(code xlsx.Code, at xlsx.Ref, message, remedy string) *table.ReadError {
	return &table.ReadError{At: at, Flaw: table.Flaw{Code: table.Code(code), Message: message, Remedy: remedy}}
}

func report(d *xlsx.Diagnostics, file xlsx.Ref, err error) {
	f := newError(xlsx.CodeDamaged, file, fmt.Sprintf("The file cannot be read: %v.", err), table.ExportAgain)
	if own, ok := errors.AsType[*table.ReadError](err); ok {
		f = own
	} else if e, ok := errors.AsType[*grid.ReadError](err); ok {
		f = newError(map[grid.Reason]xlsx.Code{
			grid.WrongKind: xlsx.CodeFileKind, grid.Damaged: xlsx.CodeDamaged, grid.TooLarge: xlsx.CodeLimit,
		}[e.Reason], file, e.Message, "Export it again, as CSV.")
	}
	d.AddError(xlsx.Code(f.Code), cmp.Or(f.At, file), f.Message, f.Remedy)
}

func pastLimit(limit string) *table.ReadError {
	return newError(xlsx.CodeLimit, xlsx.Ref{}, "The export is over the limit of "+limit+".",
		"Export each year to a file of its own.")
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
