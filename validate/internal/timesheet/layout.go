package timesheet

import (
	"cmp"
	"math"
	"slices"

	"grantplan/internal/words"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/schema"
	"grantplan/internal/workbook/table"
	"grantplan/xlsx"
)

// vocabulary knows every header that has a role.
func (t Terms) vocabulary() *table.Vocabulary {
	var named headers
	for _, c := range t.named {
		named[c.role] = append(named[c.role], c.header)
	}
	return vocabularyOf(knownHeaders(&named)...)
}

// A layout is where the entries of a table are, and what its columns hold.
type layout struct {
	*header
	source   table.Source
	file     *grid.File // nil for text
	top      *grid.Sheet
	at       func(line, column int) xlsx.Ref
	names    table.Header
	heads    []table.Head      // the months or days across the top, if it is a matrix
	warnings []table.ReadError // on those
}

// findLayout finds the first header that has all that an entry needs. If there is none, a *table.ReadError says why.
func findLayout(
	source table.Source, file *grid.File, terms Terms, at func(line, column int) xlsx.Ref,
) (l *layout, err error) {
	l = &layout{source: source, file: file, at: at}
	l.top, err = source.Top()
	if err != nil {
		return nil, err
	}
	vocabulary := terms.vocabulary()
	for rest := *l.top; ; rest.Rows = rest.Between(l.names.Last+1, math.MaxInt32-1) {
		l.names = vocabulary.FindHeader(&rest, 2, len(needs))
		if l.names.Headings == nil {
			return l, l.noHeader(terms)
		}
		l.header = readHeader(l.names.Titles(), terms)
		if !l.has(day) && !l.has(month) && !l.has(cost) {
			if err := l.findMatrix(terms); err != nil {
				return l, err
			}
		}
		if len(l.lacking()) == 0 {
			return l, nil
		}
	}
}

// findMatrix reads a table with dates across the top as if it had two more columns, for a head and for its figure.
func (l *layout) findMatrix(terms Terms) error {
	l.heads, l.warnings = nil, nil
	values := table.Values{File: l.file, Warn: func(code table.Code, at xlsx.Ref, message, remedy string) {
		l.warnings = append(l.warnings, *newError(xlsx.Code(code), l.at(at.Row, at.Col-1), message, remedy))
	}}
	top, titles := l.names.RowOfHeads(l.top), slices.Clone(l.titles)
	heads := values.MonthsIn(l.top, top, values.OrderOfDays(top, terms.dateOrder))
	if heads == nil {
		top = l.names.Names
		heads = values.MonthsIn(l.top, top, values.OrderOfDays(top, terms.dateOrder))
	}
	for _, i := range l.columns[duration] {
		if !table.MentionsTotal(titles[i]) {
			return nil
		}
		titles[i] = ""
	}
	if len(heads) == 0 || heads[len(heads)-1].At.Col > table.MostColumns {
		return nil
	}
	titles = append(titles, make([]string, max(0, heads[len(heads)-1].At.Col-len(titles)))...)
	for _, h := range heads {
		if h.Value == nil {
			return &table.ReadError{At: l.at(h.At.Row, h.At.Col-1), Flaw: *h.Yearless(l.top)}
		}
		titles[h.At.Col-1] = h.Value.Text
	}
	across := month
	if table.AreMonths(heads) {
		values.WarnOfUnitInTitle(l.top, l.names.First(), &schema.Column{Header: "Hours", Unit: "hours"})
	} else {
		across = day
		for i, h := range heads {
			heads[i].Value = top.Cell(h.At.Col)
			title := typed(l.file, heads[i].Value, true)
			if slices.ContainsFunc(heads[:i], func(other table.Head) bool { return titles[other.At.Col-1] == title }) {
				return newError(xlsx.CodeHeader, l.at(h.At.Row, h.At.Col-1), Quote(title)+" heads two columns.",
					"Delete the one that should not count, or add them up in one column.")
			}
			titles[h.At.Col-1] = title
		}
	}
	l.names.Last = max(l.names.Last, top.Number)
	l.heads, l.header = heads, readHeader(append(titles, across.String(), "Hours"), terms)
	l.columns[across], l.columns[duration], l.perHour = []int{len(titles)}, []int{heads[0].At.Col - 1}, 1
	return nil
}

// noHeader explains what is missing from the row that lacks the least, and is the widest of those that do.
func (l *layout) noHeader(terms Terms) *table.ReadError {
	best, line := new(header), 0
	var samples [][]string // the rows below best
	for i := range l.top.Rows {
		var r row
		r.fill(l.file, &l.top.Rows[i], nil)
		h := readHeader(r.fields, terms)
		if cmp.Or(len(best.lacking())-len(h.lacking()), h.width()-best.width()) > 0 {
			best, line, samples = h, r.line, nil
		} else {
			samples = append(samples, append(h.titles, make([]string, len(best.titles))...))
		}
	}
	remedy := terms.propose(best, samples)
	var whats []string
	for _, n := range best.lacking() {
		whats = append(whats, n.what)
	}
	if len(whats) > len(needs)/2 || whats == nil {
		return newError(xlsx.CodeMissingHeader, xlsx.Ref{}, "No row has the known headers of a timesheet.", remedy)
	}
	return newError(xlsx.CodeMissingColumn, l.at(line, 0), "There is no column for "+words.List(whats)+".", remedy)
}
