package report

import (
	"iter"
	"math/bits"
	"slices"
	"sort"
	"time"

	"grantplan/portfolio"
)

// An amount is some work and what it costs. The cost is in cents, so that whole ones add up without error.
type amount struct{ hours, cents float64 }

func (a *amount) add(b amount) {
	a.hours += b.hours
	a.cents += b.cents
}

func (a amount) plus(b amount) amount {
	a.add(b)
	return a
}

// A year is twelve months of amounts. It is a row of every monthly sheet.
type year struct {
	number int
	months [12]amount
	exists uint16 // a bit for each month in which there may be work, even if there is none
}

func yearSpan(number int) portfolio.Span {
	return portfolio.NewMonth(number, time.January).YearFrom(time.January)
}

func (y *year) span() portfolio.Span { return yearSpan(y.number) }
func (y *year) has(i int) bool       { return y.exists>>i&1 == 1 }
func (y *year) idle() bool           { return y.months == [12]amount{} }

// worked returns a bit for each month that has hours.
func (y *year) worked() (months uint16) {
	for i := range y.months {
		if y.months[i].hours > 0 {
			months |= 1 << i
		}
	}
	return months
}

// extent returns the span from the first month that exists in y to the last.
func (y *year) extent() portfolio.Span {
	first := y.span().First
	return portfolio.Span{
		First: first + portfolio.Month(bits.TrailingZeros16(y.exists)), Last: first + portfolio.Month(bits.Len16(y.exists)-1),
	}
}

// A calendar is amounts by month. It keeps only the years that it has to, in order, as a plan may span centuries.
type calendar []year

func (c calendar) find(number int) (int, bool) {
	if len(c) == 0 || number < c[0].number {
		return 0, false
	}
	if i := number - c[0].number; i < len(c) && c[i].number == number { // most calendars have no gaps
		return i, true
	}
	return sort.Find(len(c), func(i int) int { return number - c[i].number }) // by index, as a year is large to copy
}

// year returns the given year, or nil.
func (c calendar) year(number int) *year {
	if i, found := c.find(number); found {
		return &c[i]
	}
	return nil
}

func (c calendar) at(m portfolio.Month) amount {
	if y := c.year(m.Year()); y != nil {
		return y.months[m%12]
	}
	return amount{}
}

// open returns the given year, which it adds if need be.
func (c *calendar) open(number int) *year {
	i, found := c.find(number)
	if !found {
		*c = slices.Insert(*c, i, year{number: number})
	}
	return &(*c)[i]
}

func (c *calendar) add(r *run) {
	months := r.months()
	if len(*c) == 0 {
		*c = slices.Grow(*c, months.Last.Year()-months.First.Year()+1)
	}
	for m := months.First; m <= months.Last; {
		y := c.open(m.Year())
		for k := int(m % 12); k < 12 && m <= months.Last; k, m = k+1, m+1 {
			y.months[k].add(r.at(int(m - r.first)))
			y.exists |= 1 << k
		}
	}
}

// within yields the months of a span that exist in c, with their amounts.
func (c calendar) within(span portfolio.Span) iter.Seq2[portfolio.Month, amount] {
	return func(yield func(portfolio.Month, amount) bool) {
		from, _ := c.find(span.First.Year())
		for k := from; k < len(c) && c[k].number <= span.Last.Year(); k++ {
			y := &c[k]
			months := y.span().Intersect(span)
			for m := months.First; m <= months.Last; m++ {
				if y.has(int(m%12)) && !yield(m, y.months[m%12]) {
					return
				}
			}
		}
	}
}

// next returns the first month from m on that exists in c, or never.
func (c calendar) next(m portfolio.Month) portfolio.Month {
	for at := range c.within(portfolio.Span{First: m, Last: portfolio.Latest}) {
		return at
	}
	return never
}

func (c calendar) sum(span portfolio.Span) (total amount) {
	for _, a := range c.within(span) {
		total.add(a)
	}
	return total
}

// touches reports whether any month of the span exists in c.
func (c calendar) touches(span portfolio.Span) bool {
	for range c.within(span) {
		return true
	}
	return false
}

// worked returns the part of a span from its first month with hours to its last.
func (c calendar) worked(span portfolio.Span) portfolio.Span {
	months := nowhere
	for m, a := range c.within(span) {
		if a.hours > 0 {
			months = months.Hull(portfolio.Span{First: m, Last: m})
		}
	}
	return months
}

// nowhere is an empty span.
var nowhere = portfolio.Span{First: 1, Last: 0}

// extent returns the span from the first month that exists in c to the last.
func (c calendar) extent() portfolio.Span {
	if len(c) == 0 {
		return nowhere
	}
	return c[0].extent().Hull(c[len(c)-1].extent())
}

// A class is work that may be added together.
type class int

const (
	firm     class = iota // booked, or planned for a grant; the month says which
	pending               // planned for a proposal
	scenario              // planned for work that exists only in some scenario
	classes
)

func classOf(s portfolio.Standing) class {
	switch s {
	case portfolio.Pending:
		return pending
	case portfolio.ScenarioOnly:
		return scenario
	default:
		return firm
	}
}

// standing returns the standing of the class's planned hours.
func (c class) standing() portfolio.Standing {
	return [...]portfolio.Standing{portfolio.Committed, portfolio.Pending, portfolio.ScenarioOnly}[c]
}

// An account is the work on one thing, by class.
type account [classes]calendar

func (a *account) add(r *run) { a[classOf(r.standing)].add(r) }

func (a *account) merge(other *account) {
	for c := range classes {
		a[c] = slices.Grow(a[c], max(0, len(other[c])-len(a[c])))
		for i := range other[c] {
			from := &other[c][i]
			to := a[c].open(from.number)
			for m := range from.months {
				to.months[m].add(from.months[m])
			}
			to.exists |= from.exists
		}
	}
}
