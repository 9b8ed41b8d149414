package order

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"grantplan/internal/companion/hire/hiretest"
	"grantplan/internal/companion/hire/model"
	"grantplan/internal/companion/hire/sim"
	"grantplan/internal/companion/triangular"
)

func settings(p *model.Problem, seed uint64) Settings {
	s := Settings{Seed: seed, Effort: 0.3, Progress: func(float64) {}}
	for _, project := range p.Projects {
		s.Targets = append(s.Targets, project.Confidence)
	}
	return s
}

// fault returns what is wrong with a plan, if anything.
func fault(p *model.Problem, plan model.Policy) error {
	placed, begun := make([]bool, len(p.Activities)), make([]bool, len(p.Experts))
	for _, a := range plan.Order {
		activity := p.Activities[a]
		if placed[a] || slices.ContainsFunc(activity.After, func(before int) bool { return !placed[before] }) {
			return fmt.Errorf("activity %d is out of place in %v", a, plan.Order)
		}
		placed[a] = true
		if activity.Expert != model.Nobody {
			if activity.UnderWay && begun[activity.Expert] {
				return fmt.Errorf("activity %d is interrupted in %v", a, plan.Order)
			}
			begun[activity.Expert] = true
		}
	}
	for e, week := range plan.Hire {
		if week < p.Experts[e].Earliest || week > p.Experts[e].Latest {
			return fmt.Errorf("expert %d is hired in week %d", e, week)
		}
	}
	if slices.Contains(placed, false) {
		return fmt.Errorf("%v is incomplete", plan.Order)
	}
	return nil
}

// awkward has activities that take no time, one that is under way after a finished one, and limits on hiring.
func awkward(seed uint64) *model.Problem {
	p := hiretest.Random(seed, 3, 4, 9)
	for a := 0; a < len(p.Activities); a += 4 {
		p.Activities[a].Duration = triangular.Exactly(0)
	}
	p.Experts[0].Employed, p.Experts[0].Latest, p.Experts[1].Earliest, p.Experts[1].Latest = true, 0, 5, 12
	p.Projects[0].Accepted, p.Activities[0].Expert = 0, model.Nobody
	p.Activities[1].Expert, p.Activities[1].After, p.Activities[1].UnderWay = 0, []int{0}, true
	return p
}

// After any moves, taken or not, the chain's plan is valid and its running score is the simulator's.
func TestAChainKeepsTrueCosts(t *testing.T) {
	for seed := range uint64(20) {
		p, random := awkward(seed), rand.New(rand.NewPCG(seed, 0))
		net, s := newNetwork(p), settings(p, seed)
		sample := newSample(net, 5, s.Targets, random)
		c := newChain(sample, model.Policy{Hire: p.Earliest(), Rule: model.FixedOrder, Order: net.pin(p.Order())}, random)
		for range 300 {
			c.step(c.rate * c.weeks)
			if err := fault(p, c.next); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
		got, want, simulator := c.idle, 0.0, sim.New(p, 1)
		for _, o := range c.outcomes {
			got += o.penalty
		}
		for k := range sample.scenarios {
			var durations []float64
			for _, row := range sample.durations {
				durations = append(durations, row[drawn+k])
			}
			want += simulator.Play(c.plan, durations).Cost / float64(sample.scenarios)
		}
		if math.Abs(got-want) > 1e-6 {
			t.Errorf("seed %d: the chain has %v, the simulator %v", seed, got, want)
		}
	}
}

// orders yields every order of a problem's activities, in one slice that it reuses.
func orders(p *model.Problem) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		var extend func(order []int) bool
		extend = func(order []int) bool {
			if len(order) == len(p.Activities) {
				return yield(order)
			}
			missing := func(a int) bool { return !slices.Contains(order, a) }
			for a, activity := range p.Activities {
				if missing(a) && !slices.ContainsFunc(activity.After, missing) && !extend(append(order, a)) {
					return false
				}
			}
			return true
		}
		extend(nil)
	}
}

// Each job is a project here, with salaries, two kinds of penalty and an expert to hire.
func TestAgreesWithBruteForce(t *testing.T) {
	for seed := range uint64(12) {
		p := hiretest.JobShop(seed, 3, 2)
		p.Experts = []model.Expert{{WeeklyCost: 3, Employed: true}, {WeeklyCost: 5, Latest: 40}}
		p.Projects = []model.Project{
			{Due: 20, WeeklyPenalty: 4}, {Accepted: 3, Due: 25, FixedPenalty: 60}, {Due: 30, Confidence: 1},
		}
		for a := range p.Activities {
			p.Activities[a].Project = a / 2
			p.Activities[a].Duration = triangular.Exactly(math.Ceil(p.Activities[a].Duration.Max / 8))
		}
		simulator := sim.New(p, 1)
		cost := func(plan model.Policy) float64 {
			if run := simulator.Worst(plan); !p.Projects[2].Late(run.Finish[2]) {
				return run.Cost
			}
			return math.Inf(1)
		}
		want := math.Inf(1)
		for order := range orders(p) {
			for week := range 41 {
				want = min(want, cost(model.Policy{Hire: []int{0, week}, Rule: model.FixedOrder, Order: order}))
			}
		}
		if plan, _ := Find(t.Context(), p, settings(p, seed)); fault(p, plan) != nil || cost(plan) != want {
			t.Errorf("seed %d: %v costs %v, want %v", seed, plan, cost(plan), want)
		}
	}
}

func TestFindsTheShortestJobShop(t *testing.T) {
	for seed := range uint64(6) {
		p := hiretest.JobShop(seed, 3, 3)
		simulator, want := sim.New(p, 1), math.Inf(1)
		for order := range orders(p) {
			want = min(want, simulator.Worst(model.Policy{Hire: p.Earliest(), Rule: model.FixedOrder, Order: order}).Cost)
		}
		if plan, _ := Find(t.Context(), p, settings(p, seed)); simulator.Worst(plan).Cost != want {
			t.Errorf("seed %d: takes %v weeks, want %v", seed, simulator.Worst(plan).Cost, want)
		}
	}
}

// Only the order that costs most meets the Confidence, and no penalty points to it.
func TestAConfidenceIsKeptAtAnyPrice(t *testing.T) {
	p := hiretest.WorthWaiting()
	p.Projects[0].Due, p.Projects[1] = 1000, model.Project{Accepted: 14, Due: 24, Confidence: 0.9}
	if plan, _ := Find(t.Context(), p, settings(p, 1)); !slices.Equal(plan.Order, []int{1, 0}) {
		t.Errorf("got the order %v", plan.Order)
	}
}
