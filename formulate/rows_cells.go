package formulate

import (
	"math"

	"grantplan/lsq"
	"grantplan/portfolio"
)

// cellRows writes the rows on one researcher's hours on one project.
type cellRows struct {
	in     *inputs
	layout *layout
	w      *rowWriter
}

// addCell adds a cell's target, its bounds and its pull towards the previous plan.
func (b *cellRows) addCell(c cell) {
	b.w.beginRule()
	length := float64(c.months.Len())
	for setup := range b.in.setups {
		if !b.sumCell(c, setup) {
			continue
		}
		t, capacity := b.in.target(c, setup)
		means := meaning{role: targetRow, tentative: !b.in.certain(setup, c.project), setup: int32(setup)}
		b.w.addSquare(t.At(capacity)*length, b.in.Settings.TargetWeight*b.in.chance(setup, c.project)/length, means)

		means.role, means.Rule = ruleRow, portfolio.Rule{Project: c.project, Researcher: c.researcher, Months: c.months}
		if least := t.MinShare * capacity * length; least > 0 && b.sumCell(c, setup) {
			means.Kind = portfolio.MinimumShare
			weight := b.in.strictness(setup, c.project, b.in.Settings.ShortfallWeight/length)
			b.w.addRow(atLeast(least, weight, lsq.Local), means)
		}
		if !math.IsInf(t.MaxShare, 1) && b.sumCell(c, setup) {
			means.Kind = portfolio.MaximumShare
			weight := b.in.strictness(setup, c.project, b.in.Settings.OverloadWeight/length)
			b.w.addRow(atMost(t.MaxShare*capacity*length, weight, lsq.Local), means)
		}
	}
	if before, ok := b.in.previousHours(c); ok {
		for j := c.from; j < c.to; j++ {
			b.w.term(j, 1)
		}
		b.w.addSquare(before*length, b.in.Settings.StabilityWeight/length, meaning{role: targetRow})
	}
	b.settleUnweighted(c)
}

// sumCell makes the row being built the cell's hours in a setup, and reports whether it has any.
func (b *cellRows) sumCell(c cell, setup int) bool {
	b.w.terms = b.w.terms[:0]
	for j := c.from; j < c.to; j++ {
		if b.layout.exists(j, setup) {
			b.w.term(j, 1)
		}
	}
	return len(b.w.terms) > 0
}

// settleUnweighted decides the allocations that exist only in worlds of probability 0, which the objective leaves
// open. They get no hours, unless the hard rules of the base world may need them: then their target gets a tiny weight.
func (b *cellRows) settleUnweighted(c cell) {
	const tiny = 1e-12
	for j := c.from; j < c.to; j++ {
		v := &b.w.Variables[j]
		_, possible := b.in.previousHours(c)
		for setup := range b.in.setups {
			possible = possible || b.layout.exists(j, setup) && b.in.chance(setup, c.project) > 0
		}
		switch {
		case possible:
		case b.layout.exists(j, baseSetup) && b.in.certain(baseSetup, c.project):
			t, capacity := b.in.target(c, baseSetup)
			v.Target, v.Weight = t.At(capacity)*float64(c.months.Len()), tiny*b.in.Settings.TargetWeight
		default:
			v.Upper = 0
		}
	}
}
