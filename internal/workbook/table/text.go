package table

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"

	"grantplan/internal/workbook/grid"
)

// SniffBytes is how much of a file decides its encoding, its delimiter and its header.
const SniffBytes = 64 << 10

// Quoting says how a writer deals with a quotation mark in a field.
type Quoting bool

// The ways of quoting.
const (
	StrictQuotes Quoting = false // it quotes the field and doubles the mark, as RFC 4180 has it
	BareQuotes   Quoting = true  // it writes the mark as it is, and so cannot write a line break either
)

// ErrBareQuote says that text has to be read again, with BareQuotes.
var ErrBareQuote = errors.New("a bare quotation mark")

// ExportAgain is the remedy for a damaged export.
const ExportAgain = "Wait until it has been copied, or export it again."

// enoughColumns is how many known headers settle the delimiter.
const enoughColumns = 4

// A Text is delimited text as a Source. Its rows are numbered by the lines on which they start.
type Text struct {
	name      string
	quoting   Quoting
	lines     *lines
	in        *bufio.Reader
	delimiter rune
	top       []topRow
}

// A topRow is one of the first rows, with where it ends.
type topRow struct {
	grid.Row
	width, lastLine, end int // its fields, the line on which it ends, and the bytes up to there
}

// NewText finds the encoding and the line ends of text, and the delimiter with which a row names the most columns.
func NewText(name string, in *bufio.Reader, q Quoting, v *Vocabulary) *Text {
	in = narrowed(in)
	head, _ := in.Peek(SniffBytes) // an error comes again when the rest is read
	t := &Text{name: name, quoting: q, lines: &lines{Reader: in, endInCR: endsLinesInCR(head)}, in: in}
	if t.lines.endInCR {
		head = bytes.ReplaceAll(head, []byte("\r"), []byte("\n"))
	}
	most := -1
	for _, delimiter := range ",;\t|" {
		if most >= 0 && !bytes.ContainsRune(head, delimiter) {
			continue
		}
		rows := topRows(head, delimiter)
		header := v.FindHeader(sheetOf(name, rows), 1, enoughColumns)
		// Where no header is known, the delimiter that gives the most cells still shows what the columns are called.
		merit := named(header.Headings).Count() * SniffBytes
		for _, row := range rows {
			merit += len(row.Cells)
		}
		if merit > most {
			t.delimiter, t.top, most = delimiter, rows, merit
		}
		if named(header.Headings).Count() >= enoughColumns { // under a wrong delimiter, every row would be searched
			break
		}
	}
	return t
}

// topRows reads what is not sound CSV as a line by itself, since a title need not be.
func topRows(head []byte, delimiter rune) (rows []topRow) {
	for start, line := 0, 1; start < len(head) && len(rows) < mostTopRows; {
		rest := head[start:]
		first, _, _ := bytes.Cut(rest, []byte("\n"))
		fields, _ := newCSV(bytes.NewReader(first), delimiter, BareQuotes).Read()
		size := min(len(first)+1, len(rest))
		if bytes.Count(first, []byte(`"`))%2 == 1 {
			records := newCSV(bytes.NewReader(rest), delimiter, StrictQuotes)
			if whole, err := records.Read(); err == nil {
				fields, size = whole, int(records.InputOffset())
			}
		}
		row := topRow{Row: grid.Row{Number: line}, width: len(fields), end: start + size}
		setCells(&row.Row, fields[:min(len(fields), MostColumns)])
		start, line = row.end, line+bytes.Count(rest[:size], []byte("\n"))
		row.lastLine = line - 1
		if len(row.Cells) > 0 {
			rows = append(rows, row)
		}
	}
	return rows
}

func sheetOf(name string, rows []topRow) *grid.Sheet {
	sheet := &grid.Sheet{Name: name}
	for _, row := range rows {
		sheet.Rows = append(sheet.Rows, row.Row)
	}
	return sheet
}

func setCells(row *grid.Row, fields []string) {
	row.Cells = row.Cells[:0]
	for i, field := range fields {
		if text := strings.TrimSpace(field); text != "" {
			row.Cells = append(row.Cells, grid.Cell{Kind: grid.Text, Text: decoded(text), Col: int32(i + 1)})
		}
	}
}

// Top implements Source.
func (t *Text) Top() (*grid.Sheet, error) { return sheetOf(t.name, t.top), nil }

// Below implements Source. It can be called once.
func (t *Text) Below(number int, visit func(*grid.Row) error) error {
	header := t.top[slices.IndexFunc(t.top, func(row topRow) bool { return row.Number == number })]
	if _, err := t.in.Discard(header.end); err != nil {
		return err
	}
	records, shape := newCSV(t.lines, t.delimiter, t.quoting), shape{header: header.width}
	return readAhead(func(row *grid.Row) error {
		fields, err := records.Read()
		if errors.Is(err, io.EOF) {
			return cmp.Or(shape.checkEnd(t.lines.last), io.EOF)
		} else if err != nil {
			return t.explain(err, header.lastLine)
		}
		line, _ := records.FieldPos(0)
		row.Number = header.lastLine + line
		at := LineOf(t.name, row.Number)
		if t.quoting == BareQuotes && slices.ContainsFunc(fields, func(f string) bool { return strings.Contains(f, "\n") }) {
			return openQuote(at)
		}
		if err := shape.check(fields, at); err != nil {
			return err
		}
		setCells(row, fields)
		return nil
	}, visit)
}

func (t *Text) explain(err error, linesBefore int) error {
	if errors.Is(err, csv.ErrBareQuote) {
		return ErrBareQuote
	}
	if syntax, ok := errors.AsType[*csv.ParseError](err); ok {
		return openQuote(LineOf(t.name, linesBefore+syntax.StartLine))
	}
	return err
}

func openQuote(at Ref) *ReadError {
	return &ReadError{at, Flaw{CodeDamaged,
		"A quotation mark opens a field here, and none closes it where the field ends.",
		ExportAgain}}
}
