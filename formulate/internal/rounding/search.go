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
	findWork   = 150e6 // for each phase of run; once it is spent, only repairs are taken
	raiseWork  = 250e6
	polishWork = 60e6
	repairWork = 500e6 // for repairing couplings beyond that
	jointWork  = 8e6   // for rounds on all projects that only lower the objective: enough for a few dozen
	roundWork  = 20e6  // for pursuing the repair of bounds in one round

	estimateWork = 10  // to estimate a node
	trialWork    = 20  // to try an arc
	maxRejected  = 200 // cycles of a project that may prove no gain in one round, unless for a repair
	maxScans     = 6   // of a node in one round, unless for a repair
)

// shortfallCost is what the first step of an accepted shortfall costs, in units of costScale: so much that only the
// price of a coupling that cannot be kept otherwise outweighs it.
const shortfallCost = 1e5

// A search moves steps around the cycles of a network for as long as that lowers its rules' cost.
type search struct {
	*termSet
	ctx            context.Context
	joint          int     // what is left of jointWork
	work           int     // left
	costScale      float64 // the least cost that matters much
	proximalWeight float64
	couplingsOf    [][]*coupling // by project
	strict         bool          // no move may miss the hard rules by more

	round    int32
	roundEnd int   // the work left at which this round stops pursuing repairs
	sign     int32 // 1 to follow the flow away from the root, -1 to go against it
	labels   []label
	touched  []bool // by project, in this round
	rejected []int  // likewise: cycles that were no gain after all
	queue    []nodeID
	cycle    []arc
}

// A label is what one round knows of a node: above all, the cheapest path to it from the root.
type label struct {
	distance float64
	from     nodeID
	via      arc
	round    int32 // in which the node was last in the round
	scans    int32
	queued   bool
	moved    bool
	// Estimates for going along the node's edge: down from its parent, and up to it.
	down, up float64
}

func newSearch(ctx context.Context, n *network, b *termSet, targetWeight float64) *search {
	s := &search{
		termSet: b, ctx: ctx, sign: 1, joint: jointWork,
		labels: make([]label, len(n.nodes)), touched: make([]bool, len(n.leaves)), rejected: make([]int, len(n.leaves)),
	}
	s.couplingsOf = make([][]*coupling, len(n.leaves))
	for _, c := range b.couplings {
		for _, v := range c.nodes {
			if own := &s.couplingsOf[n.nodes[v].project]; !slices.Contains(*own, c) {
				*own = append(*own, c)
			}
		}
	}
	s.costScale = max(targetWeight*n.step*n.step, s.medianSlope()/50)
	s.proximalWeight = s.costScale / 50
	for _, p := range b.shortfalls {
		p.below = shortfallCost * s.costScale / (n.step * n.step)
	}
	for id := range n.figures {
		s.reprice(figureID(id))
	}
	return s
}

// descend takes cycles among some projects, and reports whether there was any. It starts with each project alone.
// After a round on them all it keeps to those in which something moved, for as long as there are any.
//
// Those joint rounds cost several times as much as all the others, and gain a tenth as much. So they end once they have
// used up an allowance of work, unless a bound is still missed.
func (s *search) descend(projects []portfolio.ProjectID, allowance *int) (moved bool) {
	moved = s.descendEach(projects)
	moved = s.repairBounds() || moved
	for among := projects; s.ctx.Err() == nil && (*allowance > 0 || !s.boundsKept()); {
		before := s.work
		busy := s.runRound(among)
		*allowance -= before - s.work
		switch {
		case len(busy) > 0:
			moved, among = true, busy
			s.stiffenDiverging(s.couplings)
		case len(among) < len(projects):
			among = projects
		default:
			return moved
		}
	}
	return moved
}

// descendEach takes the cycles that lie within one project. That is most of them, and a round on many projects would
// find only a few at a time: all its paths lead through the greatest gain.
func (s *search) descendEach(projects []portfolio.ProjectID) (moved bool) {
	s.setBigM()
	for _, c := range s.couplings {
		c.stiffenAt = max(0, c.excess()) + maxDrift
	}
	for i, project := range projects {
		for idle := 0; idle < 2 && s.ctx.Err() == nil; idle++ { // in both directions
			if len(s.runRound(projects[i:i+1])) > 0 {
				moved, idle = true, -1
				s.stiffenDiverging(s.couplingsOf[project])
			}
		}
	}
	return moved
}

// repairBounds looks for the repair of each bound that is still missed among the few projects that it concerns.
func (s *search) repairBounds() (moved bool) {
	for _, w := range s.bounds {
		if w.excess <= 0 || w.tried {
			continue
		}
		w.tried = true
		moved = s.descendAround([]nodeID{w.node}, func() bool { return w.excess > 0 }) || moved
	}
	return moved
}

// descendAround takes cycles among the competitors of some nodes while that is needed, and reports whether it found
// any.
func (s *search) descendAround(nodes []nodeID, needed func() bool) (moved bool) {
	competitors := s.competitors(nodes...)
	for idle := 0; idle < 2 && needed() && s.ctx.Err() == nil; idle++ { // in both directions
		if len(s.runRound(competitors)) > 0 {
			moved, idle = true, -1
		}
	}
	return moved
}

// runRound runs one round among some projects, and returns those in which something moved.
//
// A round grows a tree of cheapest paths from the root, as Bellman and Ford did. An arc that would shorten the path
// to one of its own ancestors closes a negative cycle. Paths part soon after the root, so that a round finds many
// ways to end a cycle but few to begin it; rounds therefore go with the flow and against it by turns.
func (s *search) runRound(projects []portfolio.ProjectID) (busy []portfolio.ProjectID) {
	s.round++
	s.sign, s.roundEnd = -s.sign, s.work-roundWork
	tops := s.admit(projects)
	for _, v := range tops {
		s.relax(root, v, s.labels[v].down, s.descent(v))
	}
	for head := 0; head < len(s.queue); head++ { //nolint:intrange // the queue grows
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

// admit puts the leaves of some projects and their ancestors in the round, and returns the root's children among them.
func (s *search) admit(projects []portfolio.ProjectID) (tops []nodeID) {
	s.queue = s.queue[:0]
	for _, project := range projects {
		s.rejected[project] = 0
		for _, v := range s.leaves[project] {
			for ; v != root && s.labels[v].round != s.round; v = s.nodes[v].parent {
				by := s.descent(v).by
				s.labels[v] = label{distance: math.Inf(1), round: s.round, down: s.estimate(v, by), up: s.estimate(v, -by)}
				s.work -= estimateWork
				if s.nodes[v].parent == root {
					tops = append(tops, v)
				}
			}
		}
	}
	return tops
}

func (s *search) estimate(v nodeID, by int32) (cost float64) {
	for _, e := range s.nodes[v].entries {
		cost += e.rule.estimate(e.proposal, e.per*float64(by))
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
		if distance := l.distance + f.proximalCost(by); distance < s.labels[v].distance {
			s.relax(u, v, distance, arc{figure: id, by: by})
		}
	}
}

// relax makes u the way to v, if that is shorter.
func (s *search) relax(u, v nodeID, distance float64, via arc) {
	l := &s.labels[v]
	gain := l.distance - distance
	switch {
	case gain <= s.proximalWeight/20, u != root && s.labels[u].from == v, l.scans >= maxScans && !s.isRepair(gain):
	case l.scans > 0 && s.descends(u, v):
		s.consider(v, u, via, gain)
	default:
		l.distance, l.from, l.via = distance, u, via
		if !l.queued {
			l.queued, s.queue = true, append(s.queue, v)
		}
	}
}

// isRepair reports whether a gain is the repair of a bound, which a round pursues further than any other.
func (s *search) isRepair(gain float64) bool { return gain >= s.bigM/2 && s.work > s.roundEnd }

// descends reports whether the path to u leads through v.
func (s *search) descends(u, v nodeID) bool {
	for u != root && u != v {
		u = s.labels[u].from
	}
	return u == v
}

// consider tries the cycle made of the path from an ancestor to v and a last arc, which promises some gain. Where
// estimates have often misled in this round, it tries only repairs.
func (s *search) consider(ancestor, v nodeID, last arc, gain float64) {
	leaf := v
	for s.nodes[leaf].figures == nil && leaf != ancestor {
		leaf = s.labels[leaf].from
	}
	rejected := &s.rejected[s.nodes[leaf].project]
	if *rejected >= maxRejected && !s.isRepair(gain) {
		return
	}
	s.cycle = append(s.cycle[:0], last)
	for ; v != ancestor; v = s.labels[v].from {
		s.cycle = append(s.cycle, s.labels[v].via)
	}
	if !s.try(s.cycle) {
		*rejected++
	}
}

// closeAtRoot tries the negative cycles through the root, the most promising first.
func (s *search) closeAtRoot(tops []nodeID) {
	type ending struct {
		gain float64
		rank int
	}
	var endings []ending
	for rank, v := range tops {
		if l := &s.labels[v]; l.from != root && l.distance+l.up < 0 {
			endings = append(endings, ending{-l.distance - l.up, rank})
		}
	}
	slices.SortFunc(endings, func(a, b ending) int {
		if a.gain != b.gain {
			return cmp.Compare(b.gain, a.gain)
		}
		return a.rank - b.rank
	})
	for _, e := range endings {
		s.consider(root, tops[e.rank], s.ascent(tops[e.rank]), e.gain)
	}
}
