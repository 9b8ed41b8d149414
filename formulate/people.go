package formulate

import (
	"iter"
	"math"
	"slices"
	"time"

	"grantplan/lsq"
	"grantplan/portfolio"
)

// addPerson adds the rows that concern one researcher.
func (m *model) addPerson(p *person) {
	var loads []load
	for _, s := range p.stints {
		m.cells(p, s, m.addCell)

		loads = loads[:0]
		for j := s.from; j < s.to; j++ {
			loads = append(loads, m.loadOf(j))
		}
		length := float64(s.months.Len())
		m.addLimit(limit{
			meaning: meaning{Rule: portfolio.Rule{Kind: portfolio.Capacity, Researcher: p.id, Months: s.months}},
			loads:   loads, weight: m.Settings.OverloadWeight / length, block: lsq.Local,
		}, func(setup int) float64 { return m.setups[setup].Researchers[p.id].Capacity(s.months.First) * length })
		m.addCover(p.id, s.months, loads)
	}
	var done []ceiling
	for _, e := range p.engagements {
		for _, c := range m.ceilings(p.id, e.project) {
			if !slices.Contains(done, c) {
				done = append(done, c)
				m.addCeiling(p, c)
			}
		}
	}
}

// addCover draws a researcher's hours in a stint up to the share that grants must pay for.
func (m *model) addCover(r portfolio.ResearcherID, months portfolio.Span, loads []load) {
	length := float64(months.Len())
	m.addLimit(limit{
		meaning: meaning{Rule: portfolio.Rule{Kind: portfolio.Cover, Researcher: r, Months: months}},
		loads:   loads, weight: m.Settings.CoverWeight / length, block: lsq.Local,
	}, func(setup int) float64 {
		if who := &m.setups[setup].Researchers[r]; who.Cover != nil && *who.Cover*who.Capacity(months.First) > 0 {
			return *who.Cover * who.Capacity(months.First) * length
		}
		return noLimit
	})
}

// A ceiling limits a researcher's hours over longer than a month: in each year, or in one reporting period.
type ceiling struct {
	portfolio.Rule
	yearStart time.Month // 0 if the rule has its months
}

// periods yields the spans over which c holds, as far as they may meet some months.
func (c ceiling) periods(months portfolio.Span) iter.Seq[portfolio.Span] {
	if c.yearStart == 0 {
		return slices.Values([]portfolio.Span{c.Months})
	}
	return years(months, c.yearStart)
}

// ceilings returns those that a researcher's hours on a project count towards, in any setup.
func (m *model) ceilings(r portfolio.ResearcherID, p portfolio.ProjectID) (all []ceiling) {
	note := func(applies bool, rule portfolio.Rule, yearStart time.Month) {
		if rule.Researcher = r; applies && !slices.Contains(all, ceiling{rule, yearStart}) {
			all = append(all, ceiling{rule, yearStart})
		}
	}
	for i := range m.setups {
		who, project := &m.setups[i].Researchers[r], &m.setups[i].Projects[p]
		note(!who.Absent && who.HoursPerYear != noLimit, portfolio.Rule{Kind: portfolio.YearlyCap}, time.January)
		if project.Absent || project.Funder == portfolio.NoFunder {
			continue
		}
		id, f := project.Funder, &m.Funders[project.Funder]
		note(f.HoursPerYear != noLimit, portfolio.Rule{Kind: portfolio.FunderCeiling, Funder: id}, f.YearStart)
		note(f.DaysPerYear > 0, portfolio.Rule{Kind: portfolio.YearlyDays, Funder: id}, f.YearStart)
		for _, period := range project.Periods {
			note(f.DaysPerYear > 0, portfolio.Rule{Kind: portfolio.PeriodDays, Project: p, Funder: id, Months: period.Months}, 0)
		}
	}
	return all
}

func (m *model) addCeiling(p *person, c ceiling) {
	counted := map[portfolio.ProjectID]bool{}
	counts := func(project portfolio.ProjectID) bool {
		if _, known := counted[project]; !known {
			counted[project] = slices.Contains(m.ceilings(p.id, project), c)
		}
		return counted[project]
	}
	for months := range c.periods(p.stints[0].months.Hull(p.stints[len(p.stints)-1].months)) {
		l := limit{weight: m.Settings.OverloadWeight, block: int32(len(m.Projects) + len(m.problem.Rows))}
		l.Rule = c.Rule
		l.Months = months
		for _, s := range p.stints {
			for j := s.from; j < s.to && months.Contains(s.months.First); j++ {
				if counts(m.projectOf(j)) {
					l.loads = append(l.loads, m.loadOf(j))
				}
			}
		}
		l.booked = m.booked.hours(p.id, months, func(w portfolio.PackageID) bool { return counts(m.Packages[w].Project) })
		m.addLimit(m.subtotal(l), func(setup int) float64 { return max(0, m.mostHours(setup, l.Rule)-l.booked) })
	}
}

// mostHours returns what a ceiling allows in a setup, booked hours included.
func (m *model) mostHours(setup int, r portfolio.Rule) float64 {
	s := &m.setups[setup].Setup
	isThePeriod := func(p portfolio.ReportingPeriod) bool { return p.Months == r.Months }
	switch l := m.LimitOf(r, s); {
	case l.Figure == nil,
		r.Kind == portfolio.PeriodDays && !slices.ContainsFunc(s.Projects[r.Project].Periods, isThePeriod):
		return noLimit
	case l.Grain > 0:
		return math.Floor(*l.Figure*l.Scale/l.Grain+0.5+1e-9) * l.Grain
	default:
		return *l.Figure * l.Scale
	}
}
