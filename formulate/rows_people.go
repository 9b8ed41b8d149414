package formulate

import (
	"slices"

	"grantplan/lsq"
	"grantplan/portfolio"
)

// personRows writes the rows that concern one researcher.
type personRows struct {
	in     *inputs
	layout *layout
	w      *rowWriter
	cells  cellRows
	limits limitRows
}

func (b *personRows) addPerson(p *person) {
	var loads []load
	for _, s := range p.steadySpans {
		b.layout.cells(p, s, b.cells.addCell)

		loads = loads[:0]
		for j := s.from; j < s.to; j++ {
			loads = append(loads, b.layout.loadOf(j))
		}
		length := float64(s.months.Len())
		b.limits.addLimit(limit{
			meaning: meaning{Rule: portfolio.Rule{Kind: portfolio.Capacity, Researcher: p.id, Months: s.months}},
			loads:   loads, weight: b.in.Settings.OverloadWeight / length, block: lsq.Local,
		}, func(setup int) float64 { return b.in.setups[setup].Researchers[p.id].Capacity(s.months.First) * length })
		b.addCover(p.id, s.months, loads)
	}
	var done []ceiling
	for _, e := range p.assignments {
		for _, c := range b.in.ceilings(p.id, e.project) {
			if !slices.Contains(done, c) {
				done = append(done, c)
				b.addCeiling(p, c)
			}
		}
	}
}

// addCover draws a researcher's hours in a steady span up to the share that grants must pay for.
func (b *personRows) addCover(r portfolio.ResearcherID, months portfolio.Span, loads []load) {
	length := float64(months.Len())
	b.limits.addLimit(limit{
		meaning: meaning{Rule: portfolio.Rule{Kind: portfolio.Cover, Researcher: r, Months: months}},
		loads:   loads, weight: b.in.Settings.CoverWeight / length, block: lsq.Local,
	}, func(setup int) float64 {
		if who := &b.in.setups[setup].Researchers[r]; who.Cover != nil && *who.Cover*who.Capacity(months.First) > 0 {
			return *who.Cover * who.Capacity(months.First) * length
		}
		return noLimit
	})
}

func (b *personRows) addCeiling(p *person, c ceiling) {
	counted := map[portfolio.ProjectID]bool{}
	counts := func(project portfolio.ProjectID) bool {
		if _, known := counted[project]; !known {
			counted[project] = slices.Contains(b.in.ceilings(p.id, project), c)
		}
		return counted[project]
	}
	for months := range c.periods(p.steadySpans[0].months.Hull(p.steadySpans[len(p.steadySpans)-1].months)) {
		l := limit{weight: b.in.Settings.OverloadWeight, block: int32(len(b.in.Projects) + len(b.w.Rows))}
		l.Rule = c.Rule
		l.Months = months
		var loadMonths []portfolio.Month
		for _, s := range p.steadySpans {
			for j := s.from; j < s.to && months.Contains(s.months.First); j++ {
				if counts(b.layout.projectOf(j)) {
					l.loads, loadMonths = append(l.loads, b.layout.loadOf(j)), append(loadMonths, s.months.First)
				}
			}
		}
		l.rates = b.ratesOf(l.Rule, loadMonths)
		booked := func(setup int) float64 {
			return b.in.booked.hours(p.id, months, func(a portfolio.Actual) float64 {
				if !counts(b.in.Packages[a.Package].Project) {
					return 0
				}
				return b.in.hourWeight(setup, l.Rule, a.Month)
			})
		}
		l.booked = booked(baseSetup)
		left := func(setup int) float64 { return max(0, b.in.mostHours(setup, l.Rule)-booked(setup)) }
		b.limits.addLimit(b.limits.subtotal(l), left)
	}
}

// ratesOf returns, by setup, what an hour of each of some months counts for under a ceiling, or nil if all are 1.
func (b *personRows) ratesOf(rule portfolio.Rule, months []portfolio.Month) (rates [][]float64) {
	for setup := range b.in.setups {
		for k, m := range months {
			weight := b.in.hourWeight(setup, rule, m)
			if weight == 1 {
				continue
			}
			for len(rates) < len(b.in.setups) {
				rates = append(rates, slices.Repeat([]float64{1}, len(months)))
			}
			rates[setup][k] = weight
		}
	}
	return rates
}
