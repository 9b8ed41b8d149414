package market_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"

	"grantplan/internal/companion/staff/market"
	"grantplan/internal/companion/staff/model"
	"grantplan/internal/companion/staff/stafftest"
	"grantplan/internal/companion/triangular"
)

// problems yields small and awkward problems, and a few larger ones, each also at its mean.
func problems(yield func(seed uint64, p *model.Problem) bool) {
	for seed := range uint64(1500) {
		p := stafftest.Awkward(stafftest.Size{Projects: 6, Activities: 3, Slack: 2, People: 14, Skills: 7}, seed)
		if seed%50 == 0 {
			p = stafftest.Typical(stafftest.Size{Projects: 40, Activities: 6, Slack: 2, People: 60, Skills: 15}, seed)
		}
		if !yield(seed, p) || !yield(seed, p.AtMean()) {
			return
		}
	}
}

// The cost comes from the model's own formula and the bound from the prices, so their meeting proves both right.
func TestStaffingMeetsItsBound(t *testing.T) {
	for seed, p := range problems {
		plan, bound := market.New(p).Staff(p.Earliest())
		if err := p.Check(plan); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if cost := p.Objective(plan); !(math.Abs(cost-bound) <= 1e-9*p.AllOutside()) {
			t.Fatalf("seed %d: cost %v, bound %v", seed, cost, bound)
		}
		for _, c := range p.Covers(plan) {
			if c.Covered > c.Days.Max+1e-9 {
				t.Fatalf("seed %d: %v days cover a demand of at most %v", seed, c.Covered, c.Days.Max)
			}
		}
	}
}

func TestChangedPeriodCostsTheSameAsAFreshOne(t *testing.T) {
	for seed, p := range problems {
		m, random := market.New(p), rand.New(rand.NewPCG(seed, 1))
		solver, period, in := m.NewSolver(), m.NewPeriod(1, nil), make([]bool, len(p.Activities))
		for range 20 {
			a := random.IntN(len(in))
			in[a] = !in[a]
			if in[a] {
				period.Add(a)
			} else {
				period.Remove(a)
			}
			solver.Clear(period)
			var held []int
			for a := range in {
				if in[a] {
					held = append(held, a)
				}
			}
			fresh := m.NewPeriod(1, held)
			solver.Clear(fresh)
			if !(math.Abs(period.Cost()-fresh.Cost()) <= 1e-9*p.AllOutside()) {
				t.Fatalf("seed %d: %v after changes, %v afresh", seed, period.Cost(), fresh.Cost())
			}
		}
	}
}

func TestAnyPricesGiveALowerBound(t *testing.T) {
	for seed, p := range problems {
		m, random := market.New(p), rand.New(rand.NewPCG(seed, 1))
		plan, _ := m.Staff(p.Earliest())
		prices, bound := make([]market.Price, len(p.Skills)), 0.0
		for s := range prices {
			prices[s] = market.NewPrice(1.4*random.Float64() - 0.2)
		}
		for a := range p.Activities {
			bound += m.Charge(a, prices)
		}
		for period := 1; period <= p.Horizon(); period++ {
			bound -= m.Wages(period, prices, nil)
		}
		if cost := p.Objective(plan); bound > cost+1e-6 {
			t.Fatalf("seed %d: bound %v above cost %v", seed, bound, cost)
		}
	}
}

// Sizes are spread over all that a workbook may hold.
func TestExtremeNumbers(t *testing.T) {
	for seed := range uint64(1500) {
		p := stafftest.Awkward(stafftest.Size{Projects: 6, Activities: 3, People: 14, Skills: 7}, seed)
		random := rand.New(rand.NewPCG(seed, 1))
		scale := func(decades float64) float64 { return math.Pow(10, decades*(2*random.Float64()-1)) }
		for s := range p.Skills {
			p.Skills[s].Rate *= scale(4)
		}
		for i := range p.People {
			p.People[i].Days *= scale(3)
			for a := range p.People[i].Abilities {
				p.People[i].Abilities[a].Efficiency *= scale(2.5)
			}
		}
		for _, a := range p.Activities {
			for i, d := range a.Demands {
				size, spread := scale(4), min(scale(12), 1)
				low := d.Days.Min * size
				a.Demands[i].Days = triangular.Dist{
					Min: low, Mode: low + (d.Days.Mode-d.Days.Min)*size*spread, Max: low + (d.Days.Max-d.Days.Min)*size*spread,
				}
			}
		}
		plan, bound := market.New(p).Staff(p.Earliest())
		if err := p.Check(plan); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if cost := p.Objective(plan); !(math.Abs(cost-bound) <= 1e-6*p.AllOutside()) {
			t.Fatalf("seed %d: cost %v, bound %v", seed, cost, bound)
		}
	}
}

// Ana is better at the dearer skill, but only she can do the other, so Ben must take the dearer one.
func TestStaffingWorkedOnPaper(t *testing.T) {
	p := &model.Problem{
		Skills: []model.Skill{{Name: "dear", Rate: 900}, {Name: "cheap", Rate: 600}},
		People: []model.Person{
			{Name: "Ana", Days: 10, Abilities: []model.Ability{{Skill: 0, Efficiency: 2}, {Skill: 1, Efficiency: 1}}},
			{Name: "Ben", Days: 20, Abilities: []model.Ability{{Skill: 0, Efficiency: 0.5}},
				Absences: []model.Absence{{From: 1, To: 1, Days: 4}}},
		},
		Projects: []model.Project{{Name: "P", Earliest: 1, Latest: 1, Count: 1}},
		Activities: []model.Activity{{Number: 1, Demands: []model.Demand{
			{Skill: 0, Days: triangular.Exactly(12)}, {Skill: 1, Days: triangular.Exactly(9)},
		}}},
	}
	plan, bound := market.New(p).Staff(p.Earliest())
	want := []model.Assignment{{Skill: 0, Person: 0, Days: 2}, {Skill: 0, Person: 1, Days: 16}, {Skill: 1, Days: 8}}
	if diff := cmp.Diff(want, plan.Assignments); diff != "" || math.Abs(bound-600) > 1e-9 {
		t.Errorf("bound %v, want 600; assignments:\n%s", bound, diff)
	}
}

// BenchmarkClear measures what the search does most: staffing a period again after one activity has left it.
func BenchmarkClear(b *testing.B) {
	for name, size := range map[string]stafftest.Size{
		"20 projects":  {Projects: 20, Activities: 6, Slack: 2, People: 10, Skills: 10},
		"250 projects": {Projects: 250, Activities: 6, Slack: 2, People: 250, Skills: 10},
	} {
		b.Run(name, func(b *testing.B) {
			const busiest = 6
			p := stafftest.Typical(size, 1)
			var held []int
			for a, period := range p.Earliest() {
				if period == busiest {
					held = append(held, a)
				}
			}
			solver, trial := market.New(p).NewSolver(), new(market.Period)
			period := solver.Periods(p.Earliest())[busiest]
			solver.Work = 0
			for i := 0; b.Loop(); i++ {
				trial.Set(period)
				trial.Remove(held[i%len(held)])
				solver.Clear(trial)
			}
			b.ReportMetric(float64(solver.Work)/float64(b.N), "work/op")
		})
	}
}
