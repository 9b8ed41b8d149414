package chance

import (
	"math"
	"testing"
)

func TestOutcomesKeepEachChance(t *testing.T) {
	for _, c := range []struct {
		proposals     int
		single, joint float64 // allowed error
	}{{0, 0, 0}, {3, 1e-12, 1e-12}, {ExactLimit, 1e-12, 1e-12}, {25, 0.5 / Samples, 0.03}} {
		chances := make([]float64, c.proposals)
		for i := range chances {
			chances[i] = 0.1 + 0.03*float64(i)
		}
		probability := func(holds func(won []bool) bool) (sum float64) {
			for _, o := range Outcomes(chances) {
				if holds(o.Won) {
					sum += o.Probability
				}
			}
			return sum
		}
		if total := probability(func([]bool) bool { return true }); math.Abs(total-1) > 1e-12 {
			t.Errorf("%d proposals: the outcomes sum to %v", c.proposals, total)
		}
		for i, chance := range chances {
			if got := probability(func(won []bool) bool { return won[i] }); math.Abs(got-chance) > c.single {
				t.Errorf("%d proposals: number %d is won with probability %v, want %v", c.proposals, i, got, chance)
			}
			got := probability(func(won []bool) bool { return won[0] && won[i] })
			if i > 0 && math.Abs(got-chances[0]*chance) > c.joint {
				t.Errorf("%d proposals: numbers 0 and %d are won with probability %v", c.proposals, i, got)
			}
		}
	}
}
