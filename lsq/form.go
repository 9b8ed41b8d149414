package lsq

import "math"

// A form is a problem as the interior point method takes it, scaled and with its rows in elimination order:
//
//	minimise  ½ Σ curvature·(v − target)² + ½ Σ inverseWeight·y² + cost·x
//	so that   A x + sign·s + inverseWeight·y = b
//
// v is x, then a slack s for each row, then the room that is left to each x with a cap. It is not negative unless
// free. y is the rows' multipliers. A hard row has an inverse weight of 0.
type form struct {
	*workspace
	layout
	n, m              int
	a, transposed     sparse
	b, inverseWeight  []float64 // by row
	sign              []float64 // of each row's slack, or 0 where there is none
	curvature, target []float64 // of x and s
	cost              []float64 // of x; nil if there are none
	costAtOrigin      float64   // what the costs come to where x is 0
	capped            []int32   // the entries of x that have two bounds
	caps              []float64 // the upper bound of each
	kind              []kind    // by entry of v
	bounded           int       // entries of v of that kind

	// The problem's variable j is origin[j] + unit[j]·x[column[j]], its objective is weight × the form's, and its
	// row i is rowUnit[i] × the form's.
	origin, unit, rowUnit []float64
	weight                float64
}

type kind uint8

const (
	absent  kind = iota // a fixed variable, or the slack of a row that has none; stays as it is
	bounded             // not negative
	free
)

func newForm(w *workspace, given program) *form {
	p := given.Problem
	f := &form{workspace: w, layout: newLayout(w, p), n: len(p.Variables), weight: typicalWeight(given)}
	f.m = len(f.sides)
	f.b, f.inverseWeight, f.sign, f.rowUnit = w.vector(f.m), w.vector(f.m), w.vector(f.m), w.vector(f.m)
	f.curvature, f.target, f.kind = w.vector(f.n+f.m), w.vector(f.n+f.m), make([]kind, f.n+f.m, 2*f.n+f.m)
	f.origin, f.unit = w.vector(f.n), columnUnits(w, p, f.weight)
	capped := 0
	for _, v := range p.Variables {
		if isFinite(v.Upper - v.Lower) {
			capped++
		}
	}
	f.capped, f.caps = w.list(capped)[:0], w.vector(capped)[:0]
	for j, v := range p.Variables {
		f.setVariable(j, v)
	}
	f.setCosts(given.costs)
	entries := 0
	for _, s := range f.sides {
		entries += len(p.Rows[s.index].Terms)
	}
	f.a = newSparse(w, f.m, entries)
	for i, s := range f.sides {
		f.addRow(i, s.row(p))
	}
	f.transposed = f.a.transpose(w, f.m, f.n)
	for _, k := range f.kind {
		if k == bounded {
			f.bounded++
		}
	}
	return f
}

// setVariable measures variable j from a bound, if it has one.
func (f *form) setVariable(j int, v Variable) {
	at := f.column[j]
	switch {
	case v.Lower == v.Upper:
		f.origin[j] = v.Lower
		return
	case isFinite(v.Lower):
		f.origin[j], f.kind[at] = v.Lower, bounded
		if isFinite(v.Upper) {
			f.capped, f.caps, f.kind = append(f.capped, at), append(f.caps, (v.Upper-v.Lower)/f.unit[j]), append(f.kind, bounded)
		}
	case isFinite(v.Upper):
		f.origin[j], f.kind[at], f.unit[j] = v.Upper, bounded, -f.unit[j]
	default:
		f.origin[j], f.kind[at] = v.Target, free
	}
	f.curvature[at] = 2 * v.Weight * square(f.unit[j]) / f.weight
	if v.Weight > 0 {
		f.target[at] = (v.Target - f.origin[j]) / f.unit[j]
	}
}

func (f *form) setCosts(costs []float64) {
	if costs != nil {
		f.cost = f.vector(f.n)
	}
	for j, cost := range costs {
		f.costAtOrigin += cost * f.origin[j] / f.weight
		if at := f.column[j]; f.kind[at] != absent {
			f.cost[at] = cost * f.unit[j] / f.weight
		}
	}
}

// addRow appends a row whose range is one point.
//
// The inverse of the larger weight applies to a miss on either side. The slack takes up a miss on the side of the
// smaller one, and its curvature makes up the difference: two penalties that share a miss add their inverse weights.
func (f *form) addRow(i int, r Row) {
	limit, largest := r.Lower, 0.0
	for _, t := range r.Terms {
		limit -= t.Coefficient * f.origin[t.Variable]
		if at := f.column[t.Variable]; f.kind[at] != absent {
			f.a.add(at, t.Coefficient*f.unit[t.Variable])
			largest = max(largest, math.Abs(t.Coefficient*f.unit[t.Variable]))
		}
	}
	f.a.endRow()
	unit := powerOfTwo(largest)
	_, values := f.a.row(i)
	for k := range values {
		values[k] /= unit
	}
	f.rowUnit[i], f.b[i] = unit, limit/unit

	invert := func(weight float64) float64 { return f.weight / (2 * weight * unit * unit) }
	f.inverseWeight[i] = invert(max(r.Below, r.Above))
	if softSide := invert(min(r.Below, r.Above)); softSide > f.inverseWeight[i] {
		f.kind[f.n+i], f.curvature[f.n+i] = bounded, 1/(softSide-f.inverseWeight[i])
		f.sign[i] = math.Copysign(1, r.Above-r.Below)
	}
}

// rooms returns the entries of a vector like v that belong to the caps.
func (f *form) rooms(v []float64) []float64 { return v[f.n+f.m:][:len(f.capped)] }

// rowValue returns the left-hand side of row i.
func (f *form) rowValue(i int, v, y []float64) float64 {
	return f.a.dot(i, v) + f.sign[i]*v[f.n+i] + f.inverseWeight[i]*y[i]
}

// solution translates a point of the form to the problem's variables.
func (f *form) solution(x []float64, p *Problem, v []float64) {
	for j, variable := range p.Variables {
		x[j] = min(max(f.origin[j]+f.unit[j]*v[f.column[j]], variable.Lower), variable.Upper)
	}
}

// multipliers translates those of the form to the problem's.
func (f *form) multipliers(multipliers []float64, p *Problem, y []float64) {
	clear(multipliers)
	for i, s := range f.sides {
		multipliers[s.index] += y[i] * f.weight / f.rowUnit[i]
	}
	for i := range p.Rows {
		if r := &p.Rows[i]; multipliers[i] > 0 && !r.floor() || multipliers[i] < 0 && !r.ceiling() {
			multipliers[i] = 0
		}
	}
}

// typicalWeight returns the geometric mean of the variables' weights or, if they have none, of the soft rows'.
// A linear program has neither, and takes its weight from the largest cost.
func typicalWeight(p program) float64 {
	var exponents, count float64
	note := func(weight float64) {
		if weight > 0 && !isHard(weight) {
			_, exponent := math.Frexp(weight)
			exponents += float64(exponent)
			count++
		}
	}
	for _, v := range p.Variables {
		if v.Lower < v.Upper {
			note(v.Weight)
		}
	}
	if count == 0 {
		for i := range p.Rows {
			note(p.Rows[i].Below)
			note(p.Rows[i].Above)
		}
	}
	if count == 0 {
		note(p.largestCost() / largestLinearCost)
	}
	return math.Ldexp(1, int(math.Round(exponents/max(count, 1))))
}

// columnUnits returns a unit for each variable: the one that makes its weight typical or, if it has none, that
// makes its coefficients no larger than those of the variables with weight.
func columnUnits(w *workspace, p *Problem, weight float64) []float64 {
	units, relative := w.vector(len(p.Variables)), w.vector(len(p.Variables))
	for j, v := range p.Variables {
		if v.Weight > 0 {
			units[j] = powerOfTwo(math.Sqrt(2 * weight / v.Weight))
		}
	}
	for i := range p.Rows {
		largest := 0.0
		for _, t := range p.Rows[i].Terms {
			largest = max(largest, math.Abs(t.Coefficient)*units[t.Variable])
		}
		for _, t := range p.Rows[i].Terms {
			if units[t.Variable] == 0 && largest > 0 {
				relative[t.Variable] = max(relative[t.Variable], math.Abs(t.Coefficient)/largest)
			}
		}
	}
	for j := range units {
		if units[j] == 0 {
			units[j] = 1 / powerOfTwo(relative[j])
		}
	}
	return units
}

// powerOfTwo rounds a scale down to one that multiplies without error. It returns 1 for 0.
func powerOfTwo(scale float64) float64 {
	const exponentBits = 0x7ff << 52
	if bits := math.Float64bits(scale) & exponentBits; bits != 0 {
		return math.Float64frombits(bits)
	}
	return 1
}
