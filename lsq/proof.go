package lsq

import "math"

// A variable with neither weight nor bound would turn the least rounding error in its slope into a bound of −∞.
// So the proofs let such a variable go only this many times as radius as the largest of all. The value is a
// choice, and part of what Result.Bound promises.
const boxRadius = 100

// transposedProduct returns Aᵀy.
func transposedProduct(p *Problem, y []float64) []float64 {
	slope := vector(len(p.Variables))
	for i := range p.Rows {
		for _, t := range p.Rows[i].Terms {
			slope[t.Variable] += t.Coefficient * y[i]
		}
	}
	return slope
}

// dualBound returns the Lagrangian bound of the multipliers y: no point that keeps the hard rows is better.
//
// It is summed around x, as each row's and variable's small share of the gap, which keeps the rounding error
// in proportion to the objective rather than to the multipliers.
func dualBound(p *Problem, x, y []float64) (bound float64) {
	for i := range p.Rows {
		switch r := &p.Rows[i]; {
		case y[i] > 0:
			bound += y[i] * (r.Lower - r.Value(x) - y[i]/(4*r.Below))
		case y[i] < 0:
			bound += y[i] * (r.Upper - r.Value(x) - y[i]/(4*r.Above))
		}
	}
	radius := boxRadius * (1 + largest(x))
	for j, slope := range transposedProduct(p, y) {
		v, best := p.Variables[j], x[j]+math.Copysign(radius, slope)
		if v.Weight > 0 {
			best = v.Target + slope/(2*v.Weight)
		}
		best = min(max(best, v.Lower), v.Upper)
		bound += v.Weight*square(best-v.Target) - slope*(best-x[j])
	}
	return max(bound, 0)
}

// provesInfeasible reports whether y, on the hard rows, is a Farkas certificate: a weighted sum of those rows
// that no point within the bounds can meet, even if each row is eased by the tolerance.
func provesInfeasible(p *Problem, x, y []float64, tolerance float64) bool {
	hard, shortfall, radius := vector(len(y)), 0.0, 1+largest(x)
	for i := range p.Rows {
		r := &p.Rows[i]
		limit, weight := r.Lower, r.Below
		if y[i] < 0 {
			limit, weight = r.Upper, r.Above
		}
		if y[i] != 0 && isHard(weight) {
			hard[i], radius = y[i], max(radius, math.Abs(limit))
			shortfall += y[i]*(limit-r.Value(x)) - math.Abs(y[i])*tolerance*toleranceScale(limit)
		}
	}
	for j, slope := range transposedProduct(p, hard) {
		best := min(max(x[j]+math.Copysign(boxRadius*radius, slope), p.Variables[j].Lower), p.Variables[j].Upper)
		shortfall -= slope * (best - x[j])
	}
	return shortfall > 0
}
