package sim

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"grantplan/internal/companion/hire/hiretest"
	"grantplan/internal/companion/hire/model"
)

func TestAFixedOrderMakesAnExpertWait(t *testing.T) {
	problem := hiretest.WorthWaiting()
	got := New(problem, 1).Play(model.Policy{Hire: []int{0}, Rule: model.FixedOrder, Order: []int{1, 0}}, []float64{20, 3})
	want := &Run{
		Ready: []float64{0, 1}, Start: []float64{4, 1}, End: []float64{24, 4},
		Finish: []float64{24, 4}, Release: []float64{24}, Idle: []float64{1}, Cost: 2000,
	}
	if diff := gocmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

// The two ways to play a run share no code, and must agree when the order is the one that the events led to.
func TestAFixedOrderReplaysAPairwiseRun(t *testing.T) {
	for seed := range uint64(30) {
		problem, random := hiretest.Random(seed, 3, 5, 12), rand.New(rand.NewPCG(seed, 1))
		var durations []float64
		for _, a := range problem.Activities {
			durations = append(durations, a.Duration.Quantile(random.Float64()))
		}
		s, policy := New(problem, seed), model.Policy{Hire: []int{3, 20, 40}}
		want := s.Play(policy, durations)
		policy.Rule, policy.Order = model.FixedOrder, problem.Order()
		slices.SortFunc(policy.Order, func(a, b int) int { return cmp.Compare(want.Start[a], want.Start[b]) })
		if diff := gocmp.Diff(want, s.Play(policy, durations), cmpopts.EquateApprox(0, 1e-6)); diff != "" {
			t.Fatalf("seed %d (-events +order):\n%s", seed, diff)
		}
	}
}

func TestWorkUnderWayGoesOn(t *testing.T) {
	problem := hiretest.WorthWaiting()
	problem.Projects[1].Accepted, problem.Activities[0].UnderWay = 0, true
	for _, rule := range []model.Rule{model.Pairwise, model.MinimumSlack} {
		got := New(problem, 1).Worst(model.Policy{Hire: []int{0}, Rule: rule}).Start
		if !slices.Equal(got, []float64{0, 25}) {
			t.Errorf("rule %d: starts in weeks %v", rule, got)
		}
	}
}

// Otherwise the fresh runs would test other decisions than those that the search saw.
func TestAPartDecidesAloneAsItDoesInTheWhole(t *testing.T) {
	whole := hiretest.Beside(hiretest.Random(4, 2, 6, 10), hiretest.Random(5, 2, 6, 10))
	all := New(whole, 1).Worst(model.Policy{Hire: []int{20, 40, 20, 40}})
	part := whole.Parts()[1]
	for a, start := range New(part.Problem, 1).Worst(model.Policy{Hire: []int{20, 40}}).Start {
		if want := all.Start[part.ActivityIDs[a]]; start != want {
			t.Fatalf("activity %d starts in week %v alone, and in week %v in the whole", a, start, want)
		}
	}
}
