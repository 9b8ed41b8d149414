package lsq_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"grantplan/internal/dev/long"
	"grantplan/lsq"
)

var inf = math.Inf(1)

// A recipe describes random problems that are built around a known optimum.
type recipe struct {
	name            string
	variables, rows int
	local           bool    // every row is Local
	simple          bool    // one block, and no variable or row that caps one: what the active set method takes
	degenerate      float64 // share of active limits whose multiplier is 0
	repeated        float64 // share of rows that are sums of earlier ones
	weightless      float64 // share of variables without weight
	decades         float64 // rows and variables are rescaled by up to this many powers of ten
}

type planter struct {
	recipe
	*rand.Rand
}

func (p planter) chance(share float64) bool { return p.Float64() < share }

// force returns the size of an active limit's multiplier.
func (p planter) force() float64 {
	if p.chance(p.degenerate) {
		return 0
	}
	return 0.1 + 5*p.Float64()
}

// plant returns a problem and a point that meets its optimality conditions.
func (r recipe) plant(seed uint64) (*lsq.Problem, []float64) {
	p, problem := planter{r, rand.New(rand.NewPCG(seed, 0))}, &lsq.Problem{}
	x, slopes := make([]float64, r.variables), make([]float64, r.variables)
	for j := range x {
		x[j] = 10 * p.NormFloat64()
	}
	for range r.rows {
		row, multiplier := p.row(problem.Rows, x)
		for _, t := range row.Terms {
			slopes[t.Variable] += t.Coefficient * multiplier
		}
		problem.Rows = append(problem.Rows, row)
	}
	for j := range x {
		problem.Variables = append(problem.Variables, p.variable(x[j], slopes[j]))
	}
	p.rescale(problem, x)
	return problem, x
}

func (p planter) row(earlier []lsq.Row, x []float64) (row lsq.Row, multiplier float64) {
	row.Block = p.Int32N(5) - 1
	if p.local {
		row.Block = lsq.Local
	}
	fewest := 1
	if p.simple {
		row.Block, fewest = 0, 2
	}
	if len(earlier) > 0 && p.chance(p.repeated) {
		row.Terms = slices.Concat(earlier[p.IntN(len(earlier))].Terms, earlier[p.IntN(min(5, len(earlier)))].Terms)
	} else {
		for range fewest + p.IntN(5) {
			row.Terms = append(row.Terms, lsq.Term{Variable: p.Int32N(int32(len(x))), Coefficient: p.NormFloat64()})
		}
	}
	weights := []float64{inf, inf, 0.1 + p.Float64(), 100}
	holding, other := weights[p.IntN(4)], append(weights, 0)[p.IntN(5)]
	width := []float64{0, 1 + p.Float64(), inf}[p.IntN(3)]
	value, multiplier := row.Value(x), p.force()
	switch p.IntN(3) {
	case 0:
		row.Lower, row.Below, row.Above = value+multiplier/(2*holding), holding, other
		row.Upper = row.Lower + width
		return row, multiplier
	case 1:
		row.Upper, row.Above, row.Below = value-multiplier/(2*holding), holding, other
		row.Lower = row.Upper - width
		return row, -multiplier
	}
	row.Lower, row.Upper, row.Below, row.Above = value-1, value+1+width, holding, other
	return row, 0
}

func (p planter) variable(x, slope float64) lsq.Variable {
	v := lsq.Variable{Lower: []float64{-inf, x - 5}[p.IntN(2)], Upper: []float64{inf, x + 5}[p.IntN(2)]}
	if p.chance(p.weightless) { // only a bound can answer the rows' pull
		v.Lower, v.Upper = x-5, x+5
		if slope > 0 {
			v.Upper = x
		} else if slope < 0 {
			v.Lower = x
		}
		return v
	}
	switch p.IntN(8) {
	case 0, 1:
		v.Lower, slope = x, slope+p.force()
	case 2:
		v.Upper, slope = x, slope-p.force()
	case 3:
		v.Lower, v.Upper = x, x
	}
	if p.simple && v.Lower == x {
		v.Upper = inf
	} else if p.simple {
		v.Lower = -inf
	}
	v.Weight = 0.1 + p.Float64()
	v.Target = x - slope/(2*v.Weight)
	return v
}

// rescale changes the units of every variable and row.
func (p planter) rescale(problem *lsq.Problem, x []float64) {
	unit := func() float64 { return math.Pow(10, p.decades*(2*p.Float64()-1)) }
	units := make([]float64, len(x))
	for j := range x {
		u, v := unit(), &problem.Variables[j]
		units[j], x[j], v.Lower, v.Upper, v.Target, v.Weight = u, u*x[j], u*v.Lower, u*v.Upper, u*v.Target, v.Weight/(u*u)
	}
	for i := range problem.Rows {
		u, r := unit(), &problem.Rows[i]
		r.Lower, r.Upper, r.Below, r.Above = u*r.Lower, u*r.Upper, r.Below/(u*u), r.Above/(u*u)
		for k, t := range r.Terms {
			r.Terms[k].Coefficient *= u / units[t.Variable]
		}
	}
}

// score is the test's own account of a point.
func score(p *lsq.Problem, x []float64) (objective, violation float64) {
	for j, v := range p.Variables {
		objective += v.Weight * (x[j] - v.Target) * (x[j] - v.Target)
		violation = max(violation, v.Lower-x[j], x[j]-v.Upper)
	}
	for _, r := range p.Rows {
		value := 0.0
		for _, t := range r.Terms {
			value += t.Coefficient * x[t.Variable]
		}
		for _, side := range [][2]float64{{r.Lower - value, r.Below}, {value - r.Upper, r.Above}} {
			if miss, weight := side[0], side[1]; miss > 0 && weight == inf {
				violation = max(violation, miss)
			} else if miss > 0 {
				objective += weight * miss * miss
			}
		}
	}
	return objective, violation
}

func TestPlantedOptima(t *testing.T) {
	for _, r := range []recipe{
		{name: "plain", variables: 30, rows: 20},
		{name: "more rows than variables", variables: 10, rows: 60},
		{name: "many local rows", variables: 6, rows: 150, local: true},
		{name: "degenerate", variables: 30, rows: 40, degenerate: 0.5},
		{name: "all multipliers zero", variables: 20, rows: 20, degenerate: 1},
		{name: "rank deficient", variables: 30, rows: 40, repeated: 0.5},
		{name: "nearly linear", variables: 40, rows: 30, weightless: 0.7},
		{name: "badly scaled", variables: 30, rows: 30, decades: 4},
		{name: "simple", variables: 30, rows: 20, simple: true},
		{name: "simple but degenerate", variables: 20, rows: 40, simple: true, degenerate: 0.5, repeated: 0.3, decades: 2},
		{name: "all at once", variables: 120, rows: 120, degenerate: 0.3, repeated: 0.2, weightless: 0.3, decades: 2},
	} {
		t.Run(r.name, func(t *testing.T) {
			for seed := range long.Pick[uint64](30, 100) {
				p, optimum := r.plant(seed)
				want, _ := score(p, optimum)
				got, err := lsq.Solve(t.Context(), p, lsq.Settings{})
				if err != nil {
					t.Fatal(err)
				}
				objective, violation := score(p, got.X)
				allowed := 1e-6 + 1e-7*want
				if got.Status != lsq.Optimal || violation > 1e-6 || math.Abs(objective-want) > allowed {
					t.Errorf("seed %d: %v after %d steps with objective %v and violation %.2g; the optimum is %v",
						seed, got.Status, got.Steps, objective, violation, want)
				} else if got.Bound > want+allowed/100 || got.Bound < want-2*allowed {
					t.Errorf("seed %d: bound %v; the optimum is %v", seed, got.Bound, want)
				}
			}
		})
	}
}

// The path is there for the problems on which guessing goes round in circles, and must seldom be needed.
func TestSimpleProblemsMostlyNeedNoSteps(t *testing.T) {
	guessed := 0
	for seed := range uint64(100) {
		if p, _ := (recipe{variables: 30, rows: 10, simple: true}).plant(seed); solve(t, p).Steps == 0 {
			guessed++
		}
	}
	if guessed < 90 {
		t.Errorf("%d of 100 were solved without a step", guessed)
	}
}

// The multipliers must prove the bound on the problem as it was given, whatever the solver has made of its rows.
func TestMultipliersProveTheBound(t *testing.T) {
	for seed := range uint64(100) {
		p, _ := recipe{variables: 30, rows: 40, degenerate: 0.2}.plant(seed)
		got := solve(t, p)
		bound := provenBound(p, got.Multipliers)
		if !(math.Abs(bound-got.Bound) <= 1e-9*bound) {
			t.Errorf("seed %d: the multipliers prove %v, and not %v", seed, bound, got.Bound)
		}
	}
}

// Two hard rows that contradict each other are added to a problem that is otherwise feasible.
func TestPlantedContradictions(t *testing.T) {
	r := recipe{variables: 30, rows: 25, degenerate: 0.2, weightless: 0.3}
	for seed := range uint64(100) {
		p, x := r.plant(seed)
		first, second := lsq.Row{Terms: p.Rows[0].Terms}, lsq.Row{Terms: p.Rows[1].Terms}
		for _, row := range []*lsq.Row{&first, &second} {
			row.Lower, row.Upper, row.Above = -inf, row.Value(x), inf
		}
		margin := math.Pow(10, 1-float64(seed%6))
		both := lsq.Row{
			Terms: slices.Concat(first.Terms, second.Terms), Block: 1,
			Lower: first.Upper + second.Upper + margin, Upper: inf, Below: inf,
		}
		p.Rows = append(p.Rows, first, second, both)
		if got, err := lsq.Solve(t.Context(), p, lsq.Settings{}); err != nil || got.Status != lsq.Infeasible {
			t.Errorf("seed %d, margin %v: %v after %d steps, error %v", seed, margin, got.Status, got.Steps, err)
		}
	}
}
