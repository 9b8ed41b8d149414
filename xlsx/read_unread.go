package xlsx

import (
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/words"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
)

// reportStranger deals with a heading that names no column. Most are the user's own, and are left in peace.
func (r *reader) reportStranger(s *source, h heading) {
	if s.firstUnder(h).Kind == 0 {
		return
	}
	if slices.ContainsFunc(s.decl.Refuses, func(name string) bool { return parse.Key(name) == parse.Key(h.text) }) {
		r.AddError(CodeHeader, h.at, fmt.Sprintf("The %s sheet takes no column %s.", s.decl.Name, quoted(h.text)),
			"Delete the column, and any rows that should not always apply.")
		return
	}
	var meant []string
	for i := range s.decl.Columns {
		if c := &s.decl.Columns[i]; !c.Required && !s.has(i) && !s.lacking.has(i) && couldBe(h.text, c) {
			meant = append(meant, quoted(c.Header))
		}
	}
	if meant == nil {
		meant = r.lackedLike(s, h)
	}
	if meant != nil {
		r.AddWarning(CodeHeader, h.at,
			fmt.Sprintf("The column %s is not read. Did you mean %s?", quoted(h.text), words.Either(meant)),
			"If so, rename it.")
	}
}

// lackedLike returns the absent columns that would hold what stands under a heading: dates, or lists of known names.
// Leaving those out changes a plan, and nothing else would show it.
func (r *reader) lackedLike(s *source, h heading) (headers []string) {
	first := s.firstUnder(h)
	_, isMonth := parse.ProjectMonth(first.Text)
	hasDates := isMonth || first.Is(grid.AsDate) || r.parseDate(first.Text).Fits != 0 || s.isYear(h)
	for i := range s.decl.Columns {
		c := &s.decl.Columns[i]
		if c.Required || s.has(i) || s.lacking.has(i) {
			continue
		}
		if hasDates && (c.Kind == schema.Day || c.Kind == schema.ProjectMonth) ||
			c.Kind == schema.List && c.List != "" && r.hasLists(s, h) {
			headers = append(headers, quoted(c.Header))
		}
	}
	return headers
}

// hasLists reports whether some cell under a heading starts a list with a name from another sheet.
func (r *reader) hasLists(s *source, h heading) bool {
	for cell := range s.under(h) {
		if end := strings.IndexAny(cell.Text, ";,\n"); end > 0 && r.textBeside(s)[Fold(cell.Text[:end])] {
			return true
		}
	}
	return false
}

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

func (r *reader) reportMissingColumns(s *source, headings []heading) {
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
		if j := slices.IndexFunc(headings, func(h heading) bool { return h.column < 0 && couldBe(h.text, c) }); j >= 0 {
			at, remedy = headings[j].at, fmt.Sprintf("Did you mean it by %s? Then rename that column.", quoted(headings[j].text))
		}
		r.AddError(CodeMissingColumn, at, fmt.Sprintf("The %s sheet has no column %s.", s.decl.Name, name), remedy)
	}
}

// reportUnreadFigures refuses a sheet that has none of its usual columns, and figures under a header of its own:
// read without them, it would give a plan that looks right.
func (r *reader) reportUnreadFigures(s *source, headings []heading) {
	usual := s.decl.Usual()
	for i := range s.decl.Columns {
		if len(usual) == 0 || s.decl.Columns[i].Kind.IsNumber() && (s.has(i) || s.lacking.has(i)) {
			return
		}
	}
	for _, h := range headings {
		cell := s.firstUnder(h)
		isNumber := cell.Kind == grid.Number && !cell.Is(grid.AsDate) || r.parseNumber(cell.Text).Fits != 0
		if h.column < 0 && isNumber {
			r.AddError(CodeMissingColumn, h.at,
				fmt.Sprintf("The figures under %s are not read, and the %s sheet has no column %s.",
					quoted(h.text), s.decl.Name, words.Either(usual)),
				fmt.Sprintf("If they are one of those, rename the column. If not, add a column %s.", usual[0]))
			return
		}
	}
}

// warnOfScaleAbove tells of a title such as "All amounts in k€". It may be about other figures, so it is not applied.
func (r *reader) warnOfScaleAbove(s *source) {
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
