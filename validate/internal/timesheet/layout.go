package timesheet

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"grantplan/internal/words"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/schema"
	"grantplan/internal/workbook/table"
	"grantplan/xlsx"
)

// The columns of an export as package table sees them. Several roles share each.
const (
	whoField = iota
	projectField
	taskField
	whenField
	timeField
	otherField
)

var fieldOf = map[role]int{
	person: whoField, firstName: whoField, lastName: whoField, employeeID: whoField,
	project: projectField, projectCode: projectField, task: taskField,
	day: whenField, month: whenField, start: whenField, duration: timeField,
}

// vocabulary knows every header that has a role.
func (t Terms) vocabulary() *table.Vocabulary {
	columns := []schema.Column{
		whoField:     {Header: "Researcher", Required: true, List: "Researchers"},
		projectField: {Header: "Project", List: "Projects"},
		taskField:    {Header: "Task"},
		whenField:    {Header: "Date", Required: true, Kind: schema.Day},
		timeField:    {Header: "Hours", Required: true, Kind: schema.Hours},
		otherField:   {Header: "Status"},
	}
	add := func(r role, names ...string) {
		field, ok := fieldOf[r]
		if !ok {
			field = otherField
		}
		columns[field].Aliases = append(columns[field].Aliases, names...)
	}
	for _, c := range t.named {
		add(c.role, c.header)
	}
	for r := range roleCount {
		add(r, slices.Concat(sheetHeaders[r], commonHeaders[r])...)
		for i := range formats {
			add(r, formats[i].headers[r]...)
		}
	}
	return table.NewVocabulary(&schema.Sheet{Columns: columns})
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
		l.header = readHeader(titlesOf(l.names), terms)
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

// titlesOf puts the unit of a time in brackets, where it stands on a line of its own or after the name.
func titlesOf(names table.Header) []string {
	titles := names.Titles()
	for _, h := range names.Headings {
		name, isCut := strings.CutSuffix(strings.TrimSpace(h.Text), h.Remark)
		if h.Column == timeField && h.Remark != "" && isCut && !strings.ContainsAny(h.Text, "([") &&
			h.At.Col <= len(titles) {
			titles[h.At.Col-1] = name + " (" + h.Remark + ")"
		}
	}
	return titles
}

// findMatrix reads a table with dates across the top as if it had two more columns, for a head and for its figure.
func (l *layout) findMatrix(terms Terms) error {
	l.heads, l.warnings = nil, nil
	values := table.Values{File: l.file, Warn: func(code table.Code, at xlsx.Ref, message, remedy string) {
		l.warnings = append(l.warnings, *newError(xlsx.Code(code), l.at(at.Row, at.Col-1), message, remedy))
	}}
	heads, titles := values.MonthsIn(l.top, l.names.Names), slices.Clone(l.titles)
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
	if !table.AreMonths(heads) {
		across = day
		for i, h := range heads {
			heads[i].Value = l.names.Names.Cell(h.At.Col)
			titles[h.At.Col-1], _ = typed(l.file, heads[i].Value)
		}
	}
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
		r.fill(l.file, &l.top.Rows[i])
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
