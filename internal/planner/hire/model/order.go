package model

import (
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
)

// Order returns the activities so that each comes after its predecessors. It panics if there is a cycle.
func (p *Problem) Order() []int {
	sorted, err := topo.SortStabilized(precedence(p.Activities), nil)
	if err != nil {
		panic("model: " + err.Error())
	}
	return indices(sorted)
}

// LatestStarts returns the last week in which each activity can start for its project to be on time, on mean durations
// and with no waiting.
func (p *Problem) LatestStarts() []float64 {
	latest := make([]float64, len(p.Activities))
	for a, activity := range p.Activities {
		latest[a] = p.Projects[activity.Project].Due
	}
	for _, a := range slices.Backward(p.Order()) {
		latest[a] -= p.Activities[a].Duration.Mean()
		for _, before := range p.Activities[a].After {
			latest[before] = min(latest[before], latest[a])
		}
	}
	return latest
}

// Cycles returns one cycle from each knot of activities that wait for each other. In a cycle, each activity comes
// after the next, and the last after the first. It starts at the knot's first activity and is as short as it can be.
func Cycles(activities []Activity) [][]int {
	var cycles [][]int
	for _, knot := range topo.TarjanSCC(precedence(activities)) {
		first := slices.Min(indices(knot))
		if len(knot) > 1 {
			cycles = append(cycles, shortestCycle(activities, first))
		} else if slices.Contains(activities[first].After, first) {
			cycles = append(cycles, []int{first})
		}
	}
	slices.SortFunc(cycles, slices.Compare)
	return cycles
}

// shortestCycle searches breadth first from an activity that is on a cycle. Unlike gonum's searches, it follows
// predecessors in the order in which they are listed, so that a workbook always gets the same message.
func shortestCycle(activities []Activity, first int) []int {
	from := map[int]int{}
	for queue := []int{first}; ; queue = queue[1:] {
		for _, next := range activities[queue[0]].After {
			if next == first {
				cycle := []int{queue[0]}
				for cycle[0] != first {
					cycle = slices.Insert(cycle, 0, from[cycle[0]])
				}
				return cycle
			}
			if _, seen := from[next]; !seen {
				from[next] = queue[0]
				queue = append(queue, next)
			}
		}
	}
}

// precedence has an edge from each predecessor to its activity, except from an activity to itself.
func precedence(activities []Activity) graph.Directed {
	g := simple.NewDirectedGraph()
	for a := range activities {
		g.AddNode(simple.Node(a))
	}
	for a, activity := range activities {
		for _, before := range activity.After {
			if before != a {
				g.SetEdge(g.NewEdge(simple.Node(before), simple.Node(a)))
			}
		}
	}
	return g
}

func indices(nodes []graph.Node) []int {
	ids := make([]int, len(nodes))
	for i, node := range nodes {
		ids[i] = int(node.ID())
	}
	return ids
}
