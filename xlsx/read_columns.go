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
	"grantplan/internal/workbook/table"
)

// A columnPlacer matches the headings of one sheet with its declared columns.
type columnPlacer struct {
	*source
	decls  []schema.Sheet  // of the whole workbook
	beside map[string]bool // see textOnOtherSheets
}

// placeColumns decides which heading supplies each declared column, and reports those that are in doubt.
func placeColumns(s *source, decls []schema.Sheet, headings []table.Heading) {
	p := &columnPlacer{source: s, decls: decls}
	for i := range p.decl.Columns {
		rivals := slices.DeleteFunc(slices.Clone(headings), func(h table.Heading) bool { return h.Column != i })
		if len(rivals) == 0 {
			continue
		}
		rivals = rivals[:min(len(rivals), mostRivals)]
		p.sortCompetingHeadings(rivals)
		p.placeColumn(i, rivals[0])
		for _, rival := range rivals[1:] {
			p.reportCompetingHeading(rivals[0], rival, isGapBetween(headings, rivals[0], rival))
		}
	}
	for _, h := range headings {
		if p.isYear(h) {
			p.yearAt = h.At
		}
	}
	p.reportUnknownColumns(headings, append(p.reportMissingColumns(headings), s.claimColumns(headings)...))
	p.warnScaleInTitle()
}

// mostRivals bounds the headings that are compared for one column.
const mostRivals = 50

// sortCompetingHeadings puts the best of the headings for one column first. Of a project's title and its acronym, that
// is the one that the other sheets use.
func (p *columnPlacer) sortCompetingHeadings(rivals []table.Heading) {
	c := &p.decl.Columns[rivals[0].Column]
	merit := map[Ref]int{}
	for _, h := range rivals {
		if !table.Fits(c, h.Unit) {
			merit[h.At] = -1
		}
	}
	if len(rivals) > 1 && c.Kind == schema.Text && c.Required && (c.List != "" || rivals[0].Column == 0) {
		elsewhere := p.textOnOtherSheets()
		for _, h := range rivals {
			for cell := range p.under(h) {
				if elsewhere[Fold(cell.Text)] {
					merit[h.At]++
				}
			}
		}
	}
	slices.SortStableFunc(rivals, func(a, b table.Heading) int {
		return cmp.Or(merit[b.At]-merit[a.At], int(a.Likeness-b.Likeness), a.Rank-b.Rank)
	})
}

// textOnOtherSheets returns the folded text of the other required sheets.
func (p *columnPlacer) textOnOtherSheets() map[string]bool {
	if p.beside != nil {
		return p.beside
	}
	text := map[string]bool{}
	p.beside = text
	for i := range p.decls {
		decl := &p.decls[i]
		found := candidates(p.values.File, decl)
		if decl == p.decl || !decl.Required || len(found) == 0 {
			continue
		}
		// A sheet that cannot be read is reported in its turn.
		_ = p.values.File.Scan(found[0].Name, func(row grid.Row) error {
			for _, cell := range row.Cells {
				if cell.Kind == grid.Text && len(text) < table.MostRemembered {
					text[Fold(cell.Text)] = true
				}
			}
			return nil
		})
	}
	return text
}

// under yields the filled cells below a heading.
func (s *source) under(h table.Heading) iter.Seq[*grid.Cell] {
	return func(yield func(*grid.Cell) bool) {
		for _, row := range s.body() {
			if cell := row.Cell(h.At.Col); cell != nil && !yield(cell) {
				return
			}
		}
	}
}

// firstUnder returns the first filled cell below a heading, or a cell of no kind.
func (s *source) firstUnder(h table.Heading) *grid.Cell {
	for cell := range s.under(h) {
		return cell
	}
	return new(grid.Cell)
}

func (p *columnPlacer) placeColumn(i int, h table.Heading) {
	c := &p.decl.Columns[i]
	if !table.Fits(c, h.Unit) {
		p.lacking.Add(i)
		p.unreadWhy[h.At.Col] = "in another unit"
		p.AddError(CodeUnit, h.At,
			fmt.Sprintf("The header %s names a unit that %s is not counted in.", quoted(h.Text), c.Header),
			fmt.Sprintf(`Convert the figures and head the column %s, or head it "Notes" to leave it out. %s`,
				quoted(c.Header), c.Help))
		return
	}
	p.places[i], p.units[i] = h.At, h.Unit
	if h.Likeness == table.TypoName {
		p.AddWarning(CodeHeader, h.At, fmt.Sprintf("The header %s is read as %s.", quoted(h.Text), quoted(c.Header)),
			"If you meant that, correct the header; if not, give the column a clearly different one.")
	}
	if c.Kind.IsNumber() && h.Unit.Power != 0 {
		p.AddWarning(CodeUnit, h.At, fmt.Sprintf("The figures under %s are multiplied by 1%s.", quoted(h.Text),
			strings.Repeat(",000", h.Unit.Power/3)), "If they are already whole amounts, take the unit out of the header.")
	}
	if c.Kind.IsDate() {
		p.values.Dates.Note(table.OrderNamedIn(h.Text), h.At)
	}
	if c.Kind == schema.Money {
		p.values.NoteCurrency(h.Unit.Currency, h.At)
	}
}

// isGapBetween reports whether a column with no header lies between two headings, as it does before a table of notes.
func isGapBetween(headings []table.Heading, a, b table.Heading) bool {
	i := slices.IndexFunc(headings, func(h table.Heading) bool { return h.At == a.At })
	j := slices.IndexFunc(headings, func(h table.Heading) bool { return h.At == b.At })
	return j > i && b.At.Col-a.At.Col > j-i
}

// reportCompetingHeading deals with a second heading for one column.
func (p *columnPlacer) reportCompetingHeading(chosen, rival table.Heading, isApart bool) {
	c := &p.decl.Columns[chosen.Column]
	switch {
	case p.addsNothing(chosen, rival):
	case c.Kind == schema.Text && c.Key && rival.Rank != chosen.Rank: // a title beside a number or an acronym
	case isApart || p.isSurelyAnotherColumn(rival, chosen):
		p.AddWarning(CodeHeader, rival.At,
			fmt.Sprintf("The column %s is not read: %s is taken from %s.", quoted(rival.Text), c.Header, chosen.At),
			"If that is right, give this column a clearly different header; if not, rename the other.")
	default:
		p.lacking.Add(chosen.Column)
		p.places[chosen.Column].Row = 0
		p.AddError(CodeHeader, rival.At, fmt.Sprintf("Both %s at %s and %s could be the column %s, and they differ.",
			quoted(chosen.Text), chosen.At, quoted(rival.Text), c.Header), "Delete or rename the one that should not count.")
	}
}

// isSurelyAnotherColumn reports whether a rival is surely not the column that was meant. "Cost" beside "Hourly cost" is
// not, but "Personnel budget" beside "Budget" may well be.
func (p *columnPlacer) isSurelyAnotherColumn(rival, chosen table.Heading) bool {
	c := &p.decl.Columns[chosen.Column]
	switch {
	case rival.Likeness == table.TypoName, !table.Fits(c, rival.Unit):
		return true
	case c.Kind == schema.Text:
		return rival.Rank != chosen.Rank
	case c.Kind == schema.ProjectMonth && isOrdinal(p.firstUnder(rival)) != isOrdinal(p.firstUnder(chosen)):
		return true // M7, with its date beside it
	}
	isVague := len(parse.Words(table.WithoutAsides(rival.Text))) <= 1
	return chosen.Likeness == table.SameName && rival.Likeness == table.AliasName && isVague
}

func isOrdinal(cell *grid.Cell) bool {
	_, isTyped := parse.ProjectMonth(cell.Text)
	return isTyped || cell.Kind == grid.Number && cell.Number <= table.LastProjectMonth
}

// addsNothing reports whether each cell under the rival is blank or the same as that under the chosen heading.
func (p *columnPlacer) addsNothing(chosen, rival table.Heading) bool {
	return !slices.ContainsFunc(p.body(), func(row grid.Row) bool {
		a, b := row.Cell(chosen.At.Col), row.Cell(rival.At.Col)
		return b != nil && (a == nil || a.Text != b.Text || a.Number != b.Number)
	})
}
