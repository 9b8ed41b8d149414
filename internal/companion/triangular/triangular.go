// Package triangular is the distribution behind a three-point estimate: minimum, most likely and maximum.
//
// Unlike gonum's distuv.Triangle it allows a certain quantity, whose three points are equal, and it gives the
// expected excess over a level in closed form.
package triangular

import "math"

// A Dist is a triangular distribution with Min <= Mode <= Max. If Min equals Max, the quantity is certain.
type Dist struct{ Min, Mode, Max float64 }

// Exactly returns the distribution of a quantity that is certain to be x.
func Exactly(x float64) Dist { return Dist{x, x, x} }

// Certain reports whether the quantity has only one possible value.
func (d Dist) Certain() bool { return d.Min == d.Max }

// Mean returns the expected value.
func (d Dist) Mean() float64 {
	return d.Min + (d.Mode-d.Min+d.Max-d.Min)/3 // in this form a certain quantity's mean is exact
}

// Quantile returns the value that is not exceeded with probability p, for p from 0 to 1.
// With p drawn uniformly, it draws from the distribution.
func (d Dist) Quantile(p float64) float64 {
	width, rise := d.Max-d.Min, d.Mode-d.Min
	if p*width < rise {
		return d.Min + math.Sqrt(p*width*rise)
	}
	return d.Max - math.Sqrt((1-p)*width*(d.Max-d.Mode))
}

// CDF returns the probability of a value of at most x.
func (d Dist) CDF(x float64) float64 { return 1 - d.Survival(x) }

// Survival returns the probability of a value above x.
func (d Dist) Survival(x float64) float64 {
	switch {
	case x >= d.Max:
		return 0
	case x <= d.Min:
		return 1
	case x < d.Mode:
		return 1 - (x-d.Min)*(x-d.Min)/((d.Max-d.Min)*(d.Mode-d.Min))
	default:
		return (d.Max - x) * (d.Max - x) / ((d.Max - d.Min) * (d.Max - d.Mode))
	}
}

// Excess returns E max(D − x, 0), the amount by which the quantity is expected to exceed x.
// It is convex in x, and falls at the rate Survival(x).
func (d Dist) Excess(x float64) float64 {
	switch {
	case x >= d.Max:
		return 0
	case x <= d.Min:
		return d.Mean() - x
	case x < d.Mode:
		return d.Mean() - x + cube(x-d.Min)/(3*(d.Max-d.Min)*(d.Mode-d.Min))
	default:
		return cube(d.Max-x) / (3 * (d.Max - d.Min) * (d.Max - d.Mode))
	}
}

func cube(x float64) float64 { return x * x * x }
