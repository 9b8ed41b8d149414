package xlsx

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
)

// placeColumns decides which heading supplies each declared column, and reports those that are in doubt.
func (r *reader) placeColumns(s *source, headings []heading) {
	for i := range s.decl.Columns {
		rivals := slices.DeleteFunc(slices.Clone(headings), func(h heading) bool { return h.column != i })
		if len(rivals) == 0 {
			continue
		}
		rivals = rivals[:min(len(rivals), mostRivals)]
		r.sortCompetingHeadings(s, rivals)
		r.placeColumn(s, i, rivals[0])
		for _, rival := range rivals[1:] {
			r.reportCompetingHeading(s, rivals[0], rival, isGapBetween(headings, rivals[0], rival))
		}
	}
	for _, h := range headings {
		if s.isYear(h) {
			s.yearAt = h.at
		}
	}
	r.reportUnknownColumns(s, headings, append(r.reportMissingColumns(s, headings), r.blank.claimColumns(s, headings)...))
	r.warnScaleInTitle(s)
}

// mostRivals bounds the headings that are compared for one column.
const mostRivals = 50

// sortCompetingHeadings puts the best of the headings for one column first. Of a project's title and its acronym, that
// is the one that the other sheets use.
func (r *reader) sortCompetingHeadings(s *source, rivals []heading) {
	c := &s.decl.Columns[rivals[0].column]
	merit := map[Ref]int{}
	for _, h := range rivals {
		if !fits(c, h.unit) {
			merit[h.at] = -1
		}
	}
	if len(rivals) > 1 && c.Kind == schema.Text && c.Required && (c.List != "" || rivals[0].column == 0) {
		elsewhere := r.textOnOtherSheets(s)
		for _, h := range rivals {
			for cell := range s.under(h) {
				if elsewhere[Fold(cell.Text)] {
					merit[h.at]++
				}
			}
		}
	}
	slices.SortStableFunc(rivals, func(a, b heading) int {
		return cmp.Or(merit[b.at]-merit[a.at], int(a.likeness-b.likeness), a.rank-b.rank)
	})
}

// textOnOtherSheets returns the folded text of the other required sheets.
func (r *reader) textOnOtherSheets(s *source) map[string]bool {
	if s.beside != nil {
		return s.beside
	}
	text := map[string]bool{}
	s.beside = text
	for i := range r.decls {
		decl := &r.decls[i]
		found := candidates(r.file, decl)
		if decl == s.decl || !decl.Required || len(found) == 0 {
			continue
		}
		// A sheet that cannot be read is reported in its turn.
		_ = r.file.Scan(found[0].Name, func(row grid.Row) error {
			for _, cell := range row.Cells {
				if cell.Kind == grid.Text && len(text) < mostRemembered {
					text[Fold(cell.Text)] = true
				}
			}
			return nil
		})
	}
	return text
}

// under yields the filled cells below a heading.
func (s *source) under(h heading) iter.Seq[*grid.Cell] {
	return func(yield func(*grid.Cell) bool) {
		for _, row := range s.body() {
			if cell := row.Cell(h.at.Col); cell != nil && !yield(cell) {
				return
			}
		}
	}
}

// firstUnder returns the first filled cell below a heading, or a cell of no kind.
func (s *source) firstUnder(h heading) *grid.Cell {
	for cell := range s.under(h) {
		return cell
	}
	return new(grid.Cell)
}

func (r *reader) placeColumn(s *source, i int, h heading) {
	c := &s.decl.Columns[i]
	if !fits(c, h.unit) {
		s.lacking.add(i)
		r.AddError(CodeUnit, h.at,
			fmt.Sprintf("The header %s names a unit that %s is not counted in.", quoted(h.text), c.Header),
			fmt.Sprintf(`Convert the figures and head the column %s, or head it "Notes" to leave it out. %s`,
				quoted(c.Header), c.Help))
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

// fits reports whether a figure in some unit means what c holds.
func fits(c *schema.Column, u parse.Unit) bool {
	switch {
	case c.Kind.IsText(), u == parse.Unit{}:
		return true
	case c.Kind == schema.Share: // "Share (% of hours)" is one, and "Allocation (PM)" is not
		return u.Percent || u.Other || u.Measure&(parse.Hours|parse.Days|parse.PersonMonths) == 0 && u.Currency == ""
	case !c.Kind.IsNumber() && u.Measure&(parse.Days|parse.Months) != 0:
		return true
	}
	own := ownUnit(c)
	switch {
	case u.Percent && c.Counts():
		return false
	case c.Kind == schema.Hours && (u.Currency != "" || u.InAll && own.Measure&parse.Months != 0 && !own.InAll):
		return false
	}
	return u.Measure&^own.Measure == 0
}

func ownUnit(c *schema.Column) parse.Unit {
	return parse.ReadUnit(c.Header + " " + cmp.Or(c.Unit, c.Help))
}

// isGapBetween reports whether a column with no header lies between two headings, as it does before a table of notes.
func isGapBetween(headings []heading, a, b heading) bool {
	i := slices.IndexFunc(headings, func(h heading) bool { return h.at == a.at })
	j := slices.IndexFunc(headings, func(h heading) bool { return h.at == b.at })
	return j > i && b.at.Col-a.at.Col > j-i
}

// reportCompetingHeading deals with a second heading for one column.
func (r *reader) reportCompetingHeading(s *source, chosen, rival heading, isApart bool) {
	c := &s.decl.Columns[chosen.column]
	switch {
	case s.addsNothing(chosen, rival):
	case c.Kind == schema.Text && c.Key && rival.rank != chosen.rank: // a title beside a number or an acronym
	case isApart || s.isSurelyAnotherColumn(rival, chosen):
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

// isSurelyAnotherColumn reports whether a rival is surely not the column that was meant. "Cost" beside "Hourly cost" is
// not, but "Personnel budget" beside "Budget" may well be.
func (s *source) isSurelyAnotherColumn(rival, chosen heading) bool {
	c := &s.decl.Columns[chosen.column]
	switch {
	case rival.likeness == typoName, !fits(c, rival.unit):
		return true
	case c.Kind == schema.Text:
		return rival.rank != chosen.rank
	case c.Kind == schema.ProjectMonth && isOrdinal(s.firstUnder(rival)) != isOrdinal(s.firstUnder(chosen)):
		return true // M7, with its date beside it
	}
	isVague := len(parse.Words(asides.ReplaceAllString(rival.text, ""))) <= 1
	return chosen.likeness == sameName && rival.likeness == aliasName && isVague
}

func isOrdinal(cell *grid.Cell) bool {
	_, isTyped := parse.ProjectMonth(cell.Text)
	return isTyped || cell.Kind == grid.Number && cell.Number <= lastProjectMonth
}

// addsNothing reports whether each cell under the rival is blank or the same as that under the chosen heading.
func (s *source) addsNothing(chosen, rival heading) bool {
	return !slices.ContainsFunc(s.body(), func(row grid.Row) bool {
		a, b := row.Cell(chosen.at.Col), row.Cell(rival.at.Col)
		return b != nil && (a == nil || a.Text != b.Text || a.Number != b.Number)
	})
}
