package rounding

import (
	"cmp"
	"context"
	"slices"

	"grantplan/internal/numeric/money"
	"grantplan/internal/rules/audit"
	"grantplan/internal/rules/chance"
	"grantplan/internal/rules/trait"
	"grantplan/portfolio"
)

// A termSet is the terms of the model, attached to the nodes of a network.
type termSet struct {
	*network
	bounds    []*bound
	couplings []*coupling
	budgets   [][]budget // by leaf
	bigM      float64    // the cost of a step beyond a bound

	order   []int                       // scratch
	counts  []float64                   // by leaf, when the rules were attached
	earlier map[portfolio.Rule][]stated // nil if there is only one setup
}

// A budget is a coupling on money, as one cell sees it.
type budget struct {
	*coupling
	rate float64
}

// A support is what a term counts: leaves, and for money their rates.
type support struct {
	leaves []nodeID
	rates  []float64
}

// A stated term is kept so that the many scenarios that leave it as it is do not each add it again.
type stated struct {
	support
	limit     float64
	proposals []portfolio.ProjectID
	outcomes  []chance.Outcome
	hard      bool
	soft      rule
}

// newTermSet returns nil if ctx ends.
func newTermSet(ctx context.Context, n *network, m *audit.Model, previous map[portfolio.Cell]float64) *termSet {
	b := &termSet{network: n, budgets: make([][]budget, len(n.nodes)), counts: make([]float64, len(n.nodes))}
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
			b.add(t, b.supportOf(t, setup))
		}
	}
	for t := range m.StabilityTerms(previous) {
		b.add(t, support{leaves: n.cells[t.Cells[0]]})
	}
	slices.SortStableFunc(b.bounds, func(v, w *bound) int { return cmp.Compare(v.first, w.first) })
	b.counts, b.earlier = nil, nil
	return b
}

// kept reports whether every hard rule holds.
func (s *termSet) kept() bool {
	return !slices.ContainsFunc(s.bounds, func(w *bound) bool { return w.excess > 0 }) &&
		!slices.ContainsFunc(s.couplings, func(c *coupling) bool { return c.excess() > 0 })
}

func (s *termSet) supportOf(t *audit.Term, setup int) (r support) {
	if t.Kind.Traits().Per(trait.Package) {
		r.leaves = slices.DeleteFunc(slices.Clone(s.packages[t.Package]), func(v nodeID) bool { return !s.exists(v, setup) })
	}
	// Leaves are numbered by name. In that order, sums have the same last digits however the workbook is sorted.
	s.order = s.order[:0]
	for i := range t.Cells {
		s.order = append(s.order, i)
	}
	slices.SortFunc(s.order, func(i, j int) int { return slices.Compare(s.cells[t.Cells[i]], s.cells[t.Cells[j]]) })
	for _, i := range s.order {
		for _, v := range s.cells[t.Cells[i]] {
			if !s.exists(v, setup) {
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

func (s *termSet) add(t *audit.Term, r support) {
	if len(r.leaves) == 0 || s.merge(t, r) {
		return
	}
	if t.Hard {
		s.addHard(t, r)
	}
	var soft rule
	switch {
	case len(t.Proposals) > 0:
		soft = s.addExpectedPenalty(t, r)
	case !t.Hard && t.Weight > 0: // where a hard rule holds, it costs nothing in any world
		soft = s.addPenalty(t, r)
	}
	if s.earlier != nil {
		s.earlier[t.Rule] = append(s.earlier[t.Rule], stated{r, t.Limit, t.Proposals, t.Outcomes, t.Hard, soft})
	}
}

// merge adds the weight of t to the same term of an earlier setup, if there is one.
func (s *termSet) merge(t *audit.Term, r support) bool {
	sameChance := func(a, b chance.Outcome) bool { return a.Probability == b.Probability && slices.Equal(a.Won, b.Won) }
	for _, e := range s.earlier[t.Rule] {
		if e.limit != t.Limit || t.Hard && !e.hard || !slices.Equal(e.leaves, r.leaves) || !slices.Equal(e.rates, r.rates) ||
			!slices.Equal(e.proposals, t.Proposals) || !slices.EqualFunc(e.outcomes, t.Outcomes, sameChance) {
			continue
		}
		switch soft := e.soft.(type) {
		case *penalty:
			soft.weigh(t)
		case *expectedPenalty:
			soft.term.Chance += t.Chance
			soft.value = soft.term.Penalty(soft.load)
		}
		return true
	}
	return false
}

func (p *penalty) weigh(t *audit.Term) {
	below, above := t.Sides()
	if below {
		p.below += t.Weight * t.Chance
	}
	if above {
		p.above += t.Weight * t.Chance
	}
}

// attach makes a rule count a leaf, and returns the amount that the leaf has now.
func (s *termSet) attach(leaf nodeID, e entry) float64 {
	s.nodes[leaf].entries = append(s.nodes[leaf].entries, e)
	return e.per * s.counts[leaf]
}

func (s *termSet) addPenalty(t *audit.Term, r support) *penalty {
	w := &penalty{excess: t.Booked - t.Limit, linearised: r.rates != nil}
	w.weigh(t)
	for i, v := range r.leaves {
		per := s.step
		if w.linearised {
			per *= r.rates[i]
		}
		w.excess += s.attach(v, entry{w, per, sure})
	}
	return w
}

func (s *termSet) addExpectedPenalty(t *audit.Term, r support) *expectedPenalty {
	g := &expectedPenalty{term: *t, load: audit.Load{Sure: t.Booked, IfWon: make([]float64, len(t.Proposals))}}
	g.term.Cells = nil
	for _, v := range r.leaves {
		proposal := int32(slices.Index(t.Proposals, s.nodes[v].project))
		*g.amount(proposal) += s.attach(v, entry{g, s.step, proposal})
	}
	g.value = g.term.Penalty(g.load)
	return g
}

// couples reports whether rules of a kind cut across the network, and so cannot be a bound on one of its nodes.
func couples(k portfolio.RuleKind) bool { return k.InMoney() || k.Traits().Per(trait.Funder) }

func (s *termSet) addHard(t *audit.Term, r support) {
	if t.Kind.InMoney() {
		s.addBudget(t, r)
		return
	}
	committed := slices.DeleteFunc(slices.Clone(r.leaves), func(v nodeID) bool {
		return slices.Contains(t.Proposals, s.nodes[v].project)
	})
	switch {
	case len(committed) == 0:
	case couples(t.Kind):
		c := &coupling{over: -s.atMost(t.Limit - t.Booked), typical: 1, nodes: committed}
		for _, v := range committed {
			c.over += s.attach(v, entry{c, 1, sure})
		}
		s.couplings = append(s.couplings, c)
	default:
		s.addBound(t, committed)
	}
}

// addBound bounds the sum of some leaves. As in a diagnosis, it is required hours that are relaxed first.
func (s *termSet) addBound(t *audit.Term, leaves []nodeID) {
	w, sign := &bound{excess: -s.atMost(t.Limit - t.Booked), rank: 3, bigM: &s.bigM}, 1.0
	if t.Kind.IsFloor() {
		w.excess, w.rank, sign = s.atLeast(t.Limit-t.Booked), 2, -1
	}
	if t.Kind == portfolio.RequiredHours {
		w.rank = 1
	}
	for _, v := range leaves {
		w.excess += sign * s.counts[v]
	}
	w.node, w.first = s.enclose(leaves), leaves[0]
	s.nodes[w.node].entries = append(s.nodes[w.node].entries, entry{w, sign, sure})
	s.bounds = append(s.bounds, w)
}

func (s *termSet) addBudget(t *audit.Term, r support) {
	c := &coupling{over: t.Booked - t.Limit, nodes: r.leaves}
	c.printed = s.model.PrintedBooked(t) - money.Cents(t.Limit) - c.over
	for i, v := range r.leaves {
		c.over += s.attach(v, entry{c, s.step * r.rates[i], sure})
		c.typical += s.step * r.rates[i] / float64(len(r.leaves))
		for _, f := range s.nodes[v].figures {
			c.printed += s.centsGained(s.figures[f].count, r.rates[i])
		}
		s.budgets[v] = append(s.budgets[v], budget{c, r.rates[i]})
	}
	if c.typical == 0 { // unpaid work
		c.typical = 1
	}
	s.couplings = append(s.couplings, c)
}

// centsGained returns what rounding to the cent adds to the cost of a figure.
func (g grid) centsGained(steps int32, rate float64) float64 {
	hours := g.hours(steps)
	return money.Cost(hours, rate) - hours*rate
}
