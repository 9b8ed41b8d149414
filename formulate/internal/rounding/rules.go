package rounding

import (
	"slices"

	"grantplan/internal/rules/audit"
)

// A rule is a term of the model that keeps track of its amount while steps are moved.
type rule interface {
	// shift changes the amount, and returns the exact effect.
	shift(proposal int32, by float64) effect
	// estimate returns the cost that the search should expect of a shift, which may be one of several in a cycle.
	estimate(proposal int32, by float64) float64
}

// An effect is a change in the cost that the search lowers, and in the steps by which hard rules are missed.
type effect struct{ cost, miss float64 }

// An entry says that a rule counts a node.
type entry struct {
	rule     rule
	per      float64 // amount a step
	proposal int32   // which of the rule's proposals the node belongs to, or sure
}

const sure = -1

// A penalty is a soft rule: it costs a weight times the square of its miss. A monthly one is paid in each month of its
// span, over which the steps are spread as evenly as they can be.
type penalty struct {
	excess        float64 // of the amount over the limit, in the months that have the least
	months, ahead int32   // all of them, and those that have a step more
	below, above  float64 // weights
	// linearised marks a sum of money. A cycle tends to add to it and take from it at once, so the estimate is its slope
	// alone.
	linearised bool
}

func (p *penalty) shift(_ int32, by float64) effect {
	cost := p.change(by)
	switch {
	case by > 0 && p.ahead+1 < p.months:
		p.ahead++
	case by > 0:
		p.excess, p.ahead = p.excess+by, 0
	case p.ahead > 0:
		p.ahead--
	default:
		p.excess, p.ahead = p.excess+by, p.months-1
	}
	return effect{cost: cost}
}

func (p *penalty) estimate(_ int32, by float64) float64 {
	if p.linearised {
		return 2 * by * (p.below*min(0, p.excess) + p.above*max(0, p.excess))
	}
	return p.change(by)
}

func (p *penalty) change(by float64) float64 {
	from, to := p.excess, p.excess+by
	if by < 0 && p.ahead > 0 {
		from, to = p.excess-by, p.excess
	}
	return p.below*squareChange(min(0, from), min(0, to)) + p.above*squareChange(max(0, from), max(0, to))
}

// squareChange returns to² − from², without losing a small change in a large number.
func squareChange(from, to float64) float64 { return (to - from) * (to + from) }

// An expectedPenalty is a soft rule whose amount depends on which proposals are won. Over a span, it goes by the
// mean month.
type expectedPenalty struct {
	term      audit.Term
	load      audit.Load
	value     float64
	estimates []estimated // remembered until the next shift, as each takes a pass over the outcomes
}

type estimated struct {
	proposal int32
	by, cost float64
}

func (p *expectedPenalty) amount(proposal int32) *float64 {
	if proposal == sure {
		return &p.load.Sure
	}
	return &p.load.IfWon[proposal]
}

func (p *expectedPenalty) shift(proposal int32, by float64) effect {
	before := p.value
	*p.amount(proposal) += by
	p.value, p.estimates = p.term.Penalty(p.load), p.estimates[:0]
	return effect{cost: p.value - before}
}

func (p *expectedPenalty) estimate(proposal int32, by float64) float64 {
	same := func(e estimated) bool { return e.proposal == proposal && e.by == by }
	if i := slices.IndexFunc(p.estimates, same); i >= 0 {
		return p.estimates[i].cost
	}
	amount := p.amount(proposal)
	before := *amount
	*amount += by
	cost := p.term.Penalty(p.load) - p.value
	*amount = before
	p.estimates = append(p.estimates, estimated{proposal, by, cost})
	return cost
}

// A bound is a hard bound on one node. Each step beyond it costs more than any cycle could otherwise gain.
type bound struct {
	excess float64 // steps beyond the bound; negative if there is room
	rank   float64 // what a step beyond it costs, in units of bigM
	bigM   *float64
	node   nodeID
	first  nodeID // of its leaves, which unlike other nodes are numbered by name
	tried  bool   // by repairBounds
}

func (b *bound) shift(_ int32, by float64) effect {
	miss := max(0, b.excess+by) - max(0, b.excess)
	b.excess += by
	return effect{cost: miss * b.rank * *b.bigM, miss: miss}
}

func (b *bound) estimate(_ int32, by float64) float64 {
	return (max(0, b.excess+by) - max(0, b.excess)) * b.rank * *b.bigM
}

// A coupling is a hard ceiling that cuts across the network, a side constraint: a budget, or a funder's ceiling on
// hours. It costs stiffness × max(0, excess + price / 2 stiffness)², the augmented Lagrangian, with the excess in
// typical steps.
type coupling struct {
	over    float64 // of the exact amount over the limit, in money or steps
	printed float64 // what rounding each line to the cent adds to that
	typical float64 // the amount of a typical step
	nodes   []nodeID

	price, stiffness float64 // stiffness 0 makes price a mere guide: it is estimated, but never paid
	ramp             float64 // see minRamp
	margin           float64 // the room, in typical steps, that its price aims to leave
	lastExcess       float64 // when its price was last set
	stiffenAt        float64 // the excess at which it is next stiffened
}

// excess returns by how many typical steps the coupling is missed; it is negative if there is room.
func (c *coupling) excess() float64 { return (c.over + max(0, c.printed) - epsilon) / c.typical }

// slope returns what a typical step costs at the margin.
func (c *coupling) slope() float64 { return max(0, c.price+2*c.stiffness*c.excess()) }

func (c *coupling) shift(_ int32, by float64) effect { return c.move(by, 0) }

func (c *coupling) estimate(_ int32, by float64) float64 { return by / c.typical * c.slope() }

func (c *coupling) move(exact, printed float64) effect {
	excess, slope := c.excess(), c.slope()
	c.over += exact
	c.printed += printed
	e := effect{miss: max(0, c.excess()) - max(0, excess)}
	if c.stiffness > 0 {
		e.cost = squareChange(slope, c.slope()) / (4 * c.stiffness)
	}
	return e
}
