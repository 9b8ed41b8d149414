package search

import (
	"math"
	"math/rand/v2"
	"testing"

	"grantplan/internal/companion/staff/market"
	"grantplan/internal/companion/staff/stafftest"
)

// bestSet tries every set of a picker's options from some index on, and staffs each afresh.
func bestSet(p *picker, chosen []int, from int) float64 {
	period := p.market.NewPeriod(p.period, chosen)
	p.market.NewSolver().Clear(period)
	best := period.Cost()
	for _, o := range p.options[from:] {
		best = min(best, bestSet(p, append(chosen, o.activity), o.next)-o.reward)
	}
	return best
}

func TestPickAgreesWithBruteForce(t *testing.T) {
	for seed, problem := range small {
		s, random := newSpace(problem), rand.New(rand.NewPCG(seed, 0))
		var usual []market.Price
		for range s.Skills {
			usual = append(usual, market.NewPrice(random.Float64()))
		}
		p := s.newPicker(s.market.NewSolver(), min(2+int(seed%3), s.Horizon()), usual)
		for range 4 { // on the same tree
			for i := range p.options {
				p.options[i].reward = s.OutsideCost(p.options[i].activity) * (1.2*random.Float64() - 0.1)
			}
			if want := bestSet(p, p.fixed, 0); !p.pick(func() bool { return false }) || math.Abs(p.value-want) > 1e-3 {
				t.Fatalf("seed %d: got %v, want %v", seed, p.value, want)
			}
		}
	}
}

func TestDecompositionNeverPassesTheOptimum(t *testing.T) {
	for seed, p := range small {
		s, want := newSpace(p), cheapest(p, nil)
		poor := s.newState(s.market.NewSolver(), p.Earliest())
		prover := s.newProver(poor, newBudget(t.Context(), 1, nil))
		prover.decompose(t.Context(), poor.cost(), 1)
		if prover.bound() > want+tolerance(want) {
			t.Errorf("seed %d: bound %v above the optimum %v", seed, prover.bound(), want)
		}
	}
}

func TestDecompositionNarrowsAWideGap(t *testing.T) {
	p := stafftest.Typical(stafftest.Size{Projects: 7, Activities: 4, Slack: 2, People: 5, Skills: 4}, 2)
	s, best := newSpace(p), optimise(t.Context(), p, pass{Effort: 0.1, NoProof: true})
	prover := s.newProver(s.newState(s.market.NewSolver(), best.Plan.Schedule), newBudget(t.Context(), 1e9, nil))
	before := 1 - prover.bound()/best.Cost
	prover.decompose(t.Context(), best.Cost, 2)
	if after := 1 - prover.bound()/best.Cost; before < 0.1 || after > 0.02 || after < 0 {
		t.Errorf("the gap went from %.3f to %.3f", before, after)
	}
}
