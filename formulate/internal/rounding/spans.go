package rounding

import (
	"context"
	"hash/maphash"
	"math"

	"grantplan/internal/rules/audit"
	"grantplan/portfolio"
)

// A span, in this package, is consecutive months in which a researcher has the same unrounded figures under the same
// rules. The network has one set of nodes for all of them, which count steps over the whole span. That makes it several
// times smaller, and lets a figure stay as it is from month to month (see spread.go).

// spanCells are the nodes of one span that stand for the researcher's cells.
type spanCells struct {
	first  portfolio.Month
	months int32
	leaves []nodeID
}

// A spanIndex says where spans begin. It has a slot for each month of each researcher, and one more after the last.
type spanIndex struct {
	origin []int32  // by researcher: a month's slot is origin + month
	begins []bool   // by slot
	digest []uint64 // by slot: the sum of the hashes of what the terms say about that month
	needed []bool   // by work package: it needs more hours in some setup
}

func (c *spanIndex) slot(r portfolio.ResearcherID, m portfolio.Month) int32 {
	return c.origin[r] + int32(m)
}

// length returns the months of the span that begins in a slot.
func (c *spanIndex) length(slot int32) (months int32) {
	for months = 1; !c.begins[slot+months]; {
		months++
	}
	return months
}

// newSpanIndex returns nil if ctx ends.
func newSpanIndex(
	ctx context.Context, m *audit.Model, plan portfolio.Plan, previous map[portfolio.Cell]float64,
) *spanIndex {
	p := m.Portfolio
	spans := make([]portfolio.Span, len(p.Researchers))
	for r := range spans {
		spans[r] = portfolio.Span{First: 1}
	}
	for i := range plan.Lines {
		l := &plan.Lines[i]
		spans[l.Researcher] = spans[l.Researcher].Hull(l.Months())
	}
	c, slots := &spanIndex{origin: make([]int32, len(spans)), needed: make([]bool, len(p.Packages))}, 0
	for r, months := range spans {
		c.origin[r] = int32(slots) - int32(months.First)
		slots += months.Len() + 1
	}
	c.begins, c.digest = make([]bool, slots), make([]uint64, slots)
	for i := range plan.Lines {
		c.cutLine(m, &plan.Lines[i])
	}
	if !c.cutTerms(ctx, m, previous) {
		return nil
	}
	return c
}

// cutLine begins a span wherever a line begins or ends in some setup, or its figure changes.
func (c *spanIndex) cutLine(m *audit.Model, l *portfolio.Line) {
	for setup := range m.Setups {
		if open := m.OpenMonths(setup, l.Package, l.Researcher); open.Len() > 0 {
			c.begins[c.slot(l.Researcher, open.First)], c.begins[c.slot(l.Researcher, open.Last+1)] = true, true
		}
	}
	begins := c.begins[c.slot(l.Researcher, l.First):]
	for k := 1; k < len(l.Hours); k++ {
		if !sameHours(l.Hours[k], l.Hours[k-1]) {
			begins[k] = true
		}
	}
}

func sameHours(a, b float64) bool { return math.Abs(a-b) < finestStep/10 }

// A statement is what a term says about one of its cells. Two months are alike if they have the same statements.
type statement struct {
	kind          portfolio.RuleKind
	project       portfolio.ProjectID
	setup, serial int // serial tells apart the terms that add up several months
	limit, rate   float64
}

// cutTerms begins a span wherever the terms say something else than in the month before. It goes by the terms
// themselves, so it is right for any kind of rule. It returns false if ctx ends.
func (c *spanIndex) cutTerms(ctx context.Context, m *audit.Model, previous map[portfolio.Cell]float64) bool {
	seed, serial := maphash.MakeSeed(), 0
	note := func(t *audit.Term, setup int) {
		s := statement{kind: t.Kind, setup: setup, limit: t.Limit - t.Booked}
		if !monthly(t.Kind) {
			serial++
			s.serial = serial
		}
		for i, id := range t.Cells {
			cell := m.Cells[id]
			s.project = cell.Project
			if t.Rates != nil {
				s.rate = t.Rates[i]
			}
			c.digest[c.slot(cell.Researcher, cell.Month)] += maphash.Comparable(seed, s)
		}
	}
	for setup := range m.Setups {
		for t := range m.Terms(setup) {
			note(t, setup)
			if t.Kind == portfolio.RequiredHours && t.Limit-t.Booked > epsilon {
				c.needed[t.Package] = true
			}
		}
		if ctx.Err() != nil {
			return false
		}
	}
	for t := range m.StabilityTerms(previous) {
		note(t, 0)
	}
	for slot := 1; slot < len(c.digest); slot++ {
		c.begins[slot] = c.begins[slot] || c.digest[slot] != c.digest[slot-1]
	}
	return true
}

// monthly reports whether each term of a kind is about one month of one researcher.
func monthly(k portfolio.RuleKind) bool {
	return k == audit.Target || k == audit.Stability || k.Traits().Monthly()
}
