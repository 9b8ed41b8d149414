package report

import (
	"iter"
	"slices"

	"grantplan/portfolio"
)

// A plan may span far more months than any one person works in. What is worked out for each person and month goes by
// stretches of equal months instead.

// steadySpans cuts some months wherever a researcher's terms may change, and at any further edges.
func steadySpans(r *portfolio.Researcher, months portfolio.Span, edges ...portfolio.Month) iter.Seq[portfolio.Span] {
	edges = append(r.Breaks(months), edges...)
	edges = slices.DeleteFunc(edges, func(m portfolio.Month) bool { return !months.Contains(m) })
	edges = append(edges, months.First, max(months.First, months.Last+1))
	slices.Sort(edges)
	edges = slices.Compact(edges)
	return func(yield func(portfolio.Span) bool) {
		for k := 1; k < len(edges); k++ {
			if !yield(portfolio.Span{First: edges[k-1], Last: edges[k] - 1}) {
				return
			}
		}
	}
}

// stretches cuts some months into spans in which nothing changes for a person, and yields each with the firm work of
// one of its months. A month that may have work on a grant or a proposal is a span by itself.
func (l *ledger) stretches(person *personEntry, months portfolio.Span) iter.Seq2[portfolio.Span, amount] {
	return func(yield func(portfolio.Span, amount) bool) {
		for steady := range steadySpans(person.Researcher, months, l.open.First) {
			for m := steady.First; m <= steady.Last; {
				busy := min(person.account[firm].next(m), person.account[pending].next(m))
				stretch := portfolio.Span{First: m, Last: min(max(m, busy-1), steady.Last)}
				if !yield(stretch, person.account[firm].at(m)) {
					return
				}
				m = stretch.Last + 1
			}
		}
	}
}
