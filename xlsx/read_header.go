package xlsx

import (
	"regexp"
	"slices"
	"strings"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
)

// headerSearch bounds the cells that are tried as headers.
const headerSearch = 20_000

// A heading is a cell of a row that may be the header.
type heading struct {
	text     string
	at       Ref
	column   int // the declared column that it names, or -1
	rank     int // of the name that it matches: the column's own comes first, and then its aliases in order
	likeness likeness
	unit     parse.Unit
}

// A vocabulary finds the declared column that a header names.
type vocabulary struct {
	decl    *schema.Sheet
	keys    []string // of the headers, and then of the aliases
	columns []int    // for each key
	known   map[string]heading
}

func newVocabulary(decl *schema.Sheet) *vocabulary {
	v := &vocabulary{decl: decl}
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

// A cut is one way to divide a header into a name and a remark on it.
type cut struct{ name, remark string }

// cuts returns the ways to read a header, the most literal first: whole; without what is in brackets; without a unit
// at its end; and by its first line.
func cuts(text string) []cut {
	name, remark := asides.ReplaceAllString(text, " "), strings.Join(asides.FindAllString(text, -1), " ")
	all := []cut{{text, ""}, {name, remark}}
	for _, gap := range slices.Backward(wordStart.FindAllStringIndex(name, 8)) {
		if tail := name[gap[1]:]; !parse.ReadUnit(tail).Other {
			all = append(all, cut{name[:gap[0]], tail + " " + remark})
		}
	}
	if first, rest, ok := strings.Cut(name, "\n"); ok {
		all = append(all, cut{first, rest + " " + remark})
	}
	return all
}

// match finds the column that text names, as it stands or with a typing error.
func (v *vocabulary) match(text string) heading { return remembered(&v.known, text, v.search) }

func (v *vocabulary) search(text string) heading {
	h := heading{text: text, column: -1, likeness: otherName}
	if len(text) > 200 {
		return h
	}
	ways, whole := cuts(text), parse.ReadUnit(text)
	finders := []func(string) (int, likeness){v.exact, v.misspelt}
	if whole.Percent {
		finders = slices.Insert(finders, 1, func(key string) (int, likeness) { return v.exact(key + "%") })
	}
	for _, find := range finders {
		for _, way := range ways {
			i, like := find(parse.Key(way.name))
			// "Hours per week" is no slip for "Hours per year".
			if i < 0 || like == typoName && !fits(&v.decl.Columns[v.columns[i]], whole) {
				continue
			}
			h.column, h.rank, h.likeness, h.unit = v.columns[i], i, like, parse.ReadUnit(way.remark)
			h.unit.Percent, h.unit.Currency = whole.Percent, whole.Currency // signs are no part of a key
			h.unit.InAll = h.unit.InAll && whole.Measure&parse.Months == 0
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
	if i < 0 || len(key) < 4 || strings.HasSuffix(v.keys[i], "%") || key[0] != v.keys[i][0] && len(key) < 8 {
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

// findHeader returns the headings of the row that names the most columns, or nil if no row names enough.
func (s *source) findHeader() []heading {
	return s.bestHeader(min(2, max(1, len(requiredHeaders(s.decl)))))
}

// findPartHeader settles for a row that names one column beside other text, so that the rest can be asked for.
func (s *source) findPartHeader() []heading {
	headings := s.bestHeader(1)
	if len(headings) < 2 || !slices.ContainsFunc(headings, func(h heading) bool { return h.likeness < typoName }) {
		return nil
	}
	return headings
}

func (s *source) bestHeader(fewest int) (best []heading) {
	required := len(requiredHeaders(s.decl))
	most, tried := fewest-1, 0
	for i := 0; i < len(s.cells.Rows) && tried < headerSearch; i++ {
		row := &s.cells.Rows[i]
		// What looks like a whole header may be a title, or the first row of a tall one. Data ends the search.
		isWhole := most >= max(2, required)
		if isWhole && hasFigures(row) {
			break
		}
		headings := s.headingsOf(row)
		isRival := named(headings).count() >= max(2, most)
		if !hasFigures(row) {
			headings = s.withRowsAbove(headings, row)
		}
		if n := named(headings).count(); n > most || isWhole && isRival {
			best, most, s.header, s.headerAt = headings, n, row.Number, row
		} else if isWhole && len(row.Cells) > 1 {
			break
		}
		tried += len(row.Cells) + 20
	}
	if best != nil {
		s.takeUnitRow(best)
	}
	return best
}

// withFigures adds the cells of the header that are not text, such as dates.
func (r *reader) withFigures(s *source, headings []heading) []heading {
	for i := range s.headerAt.Cells {
		cell := &s.headerAt.Cells[i]
		if cell.Kind != grid.Text && r.valueOf(s, s.headerAt.Number, cell) != nil {
			headings = append(headings,
				heading{text: r.textOf(cell), at: s.at(s.headerAt.Number, cell), column: -1, likeness: otherName})
		}
	}
	slices.SortFunc(headings, func(a, b heading) int { return a.at.Col - b.at.Col })
	return headings
}

func hasFigures(row *grid.Row) bool {
	return slices.ContainsFunc(row.Cells, func(c grid.Cell) bool { return c.Kind == grid.Number })
}

func (s *source) headingsOf(row *grid.Row) (headings []heading) {
	for i := range row.Cells {
		if cell := &row.Cells[i]; cell.Kind == grid.Text {
			h := s.vocabulary.match(cell.Text)
			h.at = s.at(row.Number, cell)
			headings = append(headings, h)
		}
	}
	return headings
}

// withRowsAbove completes the last row of a tall header with the names that stand, or are merged, above it.
func (s *source) withRowsAbove(headings []heading, row *grid.Row) []heading {
	for i, h := range headings {
		headings[i] = s.withWordsAbove(h)
	}
	if named(headings) == 0 {
		return headings
	}
	for _, above := range slices.Backward(s.cells.Between(row.Number-2, row.Number-1)) {
		for _, h := range s.headingsOf(&above) {
			isFree := row.Cell(h.at.Col) == nil
			if h.column >= 0 && !named(headings).has(h.column) && isFree && len(above.Cells) > 1 {
				headings = append(headings, h)
			}
		}
	}
	slices.SortFunc(headings, func(a, b heading) int { return a.at.Col - b.at.Col })
	return headings
}

// withWordsAbove reads "per month" under "Hours", "Target" under "Share" or "Budget" under "k€" as one header.
func (s *source) withWordsAbove(h heading) heading {
	above := s.cells.Cell(h.at.Row-1, h.at.Col)
	if h.column >= 0 {
		if above != nil && s.decl.Columns[h.column].Kind.IsNumber() && parse.IsUnit(above.Text) &&
			!hasFigures(&s.cells.Between(h.at.Row-1, h.at.Row-1)[0]) {
			return s.withUnit(h, above.Text)
		}
		return h
	}
	for _, m := range s.cells.Merges[:min(len(s.cells.Merges), 100)] {
		if m.Bottom == h.at.Row-1 && m.Left <= h.at.Col && h.at.Col <= m.Right {
			above = s.cells.Cell(m.Top, m.Left)
		}
	}
	if above == nil {
		return h
	}
	for _, text := range []string{above.Text + " " + h.text, h.text + " " + above.Text} {
		if joined := s.vocabulary.match(text); joined.likeness < typoName {
			joined.at = h.at
			return joined
		}
	}
	return h
}

func (s *source) withUnit(h heading, unit string) heading {
	joined := s.vocabulary.match(h.text + " (" + strings.Trim(unit, "()[] ") + ")")
	joined.at = h.at
	return joined
}

// takeUnitRow makes a row of units under the header, such as "€" and "(%)", a part of it.
func (s *source) takeUnitRow(headings []heading) {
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
		if cell.Kind != grid.Text || !isAside && (s.decl.Columns[h.column].Kind.IsText() || !parse.IsUnit(cell.Text)) {
			return
		}
		withUnits[i], found = s.withUnit(h, cell.Text), true
	}
	if found {
		copy(headings, withUnits)
		s.header++
	}
}
