package table

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
)

// A Likeness says how well a name fits a declared one. Less is better.
type Likeness int

// The likenesses.
const (
	SameName  Likeness = iota // but for case, spacing and punctuation
	AliasName                 // a declared alias
	TypoName                  // a slip of the hand away from the name
	PartName                  // the name with other words, such as "Targets 2027"
	OtherName
)

// A Heading is a cell of a row that may be the header.
type Heading struct {
	Text     string
	Remark   string // the part of Text that is not the name, such as a unit
	At       Ref
	Column   int // the declared column that it names, or -1
	Rank     int // of the name that it matches: the column's own comes first, and then its aliases in order
	Likeness Likeness
	Unit     parse.Unit
}

// A Vocabulary finds the declared column that a header names.
type Vocabulary struct {
	decl    *schema.Sheet
	keys    []string // of the headers, and then of the aliases
	columns []int    // for each key
	known   map[string]Heading
}

// NewVocabulary returns the vocabulary of the headers and aliases that a sheet declares.
func NewVocabulary(decl *schema.Sheet) *Vocabulary {
	v := &Vocabulary{decl: decl}
	for i := range decl.Columns {
		v.keys, v.columns = append(v.keys, parse.Key(decl.Columns[i].Header)), append(v.columns, i)
	}
	for i := range decl.Columns {
		for _, alias := range decl.Columns[i].Aliases {
			key := parse.Key(alias)
			if strings.Contains(alias, "%") { // "Effort %" is a share, and "Effort" is not
				key += "%"
			}
			v.keys, v.columns = append(v.keys, key), append(v.columns, i)
		}
	}
	return v
}

var (
	asides    = regexp.MustCompile(`\([^)]*\)?|\[[^\]]*\]?`)
	wordStart = regexp.MustCompile(`[\s_/,:;-]+`)
)

// WithoutAsides returns a header without what it has in brackets.
func WithoutAsides(text string) string { return asides.ReplaceAllString(text, "") }

// FirstAside returns the first part of a header that is in brackets, or "".
func FirstAside(text string) string { return asides.FindString(text) }

// A cut is one way to divide a header into a name and a remark on it.
type cut struct{ name, remark string }

// cuts returns the ways to read a header, the most literal first: whole; without what is in brackets; without a unit
// at its end; and by its first line.
func cuts(text string) []cut {
	name, remark := asides.ReplaceAllString(text, " "), strings.Join(asides.FindAllString(text, -1), " ")
	all := []cut{{text, ""}, {name, remark}}
	for _, gap := range slices.Backward(wordStart.FindAllStringIndex(name, 8)) {
		if tail := name[gap[1]:]; !readRemark(tail).Other {
			all = append(all, cut{name[:gap[0]], tail + " " + remark})
		}
	}
	if first, rest, ok := strings.Cut(name, "\n"); ok {
		all = append(all, cut{first, rest + " " + remark})
	}
	return all
}

// readRemark also knows minutes and seconds, where they are spelt out: "min" may be a minimum.
func readRemark(text string) parse.Unit {
	if word := strings.TrimPrefix(parse.Key(text), "in"); len(word) > len("min") && parse.PerHour(word) > 1 {
		return parse.ReadSigns("", word, false)
	}
	return parse.ReadUnit(text)
}

// Match finds the column that text names, as it stands or with a typing error.
func (v *Vocabulary) Match(text string) Heading { return remembered(&v.known, text, v.search) }

func (v *Vocabulary) search(text string) Heading {
	h := Heading{Text: text, Column: -1, Likeness: OtherName}
	if len(text) > 200 {
		return h
	}
	ways, whole := cuts(text), parse.ReadUnit(text)
	finders := []func(string) (int, Likeness){v.exact, v.misspelt}
	if whole.Percent {
		finders = slices.Insert(finders, 1, func(key string) (int, Likeness) { return v.exact(key + "%") })
	}
	for _, find := range finders {
		for _, way := range ways {
			i, like := find(parse.Key(way.name))
			// "Hours per week" is no slip for "Hours per year".
			if i < 0 || like == TypoName && !Fits(&v.decl.Columns[v.columns[i]], whole) {
				continue
			}
			h.Column, h.Rank, h.Likeness, h.Unit = v.columns[i], i, like, readRemark(way.remark)
			h.Remark = strings.TrimSpace(way.remark)
			h.Unit.Percent, h.Unit.Currency = whole.Percent, whole.Currency // signs are no part of a key
			h.Unit.InAll = h.Unit.InAll && whole.Measure&parse.Months == 0
			return h
		}
	}
	return h
}

func (v *Vocabulary) exact(key string) (int, Likeness) {
	i := slices.Index(v.keys, key)
	if i < 0 {
		i = slices.IndexFunc(v.keys, func(known string) bool { return len(known) > 2 && IsSameNoun(key, known) })
	}
	if i >= len(v.decl.Columns) {
		return i, AliasName
	}
	return i, SameName
}

// IsSameNoun reports whether two keys differ by a plural s at most.
func IsSameNoun(a, b string) bool { return a == b || a+"s" == b || a == b+"s" }

// misspelt is strict, because what it finds is read: Date is not Rate, nor Direct rate Indirect rate.
func (v *Vocabulary) misspelt(key string) (int, Likeness) {
	i := parse.Closest(key, v.keys)
	if i < 0 || len(key) < 4 || strings.HasSuffix(v.keys[i], "%") || key[0] != v.keys[i][0] && len(key) < 8 {
		return -1, OtherName
	}
	if slips := parse.Typos(key, v.keys[i]); slips > 2 || slips == 2 && (len(key) < 10 || key[0] != v.keys[i][0]) {
		return -1, OtherName
	}
	return i, TypoName
}

// Fits reports whether a figure in some unit means what c holds.
func Fits(c *schema.Column, u parse.Unit) bool {
	switch {
	case c.Kind.IsText(), u == parse.Unit{}:
		return true
	case c.Kind == schema.Share: // "Share (% of hours)" is one, and "Allocation (PM)" is not
		return u.Percent || u.Other || u.Measure&(parse.Hours|parse.Days|parse.PersonMonths) == 0 && u.Currency == ""
	case !c.Kind.IsNumber() && u.Measure&(parse.Days|parse.Months) != 0:
		return true
	}
	own := OwnUnit(c)
	switch {
	case u.Percent && c.Counts():
		return false
	case c.Kind == schema.Hours && (u.Currency != "" || u.InAll && own.Measure&parse.Months != 0 && !own.InAll):
		return false
	}
	return u.Measure&^own.Measure == 0
}

// OwnUnit returns the units that a column is counted in.
func OwnUnit(c *schema.Column) parse.Unit {
	return parse.ReadUnit(c.Header + " " + cmp.Or(c.Unit, c.Help))
}
