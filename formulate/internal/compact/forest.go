package compact

import "slices"

// makeForest moves hours round every cycle of arcs that have any, until one of its arcs has none.
// Afterwards via holds the forest.
func (t *transport) makeForest() {
	t.clearWays()
	for i := range t.arcs {
		switch id := arcID(i); {
		case t.arcs[id].hours == 0:
		case !t.closesCycle(id):
			t.via[t.arcs[id].person] = id
		case t.saving(0) >= t.saving(1):
			t.pivot(0)
		default:
			t.pivot(1)
		}
	}
}

// closesCycle reports whether the forest joins the ends of an arc. If so, t.cycle is that arc and then the path.
// Either way the arc's person becomes a root.
func (t *transport) closesCycle(id arcID) bool {
	a := &t.arcs[id]
	t.reroot(a.person)
	var root node
	t.cycle, root = t.climb(a.pkg, append(t.cycle[:0], id))
	return root == a.person
}

// reroot makes v the root of its tree.
func (t *transport) reroot(v node) {
	for from := noArc; ; v = t.arcs[from].other(v) {
		t.via[v], from = from, t.via[v]
		if from == noArc {
			return
		}
	}
}

// saving returns by how much pivot would lower the cost.
func (t *transport) saving(first int) (saving int) {
	hours := t.least(t.cycle, 1-first)
	for k, i := range t.cycle {
		a, by := &t.arcs[i], hours
		if k%2 != first {
			by = -hours
		}
		saving += a.costAt(a.hours) - a.costAt(a.hours+by)
	}
	return saving
}

// lineCost makes any line dearer than none.
const lineCost = 2

func (a *arc) costAt(hours float64) int {
	switch {
	case hours <= 0:
		return 0
	case hours < 1:
		return lineCost + a.cost + tinyCost
	}
	return lineCost + a.cost
}

// pivot adds to every other arc of t.cycle, beginning with the one at first, until one of the rest is empty.
// That one leaves the forest.
func (t *transport) pivot(first int) {
	t.push(t.cycle, first, t.least(t.cycle, 1-first))
	entering, leaving := t.cycle[0], 1-first
	for t.arcs[t.cycle[leaving]].hours > 0 {
		leaving += 2
	}
	if id := t.cycle[leaving]; id != entering {
		t.via[t.child(id)], t.via[t.arcs[entering].person] = noArc, entering
	}
}

// child returns the end of an arc of the forest that is further from the root.
func (t *transport) child(id arcID) node {
	if a := &t.arcs[id]; t.via[a.pkg] == id {
		return a.pkg
	}
	return t.arcs[id].person
}

// enlargeTinyLines pivots to make lines of under an hour larger, where that is worth another line in place of one.
func (t *transport) enlargeTinyLines() {
	for again := true; again; {
		again = false
		for i := range t.arcs {
			if hours := t.arcs[i].hours; hours > 0 && hours < 1 {
				again = t.enlarge(arcID(i)) || again
			}
		}
	}
}

// enlarge takes the best pivot that adds to a tiny line, if any lowers the cost. That line is all that joins two parts
// of a tree, so the entering arc must lead back from the part of its work package to that of its person.
func (t *transport) enlarge(tiny arcID) bool {
	t.reroot(t.arcs[tiny].person)
	beyond := make([]bool, len(t.via))
	for v := range beyond {
		t.cycle, _ = t.climb(node(v), t.cycle[:0])
		beyond[v] = slices.Contains(t.cycle, tiny)
	}
	best, most := noArc, 0
	for i := range t.arcs {
		if a := &t.arcs[i]; beyond[a.person] && !beyond[a.pkg] && t.closesCycle(arcID(i)) {
			if saving := t.saving(0); saving > most {
				best, most = arcID(i), saving
			}
		}
	}
	if best == noArc {
		return false
	}
	t.closesCycle(best)
	t.pivot(0)
	return true
}
