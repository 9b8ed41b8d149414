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
	descent    []float64 // Aᵀy less the objective's gradient, for x and s; at the optimum, z makes up for it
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

func newInterior(system *newton, how strategy) *interior {
	f := system.form
	size := len(f.kind)
	return &interior{
		newton: system, strategy: how, proximal: proximal{firstAbsoluteProximal, leastRelativeProximal},
		v: f.vector(size), z: f.vector(size), dv: f.vector(size), dz: f.vector(size), barrier: f.vector(size),
		descent: f.vector(f.n + f.m), corrected: f.vector(f.n + f.m),
		y: f.vector(f.m), dy: f.vector(f.m), residual: f.vector(f.m),
	}
}

// start finds a first point after Mehrotra: the least-squares solution without bounds, moved well inside them, with
// a μ in proportion to what that move costs.
func (s *interior) start(ctx context.Context) {
	for j, k := range s.kind[:s.n+s.m] {
		if k != absent {
			s.scaling[j] = 1 / (s.curvature[j] + 1)
			s.corrected[j] = s.target[j] / s.scaling[j]
		}
	}
	s.factor(ctx, 0)
	s.solve(ctx, s.v, s.dy, s.corrected, s.b, accuracy{math.Inf(1), startAccuracy * (largest(s.b) + largest(s.target))})

	s.startNorm = floats.Norm(s.v, 1)
	if s.startNorm == 0 {
		s.startNorm = 1
	}
	s.weighBounds()
	s.moveInside(s.startShift * s.startNorm / float64(s.bounded-len(s.capped)))
	cost := 0.0
	for j, curvature := range s.curvature {
		cost += s.muWeight[j] * (curvature + 1) * square(s.v[j])
	}
	for j, linear := range s.cost {
		cost += math.Abs(linear*s.v[j]) / startGap // the bounds' multipliers must be of the costs' size from the start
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

// moveInside takes v at least some distance from its lower bounds, but only most of the way to a cap.
func (s *interior) moveInside(distance float64) {
	for j, k := range s.kind[:s.n+s.m] {
		if k == bounded {
			s.v[j] = math.Abs(s.v[j]) + distance
		}
	}
	rooms := s.rooms(s.v)
	for k, j := range s.capped {
		s.v[j] = min(s.v[j], startFill*s.caps[k])
		rooms[k] = s.caps[k] - s.v[j]
	}
}

// weighBounds gives the slack of a lightly weighted row as small a share of the gap as the row has of the objective.
// A rule that is spread over a thousand outcomes then bends the path no more than one row would.
func (s *interior) weighBounds() {
	s.muWeight = s.vector(len(s.v))
	for j, k := range s.kind {
		if k != bounded {
			continue
		}
		s.muWeight[j] = 1
		if j >= s.n && j < s.n+s.m && s.inverseWeight[j-s.n] > 1 {
			s.muWeight[j] = max(s.leastMuWeight, 1/s.inverseWeight[j-s.n])
		}
		s.muWeights += s.muWeight[j]
	}
}

// measure computes the residuals and measures of the current point.
func (s *interior) measure() {
	rows := s.measureRows()
	s.transposed.multiply(s.descent[:s.n], s.y)
	rows = rows.join(s.measureCosts())
	// The corrector's right-hand side is not needed yet, so it holds the net multiplier of each entry's bounds.
	net := s.corrected
	copy(net, s.z)
	rooms := s.rooms(s.v)
	for k, z := range s.rooms(s.z) {
		net[s.capped[k]] -= z
		rows.gap += rooms[k] * z
	}
	s.measures = rows.join(parallel.Reduce(len(net), grain, func(from, to int) measures {
		v, z, net, descent := s.v[from:to], s.z[from:to], net[from:to], s.descent[from:to]
		curvature, target := s.curvature[from:to], s.target[from:to]
		var twiceObjective, gap, dualResidual, steepest float64
		for j, v := range v {
			gradient := curvature[j] * (v - target[j])
			descent[j] -= gradient
			twiceObjective += gradient * (v - target[j])
			gap += v * z[j]
			dualResidual += math.Abs(v * (descent[j] + net[j]))
			steepest = maxAbs(steepest, gradient)
		}
		return measures{objective: twiceObjective / 2, gap: gap, dualResidual: dualResidual, gradient: steepest}
	}, measures.join))
}

// measureCosts takes the linear costs off the descent, and returns their share of the measures.
func (s *interior) measureCosts() measures {
	m := measures{objective: s.costAtOrigin}
	for j, cost := range s.cost {
		s.descent[j] -= cost
		m.objective += cost * s.v[j]
		m.gradient = maxAbs(m.gradient, cost)
	}
	return m
}

func (s *interior) measureRows() (m measures) {
	s.a.multiply(s.residual, s.v)
	for i, y := range s.y {
		residual := s.b[i] - (s.residual[i] + s.sign[i]*s.v[s.n+i] + s.inverseWeight[i]*y)
		s.residual[i], s.descent[s.n+i] = residual, s.sign[i]*y
		m.primalResidual += math.Abs(residual * y)
		m.violation, m.multiplier = maxAbs(m.violation, residual), maxAbs(m.multiplier, y)
		if s.inverseWeight[i] > 0 {
			m.objective += s.inverseWeight[i] * square(y) / 2
			m.gradient = maxAbs(m.gradient, y)
		}
	}
	return m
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
	parallel.Ranges(len(s.scaling), grain, func(from, to int) {
		v, z, kind, scaling := s.v[from:to], s.z[from:to], s.kind[from:to], s.scaling[from:to]
		stiff := s.proximal.relative > leastRelativeProximal
		for j, curvature := range s.curvature[from:to] {
			if (curvature == 0 || stiff) && from+j < s.n {
				curvature += s.proximalTerm(from + j)
			}
			switch kind[j] {
			case bounded:
				scaling[j] = v[j] / (z[j] + curvature*v[j])
			case free:
				scaling[j] = 1 / curvature
			case absent:
				scaling[j] = 0
			}
		}
	})
	rooms, z := s.rooms(s.v), s.rooms(s.z)
	for k, j := range s.capped {
		if z[k] > 0 {
			s.scaling[j] *= rooms[k] / (rooms[k] + z[k]*s.scaling[j])
		}
	}
	// Where rows leave no room, their multipliers are not unique, and the least residual would make them huge.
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
