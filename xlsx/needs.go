package xlsx

import (
	"errors"
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/schema"
	"grantplan/internal/workbook/table"
)

// A blankSetting is a setting that some sheets and columns need, in a workbook that leaves it blank. They are then
// no part of the declaration, so a workbook may have its own under those names.
type blankSetting struct {
	name   string
	sheets []schema.Sheet // that are not read
	filled []filledIn
}

// A filledIn is a sheet, column or setting that is not read, and is not empty.
type filledIn struct {
	at   Ref
	what string
}

// selectSheets takes what needs a setting out of the declaration, unless that is filled in or given.
func (r *reader) selectSheets(given string) {
	name := schema.NeededSetting(r.decls)
	if name == "" || name == given || r.file == nil || r.isSettingFilled(name) {
		return
	}
	selection := schema.WithoutSetting(r.decls)
	r.decls, r.blank = selection.Sheets, blankSetting{name: name, sheets: selection.Unread}
}

// isSettingFilled looks ahead at the settings. What is wrong with them is reported when they are read.
func (r *reader) isSettingFilled(name string) bool {
	ahead := newReader(r.file)
	ahead.decls, ahead.without, ahead.notes = r.decls, r.without, r.notes
	for i := range r.decls {
		if column := matchSetting(&r.decls[i], name); r.decls[i].Settings && column >= 0 {
			s := ahead.newSource(&r.decls[i])
			ahead.findSource(s)
			return slices.ContainsFunc(s.records, func(rec table.Record) bool { return rec.Fields[column] != nil })
		}
	}
	return false
}

// why is the reason in an account.
func (b *blankSetting) why() string { return "the setting " + b.name + " is blank" }

// claim reports whether text names a column or setting of a sheet that is not read, and notes it if it is filled in.
func (b *blankSetting) claim(decl *schema.Sheet, text string, at Ref, isFilled bool) bool {
	if decl.Unread == nil {
		return false
	}
	i := matchSetting(&schema.Sheet{Columns: decl.Unread}, text)
	if i >= 0 && isFilled {
		b.filled = append(b.filled, filledIn{at, fmt.Sprintf("%s at %s", decl.Unread[i].Header, at)})
	}
	return i >= 0
}

// claimColumns returns the headings of the columns that are not read.
func (s *source) claimColumns(headings []table.Heading) (claimed []Ref) {
	for _, h := range headings {
		if h.Column < 0 && s.blank.claim(s.decl, h.Text, h.At, s.firstUnder(h).Kind != 0) {
			claimed = append(claimed, h.At)
			s.unreadWhy[h.At.Col] = s.blank.why()
		}
	}
	return claimed
}

// warnOfBlankSetting gives the one warning on all that is filled in and not read.
func (r *reader) warnOfBlankSetting() {
	filled := r.blank.filled
	for i := range r.blank.sheets {
		for _, c := range candidates(r.file, &r.blank.sheets[i]) {
			if c.likeness < table.TypoName && hasSecondRow(r.file, c.Name) {
				filled = append(filled, filledIn{Ref{Sheet: c.Name}, "the sheet " + quoted(c.Name)})
			}
		}
	}
	if len(filled) == 0 {
		return
	}
	var names []string
	for _, f := range filled {
		names = append(names, f.what)
	}
	r.AddWarning(CodeUnused, filled[0].at,
		fmt.Sprintf("The setting %s is blank, so %s %s not read.",
			r.blank.name, words.List(names), words.Agree(len(names), "is", "are")),
		fmt.Sprintf("If %s should count, set %s on the Settings sheet.", words.Agree(len(names), "it", "they"), r.blank.name))
}

// hasSecondRow reports whether a sheet has more than a header.
func hasSecondRow(file *grid.File, sheet string) bool {
	rows, enough := 0, errors.New("two rows are enough")
	return errors.Is(file.Scan(sheet, func(grid.Row) error {
		rows++
		if rows > 1 {
			return enough
		}
		return nil
	}), enough)
}
