package generate

import (
	"math"
	"slices"
	"time"

	"grantplan/portfolio"
)

// addContracts changes capacities and rates. Researchers take turns, so that the smallest portfolio has every kind.
func (g *crowd) addContracts(d sampler) {
	months := run(firstMonth(), g.starts().Len()+24)
	for i := range g.p.Researchers {
		r := &g.p.Researchers[i]
		switch i % 8 {
		case 0:
			leave := portfolio.Availability{Months: d.months(4, months), HoursPerMonth: new(0.0)}
			r.Changes = append(r.Changes, leave)
		case 1:
			from := d.months(1, months).First
			r.Changes = append(r.Changes,
				portfolio.Availability{Months: run(from, 12), HourlyCost: new(hundredths(1.04 * r.HourlyCost))},
				portfolio.Availability{
					Months:     portfolio.Span{First: from + 12, Last: portfolio.Latest},
					HourlyCost: new(hundredths(1.08 * r.HourlyCost)),
				})
		case 2:
			contract := d.months(months.Len()-6, months)
			r.From, r.To = contract.First.FirstDay(), contract.Last.LastDay()
		case 3:
			partTime := portfolio.Availability{Months: d.months(9, months), HoursPerMonth: new(r.HoursPerMonth / 2)}
			r.Changes = append(r.Changes, partTime)
		}
	}
	g.p.Researchers[3].HourlyCost = 0
}

// addLimits sets the further hard rules, each just beyond what the lines need.
func (g *crowd) addLimits(d sampler) {
	for i, own := range g.byResearcher() {
		if i%3 == 0 {
			limit := math.Floor(busiestYear(own, time.January)*d.uniform(1, 1.05)) + 1
			g.p.Researchers[own[0].Researcher].HoursPerYear = limit
		}
	}
	for i, own := range g.byProject() {
		project := &g.p.Projects[i]
		for j := range project.Targets {
			if d.happens(0.2) {
				g.boundShare(&project.Targets[j], own)
			}
		}
		if i%3 == 0 {
			for _, year := range years(hull(own), time.January) {
				budget := math.Floor(g.costIn(own, year)*d.uniform(1, 1.1)) + 1
				project.PeriodBudgets = append(project.PeriodBudgets, portfolio.PeriodBudget{Months: year, Budget: budget})
			}
		}
	}
	g.addFunder("Agency", time.January, 0)
	g.addFunder("Council", time.April, 1)
}

// boundShare gives a target the narrowest bounds, in whole percent, that admit both itself and its project's lines.
func (g *crowd) boundShare(t *portfolio.Target, lines []portfolio.Line) {
	lines = slices.DeleteFunc(slices.Clone(lines), func(l portfolio.Line) bool { return l.Researcher != t.Researcher })
	low, high := t.Share, t.Share
	for m := range t.Months.All() {
		capacity := g.p.Researchers[t.Researcher].Capacity(m)
		if capacity > 0 && slices.ContainsFunc(lines, func(l portfolio.Line) bool { return l.Months().Contains(m) }) {
			share := hoursIn(lines, run(m, 1)) / capacity
			low, high = min(low, math.Floor(100*share)/100), max(high, math.Ceil(100*share)/100)
		}
	}
	t.MinShare, t.MaxShare = low, min(1, high)
}

// addFunder gives every third project, from the first given, to a new funder.
func (g *crowd) addFunder(name string, yearStart time.Month, first int) {
	var funded []portfolio.Line
	for i, own := range g.byProject() {
		if i%3 == first {
			g.p.Projects[i].Funder = portfolio.FunderID(len(g.p.Funders))
			funded = append(funded, own...)
		}
	}
	ceiling := 0.0
	for _, own := range splitBy(funded, func(l *portfolio.Line) portfolio.ResearcherID { return l.Researcher }) {
		ceiling = max(ceiling, busiestYear(own, yearStart))
	}
	if len(funded) > 0 {
		g.p.Funders = append(g.p.Funders, portfolio.Funder{
			Name: name, HoursPerYear: math.Floor(ceiling) + 1, YearStart: yearStart, IndirectRate: 0.25, HoursPerDay: 8,
		})
	}
}
