package rounding

import "math"

// An arc is one step more, or one less, on an edge: either a node's or a figure's.
type arc struct {
	node   nodeID // root if the edge is a figure
	figure figureID
	by     int32
}

// proximalCost returns what it costs to move a figure, beyond the objective. It is small, and grows with the distance
// from the unrounded figure: that keeps the even split, and stops the search from chasing tiny gains.
func (s *search) proximalCost(f *figure, by int32) float64 {
	away := float64(by) * (float64(f.count) - float64(f.ideal))
	if away < -0.5 {
		away = -0.5
	}
	return s.proximalWeight * (0.6 + away)
}

// try moves a step around a cycle, and takes it back unless that proves to be a gain.
//
// Estimates leave out how the arcs of a cycle act together, and go stale as other cycles are taken, so this is where
// the truth is known. A cell that has moved sits out the rest of the round.
func (s *search) try(cycle []arc) bool {
	var proximal float64
	for _, a := range cycle {
		if a.node == root {
			f := &s.figures[a.figure]
			if f.count+a.by < 0 {
				return false
			}
			proximal += s.proximalCost(f, a.by)
		} else if s.labels[a.node].moved {
			return false
		}
	}
	s.work -= trialWork * len(cycle)
	total := s.moveNodes(cycle, 1)
	total.cost += proximal
	if !s.accepts(total) {
		s.moveNodes(cycle, -1)
		return false
	}
	if total.add(s.moveFigures(cycle, 1)); !s.accepts(total) {
		s.moveFigures(cycle, -1)
		s.moveNodes(cycle, -1)
		return false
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
		count := f.count + a.by*direction
		for _, b := range s.budgets[f.cell] {
			total.add(b.move(0, s.centsGained(count, b.rate)-s.centsGained(f.count, b.rate)))
		}
		f.count = count
	}
	return total
}

// add takes a gain as a little less than it seems, so that no cycle is taken for an error of arithmetic.
func (e *effect) add(more effect) {
	e.cost += more.cost + 1e-9*math.Abs(more.cost)
	e.miss += more.miss
}
