package rounding

import (
	"cmp"
	"context"
	"slices"

	"grantplan/internal/numeric/money"
	"grantplan/internal/rules/audit"
	"grantplan/internal/rules/chance"
	"grantplan/portfolio"
)

// A rulebook is the terms of the model, attached to the nodes of a network.
type rulebook struct {
	*network
	walls   []*wall
	quotas  []*quota
	budgets [][]budget // by leaf
	fine    float64    // for a step beyond a wall

	order   []int                       // scratch
	counts  []float64                   // by leaf, when the rules were attached
	earlier map[portfolio.Rule][]stated // nil if there is only one setup
}

// A budget is a quota on money, as one cell sees it.
type budget struct {
	*quota
	rate float64
}

// A reach is what a term counts: leaves, and for money their rates.
type reach struct {
	leaves []nodeID
	rates  []float64
}

// A stated term is kept so that the many scenarios that leave it as it is do not each add it again.
type stated struct {
	reach
	limit     float64
	proposals []portfolio.ProjectID
	outcomes  []chance.Outcome
	hard      bool
	soft      rule
}

// newRulebook returns nil if ctx ends.
func newRulebook(ctx context.Context, n *network, m *audit.Model, previous map[portfolio.Cell]float64) *rulebook {
	b := &rulebook{network: n, budgets: make([][]budget, len(n.nodes)), counts: make([]float64, len(n.nodes))}
	for v := range b.counts {
		b.counts[v] = n.count(nodeID(v))
	}
	if len(m.Setups) > 1 {
		b.earlier = map[portfolio.Rule][]stated{}
	}
	for setup := range m.Setups {
		for t := range m.Terms(setup) {
			if ctx.Err() != nil {
				return nil
			}
			b.add(t, b.reachOf(t, setup))
		}
	}
	for t := range m.StabilityTerms(previous) {
		b.add(t, reach{leaves: n.cells[t.Cells[0]]})
	}
	slices.SortStableFunc(b.walls, func(v, w *wall) int { return cmp.Compare(v.first, w.first) })
	b.counts, b.earlier = nil, nil
	return b
}

// kept reports whether every hard rule holds.
func (b *rulebook) kept() bool {
	return !slices.ContainsFunc(b.walls, func(w *wall) bool { return w.excess > 0 }) &&
		!slices.ContainsFunc(b.quotas, func(q *quota) bool { return q.excess() > 0 })
}

func (b *rulebook) reachOf(t *audit.Term, setup int) (r reach) {
	if t.Kind == portfolio.RequiredHours {
		r.leaves = slices.DeleteFunc(slices.Clone(b.packages[t.Package]), func(v nodeID) bool { return !b.exists(v, setup) })
	}
	// Leaves are numbered by name. In that order, sums have the same last digits however the workbook is sorted.
	b.order = b.order[:0]
	for i := range t.Cells {
		b.order = append(b.order, i)
	}
	slices.SortFunc(b.order, func(i, j int) int { return slices.Compare(b.cells[t.Cells[i]], b.cells[t.Cells[j]]) })
	for _, i := range b.order {
		for _, v := range b.cells[t.Cells[i]] {
			if !b.exists(v, setup) {
				continue
			}
			r.leaves = append(r.leaves, v)
			if t.Rates != nil {
				r.rates = append(r.rates, t.Rates[i])
			}
		}
	}
	return r
}

func (b *rulebook) add(t *audit.Term, r reach) {
	if len(r.leaves) == 0 || b.merge(t, r) {
		return
	}
	if t.Hard {
		b.addHard(t, r)
	}
	var soft rule
	switch {
	case len(t.Proposals) > 0:
		soft = b.addGamble(t, r)
	case !t.Hard && t.Weight > 0: // where a hard rule holds, it costs nothing in any world
		soft = b.addWish(t, r)
	}
	if b.earlier != nil {
		b.earlier[t.Rule] = append(b.earlier[t.Rule], stated{r, t.Limit, t.Proposals, t.Outcomes, t.Hard, soft})
	}
}

// merge adds the weight of t to the same term of an earlier setup, if there is one.
func (b *rulebook) merge(t *audit.Term, r reach) bool {
	sameChance := func(a, b chance.Outcome) bool { return a.Probability == b.Probability && slices.Equal(a.Won, b.Won) }
	for _, e := range b.earlier[t.Rule] {
		if e.limit != t.Limit || t.Hard && !e.hard || !slices.Equal(e.leaves, r.leaves) || !slices.Equal(e.rates, r.rates) ||
			!slices.Equal(e.proposals, t.Proposals) || !slices.EqualFunc(e.outcomes, t.Outcomes, sameChance) {
			continue
		}
		switch soft := e.soft.(type) {
		case *wish:
			soft.weigh(t)
		case *gamble:
			soft.term.Chance += t.Chance
			soft.penalty = soft.term.Penalty(soft.load)
		}
		return true
	}
	return false
}

func (w *wish) weigh(t *audit.Term) {
	below, above := t.Sides()
	if below {
		w.below += t.Weight * t.Chance
	}
	if above {
		w.above += t.Weight * t.Chance
	}
}

// attach makes a rule count a leaf, and returns the amount that the leaf has now.
func (b *rulebook) attach(leaf nodeID, e entry) float64 {
	b.nodes[leaf].entries = append(b.nodes[leaf].entries, e)
	return e.per * b.counts[leaf]
}

func (b *rulebook) addWish(t *audit.Term, r reach) *wish {
	w := &wish{excess: t.Booked - t.Limit, pooled: r.rates != nil}
	w.weigh(t)
	for i, v := range r.leaves {
		per := b.step
		if w.pooled {
			per *= r.rates[i]
		}
		w.excess += b.attach(v, entry{w, per, sure})
	}
	return w
}

func (b *rulebook) addGamble(t *audit.Term, r reach) *gamble {
	g := &gamble{term: *t, load: audit.Load{Sure: t.Booked, IfWon: make([]float64, len(t.Proposals))}}
	g.term.Cells = nil
	for _, v := range r.leaves {
		part := int32(slices.Index(t.Proposals, b.nodes[v].project))
		*g.amount(part) += b.attach(v, entry{g, b.step, part})
	}
	g.penalty = g.term.Penalty(g.load)
	return g
}

func (b *rulebook) addHard(t *audit.Term, r reach) {
	if t.Kind.InMoney() {
		b.addBudget(t, r)
		return
	}
	committed := slices.DeleteFunc(slices.Clone(r.leaves), func(v nodeID) bool {
		return slices.Contains(t.Proposals, b.nodes[v].project)
	})
	switch {
	case len(committed) == 0:
	case t.Kind == portfolio.FunderCeiling:
		q := &quota{over: -b.atMost(t.Limit - t.Booked), typical: 1, nodes: committed}
		for _, v := range committed {
			q.over += b.attach(v, entry{q, 1, sure})
		}
		b.quotas = append(b.quotas, q)
	default:
		b.addWall(t, committed)
	}
}

// addWall bounds the sum of some leaves. As in a diagnosis, it is required hours that give way first.
func (b *rulebook) addWall(t *audit.Term, leaves []nodeID) {
	w, sign := &wall{excess: -b.atMost(t.Limit - t.Booked), rank: 3, fine: &b.fine}, 1.0
	if t.Kind.IsFloor() {
		w.excess, w.rank, sign = b.atLeast(t.Limit-t.Booked), 2, -1
	}
	if t.Kind == portfolio.RequiredHours {
		w.rank = 1
	}
	for _, v := range leaves {
		w.excess += sign * b.counts[v]
	}
	w.node, w.first = b.enclose(leaves), leaves[0]
	b.nodes[w.node].entries = append(b.nodes[w.node].entries, entry{w, sign, sure})
	b.walls = append(b.walls, w)
}

func (b *rulebook) addBudget(t *audit.Term, r reach) {
	q := &quota{over: t.Booked - t.Limit, nodes: r.leaves}
	q.printed = b.model.PrintedBooked(t) - money.Cents(t.Limit) - q.over
	for i, v := range r.leaves {
		q.over += b.attach(v, entry{q, b.step * r.rates[i], sure})
		q.typical += b.step * r.rates[i] / float64(len(r.leaves))
		for _, f := range b.nodes[v].figures {
			q.printed += b.centsGained(b.figures[f].count, r.rates[i])
		}
		b.budgets[v] = append(b.budgets[v], budget{q, r.rates[i]})
	}
	if q.typical == 0 { // unpaid work
		q.typical = 1
	}
	b.quotas = append(b.quotas, q)
}

// centsGained returns what rounding to the cent adds to the cost of a figure.
func (g grid) centsGained(steps int32, rate float64) float64 {
	hours := g.hours(steps)
	return money.Cost(hours, rate) - hours*rate
}
