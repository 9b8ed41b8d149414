package sim

import (
	"slices"

	"grantplan/internal/planner/hire/model"
)

// A network is a problem with the look-ups that every run needs.
type network struct {
	*model.Problem
	members     [][]int   // by project: its activities
	successors  [][]int   // by activity
	backwards   []int     // the activities, each before its predecessors
	latestStart []float64 // by activity: the last start that meets the due week, on mean durations and with no waiting
}

func newNetwork(problem *model.Problem) *network {
	n := &network{
		Problem:     problem,
		members:     make([][]int, len(problem.Projects)),
		successors:  make([][]int, len(problem.Activities)),
		backwards:   problem.Order(),
		latestStart: make([]float64, len(problem.Activities)),
	}
	slices.Reverse(n.backwards)
	for a, activity := range problem.Activities {
		n.members[activity.Project] = append(n.members[activity.Project], a)
		for _, before := range activity.After {
			n.successors[before] = append(n.successors[before], a)
		}
	}
	for _, a := range n.backwards {
		activity := problem.Activities[a]
		latestEnd := problem.Projects[activity.Project].Due
		for _, next := range n.successors[a] {
			latestEnd = min(latestEnd, n.latestStart[next])
		}
		n.latestStart[a] = latestEnd - activity.Duration.Mean()
	}
	return n
}

// moreUrgent reports whether a has less slack than b or, with the same slack, is listed first.
func (n *network) moreUrgent(a, b int) bool {
	if gap := n.latestStart[b] - n.latestStart[a]; gap > model.Instant || gap < -model.Instant {
		return gap > 0
	}
	return a < b
}
