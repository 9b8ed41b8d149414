package xlsx

import (
	"fmt"
	"math"
	"strings"

	"grantplan/internal/workbook/parse"
)

// Fold returns a key that is the same for names that differ only in case, spacing or Unicode form.
func Fold(name string) string { return parse.Fold(name) }

// maxComparisons bounds the search for suggestions when thousands of names are unknown.
const maxComparisons = 1_000_000

// Names numbers the things of one kind, such as researchers, and finds them again however they are spelt.
type Names struct {
	problems    *Diagnostics
	kind, sheet string
	ids         map[string]int
	byValue     map[float64][]int // the names that are numbers
	names       []string
	places      []Ref
	keys        []string // for suggestions, made when first needed
	comparisons int
}

// NewNames returns an empty list of things of a kind ("researcher") that a declared sheet defines ("Researchers").
// It reports to d.
func NewNames(d *Diagnostics, kind, sheet string) *Names {
	return &Names{problems: d, kind: kind, sheet: sheet, ids: map[string]int{}, byValue: map[float64][]int{}}
}

// Len returns the number of names.
func (n *Names) Len() int { return len(n.names) }

// Name returns a name as it is spelt where it is defined.
func (n *Names) Name(id int) string { return n.names[id] }

// Define gives a new name the next id, from 0. It reports a name that is already defined, and ignores a blank one.
func (n *Names) Define(name string, at Ref) (id int, ok bool) {
	if name == "" {
		return 0, false
	}
	key := Fold(name)
	if id, taken := n.ids[key]; taken {
		n.problems.AddError(CodeDuplicate, at,
			fmt.Sprintf("The %s %s is already defined at %s.", n.kind, quoted(name), n.places[id]),
			"Delete one of the two rows, or give them different names.")
		return id, false
	}
	id = len(n.names)
	n.ids[key], n.names, n.places = id, append(n.names, name), append(n.places, at)
	if value, _, ok := n.problems.numeral(key); ok {
		n.byValue[value] = append(n.byValue[value], id)
	}
	return id, true
}

// Lookup returns the id of a name, and reports nothing. A number finds the only name with its value, so that 1 meets
// 1.00; but the text 1.10 never meets the text 1.1, since no format can have come between them.
func (n *Names) Lookup(name string) (id int, ok bool) {
	key := Fold(name)
	id, ok = n.ids[key]
	if ok || len(n.byValue) == 0 {
		return id, ok
	}
	value, isCell, ok := n.problems.numeral(key)
	if !ok || len(n.byValue[value]) != 1 {
		return 0, false
	}
	id = n.byValue[value][0]
	_, isDefinedByCell, _ := n.problems.numeral(Fold(n.names[id]))
	if isCell || isDefinedByCell || value == math.Trunc(value) {
		return id, true
	}
	return 0, false
}

// noteNumeral remembers that a number cell was read as some name.
func (d *Diagnostics) noteNumeral(name string, value float64) {
	if d.numerals == nil {
		d.numerals = map[string]float64{}
	}
	d.numerals[Fold(name)] = value
}

// numeral returns the value of a folded name that is a number, and whether some number cell shows that name.
func (d *Diagnostics) numeral(key string) (value float64, isCell, ok bool) {
	if d != nil {
		value, isCell = d.numerals[key]
		if isCell {
			return value, true, true
		}
	}
	value, ok = parse.Numeral(key)
	return value, false, ok
}

// Find returns the id of a name. It reports an unknown name, unless that is blank or may be on a part of the
// defining sheet that could not be read.
func (n *Names) Find(name string, at Ref) (id int, ok bool) {
	id, ok = n.Lookup(name)
	if ok || name == "" || n.problems.Incomplete(n.sheet) {
		return id, ok
	}
	remedy := fmt.Sprintf("Correct the name, or add it to the %s sheet.", n.sheet)
	meant := n.Suggest(name)
	if meant != "" {
		remedy = fmt.Sprintf("Did you mean %s? If not, add it to the %s sheet.", quoted(meant), n.sheet)
	}
	n.problems.added.noteUnknown(at, meant != "")
	n.problems.AddError(CodeUnknownName, at, fmt.Sprintf("There is no %s called %s.", n.kind, quoted(name)), remedy)
	return 0, false
}

// Suggest returns the defined name that an unknown one was most likely meant to be, or "".
func (n *Names) Suggest(name string) string {
	n.comparisons += len(n.names)
	if n.comparisons > maxComparisons {
		return ""
	}
	for _, known := range n.names[len(n.keys):] {
		n.keys = append(n.keys, parse.Key(known))
	}
	if i := parse.Closest(parse.Key(name), n.keys); i >= 0 {
		return n.names[i]
	}
	return n.withAllWords(parse.Words(name))
}

// withAllWords finds "Marta Vidal" for "Vidal, Marta", "M. Vidal" or "Marta", if there is only one.
func (n *Names) withAllWords(typed []string) (found string) {
	for i, key := range n.keys {
		matches := len(typed) > 0
		for _, word := range typed {
			matches = matches && strings.Contains(key, word)
		}
		if matches && found != "" {
			return ""
		}
		if matches {
			found = n.names[i]
		}
	}
	return found
}
