// Package order chooses a fixed work order for every expert, together with their hiring weeks.
//
// It is simulated annealing on a sample average approximation: a plan is scored on a fixed set of scenarios, with a
// penalty for each project that is late in too many of them. The first stage explores on few scenarios. Each later one
// takes the best plans to a larger sample and a lower temperature, which undoes what only suited the smaller.
package order

import (
	"context"
	"math/rand/v2"
	"slices"

	"grantplan/internal/companion/hire/model"
	"grantplan/internal/companion/pacing"
	"grantplan/internal/numeric/parallel"
)

// Settings steer a search.
type Settings struct {
	Seed     uint64
	Effort   float64            // multiplies the moves; above 0
	Targets  []float64          // by project: the chance of being on time to aim for
	Progress func(done float64) // from 0 to 1
}

// A stage runs a number of chains side by side. It is fixed, so that every machine finds the same plan.
type stage struct {
	chains, scenarios int
	moves             int            // of each chain, for each activity that needs an expert
	cooling           pacing.Cooling // temperatures are shares of the cost of a typical move
}

// Each stage has about ten times the scenarios of the one before, and starts no colder than that one ended.
var stages = [...]stage{
	{chains: 4, scenarios: 24, moves: 1500, cooling: pacing.Cooling{From: 0.3, To: 0.01}},
	{chains: 2, scenarios: 200, moves: 300, cooling: pacing.Cooling{From: 0.03, To: 0.002}},
	{chains: 1, scenarios: 2000, moves: 30, cooling: pacing.Cooling{From: 0.002, To: 0.0002}},
}

const (
	// mostWork limits a chain's moves × activities × scenarios, which its time follows, to a few seconds' worth.
	mostWork = 2e9
	// mostCells limits a sample's activities × scenarios, and so its memory.
	mostCells = 2_000_000
)

// Find returns the best policy that it meets before it is done or ctx ends, and the number that it tried.
func Find(ctx context.Context, p *model.Problem, s Settings) (best model.Policy, tried int) {
	net := newNetwork(p)
	if !p.Contested() || ctx.Err() != nil {
		return model.Policy{Hire: p.Earliest(), Rule: model.FixedOrder, Order: net.bySlack()}, 0
	}
	plans := firstPlans(ctx, net, s, stages[0].chains)
	s.Progress(1 / float64(len(stages)+1))
	for i, stage := range stages {
		if ctx.Err() != nil {
			break
		}
		random := func(chain int) *rand.Rand { return rand.New(rand.NewPCG(s.Seed, uint64(i<<8|chain))) }
		sample := newSample(net, min(stage.scenarios, mostCells/len(p.Activities)), s.Targets, random(stage.chains))
		chains := make([]*chain, len(plans))
		for c, plan := range plans {
			chains[c] = newChain(sample, plan, random(c))
		}
		slices.SortStableFunc(chains, byBest)
		chains = chains[:stage.chains]
		moves := int(s.Effort * min(float64(stage.moves*len(net.contested)), mostWork/float64(sample.size())))
		parallel.Each(len(chains), func(c int) { chains[c].anneal(ctx, moves, stage.cooling) })
		slices.SortStableFunc(chains, byBest)
		plans = plans[:0]
		for _, c := range chains {
			plans, tried = append(plans, c.best), tried+c.tried
		}
		s.Progress(float64(i+2) / float64(len(stages)+1))
	}
	return plans[0], tried
}

func byBest(a, b *chain) int { return a.bestScore.compare(b.bestScore) }
