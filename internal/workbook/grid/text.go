package grid

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A richText is the text of a cell, with the runs of its fonts joined.
type richText struct {
	text   string
	traits Traits
}

func (f *File) readSharedText() error {
	return f.walk(f.stringsPart, func(w *walker) {
		if !w.is("si") {
			return
		}
		item := readRichText(w)
		f.shared = append(f.shared, item)
		// Count the entry too, or millions of empty ones would cost nothing.
		const entrySize = 32
		if err := f.useText(len(item.text) + entrySize); err != nil {
			w.err = err
		}
	})
}

func (f *File) useText(size int) error {
	f.used.TextBytes += int64(size)
	if exceeds(f.used.TextBytes, f.limits.TextBytes) {
		return tooLarge(fmt.Sprintf("The workbook has more text than the limit of %d MB.", mb(f.limits.TextBytes)))
	}
	return nil
}

// readRichText reads the <si> or <is> element just opened, without its phonetic guides.
func readRichText(w *walker) richText {
	var text strings.Builder
	var traits Traits
	for depth := w.depth(); w.child(depth) && text.Len() <= maxToken; {
		switch {
		case w.is("t"):
			text.Write(w.text())
		case w.is("r"):
			for run := w.depth(); w.child(run) && text.Len() <= maxToken; {
				if w.is("rPr") {
					traits |= fontTraits(w) & Struck
				} else if w.is("t") {
					text.Write(w.text())
				}
			}
		}
	}
	if !utf8.ValidString(text.String()) {
		w.err = errors.New("its text is not valid UTF-8")
	}
	return richText{unescape(text.String()), traits}
}

var escapes = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape restores the characters that Excel writes in the form _x000D_.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapes.ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16)
		return string(rune(code))
	})
}

// isBlank reports whether text shows nothing.
func isBlank(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return unicode.IsGraphic(r) && !unicode.IsSpace(r) })
}
