package precedence

import (
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
)

// Order returns the steps so that each comes after its predecessors. It panics if there is a cycle.
func Order(after [][]int) []int {
	sorted, err := topo.SortStabilized(linked(after), nil)
	if err != nil {
		panic("precedence: " + err.Error())
	}
	return indices(sorted)
}

// Cycles returns one cycle from each knot of steps that wait for each other. In a cycle, each step comes
// after the next, and the last after the first. It starts at the knot's first step and is as short as it can be.
func Cycles(after [][]int) [][]int {
	var cycles [][]int
	for _, knot := range topo.TarjanSCC(linked(after)) {
		first := slices.Min(indices(knot))
		if len(knot) > 1 {
			cycles = append(cycles, shortestCycle(after, first))
		} else if slices.Contains(after[first], first) {
			cycles = append(cycles, []int{first})
		}
	}
	slices.SortFunc(cycles, slices.Compare)
	return cycles
}

// shortestCycle searches breadth first from a step that is on a cycle. Unlike gonum's searches, it follows
// predecessors in the order in which they are listed, so that a workbook always gets the same message.
func shortestCycle(after [][]int, first int) []int {
	from := map[int]int{}
	for queue := []int{first}; ; queue = queue[1:] {
		for _, next := range after[queue[0]] {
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

// linked has an edge from each predecessor to its step, except from a step to itself.
func linked(after [][]int) graph.Directed {
	g := simple.NewDirectedGraph()
	for a := range after {
		g.AddNode(simple.Node(a))
	}
	for a := range after {
		for _, before := range after[a] {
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
