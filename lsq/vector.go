package lsq

import "math"

// grain is how many items of light work are worth handing to another core: some tens of microseconds, against
// about one to hand them over. It fixes the order of sums, so changing it changes the last digits of results.
const grain = 8192

func square(v float64) float64 { return v * v }

// addScaled adds factor × src to dst. On vectors of a few entries it beats a call into gonum's kernel.
func addScaled(dst []float64, factor float64, src []float64) {
	for j := range dst {
		dst[j] += factor * src[j]
	}
}

// maxAbs returns most, or the magnitude of v if that is larger. It ignores a NaN in v, which makes it faster than the
// built-in max.
func maxAbs(most, v float64) float64 {
	v = math.Abs(v)
	if v > most {
		return v
	}
	return most
}

// largest returns the largest magnitude in v.
func largest(v []float64) (most float64) {
	for _, e := range v {
		most = maxAbs(most, e)
	}
	return most
}
