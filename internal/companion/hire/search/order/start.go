package order

import (
	"cmp"
	"context"
	"slices"

	"grantplan/internal/companion/hire/model"
	"grantplan/internal/companion/shop"
	"grantplan/internal/numeric/parallel"
)

const (
	// shopChains is how many times the problem is solved as a job shop. One chain can end a few percent off.
	shopChains = 8
	// shopMoves is the length of such a chain for each activity of an expert, and mostShopWork limits its moves ×
	// activities.
	shopMoves, mostShopWork = 5000, 5e7
)

// firstPlans returns so many plans to start from, all with everyone hired at once. One has the least slack first. The
// others are the best solutions of the job shop of mean durations, whose moves on critical paths find short orders far
// sooner than blind ones do.
func firstPlans(ctx context.Context, net *network, s Settings, count int) []model.Policy {
	bySlack, relaxed := net.bySlack(), net.jobShop()
	moves := s.Effort * min(shopMoves*float64(len(net.contested)), mostShopWork/float64(len(net.Activities)))
	solved := make([]shop.Result, shopChains)
	parallel.Each(len(solved), func(i int) {
		settings := shop.Settings{Seed: s.Seed, Stream: uint64(i), Moves: int(moves), Start: bySlack}
		solved[i] = shop.Anneal(ctx, relaxed, settings)
	})
	slices.SortStableFunc(solved, func(a, b shop.Result) int { return cmp.Compare(a.Cost, b.Cost) })
	var plans []model.Policy
	for _, r := range append(solved[:count-1], shop.Result{Order: bySlack}) {
		plans = append(plans, model.Policy{Hire: net.Earliest(), Rule: model.FixedOrder, Order: net.pin(r.Order)})
	}
	return plans
}

// bySlack returns the activities in the order of their latest starts.
func (n *network) bySlack() []int {
	order, latest := slices.Clone(n.order), n.LatestStarts(n.order)
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(latest[a], latest[b]) })
	return n.pin(order)
}

// jobShop returns the problem with mean durations, in which only delay costs anything.
func (n *network) jobShop() *shop.Problem {
	lateWeek := rankingPrice * n.weeklyRate()
	relaxed := &shop.Problem{
		Capacity: slices.Repeat([]int{1}, len(n.Experts)),
		Cost: func(p int, end float64) float64 {
			project := &n.Projects[p]
			return project.Penalty(end) + project.Confidence*lateWeek*max(end-project.Due, 0)
		},
	}
	free := make([]float64, len(n.Experts)) // when each can first take up something new
	for e, expert := range n.Experts {
		free[e] = float64(expert.Earliest)
	}
	for _, a := range n.Activities {
		if a.UnderWay {
			free[a.Expert] = a.Duration.Mean()
		}
	}
	for _, a := range n.Activities {
		task := shop.Task{
			Duration: a.Duration.Mean(), Release: n.Projects[a.Project].Accepted, Resource: shop.None, Project: a.Project,
		}
		if a.Expert != model.Nobody && !a.UnderWay {
			task.Resource, task.Release = a.Expert, max(task.Release, free[a.Expert])
		}
		for _, before := range a.After {
			task.After = append(task.After, shop.Link{Task: before})
		}
		relaxed.Tasks = append(relaxed.Tasks, task)
	}
	return relaxed
}
