package formulate

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"grantplan/internal/spans"
	"grantplan/portfolio"
)

// A pacer gives the pools of a researcher whose targets name work packages their own pace.
type pacer struct {
	*model
	who     portfolio.ResearcherID
	targets [][]*portfolio.Target       // by setup
	named   [][]portfolio.PackageTarget // likewise
}

// pacerOf returns nil if none of a researcher's targets on a project names a work package.
func (m *model) pacerOf(e *engagement, r portfolio.ResearcherID) (p *pacer) {
	for setup := range m.setups {
		for _, t := range m.setups[setup].Projects[e.project].PackageTargets {
			if t.Researcher != r {
				continue
			}
			if p == nil {
				p = &pacer{m, r, e.targets, make([][]portfolio.PackageTarget, len(m.setups))}
			}
			p.named[setup] = append(p.named[setup], t)
		}
	}
	return p
}

// cut cuts the months between the edges wherever the pace may change.
func (p *pacer) cut(edges *spans.Cuts) {
	months := portfolio.Span{First: slices.Min(*edges), Last: slices.Max(*edges) - 1}
	for setup, named := range p.named {
		for _, t := range named {
			edges.Around(t.Months.Intersect(months))
		}
		for _, t := range p.targets[setup] {
			edges.Around(t.Months.Intersect(months))
		}
		*edges = append(*edges, p.setups[setup].Researchers[p.who].Breaks(portfolio.Span{})...) // raises do not matter
	}
}

// paceOf returns the hours that the targets mean for each of a pool's work packages in a month, in the pool's first
// setup, or nil if they mean none. What is meant for the project as a whole is divided by the ordinary pace.
func (p *pacer) paceOf(pool *pool, month portfolio.Month) []float64 {
	setup := baseSetup
	for !pool.in.has(setup) {
		setup++
	}
	capacity, rest := p.setups[setup].Researchers[p.who].Capacity(month), 0.0
	for _, t := range p.targets[setup] {
		if t.Months.Contains(month) {
			rest = t.At(capacity)
		}
	}
	pace, ordinary := make([]float64, len(pool.packages)), make([]float64, len(pool.packages))
	for _, t := range p.named[setup] {
		if !t.Months.Contains(month) {
			continue
		}
		hours := t.Hours + t.Share*capacity
		rest -= hours
		if k := slices.Index(pool.packages, t.Package); k >= 0 {
			pace[k] += hours
		}
	}
	if sumInOrder(pace) < negligible {
		return nil
	}
	for k, w := range pool.packages {
		ordinary[k] = p.ordinaryPace(pool, w)
	}
	if whole := sumInOrder(ordinary); rest > negligible && whole > 0 {
		floats.AddScaled(pace, rest/whole, ordinary)
	}
	return pace
}

// paceIn returns the pace of a pool's kth work package.
func (m *model) paceIn(p *pool, k int) float64 {
	if p.pace != nil {
		return p.pace[k]
	}
	return m.ordinaryPace(p, p.packages[k])
}

// ordinaryPace is 0 for a finished work package, unless the pool has no other.
func (m *model) ordinaryPace(p *pool, w portfolio.PackageID) float64 {
	if m.finished(w) && slices.ContainsFunc(p.packages, func(w portfolio.PackageID) bool { return !m.finished(w) }) {
		return 0
	}
	return m.pace(w)
}

// leastPace stands in for a pace of 0 where the split is weighed, so that such a work package is the last resort.
func (p *pool) leastPace() float64 { return 1e-3 * sumInOrder(p.pace) }
