package layout

import (
	"cmp"
	"iter"
)

// A Swatch is the colours of a Fill, each as six hexadecimal digits.
type Swatch struct{ Back, Ink string }

// Swatches yields the look of every Fill, so that other media can match the workbook.
func Swatches() iter.Seq2[Fill, Swatch] {
	return func(yield func(Fill, Swatch) bool) {
		for i, f := range fills {
			if !yield(Fill(i), Swatch{cmp.Or(f.back, colourWhite), cmp.Or(f.ink, colourInk)}) {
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
