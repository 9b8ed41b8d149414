package lsq

import "testing"

// SetTieThresholds changes the preconditioner's thresholds for the length of a test, which must not be parallel.
func SetTieThresholds(t *testing.T, thresholds []float64) {
	usual := tieThresholds
	tieThresholds = thresholds
	t.Cleanup(func() { tieThresholds = usual })
}
