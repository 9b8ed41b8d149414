package rounding

import (
	"math"
	"slices"

	"grantplan/portfolio"
)

const (
	maxPriceRounds = 12  // rounds of finding prices
	maxRaises      = 200 // rounds of raising them
	maxStalls      = 12  // of those in a row that do not shrink the miss
	maxDrift       = 4   // steps by which a coupling may be missed further before it is stiffened
)

// The ramp is the number of steps over which a coupling's slope goes from its price to nothing. Much less, and
// estimates mislead so often that the search jams; much more, and it strays.
const minRamp, maxRamp = 8, 64

// run finds prices at which the couplings are about kept, raises them until the couplings hold, and spends what is
// left.
func (s *search) run() {
	s.findPrices()
	s.raisePrices()
	s.polish()
}

// findPrices starts each coupling stiff, so that the flow cannot stray far while its price is wrong, and relaxes it as
// the price settles, so that the flow can pass through plans that miss it slightly on the way to better ones.
func (s *search) findPrices() {
	s.work = findWork
	for _, c := range s.couplings {
		for _, v := range c.nodes {
			c.stiffness += math.Abs(s.slope(v)) / float64(len(c.nodes)) / 8
		}
		c.ramp = minRamp
		c.stiffness = max(c.stiffness, s.minStiffness(c))
	}
	s.settlePrices(new(0)) // joint rounds are worth more once the prices are about right
	s.settlePrices(&s.joint)
}

// settlePrices descends and updates the prices by turns, until they are steady or the allowance is spent.
func (s *search) settlePrices(allowance *int) {
	had := *allowance > 0
	for round := 0; round < maxPriceRounds && s.ctx.Err() == nil; round++ {
		s.descend(s.projects, allowance)
		s.helpStuck()
		done := true
		for _, c := range s.couplings {
			done = done && (c.slope() == 0 || c.stiffness < 1.5*s.minStiffness(c) && math.Abs(c.excess()) <= 1)
			c.price, c.lastExcess = c.slope(), c.excess()
			c.stiffness = max(s.minStiffness(c), c.stiffness/3)
		}
		if done || had && *allowance <= 0 || s.work <= 0 {
			return
		}
	}
}

// helpStuck draws in the competitors of the couplings whose miss a higher price has hardly shrunk. Left to their own
// projects, their prices would rise without end.
func (s *search) helpStuck() {
	for _, c := range s.couplings {
		if c.price > 0 && c.excess() > max(1, 0.7*c.lastExcess) {
			s.descendAround(c.nodes, func() bool { return c.excess() > 1 && s.work > 0 })
			if s.ctx.Err() != nil {
				return
			}
		}
	}
}

// minStiffness returns the least stiffness for a coupling at its price.
func (s *search) minStiffness(c *coupling) float64 { return max(s.costScale/10, c.price/(2*c.ramp)) }

// stiffenDiverging stiffens the couplings that the flow is running away from, which shows that their price is far too
// low.
func (s *search) stiffenDiverging(couplings []*coupling) {
	for _, c := range couplings {
		if excess := c.excess(); excess > c.stiffenAt {
			c.stiffness *= 2
			c.stiffenAt = excess + maxDrift
		}
	}
}

// raisePrices makes the couplings that are missed dearer, in ever larger strides for as long as nothing moves.
//
// Most can be mended within their own projects. While the miss does not shrink, competitors are drawn in, and the
// couplings are allowed a longer ramp: in a long exchange of hours, each single move would tip a stiff one too far to
// be taken.
func (s *search) raisePrices() {
	s.work = raiseWork
	stride, least, stalls, limit := 1.0, math.Inf(1), 0, maxStalls
	if s.lenient { // a price at most doubles in a round, and may have to pass the cost of a shortfall
		limit += int(math.Log2(shortfallCost))
	}
	for range maxRaises {
		missed := s.missed()
		stalls++
		if missed < 0.95*least {
			least, stalls = missed, 0
		}
		if missed == 0 || stalls > limit || s.work < -repairWork || s.ctx.Err() != nil {
			return
		}
		var nodes []nodeID
		for _, c := range s.couplings {
			if c.excess() > 0 {
				s.raise(c, stride, stalls > 0)
				nodes = append(nodes, c.nodes...)
			}
		}
		var moved bool
		if stalls == 0 {
			moved = s.descendEach(s.overLimit())
		} else {
			moved = s.descend(s.competitors(nodes...), new(math.MaxInt))
		}
		if moved {
			stride = max(1, stride/2)
		} else {
			stride *= 2
		}
	}
}

func (s *search) raise(c *coupling, stride float64, stalled bool) {
	if stalled {
		c.ramp = min(2*c.ramp, maxRamp)
	}
	c.margin = min(c.margin+0.25, 2)
	c.price += 2 * c.stiffness * min(stride*(c.excess()+c.margin), c.ramp)
	c.stiffness = max(s.minStiffness(c), c.stiffness/2)
}

// overLimit returns the projects that count towards a coupling that is missed.
func (s *search) overLimit() []portfolio.ProjectID {
	return slices.DeleteFunc(slices.Clone(s.projects), func(p portfolio.ProjectID) bool {
		return !slices.ContainsFunc(s.couplingsOf[p], func(c *coupling) bool { return c.excess() > 0 })
	})
}

// missed returns by how many typical steps the couplings are missed in all.
func (s *search) missed() (steps float64) {
	for _, c := range s.couplings {
		steps += max(0, c.excess())
	}
	return steps
}

// polish takes only moves that lower the objective itself and keep what holds. The prices still guide it to those
// that get the most out of a coupling, less and less.
func (s *search) polish() {
	if len(s.couplings) == 0 {
		return
	}
	s.strict, s.work = true, polishWork
	for _, c := range s.couplings {
		c.price, c.stiffness = max(c.price, c.slope()), 0
	}
	for _, share := range []float64{1, 0.8, 0.6, 0} {
		if s.work <= 0 || s.ctx.Err() != nil {
			return
		}
		for _, c := range s.couplings {
			c.price *= share
		}
		s.descend(s.projects, &s.joint)
	}
}

// setBigM puts the cost of a step beyond a bound far above every other cost of a step.
func (s *search) setBigM() {
	s.bigM = 0
	steepest := s.costScale
	for v := range s.nodes {
		var cost float64
		for _, e := range s.nodes[v].entries {
			up, down := e.rule.estimate(e.proposal, e.per), e.rule.estimate(e.proposal, -e.per)
			cost += math.Abs(up) + math.Abs(down) + curvature(e)
		}
		steepest = max(steepest, cost)
	}
	s.bigM = 1000 * steepest
}

// curvature returns the most by which a step can cost a rule more than it estimates.
func curvature(e entry) float64 {
	switch r := e.rule.(type) {
	case *penalty:
		return max(r.below, r.above) * e.per * e.per
	case *coupling:
		return r.stiffness * (e.per / r.typical) * (e.per / r.typical)
	}
	return 0
}

// slope returns how fast the objective rises with a leaf's steps, while no hard rule has a cost yet.
func (s *search) slope(v nodeID) (slope float64) {
	for _, e := range s.nodes[v].entries {
		if _, hard := e.rule.(*coupling); !hard {
			slope += (e.rule.estimate(e.proposal, e.per) - e.rule.estimate(e.proposal, -e.per)) / 2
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
