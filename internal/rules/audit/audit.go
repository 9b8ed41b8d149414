// Package audit judges a plan against the letter of the planning model. It shares no mathematics with formulate, which
// states the model for the solver, so each checks the other. Rounding is built from the terms stated here: judging a
// rounded plan checks the search, and it is the unrounded plan that checks the terms.
//
// [Judge] gives the objective and the broken rules. Beneath it, [Model.Terms] states every rule once, as a sum of hours
// or money against a limit, for whoever else needs the rules.
package audit

import (
	"math"

	"grantplan/internal/numeric/parallel"
	"grantplan/portfolio"
)

// A hard rule counts as kept if it is missed by no more than these.
const (
	HoursTolerance = 1e-4
	MoneyTolerance = 0.005
)

// Tolerance returns by how much a rule of the given kind may be missed and still count as kept.
func Tolerance(kind portfolio.RuleKind) float64 {
	if kind.InMoney() {
		return MoneyTolerance
	}
	return HoursTolerance
}

// A Verdict is what Judge finds.
type Verdict struct {
	Objective float64 // the expectation over all worlds; the sum of Parts
	Parts     Parts
	Sampled   bool // the outcomes of the proposals that touch some rule were sampled

	// Breaches are the hard rules missed by more than their Tolerance: those of the base world, and the hard budgets
	// of projects absent from it. A rule that several setups have appears once, at its worst.
	Breaches []portfolio.Breach
	// Shortfalls are the required hours that are missed by no more than their Allowance, and so are no Breaches.
	Shortfalls []portfolio.Breach
	// WorstHours and WorstMoney are the largest misses of any hard rule, however small, beyond its Allowance.
	WorstHours, WorstMoney float64
	// Stray is the size of the largest figure that is negative, or lies outside its work package's team or open
	// months in every setup. Figures of the second sort count towards nothing else.
	Stray float64
}

// Valid reports whether the plan keeps every hard rule.
func (v Verdict) Valid() bool { return len(v.Breaches) == 0 && v.Stray <= HoursTolerance }

// Parts splits the objective by what is being paid for.
type Parts struct {
	Targets   float64 // distance from the targets
	Budgets   float64 // underspend and overspend
	Shortfall float64 // required hours and minimum shares, outside the base world
	Overload  float64 // capacity, ceilings and maximum shares, outside the base world
	Cover     float64 // hours that grants should pay for and do not
	Stability float64 // distance from the previous plan
}

// Judge returns the verdict on a plan for p. Previous holds the cells of an earlier plan, and may be nil.
func Judge(p *portfolio.Portfolio, plan portfolio.Plan, previous map[portfolio.Cell]float64) Verdict {
	return NewModel(p).Judge(plan, previous)
}

// Blank returns the plan that has every line a plan for p should have, and no hours.
func Blank(p *portfolio.Portfolio) portfolio.Plan { return NewModel(p).Blank() }

// Judge is like the function of that name, for callers that judge several plans.
func (m *Model) Judge(plan portfolio.Plan, previous map[portfolio.Cell]float64) Verdict {
	var v Verdict
	var hours []float64
	parallel.Do(func() { v.readRules(m, plan) }, func() { hours, v.Stray = m.allHours(plan) })
	for term := range m.StabilityTerms(previous) {
		v.Parts.Stability += term.Penalty(Load{Sure: hours[term.Cells[0]]})
	}
	v.Objective = v.Parts.Targets + v.Parts.Budgets + v.Parts.Shortfall + v.Parts.Overload + v.Parts.Cover +
		v.Parts.Stability
	return v
}

// readRules takes in every rule and goal of every setup.
func (v *Verdict) readRules(m *Model, plan portfolio.Plan) {
	listed := map[portfolio.Rule]int{}
	for setup := range m.Setups {
		for term, load := range m.Readings(plan, setup) {
			*v.Parts.of(term.Kind) += term.Penalty(load)
			v.Sampled = v.Sampled || term.Sampled()
			if term.Hard {
				v.check(term, load.Sure, listed)
			}
		}
	}
}

func (p *Parts) of(kind portfolio.RuleKind) *float64 {
	switch {
	case kind == Target:
		return &p.Targets
	case kind == Underspend || kind.Traits().IsBudget():
		return &p.Budgets
	case kind == portfolio.Cover:
		return &p.Cover
	case kind.IsFloor():
		return &p.Shortfall
	}
	return &p.Overload
}

// check records by how much amount misses a hard term. Listed maps a rule to its place in v.Breaches.
func (v *Verdict) check(term *Term, amount float64, listed map[portfolio.Rule]int) {
	miss := term.Miss(amount)
	breach := portfolio.Breach{Rule: term.Rule, Limit: term.Limit, Actual: amount}
	if term.Kind.InMoney() {
		v.WorstMoney = max(v.WorstMoney, miss)
	} else {
		v.WorstHours = max(v.WorstHours, miss-term.Allowance)
	}
	if miss <= Tolerance(term.Kind) {
		return
	}
	if miss <= term.Allowance+Tolerance(term.Kind) {
		v.Shortfalls = append(v.Shortfalls, breach)
		return
	}
	if i, ok := listed[term.Rule]; !ok {
		listed[term.Rule] = len(v.Breaches)
		v.Breaches = append(v.Breaches, breach)
	} else if miss > v.Breaches[i].Size() {
		v.Breaches[i] = breach
	}
}

// allHours sums each cell's hours over all setups' work packages, and finds the largest stray figure.
func (m *Model) allHours(plan portfolio.Plan) (hours []float64, stray float64) {
	hours = make([]float64, len(m.Cells))
	var spans []portfolio.Span
	for i := range plan.Lines {
		line := &plan.Lines[i]
		spans = spans[:0]
		for setup := range m.Setups {
			spans = append(spans, m.OpenMonths(setup, line.Package, line.Researcher))
		}
		origin := m.Origin(line.Package, line.Researcher)
		for k, h := range line.Hours {
			if month := line.First + portfolio.Month(k); anyContains(spans, month) {
				hours[origin+CellID(month)] += h
				stray = max(stray, -h)
			} else {
				stray = max(stray, math.Abs(h))
			}
		}
	}
	return hours, stray
}

func anyContains(spans []portfolio.Span, month portfolio.Month) bool {
	for _, s := range spans {
		if s.Contains(month) {
			return true
		}
	}
	return false
}

// NoWorse reports whether a plan is as good as an optimal one. It allows what one cell costs that is a thousandth of
// an hour off target. An unrounded plan may also differ in the solver's last digits; in a large rounded one, that
// much could be a true cost of rounding.
func NoWorse(objective, optimum float64, s portfolio.Settings) bool {
	allowed := 1e-6 * s.TargetWeight
	if s.RoundTo == 0 {
		allowed += 1e-9 * optimum
	}
	return objective-optimum <= allowed
}
