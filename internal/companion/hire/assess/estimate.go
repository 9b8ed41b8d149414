package assess

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"grantplan/internal/companion/hire/sim"
	"grantplan/internal/numeric/sums"
)

// z95 is the half-width of a 95% confidence interval, in standard errors.
var z95 = distuv.UnitNormal.Quantile(0.975)

// An Estimate is a figure measured on a limited number of runs, with its 95% confidence interval.
type Estimate struct{ Value, Low, High float64 }

// Margin returns the distance to the farther end of the interval.
func (e Estimate) Margin() float64 { return max(e.Value-e.Low, e.High-e.Value) }

func exactly(x float64) Estimate { return Estimate{x, x, x} }

func mean(values []float64) Estimate {
	if slices.Min(values) == slices.Max(values) {
		return exactly(values[0]) // summing would add roundoff
	}
	value, deviation := sums.MeanStdDev(values)
	margin := z95 * stat.StdErr(deviation, float64(len(values)))
	return Estimate{value, value - margin, value + margin}
}

// amount is the mean of something that is never negative.
func amount(values []float64) Estimate {
	e := mean(values)
	e.Low = max(e.Low, 0)
	return e
}

func chance(hits, runs int) Estimate {
	low, high := sim.Wilson(hits, runs, z95)
	return Estimate{float64(hits) / float64(runs), low, high}
}

// quantile takes its interval from the order statistics around p, which assumes nothing of the distribution.
func quantile(p float64, sorted []float64) Estimate {
	at := func(p float64) float64 { return stat.Quantile(min(max(p, 0), 1), stat.Empirical, sorted, nil) }
	margin := z95 * math.Sqrt(p*(1-p)/float64(len(sorted)))
	return Estimate{at(p), at(p - margin), at(p + margin)}
}
