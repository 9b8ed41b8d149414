package lsq

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestRepairRows(t *testing.T) {
	// The optimum is 500 at (85, 45): 15² + 15², and 2 × 5² for the soft row, whose pull is the same on both.
	inf, both := math.Inf(1), []Term{{0, 1}, {1, 1}}
	p := &Problem{
		Variables: []Variable{{Upper: inf, Target: 100, Weight: 1}, {Upper: inf, Target: 60, Weight: 1}},
		Rows:      []Row{{Terms: both, Upper: 130, Above: inf}, {Terms: both, Lower: 135, Upper: inf, Below: 2}},
	}
	settings := Settings{Gap: 1e-3, AbsoluteGap: 1e-6, Tolerance: 1e-6, MaxSteps: 200, Progress: func(float64) {}}
	for _, c := range []struct {
		name  string
		x     []float64
		bound float64
		want  []float64 // nil if the point must not count as repaired
	}{
		{"just past the hard row", []float64{85.001, 45.001}, 500, []float64{85, 45}},
		{"the bound is too weak to prove anything", []float64{85.001, 45.001}, 400, nil},
		// This point costs 450 + 2 × 4², but only by breaking the row. The nearest that keeps it costs over 500.
		{"the objective matches the bound by chance", []float64{85.5 + math.Sqrt(14.75), 45.5 - math.Sqrt(14.75)}, 482, nil},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := Result{Status: Stalled, X: slices.Clone(c.x), Bound: c.bound}
			r.Objective, r.Violation = p.Evaluate(r.X)
			got, ok := repairRows(t.Context(), new(workspace), program{Problem: p}, settings, r)
			if ok != (c.want != nil) {
				t.Fatalf("repaired is %v, from %+v to %+v", ok, r, got)
			}
			if ok && (got.Status != Optimal || !floats.EqualApprox(got.X, c.want, 1e-8) || math.Abs(got.Objective-500) > 1e-6) {
				t.Errorf("got %+v, want 500 at %v", got, c.want)
			}
			if !slices.Equal(r.X, c.x) || p.Variables[0].Target != 100 || p.Rows[1].Below != 2 {
				t.Error("the point or the problem that was given has changed")
			}
		})
	}
}
