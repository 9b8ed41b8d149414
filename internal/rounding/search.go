package rounding

import (
	"cmp"
	"context"
	"math"
	"slices"

	"grantplan/portfolio"
)

// Work is counted in arcs looked at rather than in time, so that the result is the same on every machine.
const (
	workLimit = 400e6 // for improving a plan; repairs go on regardless
	quoteWork = 10    // to quote a node
	trialWork = 20    // to try an arc
	maxScans  = 6     // of a node in one round, unless for a repair
)

// A search moves steps around the cycles of a network for as long as that lowers its rules' cost.
type search struct {
	*rulebook
	ctx      context.Context
	work     int     // left
	grain    float64 // the least cost that matters much
	baseToll float64
	strict   bool // no move may miss the hard rules by more

	round   int32
	sign    int32 // 1 to follow the flow away from the root, -1 to go against it
	labels  []label
	touched []bool // by project, in this round
	queue   []nodeID
	cycle   []arc
}

// A label is what one round knows of a node: above all, the cheapest path to it from the root.
type label struct {
	distance float64
	from     nodeID
	via      arc
	round    int32 // in which the node was last in play
	scans    int32
	queued   bool
	moved    bool
	// Quotes for going along the node's edge: down from its parent, and up to it.
	down, up float64
}

func newSearch(ctx context.Context, n *network, b *rulebook, targetWeight float64) *search {
	s := &search{
		rulebook: b, ctx: ctx, work: workLimit, sign: 1,
		labels: make([]label, len(n.nodes)), touched: make([]bool, len(n.leaves)),
	}
	s.grain = max(targetWeight*n.step*n.step, s.medianSlope()/50)
	s.baseToll = s.grain / 50
	return s
}

// settle takes cycles until there is none to take. After a round on the whole network it keeps to the projects in
// which something moved, for as long as there are any.
func (s *search) settle() {
	s.setFine()
	for s.ctx.Err() == nil {
		busy := s.play(s.projects)
		if len(busy) == 0 {
			return
		}
		for len(busy) > 0 {
			busy = s.play(busy)
		}
	}
}

// play runs one round among some projects, and returns those in which something moved.
//
// A round grows a tree of cheapest paths from the root, as Bellman and Ford did. An arc that would shorten the path
// to one of its own ancestors closes a negative cycle. Paths part soon after the root, so that a round finds many
// ways to end a cycle but few to begin it; rounds therefore go with the flow and against it by turns.
func (s *search) play(projects []portfolio.ProjectID) (busy []portfolio.ProjectID) {
	s.round++
	s.sign = -s.sign
	tops := s.admit(projects)
	for _, v := range tops {
		s.relax(root, v, s.labels[v].down, s.descent(v))
	}
	for head := 0; head < len(s.queue); head++ {
		if head%4096 == 0 && s.ctx.Err() != nil {
			return nil
		}
		s.scan(s.queue[head])
	}
	s.closeAtRoot(tops)
	for _, project := range projects {
		if s.touched[project] {
			busy, s.touched[project] = append(busy, project), false
		}
	}
	return busy
}

// admit puts the leaves of some projects and their ancestors in play, and returns the root's children among them.
func (s *search) admit(projects []portfolio.ProjectID) (tops []nodeID) {
	s.queue = s.queue[:0]
	for _, project := range projects {
		for _, v := range s.leaves[project] {
			for ; v != root && s.labels[v].round != s.round; v = s.nodes[v].parent {
				by := s.descent(v).by
				s.labels[v] = label{distance: math.Inf(1), round: s.round, down: s.quote(v, by), up: s.quote(v, -by)}
				s.work -= quoteWork
				if s.nodes[v].parent == root {
					tops = append(tops, v)
				}
			}
		}
	}
	return tops
}

func (s *search) quote(v nodeID, by int32) (cost float64) {
	for _, e := range s.nodes[v].entries {
		cost += e.rule.quote(e.part, e.per*float64(by))
	}
	return cost
}

// descent returns the arc to v from its parent. Going on from a leaf by a figure changes that by as much.
func (s *search) descent(v nodeID) arc {
	if s.nodes[v].demand {
		return arc{node: v, by: -s.sign}
	}
	return arc{node: v, by: s.sign}
}

func (s *search) ascent(v nodeID) arc { return arc{node: v, by: -s.descent(v).by} }

// scan offers the path to u to each of its neighbours but the root.
func (s *search) scan(u nodeID) {
	n, l := &s.nodes[u], &s.labels[u]
	l.queued = false
	l.scans++
	s.work -= 1 + len(n.children) + len(n.figures)
	if n.parent != root {
		s.relax(u, n.parent, l.distance+l.up, s.ascent(u))
	}
	for _, v := range n.children {
		if s.labels[v].round == s.round {
			s.relax(u, v, l.distance+s.labels[v].down, s.descent(v))
		}
	}
	by := s.descent(u).by
	for _, id := range n.figures {
		f := &s.figures[id]
		v := f.cell + f.work - u
		if distance := l.distance + s.toll(f, by); distance < s.labels[v].distance && f.count+by >= 0 {
			s.relax(u, v, distance, arc{figure: id, by: by})
		}
	}
}

// relax makes u the way to v, if that is shorter.
func (s *search) relax(u, v nodeID, distance float64, via arc) {
	l := &s.labels[v]
	gain := l.distance - distance
	switch {
	case gain <= s.baseToll/20, u != root && s.labels[u].from == v, l.scans >= maxScans && gain < s.fine/2:
	case l.scans > 0 && s.descends(u, v):
		s.try(s.trace(v, u, via))
	default:
		l.distance, l.from, l.via = distance, u, via
		if !l.queued {
			l.queued, s.queue = true, append(s.queue, v)
		}
	}
}

// descends reports whether the path to u leads through v.
func (s *search) descends(u, v nodeID) bool {
	for u != root && u != v {
		u = s.labels[u].from
	}
	return u == v
}

// trace returns the path from an ancestor to v, and a last arc that closes it.
func (s *search) trace(ancestor, v nodeID, last arc) []arc {
	s.cycle = append(s.cycle[:0], last)
	for ; v != ancestor; v = s.labels[v].from {
		s.cycle = append(s.cycle, s.labels[v].via)
	}
	return s.cycle
}

// closeAtRoot tries the negative cycles through the root, the most promising first.
func (s *search) closeAtRoot(tops []nodeID) {
	cost := func(v nodeID) float64 { return s.labels[v].distance + s.labels[v].up }
	tops = slices.DeleteFunc(tops, func(v nodeID) bool { return s.labels[v].from == root || cost(v) >= 0 })
	slices.SortStableFunc(tops, func(a, b nodeID) int { return cmp.Compare(cost(a), cost(b)) })
	for _, v := range tops {
		s.try(s.trace(root, v, s.ascent(v)))
	}
}
