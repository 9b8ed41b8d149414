package layout

import (
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// Widths are in a spreadsheet's unit: one digit of the default font, which is a little larger than the body type.
const (
	defaultWidth  = 9
	cellPadding   = 1.5
	boldWidth     = 1.08 // as a multiple of plain type
	widestName    = 36   // a longer name wraps
	widestProse   = 70   // a column of sentences
	narrowestPage = 96   // paragraphs are at least this wide, even over a narrow table
	widestPage    = 140  // and at most about this wide
)

// textWidth estimates how wide s is in the body type. It errs on the wide side.
func textWidth(s string) (w float64) {
	for _, r := range s {
		switch {
		case r == ' ', r == '.', r == ',', r == 'i', r == 'l', r == 't', r == 'r', r == 'f':
			w += 0.6
		case r == 'm', r == 'w', r == 'M', r == 'W', r == '%':
			w += 1.55
		case r >= 'A' && r <= 'Z':
			w += 1.15
		case r >= 0x1100 && width.LookupRune(r).Kind() == width.EastAsianWide:
			w += 2
		default:
			w += 0.95
		}
	}
	return w
}

// WholeOrBlank returns v, with a space in place of text that would be cut off at that width. Unlike an empty cell, a
// space stops the text before it from running on.
func (v Value) WholeOrBlank(room float64) Value {
	if v.style.has(traitBold) {
		room /= boldWidth
	}
	if textWidth(v.text) > room {
		v.text = " "
	}
	return v
}

// numberWidth is how wide x is in a format. A number in too narrow a column would show as ####.
func numberWidth(x float64, f Format) float64 {
	const digit, mark = 1.0, 0.5
	switch f {
	case FormatMonth:
		return 7 * digit
	case FormatDate:
		return 10 * digit
	case 0, FormatRate, FormatText, FormatProse:
		return float64(max(4, min(len(strconv.FormatFloat(x, 'f', -1, 64)), 15))) + 1
	}
	w := digit
	if f.kind() == formatShare {
		x, w = 100*x, w+1.5
	}
	if x < 0 {
		x, w = -x, w+digit
	}
	for limit := 9.5; x >= limit && !math.IsInf(limit, 0); limit *= 10 {
		w += digit + mark/3
	}
	if f.kind() != formatOther && f.decimals() > 0 {
		w += mark + float64(f.decimals())*digit
	}
	return w
}

// longestWord is the least width into which s wraps without breaking a word.
func longestWord(s string) (w float64) {
	for word := range strings.FieldsSeq(s) {
		w = max(w, textWidth(word))
	}
	return w
}

// LineCount is how many lines s takes when it wraps at that width.
func LineCount(s string, limit float64) (lines int) {
	for paragraph := range strings.SplitSeq(s, "\n") {
		used := 0.0
		lines++
		for word := range strings.FieldsSeq(paragraph) {
			w := textWidth(word)
			if used > 0 && used+w > limit {
				lines, used = lines+1, 0
			}
			lines += int(w / limit)
			used += math.Mod(w, limit) + textWidth(" ")
		}
	}
	return lines
}
