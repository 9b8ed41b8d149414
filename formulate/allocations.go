package formulate

import (
	"slices"

	"grantplan/internal/spans"
	"grantplan/portfolio"
)

// findAllocations cuts every researcher's months into steady spans, which it notes in people, and those into
// allocations.
func findAllocations(in *inputs, people []person) []allocation {
	var edges spans.Cuts
	var ahead [][]run
	runs := 0
	for i := range people {
		for _, e := range people[i].assignments {
			runs += len(e.runs)
		}
	}
	all := make([]allocation, 0, 2*runs) // a guess that is seldom too small
	for i := range people {
		p := &people[i]
		edges, ahead = edges[:0], ahead[:0]
		cutTerms(in, &edges, p)
		for k := range p.assignments {
			cutAssignment(in, &edges, p.id, &p.assignments[k])
			ahead = append(ahead, p.assignments[k].runs)
		}
		p.steadySpans = make([]steadySpan, 0, len(edges)/2)
		for months := range edges.Spans() {
			from := int32(len(all))
			for k := range ahead {
				all, ahead[k] = appendAllocations(all, p.id, months, ahead[k])
			}
			if to := int32(len(all)); to > from {
				p.steadySpans = append(p.steadySpans, steadySpan{months, from, to})
			}
		}
	}
	return all
}

// appendAllocations adds one for each run that covers the months. It also returns the runs that are not yet past.
func appendAllocations(
	all []allocation, r portfolio.ResearcherID, months portfolio.Span, runs []run,
) ([]allocation, []run) {
	for len(runs) > 0 && runs[0].months.Last < months.First {
		runs = runs[1:]
	}
	for _, run := range runs {
		if !run.months.Contains(months.First) {
			break
		}
		all = append(all, allocation{r, run.pool, months})
	}
	return all, runs
}

// cutTerms cuts where a researcher's capacity or rate may change.
func cutTerms(in *inputs, edges *spans.Cuts, p *person) {
	months := noMonths
	for _, e := range p.assignments {
		months = months.Hull(e.runs[0].months).Hull(e.runs[len(e.runs)-1].months)
	}
	for setup := range in.setups {
		*edges = append(*edges, in.setups[setup].Researchers[p.id].Breaks(months)...)
	}
	if in.paysSalaries() && in.Researchers[p.id].Covered() {
		cutMonthly(in, edges, p, months)
	}
}

// cutMonthly cuts the months of someone with a Cover one by one, wherever they are not alike under the aim salaries.
// That is from the first gap on, as the earlier of two months is paid first. It is also where a share has a bound,
// which a span's total could keep while its months that are paid in full do not.
func cutMonthly(in *inputs, edges *spans.Cuts, p *person, months portfolio.Span) {
	cut := func(s portfolio.Span) { *edges = slices.AppendSeq(*edges, s.Intersect(months).All()) }
	cut(portfolio.Span{First: in.monthlyFrom, Last: portfolio.Latest})
	for _, e := range p.assignments {
		for _, t := range e.targets[baseSetup] {
			if t.MinShare > 0 || t.MaxShare > 0 && t.MaxShare < 1 {
				cut(t.Months)
			}
		}
	}
}

// cutAssignment cuts where a pool, a target, a budget, a salary cap, the period of a ceiling or the previous plan
// changes, and where an instalment comes.
func cutAssignment(in *inputs, edges *spans.Cuts, r portfolio.ResearcherID, e *assignment) {
	for _, run := range e.runs {
		edges.Around(run.months)
	}
	months := e.runs[0].months.Hull(e.runs[len(e.runs)-1].months)
	for setup := range in.setups {
		for _, t := range e.targets[setup] {
			edges.Around(t.Months.Intersect(months))
		}
		for _, b := range in.setups[setup].Projects[e.project].PeriodBudgets {
			edges.Around(b.Months.Intersect(months))
		}
		for _, low := range in.lows(setup, e.project) {
			edges.Around(portfolio.Span{Last: low}.Intersect(months))
		}
		for _, c := range in.SalaryCaps {
			if c.Funder == in.setups[setup].Projects[e.project].Funder && months.Contains(c.From) {
				*edges = append(*edges, c.From)
			}
		}
	}
	for _, c := range in.ceilings(r, e.project) {
		for period := range c.periods(months) {
			edges.Around(period.Intersect(months))
		}
	}
	if in.Settings.StabilityWeight > 0 {
		for month := range months.All() {
			before, was := in.previous[portfolio.Cell{Project: e.project, Researcher: r, Month: month - 1}]
			now, is := in.previous[portfolio.Cell{Project: e.project, Researcher: r, Month: month}]
			if now != before || is != was {
				*edges = append(*edges, month)
			}
		}
	}
}
