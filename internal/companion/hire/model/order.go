package model

import (
	"slices"

	"grantplan/internal/companion/precedence"
)

// Order returns the activities so that each comes after its predecessors. It panics if there is a cycle.
func (p *Problem) Order() []int {
	after := make([][]int, len(p.Activities))
	for a, activity := range p.Activities {
		after[a] = activity.After
	}
	return precedence.Order(after)
}

// LatestStarts returns the last week in which each activity can start for its project to be on time, on mean durations
// and with no waiting. It takes the problem's Order.
func (p *Problem) LatestStarts(order []int) []float64 {
	latest := make([]float64, len(p.Activities))
	for a, activity := range p.Activities {
		latest[a] = p.Projects[activity.Project].Due
	}
	for _, a := range slices.Backward(order) {
		latest[a] -= p.Activities[a].Duration.Mean()
		for _, before := range p.Activities[a].After {
			latest[before] = min(latest[before], latest[a])
		}
	}
	return latest
}
