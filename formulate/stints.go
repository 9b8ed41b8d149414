package formulate

import (
	"iter"
	"time"

	"grantplan/internal/spans"
	"grantplan/portfolio"
)

// A person is the model's view of a researcher who has open months.
type person struct {
	id          portfolio.ResearcherID
	engagements []engagement
	stints      []stint
}

func (p *person) firstMonth() portfolio.Month { return p.engagements[0].runs[0].months.First }

// A stint is consecutive months in which nothing changes for a researcher. By symmetry, an optimal plan gives each
// of them the same hours. Its allocations are consecutive, in the order of the researcher's engagements.
type stint struct {
	months   portfolio.Span
	from, to int32
}

// findAllocations cuts every researcher's months into stints, and those into allocations.
func (m *model) findAllocations() {
	var edges spans.Cuts
	var ahead [][]run
	runs := 0
	for i := range m.people {
		for _, e := range m.people[i].engagements {
			runs += len(e.runs)
		}
	}
	m.allocations = make([]allocation, 0, 2*runs) // a guess that is seldom too small
	for i := range m.people {
		p := &m.people[i]
		edges, ahead = edges[:0], ahead[:0]
		m.cutTerms(&edges, p)
		for k := range p.engagements {
			m.cutEngagement(&edges, p.id, &p.engagements[k])
			ahead = append(ahead, p.engagements[k].runs)
		}
		p.stints = make([]stint, 0, len(edges)/2)
		for months := range edges.Spans() {
			from := int32(len(m.allocations))
			for k := range ahead {
				ahead[k] = m.addAllocations(p.id, months, ahead[k])
			}
			if to := int32(len(m.allocations)); to > from {
				p.stints = append(p.stints, stint{months, from, to})
			}
		}
	}
	m.fillPools()
}

// fillPools lists the allocations of each pool.
func (m *model) fillPools() {
	sizes, all := make([]int, len(m.pools)), make([]int32, len(m.allocations))
	for _, a := range m.allocations {
		sizes[a.pool]++
	}
	for k, size := range sizes {
		m.pools[k].allocations, all = all[:0:size], all[size:]
	}
	for j, a := range m.allocations {
		m.pools[a.pool].allocations = append(m.pools[a.pool].allocations, int32(j))
	}
}

// addAllocations makes an allocation for each run that covers the months. It returns the runs that are not yet past.
func (m *model) addAllocations(r portfolio.ResearcherID, months portfolio.Span, runs []run) []run {
	for len(runs) > 0 && runs[0].months.Last < months.First {
		runs = runs[1:]
	}
	for _, run := range runs {
		if !run.months.Contains(months.First) {
			break
		}
		m.allocations = append(m.allocations, allocation{r, run.pool, months})
	}
	return runs
}

// cutTerms cuts where a researcher's capacity or rate may change.
func (m *model) cutTerms(edges *spans.Cuts, p *person) {
	months := noMonths
	for _, e := range p.engagements {
		months = months.Hull(e.runs[0].months).Hull(e.runs[len(e.runs)-1].months)
	}
	for setup := range m.setups {
		*edges = append(*edges, m.setups[setup].Researchers[p.id].Breaks(months)...)
	}
}

// cutEngagement cuts where a pool, a target, a budget, a salary cap, the period of a ceiling or the previous plan
// changes.
func (m *model) cutEngagement(edges *spans.Cuts, r portfolio.ResearcherID, e *engagement) {
	for _, run := range e.runs {
		edges.Around(run.months)
	}
	months := e.runs[0].months.Hull(e.runs[len(e.runs)-1].months)
	for setup := range m.setups {
		for _, t := range e.targets[setup] {
			edges.Around(t.Months.Intersect(months))
		}
		for _, b := range m.setups[setup].Projects[e.project].PeriodBudgets {
			edges.Around(b.Months.Intersect(months))
		}
		for _, c := range m.SalaryCaps {
			if c.Funder == m.setups[setup].Projects[e.project].Funder && months.Contains(c.From) {
				*edges = append(*edges, c.From)
			}
		}
	}
	for _, c := range m.ceilings(r, e.project) {
		for period := range c.periods(months) {
			edges.Around(period.Intersect(months))
		}
	}
	if m.Settings.StabilityWeight > 0 {
		for month := range months.All() {
			before, was := m.previous[portfolio.Cell{Project: e.project, Researcher: r, Month: month - 1}]
			now, is := m.previous[portfolio.Cell{Project: e.project, Researcher: r, Month: month}]
			if now != before || is != was {
				*edges = append(*edges, month)
			}
		}
	}
}

// years yields the years, each beginning in start, that meet the months.
func years(months portfolio.Span, start time.Month) iter.Seq[portfolio.Span] {
	return func(yield func(portfolio.Span) bool) {
		for month := months.First.YearFrom(start).First; month <= months.Last; month += 12 {
			if !yield(month.YearFrom(start)) {
				return
			}
		}
	}
}
