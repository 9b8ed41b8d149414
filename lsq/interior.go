package lsq

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"grantplan/internal/numeric/parallel"
)

// interior is the state of the interior point method: a point v, multipliers y of the rows and z of the bounds.
// It follows the path on which v·z is the same μ for every bound, down to μ = 0.
type interior struct {
	*newton
	v, y, z    []float64
	dv, dy, dz []float64
	unmet      []float64 // residual of each row
	pull       []float64 // on each entry of v, from the objective and the rows; −z at the optimum
	push       []float64 // on each entry of v, from its bound, as the step wants it
	force      []float64 // pull + push
	extent     float64   // Σ v at the start
	leastDrag  float64   // see drag
	dragShare  float64   // likewise
	first      measures  // at the start
	measures
}

// measures say how far a point is from optimal, in the form's units.
type measures struct {
	objective  float64
	gap        float64 // Σ v·z
	imbalance  float64 // Σ |v × (pull + z)|
	worth      float64 // Σ |y × unmet|
	violation  float64 // largest unmet
	slope      float64 // steepest of the objective
	multiplier float64 // largest y
}

func (a measures) join(b measures) measures {
	return measures{
		a.objective + b.objective, a.gap + b.gap, a.imbalance + b.imbalance, a.worth + b.worth,
		max(a.violation, b.violation), max(a.slope, b.slope), max(a.multiplier, b.multiplier),
	}
}

// doubt estimates how far the objective is from the optimum.
func (a measures) doubt() float64 { return a.gap + a.imbalance + a.worth }

func newInterior(f *form) *interior {
	size := f.n + f.m
	return &interior{
		newton: newNewton(f), leastDrag: 1e-8, dragShare: leastDragShare,
		v: vector(size), z: vector(size), dv: vector(size), dz: vector(size),
		pull: vector(size), push: vector(size), force: vector(size),
		y: vector(f.m), dy: vector(f.m), unmet: vector(f.m),
	}
}

// start finds a first point after Mehrotra: the least-squares solution without bounds, moved well inside them, with
// a μ in proportion to what that move costs.
func (s *interior) start(ctx context.Context) {
	for j, k := range s.kind {
		if k != absent {
			s.own[j] = 1 / (s.curvature[j] + 1)
			s.force[j] = s.target[j] / s.own[j]
		}
	}
	s.factor(ctx, 0)
	s.solve(ctx, s.v, s.dy, s.force, s.b, accuracy{math.Inf(1), 0.01 * (largest(s.b) + largest(s.target))})

	if s.extent = floats.Norm(s.v, 1); s.extent == 0 {
		s.extent = 1
	}
	cost := 0.0
	for j, k := range s.kind {
		if k == bounded {
			s.v[j] = math.Abs(s.v[j]) + s.extent/float64(s.bounded)
			cost += (s.curvature[j] + 1) * square(s.v[j])
		}
	}
	for i, give := range s.give {
		if give > 0 {
			cost += square(s.b[i]-s.a.dot(i, s.v)-s.sign[i]*s.v[s.n+i]) / give
		}
	}
	for j, k := range s.kind {
		if k == bounded {
			s.z[j] = 0.1 * cost / float64(s.bounded) / s.v[j]
		}
	}
	s.measure()
	s.first = s.measures
}

// measure computes the residuals and measures of the current point.
func (s *interior) measure() {
	rows := parallel.Reduce(s.m, grain/4, func(from, to int) (m measures) {
		for i := from; i < to; i++ {
			unmet := s.b[i] - s.a.dot(i, s.v) - s.sign[i]*s.v[s.n+i] - s.give[i]*s.y[i]
			s.unmet[i], s.pull[s.n+i] = unmet, s.sign[i]*s.y[i]
			m.worth += math.Abs(unmet * s.y[i])
			raise(&m.violation, unmet)
			raise(&m.multiplier, s.y[i])
			if s.give[i] > 0 {
				m.objective += s.give[i] * square(s.y[i]) / 2
				raise(&m.slope, s.y[i])
			}
		}
		return m
	}, measures.join)
	s.measures = rows.join(parallel.Reduce(len(s.v), grain, func(from, to int) (m measures) {
		for j := from; j < min(to, s.n); j++ {
			s.pull[j] = s.transposed.dot(j, s.y)
		}
		for j := from; j < to; j++ {
			offset := s.v[j] - s.target[j]
			slope := s.curvature[j] * offset
			s.pull[j] -= slope
			m.objective += slope * offset / 2
			m.gap += s.v[j] * s.z[j]
			m.imbalance += math.Abs(s.v[j] * (s.pull[j] + s.z[j]))
			raise(&m.slope, slope)
		}
		return m
	}, measures.join))
}

// step moves along the path: it predicts the way to μ = 0, sees how far that goes, and corrects its aim to suit.
// Rows are met to within floor at best.
func (s *interior) step(ctx context.Context, floor float64) {
	goal := accuracy{energy: 1e-3 * s.doubt(), largest: max(0.1*s.violation, floor)}
	s.linearise(ctx, floor)
	clear(s.dy)
	clear(s.push)
	length := s.direction(ctx, s.pull, goal)
	if s.bounded > 0 {
		length = min(1, length)
		shrink := min(1, s.gapAfter(length)/s.gap)
		gap := max(shrink*shrink*shrink*s.gap, min(s.gap/2, 0.01*(s.imbalance+s.worth))) // never far ahead of the rest
		s.correct(gap/float64(s.bounded), length)
		length = s.direction(ctx, s.force, goal) * (1 - min(max(shrink, 1e-4), 0.01))
	}
	length = min(1, length)
	floats.AddScaled(s.v, length, s.dv)
	floats.AddScaled(s.y, length, s.dy)
	floats.AddScaled(s.z, length, s.dz)
	s.measure()
	s.adapt(length)
}

// adapt corrects some guesses when a step shows them to be wrong.
func (s *interior) adapt(length float64) {
	switch {
	case length < 0.1 && s.worth > 10*s.gap && s.violation > 0.1*s.first.violation:
		// The start was too close to the bounds for the forces that the rows turn out to need.
		floats.Scale(s.worth/s.gap, s.z)
		s.measure()
	case length > 0.9 && s.imbalance > 10*(s.gap+s.worth):
		// Forces weaker than the drag still matter.
		s.leastDrag, s.dragShare = max(s.leastDrag/10, 1e-14), max(s.dragShare/10, leastDragShare)
	case length > 0.9 && s.worth > 10*(s.gap+s.imbalance):
		// A full step left the rows unmet: they are so stiff that the regularisation, which grows with the
		// mobilities, outweighs what give they have.
		s.dragShare = min(s.dragShare*10, mostDragShare)
	}
}

// linearise factors the Newton system at the current point.
func (s *interior) linearise(ctx context.Context, floor float64) {
	parallel.Ranges(len(s.v), grain, func(from, to int) {
		for j := from; j < to; j++ {
			curvature := s.curvature[j]
			if j < s.n && (curvature == 0 || s.dragShare > leastDragShare) {
				curvature += s.drag(j)
			}
			switch s.kind[j] {
			case bounded:
				s.own[j] = s.v[j] / (s.z[j] + curvature*s.v[j])
			case free:
				s.own[j] = 1 / curvature
			case absent:
				s.own[j] = 0
			}
		}
	})
	// Where rows leave no room, their multipliers are not unique, and the least residual would fling them far off.
	// This proximal term lets them grow at most a hundredfold in one step.
	leeway := 0.01 * max(s.violation, floor) / max(1, s.multiplier, s.slope, s.gap/s.extent)
	s.factor(ctx, leeway)
}

// The range of interior.dragShare.
const leastDragShare, mostDragShare = 1e-9, 1e-5

// drag returns a proximal term for a variable without weight. Unchecked, its mobility would grow until the other
// variables' share of the system was lost to rounding, and the last digits of its rows' multipliers moved it.
// Once rows prove stiff, the same holds for every variable: beside their forces, its weight is as good as none.
func (s *interior) drag(j int) float64 {
	forces := 0.0
	rows, values := s.transposed.row(j)
	for k, i := range rows {
		forces += math.Abs(values[k] * s.y[i])
	}
	return s.leastDrag + s.dragShare*forces/(1+math.Abs(s.v[j]))
}

// direction finds dv, dy and dz, and returns how far they can be followed before v or z reaches 0, up to 2.
func (s *interior) direction(ctx context.Context, force []float64, goal accuracy) float64 {
	s.solve(ctx, s.dv, s.dy, force, s.unmet, goal)
	return parallel.Reduce(len(s.v), grain, func(from, to int) float64 {
		length := 2.0
		for j := from; j < to; j++ {
			if s.kind[j] != bounded {
				continue
			}
			v, z, dv := s.v[j], s.z[j], s.dv[j]
			dz := s.push[j] - z - z*dv/v
			s.dz[j] = dz
			if v+length*dv < 0 {
				length = -v / dv
			}
			if z+length*dz < 0 {
				length = -z / dz
			}
		}
		return length
	}, math.Min)
}

// gapAfter returns Σ v·z after a step of the given length.
func (s *interior) gapAfter(length float64) float64 {
	return parallel.Sum(len(s.v), 4*grain, func(from, to int) (gap float64) {
		for j := from; j < to; j++ {
			gap += (s.v[j] + length*s.dv[j]) * (s.z[j] + length*s.dz[j])
		}
		return gap
	})
}

// correct aims every v·z at mu, allowing for the second-order error of the predicted step, unless that step was
// too short to be believed.
//
// It also widens the hard rows in proportion to mu. That gives an inside even to rows that only just admit a point.
func (s *interior) correct(mu, length float64) {
	trust := min(1, 10*length*length)
	parallel.Ranges(len(s.v), grain, func(from, to int) {
		for j := from; j < to; j++ {
			if s.kind[j] == bounded {
				s.push[j] = (mu - trust*s.dv[j]*s.dz[j]) / s.v[j]
			}
			s.force[j] = s.pull[j] + s.push[j]
		}
	})
	room := 0.1 * mu / max(1, s.slope)
	for i, give := range s.give {
		if give == 0 {
			s.unmet[i] += s.sign[i] * room
		}
	}
}

// settle puts every entry of v that is all but at its bound exactly there, and moves the others to make up for it,
// under the given force. The point is then no longer interior, so only settle can follow.
func (s *interior) settle(ctx context.Context, force []float64, floor float64) {
	for j, k := range s.kind {
		if k == bounded && s.v[j] < min(10*s.z[j], 1e-3) {
			s.kind[j], s.v[j], s.z[j] = absent, 0, 0
		}
	}
	s.measure()
	s.linearise(ctx, floor)
	clear(s.dy)
	s.solve(ctx, s.dv, s.dy, force, s.unmet, accuracy{math.Inf(1), floor})
	floats.Add(s.v, s.dv)
}
