package rounding

import (
	"cmp"
	"context"
	"slices"

	"grantplan/internal/numeric/money"
	"grantplan/internal/rules/audit"
	"grantplan/internal/rules/chance"
	"grantplan/internal/trait"
	"grantplan/portfolio"
)

// A termSet is the terms of the model, attached to the nodes of a network.
type termSet struct {
	*network
	bounds    []*bound
	couplings []*coupling
	budgets   [][]budget // by leaf
	bigM      float64    // the cost of a step beyond a bound

	short      map[portfolio.PackageID]float64 // the hours of those that the unrounded plan leaves short
	lenient    bool
	shortfalls []*penalty // if lenient

	order   []int                           // scratch
	bounded []nodeID                        // the leaves of the latest bound
	counts  []float64                       // by leaf, when the rules were attached
	earlier map[portfolio.Rule][]statedTerm // nil if there is only one setup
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

// A statedTerm is kept so that the many scenarios that leave it as it is do not each add it again.
type statedTerm struct {
	support
	limit     float64
	proposals []portfolio.ProjectID
	outcomes  []chance.Outcome
	hard      bool
	soft      rule
}

// newTermSet returns nil if ctx ends.
func newTermSet(ctx context.Context, n *network, a attempt) *termSet {
	m := n.model
	s := &termSet{network: n, budgets: make([][]budget, len(n.nodes)), counts: make([]float64, len(n.nodes))}
	s.lenient, s.short = a.lenient, map[portfolio.PackageID]float64{}
	for v := range s.counts {
		s.counts[v] = n.count(nodeID(v))
	}
	for _, short := range a.short {
		s.short[short.Package] = short.Actual
	}
	if len(m.Setups) > 1 {
		s.earlier = map[portfolio.Rule][]statedTerm{}
	}
	for setup := range m.Setups {
		for t := range m.Terms(setup) {
			if ctx.Err() != nil {
				return nil
			}
			s.add(t, s.supportOf(t, setup))
		}
	}
	for t := range m.StabilityTerms(a.previous) {
		s.add(t, support{leaves: n.cells[t.Cells[0]]})
	}
	slices.SortStableFunc(s.bounds, func(a, b *bound) int { return cmp.Compare(a.first, b.first) })
	s.counts, s.earlier = nil, nil
	return s
}

// kept reports whether every hard rule holds.
func (s *termSet) kept() bool {
	return s.boundsKept() && !slices.ContainsFunc(s.couplings, func(c *coupling) bool { return c.excess() > 0 })
}

func (s *termSet) boundsKept() bool {
	return !slices.ContainsFunc(s.bounds, func(b *bound) bool { return b.excess > 0 })
}

// rate returns what an hour of the ith leaf counts for.
func (r support) rate(i int) float64 {
	if r.rates == nil {
		return 1
	}
	return r.rates[i]
}

func (s *termSet) supportOf(t *audit.Term, setup int) (r support) {
	if t.Kind.Traits().Per(trait.Package) {
		r.leaves = slices.DeleteFunc(slices.Clone(s.packages[t.Package]), func(v nodeID) bool { return !s.exists(v, setup) })
	}
	// Leaves are numbered by name. In that order, sums have the same last digits however the workbook is sorted.
	s.order = s.order[:0]
	for i, c := range t.Cells {
		if s.cells[c] != nil {
			s.order = append(s.order, i)
		}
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
		s.earlier[t.Rule] = append(s.earlier[t.Rule], statedTerm{r, t.Limit, t.Proposals, t.Outcomes, t.Hard, soft})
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

// repeats returns how many terms t stands for: a monthly one is added once for its whole span.
func (s *termSet) repeats(t *audit.Term, leaves []nodeID) int32 {
	if monthly(t.Kind) {
		return s.nodes[leaves[0]].months
	}
	return 1
}

func (s *termSet) addPenalty(t *audit.Term, r support) *penalty {
	p := &penalty{excess: t.Booked - t.Limit, months: s.repeats(t, r.leaves), linearised: r.rates != nil}
	p.weigh(t)
	if p.linearised {
		for i, v := range r.leaves {
			p.excess += s.attach(v, entry{p, s.step * r.rates[i], sure})
		}
		return p
	}
	var steps int
	for _, v := range r.leaves {
		steps += int(s.counts[v])
	}
	p.excess, p.ahead = p.excess+s.step*float64(steps/int(p.months)), int32(steps%int(p.months))
	// On the node that sums the leaves, if there is one, it does not hold up a cycle that only moves steps among them.
	nodes := r.leaves
	if slices.Equal(nodes, s.bounded) {
		nodes = []nodeID{s.bounds[len(s.bounds)-1].node}
	}
	for _, v := range nodes {
		s.nodes[v].entries = append(s.nodes[v].entries, entry{p, s.step, sure})
	}
	return p
}

func (s *termSet) addExpectedPenalty(t *audit.Term, r support) *expectedPenalty {
	p := &expectedPenalty{term: *t, load: audit.Load{Sure: t.Booked, IfWon: make([]float64, len(t.Proposals))}}
	months := float64(s.repeats(t, r.leaves))
	p.term.Cells, p.term.Weight = nil, t.Weight*months
	for i, v := range r.leaves {
		proposal := int32(slices.Index(t.Proposals, s.nodes[v].project))
		*p.amount(proposal) += s.attach(v, entry{p, r.rate(i) * s.step / months, proposal})
	}
	p.value = p.term.Penalty(p.load)
	return p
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
		s.addCeiling(t, r, committed)
	default:
		s.addBounds(t, committed)
	}
}

// addCeiling adds a funder's limit on the committed ones among some leaves, counted in steps.
func (s *termSet) addCeiling(t *audit.Term, r support, committed []nodeID) {
	c := &coupling{over: -s.atMost(t.Limit - t.Booked), typical: 1, nodes: committed}
	if r.rates != nil { // the sum is then no whole number of steps
		c.over = (t.Booked - t.Limit) / s.step
	}
	for i, v := range r.leaves {
		if !slices.Contains(t.Proposals, s.nodes[v].project) {
			c.over += s.attach(v, entry{c, r.rate(i), sure})
		}
	}
	s.couplings = append(s.couplings, c)
}

// Where not all bounds can hold, those of lower rank are missed. As in a diagnosis, required hours come first.
// Beyond their allowance they miss a second bound, which doubles their rank.
const (
	requiredRank = 1
	floorRank    = 3
	ceilingRank  = 4
)

// addBounds bounds the sum of some leaves.
func (s *termSet) addBounds(t *audit.Term, leaves []nodeID) {
	left, months := t.Limit-t.Booked, float64(s.repeats(t, leaves))
	switch {
	case t.Kind == portfolio.RequiredHours:
		s.addRequiredHours(t, leaves)
	case t.Kind.IsFloor():
		s.addBound(leaves, -1, months*s.atLeast(left), floorRank)
	default:
		s.addBound(leaves, 1, months*s.atMost(left), ceilingRank)
	}
}

// addRequiredHours aims at a work package's hours, or at those of the unrounded plan if that leaves it short.
func (s *termSet) addRequiredHours(t *audit.Term, leaves []nodeID) {
	aim, least := s.atLeast(t.Limit-t.Booked), s.atLeast(t.Limit-t.Booked-t.Allowance)
	if hours, short := s.short[t.Package]; short {
		aim = max(least, s.atMost(hours-t.Booked))
	}
	s.addBound(leaves, -1, least, requiredRank)
	switch {
	case aim == least:
	case s.lenient:
		soft := audit.Term{Rule: t.Rule, Limit: aim * s.step} // newSearch weighs it
		s.shortfalls = append(s.shortfalls, s.addPenalty(&soft, support{leaves: leaves}))
	default:
		s.addBound(leaves, -1, aim, requiredRank)
	}
}

// addBound adds a ceiling if sign is 1, and a floor if it is -1.
func (s *termSet) addBound(leaves []nodeID, sign, steps, rank float64) {
	b := &bound{excess: -sign * steps, rank: rank, bigM: &s.bigM, node: s.enclose(leaves), first: leaves[0]}
	for _, v := range leaves {
		b.excess += sign * s.counts[v]
	}
	s.nodes[b.node].entries = append(s.nodes[b.node].entries, entry{b, sign, sure})
	s.bounds, s.bounded = append(s.bounds, b), leaves
}

func (s *termSet) addBudget(t *audit.Term, r support) {
	c := &coupling{over: t.Booked - t.Limit, nodes: r.leaves}
	c.printed = s.model.PrintedBooked(t) - s.model.PrintedLimit(t) - c.over
	for i, v := range r.leaves {
		c.over += s.attach(v, entry{c, s.step * r.rates[i], sure})
		c.typical += s.step * r.rates[i] / float64(len(r.leaves))
		for _, f := range s.nodes[v].figures {
			c.printed += s.figureCents(&s.figures[f], r.rates[i])
		}
		s.budgets[v] = append(s.budgets[v], budget{c, r.rates[i]})
	}
	if c.typical == 0 { // unpaid work
		c.typical = 1
	}
	s.couplings = append(s.couplings, c)
}

// figureCents returns what rounding each of its months to the cent adds to the cost of a figure.
func (g grid) figureCents(f *figure, rate float64) float64 {
	least, over := f.count/f.months, f.count%f.months
	cents := float64(f.months-over) * g.centsGained(least, rate)
	if over > 0 {
		cents += float64(over) * g.centsGained(least+1, rate)
	}
	return cents
}

// centsGained returns the same for one month.
func (g grid) centsGained(steps int32, rate float64) float64 {
	hours := g.hours(steps)
	return money.Cost(hours, rate) - hours*rate
}
