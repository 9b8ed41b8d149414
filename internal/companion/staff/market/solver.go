package market

import "math"

const (
	// tolerance is the least gain, as a share of the external rate, for which a person is moved.
	tolerance = 1e-7
	// regularisation is the share by which demand is made to swell as its price falls to 0. Without it, a certain
	// demand has no one price when it is met exactly, and the method could go round in circles.
	regularisation = 1e-6
)

// A Solver clears periods by an active-set method, a network simplex for convex costs.
//
// The links in use form a forest. A person who works in two skills earns the same in both, so within a tree all
// prices keep fixed ratios, and one level balances the whole tree. The solver moves each tree towards its balance,
// closing any link whose days run out, and then opens the link that offers someone the greatest rise in wage.
// When there is none, the staffing is optimal.
//
// A Solver is scratch space for one goroutine.
type Solver struct {
	// Work counts elementary steps. It stands in for time wherever a result must repeat exactly.
	Work int64

	market         *Market
	period         *Period
	regularisation float64
	tree
}

// NewSolver returns a solver for the periods of the market.
func (m *Market) NewSolver() *Solver {
	return &Solver{market: m, regularisation: regularisation, tree: tree{change: make([]float64, len(m.links))}}
}

// Clear finds the best staffing of a period, with its cost and prices.
func (s *Solver) Clear(p *Period) {
	s.period = p
	s.balance()
	// The limit is far beyond need. It guards against rounding, and leaves a valid staffing and bound.
	for range 100 + 20*len(p.days) {
		l, found := s.bestOffer()
		if !found {
			break
		}
		s.enter(l)
		s.balance()
	}
	p.cost = -s.market.Wages(p.number, p.prices, nil)
	for i := range p.skills {
		p.cost += p.skills[i].charge
	}
	s.Work += int64(2*len(p.days) + 4*len(p.skills))
}

// balance prices every stale tree, and staffs it to match. A tree may split on the way.
func (s *Solver) balance() {
	p := s.period
	for first := 0; first < len(p.skills); first++ {
		for p.skills[first].stale {
			s.gather(first)
			s.level()
			s.route(nobody)
			if _, split := s.advance(1); split {
				for _, n := range s.nodes {
					p.skills[n.skill].stale = true
				}
				first = 0
				continue
			}
			for _, n := range s.nodes {
				p.setPrice(n.skill, n.price)
			}
		}
	}
}

// bestOffer returns the closed link that would raise a person's wage the most.
func (s *Solver) bestOffer() (best int, found bool) {
	m, p := s.market, s.period
	s.Work += int64(2 * len(m.links))
	greatest := 0.0
	for person, opened := range p.opened {
		if opened == 0 {
			continue
		}
		wage := m.offer(s.openLink(person), p.prices)
		for l := m.start[person]; l < m.start[person+1]; l++ {
			rise := m.offer(l, p.prices) - wage
			if k := &m.links[l]; rise > greatest && !p.open[l] && rise > tolerance*k.efficiency*m.rates[k.skill] {
				best, greatest = l, rise
			}
		}
	}
	return best, greatest > 0
}

// openLink returns the first open link of a person who has one.
func (s *Solver) openLink(person int) int {
	l := s.market.start[person]
	for !s.period.open[l] {
		l++
	}
	return l
}

// enter opens a link. If it would close a cycle, days are first sent round that cycle until another link closes;
// this covers more of the link's skill and no less of any other.
func (s *Solver) enter(l int) {
	p, k := s.period, s.market.links[l]
	p.opened[k.person]++ // so that gather takes the person for a bridge
	s.gather(k.skill)
	for _, b := range s.bridges {
		if b.person == k.person {
			s.route(k.person)
			p.days[l], _ = s.advance(math.Inf(1))
			break
		}
	}
	p.open[l] = true
	for _, n := range s.nodes {
		p.skills[n.skill].stale = true
	}
}
