package sheet

import (
	"time"

	"grantplan/internal/account"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// A Grid is a table with a row for each year: some labels, twelve months, and their totals. Unlike a column for
// every month, that fits a page and a screen however long the plan is.
type Grid struct {
	*layout.Table
	book    *Book
	labels  int
	row     []layout.Value
	Scratch account.Monthly // for a caller to add up a row in
}

// GridFields returns the labels, the months, and the totals of booked months, open months and both. Each figure's
// column is like the given one.
func (b *Book) GridFields(figure layout.Field, split bool, labels ...layout.Field) []layout.Field {
	titled := func(title string) layout.Field {
		figure.Title = title
		return figure
	}
	fields := labels
	for m := time.January; m <= time.December; m++ {
		fields = append(fields, titled(m.String()[:3]))
		fields[len(fields)-1].Monthly = true
	}
	return append(fields, OnlyIf(split, titled("Booked")), OnlyIf(split, titled("Planned")), titled("Total"))
}

const gridFigures = 12 + 3

// NewGrid makes a grid of a table whose fields come from GridFields, with so many labels.
func (b *Book) NewGrid(t *layout.Table, labels int) *Grid {
	return &Grid{Table: t, book: b, labels: labels, row: make([]layout.Value, labels+gridFigures)}
}

// ListGrid adds a grid as a page's main table. Its totals set booked months apart if there are any.
func (b *Book) ListGrid(page *layout.Page, figure layout.Field, labels ...layout.Field) *Grid {
	return b.NewGrid(page.List(len(labels), b.GridFields(figure, b.ledger.HasBooked(), labels...)...), len(labels))
}

// AddTotals ends a grid with the totals of the rows that have a label: one for each year, and one for several.
func (g *Grid) AddTotals(label string, name layout.Value) {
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

// CellOfMonth gives the cell for each month of a row.
type CellOfMonth func(m portfolio.Month) layout.Value

// fillRow makes a row of the labels and a year's cells, with the booked ones marked. It is valid until the next call.
func (g *Grid) fillRow(number int, cell CellOfMonth, labels ...layout.Value) []layout.Value {
	clear(g.row[copy(g.row, labels):])
	for m := range account.YearSpan(number).All() {
		v := cell(m)
		if m < g.book.ledger.Open.First && v != (layout.Value{}) {
			v = AsBooked(v)
		}
		g.row[g.labels+int(m%12)] = v
	}
	return g.row
}

// SummedRow is like fillRow, with live totals, and with the given look on every figure.
func (g *Grid) SummedRow(
	number int, look func(layout.Value) layout.Value, cell CellOfMonth, labels ...layout.Value,
) []layout.Value {
	row := g.fillRow(number, func(m portfolio.Month) layout.Value {
		if v := cell(m); v != (layout.Value{}) {
			return look(v)
		}
		return layout.Value{}
	}, labels...)
	first, last := g.labels, g.labels+11
	open := first + account.YearSpan(number).Intersect(g.book.ledger.Past).Len()
	row[last+1], row[last+2] = look(layout.SumOf(first, open-1)), look(layout.SumOf(open, last))
	row[last+3] = look(layout.SumOf(first, last))
	if open > first {
		row[last+1] = AsBooked(row[last+1])
	}
	return row
}

// AddYear adds a row of a year's hours or costs, coloured by their standing.
func (g *Grid) AddYear(
	y *account.Year, s portfolio.Standing, cell func(account.Amount) layout.Value, labels ...layout.Value,
) {
	fill := FillOf(s)
	filled := func(v layout.Value) layout.Value { return v.Fill(fill) }
	g.Add(g.SummedRow(y.Number, filled, func(m portfolio.Month) layout.Value {
		if !y.Has(int(m % 12)) {
			return layout.Value{}
		}
		return cell(y.Months[m%12])
	}, labels...)...)
}

// SharesRow is like fillRow, for a year's hours over a researcher's capacity in some months. Its totals are shares too.
func (g *Grid) SharesRow(
	y *account.Year, who *portfolio.Researcher, months portfolio.Span, cell func(hours, capacity float64) layout.Value,
	labels ...layout.Value,
) []layout.Value {
	over := func(span portfolio.Span) layout.Value {
		hours, capacity := 0.0, 0.0
		for m := range span.Intersect(months).Intersect(y.Span()).All() {
			hours, capacity = hours+y.Months[m%12].Hours, capacity+who.Capacity(m)
		}
		if capacity == 0 {
			return layout.Value{}
		}
		return cell(hours, capacity)
	}
	month := func(m portfolio.Month) layout.Value { return over(portfolio.Span{First: m, Last: m}) }
	row := g.fillRow(y.Number, month, labels...)
	totals := row[g.labels+12:]
	totals[0], totals[1], totals[2] = over(g.book.ledger.Past), over(g.book.ledger.Open), over(y.Span())
	if totals[0] != (layout.Value{}) {
		totals[0] = AsBooked(totals[0])
	}
	return row
}

// SubtotalRow returns a row for a subtotal of a year, whose figures the table fills in.
func (g *Grid) SubtotalRow(number int, fill func(portfolio.Month) layout.Fill, labels ...layout.Value) []layout.Value {
	row := g.fillRow(number, func(m portfolio.Month) layout.Value {
		if !g.book.ledger.Horizon.Contains(m) && m < g.book.ledger.Open.First {
			return layout.Value{}
		}
		return layout.Value{}.Fill(fill(m)).Bold()
	}, labels...)
	if account.YearSpan(number).First < g.book.ledger.Open.First {
		row[g.labels+12] = AsBooked(layout.Value{})
	}
	return row
}

// SameFill gives every month one colour.
func SameFill(fill layout.Fill) func(portfolio.Month) layout.Fill {
	return func(portfolio.Month) layout.Fill { return fill }
}

// PersonLabels are the labels of a grid with several figures for each researcher and project.
func PersonLabels() []layout.Field {
	return []layout.Field{TextField("Researcher"), YearField(), TextField("Project"), GroupField("Figure")}
}

// FigureCell names what a row of a grid holds, for a class of work.
func FigureCell(figure string, c account.Class) layout.Value {
	return layout.Str(Qualified(figure, c)).Fill(FillOf(c.Standing()))
}
