// Package market staffs one period exactly, by finding the price at which each skill's supply meets its demand.
//
// Put a price on a day of each skill. A demand then asks for staff up to the level that it exceeds with probability
// price / external rate, and a person works wherever efficiency × price is highest. Whatever the prices,
//
//	Σ demands (expected outside cost + price × days asked for) − Σ people (days × best efficiency × price)
//
// is a lower bound on the period's expected cost. It equals that cost at the prices that clear the market.
// So the prices both prove a staffing optimal and bound the effect of any change to the schedule.
package market

import (
	"math"

	"grantplan/internal/companion/staff/model"
	"grantplan/internal/companion/triangular"
)

// A Market is a problem laid out for pricing. It never changes, so goroutines can share it.
type Market struct {
	rates    []float64   // by skill
	links    []link      // ordered by person
	start    []int       // a person's links are those from start[person] up to start[person+1]
	bySkill  [][]int     // the links to each skill
	capacity [][]float64 // by period, then person
	most     [][]float64 // by period, then skill: the cover if all who have the skill did nothing else
	demands  [][]demand  // by activity
}

// A link is a person's ability in a skill.
type link struct {
	person, skill int
	efficiency    float64
}

// New lays out a problem.
func New(p *model.Problem) *Market {
	m := &Market{bySkill: make([][]int, len(p.Skills)), start: []int{0}}
	for _, s := range p.Skills {
		m.rates = append(m.rates, s.Rate)
	}
	for i, person := range p.People {
		for _, a := range person.Abilities {
			m.bySkill[a.Skill] = append(m.bySkill[a.Skill], len(m.links))
			m.links = append(m.links, link{i, a.Skill, a.Efficiency})
		}
		m.start = append(m.start, len(m.links))
	}
	for period := range p.Horizon() + 1 {
		days, most := make([]float64, len(p.People)), make([]float64, len(p.Skills))
		for i, person := range p.People {
			days[i] = person.Available(period)
		}
		for _, l := range m.links {
			most[l.skill] += days[l.person] * l.efficiency
		}
		m.capacity, m.most = append(m.capacity, days), append(m.most, most)
	}
	for a, activity := range p.Activities {
		var demands []demand
		for _, d := range activity.Demands {
			if rate := m.rates[d.Skill]; rate > 0 && d.Days.Max > 0 { // the rest cost nothing, however staffed
				demands = append(demands, newDemand(a, d, rate))
			}
		}
		m.demands = append(m.demands, demands)
	}
	return m
}

// Size returns the number of links between people and skills, to which the work of Wages is proportional.
func (m *Market) Size() int { return len(m.links) }

// Charge returns an activity's term of the lower bound: what it would cost if staff days were sold at the prices.
func (m *Market) Charge(activity int, prices []Price) float64 {
	charge := 0.0
	for i := range m.demands[activity] {
		d := &m.demands[activity][i]
		charge += d.charge(prices[d.skill])
	}
	return charge
}

// Bid is Charge for an activity that can get no more of a skill than the period's whole staff has. That holds in every
// plan, but prices alone would let an activity that is spread thinly over several periods draw on them all. Unless
// excess is nil, Bid adds to it the days that the activity asks for, by skill.
func (m *Market) Bid(activity, period int, prices []Price, excess []float64) (charge float64) {
	for i := range m.demands[activity] {
		d := &m.demands[activity][i]
		price, most := prices[d.skill], m.most[period][d.skill]
		days := d.ask(price)
		if days > most {
			days = most
			charge += d.rate * (d.days.Excess(most) + price.share*most)
		} else {
			charge += d.charge(price)
		}
		if excess != nil {
			excess[d.skill] += days
		}
	}
	return charge
}

// Wages returns the people's term of the lower bound: the most that their days in a period could earn at the prices.
// Unless excess is nil, it takes from it the days that they would then cover.
func (m *Market) Wages(period int, prices []Price, excess []float64) float64 {
	wages := 0.0
	for person, days := range m.capacity[period] {
		best, wage := -1, -1.0
		for l := m.start[person]; l < m.start[person+1]; l++ {
			if offer := m.offer(l, prices); offer > wage {
				best, wage = l, offer
			}
		}
		if best < 0 {
			continue
		}
		wages += days * wage
		if excess != nil {
			excess[m.links[best].skill] -= days * m.links[best].efficiency
		}
	}
	return wages
}

// offer returns what a day on a link earns.
func (m *Market) offer(l int, prices []Price) float64 {
	k := &m.links[l]
	return k.efficiency * m.rates[k.skill] * prices[k.skill].share
}

// A Price is the marginal value of a covered day of a skill, as a share of its external rate. That share is also the
// chance that each demand for the skill exceeds its cover. Make one with NewPrice.
type Price struct {
	share        float64
	root, coroot float64 // √share and √(1 − share), which every demand needs
}

// NewPrice returns the price that is the given share of the external rate, kept between 0 and 1.
func NewPrice(share float64) Price {
	switch {
	case share >= 1:
		return Price{share: 1, root: 1}
	case share > 0:
		return Price{share, math.Sqrt(share), math.Sqrt(1 - share)}
	default:
		return Price{coroot: 1}
	}
}

// Share returns the price as a share of the external rate.
func (p Price) Share() float64 { return p.share }

// A demand is a triangular distribution with the constants of its quantile function worked out in advance.
type demand struct {
	activity, skill int
	rate            float64
	days            triangular.Dist
	low, mean, high float64
	aboveMode       float64 // the chance of exceeding the most likely value
	above, below    float64 // the scale of the quantile function on either side of that value
}

func newDemand(activity int, d model.Demand, rate float64) demand {
	t := d.Days
	return demand{
		activity: activity, skill: d.Skill, rate: rate, days: t,
		low: t.Min, mean: t.Mean(), high: t.Max,
		aboveMode: t.Survival(t.Mode),
		above:     math.Sqrt((t.Max - t.Min) * (t.Max - t.Mode)),
		below:     math.Sqrt((t.Max - t.Min) * (t.Mode - t.Min)),
	}
}

// ask returns the cover that the demand exceeds with probability p.share.
func (d *demand) ask(p Price) float64 {
	if p.share < d.aboveMode {
		return d.high - d.above*p.root
	}
	return d.low + d.below*p.coroot
}

// charge returns the least, over all covers, of expected outside cost + price × cover. It is the integral of ask.
func (d *demand) charge(p Price) float64 {
	if p.share < d.aboveMode {
		return d.rate * p.share * (d.high - 2.0/3*d.above*p.root)
	}
	return d.rate * (d.mean - (1-p.share)*(d.low+2.0/3*d.below*p.coroot))
}
