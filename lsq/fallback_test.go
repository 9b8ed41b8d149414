package lsq_test

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"grantplan/internal/dev/long"
	"grantplan/lsq"
)

// stiff returns a planted problem with each weight raised by up to some powers of ten. Its optimum is not known.
func (r recipe) stiff(seed uint64, decades float64) *lsq.Problem {
	p, _ := r.plant(seed)
	random := rand.New(rand.NewPCG(seed, 1))
	for j := range p.Variables {
		p.Variables[j].Weight *= math.Pow(10, decades*random.Float64())
	}
	for i := range p.Rows {
		factor := math.Pow(10, decades*random.Float64())
		p.Rows[i].Below *= factor
		p.Rows[i].Above *= factor
	}
	return p
}

// solveHonestly solves a feasible problem, and checks the status against the test's own objective and bound.
func solveHonestly(t *testing.T, p *lsq.Problem, settings lsq.Settings) *lsq.Result {
	t.Helper()
	got, err := lsq.Solve(t.Context(), p, settings)
	if err != nil {
		t.Fatal(err)
	}
	objective, violation := score(p, got.X)
	bound := provenBound(p, got.Multipliers)
	proven := violation <= cmp.Or(settings.Tolerance, 1e-6) &&
		math.Abs(objective-bound) <= 1e-6+cmp.Or(settings.Gap, 1e-7)*objective
	if got.Status == lsq.Optimal && !proven || got.Status != lsq.Optimal && got.Status != lsq.Stalled {
		t.Errorf("%v with objective %v, bound %v and violation %.2g", got.Status, objective, bound, violation)
	}
	if !(math.Abs(got.Objective-objective) <= 1e-9*(1+objective)) {
		t.Errorf("%v with objective %v, but the point has %v", got.Status, got.Objective, objective)
	}
	return got
}

var redundant = recipe{variables: 8, rows: 16, repeated: 0.5, degenerate: 0.5}

func TestWeightsSixPowersOfTenApartAreProven(t *testing.T) {
	for seed := range long.Pick[uint64](50, 600) {
		if got := solveHonestly(t, redundant.stiff(seed, 6), lsq.Settings{}); got.Status != lsq.Optimal {
			t.Errorf("seed %d: %v after %d steps", seed, got.Status, got.Steps)
		}
	}
}

// Weights this far apart bring multipliers so large that plain sums would show a bound which they do not prove.
func TestStatusIsHonestWithWeightsTwelvePowersOfTenApart(t *testing.T) {
	solveHonestly(t, redundant.stiff(371, 12), lsq.Settings{})
	for _, decades := range []float64{9, 12} {
		for seed := range long.Pick[uint64](20, 600) {
			solveHonestly(t, redundant.stiff(seed, decades), lsq.Settings{})
		}
	}
}

// On these problems every fallback fails. The status must then be Stalled, unless the point is proven after all.
func TestStatusIsHonestWhenEveryFallbackFails(t *testing.T) {
	solveHonestly(t, redundant.stiff(55, 9), lsq.Settings{})
	solveHonestly(t, redundant.stiff(317, 9), lsq.Settings{})
	solveHonestly(t, redundant.stiff(38, 14), lsq.Settings{Gap: 1e-2, MaxSteps: 6}) // the repair is tried, and fails
}

// Each of these problems was found by search to need one fallback, and stalls without it.
func TestFallbacksReachTheOptimum(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("the problems depend on the last bits of the arithmetic, which fused multiply-adds change")
	}
	for name, c := range map[string]struct {
		problem  *lsq.Problem
		settings lsq.Settings
	}{
		"the second strategy":            {redundant.stiff(437, 9), lsq.Settings{}},
		"repair, for a strict tolerance": {redundant.stiff(251, 14), lsq.Settings{Tolerance: 1e-11}},
		"repair, when steps run out":     {redundant.stiff(134, 14), lsq.Settings{Gap: 1e-2, MaxSteps: 6}},
	} {
		t.Run(name, func(t *testing.T) {
			if got := solveHonestly(t, c.problem, c.settings); got.Status != lsq.Optimal {
				t.Errorf("%v after %d steps", got.Status, got.Steps)
			}
		})
	}
}

// On these problems the predictor goes round in circles. Without the cautious steps they take 45 and 48 steps.
func TestCautiousStepsEndCircling(t *testing.T) {
	for _, seed := range []uint64{17, 537} {
		got := solveHonestly(t, recipe{variables: 4, rows: 3}.stiff(seed, 6), lsq.Settings{})
		if got.Status != lsq.Optimal || got.Steps > 35 {
			t.Errorf("seed %d: %v after %d steps", seed, got.Status, got.Steps)
		}
	}
}

// chain returns a problem whose rows keep each variable 1 above the next. Each row is a block of its own, so the first
// preconditioner is only a diagonal, and conjugate gradients need about as many iterations as there are rows.
func chain(rows int) *lsq.Problem {
	p := &lsq.Problem{}
	for j := range rows + 1 {
		p.Variables = append(p.Variables, lsq.Variable{Lower: -inf, Upper: inf, Target: float64(j * j % 17), Weight: 1})
	}
	for i := range int32(rows) {
		p.Rows = append(p.Rows, lsq.Row{
			Terms: []lsq.Term{{Variable: i, Coefficient: 1}, {Variable: i + 1, Coefficient: -1}},
			Lower: 1, Upper: 1, Below: inf, Above: inf, Block: i,
		})
	}
	return p
}

func TestAWeakPreconditionerOnlyCostsIterations(t *testing.T) {
	p := chain(600)
	for i := 0; i < len(p.Rows); i += 2 {
		p.Rows[i].Block = lsq.Local
	}
	fewest := 0
	for _, c := range []struct {
		name       string
		thresholds []float64
	}{
		{"the first ties are enough", []float64{0}},
		{"the first ties are too few", []float64{inf, 0}},
		{"it cannot be strengthened", nil},
	} {
		lsq.SetTieThresholds(t, c.thresholds)
		got := solveHonestly(t, p, lsq.Settings{})
		if got.Status != lsq.Optimal || got.Iterations <= fewest {
			t.Errorf("%s: %v after %d iterations, want more than %d", c.name, got.Status, got.Iterations, fewest)
		}
		fewest = got.Iterations
	}
}

// One variable in every row makes the system dense, and too much work to factor as one block.
func TestTiedBlocksAreCutWhenTooLarge(t *testing.T) {
	long.Only(t)
	p := chain(2200)
	shared := lsq.Term{Variable: int32(len(p.Variables)), Coefficient: 0.001}
	p.Variables = append(p.Variables, lsq.Variable{Lower: -inf, Upper: inf, Weight: 1})
	for i := range p.Rows {
		p.Rows[i].Terms = append(p.Rows[i].Terms, shared)
	}
	if got := solveHonestly(t, p, lsq.Settings{}); got.Status != lsq.Optimal {
		t.Errorf("%v after %d steps", got.Status, got.Steps)
	}
}

func TestCancelledBeforeTheStart(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := chain(5)
	if got, err := lsq.Solve(ctx, p, lsq.Settings{}); err != nil || got.Status != lsq.Cancelled || got.Steps != 0 {
		t.Errorf("got %+v and the error %v", got, err)
	}
}
