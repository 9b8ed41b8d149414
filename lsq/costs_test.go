package lsq_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"grantplan/internal/dev/long"
	"grantplan/lsq"
)

// plantCosts returns a problem with costs and its optimum. It picks a point and multipliers that fit it, many of them
// 0, and then the costs that make the point optimal. Weighted is the share of the variables that also have a weight.
func plantCosts(seed uint64, weighted float64) (p *lsq.Problem, costs []float64, optimum float64) {
	random := rand.New(rand.NewPCG(seed, 2))
	maybe := func(size float64) float64 { return float64(random.IntN(2)) * size * random.Float64() }
	n, scale := 2+random.IntN(40), math.Pow(10, float64(random.IntN(7)-3))
	p, costs = &lsq.Problem{Variables: make([]lsq.Variable, n)}, make([]float64, n)
	x := make([]float64, n)
	for j := range x {
		v := &p.Variables[j]
		x[j] = 100 * random.NormFloat64()
		v.Lower, v.Upper = x[j]-maybe(100), x[j]+maybe(100)
		if v.Lower == x[j] {
			costs[j] += maybe(scale)
		}
		if v.Upper == x[j] {
			costs[j] -= maybe(scale)
		}
		if random.Float64() < weighted {
			v.Target, v.Weight = 100*random.NormFloat64(), scale*random.Float64()/100
			costs[j] -= 2 * v.Weight * (x[j] - v.Target)
		}
	}
	for range random.IntN(n) {
		row := lsq.Row{Upper: math.Inf(1), Below: math.Inf(1)}
		for _, j := range random.Perm(n)[:1+random.IntN(min(n, 6))] {
			row.Terms = append(row.Terms, lsq.Term{Variable: int32(j), Coefficient: random.NormFloat64()})
		}
		room, price := maybe(50), maybe(scale)
		row.Lower = row.Value(x) - room
		for _, t := range row.Terms {
			if room == 0 {
				costs[t.Variable] += price * t.Coefficient
			}
		}
		p.Rows = append(p.Rows, row)
	}
	optimum, _ = score(p, x)
	for j := range x {
		optimum += costs[j] * x[j]
	}
	return p, costs, optimum
}

// lagrangian returns the bound that multipliers prove for a problem of plantCosts.
func lagrangian(p *lsq.Problem, costs, multipliers []float64) (bound float64) {
	reduced, variables := slices.Clone(costs), slices.Clone(p.Variables)
	for _, row := range slices.Concat(p.Rows, p.Rows) { // twice, as Solve makes bounds of one-term rows first
		narrowByRow(variables, row)
	}
	for i, row := range p.Rows {
		price := max(0, multipliers[i])
		bound += price * row.Lower
		for _, t := range row.Terms {
			reduced[t.Variable] -= price * t.Coefficient
		}
	}
	for j, v := range variables {
		best := math.Copysign(math.Inf(1), -reduced[j])
		if v.Weight > 0 {
			best = v.Target - reduced[j]/(2*v.Weight)
		}
		best = min(max(best, v.Lower), v.Upper)
		bound += reduced[j]*best + v.Weight*(best-v.Target)*(best-v.Target)
	}
	return bound
}

// narrowByRow tightens the variables' bounds to what a row with a floor leaves for each.
func narrowByRow(variables []lsq.Variable, row lsq.Row) {
	room := -row.Lower
	for _, t := range row.Terms {
		room += max(t.Coefficient*variables[t.Variable].Lower, t.Coefficient*variables[t.Variable].Upper)
	}
	for _, t := range row.Terms {
		if v := &variables[t.Variable]; t.Coefficient > 0 {
			v.Lower = max(v.Lower, v.Upper-max(0, room)/t.Coefficient)
		} else {
			v.Upper = min(v.Upper, v.Lower-max(0, room)/t.Coefficient)
		}
	}
}

func TestCostsReachThePlantedOptimum(t *testing.T) {
	for _, weighted := range []float64{0, 0.5, 1} {
		for seed := range long.Pick[uint64](150, 1500) {
			p, costs, optimum := plantCosts(seed, weighted)
			got, err := lsq.SolveWithCosts(t.Context(), p, costs, lsq.Settings{})
			if err != nil {
				t.Fatal(err)
			}
			objective, violation := score(p, got.X)
			for j, cost := range costs {
				objective += cost * got.X[j]
			}
			allowed := 1e-6 + 1e-7*math.Abs(optimum)
			if got.Status != lsq.Optimal || violation > 1e-6 || math.Abs(objective-optimum) > allowed ||
				math.Abs(got.Objective-objective) > allowed || got.Bound > optimum+allowed/100 {
				t.Errorf("weighted %v, seed %d: %v at %v with bound %v and violation %.2g, want %v",
					weighted, seed, got.Status, objective, got.Bound, violation, optimum)
			}
			if bound := lagrangian(p, costs, got.Multipliers); bound < optimum-2*allowed {
				t.Errorf("weighted %v, seed %d: the multipliers prove %v, want %v", weighted, seed, bound, optimum)
			}
		}
	}
}

func TestCostsWithoutAMinimumAreNotOptimal(t *testing.T) {
	p := &lsq.Problem{Variables: []lsq.Variable{{Upper: math.Inf(1)}}}
	got, err := lsq.SolveWithCosts(t.Context(), p, []float64{-1}, lsq.Settings{})
	if err != nil || got.Status != lsq.Stalled {
		t.Errorf("got %+v and %v, want Stalled", got, err)
	}
}

func TestMalformedCostsAreAnError(t *testing.T) {
	p := &lsq.Problem{Variables: []lsq.Variable{{Upper: 1}}}
	for _, costs := range [][]float64{{}, {1, 2}, {math.NaN()}, {math.Inf(1)}} {
		if _, err := lsq.SolveWithCosts(t.Context(), p, costs, lsq.Settings{}); err == nil {
			t.Errorf("the costs %v were accepted", costs)
		}
	}
}
