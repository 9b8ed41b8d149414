package account

import (
	"iter"
	"math/bits"
	"slices"
	"sort"
	"time"

	"grantplan/portfolio"
)

// An Amount is some work and what it costs. The cost is in cents, so that whole ones add up without error.
type Amount struct{ Hours, Cents float64 }

// Add adds b to a.
func (a *Amount) Add(b Amount) {
	a.Hours += b.Hours
	a.Cents += b.Cents
}

// Plus returns the sum of a and b.
func (a Amount) Plus(b Amount) Amount {
	a.Add(b)
	return a
}

// A Year is twelve months of amounts. It is a row of every monthly sheet.
type Year struct {
	Number int
	Months [12]Amount
	Exists uint16 // a bit for each month in which there may be work, even if there is none
}

// YearSpan returns the months of a calendar year.
func YearSpan(number int) portfolio.Span {
	return portfolio.NewMonth(number, time.January).YearFrom(time.January)
}

// Span returns the year's twelve months.
func (y *Year) Span() portfolio.Span { return YearSpan(y.Number) }

// Has reports whether there may be work in month i, where January is 0.
func (y *Year) Has(i int) bool { return y.Exists>>i&1 == 1 }

// Empty reports whether the year has no hours and no cost.
func (y *Year) Empty() bool { return y.Months == [12]Amount{} }

// Worked returns a bit for each month that has hours.
func (y *Year) Worked() (months uint16) {
	for i := range y.Months {
		if y.Months[i].Hours > 0 {
			months |= 1 << i
		}
	}
	return months
}

// Extent returns the span from the first month that exists in y to the last.
func (y *Year) Extent() portfolio.Span {
	first := y.Span().First
	return portfolio.Span{
		First: first + portfolio.Month(bits.TrailingZeros16(y.Exists)), Last: first + portfolio.Month(bits.Len16(y.Exists)-1),
	}
}

// Monthly is amounts by month. It keeps only the years that it has to, in order, as a plan may span centuries.
type Monthly []Year

func (c Monthly) find(number int) (int, bool) {
	if len(c) == 0 || number < c[0].Number {
		return 0, false
	}
	if i := number - c[0].Number; i < len(c) && c[i].Number == number { // most work has no gaps between years
		return i, true
	}
	return sort.Find(len(c), func(i int) int { return number - c[i].Number }) // by index, as a year is large to copy
}

// Year returns the given year, or nil.
func (c Monthly) Year(number int) *Year {
	if i, found := c.find(number); found {
		return &c[i]
	}
	return nil
}

// At returns the amount of a month, which is zero if it has none.
func (c Monthly) At(m portfolio.Month) Amount {
	if y := c.Year(m.Year()); y != nil {
		return y.Months[m%12]
	}
	return Amount{}
}

// ensureYear returns the given year, which it adds if need be.
func (c *Monthly) ensureYear(number int) *Year {
	i, found := c.find(number)
	if !found {
		*c = slices.Insert(*c, i, Year{Number: number})
	}
	return &(*c)[i]
}

// Add adds the lines of a run.
func (c *Monthly) Add(r *Run) {
	months := r.months()
	if len(*c) == 0 {
		*c = slices.Grow(*c, months.Last.Year()-months.First.Year()+1)
	}
	for m := months.First; m <= months.Last; {
		y := c.ensureYear(m.Year())
		for k := int(m % 12); k < 12 && m <= months.Last; k, m = k+1, m+1 {
			y.Months[k].Add(r.at(int(m - r.first)))
			y.Exists |= 1 << k
		}
	}
}

// Within yields the months of a span that exist in c, with their amounts.
func (c Monthly) Within(span portfolio.Span) iter.Seq2[portfolio.Month, Amount] {
	return func(yield func(portfolio.Month, Amount) bool) {
		from, _ := c.find(span.First.Year())
		for k := from; k < len(c) && c[k].Number <= span.Last.Year(); k++ {
			y := &c[k]
			months := y.Span().Intersect(span)
			for m := months.First; m <= months.Last; m++ {
				if y.Has(int(m%12)) && !yield(m, y.Months[m%12]) {
					return
				}
			}
		}
	}
}

// next returns the first month from m on that exists in c, or never.
func (c Monthly) next(m portfolio.Month) portfolio.Month {
	for at := range c.Within(portfolio.Span{First: m, Last: portfolio.Latest}) {
		return at
	}
	return Never
}

// Sum returns the total of some months.
func (c Monthly) Sum(span portfolio.Span) (total Amount) {
	for _, a := range c.Within(span) {
		total.Add(a)
	}
	return total
}

// Touches reports whether any month of the span exists in c.
func (c Monthly) Touches(span portfolio.Span) bool {
	for range c.Within(span) {
		return true
	}
	return false
}

// Worked returns the part of a span from its first month with hours to its last.
func (c Monthly) Worked(span portfolio.Span) portfolio.Span {
	months := NoMonths
	for m, a := range c.Within(span) {
		if a.Hours > 0 {
			months = months.Hull(portfolio.Span{First: m, Last: m})
		}
	}
	return months
}

// NoMonths is an empty span.
var NoMonths = portfolio.Span{First: 1, Last: 0}

// Extent returns the span from the first month that exists in c to the last.
func (c Monthly) Extent() portfolio.Span {
	if len(c) == 0 {
		return NoMonths
	}
	return c[0].Extent().Hull(c[len(c)-1].Extent())
}
