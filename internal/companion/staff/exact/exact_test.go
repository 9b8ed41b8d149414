package exact

import (
	"math"
	"testing"

	"grantplan/internal/companion/staff/market"
	"grantplan/internal/companion/staff/model"
	"grantplan/internal/companion/staff/stafftest"
	"grantplan/internal/dev/long"
	"grantplan/internal/numeric/mip"
)

var size = stafftest.Size{Projects: 3, Activities: 2, Slack: 2, People: 4, Skills: 3}

// samplingError is the most by which the sample may understate a cost, as a share of buying everything outside.
const samplingError = 2e-4

func TestEveryPlanIsASolutionThatCostsAShadeLess(t *testing.T) {
	for seed := range uint64(60) {
		p := stafftest.Awkward(size, seed)
		for schedule := range stafftest.Schedules(p) {
			plan, _ := market.New(p).Staff(schedule)
			g := build(p, plan)
			if err := g.Check(g.values, 1e-8); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if short := p.Objective(plan) - g.Objective(g.values); short < -1e-6 || short > 1e-6+samplingError*p.AllOutside() {
				t.Fatalf("seed %d: the program understates the cost by %v", seed, short)
			}
		}
	}
}

func TestSolverAgreesWithBruteForce(t *testing.T) {
	solver, err := mip.Find()
	if err != nil {
		t.Skip("no integer programming solver is installed")
	}
	for seed := range long.Pick[uint64](5, 12) {
		p := stafftest.Awkward(size, seed)
		if seed%6 == 0 {
			p = stafftest.Typical(size, seed)
		}
		cost := func(s model.Schedule) float64 {
			plan, _ := market.New(p).Staff(s)
			return p.Objective(plan)
		}
		want := math.Inf(1)
		for schedule := range stafftest.Schedules(p) {
			want = min(want, cost(schedule))
		}
		got, err := Solve(t.Context(), solver, p, model.Plan{Schedule: p.Earliest()})
		if err != nil || !got.Finished {
			t.Fatalf("seed %d: %v, %+v", seed, err, got)
		}
		slack := 1e-3 + samplingError*p.AllOutside()
		if got.Bound > want+1e-3 || got.Bound < want-slack || cost(got.Schedule) > want+slack {
			t.Errorf("seed %d: cost %v and bound %v, want %v", seed, cost(got.Schedule), got.Bound, want)
		}
	}
}
