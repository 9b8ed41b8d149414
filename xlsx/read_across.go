package xlsx

import (
	"regexp"
	"slices"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
	"grantplan/internal/workbook/table"
)

// headsIn returns the cells of a row that head the columns of a matrix.
func (m *matrix) headsIn(row *grid.Row) []table.Head {
	for i := range row.Cells {
		m.valueOf(row.Number, &row.Cells[i])
	}
	if c := &m.decl.Columns[m.Across[0]]; c.Kind.IsText() {
		return m.namesIn(row, c, &m.decl.Columns[m.Plain()])
	}
	return m.values.MonthsIn(m.cells, row, m.values.OrderOfMonths(row))
}

// numberedPackage matches a heading such as "WP3" or "WP 3: Trials".
var numberedPackage = regexp.MustCompile(`(?i)^(?:wp|work ?package)[ .-]*(\d+(?:\.\d+)?)\b(.*)`)

// namesIn finds the names that another sheet defines under the same header. A heading that only looks like one is
// taken too, so that it is reported as unknown and its figures are not lost.
func (m *matrix) namesIn(row *grid.Row, names, figures *schema.Column) (heads []table.Head) {
	defined := m.definedUnder(names.Header)
	for i := range row.Cells {
		cell := &row.Cells[i]
		text := parse.Tidy(m.values.TextOf(cell))
		numbered := numberedPackage.FindStringSubmatch(text)
		switch {
		case m.vocabulary.Match(text).Likeness < table.TypoName, table.SaysOnlyTotal(text):
			continue
		case defined[Fold(text)]:
		case numbered == nil, table.MentionsTotal(text), !table.Fits(figures, parse.ReadUnit(table.FirstAside(numbered[2]))):
			continue
		case defined[Fold("WP"+numbered[1])]:
			text = "WP" + numbered[1]
		case defined[numbered[1]]:
			text = numbered[1]
		}
		heads = append(heads, table.Head{At: m.at(row.Number, cell), Value: table.TextCell(text)})
	}
	return heads
}

// definedUnder returns the folded names in the key columns with some header, on the earlier sheets.
func (m *matrix) definedUnder(header string) map[string]bool {
	if m.defined != nil {
		return m.defined
	}
	m.defined = map[string]bool{}
	for _, s := range m.earlier {
		i := slices.IndexFunc(s.decl.Columns, func(c schema.Column) bool { return c.Header == header && c.Key })
		for _, rec := range s.records {
			if i >= 0 && rec.Fields[i] != nil {
				m.defined[Fold(m.values.TextOf(rec.Fields[i]))] = true
			}
		}
	}
	return m.defined
}

// checkHeads reports the first month that has no year.
func (m *matrix) checkHeads(heads []table.Head) bool {
	for _, h := range heads {
		if h.Value == nil {
			f := h.Yearless(m.cells)
			m.markBroken(m.decl.Name)
			m.AddError(Code(f.Code), h.At, f.Message, f.Remedy)
			return false
		}
		m.alsoRead = append(m.alsoRead, h.At.Col)
	}
	return true
}
