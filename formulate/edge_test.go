package formulate

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"

	"grantplan/internal/dev/generate"
	"grantplan/lsq"
	"grantplan/portfolio"
)

var edgePortfolios = flag.Uint64("edge", 0, "take so many random portfolios to the edge of feasibility, not just a few")

// Halving towards the least budgets that suffice must give a verdict at every step, down to the last digits.
func TestBudgetsThatOnlyJustSuffice(t *testing.T) {
	for seed := range uint64(4) {
		halveBudgets(t, generate.Crowded(generate.Options{Projects: 4, Seed: seed, Rules: seed%2 == 1}), 42)
	}
}

// At the very edge, multipliers are huge, and weights far apart magnify them further.
func TestEdgeOfFeasibilityUnderExtremeWeights(t *testing.T) {
	const halvings = 33
	seeds := []uint64{21, 118, 138, 308, 335, 630, 781, 2048} // these have gone wrong before
	if *edgePortfolios > 0 {
		seeds = nil
		for seed := range *edgePortfolios {
			seeds = append(seeds, seed)
		}
	}
	for _, seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { halveBudgets(t, underExtremeWeights(seed), halvings) })
	}
}

// underExtremeWeights returns a small random portfolio with hard budgets, and weights from 1e-6 to 1e6.
func underExtremeWeights(seed uint64) *portfolio.Portfolio {
	random, weights := rand.New(rand.NewPCG(seed, 99)), []float64{0, 1e-6, 1e-3, 1, 1e3, 1e6}
	p := generate.Crowded(generate.Options{
		Projects: 3 + random.IntN(4), Seed: seed, Pending: random.IntN(3),
		Rules: random.IntN(2) == 0, Booked: random.IntN(3) == 0, Scenarios: random.IntN(4) == 0,
	})
	s := &p.Settings
	s.TargetWeight = weights[1+random.IntN(len(weights)-1)]
	for _, w := range []*float64{&s.UnderspendWeight, &s.ShortfallWeight, &s.OverloadWeight} {
		*w = weights[random.IntN(len(weights))]
	}
	return p
}

func halveBudgets(t *testing.T, p *portfolio.Portfolio, times int) {
	t.Helper()
	tooLittle, enough := 0.1, 1.0
	for range times {
		scale := (tooLittle + enough) / 2
		r, err := Solve(t.Context(), p.ScaleBudgets(scale), Options{})
		if err == nil && r.Status == portfolio.Infeasible {
			tooLittle = scale
			continue
		}
		mustBeOptimal(t, p.ScaleBudgets(scale), Options{}, r, err)
		enough = scale
	}
}

// Steps and iterations are counted, not timed, so these hold on any machine. Each limit is about twice what is needed.
func TestNoPlanTakesLittleWork(t *testing.T) {
	p := newModel(crowded(60).ScaleBudgets(0.8), nil).problem
	proof, err := lsq.Solve(t.Context(), &p.Problem, lsq.Settings{})
	if err != nil || proof.Status != lsq.Infeasible || proof.Steps > 12 {
		t.Errorf("%v after %d steps, error %v", proof.Status, proof.Steps, err)
	}
	least, err := p.leastMiss(t.Context(), p.rowsOfKind(portfolio.RequiredHours), p.rowsOfKind())
	if err != nil {
		t.Fatal(err)
	}
	if least.Iterations > 1000 {
		t.Errorf("the least shortfall takes %d iterations", least.Iterations)
	}
}

// Ten times the projects must not take much more work for each, although people's hours then tie them all together.
func TestNoPlanTakesLittleMoreWorkWhenLarge(t *testing.T) {
	p := newModel(crowded(600).ScaleBudgets(0.85), nil).problem
	least, err := p.leastMiss(t.Context(), p.rowsOfKind(portfolio.RequiredHours), p.rowsOfKind())
	if err != nil {
		t.Fatal(err)
	}
	if least.Steps > 35 || least.Iterations > 1000 {
		t.Errorf("the least shortfall takes %d steps and %d iterations", least.Steps, least.Iterations)
	}
}

func TestTheClosestPlanIsTheBestUnderTheEasedRules(t *testing.T) {
	for seed := range uint64(4) {
		p := generate.Crowded(generate.Options{Projects: 6, Seed: seed, Rules: seed%2 == 1}).ScaleBudgets(0.6)
		m := newModel(p, nil)
		e, err := ease(t.Context(), m.problem)
		if err != nil || len(e.missed) == 0 {
			t.Fatalf("seed %d: nothing is eased, error %v", seed, err)
		}
		_, got, err := m.closest(t.Context(), e)
		best, err2 := m.easedResult(t.Context(), e, Options{})
		if err != nil || err2 != nil || got > best.Objective*(1+1e-5) {
			t.Errorf("seed %d: objective %v against %+v, errors %v and %v", seed, got, best, err, err2)
		}
	}
}
