package lsq_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"testing/quick"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"grantplan/lsq"
)

// Two tasks would like 100 and 60 hours, but there are only 130.
func ExampleSolve() {
	problem := &lsq.Problem{
		Variables: []lsq.Variable{
			{Upper: math.Inf(1), Target: 100, Weight: 1},
			{Upper: math.Inf(1), Target: 60, Weight: 1},
		},
		Rows: []lsq.Row{{
			Terms: []lsq.Term{{Variable: 0, Coefficient: 1}, {Variable: 1, Coefficient: 1}},
			Upper: 130, Above: math.Inf(1),
		}},
	}
	result, err := lsq.Solve(context.Background(), problem, lsq.Settings{})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%v: %.2f, objective %.2f, bound %.2f, multiplier %.2f\n",
		result.Status, result.X, result.Objective, result.Bound, result.Multipliers[0])
	// Output: optimal: [85.00 45.00], objective 450.00, bound 450.00, multiplier -30.00
}

func terms(coefficients ...float64) (all []lsq.Term) {
	for j, c := range coefficients {
		all = append(all, lsq.Term{Variable: int32(j), Coefficient: c})
	}
	return all
}

func solve(t *testing.T, p *lsq.Problem) *lsq.Result {
	t.Helper()
	result, err := lsq.Solve(t.Context(), p, lsq.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestSmallProblems(t *testing.T) {
	towards := func(target float64) lsq.Variable { return lsq.Variable{Upper: inf, Target: target, Weight: 1} }
	for _, c := range []struct {
		name           string
		variables      []lsq.Variable
		rows           []lsq.Row
		x, multipliers []float64 // no x means infeasible; no multipliers, that they are not unique
	}{
		{name: "nothing", x: []float64{}},
		{name: "a bound", variables: []lsq.Variable{towards(-3)}, x: []float64{0}},
		{name: "a target on the bound", variables: []lsq.Variable{towards(0)}, x: []float64{0}},
		{name: "an upper bound", variables: []lsq.Variable{{Upper: 2, Target: 5, Weight: 1}}, x: []float64{2}},
		{
			name: "a soft floor", variables: []lsq.Variable{towards(0)},
			rows: []lsq.Row{{Terms: terms(1), Lower: 8, Upper: inf, Below: 3}},
			x:    []float64{6}, multipliers: []float64{12},
		},
		{
			name: "a weight on each side, pushed up", variables: []lsq.Variable{towards(10)},
			rows: []lsq.Row{{Terms: terms(1), Lower: 5, Upper: 5, Below: 100, Above: 4}},
			x:    []float64{6}, multipliers: []float64{-8},
		},
		{
			name: "soft below and hard above", variables: []lsq.Variable{towards(0)},
			rows: []lsq.Row{{Terms: terms(2), Lower: 10, Upper: 10, Below: 1, Above: inf}},
			x:    []float64{4}, multipliers: []float64{4},
		},
		{
			name: "a side without weight", variables: []lsq.Variable{towards(10)},
			rows: []lsq.Row{{Terms: terms(1), Lower: 1, Upper: 2, Below: inf}},
			x:    []float64{10}, multipliers: []float64{0},
		},
		{
			name: "one feasible point", variables: []lsq.Variable{towards(9), towards(1)},
			rows: []lsq.Row{
				{Terms: terms(1, 1), Lower: 8, Upper: inf, Below: inf},
				{Terms: terms(1, 2), Upper: 8, Above: inf, Block: 1},
			},
			x: []float64{8, 0},
		},
		{
			name: "a free variable without weight", variables: []lsq.Variable{towards(1), {Lower: -inf, Upper: inf}},
			rows: []lsq.Row{{Terms: terms(1, 1), Lower: -4, Upper: -4, Below: inf, Above: inf, Block: lsq.Local}},
			x:    []float64{1, -5}, multipliers: []float64{0},
		},
		{
			name: "the tighter of two rows on one variable", variables: []lsq.Variable{towards(10)},
			rows: []lsq.Row{
				{Terms: terms(2), Lower: -inf, Upper: 12, Above: inf},
				{Terms: terms(-4), Lower: -16, Upper: inf, Below: inf},
			},
			x: []float64{4}, multipliers: []float64{0, 3},
		},
		{
			name: "a row that fixes its variable", variables: []lsq.Variable{towards(1)},
			rows: []lsq.Row{{Terms: terms(2), Lower: 6, Upper: 6, Below: inf, Above: inf}},
			x:    []float64{3}, multipliers: []float64{2},
		},
		{
			name:      "caps that only just admit a point",
			variables: []lsq.Variable{{Upper: 2, Weight: 1}, {Upper: 3}, {Upper: 1e-12, Target: 1, Weight: 1}},
			rows:      []lsq.Row{{Terms: terms(1, 1, 1), Lower: 5, Upper: inf, Below: inf}},
			x:         []float64{2, 3, 1e-12},
		},
		{
			name: "two rows on one variable that cross", variables: []lsq.Variable{towards(1)},
			rows: []lsq.Row{{Terms: terms(1), Upper: 2, Above: inf}, {Terms: terms(1), Lower: 3, Upper: inf, Below: inf}},
		},
		{
			name: "an empty row that holds", variables: []lsq.Variable{towards(1)},
			rows: []lsq.Row{{Below: inf, Above: inf}}, x: []float64{1},
		},
		{name: "an empty row that cannot hold", rows: []lsq.Row{{Lower: 1, Upper: inf, Below: inf}}},
		{
			name: "a row against the bounds", variables: []lsq.Variable{towards(1), towards(2)},
			rows: []lsq.Row{{Terms: terms(1, 3), Lower: -inf, Upper: -0.001, Above: inf}},
		},
		{
			name: "a row against a fixed variable", variables: []lsq.Variable{{Lower: 1, Upper: 1}},
			rows: []lsq.Row{{Terms: terms(1), Lower: 2, Upper: 2, Below: inf, Above: inf}},
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := solve(t, &lsq.Problem{Variables: c.variables, Rows: c.rows})
			if c.x == nil {
				if got.Status != lsq.Infeasible {
					t.Errorf("status %v at %v", got.Status, got.X)
				}
				return
			}
			if got.Status != lsq.Optimal || !floats.EqualApprox(got.X, c.x, 1e-8) {
				t.Errorf("%v at %v, want %v", got.Status, got.X, c.x)
			}
			if c.multipliers != nil && !floats.EqualApprox(got.Multipliers, c.multipliers, 1e-6) {
				t.Errorf("multipliers %v, want %v", got.Multipliers, c.multipliers)
			}
			for j, x := range c.x {
				if x == 0 && got.X[j] != 0 {
					t.Errorf("x[%d] = %v, want exactly its bound", j, got.X[j])
				}
			}
		})
	}
}

func TestConflictWeighsRowsOnOneVariable(t *testing.T) {
	hours := lsq.Variable{Upper: inf, Target: 50, Weight: 1}
	got := solve(t, &lsq.Problem{Variables: []lsq.Variable{hours, hours}, Rows: []lsq.Row{
		{Terms: terms(1, 1), Lower: 10, Upper: inf, Below: inf},
		{Terms: terms(2), Upper: 8, Above: inf},
		{Terms: []lsq.Term{{Variable: 1, Coefficient: 1}}, Upper: 5, Above: inf},
	}})
	y := got.Multipliers
	if got.Status != lsq.Infeasible || !(y[0] > 0) || y[1] != -y[0]/2 || y[2] != -y[0] {
		t.Errorf("%v with multipliers %v, want them as 2 to -1 to -2", got.Status, y)
	}
}

// With equations only, the optimum and its multipliers solve one dense linear system.
func TestAgreesWithDenseSolve(t *testing.T) {
	const n, soft, hard = 12, 20, 4
	property := func(seed uint64) bool {
		random, p := rand.New(rand.NewPCG(seed, 0)), &lsq.Problem{}
		system, rhs := mat.NewDense(n+soft+hard, n+soft+hard, nil), mat.NewVecDense(n+soft+hard, nil)
		for j := range n {
			v := lsq.Variable{Lower: -inf, Upper: inf, Target: random.NormFloat64(), Weight: float64(j % 3)}
			p.Variables = append(p.Variables, v)
			system.Set(j, j, 2*v.Weight)
			rhs.SetVec(j, 2*v.Weight*v.Target)
		}
		for i := n; i < n+soft+hard; i++ {
			value, weight, coefficients := random.NormFloat64(), 0.5+random.Float64(), make([]float64, n)
			if i >= n+soft {
				weight = inf
			}
			for j := range coefficients {
				coefficients[j] = random.NormFloat64()
				system.Set(i, j, coefficients[j])
				system.Set(j, i, -coefficients[j])
			}
			system.Set(i, i, 1/(2*weight))
			rhs.SetVec(i, value)
			p.Rows = append(p.Rows, lsq.Row{
				Terms: terms(coefficients...), Lower: value, Upper: value, Below: weight, Above: weight, Block: int32(i % 7),
			})
		}
		var want mat.VecDense
		got := solve(t, p)
		return want.SolveVec(system, rhs) == nil && got.Status == lsq.Optimal &&
			floats.EqualApprox(slices.Concat(got.X, got.Multipliers), want.RawVector().Data, 1e-5)
	}
	if err := quick.Check(property, nil); err != nil {
		t.Error(err)
	}
}

func TestMalformedProblems(t *testing.T) {
	for name, p := range map[string]lsq.Problem{
		"crossed bounds":   {Variables: []lsq.Variable{{Lower: 1}}},
		"infinite weight":  {Variables: []lsq.Variable{{Weight: inf}}},
		"negative weight":  {Rows: []lsq.Row{{Below: -1}}},
		"NaN target":       {Variables: []lsq.Variable{{Target: math.NaN()}}},
		"NaN limit":        {Rows: []lsq.Row{{Upper: math.NaN()}}},
		"unreachable row":  {Rows: []lsq.Row{{Lower: inf, Upper: inf}}},
		"unknown variable": {Rows: []lsq.Row{{Terms: terms(1)}}},
		"negative block":   {Rows: []lsq.Row{{Block: -2}}},
	} {
		if _, err := lsq.Solve(t.Context(), &p, lsq.Settings{}); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	if _, err := lsq.Solve(t.Context(), &lsq.Problem{}, lsq.Settings{Gap: -1}); err == nil {
		t.Error("negative gap: no error")
	}
}

func TestStopsWithoutClaimingOptimality(t *testing.T) {
	p, _ := recipe{variables: 50, rows: 100}.plant(1)
	if got, _ := lsq.Solve(t.Context(), p, lsq.Settings{MaxSteps: 2}); got.Status != lsq.Stalled || got.Steps != 2 {
		t.Errorf("with 2 steps allowed: %v after %d", got.Status, got.Steps)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if got, _ := lsq.Solve(ctx, p, lsq.Settings{Progress: func(float64) { cancel() }}); got.Status != lsq.Cancelled {
		t.Errorf("cancelled at the first progress: %v after %d steps", got.Status, got.Steps)
	}
}

func TestProgressRisesToOne(t *testing.T) {
	p, _ := recipe{variables: 80, rows: 30}.plant(1)
	var reports []float64
	settings := lsq.Settings{Progress: func(d float64) { reports = append(reports, d) }}
	if _, err := lsq.Solve(t.Context(), p, settings); err != nil {
		t.Fatal(err)
	}
	if len(reports) < 5 || !slices.IsSorted(reports) || math.Abs(reports[len(reports)-1]-1) > 1e-9 {
		t.Errorf("progress %v", reports)
	}
}

func TestSameResultOnAnyNumberOfCores(t *testing.T) {
	p, _ := recipe{variables: 9000, rows: 2500}.plant(1)
	for i := range p.Rows {
		p.Rows[i].Block = int32(i / 4)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := solve(t, p)
	runtime.GOMAXPROCS(5)
	if five := solve(t, p); one.Status != lsq.Optimal || !slices.Equal(one.X, five.X) || one.Bound != five.Bound {
		t.Errorf("%v with bound %v on one core, %v with %v on five", one.Status, one.Bound, five.Status, five.Bound)
	}
}
