package layout

import (
	"bytes"
	"io"
	"strconv"
	"strings"
	"unicode"
)

// A CSV writes rows that are safe to open in a spreadsheet. It is UTF-8 and starts with a byte order mark, without
// which Excel garbles accents. Add a row's fields and then call End; Flush reports the first error.
type CSV struct {
	out     io.Writer
	pending []byte
	midRow  bool
	err     error
}

// NewCSV starts a CSV with its header.
func NewCSV(w io.Writer, header ...string) *CSV {
	c := &CSV{out: w, pending: []byte("\uFEFF")}
	for _, name := range header {
		c.Text(name)
	}
	c.End()
	return c
}

func (c *CSV) next() []byte {
	if c.midRow {
		return append(c.pending, ',')
	}
	c.midRow = true
	return c.pending
}

// Text adds a field of text, as it is spelt unless a spreadsheet would run it as a formula. Then an apostrophe goes
// in front: of the text, and of what follows a semicolon, tab or line break, where some locales start a new cell.
func (c *CSV) Text(s string) *CSV {
	c.pending = c.next()
	if isPlainText(s) {
		c.pending = append(c.pending, s...)
		return c
	}
	text := guardText(s)
	if bytes.ContainsAny(text, "\",;\t\r\n") {
		text = append(append([]byte{'"'}, bytes.ReplaceAll(text, []byte(`"`), []byte(`""`))...), '"')
	}
	c.pending = append(c.pending, text...)
	return c
}

// isPlainText is a quick test for text that needs neither a guard nor quotes.
func isPlainText(s string) bool {
	for i := range len(s) {
		if b := s[i]; b < ' ' || b == '"' || b == ',' || b == ';' {
			return false
		}
	}
	return !wouldRun(s)
}

func guardText(s string) (text []byte) {
	for i := range len(s) {
		startsCell := i == 0 || strings.IndexByte(";\t\r\n", s[i-1]) >= 0
		if startsCell && wouldRun(s[i:]) {
			text = append(text, '\'')
		}
		text = append(text, s[i])
	}
	return text
}

// wouldRun reports whether a spreadsheet takes a cell that starts with s for a formula. A lone sign is not one, and
// nor is a signed number.
func wouldRun(s string) bool {
	s = strings.TrimLeftFunc(s, func(r rune) bool { return r == '"' || unicode.IsSpace(r) })
	switch {
	case s == "":
		return false
	case s[0] == '+', s[0] == '-':
		return strings.Trim(s[1:], "0123456789.") != ""
	}
	return s[0] == '=' || s[0] == '@'
}

// Num adds a number at full precision, without an exponent. NaN and the infinities leave the field empty.
func (c *CSV) Num(x float64) *CSV {
	c.pending = c.next()
	if isFinite(x) {
		c.pending = appendNumber(c.pending, x)
	}
	return c
}

// Fixed adds a number with exactly that many decimals.
func (c *CSV) Fixed(x float64, decimals int) *CSV {
	c.pending = strconv.AppendFloat(c.next(), x, 'f', decimals, 64)
	return c
}

// Int adds a whole number.
func (c *CSV) Int(n int) *CSV { return c.Num(float64(n)) }

// End ends the row.
func (c *CSV) End() {
	const batch = 64 << 10
	c.pending, c.midRow = append(c.pending, '\n'), false
	if len(c.pending) >= batch {
		_ = c.Flush() // the error is kept for the last Flush
	}
}

// Flush writes what is pending.
func (c *CSV) Flush() error {
	if c.err == nil {
		_, c.err = c.out.Write(c.pending)
	}
	c.pending = c.pending[:0]
	return c.err
}
