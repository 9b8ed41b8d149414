package xlsx

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/parse"
	"grantplan/internal/schema"
)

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
		if s.isYear(h) {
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
		if c := &s.decl.Columns[i]; !c.Required && !s.has(i) && couldBe(h.text, c) {
			r.AddWarning(CodeHeader, h.at, fmt.Sprintf("The column %s is not read. Did you mean %s?", quoted(h.text), quoted(c.Header)),
				"If so, rename it.")
			return
		}
	}
}

func couldBe(text string, c *schema.Column) bool {
	return resembles(text, c.Header) && foreignUnits(c, parse.ParseUnit(text)) == 0
}

// resembles reports whether text is a few slips away from a name, or has all its words, perhaps cut short.
func resembles(text, name string) bool {
	typed := parse.Words(text)
	if len(typed) > 5 || len(name) <= 2 {
		return false
	}
	lacks := func(word string) bool {
		return !slices.ContainsFunc(typed, func(t string) bool { return t == word || len(t) >= 3 && strings.HasPrefix(word, t) })
	}
	return !slices.ContainsFunc(parse.Words(name), lacks) || parse.Typos(parse.Key(text), parse.Key(name)) >= 0
}

// isYear reports whether a column holds the years of months that stand in another.
func (s *source) isYear(h heading) bool {
	key := parse.Key(h.text)
	return key == "year" || strings.HasSuffix(key, "year") && h.column >= 0 && s.decl.Columns[h.column].Kind.IsDate()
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
		if j := slices.IndexFunc(headings, func(h heading) bool { return h.column < 0 && couldBe(h.text, c) }); j >= 0 {
			at, remedy = headings[j].at, fmt.Sprintf("Did you mean it by %s? Then rename that column.", quoted(headings[j].text))
		}
		r.AddError(CodeMissingColumn, at, fmt.Sprintf("The %s sheet has no column %s.", s.decl.Name, name), remedy)
	}
}
