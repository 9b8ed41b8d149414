package order

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"grantplan/internal/companion/hire/model"
	"grantplan/internal/companion/pacing"
)

// A project's excess weeks are priced by a penalty method. The price rises while the project has any and falls back
// when it has none, so a chain can pass through plans that miss a target, but cannot stay there.
const (
	epochs       = 200  // the times that temperature and prices change in a stage
	priceStep    = 1.15 // by which a price rises or falls in an epoch
	leastPrice   = 2    // of an excess week, in typical weekly rates
	highestPrice = 2000 // likewise
	rankingPrice = 100  // likewise, when plans are ranked, for which prices must stand still
)

// A chain is one run of simulated annealing.
type chain struct {
	*timetable
	random      *rand.Rand
	rate, weeks float64 // a typical weekly cost, and duration

	plan, next             model.Policy
	idle                   float64
	outcomes, nextOutcomes []outcome // by project, under plan and next
	prices                 []float64 // by project
	work                   row

	best      model.Policy
	bestScore score
	tried     int

	dragged, held []bool // by activity and by expert, for the current move
	keys          []float64
	aside         []int
}

// A score ranks plans: first by the projects that miss their Confidence, and then by value.
type score struct {
	missed int
	value  float64
}

func newChain(s *sample, start model.Policy, random *rand.Rand) *chain {
	c := &chain{
		timetable: newTimetable(s, start), random: random, rate: s.weeklyRate(), weeks: s.typicalWeeks(),
		nextOutcomes: make([]outcome, len(s.Projects)), work: s.newRow(0),
		dragged: make([]bool, len(s.Activities)), held: make([]bool, len(s.Experts)),
		keys: make([]float64, len(s.Activities)), bestScore: score{missed: math.MaxInt},
	}
	for p := range s.Projects {
		c.outcomes, c.prices = append(c.outcomes, s.judge(p, c.finish(p), c.work)), append(c.prices, leastPrice*c.rate)
	}
	c.idle = c.idleCost()
	assign(&c.plan, start)
	c.keepIfBest()
	return c
}

// anneal makes so many moves while the temperature falls. It stops early at a plan that costs nothing.
func (c *chain) anneal(ctx context.Context, moves int, cooling pacing.Cooling) {
	for epoch := range epochs {
		temperature := c.rate * c.weeks * cooling.At(float64(epoch)/(epochs-1))
		for c.tried < moves*(epoch+1)/epochs {
			if ctx.Err() != nil || c.bestScore.missed == 0 && c.bestScore.value < model.Cent {
				return
			}
			c.step(temperature)
		}
		c.adjustPrices()
	}
}

// step tries one move, by the Metropolis rule.
func (c *chain) step(temperature float64) {
	c.tried++
	assign(&c.next, c.plan)
	c.move()
	c.update(c.next)
	idle := c.idleCost()
	rise := idle - c.idle
	for p, now := range c.outcomes {
		c.nextOutcomes[p] = now
		if c.moved(p) {
			o := c.judge(p, c.finish(p), c.work)
			c.nextOutcomes[p], rise = o, rise+o.penalty-now.penalty+c.prices[p]*(o.excess-now.excess)
		}
	}
	if rise > temperature*c.random.ExpFloat64() {
		c.revert(c.plan)
		return
	}
	c.plan, c.next, c.outcomes, c.nextOutcomes, c.idle = c.next, c.plan, c.nextOutcomes, c.outcomes, idle
	c.keepIfBest()
}

// keepIfBest keeps the plan if it is the best so far. It also sorts the order by time, which changes no expert's
// sequence but makes neighbours in the list neighbours in time, as the moves expect.
func (c *chain) keepIfBest() {
	for a, end := range c.ends {
		c.keys[a] = end[atMean]
	}
	c.sortByKeys(c.plan.Order)
	s := score{value: c.idle}
	for p, o := range c.outcomes {
		price := rankingPrice * c.rate
		if c.limits[p].hopeless {
			price = c.prices[p]
		} else if o.missed {
			s.missed++
		}
		s.value += o.penalty + price*o.excess
	}
	if s.compare(c.bestScore) < 0 {
		assign(&c.best, c.plan)
		c.bestScore = s
	}
}

func (s score) compare(t score) int {
	return cmp.Or(cmp.Compare(s.missed, t.missed), cmp.Compare(s.value, t.value))
}

func (c *chain) adjustPrices() {
	for p, o := range c.outcomes {
		if o.excess > 0 && !c.limits[p].hopeless {
			c.prices[p] = min(c.prices[p]*priceStep, highestPrice*c.rate)
		} else {
			c.prices[p] = max(c.prices[p]/priceStep, leastPrice*c.rate)
		}
	}
}

func (c *chain) sortByKeys(order []int) {
	slices.SortStableFunc(order[c.head:], func(a, b int) int { return cmp.Compare(c.keys[a], c.keys[b]) })
}

// assign copies a policy into the memory of another.
func assign(to *model.Policy, from model.Policy) {
	to.Hire, to.Rule, to.Order = append(to.Hire[:0], from.Hire...), from.Rule, append(to.Order[:0], from.Order...)
}
