package lsq

import "math"

// A variable with neither weight nor bound would turn the least rounding error in its slope into a bound of −∞.
// So the proofs let such a variable go only this many times as far as the largest of all. The value is a
// choice, and part of what Result.Bound promises.
const boxRadius = 100

// A prover checks verdicts on a problem as it was given.
type prover struct {
	program
	tolerance   float64 // by which the hard rows are eased
	within      box
	slope, lost []float64 // scratch space, by variable
	hard        []float64 // and by row
}

func newProver(w *workspace, p program, tolerance float64) *prover {
	n := len(p.Variables)
	return &prover{p, tolerance, impliedBox(w, p.Problem, tolerance), w.vector(n), w.vector(n), w.vector(len(p.Rows))}
}

// score judges a point of a form.
func (p *prover) score(f *form, v, y []float64) Result {
	r := Result{X: f.vector(len(p.Variables)), Multipliers: f.vector(len(p.Rows))}
	f.solution(r.X, p.Problem, v)
	f.multipliers(r.Multipliers, p.Problem, y)
	r.Objective, r.Violation = p.Evaluate(r.X)
	r.Bound = p.dualBound(r.X, r.Multipliers)
	return r
}

// slopes sets slope to Aᵀy less some costs, which may be nil, and returns it. Huge multipliers can cancel there, so it
// adds precisely, with lost as scratch space.
func (p *Problem) slopes(slope, lost, y, costs []float64) []float64 {
	clear(slope)
	clear(lost)
	for j, cost := range costs {
		slope[j] = -cost
	}
	for i := range p.Rows {
		if y[i] == 0 {
			continue
		}
		for _, t := range p.Rows[i].Terms {
			sum := preciseSum{slope[t.Variable], lost[t.Variable]}.plus(t.Coefficient, y[i])
			slope[t.Variable], lost[t.Variable] = sum.rounded, sum.lost
		}
	}
	addScaled(slope, 1, lost)
	return slope
}

// distance returns a limit less the row's value. A huge multiplier magnifies any error in that, so it adds precisely.
func (r *Row) distance(limit float64, x []float64) float64 {
	sum := preciseSum{rounded: limit}
	for _, t := range r.Terms {
		sum = sum.plus(-t.Coefficient, x[t.Variable])
	}
	return sum.value()
}

// side returns the limit of the row that a multiplier other than 0 belongs to, and its weight.
func (r *Row) side(multiplier float64) (limit, weight float64) {
	if multiplier < 0 {
		return r.Upper, r.Above
	}
	return r.Lower, r.Below
}

// dualBound returns the Lagrangian bound of the multipliers y: no point that keeps the hard rows is better.
//
// It is summed around x, as each row's and variable's small share of the gap, which keeps the rounding error
// in proportion to the objective rather than to the multipliers. That error is then taken off.
func (p *prover) dualBound(x, y []float64) float64 {
	var bound lowerSum
	for i := range p.Rows {
		if r := &p.Rows[i]; y[i] != 0 {
			limit, weight := r.side(y[i])
			bound.add(y[i] * r.distance(limit, x))
			bound.add(-y[i] * (y[i] / (4 * weight)))
		}
	}
	radius := boxRadius * (1 + largest(x))
	for j, slope := range p.slopes(p.slope, p.lost, y, p.costs) {
		v, best := p.Variables[j], x[j]+math.Copysign(radius, slope)
		if v.Weight > 0 {
			best = v.Target + slope/(2*v.Weight)
		}
		best = p.within.clamp(j, best) // a light weight alone would let the least error in the slope count for much
		bound.add(p.cost(j) * x[j])
		bound.add(v.Weight * square(best-v.Target))
		bound.add(-slope * (best - x[j]))
	}
	return max(bound.value(), p.leastCost())
}

// A box is bounds on each variable.
type box struct{ lower, upper []float64 }

func (b *box) clamp(j int, x float64) float64 { return min(max(x, b.lower[j]), b.upper[j]) }

// impliedBox returns the variables' bounds, tightened by what each hard row in turn leaves for them, if it is eased by
// the tolerance. The smaller the box, the less exact a proof needs to be.
func impliedBox(w *workspace, p *Problem, tolerance float64) box {
	b := box{w.vector(len(p.Variables)), w.vector(len(p.Variables))}
	for j, v := range p.Variables {
		b.lower[j], b.upper[j] = v.Lower, v.Upper
	}
	for i := range p.Rows {
		r := &p.Rows[i]
		if isHard(r.Above) {
			b.tighten(r.Terms, 1, r.Upper+tolerance*toleranceScale(r.Upper))
		}
		if isHard(r.Below) {
			b.tighten(r.Terms, -1, -r.Lower+tolerance*toleranceScale(r.Lower))
		}
	}
	return b
}

// tighten takes in that sign × the sum of the terms is at most limit.
func (b *box) tighten(terms []Term, sign, limit float64) {
	room := limit // with every term at its least
	for _, t := range terms {
		if c := sign * t.Coefficient; c != 0 {
			room -= min(c*b.lower[t.Variable], c*b.upper[t.Variable])
		}
	}
	if !isFinite(room) {
		return
	}
	for _, t := range terms {
		switch j, c := t.Variable, sign*t.Coefficient; {
		case c > 0:
			b.upper[j] = min(b.upper[j], b.lower[j]+max(room, 0)/c)
		case c < 0:
			b.lower[j] = max(b.lower[j], b.upper[j]+max(room, 0)/c)
		}
	}
}

// provesInfeasible reports whether y, on the hard rows, is a Farkas certificate: a weighted sum of those rows
// that no point within the box can meet, even if each row is eased by the tolerance.
func (p *prover) provesInfeasible(x, y []float64) bool {
	hard, shortfall, radius := p.hard, 0.0, 1+largest(x)
	clear(hard)
	for i := range p.Rows {
		r := &p.Rows[i]
		if limit, weight := r.side(y[i]); y[i] != 0 && isHard(weight) {
			hard[i], radius = y[i], max(radius, math.Abs(limit))
			shortfall += y[i]*r.distance(limit, x) - math.Abs(y[i])*p.tolerance*toleranceScale(limit)
		}
	}
	for j, slope := range p.slopes(p.slope, p.lost, hard, nil) {
		best := p.within.clamp(j, x[j]+math.Copysign(boxRadius*radius, slope))
		shortfall -= slope * (best - x[j])
	}
	return shortfall > 0
}
