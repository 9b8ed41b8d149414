package sums

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestFiguresOnPaper(t *testing.T) {
	values := []float64{2, 4, 4, 4, 5, 5, 7, 9}
	mean, deviation := MeanStdDev(values)
	if total := Total(values); total != 40 || mean != 5 || math.Abs(deviation-math.Sqrt(32.0/7)) > 1e-15 {
		t.Errorf("total %v, mean %v, deviation %v", total, mean, deviation)
	}
}

// Of two neighbouring places in a slice, exactly one is aligned to 16 bytes.
func TestThePlaceInMemoryChangesNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for n := 2; n < 100; n++ {
		memory := make([]float64, n+1)
		for i := range n {
			memory[i] = random.Float64()
		}
		figures := func(values []float64) [3]float64 {
			mean, deviation := MeanStdDev(values)
			return [3]float64{Total(values), mean, deviation}
		}
		want := figures(memory[:n])
		copy(memory[1:], memory[:n])
		if got := figures(memory[1:]); got != want {
			t.Errorf("%d values: %v in one place, %v in the next", n, want, got)
		}
	}
}
