package xlsx

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/schema"
	"grantplan/internal/workbook/table"
)

// Accounts says, for each sheet and export, how many rows were read, which were left out and why, and which columns
// were not read. Each is one line of text.
func (d *Diagnostics) Accounts() (lines []string) {
	if d == nil {
		return nil
	}
	for _, a := range d.accounts {
		lines = append(lines, a.String())
	}
	return lines
}

// AddAccount adds the account of a table that was read beside the workbook, or in place of one of its sheets.
func (d *Diagnostics) AddAccount(a fmt.Stringer) { d.accounts = append(d.accounts, a) }

// LeaveOut lists rows of a sheet that were read as left out in its account, where why gives a reason.
func (d *Diagnostics) LeaveOut(sheet string, why func(row int) string) {
	for _, a := range d.accounts {
		if own, ok := a.(*table.Account); ok && own.Name == sheet {
			own.LeaveOut(why)
		}
	}
}

// settle records what a row is taken for. A row of a matrix has many records, and is read if any of them is.
func (s *source) settle(row int, why table.Reason) {
	if s.reasons == nil {
		s.reasons = make([]table.Reason, len(s.cells.Rows))
	}
	i, _ := slices.BinarySearchFunc(s.cells.Rows, row, func(r grid.Row, n int) int { return r.Number - n })
	if s.reasons[i] != table.Read {
		s.reasons[i] = why
	}
}

// accountForSheets gives every sheet of the workbook an account, in the order of their tabs.
func (r *reader) accountForSheets() {
	for _, info := range r.file.Sheets() {
		i := slices.IndexFunc(r.sources, func(s *source) bool { return s.sheet == info.Name && s.isFound })
		switch {
		case info.Name == r.without:
		case i < 0 && slices.ContainsFunc(r.blank.sheets, func(decl schema.Sheet) bool {
			return sheetLikeness(info.Name, &decl) < table.TypoName
		}):
			r.AddAccount(&table.Account{Name: info.Name, Unread: "as " + r.blank.why()})
		case i < 0:
			r.AddAccount(&table.Account{Name: info.Name, Unread: "as it is none of this planner's sheets"})
		case r.sources[i].cells == nil:
			r.AddAccount(&table.Account{Name: info.Name, Unread: "as no table could be found on it"})
		default:
			r.AddAccount(r.sources[i].account())
		}
	}
}

func (s *source) account() *table.Account {
	a, top := &table.Account{Name: s.sheet}, table.Header{Headings: s.headings, Last: s.header}.First()
	var filled []bool
	for i := range s.cells.Rows {
		row, why := &s.cells.Rows[i], table.AfterError
		switch {
		case row.Number < top:
			why = table.AboveHeader
		case row.Number <= s.header:
			why = table.InHeader
		case s.reasons != nil && s.reasons[i] != (table.Reason{}):
			why = s.reasons[i]
		}
		a.Add(row.Number, why)
		if why == table.Read || why == table.NothingToRead {
			filled = table.MarkFilled(filled, row)
		}
	}
	a.ListColumns(filled, s.headings, func(col int) bool {
		return slices.Contains(s.alsoRead, col) ||
			slices.ContainsFunc(s.places, func(at Ref) bool { return at.Row > 0 && at.Col == col })
	})
	for i, c := range a.Columns {
		a.Columns[i].Unread = cmp.Or(s.unreadWhy[c.Number], c.Unread)
	}
	return a
}
