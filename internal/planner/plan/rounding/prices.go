package rounding

import (
	"math"
	"slices"

	"grantplan/portfolio"
)

const (
	maxGuesses = 12  // rounds of finding prices
	maxRaises  = 200 // rounds of raising them
	maxStalls  = 12  // of those in a row that do not shrink the miss
	stray      = 4   // steps by which a quota may be missed further before it is stiffened
)

// Give is the number of steps over which a quota's slope goes from its price to nothing. Much less, and quotes mislead
// so often that the search jams; much more, and it strays.
const leastGive, mostGive = 8, 64

// run finds prices at which the quotas are about kept, raises them until the quotas hold, and spends what is left.
func (s *search) run() {
	s.findPrices()
	s.raisePrices()
	s.polish()
}

// findPrices starts each quota stiff, so that the flow cannot stray far while its price is wrong, and relaxes it as
// the price settles, so that the flow can pass through plans that miss it slightly on the way to better ones.
func (s *search) findPrices() {
	s.work = findWork
	for _, q := range s.quotas {
		for _, v := range q.nodes {
			q.stiffness += math.Abs(s.slope(v)) / float64(len(q.nodes)) / 8
		}
		q.give = leastGive
		q.stiffness = max(q.stiffness, s.softest(q))
	}
	for range maxGuesses {
		s.settle(s.projects)
		done := true
		for _, q := range s.quotas {
			done = done && (q.slope() == 0 || q.stiffness < 1.5*s.softest(q) && math.Abs(q.excess()) <= 1)
			q.price = q.slope()
			q.stiffness = max(s.softest(q), q.stiffness/3)
		}
		if done || s.work <= 0 || s.ctx.Err() != nil {
			return
		}
	}
}

// softest returns the least stiffness for a quota at its price.
func (s *search) softest(q *quota) float64 { return max(s.grain/10, q.price/(2*q.give)) }

// brace stiffens the quotas that the flow is running away from, which shows that their price is far too low.
func (s *search) brace(quotas []*quota) {
	for _, q := range quotas {
		if excess := q.excess(); excess > q.alarm {
			q.stiffness *= 2
			q.alarm = excess + stray
		}
	}
}

// raisePrices makes the quotas that are missed dearer, in ever larger strides for as long as nothing moves.
//
// Most can be mended within their own projects. While the miss does not shrink, rivals are drawn in, and the quotas
// are allowed more give: in a long exchange of hours, each single move would tip a stiff one too far to be taken.
func (s *search) raisePrices() {
	s.work = raiseWork
	stride, least, stalls := 1.0, math.Inf(1), 0
	for range maxRaises {
		missed := s.missed()
		if stalls++; missed < 0.95*least {
			least, stalls = missed, 0
		}
		if missed == 0 || stalls > maxStalls || s.work < -repairWork || s.ctx.Err() != nil {
			return
		}
		var nodes []nodeID
		for _, q := range s.quotas {
			if q.excess() > 0 {
				s.raise(q, stride, stalls > 0)
				nodes = append(nodes, q.nodes...)
			}
		}
		var moved bool
		if stalls == 0 {
			moved = s.settleEach(s.overdrawn())
		} else {
			moved = s.settle(s.rivals(nodes...))
		}
		if moved {
			stride = max(1, stride/2)
		} else {
			stride *= 2
		}
	}
}

func (s *search) raise(q *quota, stride float64, stalled bool) {
	if stalled {
		q.give = min(2*q.give, mostGive)
	}
	q.margin = min(q.margin+0.25, 2)
	q.price += 2 * q.stiffness * min(stride*(q.excess()+q.margin), q.give)
	q.stiffness = max(s.softest(q), q.stiffness/2)
}

// overdrawn returns the projects that count towards a quota that is missed.
func (s *search) overdrawn() []portfolio.ProjectID {
	return slices.DeleteFunc(slices.Clone(s.projects), func(p portfolio.ProjectID) bool {
		return !slices.ContainsFunc(s.quotasOf[p], func(q *quota) bool { return q.excess() > 0 })
	})
}

// missed returns by how many typical steps the quotas are missed in all.
func (s *search) missed() (steps float64) {
	for _, q := range s.quotas {
		steps += max(0, q.excess())
	}
	return steps
}

// polish takes only moves that lower the objective itself and keep what holds. The prices still guide it to those
// that get the most out of a quota, less and less.
func (s *search) polish() {
	if len(s.quotas) == 0 {
		return
	}
	s.strict, s.work = true, polishWork
	for _, q := range s.quotas {
		q.price, q.stiffness = max(q.price, q.slope()), 0
	}
	for _, share := range []float64{1, 0.8, 0.6, 0} {
		if s.work <= 0 || s.ctx.Err() != nil {
			return
		}
		for _, q := range s.quotas {
			q.price *= share
		}
		s.settle(s.projects)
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
