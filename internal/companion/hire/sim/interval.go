package sim

import "math"

// Wilson returns the score interval, z standard errors wide on each side, for the chance of something that happened
// in hits of so many runs. Unlike the usual interval it does not collapse at 0% and 100%.
func Wilson(hits, runs int, z float64) (low, high float64) {
	bound := func(hits float64) float64 {
		n := float64(runs)
		return max((hits+z*z/2-z*math.Sqrt(hits*(n-hits)/n+z*z/4))/(n+z*z), 0)
	}
	low, high = 0, 1
	if hits > 0 {
		low = bound(float64(hits))
	}
	if hits < runs {
		high = 1 - bound(float64(runs-hits))
	}
	return low, high
}
