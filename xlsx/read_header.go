package xlsx

import (
	"math/bits"
	"regexp"
	"slices"
	"strings"

	"grantplan/internal/grid"
	"grantplan/internal/parse"
	"grantplan/internal/schema"
)

// headerSearch bounds the cells that are tried as headers.
const headerSearch = 20_000

// A heading is a cell of a row that may be the header.
type heading struct {
	text     string
	at       Ref
	column   int // the declared column that it names, or -1
	likeness likeness
	unit     parse.Unit
}

// A vocabulary finds the declared column that a header names.
type vocabulary struct {
	decl    *schema.Sheet
	keys    []string // of the headers, and then of the aliases
	columns []int    // for each key
}

func newVocabulary(decl *schema.Sheet) *vocabulary {
	v := &vocabulary{decl: decl}
	for i := range decl.Columns {
		v.keys, v.columns = append(v.keys, parse.Key(decl.Columns[i].Header)), append(v.columns, i)
	}
	for i := range decl.Columns {
		for _, alias := range decl.Columns[i].Aliases {
			v.keys, v.columns = append(v.keys, parse.Key(alias)), append(v.columns, i)
		}
	}
	return v
}

var (
	asides    = regexp.MustCompile(`\([^)]*\)?|\[[^\]]*\]?`)
	wordStart = regexp.MustCompile(`[\s_/,:;-]+`)
)

// A cut is one way to divide a header into a name and a remark on it.
type cut struct{ name, remark string }

// cuts returns the ways to read a header, the most literal first: whole; without what is in brackets; without a unit
// at its end; and by its first line.
func cuts(text string) []cut {
	name, remark := asides.ReplaceAllString(text, " "), strings.Join(asides.FindAllString(text, -1), " ")
	all := []cut{{text, ""}, {name, remark}}
	for _, gap := range slices.Backward(wordStart.FindAllStringIndex(name, 8)) {
		if tail := name[gap[1]:]; !parse.ParseUnit(tail).Other {
			all = append(all, cut{name[:gap[0]], tail + " " + remark})
		}
	}
	if first, rest, ok := strings.Cut(name, "\n"); ok {
		all = append(all, cut{first, rest + " " + remark})
	}
	return all
}

// match finds the column that text names, as it stands or but for a slip of the hand.
func (v *vocabulary) match(text string) heading {
	h := heading{text: text, column: -1, likeness: otherName}
	if len(text) > 200 {
		return h
	}
	ways, whole := cuts(text), parse.ParseUnit(text)
	for _, find := range []func(string) (int, likeness){v.exact, v.misspelt} {
		for _, way := range ways {
			i, like := find(parse.Key(way.name))
			// "Hours per week" is no slip for "Hours per year".
			if i < 0 || like == typoName && foreignUnits(&v.decl.Columns[v.columns[i]], whole) != 0 {
				continue
			}
			h.column, h.likeness, h.unit = v.columns[i], like, parse.ParseUnit(way.remark)
			h.unit.Percent, h.unit.Currency = whole.Percent, whole.Currency // signs are no part of a key
			return h
		}
	}
	return h
}

func (v *vocabulary) exact(key string) (int, likeness) {
	i := slices.Index(v.keys, key)
	if i < 0 {
		i = slices.IndexFunc(v.keys, func(known string) bool { return len(known) > 2 && isSameNoun(key, known) })
	}
	if i >= len(v.decl.Columns) {
		return i, aliasName
	}
	return i, sameName
}

func isSameNoun(a, b string) bool { return a == b || a+"s" == b || a == b+"s" }

// misspelt is strict, because what it finds is read: Date is not Rate, nor Direct rate Indirect rate.
func (v *vocabulary) misspelt(key string) (int, likeness) {
	i := parse.Closest(key, v.keys)
	if i < 0 || len(key) < 4 || key[0] != v.keys[i][0] && len(key) < 8 {
		return -1, otherName
	}
	if slips := parse.Typos(key, v.keys[i]); slips > 2 || slips == 2 && (len(key) < 10 || key[0] != v.keys[i][0]) {
		return -1, otherName
	}
	return i, typoName
}

func named(headings []heading) (columns columnSet) {
	for _, h := range headings {
		if h.column >= 0 {
			columns.add(h.column)
		}
	}
	return columns
}

// findHeader returns the headings of the first row that names the most columns, or nil if no row names enough.
func (s *source) findHeader() (best []heading) {
	v, required := newVocabulary(s.decl), len(requiredHeaders(s.decl))
	most, tried := min(2, max(1, required))-1, 0
	for i := 0; i < len(s.cells.Rows) && tried < headerSearch; i++ {
		row := &s.cells.Rows[i]
		// Once there is a whole header, only its own second row can better it. A later table must not.
		if most >= max(2, required) && (row.Number > s.header+1 || hasFigures(row)) {
			break
		}
		headings := s.headingsOf(row, v)
		if named(headings) != 0 && !hasFigures(row) {
			headings = s.withRowsAbove(headings, row, v)
		}
		if n := bits.OnesCount32(uint32(named(headings))); n > most {
			best, most, s.header = headings, n, row.Number
		}
		tried += len(row.Cells) + 20
	}
	if best != nil {
		s.takeUnitRow(best, v)
	}
	return best
}

func hasFigures(row *grid.Row) bool {
	return slices.ContainsFunc(row.Cells, func(c grid.Cell) bool { return c.Kind == grid.Number })
}

func (s *source) headingsOf(row *grid.Row, v *vocabulary) (headings []heading) {
	for i := range row.Cells {
		if cell := &row.Cells[i]; cell.Kind == grid.Text {
			h := v.match(cell.Text)
			h.at = s.at(row.Number, cell)
			headings = append(headings, h)
		}
	}
	return headings
}

// withRowsAbove completes the last row of a tall header with the names that stand, or are merged, above its gaps.
func (s *source) withRowsAbove(headings []heading, row *grid.Row, v *vocabulary) []heading {
	for _, above := range slices.Backward(s.cells.Between(row.Number-2, row.Number-1)) {
		for _, h := range s.headingsOf(&above, v) {
			isFree := !slices.ContainsFunc(headings, func(other heading) bool { return other.at.Col == h.at.Col })
			if h.column >= 0 && !named(headings).has(h.column) && isFree && len(above.Cells) > 1 {
				headings = append(headings, h)
			}
		}
	}
	slices.SortFunc(headings, func(a, b heading) int { return a.at.Col - b.at.Col })
	return headings
}

// takeUnitRow makes a row of units under the header, such as "€" and "(%)", a part of it.
func (s *source) takeUnitRow(headings []heading, v *vocabulary) {
	below := s.cells.Between(s.header+1, s.header+1)
	if len(below) == 0 {
		return
	}
	withUnits, found := slices.Clone(headings), false
	for i, h := range headings {
		cell := below[0].Cell(h.at.Col)
		if cell == nil || h.column < 0 || cell.Kind == grid.Text && parse.IsPlaceholder(cell.Text) {
			continue
		}
		isAside := strings.TrimSpace(asides.ReplaceAllString(cell.Text, "")) == ""
		if cell.Kind != grid.Text || !isAside && (v.decl.Columns[h.column].Kind.IsText() || !parse.IsUnit(cell.Text)) {
			return
		}
		withUnits[i], found = v.match(h.text+" ("+strings.Trim(cell.Text, "()[] ")+")"), true
		withUnits[i].at = h.at
	}
	if found {
		copy(headings, withUnits)
		s.header++
	}
}
