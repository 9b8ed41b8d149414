package triangular_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"testing/quick"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"grantplan/internal/companion/triangular"
	"grantplan/internal/numeric/sums"
)

var shapes = map[string]triangular.Dist{
	"symmetric":       {Min: 2, Mode: 5, Max: 8},
	"long right tail": {Min: 1, Mode: 2, Max: 20},
	"long left tail":  {Min: 0, Mode: 9, Max: 10},
	"mode at minimum": {Min: 3, Mode: 3, Max: 7},
	"mode at maximum": {Min: 3, Mode: 7, Max: 7},
}

func TestAgreesWithGonum(t *testing.T) {
	for name, d := range shapes {
		want := distuv.NewTriangle(d.Min, d.Max, d.Mode, nil)
		near := func(what string, got, want float64) {
			if math.Abs(got-want) > 1e-12 {
				t.Errorf("%s: %s = %v, want %v", name, what, got, want)
			}
		}
		near("mean", d.Mean(), want.Mean())
		for i := range 21 {
			p := float64(i) / 20
			x := d.Min - 1 + p*(d.Max-d.Min+2)
			near("quantile", d.Quantile(p), want.Quantile(p))
			near("CDF", d.CDF(x), want.CDF(x))
		}
	}
}

// The draws come from gonum, so that the closed form is not judged by its own package.
func TestExcessAgreesWithSimulation(t *testing.T) {
	excesses := make([]float64, 100_000)
	for name, d := range shapes {
		demand := distuv.NewTriangle(d.Min, d.Max, d.Mode, rand.NewPCG(1, 2))
		for _, x := range []float64{d.Min - 1, d.Min, (d.Min + d.Mode) / 2, d.Mode, (d.Mode + d.Max) / 2, d.Max + 1} {
			for i := range excesses {
				excesses[i] = max(demand.Rand()-x, 0)
			}
			mean, deviation := sums.MeanStdDev(excesses)
			if got := d.Excess(x); math.Abs(got-mean) > 4*stat.StdErr(deviation, float64(len(excesses))) {
				t.Errorf("%s: Excess(%v) = %v, simulated %v", name, x, got, mean)
			}
		}
	}
}

func TestExcessFallsAtTheRateOfSurvival(t *testing.T) {
	const step = 1e-6
	property := func(low, rise, fall, at uint8) bool {
		d := triangular.Dist{Min: float64(low % 4)}
		d.Mode = d.Min + float64(rise%4)
		d.Max = d.Mode + float64(fall%4)
		x := float64(at) / 16
		return math.Abs((d.Excess(x)-d.Excess(x+step))/step-d.Survival(x)) < 1e-5
	}
	if err := quick.Check(property, &quick.Config{MaxCount: 5000}); err != nil {
		t.Error(err)
	}
}

func TestCertainQuantity(t *testing.T) {
	d := triangular.Exactly(0.1)
	got := [...]float64{d.Mean(), d.Quantile(0), d.Quantile(1), d.CDF(0), d.CDF(0.1), d.Excess(0), d.Excess(1)}
	want := [...]float64{0.1, 0.1, 0.1, 0, 1, 0.1, 0}
	if !d.Certain() || got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func BenchmarkQuantile(b *testing.B) {
	d, random := shapes["long right tail"], rand.New(rand.NewPCG(1, 2))
	for b.Loop() {
		d.Quantile(random.Float64())
	}
}
