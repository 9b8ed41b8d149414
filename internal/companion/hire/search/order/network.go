package order

import (
	"slices"

	"grantplan/internal/companion/hire/model"
)

// A network is a problem with the look-ups that the search needs. It never changes.
type network struct {
	*model.Problem
	order      []int   // each activity after its predecessors
	successors [][]int // by activity
	sinks      [][]int // by project: the activities that no other comes after
	pinned     []bool  // by activity: it is under way, or leads to one that is, and so heads every order
	head       int     // the number that are pinned
	contested  []int   // the activities of experts, but for those that are pinned
	hireable   []int   // the experts whose week is to be chosen
}

func newNetwork(p *model.Problem) *network {
	n := &network{
		Problem: p, order: p.Order(), successors: make([][]int, len(p.Activities)),
		sinks: make([][]int, len(p.Projects)), pinned: make([]bool, len(p.Activities)), hireable: p.Hireable(),
	}
	for _, a := range slices.Backward(n.order) {
		activity := &p.Activities[a]
		if len(n.successors[a]) == 0 {
			n.sinks[activity.Project] = append(n.sinks[activity.Project], a)
		}
		n.pinned[a] = n.pinned[a] || activity.UnderWay
		if n.pinned[a] {
			n.head++
		} else if activity.Expert != model.Nobody {
			n.contested = append(n.contested, a)
		}
		for _, before := range activity.After {
			n.successors[before] = append(n.successors[before], a)
			n.pinned[before] = n.pinned[before] || n.pinned[a]
		}
	}
	return n
}

// pin returns an order with the pinned activities moved to its head.
func (n *network) pin(order []int) []int {
	head := slices.DeleteFunc(slices.Clone(order), func(a int) bool { return !n.pinned[a] })
	return append(head, slices.DeleteFunc(slices.Clone(order), func(a int) bool { return n.pinned[a] })...)
}

// weeklyRate returns what a week typically costs: of an expert's waiting, or of a project's delay. A fixed penalty
// counts as spread over one typical activity.
func (n *network) weeklyRate() float64 {
	var rates []float64
	for _, e := range n.Experts {
		rates = append(rates, e.WeeklyCost)
	}
	for _, p := range n.Projects {
		rates = append(rates, max(p.WeeklyPenalty, p.FixedPenalty/n.typicalWeeks()))
	}
	return median(rates)
}

// typicalWeeks returns how long an expert's activity typically takes.
func (n *network) typicalWeeks() float64 {
	var weeks []float64
	for _, a := range n.contested {
		weeks = append(weeks, n.Activities[a].Duration.Mean())
	}
	return median(weeks)
}

// median returns the median of the values above 0, or 1 if there are none. It reorders them.
func median(values []float64) float64 {
	values = slices.DeleteFunc(values, func(x float64) bool { return x <= 0 })
	if len(values) == 0 {
		return 1
	}
	slices.Sort(values)
	return values[len(values)/2]
}
