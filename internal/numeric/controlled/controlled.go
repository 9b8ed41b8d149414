// Package controlled rounds a table so that it still adds up both ways: the controlled rounding of statistical offices.
//
// The figures and their totals are the arcs of a circulation. One with whole bounds that has any solution has a whole
// one, so every figure and total can go to a whole number next to it. Of those roundings, successive shortest paths
// find the one whose totals are nearest, and then its figures.
package controlled

import "math"

// A Figure is one entry of a table. Each row and column may be divided into parts, such as booked and planned work,
// which have totals of their own.
type Figure struct {
	Row, Column, Part int
	Value             float64
}

// Round makes every Value whole, by rounding it up or down. So too are the totals of each row, each column, each of
// their parts and the whole table rounded up or down, and those that were whole stay as they were.
func Round(figures []Figure) {
	const source, sink = 0, 1
	c := circulation{nodes: 2, arcs: make([]arc, len(figures), 2*len(figures)+1)}
	type key struct{ index, part int }
	const whole = -1
	rows, columns := map[key]int{}, map[key]int{}
	// total adds to the arc of a total, and returns its inner end. Those of columns lead outwards.
	total := func(among map[key]int, k key, outer int, outwards bool, value float64) int {
		at, ok := among[k]
		if !ok {
			a := arc{from: outer, to: c.nodes, weight: totalWeight}
			if outwards {
				a.from, a.to = a.to, a.from
			}
			at, among[k], c.arcs, c.nodes = len(c.arcs), len(c.arcs), append(c.arcs, a), c.nodes+1
		}
		c.arcs[at].value += value
		return c.arcs[at].from + c.arcs[at].to - outer
	}
	var sum float64
	for i, f := range figures {
		row := total(rows, key{f.Row, whole}, source, false, f.Value)
		row = total(rows, key{f.Row, f.Part}, row, false, f.Value)
		column := total(columns, key{f.Column, whole}, sink, true, f.Value)
		column = total(columns, key{f.Column, f.Part}, column, true, f.Value)
		c.arcs[i] = arc{from: row, to: column, value: f.Value, weight: 1}
		sum += f.Value
	}
	c.arcs = append(c.arcs, arc{from: sink, to: source, value: sum, weight: totalWeight})
	c.round()
	for i := range figures {
		figures[i].Value = c.arcs[i].value
	}
}

const (
	totalWeight = 1000 // of the error in a total, against that in a figure
	resolution  = 1e4  // a value this close to a whole number, as a reciprocal, is taken to be whole
)

type arc struct {
	from, to int
	value    float64
	weight   int64
	flip     int   // what rounding the other way would add: 1, -1, or 0 for a whole number
	cost     int64 // of doing so
}

type circulation struct {
	nodes int
	arcs  []arc
}

// round takes every arc to the nearest whole number, and then flips the cheapest ones until each node is in balance.
func (c *circulation) round() {
	excess, unbalanced := make([]int, c.nodes), 0
	for i := range c.arcs {
		a := &c.arcs[i]
		nearest := math.Round(a.value)
		if off := a.value - nearest; math.Abs(off)*resolution >= 1 {
			a.flip, a.cost = int(math.Copysign(1, off)), a.weight*int64(resolution*(1-2*math.Abs(off)))
		}
		a.value = nearest
		excess[a.from] -= int(nearest)
		excess[a.to] += int(nearest)
	}
	for _, e := range excess {
		unbalanced += max(0, e)
	}
	distance, via := make([]int64, c.nodes), make([]*arc, c.nodes)
	for range unbalanced {
		c.findPaths(excess, distance, via)
		for v := range excess {
			if excess[v] < 0 && via[v] != nil {
				excess[v]++
				excess[flipPath(v, via)]--
				break
			}
		}
	}
}

// ends returns the nodes from and to which flipping the arc moves a unit.
func (a *arc) ends() (from, to int) {
	if a.flip < 0 {
		return a.to, a.from
	}
	return a.from, a.to
}

// findPaths finds the cheapest flips from any node with an excess to every other, as Bellman and Ford did.
func (c *circulation) findPaths(excess []int, distance []int64, via []*arc) {
	const unreached = math.MaxInt64
	for v, e := range excess {
		distance[v], via[v] = unreached, nil
		if e > 0 {
			distance[v] = 0
		}
	}
	for changed := true; changed; {
		changed = false
		for i := range c.arcs {
			a := &c.arcs[i]
			if u, v := a.ends(); a.flip != 0 && distance[u] != unreached && distance[u]+a.cost < distance[v] {
				distance[v], via[v], changed = distance[u]+a.cost, a, true
			}
		}
	}
}

// flipPath flips the arcs on the way to v, and returns the node where that way begins.
func flipPath(v int, via []*arc) int {
	for a := via[v]; a != nil; a = via[v] {
		v, _ = a.ends()
		a.value, a.flip, a.cost = a.value+float64(a.flip), -a.flip, -a.cost
	}
	return v
}
