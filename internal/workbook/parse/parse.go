// Package parse reads numbers, dates and names as people type them, in the main languages of western Europe.
//
// Some text has two meanings: 1.250 and 01/07/2027. The parsers return both, and never choose.
package parse

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// A Convention is a set of the two rival ways to write a number, or a date.
type Convention uint8

// The conventions for numbers, and those for dates.
const (
	DecimalPoint Convention = 1
	DecimalComma Convention = 2

	DayFirst   Convention = 1
	MonthFirst Convention = 2

	Either Convention = 3
)

// A Reading is what some text means under each convention that it fits.
type Reading[T comparable] struct {
	Fits   Convention // 0 if the text is not understood
	values [2]T
}

func certain[T comparable](value T) Reading[T] { return Reading[T]{Either, [2]T{value, value}} }

func (r *Reading[T]) add(c Convention, value T) {
	r.Fits |= c
	r.values[c-1] = value
}

// Ambiguous reports whether the meaning depends on the convention.
func (r Reading[T]) Ambiguous() bool { return r.Fits == Either && r.values[0] != r.values[1] }

// Evidence returns the convention that the text proves, or 0.
func (r Reading[T]) Evidence() Convention {
	if r.Fits == Either {
		return 0
	}
	return r.Fits
}

// Under returns the meaning under a convention, or the only meaning if the text fits just one.
func (r Reading[T]) Under(c Convention) T {
	if r.Fits == 2 || r.Fits == Either && c == 2 {
		return r.values[1]
	}
	return r.values[0]
}

// Tidy trims text, and turns each run of spaces and line breaks into one space.
func Tidy(text string) string {
	if isPlain(text) && !strings.Contains(text, "  ") {
		return strings.TrimSpace(text)
	}
	words := strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	return strings.TrimFunc(strings.Join(words, " "), func(r rune) bool { return r == ' ' || unicode.Is(unicode.Cf, r) })
}

// isPlain reports whether text is printable ASCII, which needs no normalising.
func isPlain(text string) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return false
		}
	}
	return true
}

// Fold returns what is the same in all spellings of a name that differ in case, spacing or Unicode form, or in the
// dashes and apostrophes that a word processor substitutes.
func Fold(name string) string {
	if isPlain(name) {
		return strings.ToLower(strings.ReplaceAll(name, " ", ""))
	}
	visible := strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r), unicode.IsControl(r), unicode.Is(unicode.Cf, r):
			return -1
		case unicode.Is(unicode.Pd, r):
			return '-'
		case r == '’', r == '‘':
			return '\''
		}
		return r
	}, norm.NFKC.String(name))
	return norm.NFC.String(cases.Fold().String(visible))
}

// bare returns text in lower case and without accents.
func bare(text string) string {
	if isPlain(text) {
		return strings.ToLower(text)
	}
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Mn, unicode.Cf) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(text))
}

// Words returns the runs of letters and digits in text, in lower case and without accents.
func Words(text string) []string {
	return strings.FieldsFunc(bare(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// Key returns what is the same in all spellings of a header or keyword: its letters and digits.
func Key(text string) string { return strings.Join(Words(text), "") }

// Typos returns the number of slips of the hand between two keys, or -1 if that is too many for one to be meant as
// the other. Swapping two neighbours is one slip.
func Typos(typed, known string) int {
	a, b := utf8.RuneCountInString(typed), utf8.RuneCountInString(known)
	allowed := min(3, (max(a, b)+3)/5)
	if max(a-b, b-a) > allowed || a > 200 {
		return -1
	}
	slips := levenshtein.ComputeDistance(typed, known)
	if slips == 2 && swapped([]rune(typed), []rune(known)) {
		slips = 1
	}
	if slips > allowed {
		return -1
	}
	return slips
}

func swapped(a, b []rune) bool {
	for i := 0; len(a) == len(b) && i+1 < len(a); i++ {
		if a[i] != b[i] {
			return a[i] == b[i+1] && a[i+1] == b[i]
		}
	}
	return false
}

// YesNo reads an answer.
func YesNo(text string) (yes, ok bool) {
	switch strings.TrimSuffix(bare(Tidy(text)), ".") {
	case "yes", "y", "true", "1", "x", "✓", "✔", "si", "sim", "oui", "ja":
		return true, true
	case "no", "n", "false", "0", "nao", "non", "nein", "nee":
		return false, true
	}
	return false, false
}

// IsPlaceholder reports whether text only marks a cell as left blank on purpose.
func IsPlaceholder(text string) bool {
	text = strings.TrimSpace(text)
	if len(text) > len("——") {
		return false
	}
	return strings.Trim(text, "-–—") == "" || strings.EqualFold(text, "n/a") || strings.EqualFold(text, "n.a.")
}

// Closest returns the index of the first known key with the fewest typos, or -1 if all have too many.
func Closest(typed string, known []string) int {
	best, fewest := -1, 0
	for i, key := range known {
		if slips := Typos(typed, key); slips >= 0 && (best < 0 || slips < fewest) {
			best, fewest = i, slips
		}
	}
	return best
}

// IsNone reports whether text stands for "no value" in place of a number or a date.
func IsNone(text string) bool { return isOneOf(text, "none", "default", "auto") }

// IsOpenEnd reports whether text says that there is no last day.
func IsOpenEnd(text string) bool {
	return isOneOf(text, "open", "open-ended", "open ended", "ongoing", "indefinite", "permanent",
		"indefinido", "indefinit", "indeterminato", "indéterminée", "unbefristet", "onbepaald")
}

func isOneOf(text string, words ...string) bool {
	text = strings.TrimSpace(text)
	return text != "" && slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(text, word) })
}
