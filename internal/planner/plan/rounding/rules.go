package rounding

import (
	"slices"

	"grantplan/internal/rules/audit"
)

// A rule is a term of the model that keeps track of its amount while steps are moved.
type rule interface {
	// shift changes the amount, and returns the exact effect.
	shift(part int32, by float64) effect
	// quote returns the cost that the search should expect of a shift, which may be one of several in a cycle.
	quote(part int32, by float64) float64
}

// An effect is a change in the cost that the search lowers, and in the steps by which hard rules are missed.
type effect struct{ cost, miss float64 }

// An entry says that a rule counts a node.
type entry struct {
	rule rule
	per  float64 // amount a step
	part int32   // which of the rule's proposals the node belongs to, or sure
}

const sure = -1

// A wish is a soft rule: it costs a weight times the square of its miss.
type wish struct {
	excess       float64 // of the amount over the limit
	below, above float64 // weights
	// pooled marks a sum of money. A cycle tends to add to it and take from it at once, so the quote is its slope alone.
	pooled bool
}

func (w *wish) shift(_ int32, by float64) effect {
	cost := w.change(by)
	w.excess += by
	return effect{cost: cost}
}

func (w *wish) quote(_ int32, by float64) float64 {
	if w.pooled {
		return 2 * by * (w.below*min(0, w.excess) + w.above*max(0, w.excess))
	}
	return w.change(by)
}

func (w *wish) change(by float64) float64 {
	from, to := w.excess, w.excess+by
	return w.below*squareChange(min(0, from), min(0, to)) + w.above*squareChange(max(0, from), max(0, to))
}

// squareChange returns to² − from², without losing a small change in a large number.
func squareChange(from, to float64) float64 { return (to - from) * (to + from) }

// A gamble is a soft ceiling whose amount depends on which proposals are won.
type gamble struct {
	term    audit.Term
	load    audit.Load
	penalty float64
	quotes  []quoted // remembered until the next shift, as each takes a pass over the outcomes
}

type quoted struct {
	part     int32
	by, cost float64
}

func (g *gamble) amount(part int32) *float64 {
	if part == sure {
		return &g.load.Sure
	}
	return &g.load.IfWon[part]
}

func (g *gamble) shift(part int32, by float64) effect {
	before := g.penalty
	*g.amount(part) += by
	g.penalty, g.quotes = g.term.Penalty(g.load), g.quotes[:0]
	return effect{cost: g.penalty - before}
}

func (g *gamble) quote(part int32, by float64) float64 {
	if i := slices.IndexFunc(g.quotes, func(q quoted) bool { return q.part == part && q.by == by }); i >= 0 {
		return g.quotes[i].cost
	}
	amount := g.amount(part)
	before := *amount
	*amount += by
	cost := g.term.Penalty(g.load) - g.penalty
	*amount = before
	g.quotes = append(g.quotes, quoted{part, by, cost})
	return cost
}

// A wall is a hard bound on one node. Each step beyond it costs more than any cycle could otherwise gain.
type wall struct {
	excess float64 // steps beyond the bound; negative if there is room
	rank   float64 // where not all walls can hold, those of lower rank give way
	fine   *float64
	node   nodeID
	first  nodeID // of its leaves, which unlike other nodes are numbered by name
	tried  bool   // by mendWalls
}

func (w *wall) shift(_ int32, by float64) effect {
	miss := max(0, w.excess+by) - max(0, w.excess)
	w.excess += by
	return effect{cost: miss * w.rank * *w.fine, miss: miss}
}

func (w *wall) quote(_ int32, by float64) float64 {
	return (max(0, w.excess+by) - max(0, w.excess)) * w.rank * *w.fine
}

// A quota is a hard ceiling that cuts across the network: a budget, or a funder's ceiling on hours. It costs
// stiffness × max(0, excess + price / 2 stiffness)², the augmented Lagrangian, with the excess in typical steps.
type quota struct {
	over    float64 // of the exact amount over the limit, in money or steps
	printed float64 // what rounding each line to the cent adds to that
	typical float64 // the amount of a typical step
	nodes   []nodeID

	price, stiffness float64 // stiffness 0 makes price a mere guide: it is quoted, but never paid
	give             float64 // see leastGive
	margin           float64 // the room, in typical steps, that its price aims to leave
	alarm            float64 // the excess at which it is next stiffened
}

// excess returns by how many typical steps the quota is missed; it is negative if there is room.
func (q *quota) excess() float64 { return (q.over + max(0, q.printed) - whisker) / q.typical }

// slope returns what a typical step costs at the margin.
func (q *quota) slope() float64 { return max(0, q.price+2*q.stiffness*q.excess()) }

func (q *quota) shift(_ int32, by float64) effect { return q.move(by, 0) }

func (q *quota) quote(_ int32, by float64) float64 { return by / q.typical * q.slope() }

func (q *quota) move(exact, printed float64) effect {
	excess, slope := q.excess(), q.slope()
	q.over += exact
	q.printed += printed
	e := effect{miss: max(0, q.excess()) - max(0, excess)}
	if q.stiffness > 0 {
		e.cost = squareChange(slope, q.slope()) / (4 * q.stiffness)
	}
	return e
}
