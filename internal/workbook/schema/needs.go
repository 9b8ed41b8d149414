package schema

import "slices"

// A Selection is a workbook's sheets as they are where a setting that some of them need is blank.
type Selection struct {
	Sheets []Sheet // those that are read, each with its other columns moved to Unread
	Unread []Sheet
}

// NeededSetting returns the setting that some sheets or columns count only with, or "" if all always count.
func NeededSetting(sheets []Sheet) string {
	for i := range sheets {
		if sheets[i].Needs != "" {
			return sheets[i].Needs
		}
		if k := slices.IndexFunc(sheets[i].Columns, needsSetting); k >= 0 {
			return sheets[i].Columns[k].Needs
		}
	}
	return ""
}

func needsSetting(c Column) bool { return c.Needs != "" }

// WithoutSetting sets aside the sheets and columns that need a setting.
func WithoutSetting(sheets []Sheet) (s Selection) {
	for _, sheet := range sheets {
		if sheet.Needs != "" {
			s.Unread = append(s.Unread, sheet)
			continue
		}
		all := sheet.Columns
		sheet.Columns = nil
		for _, c := range all {
			if needsSetting(c) {
				sheet.Unread = append(sheet.Unread, c)
			} else {
				sheet.Columns = append(sheet.Columns, c)
			}
		}
		sheet.requireWithoutAlternative()
		sheet.Matrices = sheet.matrices(sheet.matrixTag)
		s.Sheets = append(s.Sheets, sheet)
	}
	return s
}

// requireWithoutAlternative makes a column required if the one that could stand in for it is not read.
func (s *Sheet) requireWithoutAlternative() {
	for i := range s.Columns {
		c := &s.Columns[i]
		if other, ok := c.Rule("required_without"); ok && s.IndexOf(other) < 0 {
			c.Required, c.Usual = true, false
			c.Rules = slices.DeleteFunc(slices.Clone(c.Rules), func(r Rule) bool { return r.Tag == "required_without" })
		}
	}
}
