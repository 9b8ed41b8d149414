// Package spans cuts months into spans in which nothing changes, so that what is worked out for the first month of a
// span holds for all of them.
package spans

import (
	"iter"
	"slices"

	"grantplan/portfolio"
)

// Cuts are the months in which something new begins, in any order and with repeats.
type Cuts []portfolio.Month

// Around cuts before and after some months. An empty span makes no cut.
func (c *Cuts) Around(months portfolio.Span) {
	if months.Len() > 0 {
		*c = append(*c, months.First, months.Last+1)
	}
}

// Spans yields, in order, the months from each cut up to the next. It overwrites c.
func (c Cuts) Spans() iter.Seq[portfolio.Span] {
	slices.Sort(c)
	c = slices.Compact(c)
	return func(yield func(portfolio.Span) bool) {
		for k := 1; k < len(c); k++ {
			if !yield(portfolio.Span{First: c[k-1], Last: c[k] - 1}) {
				return
			}
		}
	}
}

// Within yields, in order, the spans into which c cuts some months. Cuts outside them are ignored. It overwrites c.
func (c Cuts) Within(months portfolio.Span) iter.Seq[portfolio.Span] {
	c = slices.DeleteFunc(c, func(m portfolio.Month) bool { return !months.Contains(m) })
	c.Around(months)
	return c.Spans()
}

// Runs puts months that are in order into words, with those that follow each other as one span.
func Runs(months []portfolio.Month) (runs []string) {
	for i, first := 0, 0; i < len(months); i++ {
		if i+1 == len(months) || months[i+1] != months[i]+1 {
			runs, first = append(runs, portfolio.Span{First: months[first], Last: months[i]}.String()), i+1
		}
	}
	return runs
}
