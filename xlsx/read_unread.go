package xlsx

import (
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/words"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
	"grantplan/internal/workbook/table"
)

func couldBe(text string, c *schema.Column) bool {
	hasAlias := slices.ContainsFunc(c.Aliases, func(alias string) bool { return hasWords(text, alias) })
	return (hasAlias && !c.Kind.IsNumber() || resembles(text, c.Header)) && table.Fits(c, parse.ReadUnit(text))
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
func (p *columnPlacer) isYear(h table.Heading) bool {
	key := parse.Key(h.Text)
	return key == "year" || strings.HasSuffix(key, "year") && h.Column >= 0 && p.decl.Columns[h.Column].Kind.IsDate()
}

// reportMissingColumns returns the headings that it points at.
func (p *columnPlacer) reportMissingColumns(headings []table.Heading) (pointed []Ref) {
	for i := range p.decl.Columns {
		c := &p.decl.Columns[i]
		name, needed := c.Header, c.Required
		if others := p.decl.Alternatives(i); others != nil {
			name, needed = words.Either(p.decl.Headers(append([]int{i}, others...)...)), !slices.ContainsFunc(others, p.has)
			if slices.ContainsFunc(others, p.lacking.Has) && !p.has(i) {
				p.lacking.Add(i)
			}
		}
		if !needed || p.has(i) || p.lacking.Has(i) {
			continue
		}
		p.lacking.Add(i)
		at, remedy := Ref{Sheet: p.sheet, Row: p.header, Col: headings[0].At.Col},
			strings.TrimSpace("Add it, or rename the column that holds it. "+c.Help)
		if j := p.likeliest(c, headings, pointed); j >= 0 {
			pointed = append(pointed, headings[j].At)
			at, remedy = headings[j].At, fmt.Sprintf("Did you mean it by %s? Then rename that column.", quoted(headings[j].Text))
		}
		p.AddError(CodeMissingColumn, at, fmt.Sprintf("The %s sheet has no column %s.", p.decl.Name, name), remedy)
	}
	return pointed
}

// likeliest returns the index of the unknown heading that most likely holds a missing column, or -1. A name that is
// close counts most, then a word in common, then being the only one over cells of the right kind.
func (p *columnPlacer) likeliest(c *schema.Column, headings []table.Heading, taken []Ref) int {
	own := parse.Words(c.Header + " " + strings.Join(c.Aliases, " "))
	var byWord, byKind []int
	for j, h := range headings {
		first := p.firstUnder(h)
		switch {
		case h.Column >= 0, slices.Contains(taken, h.At), p.isMatrixHeading(h):
			continue
		case couldBe(h.Text, c):
			return j
		case c.Kind.IsNumber() != p.values.IsQuantity(first), c.Kind.IsDate() != p.values.IsDate(first):
			continue
		case slices.ContainsFunc(parse.Words(h.Text), func(w string) bool { return len(w) > 3 && slices.Contains(own, w) }):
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
func (p *columnPlacer) reportUnreadFigures(headings []table.Heading) Ref {
	usual := p.decl.Usual()
	for i := range p.decl.Columns {
		if len(usual) == 0 || p.decl.Columns[i].Kind.IsNumber() && (p.has(i) || p.lacking.Has(i)) {
			return Ref{}
		}
	}
	for _, h := range headings {
		if h.Column < 0 && p.values.IsQuantity(p.firstUnder(h)) {
			p.AddError(CodeMissingColumn, h.At,
				fmt.Sprintf("The figures under %s are not read, and the %s sheet has no column %s.",
					quoted(h.Text), p.decl.Name, words.Either(usual)),
				fmt.Sprintf("If they are one of those, rename the column. If not, add a column %s.", usual[0]))
			return h.At
		}
	}
	return Ref{}
}

// warnScaleInTitle warns of a title such as "All amounts in k€". It may be about other figures, so it is not applied.
func (p *columnPlacer) warnScaleInTitle() {
	money := slices.IndexFunc(p.decl.Columns, func(c schema.Column) bool {
		return c.Kind == schema.Money && p.has(p.decl.IndexOf(c.Field.Name))
	})
	if money < 0 || p.units[money].Power != 0 {
		return
	}
	for _, row := range p.cells.Between(p.header-10, p.places[money].Row-1) {
		for _, cell := range row.Cells {
			u := parse.ReadUnit(cell.Text)
			if u.Power != 0 && (u.Currency != "" || strings.Contains(parse.Key(cell.Text), "thousands")) {
				p.AddWarning(CodeUnit, p.at(row.Number, &cell),
					fmt.Sprintf("%s is not applied: %s is read as it stands.", quoted(cell.Text), p.decl.Columns[money].Header),
					fmt.Sprintf("If the figures are in thousands, add (k€) or (thousands) to the header at %s.", p.places[money]))
			}
		}
	}
}
