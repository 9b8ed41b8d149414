package timesheet

import (
	"slices"
	"strings"

	"grantplan/internal/workbook/grid"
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
	var r row
	err := s.Read(l.source, l.top, func(rec table.Record, v table.Verdict) (table.Reason, error) {
		if v.Doubt != nil {
			t.noteDoubt(rec, v)
		}
		if v.Role != table.Data {
			return v.Reason, nil
		}
		if r.line != rec.Number {
			r.fill(l.file, rec.Row)
		}
		if t.isMatrix {
			t.columns[duration][0] = int(rec.Across) - 1
			r.set(max(t.column(day), t.column(month)), l.file, rec.Fields[whenField])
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
			t.note(strayColumn, l.names.Names.Number, c.Number-1)
		}
	}
	return err
}

// isRead is false for a column without a role, and for a second one of a figure or a day.
func (h *header) isRead(column int) bool {
	for r := range ignored {
		takesSeveral := r <= task || r == status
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
	s := &table.Stream{Header: l.names, Columns: make([][]int, otherField+1),
		Heads: l.heads, HeadField: whenField, FigureField: timeField}
	for r := range roleCount {
		field, ok := fieldOf[r]
		if !ok || r == start && l.has(day) || l.heads != nil && field >= whenField {
			continue
		}
		for _, i := range l.columns[r] {
			s.Columns[field] = append(s.Columns[field], i+1)
		}
	}
	hours := map[string]float64{}
	s.Classifier = table.Classifier{
		Vocabulary: terms.vocabulary(), AreEntries: true,
		IsName: func(rec table.Record, field int) bool { return terms.isName(field, rec.Fields[field].Text) },
		Figure: func(cell *grid.Cell) float64 {
			text, _ := typed(l.file, cell)
			h, isKnown := hours[text]
			if !isKnown {
				h, _ = readLength(text, max(l.perHour, 1))
				hours[strings.Clone(text)] = h // or it would keep its whole line in memory
			}
			return h
		},
	}
	if !l.has(duration) {
		s.Absent.Add(timeField)
	}
	return s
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

// LeaveOut lists the rows of some sums in the table's account, as left out for a reason.
func (t *Table) LeaveOut(why string, sums []*Sum) { t.revise(why, sums, true) }

// LeaveOutAllBut does the same for the rows that are in none of the sums.
func (t *Table) LeaveOutAllBut(why string, sums []*Sum) { t.revise(why, sums, false) }

func (t *Table) revise(why string, sums []*Sum, ifAmong bool) {
	if t.isMatrix { // whose rows have entries of many months
		return
	}
	var isAmong []bool // by line
	for _, s := range sums {
		for _, x := range s.Entries {
			isAmong = append(isAmong, make([]bool, max(0, int(x.Line)+1-len(isAmong)))...)
			isAmong[x.Line] = true
		}
	}
	t.account.Revise(table.Reason{Role: table.Excluded, Why: why},
		func(row int) bool { return (row < len(isAmong) && isAmong[row]) == ifAmong })
}
