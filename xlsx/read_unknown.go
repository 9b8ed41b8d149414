package xlsx

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"grantplan/internal/words"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
	"grantplan/internal/workbook/table"
)

// reportUnknownColumns reports the headings that name no column, where their author may think that they count. It
// skips the user's own columns, and the headings in reported, which already have a diagnostic.
func (p *columnPlacer) reportUnknownColumns(headings []table.Heading, reported []Ref) {
	reported = append(reported, p.reportUnreadFigures(headings))
	var dated []table.Heading
	for _, h := range headings {
		switch {
		case h.Column >= 0, p.firstUnder(h).Kind == 0, slices.Contains(reported, h.At):
		case slices.ContainsFunc(p.decl.Refuses, func(name string) bool { return parse.Key(name) == parse.Key(h.Text) }):
			p.AddError(CodeHeader, h.At, fmt.Sprintf("The %s sheet takes no column %s.", p.decl.Name, quoted(h.Text)),
				"Delete the column, and any rows that should not always apply.")
		case leadPartner.MatchString(parse.Key(h.Text)):
			p.warnConsortiumTable(h)
		case !p.isMatrixHeading(h):
			p.warnUnknownColumn(h)
		case p.hasFiguresUnder(h):
			dated = append(dated, h)
		}
	}
	if dated != nil {
		p.warnUnreadMatrix(dated)
	}
}

func (p *columnPlacer) warnUnknownColumn(h table.Heading) {
	unread := fmt.Sprintf("The column %s is not read", quoted(h.Text))
	if meant := p.suggestColumns(h); meant != nil {
		p.AddWarning(CodeHeader, h.At, fmt.Sprintf("%s. Did you mean %s?", unread, words.Either(meant)), "If so, rename it.")
		return
	}
	if !p.hasFiguresUnder(h) {
		return
	}
	const ifNot = `If not, start its header with "Note:".`
	own, others := sheetsWith(h.Text, p.decls), sheetsWith(h.Text, schema.Registered())
	switch {
	case p.unpivoted != 0 && !p.firstUnder(h).Is(grid.Formula) && own == nil:
		p.AddWarning(CodeHeader, h.At, unread+", as it is not like the others across the top.",
			"If its figures should count, correct its header. "+ifNot)
	case own != nil:
		p.AddWarning(CodeHeader, h.At, fmt.Sprintf("%s here, only on %s.", unread, words.List(own)),
			"If its figures should count, move them there. "+ifNot)
	case others != nil:
		p.AddWarning(CodeHeader, h.At, unread+": only another of grantplan's planners has such a column.",
			"If its figures should count, see what this sheet takes in `grantplan template`. "+ifNot)
	}
}

// suggestColumns returns the absent columns that a heading may stand for.
func (p *columnPlacer) suggestColumns(h table.Heading) (meant []string) {
	if table.IsMarkedAsNote(h.Text) {
		return nil
	}
	for i := range p.decl.Columns {
		if c := &p.decl.Columns[i]; !c.Required && !p.has(i) && !p.lacking.Has(i) && couldBe(h.Text, c) {
			meant = append(meant, quoted(c.Header))
		}
	}
	if meant == nil {
		meant = p.absentColumnsForContent(h)
	}
	return meant
}

// absentColumnsForContent returns the absent columns that could hold the cells under a heading: dates, or lists of
// known names. Leaving those out changes a plan, and nothing else would show it.
func (p *columnPlacer) absentColumnsForContent(h table.Heading) (headers []string) {
	hasDates := p.values.IsDate(p.firstUnder(h)) || p.isYear(h)
	for i := range p.decl.Columns {
		c := &p.decl.Columns[i]
		if c.Required || p.has(i) || p.lacking.Has(i) {
			continue
		}
		if hasDates && (c.Kind == schema.Day || c.Kind == schema.ProjectMonth) ||
			c.Kind == schema.List && c.List != "" && p.hasLists(h) {
			headers = append(headers, quoted(c.Header))
		}
	}
	return headers
}

// hasLists reports whether some cell under a heading starts a list with a name from another sheet.
func (p *columnPlacer) hasLists(h table.Heading) bool {
	for cell := range p.under(h) {
		if end := strings.IndexAny(cell.Text, ";,\n"); end > 0 && p.textOnOtherSheets()[Fold(cell.Text[:end])] {
			return true
		}
	}
	return false
}

// sheetsWith returns the sheets that have a column, or a setting, with some header.
func sheetsWith(header string, decls []schema.Sheet) (sheets []string) {
	for i := range decls {
		h := table.NewVocabulary(&decls[i]).Match(header)
		if h.Likeness < table.TypoName && table.Fits(&decls[i].Columns[h.Column], h.Unit) {
			sheets = append(sheets, decls[i].Name)
		}
	}
	return sheets
}

// hasFiguresUnder reports whether the first cells under a heading have a number or a date among them.
func (p *columnPlacer) hasFiguresUnder(h table.Heading) bool {
	const enough = 20
	seen := 0
	for cell := range p.under(h) {
		seen++
		if seen > enough || table.IsMarkedAsNote(h.Text) {
			break
		}
		if p.values.IsQuantity(cell) || p.values.IsDate(cell) || cell.Kind == grid.Uncached {
			return true
		}
	}
	return false
}

var yearPart = regexp.MustCompile(`^(?:[qh][1-4]|fy|year|y)\d{0,4}$|^\d{4}q[1-4]$`)

// isMatrixHeading reports whether a heading is a date, a longer period or a work package.
func (p *columnPlacer) isMatrixHeading(h table.Heading) bool {
	cell, key := table.TextCell(h.Text), parse.Key(h.Text)
	return p.values.IsDate(cell) || table.MonthNamed(cell) != 0 || table.YearIn(h.Text) > 0 ||
		numberedPackage.MatchString(h.Text) || yearPart.MatchString(key) && strings.ContainsAny(key, "0123456789")
}

func (p *columnPlacer) warnUnreadMatrix(headings []table.Heading) {
	what := "The column " + quoted(headings[0].Text) + " is"
	if more := len(headings) - 1; more > 0 {
		what = fmt.Sprintf("The column %s and %d more like it are", quoted(headings[0].Text), more)
	}
	remedy := "This sheet takes one figure of each kind in a row. If they should not count, move them to another sheet."
	switch {
	case p.unpivoted != 0:
		remedy = `If they are only sums, put "Total" in their headers.`
	case p.decl.Matrices != nil:
		remedy = "Single months across the top are read only where no other column gives the months or the figures."
	}
	p.AddWarning(CodeHeader, headings[0].At, what+" not read.", remedy)
}

var leadPartner = regexp.MustCompile(`^(?:wp)?lead(?:participant|beneficiary|partner|organi[sz]ation)`)

// warnConsortiumTable warns of a table that was pasted from a joint proposal, where each row is about all partners.
func (p *columnPlacer) warnConsortiumTable(h table.Heading) {
	var figures []string
	for i := range p.decl.Columns {
		if c := &p.decl.Columns[i]; p.has(i) && c.Counts() && c.Kind != schema.Whole && !c.TakesDates() {
			figures = append(figures, c.Header)
		}
	}
	if figures != nil {
		p.AddWarning(CodeAmbiguous, h.At,
			fmt.Sprintf("A table with the column %s is a consortium's, so its %s may be the whole consortium's and not yours.",
				quoted(h.Text), words.List(figures)),
			`Enter only your own organisation's part. Then start this header with "Note:", or delete the column.`)
	}
}
