package progress

import (
	"math"
	"slices"
	"testing"

	"grantplan/internal/numeric/parallel"
)

func TestStagesAndPartsAddUp(t *testing.T) {
	var got []float64
	meter := NewMeter(func(done float64) { got = append(got, done) })
	small, large := meter.Part(0.25), meter.Part(0.75)
	Stage(small, 0.5, 1)(0.5)
	small(0.5) // a step back is not reported
	small(math.NaN())
	large(1)
	small(2)
	if want := []float64{0.1875, 0.9375, 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPartsMayReportSideBySide(t *testing.T) {
	var got []float64
	meter := NewMeter(func(done float64) { got = append(got, done) })
	parallel.Each(64, func(int) {
		meter.Part(1.0 / 64)(1)
		NewMeter(nil).Part(1)(1)
		Stage(nil, 0, 1)(1)
	})
	if len(got) != 64 || !slices.IsSorted(got) || got[63] != 1 {
		t.Errorf("got %v", got)
	}
}
