package rounding

import (
	"math"
	"slices"
)

// An arc is one step more, or one less, on an edge: either a node's or a figure's.
type arc struct {
	node   nodeID // root if the edge is a figure
	figure figureID
	by     int32
}

// level returns the steps of the month that gains or loses the figure's next step.
func (f *figure) level(by int32) int32 {
	if by > 0 {
		return f.count / f.months
	}
	return (f.count + f.months - 1) / f.months
}

// proximalCost returns what it costs to move a figure, beyond the objective.
func (f *figure) proximalCost(by int32) float64 {
	if by > 0 {
		return float64(f.up)
	}
	return float64(f.down)
}

// Proximal costs, in units of search.proximalWeight. They were tuned on generated portfolios.
const (
	friction   = 0.6 // for any move. Going back towards the unrounded figure takes at most 0.5 off, so all are positive.
	switchCost = 3   // for moving away from the figure of an equal month before or after
	openCost   = 200 // for giving hours to a figure that the split left empty
)

// reprice sets a figure's proximal costs. They are small, and grow with the distance from the unrounded figure: that
// keeps the split and its steadiness, and stops the search from chasing tiny gains.
func (s *search) reprice(id figureID) {
	f := &s.figures[id]
	neighbours := [2]*figure{s.goingOn(id)}
	if f.goesOn {
		neighbours[1] = &s.figures[id-1]
	}
	cost := func(by int32) float32 {
		level := f.level(by)
		if level+by < 0 {
			return float32(math.Inf(1))
		}
		cost := friction + max(-0.5, float64(by)*(float64(level)-float64(f.ideal)))
		if by > 0 && sameHours(float64(f.ideal)*s.step, 0) {
			cost += openCost
		}
		for _, n := range neighbours {
			if n != nil && float64(by)*(n.mean()-f.mean()) <= 0 {
				cost += switchCost
			}
		}
		return float32(s.proximalWeight * cost)
	}
	f.up, f.down = cost(1), cost(-1)
}

// mean returns the figure's steps a month.
func (f *figure) mean() float64 { return float64(f.count) / float64(f.months) }

// try moves steps around a cycle for as long as each proves to be a gain, and reports whether any did.
// A cell that has moved sits out the rest of the round.
func (s *search) try(cycle []arc) bool {
	if slices.ContainsFunc(cycle, func(a arc) bool { return a.node != root && s.labels[a.node].moved }) ||
		!s.tryStep(cycle) {
		return false
	}
	for s.tryStep(cycle) { // the condition does the work
	}
	for _, a := range cycle {
		if a.node == root {
			s.touched[s.nodes[s.figures[a.figure].cell].project] = true
		} else if n := &s.nodes[a.node]; !n.demand && n.figures != nil {
			s.labels[a.node].moved = true
		}
	}
	return true
}

// tryStep moves a step around a cycle, and takes it back unless that proves to be a gain.
//
// Estimates leave out how the arcs of a cycle act together, and go stale as other cycles are taken, so this is where
// the truth is known.
func (s *search) tryStep(cycle []arc) bool {
	var proximal float64
	for _, a := range cycle {
		if a.node == root {
			proximal += s.figures[a.figure].proximalCost(a.by)
		}
	}
	if math.IsInf(proximal, 1) {
		return false
	}
	s.work -= trialWork * len(cycle)
	total := s.moveNodes(cycle, 1)
	total.cost += proximal
	if !s.accepts(total) {
		s.moveNodes(cycle, -1)
		return false
	}
	total.add(s.moveFigures(cycle, 1))
	if !s.accepts(total) {
		s.moveFigures(cycle, -1)
		s.moveNodes(cycle, -1)
		return false
	}
	for _, a := range cycle {
		if a.node == root {
			for id := max(0, a.figure-1); id <= a.figure+1 && int(id) < len(s.figures); id++ {
				s.reprice(id)
			}
		}
	}
	return true
}

func (s *search) accepts(e effect) bool {
	switch {
	case s.strict && e.miss > epsilon/100:
		return false
	case s.work <= 0 && e.miss > -epsilon: // there is time left only for repairs
		return false
	}
	return e.cost < 0
}

// moveNodes shifts the rules on a cycle's nodes, forwards or backwards.
func (s *search) moveNodes(cycle []arc, direction int32) (total effect) {
	for _, a := range cycle {
		for _, e := range s.nodes[a.node].entries {
			total.add(e.rule.shift(e.proposal, e.per*float64(a.by*direction)))
		}
	}
	return total
}

// moveFigures changes a cycle's figures, and with them the cents by which printed costs differ from exact ones.
func (s *search) moveFigures(cycle []arc, direction int32) (total effect) {
	for _, a := range cycle {
		if a.node != root {
			continue
		}
		f := &s.figures[a.figure]
		by := a.by * direction
		level := f.level(by)
		for _, b := range s.budgets[f.cell] {
			total.add(b.move(0, s.centsGained(level+by, b.rate)-s.centsGained(level, b.rate)))
		}
		f.count += by
	}
	return total
}

// add takes a gain as a little less than it seems, so that no cycle is taken for an error of arithmetic.
func (e *effect) add(more effect) {
	e.cost += more.cost + 1e-9*math.Abs(more.cost)
	e.miss += more.miss
}
