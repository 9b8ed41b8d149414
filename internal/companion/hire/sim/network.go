package sim

import (
	"slices"

	"grantplan/internal/companion/hire/model"
)

// A network is a problem with the look-ups that every run needs.
type network struct {
	*model.Problem
	members     [][]int   // by project: its activities
	successors  [][]int   // by activity
	backwards   []int     // the activities, each before its predecessors
	latestStart []float64 // by activity
}

func newNetwork(problem *model.Problem) *network {
	n := &network{
		Problem:    problem,
		members:    make([][]int, len(problem.Projects)),
		successors: make([][]int, len(problem.Activities)),
		backwards:  problem.Order(),
	}
	n.latestStart = problem.LatestStarts(n.backwards)
	slices.Reverse(n.backwards)
	for a, activity := range problem.Activities {
		n.members[activity.Project] = append(n.members[activity.Project], a)
		for _, before := range activity.After {
			n.successors[before] = append(n.successors[before], a)
		}
	}
	return n
}

// moreUrgent reports whether a is under way, has less slack than b or, with the same slack, is listed first.
func (n *network) moreUrgent(a, b int) bool {
	if n.Activities[a].UnderWay || n.Activities[b].UnderWay {
		return n.Activities[a].UnderWay
	}
	if gap := n.latestStart[b] - n.latestStart[a]; gap > model.Instant || gap < -model.Instant {
		return gap > 0
	}
	return a < b
}
