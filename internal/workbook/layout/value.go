package layout

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"grantplan/portfolio"
)

// A Value is the content of a cell to be written, with any departure from its column's look. The zero Value is blank.
type Value struct {
	text   string // or a formula
	target string // of a link
	number float64
	from   int32 // with to, the fields that SumOf adds up
	to     int32
	kind   valueKind
	style  style
}

type valueKind uint8

const (
	valueBlank valueKind = iota
	valueText
	valueNumber
	valueFormula
	valueSum
)

// Str returns text. It stays text whatever it looks like.
func Str(s string) Value {
	if s == "" {
		return Value{}
	}
	return Value{kind: valueText, text: s}
}

// Num returns a number. NaN and the infinities, which no cell can hold, give a blank.
func Num(x float64) Value {
	if !isFinite(x) {
		return Value{}
	}
	return Value{kind: valueNumber, number: x}
}

// isFinite needs only one comparison, since x - x is 0 unless x is NaN or infinite.
func isFinite(x float64) bool { return !math.IsNaN(x - x) }

// Int returns a whole number.
func Int(n int) Value { return Num(float64(n)) }

// A spreadsheet counts days, and 1 January 1970 is its day 25,569.
const unixEpoch, secondsADay = 25569, 24 * 60 * 60

// Day returns a date. One before March 1900, which spreadsheets cannot agree on, is written as text.
func Day(t time.Time) Value {
	const march1900 = 61
	serial := time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC).Unix()/secondsADay + unixEpoch
	if serial < march1900 {
		return Str(t.Format(time.DateOnly))
	}
	return Num(float64(serial)).As(FormatDate)
}

// MonthCell returns a month, as the date of its first day.
func MonthCell(m portfolio.Month) Value { return Day(m.FirstDay()).As(FormatMonth) }

// Formula returns a live formula, without its "=", and the result that readers see until it is recalculated.
// In a table, {3} stands for the cell of field 3 (from 0) in the same row, and {3:5} for the cells of fields 3
// to 5 from the first row down to this one. Never build a formula from a user's text.
func Formula(formula string, result float64) Value {
	v := Num(result)
	if v.kind == valueNumber {
		v.kind, v.text = valueFormula, formula
	}
	return v
}

// SumOf returns the live sum of the fields from..to, both included, of the table row in which it stands.
// They must come before it, or be plain numbers.
func SumOf(from, to int) Value { return Value{kind: valueSum, from: int32(from), to: int32(to)} }

// Link returns text that leads to the top of a page when it is clicked.
func Link(text string, to *Page) Value {
	v := Str(text).with(traitLink)
	v.target = to.tabs[0].qualify("A1")
	return v
}

// As returns v in a format other than its column's.
func (v Value) As(f Format) Value { v.style.format = f; return v }

// Fill returns v on a colour.
func (v Value) Fill(f Fill) Value { v.style.fill = f; return v }

// Bold returns v in bold type.
func (v Value) Bold() Value { return v.with(traitBold) }

// Italic returns v in italics.
func (v Value) Italic() Value { return v.with(traitItalic) }

// Left returns v aligned left in a narrow column, so that it runs on over the blank cells after it.
func (v Value) Left() Value { return v.with(traitLeft) }

// Quiet returns v in grey type, for figures that are there only for comparison.
func (v Value) Quiet() Value { return v.with(traitQuiet) }

func (v Value) with(t trait) Value { v.style.trait |= t; return v }

// appendNumber writes x so that it reads back exactly. Most figures have few decimals, and integers print faster.
func appendNumber(b []byte, x float64) []byte {
	const scale = 1e9
	units := math.Round(x * scale)
	switch {
	case x == math.Trunc(x) && math.Abs(x) < 1e15:
		return strconv.AppendInt(b, int64(x), 10)
	case units <= 0 || units >= 1e15 || units/scale != x:
		return strconv.AppendFloat(b, x, 'f', -1, 64)
	}
	b = strconv.AppendInt(b, int64(units)/scale, 10)
	point := len(b)
	b = strconv.AppendInt(b, int64(units)%scale+scale, 10) // the leading 1 keeps the zeros, and becomes the point
	b[point] = '.'
	for b[len(b)-1] == '0' {
		b = b[:len(b)-1]
	}
	return b
}

// longestText is how many UTF-16 units a cell holds.
const longestText = 32767

// verbatim marks the bytes that stand for themselves wherever they are.
var verbatim = func() (plain [256]bool) {
	for c := ' '; c < utf8.RuneSelf; c++ {
		plain[c] = !strings.ContainsRune("<>&_", c)
	}
	return plain
}()

// appendEscaped writes s as the content of an element. What XML cannot hold is spelt _xHHHH_, as Excel does.
func appendEscaped(b []byte, s string) []byte {
	plain := 0
	for plain < len(s) && verbatim[s[plain]] {
		plain++
	}
	b, s = append(b, s[:plain]...), s[plain:]
	for at, r := range s {
		switch {
		case r == '<':
			b = append(b, "&lt;"...)
		case r == '>':
			b = append(b, "&gt;"...)
		case r == '&':
			b = append(b, "&amp;"...)
		case r < ' ' && r != '\n' && r != '\t', r == 0xFFFE, r == 0xFFFF, r == '_' && looksEscaped(s[at:]):
			b = fmt.Appendf(b, "_x%04X_", r)
		default:
			b = utf8.AppendRune(b, r)
		}
	}
	return b
}

func looksEscaped(s string) bool {
	return len(s) >= 7 && s[1] == 'x' && s[6] == '_' && strings.Trim(s[2:6], "0123456789abcdefABCDEF") == ""
}

// clipText cuts s to that many UTF-16 units, the last of them an ellipsis.
func clipText(s string, most int) string {
	if len(s) <= most {
		return s
	}
	units, cut := 0, 0
	for at, r := range s {
		if units < most {
			cut = at
		}
		units++
		if r > 0xFFFF {
			units++
		}
		if units > most {
			return s[:cut] + "…"
		}
	}
	return s
}
