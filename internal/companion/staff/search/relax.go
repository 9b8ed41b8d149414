package search

import (
	"math"

	"grantplan/internal/companion/staff/market"
)

// A relaxation bounds the cost of every schedule whose delays lie within given limits.
//
// At any prices for each skill in each period, the market's bound holds for all schedules at once, and the least of
// it is found project by project, as a cheapest path. The best prices are sought by a deflected subgradient method,
// and the running average of its paths shows where to branch.
type relaxation struct {
	*space
	work    int64
	lattice lattice

	prices    []market.Price // by period, then skill, as are the next two
	excess    []float64      // days asked for less days supplied, at those prices
	direction []float64      // the running average of excess
	delays    []int          // by activity, on the cheapest paths
	mean      []float64      // the running average of delays
	square    []float64      // and of their squares
}

func (s *space) newRelaxation() *relaxation {
	size, activities := len(s.empty)*len(s.Skills), len(s.Activities)
	return &relaxation{
		space:  s,
		prices: make([]market.Price, size), excess: make([]float64, size), direction: make([]float64, size),
		delays: make([]int, activities), mean: make([]float64, activities), square: make([]float64, activities),
	}
}

// ofPeriod returns one period's part of a slice that is indexed by period, then skill.
func ofPeriod[T any](all []T, period, skills int) []T { return all[period*skills : (period+1)*skills] }

// evaluate returns the bound at r.prices for a region, and sets excess and delays.
func (r *relaxation) evaluate(within *region) float64 {
	bound, skills, l := 0.0, len(r.Skills), &r.lattice
	clear(r.excess)
	for _, project := range r.Projects {
		l.reset(project)
		for q := range l.count {
			a := project.First + q
			for k := range l.width {
				l.costs[l.doing(q, k)] = math.Inf(1)
				if within.allows(a, k) {
					t := project.Earliest + q + k
					l.costs[l.doing(q, k)] = r.market.Bid(a, t, ofPeriod(r.prices, t, skills), nil)
				}
			}
		}
		bound += l.cheapest()
		for q, k := range l.delays {
			a, t := project.First+q, project.Earliest+q+k
			r.delays[a] = k
			r.market.Bid(a, t, ofPeriod(r.prices, t, skills), ofPeriod(r.excess, t, skills))
		}
		r.work += int64(12 * len(l.best))
	}
	for t := 1; t < len(r.empty); t++ {
		bound -= r.market.Wages(t, ofPeriod(r.prices, t, skills), ofPeriod(r.excess, t, skills))
		r.work += int64(3*r.market.Size() + 8*skills)
	}
	return bound
}

// raise improves a region's prices and bound for at most so many steps, or until it proves that none of its schedules
// is cheaper than target. Steps aim at target, overshooting at first and then growing shorter.
func (r *relaxation) raise(within *region, steps int, target float64, b *budget) {
	for i, share := range within.shares {
		r.prices[i] = market.NewPrice(share)
	}
	best := r.evaluate(within)
	r.average(1, 1)
	stepSize, cooling := 1.5, math.Pow(float64(steps), -1/float64(steps)) // to 1.5 / steps in the end
	for step := 1; step < steps && best < provingBound(target) && !b.spent(r.work); step++ {
		if !r.step(stepSize * (target - best)) {
			break
		}
		stepSize *= cooling
		bound := r.evaluate(within)
		even := 1 / float64(step+1)
		r.average(max(even, 0.2), max(even, 0.1))
		if bound > best {
			best = bound
			for i, price := range r.prices {
				within.shares[i] = price.Share()
			}
		}
	}
	within.bound = max(within.bound, best)
}

// step moves the prices along the direction, as far as would raise the bound by gain if it rose in a straight line.
// It reports false if no price can move that way.
func (r *relaxation) step(gain float64) bool {
	slope := 0.0
	for i, d := range r.direction {
		if share := r.prices[i].Share(); d > 0 && share < 1 || d < 0 && share > 0 {
			slope += r.Skills[i%len(r.Skills)].Rate * d * d
		}
	}
	if slope == 0 {
		return false
	}
	for i, d := range r.direction {
		r.prices[i] = market.NewPrice(r.prices[i].Share() + gain/slope*d)
	}
	return true
}

// average gives the last evaluation its weights in the running averages.
func (r *relaxation) average(ofExcess, ofDelays float64) {
	for i, excess := range r.excess {
		r.direction[i] += ofExcess * (excess - r.direction[i])
	}
	for a, delay := range r.delays {
		k := float64(delay)
		r.mean[a] += ofDelays * (k - r.mean[a])
		r.square[a] += ofDelays * (k*k - r.square[a])
	}
}
