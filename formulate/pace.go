package formulate

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"grantplan/internal/numeric/sums"
	"grantplan/internal/spans"
	"grantplan/portfolio"
)

// pace returns the hours a month that a work package still needs, in the first setup in which it is open.
// It is at least an hour in all.
func (in *inputs) pace(w portfolio.PackageID) float64 {
	setup := baseSetup
	for in.openMonths(setup, w).Len() == 0 {
		setup++
	}
	return max(in.setups[setup].Packages[w].Hours-in.booked.packageHours[w], 1) / float64(in.openMonths(setup, w).Len())
}

// finished reports whether a work package needs no more hours in any setup.
func (in *inputs) finished(w portfolio.PackageID) bool {
	for setup := range in.setups {
		if in.openMonths(setup, w).Len() > 0 && in.setups[setup].Packages[w].Hours-in.booked.packageHours[w] > negligible {
			return false
		}
	}
	return true
}

// ordinaryPace is 0 for a finished work package, unless the pool has no other.
func (in *inputs) ordinaryPace(p *pool, w portfolio.PackageID) float64 {
	if in.finished(w) && slices.ContainsFunc(p.packages, func(w portfolio.PackageID) bool { return !in.finished(w) }) {
		return 0
	}
	return in.pace(w)
}

// paceIn returns the pace of a pool's kth work package.
func (in *inputs) paceIn(p *pool, k int) float64 {
	if p.pace != nil {
		return p.pace[k]
	}
	return in.ordinaryPace(p, p.packages[k])
}

// leastPace stands in for a pace of 0 where the split is weighed, so that such a work package is the last resort.
func (p *pool) leastPace() float64 { return 1e-3 * sums.Total(p.pace) }

// packageTargets are those of one researcher on one project, where some name a work package. They give that
// researcher's pools a pace of their own.
type packageTargets struct {
	in      *inputs
	who     portfolio.ResearcherID
	targets [][]*portfolio.Target       // by setup
	named   [][]portfolio.PackageTarget // likewise
}

// packageTargetsOf returns nil if none of a researcher's targets on a project names a work package.
func packageTargetsOf(in *inputs, e *assignment, r portfolio.ResearcherID) (p *packageTargets) {
	for setup := range in.setups {
		for _, t := range in.setups[setup].Projects[e.project].PackageTargets {
			if t.Researcher != r {
				continue
			}
			if p == nil {
				p = &packageTargets{in, r, e.targets, make([][]portfolio.PackageTarget, len(in.setups))}
			}
			p.named[setup] = append(p.named[setup], t)
		}
	}
	return p
}

// cut cuts the months between the edges wherever the pace may change.
func (p *packageTargets) cut(edges *spans.Cuts) {
	months := portfolio.Span{First: slices.Min(*edges), Last: slices.Max(*edges) - 1}
	for setup, named := range p.named {
		for _, t := range named {
			edges.Around(t.Months.Intersect(months))
		}
		for _, t := range p.targets[setup] {
			edges.Around(t.Months.Intersect(months))
		}
		*edges = append(*edges, p.in.setups[setup].Researchers[p.who].Breaks(portfolio.Span{})...) // raises do not matter
	}
}

// paceOf returns the hours that the targets mean for each of a pool's work packages in a month, in the pool's first
// setup, or nil if they mean none. What is meant for the project as a whole is divided by the ordinary pace.
func (p *packageTargets) paceOf(pool *pool, month portfolio.Month) []float64 {
	setup := baseSetup
	for !pool.setups.has(setup) {
		setup++
	}
	capacity, rest := p.in.setups[setup].Researchers[p.who].Capacity(month), 0.0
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
	if sums.Total(pace) < negligible {
		return nil
	}
	for k, w := range pool.packages {
		ordinary[k] = p.in.ordinaryPace(pool, w)
	}
	if whole := sums.Total(ordinary); rest > negligible && whole > 0 {
		floats.AddScaled(pace, rest/whole, ordinary)
	}
	return pace
}
