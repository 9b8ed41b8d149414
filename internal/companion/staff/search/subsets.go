package search

import "grantplan/internal/companion/staff/market"

// A picker finds the set of activities, at most one of each project, that does best in one period: the one whose cost
// of staffing, less a reward for each activity in it, is least.
//
// It is a depth-first branch and bound. More demand never lowers a price, so an activity adds at least as much to the
// cost of a set as it does to that of a subset. Costs do not depend on the rewards, so the tree is kept between calls.
type picker struct {
	*space
	solver  *market.Solver
	period  int
	usual   []market.Price // of the period, in a good plan
	fixed   []int          // the activities of projects that cannot move, which are in every set
	options []option       // by project
	root    *subset
	nodes   int

	path    []int      // the options in the set that is being visited
	staffed []staffing // by the length of a prefix of path
	best    []int      // the options in the best set
	value   float64    // of that set
}

// An option is an activity that can be in the period.
type option struct {
	activity int
	next     int // the first option of the next project
	reward   float64
}

// A subset is a node of the tree. Its slices are indexed by the options that may still be added, from the first.
//
// Any set that extends it costs at least base plus the terms of the options added, at either of two sets of prices:
// its own, which suit a set that is nearly complete, or those raised to the usual ones, which suit one that is not.
type subset struct {
	base     pair
	terms    []pair
	children []*subset
}

// A pair is an amount at a subset's own prices and at the raised ones.
type pair struct{ own, raised float64 }

func (p pair) plus(q pair) pair         { return pair{p.own + q.own, p.raised + q.raised} }
func (p pair) less(reward float64) pair { return pair{p.own - reward, p.raised - reward} }

// A staffing is a period with the subset that it was last staffed for.
type staffing struct {
	market.Period
	of *subset
}

func (s *space) newPicker(solver *market.Solver, period int, usual []market.Price) *picker {
	p := &picker{space: s, solver: solver, period: period, usual: usual, staffed: make([]staffing, 1)}
	for _, project := range s.Projects {
		first, last := max(period-project.Latest, 0), min(period-project.Earliest, project.Count-1)
		switch {
		case first > last:
		case project.Slack() == 0:
			p.fixed = append(p.fixed, project.First+first)
		default:
			next := len(p.options) + last - first + 1
			for q := first; q <= last; q++ {
				p.options = append(p.options, option{activity: project.First + q, next: next})
			}
			p.staffed = append(p.staffed, staffing{})
		}
	}
	return p
}

// competingProjects returns the number of projects that have an option.
func (p *picker) competingProjects() int { return len(p.staffed) - 1 }

// pick sets best and value. It reports false if it was stopped, and they then prove nothing.
func (p *picker) pick(stop func() bool) bool {
	if p.root == nil {
		p.staffed[0].Period = *p.market.NewPeriod(p.period, p.fixed)
		p.solver.Clear(&p.staffed[0].Period)
		p.root = p.newSubset(&p.staffed[0], 0)
	}
	node, from, rewards := p.root, 0, 0.0
	for _, i := range p.best { // the last best set is likely still a good one
		node, from, rewards = node.children[i-from], p.options[i].next, rewards+p.options[i].reward
	}
	p.value = node.base.own - rewards
	return p.visit(append(make([]*subset, 0, len(p.staffed)), p.root), 0, 0, stop)
}

// visit searches the sets that extend the last of a line of nodes with options from some index on.
func (p *picker) visit(line []*subset, from int, rewards float64, stop func() bool) bool {
	node := line[len(line)-1]
	base := node.base.less(rewards)
	if base.own < p.value {
		p.value, p.best = base.own, append(p.best[:0], p.path...)
	}
	p.solver.Work += int64(10 + 4*len(node.terms))
	var gain pair // the most that the project in hand can lower the value; base holds that of the later ones
	for i := len(p.options) - 1; i >= from; i-- {
		o, term := &p.options[i], &node.terms[i-from]
		if o.next == i+1 {
			base, gain = base.plus(gain), pair{}
		}
		promising := func() bool {
			bound := base.plus(term.less(o.reward))
			return term.own < o.reward && max(bound.own, bound.raised) < p.value
		}
		if promising() {
			p.path = append(p.path, i)
			child := p.child(line, from, stop)
			if child == nil || promising() && !p.visit(append(line, child), o.next, rewards+o.reward, stop) {
				return false
			}
			p.path = p.path[:len(p.path)-1]
		}
		if change := term.less(o.reward); change.own < 0 {
			gain = pair{min(gain.own, change.own), min(gain.raised, change.raised)}
		}
	}
	return true
}

// child returns the node of the path, whose parent ends the line, or nil if it is new and the search must stop.
// Staffing it shows exactly what its option adds, which sharpens the parent's term.
func (p *picker) child(line []*subset, from int, stop func() bool) *subset {
	parent, i := line[len(line)-1], p.path[len(p.path)-1]
	if parent.children == nil {
		parent.children = make([]*subset, len(parent.terms))
	}
	if parent.children[i-from] == nil && !stop() {
		next := p.options[i].next
		child := p.newSubset(p.extend(line), next)
		parent.children[i-from], parent.terms[i-from].own = child, child.base.own-parent.base.own
		for j, term := range parent.terms[next-from:] {
			child.terms[j].own = max(child.terms[j].own, term.own)
		}
	}
	return parent.children[i-from]
}

// extend staffs the last of a line of nodes with the option that follows it on the path.
func (p *picker) extend(line []*subset) *staffing {
	depth := len(line) - 1
	if p.staffed[depth].of != line[depth] {
		p.extend(line[:depth]).of = line[depth]
	}
	s := &p.staffed[depth+1]
	s.Set(&p.staffed[depth].Period)
	s.Add(p.options[p.path[depth]].activity)
	p.solver.Clear(&s.Period)
	return s
}

// newSubset returns the node of the path, given its staffing and the first option that may follow.
func (p *picker) newSubset(s *staffing, from int) *subset {
	own, raised := s.Prices(), make([]market.Price, len(p.usual))
	for skill, usual := range p.usual {
		raised[skill] = own[skill]
		if usual.Share() > own[skill].Share() {
			raised[skill] = usual
		}
	}
	bid := func(activity int, prices []market.Price) float64 {
		return p.market.Bid(activity, p.period, prices, nil)
	}
	node := &subset{
		base: pair{s.Cost(), -p.market.Wages(p.period, raised, nil)}, terms: make([]pair, len(p.options)-from),
	}
	for _, a := range p.fixed {
		node.base.raised += bid(a, raised)
	}
	for _, i := range p.path {
		node.base.raised += bid(p.options[i].activity, raised)
	}
	for i, o := range p.options[from:] {
		node.terms[i] = pair{bid(o.activity, own), bid(o.activity, raised)}
	}
	p.solver.Work += int64(20 * (len(node.terms) + len(p.fixed)))
	s.of, p.nodes = node, p.nodes+1
	return node
}
