package assess

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"grantplan/internal/companion/staff/market"
	"grantplan/internal/companion/staff/model"
	"grantplan/internal/companion/staff/stafftest"
	"grantplan/internal/companion/triangular"
	"grantplan/internal/dev/long"
	"grantplan/internal/numeric/sums"
)

var size = stafftest.Size{Projects: 5, Activities: 3, Slack: 1, People: 6, Skills: 4}

func staffed(p *model.Problem) model.Plan {
	plan, _ := market.New(p).Staff(p.Earliest())
	return plan
}

// Demands are drawn by gonum and covered from the raw assignments, so nothing is shared with the closed form.
func TestSimulationConfirmsTheClosedFormAndTheBudgets(t *testing.T) {
	for seed := range long.Pick[uint64](4, 12) {
		p := stafftest.Awkward(size, seed)
		if seed%3 == 0 {
			p = stafftest.Typical(size, seed)
		}
		plan := staffed(p)
		costs := playOut(p, plan, 20_000)
		mean, deviation := sums.MeanStdDev(costs)
		if cost := p.Objective(plan); math.Abs(cost-mean) > 4*stat.StdErr(deviation, float64(len(costs)))+1e-6 {
			t.Errorf("seed %d: closed form %v, simulated %v", seed, cost, mean)
		}
		slices.Sort(costs)
		budgets, _ := Budgets(t.Context(), p, plan, seed)
		for _, b := range budgets {
			low := stat.Quantile(b.Confidence-0.015, stat.Empirical, costs, nil)
			high := stat.Quantile(b.Confidence+0.015, stat.Empirical, costs, nil)
			if b.Cost < low-1e-6 || b.Cost > high+1e-6 {
				t.Errorf("seed %d: budget %v at %v, want %v to %v", seed, b.Cost, b.Confidence, low, high)
			}
		}
	}
}

func playOut(p *model.Problem, plan model.Plan, runs int) []float64 {
	costs, source := make([]float64, runs), rand.NewPCG(5, 6)
	for a, activity := range p.Activities {
		for _, d := range activity.Demands {
			covered := 0.0
			for _, work := range plan.Assignments {
				if work.Activity == a && work.Skill == d.Skill {
					covered += work.Days * p.People[work.Person].Efficiency(d.Skill)
				}
			}
			draw := func() float64 { return d.Days.Min }
			if d.Days.Min < d.Days.Max {
				draw = distuv.NewTriangle(d.Days.Min, d.Days.Max, d.Days.Mode, source).Rand
			}
			for run := range costs {
				costs[run] += p.Skills[d.Skill].Rate * max(draw()-covered, 0)
			}
		}
	}
	return costs
}

// One person with 16 days faces a demand of 0 to 20, most likely 10, at 300 a day.
func TestOutlookWorkedOnPaper(t *testing.T) {
	p := &model.Problem{
		Skills:     []model.Skill{{Rate: 300}},
		People:     []model.Person{{Days: 16, Abilities: []model.Ability{{Efficiency: 1}}}},
		Projects:   []model.Project{{Earliest: 1, Latest: 1, Count: 1}},
		Activities: []model.Activity{{Number: 1, Demands: []model.Demand{{Days: triangular.Dist{Mode: 10, Max: 20}}}}},
	}
	budgets, _ := Budgets(t.Context(), p, staffed(p), 1)
	mean := JudgeMeanPlan(p, staffed(p.AtMean()))
	saving, share := mean.Saving(p.Objective(staffed(p)))
	for name, c := range map[string]struct{ got, want float64 }{
		"promised":       {mean.Promised, 0},
		"expected":       {mean.Expected, 300 * 1000.0 / 600},
		"restaffed":      {mean.Restaffed, 300 * 64.0 / 600},
		"understatement": {mean.Understatement(), 1},
		"saving":         {saving, 468},
		"saving's share": {share, 0.936},
		"budget at 80%":  {budgets[1].Cost, 0},
		"budget at 95%":  {budgets[2].Together, 300 * (4 - math.Sqrt(10))},
		"hire":           {Hires(p, p.Earliest()).Options[0].Saving, 32},
	} {
		if math.Abs(c.got-c.want) > 1e-6 {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}

func TestHireSavesWhatARealNewcomerWould(t *testing.T) {
	for seed := range uint64(300) {
		p := stafftest.Awkward(size, seed)
		before, hiring := p.Objective(staffed(p)), Hires(p, p.Earliest())
		for i, hire := range hiring.Options {
			more := *p
			more.People = append(slices.Clone(p.People),
				model.Person{Days: hiring.Days, Abilities: []model.Ability{{Skill: hire.Skill, Efficiency: 1}}})
			if want := before - more.Objective(staffed(&more)); math.Abs(hire.Saving-want) > 1e-4 {
				t.Fatalf("seed %d, skill %d: saving %v, want %v", seed, hire.Skill, hire.Saving, want)
			}
			if i > 0 && hire.Saving > hiring.Options[i-1].Saving {
				t.Fatalf("seed %d: out of order: %v", seed, hiring.Options)
			}
		}
	}
}
