package market

import "slices"

// A Period is the staffing of one period for the activities placed in it. After a change, a Solver must clear it
// again before its cost or prices are read. It keeps the last staffing, from which the next is usually a step or two.
type Period struct {
	market *Market
	number int
	skills []skill
	prices []Price   // by skill
	days   []float64 // by link; all of a person's days are on some link, and any surplus counts as idle
	open   []bool    // by link; the open links never form a cycle, and the others have no days
	opened []int32   // by person, how many of their links are open
	cost   float64
}

// A skill is one skill's side of a period.
type skill struct {
	demands []*demand
	hired   float64 // days covered by people who are not in the problem
	charge  float64 // of the demands at the present price
	stale   bool    // its price no longer balances its tree
}

// NewPeriod returns a period that holds the given activities, staffed greedily and not yet cleared.
func (m *Market) NewPeriod(number int, activities []int) *Period {
	p := &Period{
		market: m, number: number,
		skills: make([]skill, len(m.rates)), prices: make([]Price, len(m.rates)),
		days: make([]float64, len(m.links)), open: make([]bool, len(m.links)), opened: make([]int32, len(m.start)-1),
	}
	for _, a := range activities {
		p.Add(a)
	}
	p.staffGreedily()
	return p
}

// staffGreedily gives each person in turn to the skill that looks dearest, taking prices to fall linearly with cover.
func (p *Period) staffGreedily() {
	m := p.market
	uncovered, width := make([]float64, len(p.skills)), make([]float64, len(p.skills))
	for s := range p.skills {
		uncovered[s] = p.skills[s].ask(NewPrice(0))
		width[s] = uncovered[s] - p.skills[s].ask(NewPrice(1))
		p.prices[s], p.skills[s].stale = NewPrice(uncovered[s]/width[s]), true
	}
	for person, days := range m.capacity[p.number] {
		best := m.start[person]
		if days == 0 || best == m.start[person+1] {
			continue
		}
		for l := best + 1; l < m.start[person+1]; l++ {
			if m.offer(l, p.prices) > m.offer(best, p.prices) {
				best = l
			}
		}
		p.days[best], p.open[best], p.opened[person] = days, true, 1
		s := m.links[best].skill
		uncovered[s] -= days * m.links[best].efficiency
		p.prices[s] = NewPrice(uncovered[s] / width[s])
	}
}

// Add places an activity in the period.
func (p *Period) Add(activity int) {
	for i := range p.market.demands[activity] {
		d := &p.market.demands[activity][i]
		s := &p.skills[d.skill]
		s.demands, s.stale = append(s.demands, d), true
	}
}

// Remove takes out an activity that is in the period.
func (p *Period) Remove(activity int) {
	for i := range p.market.demands[activity] {
		d := &p.market.demands[activity][i]
		s := &p.skills[d.skill]
		last := len(s.demands) - 1
		s.demands[slices.Index(s.demands, d)] = s.demands[last]
		s.demands, s.stale = s.demands[:last], true
	}
}

// Hire adds someone who has just the one skill, and covers so many days of it.
func (p *Period) Hire(skill int, days float64) {
	p.skills[skill].hired += days
	p.skills[skill].stale = true
}

// Set makes p a copy of another period of the same market, reusing its memory. p may be the zero Period.
func (p *Period) Set(from *Period) {
	p.market, p.number, p.cost = from.market, from.number, from.cost
	p.prices = append(p.prices[:0], from.prices...)
	p.days = append(p.days[:0], from.days...)
	p.open = append(p.open[:0], from.open...)
	p.opened = append(p.opened[:0], from.opened...)
	if p.skills == nil {
		p.skills = make([]skill, len(from.skills))
	}
	for i := range from.skills {
		to, s := &p.skills[i], &from.skills[i]
		to.demands = append(to.demands[:0], s.demands...)
		to.hired, to.charge, to.stale = s.hired, s.charge, s.stale
	}
}

// Cost returns the period's least expected outside cost. It is computed from the prices, so any error makes it low.
func (p *Period) Cost() float64 { return p.cost }

// Prices returns the price of each skill. The slice belongs to the period.
func (p *Period) Prices() []Price { return p.prices }

// ask returns the cover that the skill's demands want at a price.
func (s *skill) ask(price Price) float64 {
	days := 0.0
	for _, d := range s.demands {
		days += d.ask(price)
	}
	return days
}

// setPrice fixes a skill's price, and what its demands are charged at it.
func (p *Period) setPrice(skill int, price Price) {
	s := &p.skills[skill]
	s.charge, s.stale = -s.hired*price.share*p.market.rates[skill], false
	for _, d := range s.demands {
		s.charge += d.charge(price)
	}
	p.prices[skill] = price
}
