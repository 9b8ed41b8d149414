package formulate

import (
	"cmp"
	"slices"

	"grantplan/internal/numeric/sums"
	"grantplan/portfolio"
)

// A pool of several work packages has a variable for each, its outlet. Where work packages overlap, most pools differ
// from another by only one or two. Such a pool has a single outlet for all that they share, which feeds the smaller
// pool. That is exact, and keeps the variables in proportion to the work packages rather than to their square.
// A layout numbers the outlets from 0, and a problem puts them after its other variables.

// nestPools orders a project's pools, the largest first, and finds the one that each feeds.
func (l *layout) nestPools(p *project) {
	const (
		fewest = 4  // work packages in a pool that is worth feeding
		window = 64 // feeding only saves time, so the search need not be complete
	)
	slices.SortStableFunc(p.pools, func(a, b int32) int {
		return cmp.Compare(len(l.pools[b].packages), len(l.pools[a].packages))
	})
	for at, k := range p.pools {
		outer, smaller := &l.pools[k], p.pools[at+1:]
		for _, other := range smaller[:min(len(smaller), window)] {
			if inner := &l.pools[other]; len(inner.packages) >= fewest && outer.includes(inner) {
				outer.inner = inner
				break
			}
		}
	}
}

// includes reports whether hours of p can go wherever those of q can. Both list their work packages by name.
func (p *pool) includes(q *pool) bool {
	rest := q.packages
	for _, w := range p.packages {
		if len(rest) > 0 && rest[0] == w {
			rest = rest[1:]
		}
	}
	return len(rest) == 0 && p.setups == q.setups
}

// numberOutlets gives a pool its outlets, with consecutive numbers.
func (l *layout) numberOutlets(p *pool) {
	if !p.divided() {
		return
	}
	newOutlet := func() int32 {
		l.outlets++
		return l.outlets - 1
	}
	var shared []portfolio.PackageID
	if p.inner != nil {
		p.toInner, shared = newOutlet(), p.inner.packages
		p.inner.feeds = append(p.inner.feeds, p.toInner)
	}
	p.outlets = make([]int32, len(p.packages))
	for k, w := range p.packages {
		if len(shared) > 0 && shared[0] == w {
			p.outlets[k], shared = p.toInner, shared[1:]
		} else {
			p.outlets[k] = newOutlet()
		}
	}
}

// passesOn reports whether the hours for a pool's kth work package go by way of its inner pool.
func (p *pool) passesOn(k int) bool { return p.inner != nil && p.outlets[k] == p.toInner }

// route calls visit for each outlet on the way from a pool to one of its work packages.
func (p *pool) route(w portfolio.PackageID, visit func(outlet int32)) {
	for p.divided() {
		k := slices.Index(p.packages, w)
		visit(p.outlets[k])
		if !p.passesOn(k) {
			return
		}
		p = p.inner
	}
}

// A division has the share of each pool's hours that goes to each of its work packages.
type division []float64

func (d division) of(p *pool) []float64 { return d[p.first:][:len(p.packages)] }

// divide returns the division that the hours of the outlets stand for.
func (l *layout) divide(outlets []float64) division {
	d := make(division, l.shares)
	for i := range l.projects {
		for _, k := range slices.Backward(l.projects[i].pools) {
			p, passed := &l.pools[k], 0
			for at, outlet := range p.outlets {
				d.of(p)[at] = outlets[outlet]
				if p.passesOn(at) {
					d.of(p)[at] *= d.of(p.inner)[passed]
					passed++
				}
			}
			normalise(d.of(p))
		}
	}
	return d
}

// normalise scales some figures to shares that add up to 1. If all are 0, the shares are equal.
func normalise(shares []float64) {
	total := sums.Total(shares)
	for k := range shares {
		if total == 0 {
			shares[k] = 1 / float64(len(shares))
		} else {
			shares[k] /= total
		}
	}
}
