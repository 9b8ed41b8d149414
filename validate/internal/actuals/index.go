package actuals

import (
	"slices"
	"strings"

	"grantplan/internal/workbook/parse"
	"grantplan/xlsx"
)

// An index is some names with the other names that they go by.
type index struct {
	*xlsx.Names
	aliases map[string]alias // folded
	cache   map[string]int   // the id of each name as spelt, or -1: a million entries have few different names
}

type alias struct {
	id   int
	text string
}

func newIndex(names *xlsx.Names) *index {
	return &index{Names: names, aliases: map[string]alias{}, cache: map[string]int{}}
}

// lookup also reads "Solà, Núria" as "Núria Solà".
func (x *index) lookup(name string) (id int, ok bool) {
	if id, ok := x.Lookup(name); ok {
		return id, true
	}
	if a, ok := x.aliases[xlsx.Fold(name)]; ok {
		return a.id, true
	}
	if turned := givenNameFirst(name); turned != name {
		return x.lookup(turned)
	}
	return 0, false
}

// lookupCached is lookup, but faster. The index must be complete.
func (x *index) lookupCached(name string) (id int, ok bool) {
	id, known := x.cache[name]
	if !known {
		id, ok = x.lookup(name)
		if !ok {
			id = -1
		}
		x.cache[name] = id
	}
	return max(id, 0), id >= 0
}

func givenNameFirst(name string) string {
	if last, first, ok := strings.Cut(name, ","); ok && !strings.Contains(first, ",") {
		return strings.TrimSpace(first) + " " + last
	}
	return name
}

// nearMiss returns the name that an unknown one is a misspelling of, or has among its words. Codes differ
// by a digit on purpose, so an alias counts only by its words, as P-41 does in P-41.02.
func (x *index) nearMiss(unknown string) string {
	key, words := parse.Key(unknown), parse.Words(unknown)
	for id := range x.Len() {
		name := x.Name(id)
		if key != "" && (parse.Typos(key, parse.Key(name)) >= 0 || containsRun(words, parse.Words(name))) {
			return name
		}
	}
	first := -1
	for _, a := range x.aliases {
		matches := a.text != "" && (key == parse.Key(a.text) || containsRun(words, parse.Words(a.text)))
		if matches && (first < 0 || a.id < first) {
			first = a.id
		}
	}
	if first < 0 {
		return ""
	}
	return x.Name(first)
}

// containsRun reports whether part occurs in words, with nothing in between.
func containsRun(words, part []string) bool {
	for i := 0; len(part) > 0 && i+len(part) <= len(words); i++ {
		if slices.Equal(words[i:i+len(part)], part) {
			return true
		}
	}
	return false
}
