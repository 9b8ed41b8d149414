package lsq

import "math"

// roundoff is the largest share by which rounding changes the result of one operation.
const roundoff = 0x1p-53

// A preciseSum adds products with about twice the digits of a float64, by collecting the rounding error of each
// operation: Dot2 of Ogita, Rump and Oishi (SIAM Journal on Scientific Computing 26, 2005).
type preciseSum struct{ rounded, lost float64 }

func (s preciseSum) plus(a, b float64) preciseSum {
	product := float64(a * b) // the conversion keeps the compiler from fusing this with the next line
	sum := s.rounded + product
	added := sum - s.rounded
	return preciseSum{sum, s.lost + (s.rounded - (sum - added) + (product - added) + math.FMA(a, b, -product))}
}

func (s preciseSum) value() float64 { return s.rounded + s.lost }

// A lowerSum adds terms that each come from a few rounded operations, and errs on the low side.
type lowerSum struct {
	sum  preciseSum
	size float64
}

func (s *lowerSum) add(term float64) { s.sum, s.size = s.sum.plus(term, 1), s.size+math.Abs(term) }

func (s *lowerSum) value() float64 {
	const operations = 8 // more than any term takes
	if !isFinite(s.size) {
		return math.Inf(-1)
	}
	return s.sum.value() - operations*roundoff*s.size
}
