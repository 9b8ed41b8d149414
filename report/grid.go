package report

import (
	"time"

	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// A grid is a table with a row for each year: some labels, twelve months, and their totals. Unlike a column for
// every month, that fits a page and a screen however long the plan is.
type grid struct {
	*layout.Table
	book    *book
	labels  int
	row     []layout.Value
	scratch calendar // for a caller to add up a row in
}

// gridFields returns the labels, the months, and the totals of booked months, open months and both. Each figure's
// column is like the given one.
func (b *book) gridFields(figure layout.Field, split bool, labels ...layout.Field) []layout.Field {
	titled := func(title string) layout.Field {
		figure.Title = title
		return figure
	}
	fields := labels
	for m := time.January; m <= time.December; m++ {
		fields = append(fields, titled(m.String()[:3]))
		fields[len(fields)-1].Monthly = true
	}
	return append(fields, onlyIf(split, titled("Booked")), onlyIf(split, titled("Planned")), titled("Total"))
}

const gridFigures = 12 + 3

func (b *book) newGrid(t *layout.Table, labels int) *grid {
	return &grid{Table: t, book: b, labels: labels, row: make([]layout.Value, labels+gridFigures)}
}

// listGrid adds a grid as a page's main table. Its totals set booked months apart if there are any.
func (b *book) listGrid(page *layout.Page, figure layout.Field, labels ...layout.Field) *grid {
	return b.newGrid(page.List(len(labels), b.gridFields(figure, b.booked(), labels...)...), len(labels))
}

// totalsOf ends a grid with the totals of the rows that have a label: one for each year, and one for several.
func (g *grid) totalsOf(label string, name layout.Value) {
	const mostYears = 20 // each total scans the whole sheet whenever a figure is edited
	years := g.Years(label)
	if len(years) <= mostYears {
		for _, year := range years {
			g.TotalIn(year, label, name)
		}
	}
	if len(years) != 1 {
		g.TotalOf(label, name)
	}
}

// A monthly gives the cell for each month of a row.
type monthly func(m portfolio.Month) layout.Value

// fill makes a row of the labels and a year's cells, with the booked ones marked. It is valid until the next call.
func (g *grid) fill(number int, cell monthly, labels ...layout.Value) []layout.Value {
	clear(g.row[copy(g.row, labels):])
	for m := range yearSpan(number).All() {
		v := cell(m)
		if m < g.book.open.First && v != (layout.Value{}) {
			v = asBooked(v)
		}
		g.row[g.labels+int(m%12)] = v
	}
	return g.row
}

// summed is like fill, with live totals, and with the given look on every figure.
func (g *grid) summed(
	number int, look func(layout.Value) layout.Value, cell monthly, labels ...layout.Value,
) []layout.Value {
	row := g.fill(number, func(m portfolio.Month) layout.Value {
		if v := cell(m); v != (layout.Value{}) {
			return look(v)
		}
		return layout.Value{}
	}, labels...)
	first, last := g.labels, g.labels+11
	open := first + yearSpan(number).Intersect(g.book.past).Len()
	row[last+1], row[last+2] = look(layout.SumOf(first, open-1)), look(layout.SumOf(open, last))
	if row[last+3] = look(layout.SumOf(first, last)); open > first {
		row[last+1] = asBooked(row[last+1])
	}
	return row
}

// addYear adds a row of a year's hours or costs, coloured by their standing.
func (g *grid) addYear(y *year, s portfolio.Standing, cell func(amount) layout.Value, labels ...layout.Value) {
	fill := fillOf(s)
	filled := func(v layout.Value) layout.Value { return v.Fill(fill) }
	g.Add(g.summed(y.number, filled, func(m portfolio.Month) layout.Value {
		if !y.has(int(m % 12)) {
			return layout.Value{}
		}
		return cell(y.months[m%12])
	}, labels...)...)
}

// shares is like fill, for a year's hours over a researcher's capacity in some months. Its totals are shares too.
func (g *grid) shares(
	y *year, who *portfolio.Researcher, months portfolio.Span, cell func(hours, capacity float64) layout.Value,
	labels ...layout.Value,
) []layout.Value {
	over := func(span portfolio.Span) layout.Value {
		hours, capacity := 0.0, 0.0
		for m := range span.Intersect(months).Intersect(y.span()).All() {
			hours, capacity = hours+y.months[m%12].hours, capacity+who.Capacity(m)
		}
		if capacity == 0 {
			return layout.Value{}
		}
		return cell(hours, capacity)
	}
	month := func(m portfolio.Month) layout.Value { return over(portfolio.Span{First: m, Last: m}) }
	row := g.fill(y.number, month, labels...)
	totals := row[g.labels+12:]
	totals[0], totals[1], totals[2] = over(g.book.past), over(g.book.open), over(y.span())
	if totals[0] != (layout.Value{}) {
		totals[0] = asBooked(totals[0])
	}
	return row
}

// subtotal returns a row for a subtotal of a year, whose figures the table fills in.
func (g *grid) subtotal(number int, fill func(portfolio.Month) layout.Fill, labels ...layout.Value) []layout.Value {
	row := g.fill(number, func(m portfolio.Month) layout.Value {
		if !g.book.horizon.Contains(m) && m < g.book.open.First {
			return layout.Value{}
		}
		return layout.Value{}.Fill(fill(m)).Bold()
	}, labels...)
	if yearSpan(number).First < g.book.open.First {
		row[g.labels+12] = asBooked(layout.Value{})
	}
	return row
}

func always(fill layout.Fill) func(portfolio.Month) layout.Fill {
	return func(portfolio.Month) layout.Fill { return fill }
}
