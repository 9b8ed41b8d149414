package formulate

import (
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

// A ceiling limits a researcher's hours in each year: all of them, or those on one funder's projects.
type ceiling struct {
	funder    portfolio.FunderID
	yearStart time.Month
}

// ceilings returns those that a researcher's hours on a project count towards, in any setup.
func (m *model) ceilings(r portfolio.ResearcherID, p portfolio.ProjectID) (all []ceiling) {
	note := func(c ceiling, hours float64) {
		if !math.IsInf(hours, 1) && !slices.Contains(all, c) {
			all = append(all, c)
		}
	}
	for i := range m.setups {
		s := &m.setups[i]
		if !s.Researchers[r].Absent {
			note(ceiling{portfolio.NoFunder, time.January}, s.Researchers[r].HoursPerYear)
		}
		if f := s.Projects[p].Funder; f != portfolio.NoFunder && !s.Projects[p].Absent {
			note(ceiling{f, m.Funders[f].YearStart}, m.Funders[f].HoursPerYear)
		}
	}
	return all
}

func (m *model) addCeiling(p *person, c ceiling) {
	counts := func(project portfolio.ProjectID) bool {
		return c.funder == portfolio.NoFunder || slices.Contains(m.ceilings(p.id, project), c)
	}
	for year := range years(p.stints[0].months.Hull(p.stints[len(p.stints)-1].months), c.yearStart) {
		l := limit{weight: m.Settings.OverloadWeight, block: int32(len(m.Projects) + len(m.problem.Rows))}
		l.Rule = portfolio.Rule{Kind: portfolio.YearlyCap, Researcher: p.id, Months: year}
		if c.funder != portfolio.NoFunder {
			l.Kind, l.Funder = portfolio.FunderCeiling, c.funder
		}
		for _, s := range p.stints {
			for j := s.from; j < s.to && year.Contains(s.months.First); j++ {
				if counts(m.projectOf(j)) {
					l.loads = append(l.loads, m.loadOf(j))
				}
			}
		}
		l.booked = m.booked.hours(p.id, year, func(w portfolio.PackageID) bool { return counts(m.Packages[w].Project) })
		m.addLimit(m.subtotal(l), func(setup int) float64 {
			return max(0, m.yearlyHours(setup, l.Rule)-l.booked)
		})
	}
}

// yearlyHours returns the limit of a yearly cap or a funder's ceiling.
func (m *model) yearlyHours(setup int, r portfolio.Rule) float64 {
	if r.Kind == portfolio.FunderCeiling {
		return m.Funders[r.Funder].HoursPerYear
	}
	return m.setups[setup].Researchers[r.Researcher].HoursPerYear
}
