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
)

// reportUnknownColumns reports the headings that name no column, where their author may think that they count. It
// skips the user's own columns, and the headings in reported, which already have a diagnostic.
func (r *reader) reportUnknownColumns(s *source, headings []heading, reported []Ref) {
	reported = append(reported, r.reportUnreadFigures(s, headings))
	var dated []heading
	for _, h := range headings {
		switch {
		case h.column >= 0, s.firstUnder(h).Kind == 0, slices.Contains(reported, h.at):
		case slices.ContainsFunc(s.decl.Refuses, func(name string) bool { return parse.Key(name) == parse.Key(h.text) }):
			r.AddError(CodeHeader, h.at, fmt.Sprintf("The %s sheet takes no column %s.", s.decl.Name, quoted(h.text)),
				"Delete the column, and any rows that should not always apply.")
		case leadPartner.MatchString(parse.Key(h.text)):
			r.warnConsortiumTable(s, h)
		case !r.isMatrixHeading(h):
			r.warnUnknownColumn(s, h)
		case r.hasFiguresUnder(s, h):
			dated = append(dated, h)
		}
	}
	if dated != nil {
		r.warnUnreadMatrix(s, dated)
	}
}

func (r *reader) warnUnknownColumn(s *source, h heading) {
	unread := fmt.Sprintf("The column %s is not read", quoted(h.text))
	if meant := r.suggestColumns(s, h); meant != nil {
		r.AddWarning(CodeHeader, h.at, fmt.Sprintf("%s. Did you mean %s?", unread, words.Either(meant)), "If so, rename it.")
		return
	}
	if !r.hasFiguresUnder(s, h) {
		return
	}
	const ifNot = `If not, start its header with "Note:".`
	own, others := sheetsWith(h.text, r.decls), sheetsWith(h.text, schema.Registered())
	switch {
	case s.unpivoted != 0 && !s.firstUnder(h).Is(grid.Formula) && own == nil:
		r.AddWarning(CodeHeader, h.at, unread+", as it is not like the others across the top.",
			"If its figures should count, correct its header. "+ifNot)
	case own != nil:
		r.AddWarning(CodeHeader, h.at, fmt.Sprintf("%s here, only on %s.", unread, words.List(own)),
			"If its figures should count, move them there. "+ifNot)
	case others != nil:
		r.AddWarning(CodeHeader, h.at, unread+": only another of grantplan's planners has such a column.",
			"If its figures should count, see what this sheet takes in `grantplan template`. "+ifNot)
	}
}

// suggestColumns returns the absent columns that a heading may stand for.
func (r *reader) suggestColumns(s *source, h heading) (meant []string) {
	if noteMarks.MatchString(h.text) {
		return nil
	}
	for i := range s.decl.Columns {
		if c := &s.decl.Columns[i]; !c.Required && !s.has(i) && !s.lacking.has(i) && couldBe(h.text, c) {
			meant = append(meant, quoted(c.Header))
		}
	}
	if meant == nil {
		meant = r.absentColumnsForContent(s, h)
	}
	return meant
}

// absentColumnsForContent returns the absent columns that could hold the cells under a heading: dates, or lists of
// known names. Leaving those out changes a plan, and nothing else would show it.
func (r *reader) absentColumnsForContent(s *source, h heading) (headers []string) {
	hasDates := r.isDate(s.firstUnder(h)) || s.isYear(h)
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
		if end := strings.IndexAny(cell.Text, ";,\n"); end > 0 && r.textOnOtherSheets(s)[Fold(cell.Text[:end])] {
			return true
		}
	}
	return false
}

// sheetsWith returns the sheets that have a column, or a setting, with some header.
func sheetsWith(header string, decls []schema.Sheet) (sheets []string) {
	for i := range decls {
		if h := newVocabulary(&decls[i]).match(header); h.likeness < typoName && fits(&decls[i].Columns[h.column], h.unit) {
			sheets = append(sheets, decls[i].Name)
		}
	}
	return sheets
}

// hasFiguresUnder reports whether the first cells under a heading have a number or a date among them.
func (r *reader) hasFiguresUnder(s *source, h heading) bool {
	const enough = 20
	seen := 0
	for cell := range s.under(h) {
		seen++
		if seen > enough || noteMarks.MatchString(h.text) {
			break
		}
		if r.isQuantity(cell) || r.isDate(cell) || cell.Kind == grid.Uncached {
			return true
		}
	}
	return false
}

func (r *reader) isQuantity(cell *grid.Cell) bool {
	return cell.Kind == grid.Number && !cell.Is(grid.AsDate) || r.parseNumber(cell.Text).Fits != 0
}

func (r *reader) isDate(cell *grid.Cell) bool {
	_, isOrdinal := parse.ProjectMonth(cell.Text)
	return isOrdinal || cell.Is(grid.AsDate) || r.parseDate(cell.Text).Fits != 0
}

var yearPart = regexp.MustCompile(`^(?:[qh][1-4]|fy|year|y)\d{0,4}$|^\d{4}q[1-4]$`)

// isMatrixHeading reports whether a heading is a date, a longer period or a work package.
func (r *reader) isMatrixHeading(h heading) bool {
	cell, key := textCell(h.text), parse.Key(h.text)
	return r.isDate(cell) || monthNamed(cell) != 0 || yearIn(h.text) > 0 || numberedPackage.MatchString(h.text) ||
		yearPart.MatchString(key) && strings.ContainsAny(key, "0123456789")
}

func (r *reader) warnUnreadMatrix(s *source, headings []heading) {
	what := "The column " + quoted(headings[0].text) + " is"
	if more := len(headings) - 1; more > 0 {
		what = fmt.Sprintf("The column %s and %d more like it are", quoted(headings[0].text), more)
	}
	remedy := "This sheet takes one figure of each kind in a row. If they should not count, move them to another sheet."
	switch {
	case s.unpivoted != 0:
		remedy = `If they are only sums, put "Total" in their headers.`
	case s.decl.Matrices != nil:
		remedy = "Single months across the top are read only where no other column gives the months or the figures."
	}
	r.AddWarning(CodeHeader, headings[0].at, what+" not read.", remedy)
}

var leadPartner = regexp.MustCompile(`^(?:wp)?lead(?:participant|beneficiary|partner|organi[sz]ation)`)

// warnConsortiumTable warns of a table that was pasted from a joint proposal, where each row is about all partners.
func (r *reader) warnConsortiumTable(s *source, h heading) {
	var figures []string
	for i := range s.decl.Columns {
		if c := &s.decl.Columns[i]; s.has(i) && c.Counts() && c.Kind != schema.Whole && !c.TakesDates() {
			figures = append(figures, c.Header)
		}
	}
	if figures != nil {
		r.AddWarning(CodeAmbiguous, h.at,
			fmt.Sprintf("A table with the column %s is a consortium's, so its %s may be the whole consortium's and not yours.",
				quoted(h.text), words.List(figures)),
			`Enter only your own organisation's part. Then start this header with "Note:", or delete the column.`)
	}
}
