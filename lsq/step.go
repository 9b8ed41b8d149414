package lsq

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"grantplan/internal/numeric/parallel"
)

// lengths say how far a step goes: v by the first, and y and z by the second.
type lengths struct{ primal, dual float64 }

func (l lengths) shorter() float64 { return min(l.primal, l.dual) }

// times scales the lengths, up to a full step.
func (l lengths) times(share float64) lengths {
	return lengths{min(1, share*l.primal), min(1, share*l.dual)}
}

// step moves along the path: it predicts the way to μ = 0, sees how far that goes, and corrects its aim to suit.
// Rows are met to within residualFloor at best.
//
// Those predictions can go round in circles on a quadratic objective. A cautious step ignores them, and heads for a
// nearby point of the path.
func (s *interior) step(ctx context.Context, residualFloor float64, cautious bool) {
	goal := accuracy{energy: energyForcing * s.errorEstimate(), largest: max(residualForcing*s.violation, residualFloor)}
	s.linearise(ctx, residualFloor)
	clear(s.dy)
	clear(s.barrier)
	var l lengths
	switch {
	case s.bounded == 0:
		l = s.direction(ctx, s.descent, goal).times(1)
	case cautious:
		s.correct(cautiousCentring*s.gap/s.muWeights, 0)
		l = s.direction(ctx, s.corrected, goal)
		l = lengths{l.shorter(), l.shorter()}.times(1 - cautiousMargin)
	default:
		l = s.predictAndCorrect(ctx, goal, residualFloor)
	}
	overreaching := !cautious && s.isHeldUp(l)
	if overreaching {
		l = l.times(s.overreach)
		s.stopShort(l)
	}
	floats.AddScaled(s.v, l.primal, s.dv)
	floats.AddScaled(s.y, l.dual, s.dy)
	floats.AddScaled(s.z, l.dual, s.dz)
	before := s.measures
	s.measure()
	s.refining = s.refining || !overreaching && s.missedRows(l, before.violation, residualFloor)
	if s.wasUneven(l, before) {
		s.separateBelow, s.overreach = 0, 0
	}
	s.adapt(l.shorter())
}

// predictAndCorrect finds Mehrotra's direction. The predictor is never followed, so it may be rough. The corrector is
// the more exact the more the gap will fall, so that the rows keep up with it.
func (s *interior) predictAndCorrect(ctx context.Context, goal accuracy, residualFloor float64) lengths {
	l := s.direction(ctx, s.descent, accuracy{predictorSlack * goal.energy, predictorSlack * goal.largest}).times(1)
	shrink := min(1, s.gapAfter(l)/s.gap)
	s.correct(s.targetGap(shrink)/s.muWeights, l.shorter())
	goal.largest = max(min(max(shrink, leastResidualForcing), residualForcing)*s.violation, residualFloor)
	return s.direction(ctx, s.corrected, goal).times(1 - min(max(shrink, leastBoundaryMargin), mostBoundaryMargin))
}

// isHeldUp reports whether a step is blocked while the rows are far from met. The larger a problem, the likelier it is
// that some few entries do that to all the others.
func (s *interior) isHeldUp(l lengths) bool {
	return s.overreach > 1 && l.shorter() < overreachBelow && s.violation > overreachViolation*s.first.violation
}

// stopShort bends the direction so that no entry goes more than part of the way to its bound in a step of the given
// lengths. What that leaves of the residuals is for later steps.
func (s *interior) stopShort(l lengths) {
	primal, dual := -overreachShare/l.primal, -overreachShare/l.dual
	for j, k := range s.kind {
		if k != bounded {
			continue
		}
		if least := primal * s.v[j]; s.dv[j] < least {
			s.dv[j] = least
		}
		if least := dual * s.z[j]; s.dz[j] < least {
			s.dz[j] = least
		}
	}
	rooms := s.rooms(s.dv)
	for k, j := range s.capped { // an entry and its room move alike, as far as the one that shrinks may
		if s.dv[j] > 0 {
			s.dv[j] = -rooms[k]
		}
		rooms[k] = -s.dv[j]
	}
}

// missedRows reports whether a step left more of the violation before it than an exact one would have.
func (s *interior) missedRows(l lengths, before, residualFloor float64) bool {
	expected := max((1-l.primal+2*residualForcing)*before, toleranceMargin*residualFloor)
	return l.primal == l.dual && l.primal > shortStep && s.violation > expected
}

// wasUneven reports whether a step of two lengths did much more harm than good, as it can where soft rows tie v to
// huge multipliers.
func (s *interior) wasUneven(l lengths, before measures) bool {
	return l.primal != l.dual &&
		(s.errorEstimate() > dominance*before.errorEstimate() || s.violation > dominance*dominance*before.violation)
}

// targetGap returns the gap to aim for, if the predictor would multiply it by shrink. The cube is Mehrotra's centring
// rule. The gap is kept from running far ahead of the residuals, but may always halve.
func (s *interior) targetGap(shrink float64) float64 {
	return max(shrink*shrink*shrink*s.gap, min(s.gap/2, gapLead*(s.dualResidual+s.primalResidual)))
}

// direction finds dv, dy and dz, and returns how far they can be followed before v or z reaches 0, up to longestStep.
func (s *interior) direction(ctx context.Context, dual []float64, goal accuracy) lengths {
	s.solveStep(ctx, dual, goal)
	l := parallel.Reduce(len(s.v), grain, func(from, to int) lengths {
		primal, dual := longestStep, longestStep
		v, z, dv, dz, barrier := s.v[from:to], s.z[from:to], s.dv[from:to], s.dz[from:to], s.barrier[from:to]
		for j, k := range s.kind[from:to] {
			if k != bounded {
				continue
			}
			v, z, dv := v[j], z[j], dv[j]
			dz[j] = barrier[j] - z - z*dv/v
			if v+primal*dv < 0 {
				primal = -v / dv
			}
			if z+dual*dz[j] < 0 {
				dual = -z / dz[j]
			}
		}
		return lengths{primal, dual}
	}, func(a, b lengths) lengths { return lengths{min(a.primal, b.primal), min(a.dual, b.dual)} })
	if l.shorter() > s.separateBelow {
		return lengths{l.shorter(), l.shorter()}
	}
	return l
}

// solveStep finds dv and dy for a dual right-hand side.
func (s *interior) solveStep(ctx context.Context, dual []float64, goal accuracy) {
	s.solve(ctx, s.dv, s.dy, dual, s.residual, goal)
	if s.refining {
		s.refine(ctx, s.dv, s.dy, s.residual, goal)
	}
	rooms := s.rooms(s.dv)
	for k, j := range s.capped {
		rooms[k] = -s.dv[j]
	}
}

// gapAfter returns Σ v·z after a step of the given lengths.
func (s *interior) gapAfter(l lengths) float64 {
	return parallel.Sum(len(s.v), 4*grain, func(from, to int) (gap float64) {
		z, dv, dz := s.z[from:to], s.dv[from:to], s.dz[from:to]
		for j, v := range s.v[from:to] {
			gap += (v + l.primal*dv[j]) * (z[j] + l.dual*dz[j])
		}
		return gap
	})
}

// correct aims every v·z at mu times its weight, allowing for the second-order error of the predicted step,
// unless that step was too short to be believed.
//
// It also widens the hard rows in proportion to mu. That gives an inside even to rows that only just admit a point.
func (s *interior) correct(mu, length float64) {
	secondOrder := min(1, s.secondOrderGain*length*length)
	parallel.Ranges(len(s.v), grain, func(from, to int) {
		v, dv, dz, weight, barrier := s.v[from:to], s.dv[from:to], s.dz[from:to], s.muWeight[from:to], s.barrier[from:to]
		for j, k := range s.kind[from:to] {
			if k == bounded {
				barrier[j] = (mu*weight[j] - secondOrder*dv[j]*dz[j]) / v[j]
			}
		}
	})
	floats.AddTo(s.corrected, s.descent, s.barrier[:len(s.descent)])
	for k, barrier := range s.rooms(s.barrier) {
		s.corrected[s.capped[k]] -= barrier
	}
	widening := wideningShare * mu / max(1, s.gradient, s.multiplier)
	for i, inverseWeight := range s.inverseWeight {
		if inverseWeight == 0 {
			s.residual[i] += s.sign[i] * widening
		}
	}
}

// fixActive puts every entry of v that is all but at its bound exactly there, and moves the others to make up for it,
// given the dual right-hand side. The point is then no longer interior, so only fixActive can follow.
func (s *interior) fixActive(ctx context.Context, dual []float64, residualFloor float64) {
	for j, k := range s.kind {
		if k == bounded && s.v[j] < min(activeRatio*s.z[j], activeDistance) {
			s.kind[j], s.v[j], s.z[j] = absent, 0, 0
		}
	}
	for k, j := range s.capped {
		if s.kind[s.n+s.m+k] == absent && s.kind[j] != absent {
			s.kind[j], s.v[j], s.z[j] = absent, s.caps[k], 0
		}
	}
	s.measure()
	s.linearise(ctx, residualFloor)
	clear(s.dy)
	s.solveStep(ctx, dual, accuracy{math.Inf(1), residualFloor})
	floats.Add(s.v, s.dv)
}
