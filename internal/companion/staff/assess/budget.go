package assess

import (
	"context"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"grantplan/internal/companion/staff/model"
)

// A Budget is the amount that outside help stays within with some confidence.
type Budget struct {
	Confidence float64
	Cost       float64 // if demands vary independently, by simulation
	Together   float64 // if all demands run high or low together, exactly
}

// Budgets returns a plan's budgets at 50, 80 and 95% confidence, and the number of simulated outcomes behind them.
func Budgets(ctx context.Context, p *model.Problem, plan model.Plan, seed uint64) (budgets []Budget, runs int) {
	exposed := slices.DeleteFunc(p.Covers(plan), func(c model.Cover) bool { return c.Outside() == 0 })
	costs := simulate(ctx, p, exposed, rand.New(rand.NewPCG(seed, 0)))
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
// proportion, so fewer outcomes are needed. Once ctx has ended it makes do with a tenth of the work.
func simulate(ctx context.Context, p *model.Problem, covers []model.Cover, random *rand.Rand) (costs []float64) {
	const draws, round, most = 20_000_000, 1_000, 100_000
	wanted := min(max(draws/(1+len(covers)), 2*round), most)
	for len(costs) < wanted && (ctx.Err() == nil || len(costs) == 0 || len(costs)*len(covers) < draws/10) {
		var next [round]float64
		for _, c := range covers {
			for run := range next {
				next[run] += outcome(p, c, random.Float64())
			}
		}
		costs = append(costs, next[:]...)
	}
	return costs
}

// outcome returns what a demand costs if it turns out at a quantile.
func outcome(p *model.Problem, c model.Cover, quantile float64) float64 {
	return p.Skills[c.Skill].Rate * max(c.Days.Quantile(quantile)-c.Covered, 0)
}
