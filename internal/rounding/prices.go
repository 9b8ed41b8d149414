package rounding

import (
	"math"
	"slices"
)

const (
	maxGuesses = 12 // rounds of finding prices
	maxRaises  = 40 // rounds of raising them
)

// run finds prices at which the quotas are about kept, raises them until the quotas hold, and spends what is left.
func (s *search) run() {
	s.findPrices()
	s.raisePrices()
	s.polish()
}

// findPrices starts each quota stiff, so that the flow cannot stray far while its price is wrong, and relaxes it as
// the price settles, so that the flow can pass through plans that miss it slightly on the way to better ones.
func (s *search) findPrices() {
	softest := s.grain / 10
	for _, q := range s.quotas {
		q.stiffness = softest
	}
	starts := make([]float64, len(s.quotas))
	for i, q := range s.quotas {
		for _, v := range q.nodes {
			starts[i] += math.Abs(s.slope(v)) / float64(len(q.nodes)) / 8
		}
	}
	for i, q := range s.quotas {
		q.stiffness = max(softest, starts[i])
	}
	for range maxGuesses {
		s.settle()
		done := true
		for _, q := range s.quotas {
			q.price = q.slope()
			off := math.Abs(q.excess())
			done = done && (q.price == 0 || q.stiffness == softest && off <= 1)
			if q.price == 0 || off <= 4 {
				q.stiffness = max(softest, q.stiffness/4)
			}
		}
		if done || s.work < workLimit/4 {
			return
		}
	}
}

// raisePrices makes the quotas that are missed ever dearer.
func (s *search) raisePrices() {
	for range maxRaises {
		missed := false
		for _, q := range s.quotas {
			if excess := q.excess(); excess > 0 {
				missed = true
				q.price += 2 * q.stiffness * max(excess, 0.25)
				q.stiffness *= 1.5
			}
		}
		if !missed {
			return
		}
		s.settle()
	}
}

// polish takes only moves that lower the objective itself and keep what holds. The prices still guide it to those
// that get the most out of a quota, less and less.
func (s *search) polish() {
	if len(s.quotas) == 0 {
		return
	}
	s.strict = true
	for _, q := range s.quotas {
		q.price, q.stiffness = max(q.price, q.slope()), 0
	}
	for _, share := range []float64{1, 0.9, 0.8, 0.6, 0} {
		if s.work <= 0 {
			return
		}
		for _, q := range s.quotas {
			q.price *= share
		}
		s.settle()
	}
}

// setFine puts the fine for a step beyond a wall far above every other cost of a step.
func (s *search) setFine() {
	s.fine = 0
	steepest := s.grain
	for v := range s.nodes {
		var cost float64
		for _, e := range s.nodes[v].entries {
			cost += math.Abs(e.rule.quote(e.part, e.per)) + math.Abs(e.rule.quote(e.part, -e.per)) + bend(e)
		}
		steepest = max(steepest, cost)
	}
	s.fine = 1000 * steepest
}

// bend returns the most by which a step can cost a rule more than it quotes.
func bend(e entry) float64 {
	switch r := e.rule.(type) {
	case *wish:
		return max(r.below, r.above) * e.per * e.per
	case *quota:
		return r.stiffness * (e.per / r.typical) * (e.per / r.typical)
	}
	return 0
}

// slope returns how fast the objective rises with a leaf's steps, while no hard rule has a cost yet.
func (s *search) slope(v nodeID) (slope float64) {
	for _, e := range s.nodes[v].entries {
		if _, hard := e.rule.(*quota); !hard {
			slope += (e.rule.quote(e.part, e.per) - e.rule.quote(e.part, -e.per)) / 2
		}
	}
	return slope
}

// medianSlope returns the size of a typical cell's slope. Where the hard rules hold a plan far from its targets, it
// is on that scale that rounding does harm.
func (s *search) medianSlope() float64 {
	slopes := []float64{0}
	for _, leaves := range s.cells {
		for _, v := range leaves {
			slopes = append(slopes, math.Abs(s.slope(v)))
		}
	}
	slices.Sort(slopes)
	return slopes[len(slopes)/2]
}
