package exact

import "grantplan/internal/companion/triangular"

// Samples is the number of values, all equally likely, that stand for an uncertain demand.
const Samples = 100

// sample returns a stratified sample in rising order: the mean of each of Samples equally likely slices.
//
// By Jensen's inequality, the sample's average excess over any cover is at most the true expected excess.
// That is why a bound on the program is also a bound on the real problem, which a random sample's would not be.
func sample(d triangular.Dist) []float64 {
	if d.Certain() {
		return []float64{d.Min}
	}
	values := make([]float64, Samples)
	for k := range values {
		values[k] = Samples * (tail(d, float64(Samples-k)/Samples) - tail(d, float64(Samples-k-1)/Samples))
	}
	return values
}

// tail returns the part of the mean that is due to the highest share of outcomes.
// For any cover x, the expected excess is at least tail(share) − share × x.
func tail(d triangular.Dist, share float64) float64 {
	x := d.Quantile(1 - share)
	return d.Excess(x) + share*x
}

// excess returns the sample's average excess over a cover.
func excess(values []float64, cover float64) float64 {
	total := 0.0
	for _, v := range values {
		total += max(v-cover, 0)
	}
	return total / float64(len(values))
}
