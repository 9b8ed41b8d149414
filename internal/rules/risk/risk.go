// Package risk says what may go wrong under a plan when scenarios come about and proposals are won.
//
// Its chances and expectations are exact, except where so many proposals touch one rule that package chance samples.
package risk

import (
	"cmp"
	"maps"
	"slices"

	"grantplan/internal/rules/audit"
	"grantplan/internal/trait"
	"grantplan/portfolio"
)

// Rules are soft outside the base world, so each that binds there is missed by a trifle. A miss counts from these.
const (
	LeastHours = 0.05
	LeastMoney = 0.5
)

// An Assessment is the risk in one plan.
type Assessment struct {
	Events    []Event    // the scenarios, then the proposals
	Overloads []Overload // by researcher and month
	Exposure  Exposure
	Sampled   bool // some chances come from a sample of the proposals' outcomes
}

// An Overload is a month in which a researcher may have more hours than capacity.
type Overload struct {
	Researcher portfolio.ResearcherID
	Month      portfolio.Month
	Chance     float64 // over all scenarios and proposals
	Expected   float64 // hours over capacity, on average over all worlds
	Worst      float64 // hours over capacity, in the worst world that can occur
}

// Exposure sums up a plan, for comparison with another.
type Exposure struct {
	// In the base world, over the open months:
	Hours, Cost float64
	OffTarget   float64 // hours above or below target, added up over cells

	// On average over all worlds:
	ExpectedOffTarget float64 // as OffTarget
	Overload          float64 // hours over monthly capacity
	Shortfall         float64 // required hours that are not given
	Overspend         float64 // cost over project budgets
	Objective         float64 // without the stability term
}

// Assess returns the risk in a plan for the model's portfolio.
func Assess(m *audit.Model, plan portfolio.Plan) Assessment {
	var a Assessment
	events, overloads := newEventLog(m.Portfolio), overloadLog{}
	for setup := range m.Setups {
		for term, load := range m.Readings(plan, setup) {
			r := reading{term, load, &m.Setups[setup], setup}
			a.Sampled = a.Sampled || term.Sampled()
			a.Exposure.add(r)
			if r.canBeMissed() {
				events.add(r)
				overloads.add(r)
			}
		}
	}
	a.Events, a.Overloads = events.list(), overloads.list()
	return a
}

// A reading is a rule of one setup under the plan.
type reading struct {
	*audit.Term
	load  audit.Load
	setup *portfolio.Scenario
	index int // of the setup; 0 is no scenario
}

// spansProjects reports whether the rule is a researcher's, as opposed to a project's.
func (r reading) spansProjects() bool {
	t := r.Kind.Traits()
	return t.Per(trait.Researcher) && !t.Per(trait.Project)
}

func (r reading) counts(miss float64) bool {
	if r.Kind.InMoney() {
		return miss > LeastMoney
	}
	return miss > LeastHours
}

// worst returns the miss if every proposal is won.
func (r reading) worst() float64 {
	amount := r.load.Sure
	for _, more := range r.load.IfWon {
		amount += more
	}
	return r.Miss(amount)
}

// canBeMissed reports whether this is a rule, rather than a goal, that some outcome misses.
func (r reading) canBeMissed() bool {
	return r.Kind != audit.Target && r.Kind != audit.Underspend && r.Kind != portfolio.Cover && r.counts(r.worst())
}

// anyOutcome is the argument of chanceOfMiss that sets no condition.
const anyOutcome = -1

// chanceOfMiss returns the chance of a miss in the rule's setup, given that the proposal at an index of r.Proposals
// is won.
func (r reading) chanceOfMiss(given int) float64 {
	var missed, all float64
	for _, o := range r.Outcomes {
		amount := r.load.At(o.Won)
		if given != anyOutcome && !o.Won[given] { // proposals are independent, so every outcome can serve
			amount += r.load.IfWon[given]
		}
		all += o.Probability
		if r.counts(r.Miss(amount)) {
			missed += o.Probability
		}
	}
	return missed / all // exactly 1 if every outcome misses
}

// expectedMiss returns the mean miss over all worlds.
func (r reading) expectedMiss() (miss float64) {
	if r.worst() == 0 {
		return 0
	}
	for _, o := range r.Outcomes {
		miss += o.Probability * r.Miss(r.load.At(o.Won))
	}
	return r.Chance * miss
}

func (e *Exposure) add(r reading) {
	e.Objective += r.Penalty(r.load)
	inBaseWorld := r.index == 0 && !r.spansProjects() && r.setup.Projects[r.Project].Committed()
	switch r.Kind {
	case audit.Target:
		e.ExpectedOffTarget += r.expectedMiss()
		if inBaseWorld {
			e.Hours += r.load.Sure
			e.OffTarget += r.Miss(r.load.Sure)
		}
	case portfolio.Capacity:
		e.Overload += r.expectedMiss()
	case portfolio.RequiredHours:
		e.Shortfall += r.expectedMiss()
	case portfolio.Budget:
		e.Overspend += r.expectedMiss()
		if inBaseWorld {
			e.Cost += r.load.Sure - r.Booked
		}
	default:
	}
}

// An overloadLog adds up the setups' overloads, by capacity rule.
type overloadLog map[portfolio.Rule]Overload

func (log overloadLog) add(r reading) {
	if r.Kind != portfolio.Capacity {
		return
	}
	if chance := r.setup.Probability * r.chanceOfMiss(anyOutcome); chance > 0 {
		o := log[r.Rule]
		log[r.Rule] = Overload{
			Researcher: r.Researcher, Month: r.Months.First,
			Chance: min(1, o.Chance+chance), Expected: o.Expected + r.expectedMiss(), Worst: max(o.Worst, r.worst()),
		}
	}
}

func (log overloadLog) list() []Overload {
	return slices.SortedFunc(maps.Values(log), func(a, b Overload) int {
		return cmp.Or(cmp.Compare(a.Researcher, b.Researcher), cmp.Compare(a.Month, b.Month))
	})
}
