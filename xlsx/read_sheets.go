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

// A candidate is a sheet that may be a declared one.
type candidate struct {
	grid.SheetInfo
	likeness table.Likeness
}

// candidates returns the sheets that are most like a declared one.
func candidates(file *grid.File, decl *schema.Sheet) (best []candidate) {
	for _, info := range file.Sheets() {
		c := candidate{info, sheetLikeness(info.Name, decl)}
		switch {
		case c.likeness == table.OtherName:
		case len(best) == 0 || c.likeness < best[0].likeness:
			best = []candidate{c}
		case c.likeness == best[0].likeness:
			best = append(best, c)
		}
	}
	return best
}

var tableName = regexp.MustCompile(` - Ta\pL+ \d+$`)

func sheetLikeness(name string, decl *schema.Sheet) table.Likeness {
	// Sheets are often numbered, as "2. Projects" is, and Apple Numbers exports "Projects - Table 1".
	name = tableName.ReplaceAllString(name, "")
	key, want := strings.TrimLeft(parse.Key(name), "0123456789"), parse.Key(decl.Name)
	switch {
	case table.IsSameNoun(key, want):
		return table.SameName
	case slices.ContainsFunc(decl.Aliases, func(alias string) bool { return parse.Key(alias) == key }):
		return table.AliasName
	case strings.Contains(key, want):
		return table.PartName
	case parse.Typos(key, want) >= 0:
		return table.TypoName
	}
	return table.OtherName
}

// findSources makes a source for each declared sheet, with its header and records if it is in the workbook.
func (r *reader) findSources() {
	stop := r.file == nil || r.reportIfNotAnInput()
	for i := range r.decls {
		s := r.newSource(&r.decls[i])
		if stop {
			r.markBroken(s.decl.Name)
		} else {
			stop = !r.findSource(s)
		}
		r.sources, r.sheets = append(r.sources, s), append(r.sheets, s.sheet)
	}
}

// reportIfNotAnInput reports, once, a workbook that is not an input at all.
func (r *reader) reportIfNotAnInput() bool {
	var required []string
	found := 0
	for i := range r.decls {
		if decl := &r.decls[i]; decl.Required {
			found += min(1, len(candidates(r.file, decl)))
		}
		if r.decls[i].Needed() {
			required = append(required, r.decls[i].Name)
		}
	}
	if found > 0 || len(required) < 2 {
		return false
	}
	r.AddError(CodeMissingSheet, Ref{}, fmt.Sprintf("The workbook has none of the sheets %s.", words.List(required)),
		"Give its sheets those names, or start from the workbook that `grantplan template` writes.")
	return true
}

// findSource returns false if no further sheet should be read.
func (r *reader) findSource(s *source) bool {
	found, ok := r.chooseSheet(s.decl)
	if !ok {
		r.added.areMeant = r.added.areMeant || s.decl.MayBeAbsent // the first release required it
		return true
	}
	s.sheet, s.isFound = found.Name, true
	if s.decl.Added {
		r.added.sheets = append(r.added.sheets, s.sheet)
	}
	cells, err := r.file.Sheet(found.Name)
	if err != nil {
		r.markBroken(s.decl.Name)
		r.addFault(Ref{Sheet: s.sheet}, err)
		return !grid.EndsReading(err)
	}
	s.cells = cells
	if !r.findRecords(s, s.decl.Required || found.likeness == table.SameName) {
		s.reportHeaderless(found.likeness)
		s.cells = nil
		return true
	}
	if found.likeness >= table.TypoName {
		r.AddWarning(CodeSheetName, Ref{Sheet: s.sheet},
			fmt.Sprintf("The sheet %s is read as the %s sheet.", quoted(s.sheet), s.decl.Name),
			fmt.Sprintf("If that is meant, rename it %s.", quoted(s.decl.Name)))
	}
	s.warnContinuationSheets()
	if found.Hidden && len(s.records) > 0 {
		r.AddWarning(CodeHidden, Ref{Sheet: s.sheet}, "This sheet is hidden, and is read all the same.",
			"Unhide it to check it, or delete it if it should not count.")
	}
	return true
}

// warnContinuationSheets warns of a sheet such as "Targets 2" or "Targets 2028" beside the one that is read.
func (s *source) warnContinuationSheets() {
	for _, info := range s.values.File.Sheets() {
		if info.Name != s.sheet && strings.TrimRight(parse.Key(info.Name), "0123456789") == parse.Key(s.decl.Name) {
			s.AddWarning(CodeSheetName, Ref{Sheet: info.Name},
				fmt.Sprintf("The sheet %s is not read; only %s is.", quoted(info.Name), quoted(s.sheet)),
				"If its rows should count, move them there. If not, give it a clearly different name.")
		}
	}
}

func (r *reader) chooseSheet(decl *schema.Sheet) (candidate, bool) {
	found := slices.DeleteFunc(candidates(r.file, decl), func(c candidate) bool {
		return c.Name == r.without || holdsNotes(r.notes, Ref{Sheet: c.Name}) || r.belongsElsewhere(c, decl)
	})
	if i := slices.IndexFunc(found, func(c candidate) bool { return strings.EqualFold(c.Name, decl.Name) }); i >= 0 {
		return found[i], true
	}
	rename := fmt.Sprintf("Rename the sheet that is meant %s.", quoted(decl.Name))
	switch {
	case len(found) == 0 && decl.Needed():
		r.markBroken(decl.Name)
		r.AddError(CodeMissingSheet, Ref{}, fmt.Sprintf("The workbook has no sheet called %s.", decl.Name),
			fmt.Sprintf("Add it, with the columns %s.", words.List(requiredHeaders(decl))))
	case len(found) == 0:
	case found[0].likeness == table.PartName && !decl.Required:
		r.AddWarning(CodeSheetName, Ref{Sheet: found[0].Name},
			fmt.Sprintf("The sheet %s is not read. Did you mean %s?", quoted(found[0].Name), quoted(decl.Name)),
			"If so, rename it.")
	case len(found) > 1:
		r.markBroken(decl.Name)
		r.AddError(CodeSheetName, Ref{Sheet: found[1].Name}, fmt.Sprintf("Both %s and %s could be the %s sheet.",
			quoted(found[0].Name), quoted(found[1].Name), decl.Name), rename)
	default:
		return found[0], true
	}
	return candidate{}, false
}

// belongsElsewhere keeps "Unavailability" from being taken for "Availability" where both are declared.
func (r *reader) belongsElsewhere(c candidate, decl *schema.Sheet) bool {
	for i := range r.decls {
		if other := &r.decls[i]; other != decl && sheetLikeness(c.Name, other) < c.likeness {
			return true
		}
	}
	return false
}

func (s *source) reportHeaderless(like table.Likeness) {
	hasTable := slices.ContainsFunc(s.cells.Rows, func(row grid.Row) bool {
		return len(row.Cells) > 1 || row.Cells[0].Kind != grid.Text
	})
	if !s.decl.Required && like != table.SameName || !s.decl.Needed() && !hasTable {
		return // a sheet of something else, or one with a note at most
	}
	s.markBroken(s.decl.Name)
	at := Ref{Sheet: s.sheet, Row: 1, Col: 1}
	if len(s.cells.Rows) > 0 {
		at = s.at(s.cells.Rows[0].Number, &s.cells.Rows[0].Cells[0])
	}
	s.AddError(CodeMissingHeader, at, fmt.Sprintf("No header row was found on the %s sheet.", s.decl.Name),
		fmt.Sprintf("Put a row above the data that names the columns %s.", words.List(requiredHeaders(s.decl))))
}

func requiredHeaders(decl *schema.Sheet) (headers []string) {
	if decl.Settings {
		decl = &settingsFrame
	}
	for i := range decl.Columns {
		if decl.Columns[i].Required {
			headers = append(headers, decl.Columns[i].Header)
		}
	}
	return headers
}
