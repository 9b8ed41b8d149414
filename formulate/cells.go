package formulate

import (
	"math"

	"grantplan/lsq"
	"grantplan/portfolio"
)

// A cell is a researcher's hours on one project over a stint: the sum of the allocations from to to.
type cell struct {
	*engagement
	researcher portfolio.ResearcherID
	stint
}

// cells calls visit for each project that the person has in the stint.
func (m *model) cells(p *person, s stint, visit func(cell)) {
	engagements := p.engagements
	for from := s.from; from < s.to; {
		project, to := m.projectOf(from), from+1
		for to < s.to && m.projectOf(to) == project {
			to++
		}
		for engagements[0].project != project {
			engagements = engagements[1:]
		}
		visit(cell{&engagements[0], p.id, stint{s.months, from, to}})
		from = to
	}
}

func (m *model) projectOf(allocation int32) portfolio.ProjectID {
	return m.pools[m.allocations[allocation].pool].project
}

func (m *model) exists(allocation int32, setup int) bool {
	return m.pools[m.allocations[allocation].pool].in.has(setup)
}

// sumCell makes the row being built the cell's hours in a setup, and reports whether it has any.
func (m *model) sumCell(c cell, setup int) bool {
	m.terms = m.terms[:0]
	for j := c.from; j < c.to; j++ {
		if m.exists(j, setup) {
			m.term(j, 1)
		}
	}
	return len(m.terms) > 0
}

// noTarget applies to a cell that no row of targets covers.
var noTarget = portfolio.Target{MaxShare: math.Inf(1)}

// target returns the cell's target in a setup, and the researcher's capacity in each of its months.
func (m *model) target(c cell, setup int) (*portfolio.Target, float64) {
	capacity := m.setups[setup].Researchers[c.researcher].Capacity(c.months.First)
	for _, t := range c.targets[setup] {
		if t.Months.Contains(c.months.First) {
			return t, capacity
		}
	}
	return &noTarget, capacity
}

// addCell adds a cell's target, its bounds and its pull towards the previous plan.
func (m *model) addCell(c cell) {
	m.beginRule()
	length := float64(c.months.Len())
	for setup := range m.setups {
		if !m.sumCell(c, setup) {
			continue
		}
		t, capacity := m.target(c, setup)
		means := meaning{role: targetRow, tentative: !m.certain(setup, c.project), setup: int32(setup)}
		m.draw(t.At(capacity)*length, m.Settings.TargetWeight*m.chance(setup, c.project)/length, means)

		means.role, means.Rule = ruleRow, portfolio.Rule{Project: c.project, Researcher: c.researcher, Months: c.months}
		if least := t.MinShare * capacity * length; least > 0 && m.sumCell(c, setup) {
			means.Kind = portfolio.MinimumShare
			m.addRow(atLeast(least, m.strictness(setup, c.project, m.Settings.ShortfallWeight/length), lsq.Local), means)
		}
		if !math.IsInf(t.MaxShare, 1) && m.sumCell(c, setup) {
			means.Kind = portfolio.MaximumShare
			weight := m.strictness(setup, c.project, m.Settings.OverloadWeight/length)
			m.addRow(atMost(t.MaxShare*capacity*length, weight, lsq.Local), means)
		}
	}
	if before, ok := m.before(c); ok {
		for j := c.from; j < c.to; j++ {
			m.term(j, 1)
		}
		m.draw(before*length, m.Settings.StabilityWeight/length, meaning{role: targetRow})
	}
	m.anchor(c)
}

// before returns the cell's hours a month in the previous plan, if they count.
func (m *model) before(c cell) (hours float64, ok bool) {
	if m.Settings.StabilityWeight > 0 {
		hours, ok = m.previous[portfolio.Cell{Project: c.project, Researcher: c.researcher, Month: c.months.First}]
	}
	return hours, ok
}

// draw adds weight × (sum − target)² to the objective, for the sum being built.
func (m *model) draw(target, weight float64, means meaning) {
	if len(m.terms) > 1 || weight == 0 {
		m.addRow(exactly(target, weight, lsq.Local), means)
		return
	}
	// Two squares in one variable are one square and a constant.
	v := &m.problem.Variables[m.terms[0].Variable]
	share := weight / (v.Weight + weight)
	m.constant += v.Weight * share * (target - v.Target) * (target - v.Target)
	v.Target += share * (target - v.Target)
	v.Weight += weight
	m.terms = m.terms[:0]
}

// anchor decides the allocations that exist only in worlds of probability 0, which the objective leaves open. They get
// no hours, unless the hard rules of the base world may need them: then they lean, ever so slightly, on the target.
func (m *model) anchor(c cell) {
	const slightly = 1e-12
	for j := c.from; j < c.to; j++ {
		v := &m.problem.Variables[j]
		_, possible := m.before(c)
		for setup := range m.setups {
			possible = possible || m.exists(j, setup) && m.chance(setup, c.project) > 0
		}
		switch {
		case possible:
		case m.exists(j, baseSetup) && m.certain(baseSetup, c.project):
			t, capacity := m.target(c, baseSetup)
			v.Target, v.Weight = t.At(capacity)*float64(c.months.Len()), slightly*m.Settings.TargetWeight
		default:
			v.Upper = 0
		}
	}
}
