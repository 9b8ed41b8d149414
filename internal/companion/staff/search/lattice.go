package search

import (
	"math"
	"slices"

	"grantplan/internal/companion/staff/model"
)

// A lattice finds the cheapest timing of one project, given what each use of each of its periods costs.
//
// A timing is a path through the project's periods that, in each, either does the next activity or waits.
// An activity's delay is the number of waits before it, so activity q with delay k is in period Earliest + q + k.
type lattice struct {
	count, width int       // activities, and delays open to each
	costs        []float64 // by cell; the caller fills them
	delays       []int     // of each activity on the cheapest path
	best         []float64
}

// reset shapes the lattice for a project, with all costs 0.
func (l *lattice) reset(p model.Project) {
	l.count, l.width = p.Count, p.Slack()+1
	l.costs = resize(l.costs, l.count*l.width+l.periods())
	l.delays = resize(l.delays, l.count)
	l.best = resize(l.best, (l.count+1)*l.width)
}

// periods returns the number of periods open to the project.
func (l *lattice) periods() int { return l.count + l.width - 1 }

// doing returns the cell of activity q with delay k.
func (l *lattice) doing(q, k int) int { return q*l.width + k }

// waiting returns the cell of doing nothing in the project's i-th period.
func (l *lattice) waiting(i int) int { return l.count*l.width + i }

// cheapest returns the cost of the cheapest path and sets delays. Among equals it takes the earliest.
func (l *lattice) cheapest() float64 {
	// best[q×width + k] is the least cost of the first q + k periods, with q activities done and k waits.
	for q := 0; q <= l.count; q++ {
		for k := range l.width {
			best := math.Inf(1)
			switch {
			case q > 0:
				best = l.best[(q-1)*l.width+k] + l.costs[l.doing(q-1, k)]
			case k == 0:
				best = 0
			}
			if k > 0 {
				if waited := l.afterWait(q, k); waited < best {
					best = waited
				}
			}
			l.best[q*l.width+k] = best
		}
	}
	for q, k := l.count, l.width-1; q > 0; {
		if k > 0 && l.afterWait(q, k) <= l.best[q*l.width+k] {
			k--
		} else {
			q--
			l.delays[q] = k
		}
	}
	return l.best[len(l.best)-1]
}

func (l *lattice) afterWait(q, k int) float64 {
	return l.best[q*l.width+k-1] + l.costs[l.waiting(q+k-1)]
}

// resize returns a zeroed slice of length n, in the same memory if it fits.
func resize[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}
