// Package outlook answers the questions that follow from a staffing plan: what to budget, what planning for
// uncertainty was worth, and whom to hire.
package outlook

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"grantplan/internal/staff/model"
)

// A Budget is the amount that outside help stays within with some confidence.
type Budget struct {
	Confidence float64
	Cost       float64 // if demands vary independently, by simulation
	Together   float64 // if all demands run high or low together, exactly
}

// Budgets returns a plan's budgets at 50, 80 and 95% confidence, and the number of simulated outcomes behind them.
func Budgets(p *model.Problem, plan model.Plan, seed uint64) (budgets []Budget, runs int) {
	exposed := slices.DeleteFunc(p.Covers(plan), func(c model.Cover) bool { return c.Outside() == 0 })
	costs := simulate(p, exposed, rand.New(rand.NewPCG(seed, 0)))
	slices.Sort(costs)
	for _, confidence := range []float64{0.5, 0.8, 0.95} {
		b := Budget{Confidence: confidence, Cost: stat.Quantile(confidence, stat.Empirical, costs, nil)}
		for _, c := range exposed {
			b.Together += outcome(p, c, confidence)
		}
		budgets = append(budgets, b)
	}
	return budgets, len(costs)
}

// simulate returns the total cost in many outcomes. The more demands there are, the less their total varies in
// proportion, so fewer outcomes are needed.
func simulate(p *model.Problem, covers []model.Cover, random *rand.Rand) []float64 {
	const draws, fewest, most = 20_000_000, 2_000, 100_000
	costs := make([]float64, min(max(draws/(1+len(covers))/1000*1000, fewest), most))
	for _, c := range covers {
		for run := range costs {
			costs[run] += outcome(p, c, random.Float64())
		}
	}
	return costs
}

// outcome returns what a demand costs if it turns out at a quantile.
func outcome(p *model.Problem, c model.Cover, quantile float64) float64 {
	return p.Skills[c.Skill].Rate * max(c.Days.Quantile(quantile)-c.Covered, 0)
}
