package shop

import (
	"cmp"
	"math"
	"slices"
)

// A graph is a problem with what follows from its links alone.
type graph struct {
	*Problem
	before, after [][]int   // by task: those that it waits for, and those that wait for it
	sorted        []int     // each task after those that it waits for
	tail          []float64 // by task: the least time from its start to the end of its project
	floors        []float64 // by project: the least that it can cost
	bound         float64   // their sum
	pools         []pool    // by resource, while a list is decoded
}

func newGraph(p *Problem) *graph {
	n := len(p.Tasks)
	g := &graph{Problem: p, before: make([][]int, n), after: make([][]int, n), pools: make([]pool, len(p.Capacity))}
	waiting := make([]int, n)
	for i, t := range p.Tasks {
		for _, l := range t.After {
			g.before[i], g.after[l.Task] = append(g.before[i], l.Task), append(g.after[l.Task], i)
		}
		waiting[i] = len(t.After)
		if waiting[i] == 0 {
			g.sorted = append(g.sorted, i)
		}
	}
	for k := 0; k < len(g.sorted); k++ {
		for _, next := range g.after[g.sorted[k]] {
			waiting[next]--
			if waiting[next] == 0 {
				g.sorted = append(g.sorted, next)
			}
		}
	}
	if len(g.sorted) < n {
		panic("shop: the links form a cycle")
	}
	g.findTails()
	g.findFloors()
	return g
}

// lag returns the least time between the starts of two linked tasks.
func (g *graph) lag(l Link) float64 { return g.Tasks[l.Task].Duration - l.Overlap }

func (g *graph) findTails() {
	g.tail = make([]float64, len(g.Tasks))
	for _, i := range slices.Backward(g.sorted) {
		t := &g.Tasks[i]
		g.tail[i] = max(g.tail[i], t.Duration)
		for _, l := range t.After {
			if g.Tasks[l.Task].Project == t.Project {
				g.tail[l.Task] = max(g.tail[l.Task], g.lag(l)+g.tail[i])
			}
		}
	}
}

// byTail lists the tasks from the longest chain of work that follows, as far as their links allow.
func (g *graph) byTail() []int {
	rank := slices.Clone(g.tail)
	for _, i := range slices.Backward(g.sorted) {
		for _, before := range g.before[i] {
			rank[before] = max(rank[before], rank[i])
		}
	}
	return slices.SortedStableFunc(slices.Values(g.sorted), func(a, b int) int { return cmp.Compare(rank[b], rank[a]) })
}

// findFloors bounds each project's end by its longest chain, and by its work on each resource.
func (g *graph) findFloors() {
	type use struct{ project, resource int }
	type load struct{ head, work, tail float64 }
	var ends []float64
	heads, loads := make([]float64, len(g.Tasks)), map[use]load{}
	for _, i := range g.sorted {
		t := &g.Tasks[i]
		heads[i] = t.Release
		for _, l := range t.After {
			heads[i] = max(heads[i], heads[l.Task]+g.lag(l))
		}
		ends = append(ends, make([]float64, max(0, t.Project+1-len(ends)))...)
		ends[t.Project] = max(ends[t.Project], heads[i]+g.tail[i])
		if t.Resource != None {
			key := use{t.Project, t.Resource}
			l, seen := loads[key]
			if !seen {
				l.head, l.tail = math.Inf(1), math.Inf(1)
			}
			share := float64(max(t.Demand, 1)) / float64(g.Capacity[t.Resource])
			loads[key] = load{min(l.head, heads[i]), l.work + share*t.Duration, min(l.tail, g.tail[i]-t.Duration)}
		}
	}
	for key, l := range loads {
		ends[key.project] = max(ends[key.project], l.head+l.work+l.tail)
	}
	for project, end := range ends {
		g.floors = append(g.floors, g.Cost(project, end))
		g.bound += g.floors[project]
	}
}
