package xlsx

import (
	"cmp"
	"fmt"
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

// match finds the column that text names, allowing for typos only if asked to.
func (v *vocabulary) match(text string, typos bool) heading {
	h := heading{text: text, column: -1, likeness: otherName}
	if len(text) > 200 {
		return h
	}
	for _, c := range cuts(text) {
		key := parse.Key(c.name)
		i := slices.Index(v.keys, key)
		if i < 0 {
			i = slices.IndexFunc(v.keys, func(known string) bool { return len(known) > 2 && (key+"s" == known || key == known+"s") })
		}
		if i < 0 && typos && len(key) > 3 {
			i = parse.Closest(key, v.keys)
		}
		if i < 0 || key == "" {
			continue
		}
		h.column, h.unit, h.likeness = v.columns[i], parse.ParseUnit(c.remark), sameName
		whole := parse.ParseUnit(text) // signs are no part of a key
		h.unit.Percent, h.unit.Currency = whole.Percent, whole.Currency
		if typos {
			h.likeness = typoName
		} else if i >= len(v.decl.Columns) {
			h.likeness = aliasName
		}
		break
	}
	return h
}

// findHeader returns the headings of the first row that names the most columns, or nil if no row names enough.
func (s *source) findHeader() []heading {
	v := newVocabulary(s.decl)
	var best []heading
	most, tried := min(2, max(1, len(requiredHeaders(s.decl))))-1, 0
	for i := 0; i < len(s.cells.Rows) && tried < headerSearch; i++ {
		// A header of two rows has the names of some columns in its second row.
		if best != nil && most >= len(requiredHeaders(s.decl)) && s.cells.Rows[i].Number > s.header+2 {
			break
		}
		row := s.headingsOf(&s.cells.Rows[i], v)
		var named columnSet
		for _, h := range row {
			if h.column >= 0 {
				named.add(h.column)
			}
		}
		if n := bits.OnesCount32(uint32(named)); n > most {
			best, most, s.header = row, n, s.cells.Rows[i].Number
		}
		tried += len(row) + 20
	}
	return best
}

// headingsOf reads a row as a header, with the cells that are merged down into it.
func (s *source) headingsOf(row *grid.Row, v *vocabulary) (headings []heading) {
	add := func(number int, cell *grid.Cell) {
		if cell != nil && cell.Kind == grid.Text {
			h := v.match(cell.Text, false)
			if h.column < 0 {
				h = v.match(cell.Text, true)
			}
			h.at = s.at(number, cell)
			headings = append(headings, h)
		}
	}
	for i := range row.Cells {
		add(row.Number, &row.Cells[i])
	}
	for _, m := range s.cells.Merges[:min(len(s.cells.Merges), headerSearch)] {
		if m.Top < row.Number && row.Number <= m.Bottom && row.Cell(m.Left) == nil {
			add(m.Top, s.cells.Cell(m.Top, m.Left))
		}
	}
	slices.SortFunc(headings, func(a, b heading) int { return a.at.Col - b.at.Col })
	return headings
}

// placeColumns decides which heading supplies each declared column, and reports those that are in doubt.
func (r *reader) placeColumns(s *source, headings []heading) {
	for i := range s.decl.Columns {
		rivals := slices.DeleteFunc(slices.Clone(headings), func(h heading) bool { return h.column != i })
		c := &s.decl.Columns[i]
		slices.SortStableFunc(rivals, func(a, b heading) int {
			return cmp.Or(cmp.Compare(foreignUnits(c, a.unit), foreignUnits(c, b.unit)), cmp.Compare(a.likeness, b.likeness))
		})
		if len(rivals) > 0 {
			r.placeColumn(s, i, rivals[0])
			for _, rival := range rivals[1:min(len(rivals), 10)] {
				r.reportRival(s, rivals[0], rival, apart(headings, rivals[0], rival))
			}
		}
	}
	for _, h := range headings {
		if h.column < 0 {
			r.reportStranger(s, h)
		}
		if key := parse.Key(h.text); key == "year" || strings.HasSuffix(key, "year") && h.column >= 0 && s.decl.Columns[h.column].Kind.IsDate() {
			s.yearAt = h.at
		}
	}
	r.reportMissingColumns(s, headings)
}

func (r *reader) placeColumn(s *source, i int, h heading) {
	c := &s.decl.Columns[i]
	if foreignUnits(c, h.unit) != 0 {
		s.lacking.add(i)
		r.AddError(CodeUnit, h.at, fmt.Sprintf("The header %s names a unit that %s is not counted in.", quoted(h.text), c.Header),
			fmt.Sprintf("Convert the figures and head the column %s, or head it \"Notes\" to leave it out. %s", quoted(c.Header), c.Help))
		return
	}
	s.places[i], s.units[i] = h.at, h.unit
	if h.likeness == typoName {
		r.AddWarning(CodeHeader, h.at, fmt.Sprintf("The header %s is read as %s.", quoted(h.text), quoted(c.Header)),
			"If you meant that, correct the header; if not, give the column a clearly different one.")
	}
	if c.Kind.IsNumber() && h.unit.Power != 0 {
		r.AddWarning(CodeUnit, h.at, fmt.Sprintf("The figures under %s are multiplied by 1%s.", quoted(h.text),
			strings.Repeat(",000", h.unit.Power/3)), "If they are already whole amounts, take the unit out of the header.")
	}
	if c.Kind.IsDate() {
		r.dates.note(orderNamedIn(h.text), h.at)
	}
	if c.Kind == schema.Money {
		r.noteCurrency(h.unit.Currency, h.at)
	}
}

// foreignUnits returns the units in u that would make a figure mean something other than what c holds.
func foreignUnits(c *schema.Column, u parse.Unit) parse.Measure {
	switch {
	case u.Measure == 0, c.Kind.IsText(), c.Kind == schema.Share:
		return 0
	case !c.Kind.IsNumber() && u.Measure&(parse.Days|parse.Months) != 0:
		return 0
	}
	return u.Measure &^ parse.ParseUnit(c.Header+" "+cmp.Or(c.Unit, c.Help)).Measure
}

// apart reports whether a column with no header lies between two headings, as it does before a table of notes.
func apart(headings []heading, a, b heading) bool {
	i := slices.IndexFunc(headings, func(h heading) bool { return h.at == a.at })
	j := slices.IndexFunc(headings, func(h heading) bool { return h.at == b.at })
	return j > i && b.at.Col-a.at.Col > j-i
}

// reportRival deals with a second heading for one column.
func (r *reader) reportRival(s *source, chosen, rival heading, isApart bool) {
	c := &s.decl.Columns[chosen.column]
	lesser := rival.likeness == typoName || foreignUnits(c, rival.unit) != 0 ||
		c.Kind == schema.Text && rival.likeness > chosen.likeness
	switch {
	case s.addsNothing(chosen, rival):
	case lesser || isApart:
		r.AddWarning(CodeHeader, rival.at,
			fmt.Sprintf("The column %s is not read: %s is taken from %s.", quoted(rival.text), c.Header, chosen.at),
			"If that is right, give this column a clearly different header; if not, rename the other.")
	default:
		s.lacking.add(chosen.column)
		s.places[chosen.column].Row = 0
		r.AddError(CodeHeader, rival.at, fmt.Sprintf("Both %s at %s and %s could be the column %s, and they differ.",
			quoted(chosen.text), chosen.at, quoted(rival.text), c.Header), "Delete or rename the one that should not count.")
	}
}

// addsNothing reports whether each cell under the rival is blank or the same as that under the chosen heading.
func (s *source) addsNothing(chosen, rival heading) bool {
	for _, row := range s.cells.Rows {
		a, b := row.Cell(chosen.at.Col), row.Cell(rival.at.Col)
		if row.Number > s.header && b != nil && (a == nil || a.Text != b.Text || a.Number != b.Number) {
			return false
		}
	}
	return true
}

// reportStranger deals with a heading that names no column. Most are the user's own, and are left in peace.
func (r *reader) reportStranger(s *source, h heading) {
	refused := slices.ContainsFunc(s.decl.Refuses, func(name string) bool { return parse.Key(name) == parse.Key(h.text) })
	if s.addsNothing(heading{}, h) {
		return
	}
	if refused {
		r.AddError(CodeHeader, h.at, fmt.Sprintf("The %s sheet takes no column %s.", s.decl.Name, quoted(h.text)),
			"Delete the column, and any rows that should not always apply.")
		return
	}
	for i := range s.decl.Columns {
		if c := &s.decl.Columns[i]; !c.Required && !s.has(i) && resembles(h.text, c) {
			r.AddWarning(CodeHeader, h.at, fmt.Sprintf("The column %s is not read. Did you mean %s?", quoted(h.text), quoted(c.Header)),
				"If so, rename it.")
			return
		}
	}
}

// resembles reports whether a header has all the words of a column's name, or abbreviates them.
func resembles(text string, c *schema.Column) bool {
	typed := parse.Words(text)
	if len(typed) > 5 || len(c.Header) <= 2 {
		return false
	}
	for _, word := range parse.Words(c.Header) {
		if !slices.ContainsFunc(typed, func(t string) bool { return len(t) >= 3 && strings.HasPrefix(word, t) || t == word }) {
			return false
		}
	}
	return true
}

func (r *reader) reportMissingColumns(s *source, headings []heading) {
	for i := range s.decl.Columns {
		c := &s.decl.Columns[i]
		name, needed := c.Header, c.Required
		if field, ok := c.Rule("required_without"); ok {
			other := s.decl.IndexOf(field)
			name, needed = name+" or "+s.decl.Columns[other].Header, !s.has(other)
			if s.lacking.has(other) && !s.has(i) {
				s.lacking.add(i)
			}
		}
		if !needed || s.has(i) || s.lacking.has(i) {
			continue
		}
		s.lacking.add(i)
		at, remedy := Ref{s.sheet, s.header, headings[0].at.Col}, strings.TrimSpace("Add it. "+c.Help)
		if j := slices.IndexFunc(headings, func(h heading) bool { return h.column < 0 && resembles(h.text, c) }); j >= 0 {
			at, remedy = headings[j].at, fmt.Sprintf("Did you mean it by %s? Then rename that column.", quoted(headings[j].text))
		}
		r.AddError(CodeMissingColumn, at, fmt.Sprintf("The %s sheet has no column %s.", s.decl.Name, name), remedy)
	}
}
