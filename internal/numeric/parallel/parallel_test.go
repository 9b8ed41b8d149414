package parallel

import (
	"runtime"
	"slices"
	"testing"
)

func TestReduceCoversEveryItemInOrder(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for _, c := range []struct{ n, grain int }{{0, 3}, {3, 3}, {4, 3}, {1000, 7}} {
		items := func(from, to int) (all []int) {
			for i := from; i < to; i++ {
				all = append(all, i)
			}
			return all
		}
		got := Reduce(c.n, c.grain, items, func(a, b []int) []int { return append(a, b...) })
		if !slices.Equal(got, items(0, c.n)) {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
