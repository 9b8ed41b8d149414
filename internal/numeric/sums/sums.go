// Package sums adds numbers from left to right, so that the same numbers always give the same bits.
//
// On amd64, gonum's floats.Sum adds in an order that depends on where the slice lies in memory, and so do the functions
// of its stat package that call it. The linter forbids those.
package sums

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// Total returns the sum of the values.
func Total(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += value
	}
	return sum
}

// MeanStdDev returns the mean and the sample standard deviation of two or more values.
func MeanStdDev(values []float64) (mean, deviation float64) {
	n := float64(len(values))
	mean = Total(values) / n
	return mean, math.Sqrt(stat.MomentAbout(2, values, mean, nil) * n / (n - 1))
}
