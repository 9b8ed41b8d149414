package layout

import (
	"cmp"
	"fmt"
	"slices"
)

// A Field is a column of a Table.
type Field struct {
	Title    string
	Head     Value   // a header that is a month or a number, in place of Title
	Over     string  // a header above the header, shared by neighbours with the same text: the year over its months
	Format   Format  // also decides the alignment: text and dates left, numbers right
	Sum      bool    // total rows add it up
	Group    bool    // holds the labels by which TotalOf and SubtotalOf pick rows; at most one field does
	Year     bool    // holds the years by which TotalIn picks rows; at most one field does
	Monthly  bool    // is one month of the row's year, so a total over several years leaves it blank
	Width    float64 // in digits, to fix and centre a narrow column such as a Gantt's; 0 fits the content
	MinWidth float64 // in digits, for a column that must leave room to write in
	Spread   bool    // is the last, and holds sentences that run to the edge of the page and widen no column
	Omit     bool    // is left out this time: it keeps its index, but is not written, and is 0 in formulas
}

// A Table is rows under a header. It takes rows until something else is added to its page.
type Table struct {
	page        *Page
	fields      []Field
	fieldStyles []style
	shown       []int // the fields that are not omitted
	keys        int   // how many of those, from the first, say what a row is about
	main        bool
	bands       []*band
	row         []Value // the one being written
	formula     []byte  // the one being resolved
	count       int

	charted bool
	kept    [][]point // the first rows, if charted

	group, year    int // the Group and the Year field, or -1
	whole, section tallies
	sectionStart   int // how many rows came before the section
	body           int // how many rows came before the first total; -1 until there is one
	holdsSubtotals bool
}

// A band is as many of a table's fields as fit across a sheet: the keys, and shown[from:to]. Most tables are one.
type band struct {
	from, to int
	runs     []rowRun
}

// A rowRun is some consecutive rows of a table that stand on one tab.
type rowRun struct {
	tab   *tab
	start int // how many of the table's rows came before
	top   int // the tab's row for the first of them
}

func (b *band) current() *tab { return b.runs[len(b.runs)-1].tab }

// Table adds a table among other things on a page.
func (p *Page) Table(fields ...Field) *Table { return p.addTable(false, min(1, len(fields)), fields) }

// List adds the page's main table, of which there can be one. It has filters, and its header and its first so many
// key columns stay in view and are repeated in print.
func (p *Page) List(keys int, fields ...Field) *Table { return p.addTable(true, keys, fields) }

func (p *Page) addTable(main bool, keys int, fields []Field) *Table {
	t := &Table{page: p, fields: fields, main: main, row: make([]Value, len(fields)), group: -1, year: -1, body: -1}
	for i, f := range fields {
		t.fieldStyles = append(t.fieldStyles, t.fieldStyle(f))
		if f.Omit {
			continue
		}
		t.shown = append(t.shown, i)
		if i < keys {
			t.keys++
		}
		if f.Group {
			t.group = i
		}
		if f.Year {
			t.year = i
		}
	}
	for from := t.keys; from < len(t.shown) || len(t.bands) == 0; {
		to := min(len(t.shown), from+p.writer.maxColumns-t.keys)
		t.bands, from = append(t.bands, &band{from: from, to: to}), to
	}
	if main || p.dense {
		p.Gap()
	}
	p.room(3)
	t.startRuns()
	p.dense = true
	return t
}

// fieldStyle returns the style of the field that comes after those shown so far.
func (t *Table) fieldStyle(f Field) style {
	isLeft := func(f Field) bool { return f.Format != 0 && !f.Format.alignsRight() }
	look := style{format: f.Format}
	switch {
	case f.Width > 0:
		look.trait = traitCentre
	case !isLeft(f):
		look.trait = traitRight
	case len(t.shown) > 0 && !isLeft(t.fields[t.shown[len(t.shown)-1]]):
		look.trait = traitIndent // or it would touch the figures before it
	}
	if len(t.shown) > 0 && f.Over != t.fields[t.shown[len(t.shown)-1]].Over {
		look.trait |= traitEdge
	}
	return look
}

// startRuns puts the header on the page's tab, and on a new one for each further band.
func (t *Table) startRuns() {
	for i, b := range t.bands {
		on := t.page.tab
		if i > 0 {
			on = t.page.newTab()
		}
		top := on.row + 1
		t.writeGroupHeaders(b, on)
		t.writeHeader(b, on)
		b.runs = append(b.runs, rowRun{tab: on, start: t.count, top: on.row + 1})
		if t.main {
			on.list = listing{top: top, header: on.row, keys: t.keys, columns: t.keys + b.to - b.from, filters: t.filters()}
		}
	}
}

// fieldAt returns the field that a band shows in a column.
func (t *Table) fieldAt(b *band, column int) int {
	if column < t.keys {
		return t.shown[column]
	}
	return t.shown[b.from+column-t.keys]
}

// locate returns the band and the column in which a field stands.
func (t *Table) locate(field int) (*band, int) {
	place := t.place(field)
	if place < t.keys {
		return t.bands[0], place
	}
	b := t.bands[(place-t.keys)/(t.page.writer.maxColumns-t.keys)]
	return b, t.keys + place - b.from
}

// place returns how many shown fields come before the given one.
func (t *Table) place(field int) int {
	place, _ := slices.BinarySearch(t.shown, field)
	return place
}

// filters reports whether the table has filter buttons. They would cover the narrow columns of a chart of cells.
func (t *Table) filters() bool { return t.main && !t.hasNarrowColumns() }

// hasNarrowColumns reports whether the table has the narrow columns of a Gantt chart or the like.
func (t *Table) hasNarrowColumns() bool {
	const narrowest = 5
	return slices.ContainsFunc(t.fields, func(f Field) bool { return f.Width > 0 && f.Width < narrowest })
}

func (t *Table) writeGroupHeaders(b *band, on *tab) {
	overs, wanted := make([]string, t.keys+b.to-b.from), false
	for column := range overs {
		overs[column] = t.fields[t.fieldAt(b, column)].Over
		wanted = wanted || overs[column] != ""
	}
	if !wanted {
		return
	}
	on.begin(rowHeight)
	for column, start := 0, 0; column < len(overs); column++ {
		v := Value{}
		if column == start {
			v = Str(overs[column])
		}
		v.style = style{role: roleHeader, trait: t.fieldStyles[t.fieldAt(b, column)].trait & traitEdge}
		on.cell(column, &v)
		if column+1 == len(overs) || overs[column+1] != overs[column] {
			if column > start && overs[column] != "" {
				on.merges = append(on.merges, [2]string{on.address(start, on.row), on.address(column, on.row)})
			}
			start = column + 1
		}
	}
	on.end()
}

func (t *Table) writeHeader(b *band, on *tab) {
	const mostLines, filterButton = 8, 12
	heads, extra := make([]Value, t.keys+b.to-b.from), 0.0
	tight := t.hasNarrowColumns() // which needs the room
	if t.filters() {
		extra = filterButton
	}
	on.beginUnsized(func() float64 {
		lines := 1
		for column, v := range heads {
			lines = max(lines, LineCount(v.text, max(2, on.width(column)-cellPadding)/boldWidth))
		}
		return roleHeader.height(min(lines, mostLines)) + extra
	})
	for column := range heads {
		i := t.fieldAt(b, column)
		f, v := t.fields[i], cmp.Or(t.fields[i].Head, Str(t.fields[i].Title))
		v.style.role, v.style.trait = roleHeader, t.fieldStyles[i].trait|traitWrap
		if !f.Spread {
			on.widen(column, cmp.Or(f.Width, max(f.MinWidth, headerWidth(v, tight))))
		}
		on.cell(column, &v)
		heads[column] = v
		if f.Spread {
			heads[column], on.spreads = Value{}, append(on.spreads, [2]int{column, on.row})
		}
	}
	on.end()
}

// headerWidth lets a long header take two lines, and any header where room is tight.
func headerWidth(v Value, tight bool) float64 {
	const oneLine = 15
	if v.kind != valueText {
		return numberWidth(v.number, v.style.format) + cellPadding
	}
	w := textWidth(v.text)
	if w > oneLine || tight {
		for w = max(longestWord(v.text), w/2); w < widestName && LineCount(v.text, w) > 2; {
			w++
		}
	}
	if v.style.trait&traitIndent != 0 {
		w += cellPadding
	}
	return min(w, widestName)*boldWidth + cellPadding
}

// Add adds a row, with a value for each field from the first. The rest are blank.
func (t *Table) Add(values ...Value) {
	t.load(values)
	t.write(roleBody)
}

// Len returns how many rows the table has, totals included.
func (t *Table) Len() int { return t.count }

// load makes values the row being written, on a sheet that has room for it.
func (t *Table) load(values []Value) {
	if len(values) > len(t.fields) {
		t.fail(fmt.Errorf("a row has %d values for %d fields", len(values), len(t.fields)))
	}
	clear(t.row[copy(t.row, values):])
	if t.page.tab.row+2 > t.page.writer.maxRows { // one to spare, for the gap before a total
		t.page.tab = t.page.newTab()
		t.startRuns()
	}
}

func (t *Table) fail(err error) {
	t.page.writer.check(fmt.Errorf("sheet %s: %w", t.page.tab.name, err))
}

func (t *Table) write(as role) {
	for i := range t.row {
		if v := &t.row[i]; t.fields[i].Omit {
			*v = Value{}
		} else if v.kind == valueFormula || v.kind == valueSum {
			t.resolve(i, v)
		}
	}
	for _, b := range t.bands {
		on := b.current()
		columns, lines := t.keys+b.to-b.from, t.styleCells(b, as)
		switch last := t.fieldAt(b, columns-1); {
		case t.fields[last].Spread:
			on.beginSpread(as, columns-1, &t.row[last], lines)
		case lines > 1: // not every spreadsheet fits a row to its text
			on.begin(as.height(lines))
		default:
			on.begin(0)
		}
		for column := range columns {
			on.cell(column, &t.row[t.fieldAt(b, column)])
		}
		if t.main && as != roleTotal {
			on.list.last = on.row
		}
		on.end()
	}
	t.keep()
	t.count++
	if as != roleTotal {
		t.tallyRow(as)
	}
}

// styleCells styles a band's cells of the row being written, makes room for them, and returns how many lines they take.
func (t *Table) styleCells(b *band, as role) (lines int) {
	var rule trait
	if t.count > 0 && t.count == t.sectionStart {
		rule = traitRule
	}
	on, lines := b.current(), 1
	for column := range t.keys + b.to - b.from {
		i := t.fieldAt(b, column)
		v := &t.row[i]
		v.style.format = cmp.Or(v.style.format, t.fieldStyles[i].format)
		v.style.role, v.style.trait = as, v.style.trait|t.fieldStyles[i].trait|rule
		if f := &t.fields[i]; f.Width == 0 && !f.Spread {
			lines = max(lines, on.fit(column, v))
		}
	}
	return lines
}
