package table

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func newCSV(r io.Reader, delimiter rune, q Quoting) *csv.Reader {
	records := csv.NewReader(r)
	records.Comma, records.FieldsPerRecord, records.LazyQuotes, records.ReuseRecord = delimiter, -1, bool(q), true
	return records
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
	return bufio.NewReaderSize(unicode.UTF16(order, unicode.UseBOM).NewDecoder().Reader(in), SniffBytes)
}

// A lines is text whose lines end in LF or CRLF, whatever they ended in.
type lines struct {
	io.Reader
	endInCR bool // as Excel for the Mac used to write
	last    byte // that was read
}

func (l *lines) Read(p []byte) (int, error) {
	n, err := l.Reader.Read(p)
	if bytes.IndexByte(p[:n], 0) >= 0 { // copying tools reserve the whole length first
		return 0, &ReadError{Flaw: Flaw{CodeDamaged, "A part of the file is not text.", ExportAgain}}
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
	header int // fields in the header
	usual  int // in the first line below it
	last   int // in the latest
	lastAt Ref // of that
}

// check allows more fields than headers only if they are blank, and every line ends so.
func (s *shape) check(fields []string, at Ref) error {
	if s.usual == 0 {
		s.usual = len(fields)
	}
	longer := at
	if s.last > len(fields) {
		longer = s.lastAt
	}
	isFull := len(fields) >= s.header
	if isFull && (len(fields) != max(s.header, s.usual) || strings.Join(fields[s.header:], "") != "") {
		return &ReadError{longer, Flaw{CodeDamaged, "This line has more fields than the header, so its columns have shifted.",
			"Put quotation marks around a field that holds the delimiter, such as \"7,5\", or export the file again."}}
	}
	s.last, s.lastAt = len(fields), at
	return nil
}

// checkEnd takes the last byte of the file.
func (s *shape) checkEnd(end byte) error {
	if s.last > 0 && s.last < s.header && end != '\n' {
		return &ReadError{s.lastAt, Flaw{CodeDamaged, "The file ends in the middle of this line.", ExportAgain}}
	}
	return nil
}

// endsLinesInCR reports whether most line ends outside quotation marks are a lone CR.
func endsLinesInCR(head []byte) bool {
	if !bytes.Contains(head, []byte("\n")) {
		return true
	}
	balance, isQuoted := 0, false
	for i, b := range head {
		switch {
		case b == '"':
			isQuoted = !isQuoted
		case isQuoted:
		case b == '\n':
			balance--
		case b == '\r' && !bytes.HasPrefix(head[i+1:], []byte("\n")):
			balance++
		}
	}
	return balance > 0
}

// decoded returns a field in UTF-8. One that is not valid as that is in Windows-1252, which shares the delimiters.
// Deciding field by field needs no look ahead, and also serves a file that was put together from two.
func decoded(field string) string {
	if utf8.ValidString(field) {
		return field
	}
	text, _ := charmap.Windows1252.NewDecoder().String(field) // every byte stands for something
	return text
}
