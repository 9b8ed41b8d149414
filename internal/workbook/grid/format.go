package grid

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"unicode"

	"grantplan/internal/workbook/parse"
)

// A Format is what a cell's number format shows of its figure. It is zero for General, dates and times.
type Format struct {
	Before, After    string     // the text on either side of the digits, such as a currency
	Unit             parse.Unit // what that text says
	Digits, Decimals int        // the fewest shown before and after the point
	Thousands        int        // how often the figure is divided by 1,000 for show
	Groups           string     // the digits of a code that has several groups of them, such as 000-0000
	dividesOthers    bool       // figures of another size are divided for show
}

// Format returns the number format of one of the file's cells.
func (f *File) Format(c *Cell) Format {
	if f == nil || c.Kind != Number {
		return Format{}
	}
	return itemAt(f.formats, int(c.format)).sectionFor(c.Number).Format
}

// Shown returns a stored figure as f shows it, but not rounded: 50 for 50,000 in thousands.
func (f Format) Shown(stored float64) float64 {
	if f.Thousands == 0 {
		return stored
	}
	return parse.Shift(stored, -3*f.Thousands)
}

// Value returns what a stored figure stands for. HeaderPower is the power of ten that its header names: 3 for k€.
//
// The figure as shown is multiplied once: by the format's own unit, or else by the header's. IsScaled says that this
// is done, so that the header must not be applied again. Ok is false if the format and the header disagree.
func (f Format) Value(stored float64, headerPower int) (value float64, isScaled, ok bool) {
	switch {
	case f.Unit.Power != 0:
		return parse.Shift(stored, f.Unit.Power-3*f.Thousands), true, true
	case headerPower == 0 || f.Thousands == 0 && !f.dividesOthers:
		return stored, false, true
	}
	return stored, true, headerPower == 3*f.Thousands
}

// Typed returns a number cell as one would type it to mean the same, with a decimal point: 1:30:00 for 90 shown as
// minutes, or 50000 EUR for 50 shown as k€.
func (f Format) Typed(c *Cell) string {
	switch unit := f.Unit; {
	case c.Is(AsDuration):
		return clock(c.Number * secondsPerDay)
	case unit.Measure == parse.Minutes:
		return clock(c.Number * 60)
	case unit.Measure == parse.Seconds:
		return clock(c.Number)
	case unit.Power != 0 || unit.Currency != "":
		amount := *c
		amount.Number, _, _ = f.Value(c.Number, 0)
		return strings.TrimSpace(amount.String() + " " + unit.Currency)
	case unit.Measure == parse.Hours:
		return c.String() + " h"
	case unit != parse.Unit{} || f.Before != "":
		return f.Name(c)
	}
	return f.Pad(c)
}

// clock writes a length of time as hours, minutes and seconds.
func clock(seconds float64) string {
	sign, whole := "", int64(math.Round(min(math.Abs(seconds), 1e11)))
	if seconds < 0 {
		sign = "-"
	}
	return fmt.Sprintf("%s%d:%02d:%02d", sign, whole/3600, whole/60%60, whole%60)
}

// Name returns a number cell as the name or code that it shows: WP1, 1.10 or 001-0042.
func (f Format) Name(c *Cell) string {
	isPartOfName := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
	if f.Unit.Currency == "" && strings.ContainsFunc(f.Before+f.After, isPartOfName) {
		return f.Before + f.Pad(c) + f.After
	}
	return f.Pad(c)
}

// Pad returns the value of a number cell with the zeros that f adds: 1.10 for 1.1, or 007 for 7. It never rounds.
func (f Format) Pad(c *Cell) string {
	digits, negative := strings.CutPrefix(c.String(), "-")
	whole, fraction, _ := strings.Cut(digits, ".")
	if f.Groups != "" && fraction == "" && !negative {
		return inGroups(whole, f.Groups)
	}
	whole = strings.Repeat("0", max(0, f.Digits-len(whole))) + whole
	fraction += strings.Repeat("0", max(0, f.Decimals-len(fraction)))
	if negative {
		whole = "-" + whole
	}
	return strings.TrimSuffix(whole+"."+fraction, ".")
}

// inGroups puts digits in the places of 0 and #, from the right. Any that are left over go in front.
func inGroups(digits, groups string) string {
	text := []byte(groups)
	for i := len(text) - 1; i >= 0 && digits != ""; i-- {
		if text[i] == '0' || text[i] == '#' {
			text[i], digits = digits[len(digits)-1], digits[:len(digits)-1]
		}
	}
	return digits + strings.ReplaceAll(string(text), "#", "")
}

// A numberFormat has a section for each range of figures that it shows in its own way. The last takes all the rest.
type numberFormat []section

// A section is the part of a number format between two semicolons.
type section struct {
	Format
	traits    Traits
	condition condition
}

// A condition such as [>=1000] picks the figures of a section. The zero condition holds for all.
type condition struct {
	operator string
	operand  float64
}

func (c condition) holds(n float64) bool {
	sign := "<=>"[1+cmp.Compare(n, c.operand)]
	return c.operator == "" || strings.IndexByte(c.operator, sign) >= 0
}

var general section

func (f numberFormat) sectionFor(n float64) *section {
	for i := range f {
		if f[i].condition.holds(n) {
			return &f[i]
		}
	}
	return &general
}

// EarliestSerial is 1950-01-01. A smaller number is no date, whatever its format.
const EarliestSerial = 18_264

// traitsOf says whether a figure is shown as a date, a length of time or a percentage.
func (f numberFormat) traitsOf(n float64) Traits {
	switch traits := f.sectionFor(n).traits; {
	case traits&AsDate == 0 || traits&AsDuration == 0:
		return traits
	case n < EarliestSerial: // days and hours, as in d "days" h:mm
		return AsDuration
	default:
		return traits &^ AsDuration
	}
}
