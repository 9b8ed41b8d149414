package timesheet

import (
	"slices"
	"strings"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/table"
	"grantplan/xlsx"
)

// readRows takes in the rows below a header, and accounts for each of them.
func (t *Table) readRows(l *layout, terms Terms) error {
	t.Format, t.entries, t.account = l.format, newEntries(l.header, l.at), table.Account{Name: t.Name}
	s := l.stream(terms)
	s.Account, t.isMatrix = &t.account, l.heads != nil
	for _, w := range l.warnings {
		t.note(finding{xlsx.SeverityWarning, xlsx.Code(w.Code), w.Message, w.Remedy}, w.At.Row, w.At.Col-1)
	}
	t.areWeeks = table.AreWeeks(l.heads)
	if l.has(cost) || l.has(hourlyCost) {
		t.file = l.file
	}
	var r row
	days := slices.Concat(l.columns[day], l.columns[month], l.columns[endDay])
	err := s.Read(l.source, l.top, func(rec table.Record, v table.Verdict) (table.Reason, error) {
		if v.Doubt != nil {
			t.noteDoubt(rec, v)
		}
		if v.Role != table.Data {
			return v.Reason, nil
		}
		if r.line != rec.Number {
			r.fill(l.file, rec.Row, days)
			t.noteHiddenOrStruck(rec)
		}
		if t.isMatrix {
			t.columns[duration][0] = int(rec.Across) - 1
			r.set(max(t.column(day), t.column(month)), rec.Fields[day], typed(l.file, rec.Fields[day], true))
		}
		return t.add(r)
	})
	t.account.ListColumns(s.Filled, l.names.Headings, func(col int) bool {
		isHead := func(h table.Head) bool { return h.At.Col == col }
		isAdded := t.isMatrix && col > len(l.titles)-2 // by findMatrix
		return slices.ContainsFunc(l.heads, isHead) ||
			!isAdded && t.isRead(col-1)
	})
	for i, c := range t.account.Columns {
		switch {
		case slices.Contains(t.columns[ignored], c.Number-1):
			t.account.Columns[i].Unread = "by the setting Export columns"
		case c.Unread == table.OtherIsRead:
			t.account.Columns[i].Unread = "not needed, or not used from this kind of export"
		case t.isMatrix && c.Number > l.heads[0].At.Col && (c.Unread == table.NoHeader || c.Unread == table.UnknownHeader):
			t.note(strayColumn, l.heads[0].At.Row, c.Number-1)
		}
	}
	return err
}

// isRead is false for a column without a role, and for a second one of a figure or a day.
func (h *header) isRead(column int) bool {
	for r := range ignored {
		takesSeveral := r <= task || firstName <= r && r <= projectCode || r == status
		if h.column(r) == column || takesSeveral && slices.Contains(h.columns[r], column) {
			return true
		}
	}
	return false
}

var strayColumn = finding{xlsx.SeverityWarning, xlsx.CodeHeader,
	"This column is not read, as its header is not a month or a day like the others across the top.",
	`If its figures should count, correct its header. If they are sums, head it "Total".`}

// stream tells package table where an entry's parts are, and what the workbook's names are.
func (l *layout) stream(terms Terms) *table.Stream {
	of := &l.columns
	s := &table.Stream{Header: l.names, Heads: l.heads, HeadField: int(day), FigureField: int(duration), Columns: [][]int{
		person: slices.Concat(of[person], of[firstName], of[lastName], of[employeeID]), project: of[project], task: of[task],
		day: slices.Concat(of[day], of[month]), duration: of[duration],
	}}
	if !l.has(day) {
		s.Columns[day] = append(s.Columns[day], of[start]...)
	}
	hours := map[string]float64{}
	s.Classifier = table.Classifier{
		Vocabulary: terms.vocabulary(), AreEntries: true,
		IsName: func(rec table.Record, field int) bool { return terms.isName(role(field), rec.Fields[field].Text) },
		Figure: func(cell *grid.Cell) float64 {
			text := typed(l.file, cell, false)
			h, isKnown := hours[text]
			if !isKnown {
				h, _ = parse.ReadLength(text, max(l.perHour, 1))
				hours[strings.Clone(text)] = h // or it would keep its whole line in memory
			}
			return h
		},
	}
	if !l.has(duration) {
		s.Absent.Add(int(duration))
	}
	return s
}

var looksDeleted = finding{xlsx.SeverityWarning, xlsx.CodeHidden,
	"This entry is hidden, filtered out or struck through, and is read all the same.", "Delete what should not count."}

func (e *entries) noteHiddenOrStruck(rec table.Record) {
	if rec.Hidden || slices.ContainsFunc(rec.Fields, func(c *grid.Cell) bool { return c != nil && c.Is(grid.Struck) }) {
		e.note(looksDeleted, rec.Number, int(rec.Cells[0].Col)-1)
	}
}

// noteDoubt words the rows that share a remedy like the first of them.
func (e *entries) noteDoubt(rec table.Record, v table.Verdict) {
	f := finding{xlsx.SeverityWarning, xlsx.Code(v.Doubt.Code), v.Doubt.Message, v.Doubt.Remedy}
	if v.Role == table.Unsettled {
		f.severity = xlsx.SeverityError
	}
	if i := slices.IndexFunc(e.tallies, func(t tally) bool { return t.remedy == f.remedy }); i >= 0 {
		f = e.tallies[i].finding
	}
	e.note(f, rec.Number, int(v.Cell.Col)-1)
}

// LeaveOut lists rows that were read as left out in the table's account, where why gives a reason.
func (t *Table) LeaveOut(why func(line int) string) { t.account.LeaveOut(why) }
