package timesheet

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"grantplan/xlsx"
)

// sniffBytes is how much of a file decides its encoding and its delimiter.
const sniffBytes = 64 << 10

// quoting says how a writer deals with a quotation mark in a field.
type quoting bool

const (
	strictQuotes quoting = false // it quotes the field and doubles the mark, as RFC 4180 has it
	bareQuotes   quoting = true  // it writes the mark as it is, and so cannot write a line break either
)

var errBareQuote = errors.New("a bare quotation mark")

// readText reads a table of delimited text.
func readText(name string, in *bufio.Reader, terms Terms, q quoting) (*Table, error) {
	at := func(line, _ int) xlsx.Ref { return xlsx.LineOf(name, line) }
	in = narrowed(in)
	head, _ := in.Peek(sniffBytes) // an error comes again when the rest is read
	text := &lines{Reader: in, endInCR: !bytes.Contains(head, []byte("\n"))}
	h, delimiter, headerLine, search := sniff(head, text.endInCR, terms)
	if h == nil {
		return nil, noHeader(search, at)
	}
	for range headerLine { // as plain lines, since a title need not be sound CSV
		if _, err := in.ReadString(text.ending()); err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
	}

	t := &Table{Name: name, Format: h.format, entries: newEntries(h, at)}
	records := newCSV(text, delimiter, q)
	shape := shape{header: len(h.titles)}
	for {
		fields, err := records.Read()
		if errors.Is(err, io.EOF) {
			return t, shape.checkEnd(text.last)
		} else if syntax, ok := errors.AsType[*csv.ParseError](err); ok && !errors.Is(err, csv.ErrBareQuote) {
			return nil, openQuote(at(headerLine+syntax.StartLine, 0))
		} else if ok {
			return nil, errBareQuote
		} else if err != nil {
			return nil, err
		}
		line, _ := records.FieldPos(0)
		line += headerLine
		if q == bareQuotes && slices.ContainsFunc(fields, func(f string) bool { return strings.Contains(f, "\n") }) {
			return nil, openQuote(at(line, 0))
		}
		if err := shape.check(fields, at(line, 0)); err != nil {
			return nil, err
		}
		if err := t.add(row{line: line, fields: fields}); err != nil {
			return nil, err
		}
	}
}

func openQuote(at xlsx.Ref) *fault {
	return &fault{xlsx.CodeDamaged, at, "A quotation mark opens a field here, and none closes it where the field ends.",
		exportAgain}
}

func newCSV(r io.Reader, delimiter rune, q quoting) *csv.Reader {
	records := csv.NewReader(r)
	records.Comma, records.FieldsPerRecord, records.LazyQuotes, records.ReuseRecord = delimiter, -1, bool(q), true
	return records
}

// sniff finds the first line that is a header with one of the delimiters. If there is none, the search says why.
func sniff(head []byte, endInCR bool, terms Terms) (h *header, delimiter rune, line int, search *headerSearch) {
	search = &headerSearch{terms: terms}
	if endInCR {
		head = bytes.ReplaceAll(head, []byte("\r"), []byte("\n"))
	}
	for text := range bytes.Lines(head) {
		line++
		if line > mostTitleRows {
			break
		}
		for _, delimiter := range ",;\t|" {
			fields, _ := newCSV(bytes.NewReader(text), delimiter, bareQuotes).Read()
			if h := search.try(row{line: line, fields: fields}); h != nil {
				return h, delimiter, line, search
			}
		}
	}
	return nil, 0, 0, search
}

// narrowed returns text without a byte order mark, and in UTF-8 if it was in UTF-16.
func narrowed(in *bufio.Reader) *bufio.Reader {
	const utf8Mark = "\xef\xbb\xbf"
	head, _ := in.Peek(1024)
	var zeros [2]int // at even and at odd places
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	order := unicode.LittleEndian
	switch {
	case bytes.HasPrefix(head, []byte(utf8Mark)):
		_, _ = in.Discard(len(utf8Mark)) // they were peeked at
		return in
	case bytes.HasPrefix(head, []byte("\xff\xfe")), bytes.HasPrefix(head, []byte("\xfe\xff")), zeros[1] > len(head)/4:
	case zeros[0] > len(head)/4:
		order = unicode.BigEndian
	default:
		return in
	}
	return bufio.NewReaderSize(unicode.UTF16(order, unicode.UseBOM).NewDecoder().Reader(in), sniffBytes)
}

// decoded returns a field in UTF-8. One that is not valid as that is in Windows-1252, which shares the delimiters.
// Deciding field by field needs no look ahead, and also serves a file that was put together from two.
func decoded(field string) string {
	if utf8.ValidString(field) {
		return strings.Clone(field) // or it would keep its whole line in memory
	}
	text, _ := charmap.Windows1252.NewDecoder().String(field) // every byte stands for something
	return text
}

// A lines is text whose lines end in LF or CRLF, whatever they ended in.
type lines struct {
	io.Reader
	endInCR bool // as Excel for the Mac used to write
	last    byte // that was read
}

func (l *lines) ending() byte {
	if l.endInCR {
		return '\r'
	}
	return '\n'
}

func (l *lines) Read(p []byte) (int, error) {
	n, err := l.Reader.Read(p)
	if bytes.IndexByte(p[:n], 0) >= 0 { // copying tools reserve the whole length first
		return 0, &fault{code: xlsx.CodeDamaged, message: "A part of the file is not text.", remedy: exportAgain}
	}
	for i := 0; l.endInCR && i < n; i++ {
		if p[i] == '\r' {
			p[i] = '\n'
		}
	}
	if n > 0 {
		l.last = p[n-1]
	}
	return n, err
}

// A shape watches the number of fields in each line, which shows a shifted column and a file that is cut short.
type shape struct {
	header int      // fields in the header
	usual  int      // in the first line below it
	last   int      // in the latest
	lastAt xlsx.Ref // of that
}

// check allows more fields than headers only if they are blank, and every line ends so.
func (s *shape) check(fields []string, at xlsx.Ref) error {
	if s.usual == 0 {
		s.usual = len(fields)
	}
	longer := at
	if s.last > len(fields) {
		longer = s.lastAt
	}
	isFull := len(fields) >= s.header
	if isFull && (len(fields) != max(s.header, s.usual) || strings.Join(fields[s.header:], "") != "") {
		return &fault{xlsx.CodeDamaged, longer, "This line has more fields than the header, so its columns have shifted.",
			"Put quotation marks around a field that holds the delimiter, such as \"7,5\", or export the file again."}
	}
	s.last, s.lastAt = len(fields), at
	return nil
}

// checkEnd takes the last byte of the file.
func (s *shape) checkEnd(end byte) error {
	if s.last > 0 && s.last < s.header && end != '\n' {
		return &fault{xlsx.CodeDamaged, s.lastAt, "The file ends in the middle of this line.", exportAgain}
	}
	return nil
}
