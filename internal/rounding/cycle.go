package rounding

import "math"

// An arc is one step more, or one less, on an edge: either a node's or a figure's.
type arc struct {
	node   nodeID // root if the edge is a figure
	figure figureID
	by     int32
}

// toll returns what it costs to move a figure, beyond the objective. It is small, and grows with the distance from
// the unrounded figure: that keeps the even split, and stops the search from chasing crumbs.
func (s *search) toll(f *figure, by int32) float64 {
	away := float64(by) * (float64(f.count) - float64(f.ideal))
	if away < -0.5 {
		away = -0.5
	}
	return s.baseToll * (0.6 + away)
}

// try moves a step around a cycle, and takes it back unless that proves to be a gain.
//
// Quotes leave out how the arcs of a cycle act together, and go stale as other cycles are taken, so this is where
// the truth is known. A cell that has moved sits out the rest of the round.
func (s *search) try(cycle []arc) bool {
	var tolls float64
	for _, a := range cycle {
		if a.node == root {
			f := &s.figures[a.figure]
			if f.count+a.by < 0 {
				return false
			}
			tolls += s.toll(f, a.by)
		} else if s.labels[a.node].moved {
			return false
		}
	}
	s.work -= trialWork * len(cycle)
	total, noise := s.move(cycle, 1)
	if !s.accepts(effect{total.cost + tolls + noise, total.miss}) {
		s.move(cycle, -1)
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
	case s.strict && e.miss > whisker/100:
		return false
	case s.work <= 0 && e.miss > -whisker: // there is time left only for repairs
		return false
	}
	return e.cost < 0
}

// move sends a step around a cycle, forwards or backwards. It returns the effect, and how far off the cost may be.
func (s *search) move(cycle []arc, direction int32) (total effect, noise float64) {
	add := func(e effect) {
		total.cost += e.cost
		total.miss += e.miss
		noise += 1e-9 * math.Abs(e.cost)
	}
	for _, a := range cycle {
		by := a.by * direction
		if a.node != root {
			for _, e := range s.nodes[a.node].entries {
				add(e.rule.shift(e.part, e.per*float64(by)))
			}
			continue
		}
		f := &s.figures[a.figure]
		for _, b := range s.budgets[f.cell] {
			add(b.move(0, s.centsGained(f.count+by, b.rate)-s.centsGained(f.count, b.rate)))
		}
		f.count += by
	}
	return total, noise
}
