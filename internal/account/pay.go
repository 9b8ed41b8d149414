package account

import (
	"slices"

	"grantplan/internal/spans"
	"grantplan/portfolio"
)

// A PayRun is months in which one working holds for a researcher.
type PayRun struct {
	Months portfolio.Span
	portfolio.Working
	Shared bool // by two contracts, whose runs come just before; only Terms is set
}

// payRunsOf returns how r's hourly cost comes about in each of some months in which r is employed.
func payRunsOf(r *portfolio.Researcher, months portfolio.Span) (runs []PayRun) {
	for span := range spans.Cuts(r.Breaks(months)).Within(months) {
		contracts := 0
		for w := range r.Workings(span.First) {
			if w.Employed == 0 {
				continue
			}
			contracts++
			if last := len(runs) - 1; last >= 0 && runs[last].Working == w && runs[last].Months.Last+1 == span.First {
				runs[last].Months.Last = span.Last
			} else {
				runs = append(runs, PayRun{Months: span, Working: w})
			}
		}
		if contracts > 1 {
			runs = append(runs, PayRun{span, portfolio.Working{Terms: r.Terms(span.First), Employed: 1}, true})
		}
	}
	return runs
}

// PayRuns returns the runs of everyone who has work, or nil if every hourly cost is simply as it was typed.
func (l *Ledger) PayRuns() (all [][]PayRun) {
	workedOut := false
	for i := range l.People {
		person, months := &l.People[i], portfolio.Span{First: 1}
		for c := range Classes {
			months = months.Hull(person.ByClass[c].Extent())
		}
		var runs []PayRun
		if months.Len() > 0 {
			runs = payRunsOf(person.Researcher, months)
		}
		all = append(all, runs)
		workedOut = workedOut ||
			slices.ContainsFunc(runs, func(r PayRun) bool { return r.Source != "" || r.Raises > 0 || r.Shared })
	}
	if !workedOut {
		return nil
	}
	return all
}
