package layout

import (
	"cmp"
	"iter"
)

// A Swatch is the look of a Fill, with its colours as six hexadecimal digits.
type Swatch struct {
	Back, Ink    string
	Bold, Italic bool
}

// Swatches yields the look of every Fill, so that other media can match the workbook.
func Swatches() iter.Seq2[Fill, Swatch] {
	return func(yield func(Fill, Swatch) bool) {
		for i, f := range fills {
			look := Swatch{cmp.Or(f.back, colourWhite), cmp.Or(f.ink, colourInk), f.trait&traitBold != 0, f.trait&traitItalic != 0}
			if !yield(Fill(i), look) {
				return
			}
		}
	}
}

// Colours returns the workbook's other colours, by what they are for.
func Colours() map[string]string {
	return map[string]string{
		"ink": colourInk, "navy": colourNavy, "quiet": colourQuiet, "rule": colourRule, "band": colourBand,
		"link": colourLink,
	}
}
