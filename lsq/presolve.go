package lsq

import "math"

// A part is a component as a problem of its own. A hard row on one variable has become a bound of that variable,
// which costs a fraction of what a row does.
type part struct {
	program
	whole     *Problem
	variables []int32 // of the whole, for each of the part's
	rows      []int32 // likewise
	// lowerRow and upperRow are, for each variable, 1 + the row of the whole that gives it that bound, or else 0.
	lowerRow, upperRow []int32
}

// newPart takes a component out of p. Position is each variable's index within its component.
func newPart(w *workspace, p program, c component, position []int32) *part {
	n := len(c.variables)
	q := &part{program: program{Problem: &w.problem}, whole: p.Problem, variables: c.variables}
	q.rows, q.lowerRow, q.upperRow = w.list(len(c.rows))[:0], w.list(n), w.list(n)
	q.Variables = resize(q.Variables, n)
	for at, j := range c.variables {
		q.Variables[at] = p.Variables[j]
	}
	if p.costs != nil {
		q.costs = w.vector(n)
		for at, j := range c.variables {
			q.costs[at] = p.costs[j]
		}
	}
	entries := 0
	for _, i := range c.rows {
		if terms := p.Rows[i].Terms; len(terms) != 1 || !q.absorb(i, position[terms[0].Variable]) {
			q.rows, entries = append(q.rows, i), entries+len(terms)
		}
	}
	q.Rows = resize(q.Rows, len(q.rows))
	for at, i := range q.rows {
		q.Rows[at] = p.Rows[i]
	}
	if n < len(p.Variables) {
		w.terms = resize(w.terms, entries)
		terms := w.terms
		for at := range q.Rows {
			r := &q.Rows[at]
			for k, t := range r.Terms {
				terms[k] = Term{position[t.Variable], t.Coefficient}
			}
			r.Terms, terms = terms[:len(r.Terms)], terms[len(r.Terms):]
		}
	}
	return q
}

// absorb makes row i of the whole, whose one term is the part's variable j, a bound. It reports whether it could: the
// row must be hard, and one that leaves no value is for the search to disprove.
func (q *part) absorb(i, j int32) bool {
	r, v := &q.whole.Rows[i], &q.Variables[j]
	a, lower, upper := r.Terms[0].Coefficient, math.Inf(-1), math.Inf(1)
	if a == 0 || r.floor() && !isHard(r.Below) || r.ceiling() && !isHard(r.Above) {
		return false
	}
	if r.floor() {
		lower = r.Lower
	}
	if r.ceiling() {
		upper = r.Upper
	}
	lower, upper = lower/a, upper/a
	if a < 0 {
		lower, upper = upper, lower
	}
	if lower > v.Upper || upper < v.Lower || !isRange(lower, upper) {
		return false
	}
	if lower > v.Lower {
		v.Lower, q.lowerRow[j] = lower, i+1
	}
	if upper < v.Upper {
		v.Upper, q.upperRow[j] = upper, i+1
	}
	return true
}

// restore enters the part's solution in the slices of the whole. A row that became a bound gets the multiplier that
// makes up for the other forces on its variable; in a proof of infeasibility, the objective is not among them.
func (q *part) restore(w *workspace, r *Result, x, multipliers []float64) {
	for at, i := range q.rows {
		multipliers[i] = r.Multipliers[at]
	}
	for j, slope := range q.slopes(w.vector(len(q.Variables)), w.vector(len(q.Variables)), r.Multipliers, nil) {
		x[q.variables[j]] = r.X[j]
		v := &q.Variables[j]
		force := func(bound float64) float64 {
			if r.Status == Infeasible {
				return -slope
			}
			return 2*v.Weight*(bound-v.Target) + q.cost(j) - slope
		}
		if i := q.lowerRow[j] - 1; i != none {
			multipliers[i] += max(0, force(v.Lower)) / q.whole.Rows[i].Terms[0].Coefficient
		}
		if i := q.upperRow[j] - 1; i != none {
			multipliers[i] += min(0, force(v.Upper)) / q.whole.Rows[i].Terms[0].Coefficient
		}
	}
}
