package xlsx

import (
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/words"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
)

func couldBe(text string, c *schema.Column) bool {
	hasAlias := slices.ContainsFunc(c.Aliases, func(alias string) bool { return hasWords(text, alias) })
	return (hasAlias && !c.Kind.IsNumber() || resembles(text, c.Header)) && fits(c, parse.ReadUnit(text))
}

// resembles reports whether text has all the words of a name, or is a few slips away from it.
func resembles(text, name string) bool {
	return hasWords(text, name) || len(name) > 2 && parse.Typos(parse.Key(text), parse.Key(name)) >= 0
}

// hasWords reports whether a short text has all the words of a name, perhaps cut short.
func hasWords(text, name string) bool {
	typed := parse.Words(text)
	lacks := func(word string) bool {
		return !slices.ContainsFunc(typed, func(t string) bool {
			return t == word || len(t) >= 3 && strings.HasPrefix(word, t)
		})
	}
	return len(typed) <= 5 && len(name) > 2 && !slices.ContainsFunc(parse.Words(name), lacks)
}

// isYear reports whether a column holds the years of months that stand in another.
func (s *source) isYear(h heading) bool {
	key := parse.Key(h.text)
	return key == "year" || strings.HasSuffix(key, "year") && h.column >= 0 && s.decl.Columns[h.column].Kind.IsDate()
}

// reportMissingColumns returns the headings that it points at.
func (r *reader) reportMissingColumns(s *source, headings []heading) (pointed []Ref) {
	for i := range s.decl.Columns {
		c := &s.decl.Columns[i]
		name, needed := c.Header, c.Required
		if others := s.decl.Alternatives(i); others != nil {
			name, needed = words.Either(s.decl.Headers(append([]int{i}, others...)...)), !slices.ContainsFunc(others, s.has)
			if slices.ContainsFunc(others, s.lacking.has) && !s.has(i) {
				s.lacking.add(i)
			}
		}
		if !needed || s.has(i) || s.lacking.has(i) {
			continue
		}
		s.lacking.add(i)
		at, remedy := Ref{s.sheet, s.header, headings[0].at.Col},
			strings.TrimSpace("Add it, or rename the column that holds it. "+c.Help)
		if j := r.likeliest(s, c, headings, pointed); j >= 0 {
			pointed = append(pointed, headings[j].at)
			at, remedy = headings[j].at, fmt.Sprintf("Did you mean it by %s? Then rename that column.", quoted(headings[j].text))
		}
		r.AddError(CodeMissingColumn, at, fmt.Sprintf("The %s sheet has no column %s.", s.decl.Name, name), remedy)
	}
	return pointed
}

// likeliest returns the index of the unknown heading that most likely holds a missing column, or -1. A name that is
// close counts most, then a word in common, then being the only one over cells of the right kind.
func (r *reader) likeliest(s *source, c *schema.Column, headings []heading, taken []Ref) int {
	own := parse.Words(c.Header + " " + strings.Join(c.Aliases, " "))
	var byWord, byKind []int
	for j, h := range headings {
		first := s.firstUnder(h)
		switch {
		case h.column >= 0, slices.Contains(taken, h.at), r.isMatrixHeading(h):
			continue
		case couldBe(h.text, c):
			return j
		case c.Kind.IsNumber() != r.isQuantity(first), c.Kind.IsDate() != r.isDate(first):
			continue
		case slices.ContainsFunc(parse.Words(h.text), func(w string) bool { return len(w) > 3 && slices.Contains(own, w) }):
			byWord = append(byWord, j)
		}
		byKind = append(byKind, j)
	}
	switch {
	case byWord != nil:
		return byWord[0]
	case len(byKind) == 1:
		return byKind[0]
	}
	return -1
}

// reportUnreadFigures refuses a sheet that has none of its usual columns, and figures under a header of its own:
// read without them, it would give a plan that looks right. It returns the heading that it points at.
func (r *reader) reportUnreadFigures(s *source, headings []heading) Ref {
	usual := s.decl.Usual()
	for i := range s.decl.Columns {
		if len(usual) == 0 || s.decl.Columns[i].Kind.IsNumber() && (s.has(i) || s.lacking.has(i)) {
			return Ref{}
		}
	}
	for _, h := range headings {
		if h.column < 0 && r.isQuantity(s.firstUnder(h)) {
			r.AddError(CodeMissingColumn, h.at,
				fmt.Sprintf("The figures under %s are not read, and the %s sheet has no column %s.",
					quoted(h.text), s.decl.Name, words.Either(usual)),
				fmt.Sprintf("If they are one of those, rename the column. If not, add a column %s.", usual[0]))
			return h.at
		}
	}
	return Ref{}
}

// warnScaleInTitle warns of a title such as "All amounts in k€". It may be about other figures, so it is not applied.
func (r *reader) warnScaleInTitle(s *source) {
	money := slices.IndexFunc(s.decl.Columns, func(c schema.Column) bool { return c.Kind == schema.Money })
	if money < 0 || !s.has(money) || s.units[money].Power != 0 {
		return
	}
	for _, row := range s.cells.Between(s.header-10, s.places[money].Row-1) {
		for _, cell := range row.Cells {
			u := parse.ReadUnit(cell.Text)
			if u.Power != 0 && (u.Currency != "" || strings.Contains(parse.Key(cell.Text), "thousands")) {
				r.AddWarning(CodeUnit, s.at(row.Number, &cell),
					fmt.Sprintf("%s is not applied: %s is read as it stands.", quoted(cell.Text), s.decl.Columns[money].Header),
					fmt.Sprintf("If the figures are in thousands, add (k€) or (thousands) to the header at %s.", s.places[money]))
			}
		}
	}
}
