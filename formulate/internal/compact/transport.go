package compact

import (
	"cmp"
	"math"
	"slices"
)

type (
	node  int32 // a person or a work package
	arcID int32
)

const noArc arcID = -1

// An arc is a line in one month.
type arc struct {
	person, pkg node
	cost        int     // of having any hours
	preferred   float64 // the hours that it should keep if it can
	hours       float64
}

func (a *arc) other(end node) node { return a.person + a.pkg - end }

// A transport is the problem of giving each person's hours to the work packages, along some arcs.
type transport struct {
	people node // the nodes below this are people
	arcs   []arc
	noise  float64 // hours too few to place

	left     []float64 // by node: hours yet to be given or taken
	admitted [][]arcID // by node: the arcs that may be used so far
	via      []arcID   // by node: the way to it in a search, or to its parent in the forest
	queue    []node
	cycle    []arcID
}

func (t *transport) reset(nodes int, noise float64) {
	t.noise, t.left, t.via = noise, make([]float64, nodes), make([]arcID, nodes)
	t.admitted = slices.Grow(t.admitted[:0], nodes)[:nodes]
}

// solve finds hours for the arcs that add up to each node's total, for which a solution must exist. It admits the
// arcs in order of cost, and dearer ones only for hours that the cheaper cannot carry.
func (t *transport) solve(totals []float64) {
	copy(t.left, totals)
	for v := range t.admitted {
		t.admitted[v] = t.admitted[v][:0]
	}
	for i := range t.arcs {
		if a := &t.arcs[i]; a.preferred > 0 {
			t.send(a, a.preferred)
		}
	}
	for cost := math.MinInt; t.unfinished() && t.admitAbove(&cost); {
		t.fill()
		for t.augment() { // the condition does the work
		}
	}
	// What noise is left goes to each person's largest line, so that the cells, and with them the score, stay exact.
	t.clearWays()
	for i := range t.arcs {
		if a := &t.arcs[i]; a.hours > 0 && (t.via[a.person] == noArc || a.hours > t.arcs[t.via[a.person]].hours) {
			t.via[a.person] = arcID(i)
		}
	}
	for person, i := range t.via[:t.people] {
		if i != noArc {
			t.arcs[i].hours += t.left[person]
		}
	}
}

func (t *transport) clearWays() {
	for v := range t.via {
		t.via[v] = noArc
	}
}

func (t *transport) unfinished() bool {
	return slices.Max(t.left[:t.people]) > t.noise && slices.Max(t.left[t.people:]) > t.noise
}

// send gives an arc as many hours as both its ends have left, up to a limit.
func (t *transport) send(a *arc, limit float64) {
	if hours := min(limit, t.left[a.person], t.left[a.pkg]); hours > t.noise {
		a.hours += hours
		t.left[a.person] -= hours
		t.left[a.pkg] -= hours
	}
}

// admitAbove raises cost to the next that any arc has, and admits those arcs. It returns false if there is none.
// Arcs that have hours are admitted at once, since an augmenting path may have to take hours from them.
func (t *transport) admitAbove(cost *int) bool {
	rank := func(a *arc) int {
		if a.preferred > 0 {
			return math.MinInt + 1
		}
		return a.cost
	}
	next := math.MaxInt
	for i := range t.arcs {
		if r := rank(&t.arcs[i]); r > *cost {
			next = min(next, r)
		}
	}
	for i := range t.arcs {
		if a := &t.arcs[i]; rank(a) == next {
			t.admitted[a.person] = append(t.admitted[a.person], arcID(i))
			t.admitted[a.pkg] = append(t.admitted[a.pkg], arcID(i))
		}
	}
	*cost = next
	return next < math.MaxInt
}

// fill puts the people with the fewest hours left into the work packages with the most, which keeps most of them whole.
// An exact fit comes first, as it saves a line.
func (t *transport) fill() {
	t.queue = t.peopleLeft()
	slices.SortStableFunc(t.queue, func(a, b node) int { return cmp.Compare(t.left[a], t.left[b]) })
	for _, person := range t.queue {
		for t.left[person] > t.noise {
			var best *arc
			room := t.noise
			for _, i := range t.admitted[person] {
				a := &t.arcs[i]
				if math.Abs(t.left[a.pkg]-t.left[person]) <= t.noise {
					best, room = a, t.left[a.pkg]
					break
				}
				if t.left[a.pkg] > room {
					best, room = a, t.left[a.pkg]
				}
			}
			if best == nil {
				break
			}
			t.send(best, room)
		}
	}
}

func (t *transport) peopleLeft() []node {
	people := t.queue[:0]
	for person := range t.people {
		if t.left[person] > t.noise {
			people = append(people, person)
		}
	}
	return people
}

// augment places more hours along a shortest augmenting path, on which people make room for each other.
// It returns false if there is none.
func (t *transport) augment() bool {
	t.clearWays()
	t.queue = t.peopleLeft()
	for head := 0; head < len(t.queue); head++ { // the queue grows
		u := t.queue[head]
		for _, i := range t.admitted[u] {
			a := &t.arcs[i]
			v := a.other(u)
			if t.via[v] != noArc || v == a.person && (a.hours <= t.noise || t.left[v] > t.noise) {
				continue
			}
			t.via[v], t.queue = i, append(t.queue, v)
			if v == a.pkg && t.left[v] > t.noise {
				t.sendTo(v)
				return true
			}
		}
	}
	return false
}

// sendTo moves as many hours as it can along the path that a search has found to a work package.
func (t *transport) sendTo(pkg node) {
	path, source := t.climb(pkg, t.cycle[:0])
	hours := min(t.left[pkg], t.left[source], t.least(path, 1))
	t.push(path, 0, hours)
	t.left[pkg] -= hours
	t.left[source] -= hours
	t.cycle = path
}

// climb follows via from v to its end, which it returns with the arcs on the way appended to path.
func (t *transport) climb(v node, path []arcID) ([]arcID, node) {
	for ; t.via[v] != noArc; v = t.arcs[t.via[v]].other(v) {
		path = append(path, t.via[v])
	}
	return path, v
}

// least returns the fewest hours among every other arc of a path, beginning with the one at first.
func (t *transport) least(path []arcID, first int) float64 {
	hours := math.Inf(1)
	for k := first; k < len(path); k += 2 {
		hours = min(hours, t.arcs[path[k]].hours)
	}
	return hours
}

// push adds hours to every other arc of a path, beginning with the one at first, and takes them from the rest.
func (t *transport) push(path []arcID, first int, hours float64) {
	for k, i := range path {
		if k%2 == first {
			t.arcs[i].hours += hours
		} else {
			t.arcs[i].hours -= hours
		}
	}
}
