package account

import (
	"iter"

	"grantplan/internal/spans"
	"grantplan/portfolio"
)

// A plan may span far more months than any one person works in. What is worked out for each person and month goes by
// Stretches of equal months instead.

// Stretches cuts some months into spans in which nothing changes for a person, and yields each with the firm work of
// one of its months. A month that may have work on a grant or a proposal is a span by itself.
func (l *Ledger) Stretches(person *Person, months portfolio.Span) iter.Seq2[portfolio.Span, Amount] {
	return func(yield func(portfolio.Span, Amount) bool) {
		for steady := range spans.Cuts(append(person.Breaks(months), l.Open.First)).Within(months) {
			for m := steady.First; m <= steady.Last; {
				busy := min(person.ByClass[Firm].next(m), person.ByClass[Pending].next(m))
				stretch := portfolio.Span{First: m, Last: min(max(m, busy-1), steady.Last)}
				if !yield(stretch, person.ByClass[Firm].At(m)) {
					return
				}
				m = stretch.Last + 1
			}
		}
	}
}
