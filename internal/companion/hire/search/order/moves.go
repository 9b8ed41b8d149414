package order

import (
	"math"
	"slices"

	"grantplan/internal/companion/hire/model"
)

// A direction is the way in which something moves in time, and so in the order.
type direction int

const (
	earlier direction = -1
	later   direction = 1
)

// move changes the next plan at random. Every move keeps each activity after its predecessors.
func (c *chain) move() {
	a, way := c.contested[c.random.IntN(len(c.contested))], direction(2*c.random.IntN(2)-1)
	switch kind := c.random.Float64(); {
	case kind < 0.15 && len(c.hireable) > 0:
		c.shiftHire(c.hireable[c.random.IntN(len(c.hireable))], way, c.someWeeks()/4)
	case kind < 0.18 && len(c.hireable) > 0:
		weeks := c.someWeeks() / 4
		for _, e := range c.hireable {
			c.shiftHire(e, way, weeks)
		}
	case kind < 0.3:
		c.shiftProject(a, way, 2*c.someWeeks())
	case kind < 0.5:
		c.reinsert(c.reinsert(a, way), -way) // roughly, an exchange
	case kind < 0.7:
		// Work that is put off leaves room to hire later, and work that is brought forward needs an earlier start.
		c.reinsert(a, way)
		c.shiftHire(c.Activities[a].Expert, way, c.durations[a][atMean]*c.random.Float64()*1.5)
	default:
		c.reinsert(a, way)
	}
}

func (c *chain) someWeeks() float64 { return c.weeks * c.random.ExpFloat64() }

func (c *chain) shiftHire(e int, way direction, weeks float64) {
	week := c.next.Hire[e] + int(way)*int(math.Ceil(weeks))
	c.next.Hire[e] = min(max(week, c.Experts[e].Earliest), c.Experts[e].Latest)
}

// shiftProject moves an activity by some weeks, along with all of its project that lies that way.
func (c *chain) shiftProject(a int, way direction, weeks float64) {
	project, from := c.Activities[a].Project, c.ends[a][atMean]
	for b, end := range c.ends {
		c.keys[b] = end[atMean]
		if c.Activities[b].Project == project && float64(way)*(end[atMean]-from) >= 0 {
			c.keys[b] += float64(way) * weeks
		}
	}
	c.sortByKeys(c.next.Order)
}

// reinsert moves an activity past one or more others of its expert. It returns the last of those or, if there is none
// that way, the activity itself.
func (c *chain) reinsert(a int, way direction) (passed int) {
	order, expert := c.next.Order, c.Activities[a].Expert
	from := slices.Index(order, a)
	to, turns := from, 1+int(2*c.random.ExpFloat64()*c.random.ExpFloat64())
	for i := from + int(way); c.head <= i && i < len(order) && turns > 0; i += int(way) {
		if c.Activities[order[i]].Expert == expert {
			to, turns = i, turns-1
		}
	}
	passed = order[to]
	c.drag(from, to, way, c.random.IntN(2) == 0)
	return passed
}

// drag moves the activity at one place in the order to another, with those between that must stay beyond it. If
// gently, they include whatever keeps the other experts' sequences as they are.
func (c *chain) drag(from, to int, way direction, gently bool) {
	order, step := c.next.Order, int(way)
	clear(c.dragged)
	clear(c.held)
	mover := c.Activities[order[from]].Expert
	c.dragged[order[from]], c.aside = true, c.aside[:0]
	free := from // the next place to fill
	for i := from; i != to+step; i += step {
		a := order[i]
		expert := c.Activities[a].Expert
		if !c.dragged[a] && (expert == model.Nobody || !c.held[expert]) {
			order[free], free = a, free+step
			continue
		}
		c.aside = append(c.aside, a)
		linked := c.successors[a]
		if way == earlier {
			linked = c.Activities[a].After
		}
		for _, b := range linked {
			c.dragged[b] = true
		}
		if gently && expert != model.Nobody && expert != mover {
			c.held[expert] = true
		}
	}
	for _, a := range c.aside {
		order[free], free = a, free+step
	}
}
