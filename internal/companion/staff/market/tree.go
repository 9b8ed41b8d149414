package market

import "math"

// nobody stands where a person's index could.
const nobody = -1

// A tree is a set of skills joined by people who work in more than one of them, in breadth-first order.
type tree struct {
	nodes   []node
	bridges []bridge
	change  []float64 // by link, the days to add; set for the links of bridges only
}

// A node is a skill in a tree.
type node struct {
	skill   int
	link    int     // to the bridge that leads towards the first node
	weight  float64 // its price in money, relative to the first node's
	reach   float64 // its price, as a share of its rate, at level 1
	price   Price
	covered float64 // days, as now staffed
	short   float64 // the days of cover to add
}

// A bridge is a person who joins one node to those from index first up to index end.
type bridge struct {
	person, link, node int
	first, end         int
}

// gather finds the tree that holds a skill.
func (s *Solver) gather(skill int) {
	m, p := s.market, s.period
	s.nodes, s.bridges = append(s.nodes[:0], node{skill: skill, link: -1, weight: 1}), s.bridges[:0]
	for i := 0; i < len(s.nodes); i++ { //nolint:intrange // the list grows on the way
		links, covered := m.bySkill[s.nodes[i].skill], 0.0
		for _, l := range links {
			if !p.open[l] {
				continue
			}
			covered += p.days[l] * m.links[l].efficiency
			if p.opened[m.links[l].person] > 1 && l != s.nodes[i].link {
				s.cross(i, l)
			}
		}
		s.nodes[i].covered = covered
		s.Work += int64(10 + len(links))
	}
}

// cross adds the person of a node's link as a bridge, and their other skills as nodes.
func (s *Solver) cross(from, via int) {
	m := s.market
	b := bridge{person: m.links[via].person, link: via, node: from, first: len(s.nodes)}
	wage := s.nodes[from].weight * m.links[via].efficiency
	for l := m.start[b.person]; l < m.start[b.person+1]; l++ {
		if l != via && s.period.open[l] {
			s.nodes = append(s.nodes, node{skill: m.links[l].skill, link: l, weight: wage / m.links[l].efficiency})
		}
	}
	b.end = len(s.nodes)
	s.bridges = append(s.bridges, b)
}

// level sets the prices at which the tree's people meet its demands, and each node's shortfall at those prices.
// At level 1 some skill, the anchor, is as dear as outside help, and takes any shortage that remains.
// At level 0 days are free, and the anchor takes the surplus.
func (s *Solver) level() {
	anchor, ceiling := 0, math.Inf(1)
	for i, n := range s.nodes {
		limit := s.market.rates[n.skill] / n.weight
		if len(s.period.skills[n.skill].demands) == 0 {
			limit = 0
		}
		if limit < ceiling {
			anchor, ceiling = i, limit
		}
	}
	var left float64
	if ceiling == 0 {
		left = s.excess(0)
	} else {
		supply := 0.0
		for i := range s.nodes {
			n := &s.nodes[i]
			n.reach = ceiling * n.weight / s.market.rates[n.skill]
			supply += n.weight * n.covered
		}
		s.nodes[anchor].reach = 1
		left = s.findLevel(1e-14 * supply)
	}
	s.nodes[anchor].short -= left / s.nodes[anchor].weight
}

// excess prices the nodes at a level, and returns the value of their shortfalls. It falls as the level rises.
func (s *Solver) excess(level float64) float64 {
	total := 0.0
	for i := range s.nodes {
		n := &s.nodes[i]
		skill := &s.period.skills[n.skill]
		n.price = NewPrice(level * n.reach)
		asked := skill.ask(n.price)
		n.short = asked - skill.hired - n.covered + s.regularisation*asked*(1-n.price.share)
		total += n.weight * n.short
		s.Work += int64(5 + len(skill.demands))
	}
	return total
}

// findLevel leaves the nodes priced at the level between 0 and 1 whose excess is nearest 0, and returns that excess.
// It uses the Anderson–Björck variant of false position. The variable is the square root of the distance from the
// nearer end, in which triangular quantiles are close to straight.
func (s *Solver) findLevel(enough float64) float64 {
	a, b := math.Sqrt(0.5), 0.0
	fa := s.excess(0.5)
	end, direction := 0.0, 1.0
	if fa > 0 {
		end, direction = 1, -1
	}
	fb := s.excess(end)
	if direction*fb <= 0 {
		return fb
	}
	for range 60 {
		c := (a*fb - b*fa) / (fb - fa)
		fc := s.excess(end + direction*c*c)
		if math.Abs(fc) <= enough || math.Abs(c-a) < 1e-13 {
			return fc
		}
		switch damping := 1 - fc/fb; {
		case (fc > 0) != (fb > 0):
			a, fa = b, fb
		case damping > 0:
			fa *= damping
		default:
			fa /= 2
		}
		b, fb = c, fc
	}
	return fb
}

// route works out, from the leaves inwards, the changes that make good the nodes' shortfalls and free one day of the
// donor's. The first node bears the difference.
func (s *Solver) route(donor int) {
	links := s.market.links
	for i := len(s.bridges) - 1; i >= 0; i-- {
		b, spare := s.bridges[i], 0.0
		if b.person == donor {
			spare = -1
		}
		for _, n := range s.nodes[b.first:b.end] {
			s.change[n.link] = n.short / links[n.link].efficiency
			spare -= s.change[n.link]
		}
		s.change[b.link] = spare
		s.nodes[b.node].short -= spare * links[b.link].efficiency
	}
}

// advance applies up to limit times the changes. If a link runs out of days first, it stops there and closes it.
func (s *Solver) advance(limit float64) (step float64, closed bool) {
	p, step, last := s.period, limit, -1
	for l := range s.shared {
		if change := s.change[l]; change < 0 && p.days[l] <= -change*step {
			step, last = p.days[l]/-change, l
		}
	}
	for l := range s.shared {
		p.days[l] += step * s.change[l]
		if p.days[l] < 0 {
			p.days[l] = 0
		}
	}
	if last >= 0 {
		p.days[last], p.open[last] = 0, false
		p.opened[s.market.links[last].person]--
	}
	return step, last >= 0
}

// shared yields the links of the bridges.
func (t *tree) shared(yield func(link int) bool) {
	for _, b := range t.bridges {
		if !yield(b.link) {
			return
		}
	}
	for i := 1; i < len(t.nodes); i++ {
		if !yield(t.nodes[i].link) {
			return
		}
	}
}
