package lsq

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"grantplan/internal/numeric/parallel"
)

// interior is the state of the interior point method: a point v, multipliers y of the rows and z of the bounds.
// It follows the central path, on which v·z is μ times a weight for every bound, down to μ = 0.
type interior struct {
	*newton
	strategy
	v, y, z    []float64
	dv, dy, dz []float64
	residual   []float64 // of each row
	descent    []float64 // Aᵀy less the objective's gradient, for each entry of v; −z at the optimum
	barrier    []float64 // the v·z that the step aims for, over v
	corrected  []float64 // descent + barrier: the corrector's right-hand side
	muWeight   []float64 // of each bound
	muWeights  float64   // their sum
	startNorm  float64   // Σ |v| of the least-squares solution that the start is made from
	proximal   proximal
	refining   bool     // solutions of the Newton system need refining
	first      measures // at the start
	measures
}

// A proximal holds the two parts of the primal proximal term; see interior.proximalTerm.
type proximal struct{ absolute, relative float64 }

// measures say how far a point is from optimal, in the form's units. Each residual is weighted by what it multiplies
// in the Lagrangian, which puts it in the units of the objective.
type measures struct {
	objective      float64
	gap            float64 // Σ v·z, the complementarity gap
	dualResidual   float64 // Σ |v × (descent + z)|
	primalResidual float64 // Σ |y × residual|
	violation      float64 // largest residual
	gradient       float64 // largest entry of the objective's
	multiplier     float64 // largest y
}

func (a measures) join(b measures) measures {
	return measures{
		a.objective + b.objective, a.gap + b.gap, a.dualResidual + b.dualResidual, a.primalResidual + b.primalResidual,
		max(a.violation, b.violation), max(a.gradient, b.gradient), max(a.multiplier, b.multiplier),
	}
}

// errorEstimate estimates how far the objective is from the optimum.
func (a measures) errorEstimate() float64 { return a.gap + a.dualResidual + a.primalResidual }

func newInterior(f *form, how strategy) *interior {
	size := f.n + f.m
	return &interior{
		newton: newNewton(f, how.folding), strategy: how, proximal: proximal{firstAbsoluteProximal, leastRelativeProximal},
		v: vector(size), z: vector(size), dv: vector(size), dz: vector(size),
		descent: vector(size), barrier: vector(size), corrected: vector(size),
		y: vector(f.m), dy: vector(f.m), residual: vector(f.m),
	}
}

// start finds a first point after Mehrotra: the least-squares solution without bounds, moved well inside them, with
// a μ in proportion to what that move costs.
func (s *interior) start(ctx context.Context) {
	for j, k := range s.kind {
		if k != absent {
			s.scaling[j] = 1 / (s.curvature[j] + 1)
			s.corrected[j] = s.target[j] / s.scaling[j]
		}
	}
	s.factor(ctx, 0)
	s.solve(ctx, s.v, s.dy, s.corrected, s.b, accuracy{math.Inf(1), startAccuracy * (largest(s.b) + largest(s.target))})

	if s.startNorm = floats.Norm(s.v, 1); s.startNorm == 0 {
		s.startNorm = 1
	}
	s.weighBounds()
	cost := 0.0
	for j, k := range s.kind {
		if k == bounded {
			s.v[j] = math.Abs(s.v[j]) + s.startShift*s.startNorm/float64(s.bounded)
			cost += s.muWeight[j] * (s.curvature[j] + 1) * square(s.v[j])
		}
	}
	for i, inverseWeight := range s.inverseWeight {
		if inverseWeight > 0 {
			cost += square(s.b[i]-s.rowValue(i, s.v, s.y)) / inverseWeight
		}
	}
	for j, k := range s.kind {
		if k == bounded {
			s.z[j] = startGap * cost * s.muWeight[j] / s.muWeights / s.v[j]
		}
	}
	s.measure()
	s.first = s.measures
}

// weighBounds gives the slack of a lightly weighted row as small a share of the gap as the row has of the objective.
// A rule that is spread over a thousand outcomes then bends the path no more than one row would.
func (s *interior) weighBounds() {
	s.muWeight = vector(len(s.v))
	for j, k := range s.kind {
		if k != bounded {
			continue
		}
		if s.muWeight[j] = 1; j >= s.n && s.inverseWeight[j-s.n] > 1 {
			s.muWeight[j] = max(s.leastMuWeight, 1/s.inverseWeight[j-s.n])
		}
		s.muWeights += s.muWeight[j]
	}
}

// measure computes the residuals and measures of the current point.
func (s *interior) measure() {
	rows := parallel.Reduce(s.m, grain/4, func(from, to int) (m measures) {
		for i := from; i < to; i++ {
			residual := s.b[i] - s.rowValue(i, s.v, s.y)
			s.residual[i], s.descent[s.n+i] = residual, s.sign[i]*s.y[i]
			m.primalResidual += math.Abs(residual * s.y[i])
			raise(&m.violation, residual)
			raise(&m.multiplier, s.y[i])
			if s.inverseWeight[i] > 0 {
				m.objective += s.inverseWeight[i] * square(s.y[i]) / 2
				raise(&m.gradient, s.y[i])
			}
		}
		return m
	}, measures.join)
	s.measures = rows.join(parallel.Reduce(len(s.v), grain, func(from, to int) (m measures) {
		for j := from; j < min(to, s.n); j++ {
			s.descent[j] = s.transposed.dot(j, s.y)
		}
		for j := from; j < to; j++ {
			offset := s.v[j] - s.target[j]
			gradient := s.curvature[j] * offset
			s.descent[j] -= gradient
			m.objective += gradient * offset / 2
			m.gap += s.v[j] * s.z[j]
			m.dualResidual += math.Abs(s.v[j] * (s.descent[j] + s.z[j]))
			raise(&m.gradient, gradient)
		}
		return m
	}, measures.join))
}

// adapt corrects some guesses when a step of the given length shows them to be wrong.
func (s *interior) adapt(length float64) {
	switch p := &s.proximal; {
	case s.startedTooClose(length):
		floats.Scale(s.primalResidual/s.gap, s.z)
		s.measure()
	case s.isOverdamped(length):
		p.absolute = max(p.absolute/proximalFactor, leastAbsoluteProximal)
		p.relative = max(p.relative/proximalFactor, leastRelativeProximal)
	case s.hasStiffRows(length):
		p.relative = min(p.relative*proximalFactor, mostRelativeProximal)
	}
}

// startedTooClose reports whether the start was too close to the bounds for the multipliers that the rows turn out
// to need: the step was short, and the rows are still far from met.
func (s *interior) startedTooClose(length float64) bool {
	return length < shortStep && s.primalResidual > dominance*s.gap && s.violation > earlyViolation*s.first.violation
}

// isOverdamped reports whether a full step left mostly dual residual, as when gradients smaller than the proximal
// term still matter.
func (s *interior) isOverdamped(length float64) bool {
	return length > fullStep && s.dualResidual > dominance*(s.gap+s.primalResidual)
}

// hasStiffRows reports whether a full step left mostly primal residual, as when the regularisation, which grows with
// Θ, outweighs the rows' inverse weights.
func (s *interior) hasStiffRows(length float64) bool {
	return length > fullStep && s.primalResidual > dominance*(s.gap+s.dualResidual)
}

// linearise factors the Newton system at the current point.
func (s *interior) linearise(ctx context.Context, residualFloor float64) {
	parallel.Ranges(len(s.v), grain, func(from, to int) {
		for j := from; j < to; j++ {
			curvature := s.curvature[j]
			if j < s.n && (curvature == 0 || s.proximal.relative > leastRelativeProximal) {
				curvature += s.proximalTerm(j)
			}
			switch s.kind[j] {
			case bounded:
				s.scaling[j] = s.v[j] / (s.z[j] + curvature*s.v[j])
			case free:
				s.scaling[j] = 1 / curvature
			case absent:
				s.scaling[j] = 0
			}
		}
	})
	// Where rows leave no room, their multipliers are not unique, and the least residual would fling them far off.
	// The dual proximal term holds them.
	s.factor(ctx, dualProximalShare*max(s.violation, residualFloor)/max(1, s.multiplier, s.gradient, s.gap/s.startNorm))
}

// proximalTerm returns the curvature to add to a variable without weight. Unchecked, its Θ would grow until the other
// variables' share of the system was lost to rounding, and the last digits of its rows' multipliers moved it.
// Once rows prove stiff, the same holds for every variable: beside their multipliers, its weight is as good as none.
func (s *interior) proximalTerm(j int) float64 {
	size := 0.0 // of the terms of Aᵀy
	rows, values := s.transposed.row(j)
	for k, i := range rows {
		size += math.Abs(values[k] * s.y[i])
	}
	return s.proximal.absolute + s.proximal.relative*size/(1+math.Abs(s.v[j]))
}
