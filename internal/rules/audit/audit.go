// Package audit judges a plan against the letter of the planning model. It shares no mathematics with formulate, which
// states the model for the solver, so each checks the other. Rounding is built from the terms stated here: judging a
// rounded plan checks the search, and it is the unrounded plan that checks the terms.
//
// [Judge] gives the objective and the broken rules. Beneath it, [Model.Terms] states every rule once, as a sum of hours
// or money against a limit, for whoever else needs the rules.
package audit

import (
	"math"
	"slices"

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
	listed := map[portfolio.Rule]int{}
	for setup := range m.Setups {
		v.readSetup(m, plan, setup, listed)
	}
	v.Parts.Stability, v.Stray = m.stability(plan, previous), m.stray(plan)
	v.Objective = v.Parts.Targets + v.Parts.Budgets + v.Parts.Shortfall + v.Parts.Overload + v.Parts.Cover +
		v.Parts.Stability
	return v
}

// readSetup takes in every rule and goal of a setup. Those on the work and those on the people are about equally many,
// and are read side by side.
func (v *Verdict) readSetup(m *Model, plan portfolio.Plan, setup int, listed map[portfolio.Rule]int) {
	var s *statement
	var r reader
	parallel.Do(func() { s = m.newStatement(setup) }, func() { r = m.newReader(plan, setup) })
	var work, people Verdict
	parallel.Do(
		func() { work = examine(*s, r, (*statement).stateWork) },
		func() { people = examine(*s, r, (*statement).statePeople) })
	for _, f := range [...]Verdict{work, people} {
		v.Parts.add(f.Parts)
		v.Sampled = v.Sampled || f.Sampled
		v.WorstHours, v.WorstMoney = max(v.WorstHours, f.WorstHours), max(v.WorstMoney, f.WorstMoney)
		v.Shortfalls = append(v.Shortfalls, f.Shortfalls...)
		for _, breach := range f.Breaches {
			v.list(breach, listed)
		}
	}
}

// examine returns the verdict on the terms that state yields.
func examine(s statement, r reader, state func(*statement)) (v Verdict) {
	s.yield = func(t *Term) bool {
		load := r.read(t)
		if penalty := t.Penalty(load); penalty != 0 {
			*v.Parts.of(t.Kind) += penalty
		}
		v.Sampled = v.Sampled || t.Sampled()
		if t.Hard {
			v.check(t, load.Sure)
		}
		return true
	}
	state(&s)
	return v
}

func (p *Parts) add(q Parts) {
	p.Targets, p.Budgets, p.Cover = p.Targets+q.Targets, p.Budgets+q.Budgets, p.Cover+q.Cover
	p.Shortfall, p.Overload = p.Shortfall+q.Shortfall, p.Overload+q.Overload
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

// check records by how much amount misses a hard term.
func (v *Verdict) check(term *Term, amount float64) {
	miss := term.Miss(amount)
	switch {
	case miss == 0:
		return
	case term.Kind.InMoney():
		v.WorstMoney = max(v.WorstMoney, miss)
	default:
		v.WorstHours = max(v.WorstHours, miss-term.Allowance)
	}
	switch breach := (portfolio.Breach{Rule: term.Rule, Limit: term.Limit, Actual: amount}); {
	case miss <= Tolerance(term.Kind):
	case miss <= term.Allowance+Tolerance(term.Kind):
		v.Shortfalls = append(v.Shortfalls, breach)
	default:
		v.Breaches = append(v.Breaches, breach)
	}
}

// list adds a breach, unless its rule has a worse one. Listed maps a rule to its place in v.Breaches.
func (v *Verdict) list(breach portfolio.Breach, listed map[portfolio.Rule]int) {
	if i, ok := listed[breach.Rule]; !ok {
		listed[breach.Rule], v.Breaches = len(v.Breaches), append(v.Breaches, breach)
	} else if breach.Size() > v.Breaches[i].Size() {
		v.Breaches[i] = breach
	}
}

// stability returns what the distance from a previous plan costs. A cell has the hours of all setups.
func (m *Model) stability(plan portfolio.Plan, previous map[portfolio.Cell]float64) (penalty float64) {
	if len(previous) == 0 {
		return 0
	}
	hours := make([]float64, len(m.Cells))
	var spans []portfolio.Span
	for i := range plan.Lines {
		line := &plan.Lines[i]
		spans = m.openSpans(spans[:0], line)
		origin := m.Origin(line.Package, line.Researcher)
		for k, h := range line.Hours {
			if month := line.First + portfolio.Month(k); anyContains(spans, month) {
				hours[origin+CellID(month)] += h
			}
		}
	}
	for term := range m.StabilityTerms(previous) {
		penalty += term.Penalty(Load{Sure: hours[term.Cells[0]]})
	}
	return penalty
}

// stray returns Verdict.Stray.
func (m *Model) stray(plan portfolio.Plan) float64 {
	const grain = 2048 // lines
	return parallel.Reduce(len(plan.Lines), grain, func(from, to int) (stray float64) {
		var spans []portfolio.Span
		for i := from; i < to; i++ {
			line := &plan.Lines[i]
			spans = m.openSpans(spans[:0], line)
			allOpen := slices.Contains(spans, line.Months())
			for k, h := range line.Hours {
				if !(h >= 0) || !allOpen && !anyContains(spans, line.First+portfolio.Month(k)) {
					stray = max(stray, math.Abs(h))
				}
			}
		}
		return stray
	}, math.Max)
}

// openSpans appends the open months of a line in each setup.
func (m *Model) openSpans(spans []portfolio.Span, line *portfolio.Line) []portfolio.Span {
	for setup := range m.Setups {
		spans = append(spans, m.OpenMonths(setup, line.Package, line.Researcher))
	}
	return spans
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
