package formulate

import (
	"slices"

	"grantplan/portfolio"
)

// addProject adds the rows that concern one project. They form a block of the preconditioner.
func (m *model) addProject(p *project) {
	p.firstRow = len(m.problem.Rows)
	for _, k := range p.pools {
		m.addOutlets(&m.pools[k])
	}
	for _, w := range p.packages {
		m.addRequiredHours(p, w)
	}
	m.beginRule()
	for setup := range m.setups {
		given := &m.setups[setup].Projects[p.id]
		m.addBudget(p, setup, portfolio.Rule{Kind: portfolio.Budget, Project: p.id}, given.Budget)
		periods := slices.SortedFunc(slices.Values(given.PeriodBudgets), func(a, b portfolio.PeriodBudget) int {
			return bySpan(a.Months, b.Months)
		})
		for _, b := range periods {
			m.addBudget(p, setup, portfolio.Rule{Kind: portfolio.PeriodCap, Project: p.id, Months: b.Months}, b.Budget)
		}
	}
	p.endRow = len(m.problem.Rows)
}

func (m *model) addRequiredHours(p *project, w portfolio.PackageID) {
	m.beginRule()
	booked := m.booked.packageHours[w]
	for setup := range m.setups {
		left := m.setups[setup].Packages[w].Hours - booked
		if left <= 0 || m.openMonths(setup, w).Len() == 0 {
			continue
		}
		for _, k := range p.pools {
			pl := &m.pools[k]
			switch at := slices.Index(pl.packages, w); {
			case at < 0 || !pl.in.has(setup) || pl.passesOn(at):
			case pl.divided():
				m.term(pl.outlets[at], 1)
			default:
				for _, j := range pl.allocations {
					m.term(j, 1)
				}
			}
		}
		m.addRow(atLeast(left, m.strictness(setup, p.id, m.Settings.ShortfallWeight), int32(p.id)), meaning{
			Rule:      portfolio.Rule{Kind: portfolio.RequiredHours, Project: p.id, Package: w},
			tentative: !m.certain(setup, p.id), setup: int32(setup), booked: booked,
		})
	}
}

// addBudget adds a project's budget, or one of its period budgets, if it has an open month in the setup.
func (m *model) addBudget(p *project, setup int, rule portfolio.Rule, budget float64) {
	months := portfolio.Always()
	if rule.Kind == portfolio.PeriodCap {
		months = rule.Months
	}
	if !m.sumCost(p, setup, months) {
		return
	}
	booked := m.booked.cost(p.id, months)
	row := atMost(budget-booked, m.overspendWeight(setup, p.id), int32(p.id))
	if row.Above == hard {
		row.Upper = max(0, row.Upper) // booked costs that exceed it are past mending
	}
	if rule.Kind == portfolio.Budget {
		row.Lower, row.Below = row.Upper, m.Settings.UnderspendWeight*m.chance(setup, p.id)
	}
	m.addRow(row, meaning{Rule: rule, tentative: !m.certain(setup, p.id), setup: int32(setup), booked: booked})
}

// sumCost builds the row of a project's cost in some months, and reports whether any of them is open.
func (m *model) sumCost(p *project, setup int, months portfolio.Span) (open bool) {
	for _, k := range p.pools {
		if !m.pools[k].in.has(setup) {
			continue
		}
		for _, j := range m.pools[k].allocations {
			if allocation := m.allocations[j]; months.Contains(allocation.months.First) {
				open = true
				who := &m.setups[setup].Researchers[allocation.researcher]
				if rate := m.Charge(m.setups[setup].Projects[p.id].Funder, who, allocation.months.First); rate != 0 {
					m.term(j, rate)
				}
			}
		}
	}
	return open
}

// overspendWeight keeps hard budgets hard, except those of committed projects in a scenario: a plan that is
// already under way cannot be held to a cut that may never come.
func (m *model) overspendWeight(setup int, p portfolio.ProjectID) float64 {
	switch {
	case !m.Settings.HardBudgets():
		return m.Settings.OverspendWeight * m.chance(setup, p)
	case m.Projects[p].Committed():
		return m.strictness(setup, p, m.Settings.ShortfallWeight/(m.meanCost*m.meanCost))
	}
	return hard
}
