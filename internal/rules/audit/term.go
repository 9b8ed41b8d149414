package audit

import (
	"iter"
	"slices"

	"grantplan/internal/rules/chance"
	"grantplan/internal/trait"
	"grantplan/portfolio"
)

// Kinds of term that are goals rather than rules, each with the fields of Rule that it uses. They are never hard.
const (
	Target     portfolio.RuleKind = "target"     // Project, Researcher, Months
	Stability  portfolio.RuleKind = "stability"  // Project, Researcher, Months
	Underspend portfolio.RuleKind = "underspend" // Project
)

// A Term is one rule as it stands in one setup: an amount of hours or money, held against a limit.
//
// The amount is Booked plus the hours of Cells, each at its rate if there are Rates. For required hours it is Booked
// plus the hours of the work package instead.
type Term struct {
	portfolio.Rule
	Limit, Booked float64
	Cells         []CellID
	Rates         []float64

	// Hard says that the amount with none of Proposals won must keep the limit.
	Hard bool
	// Allowance is how far a hard term may be missed all the same, under the setting Accepted shortfall.
	Allowance float64
	// Weight is what the square of a miss costs in a world where the rule is not hard.
	Weight float64
	// Chance is the probability of the worlds that have the term: the setup's, times that of winning the project if
	// the rule belongs to a proposal. HardChance is the part of it in which a miss is forbidden rather than paid for.
	Chance, HardChance float64

	// Proposals are the pending projects among Cells, in order of name, if the rule spans projects.
	// Outcomes are the ways in which they can be decided; there is always at least one.
	Proposals []portfolio.ProjectID
	Outcomes  []chance.Outcome
	// OnlyIfWon says that a floor has no cells but those of Proposals, so a world without them does not have it.
	OnlyIfWon bool
}

// Counts reports whether a rule counts a researcher's work on a work package, in the rule's months.
func (m *Model) Counts(rule portfolio.Rule, w portfolio.PackageID, r portfolio.ResearcherID) bool {
	t, project := rule.Kind.Traits(), m.Portfolio.Packages[w].Project
	return (!t.Per(trait.Researcher) || r == rule.Researcher) && (!t.Per(trait.Package) || w == rule.Package) &&
		(!t.Per(trait.Project) || project == rule.Project) && (!t.Per(trait.Funder) || m.Funds(rule.Funder, project))
}

// MonthsOf returns the months that a rule counts.
func MonthsOf(rule portfolio.Rule) portfolio.Span {
	if rule.Kind.Traits().Period == trait.Whole {
		return portfolio.Always()
	}
	return rule.Months
}

// A Load is what a plan puts on a term.
type Load struct {
	Sure  float64   // with none of the term's Proposals won; includes what is booked
	IfWon []float64 // what each of them adds
}

// At returns the amount when the given proposals are won.
func (l Load) At(won []bool) float64 {
	amount := l.Sure
	for i, more := range l.IfWon {
		if won[i] {
			amount += more
		}
	}
	return amount
}

// Sides reports whether it is a miss to be below the limit, and whether it is one to be above.
func (t *Term) Sides() (below, above bool) {
	switch t.Kind {
	case Target, Stability:
		return true, true
	case Underspend:
		return true, false
	default:
		floor := t.Kind.IsFloor()
		return floor, !floor
	}
}

// Miss returns how far amount is on a wrong side of the limit, or 0.
func (t *Term) Miss(amount float64) float64 {
	below, above := t.Sides()
	switch {
	case below && amount < t.Limit:
		return t.Limit - amount
	case above && !(amount <= t.Limit): // NaN keeps no limit
		return amount - t.Limit
	}
	return 0
}

// Penalty returns what the term adds to the objective under a load.
func (t *Term) Penalty(load Load) float64 {
	if t.Weight == 0 {
		return 0
	}
	sure := t.Miss(load.Sure)
	if len(t.Proposals) == 0 {
		return t.Weight * (t.Chance - t.HardChance) * sure * sure
	}
	if t.Kind.IsFloor() {
		return t.Weight * t.Chance * t.expectedSquaredShortfall(load)
	}
	most := load.Sure
	for _, more := range load.IfWon {
		most += max(0, more)
	}
	if most <= t.Limit {
		return 0
	}
	var expected float64
	for _, o := range t.Outcomes {
		miss := max(0, load.At(o.Won)-t.Limit)
		expected += o.Probability * miss * miss
	}
	return t.Weight * max(0, t.Chance*expected-t.HardChance*sure*sure)
}

func (t *Term) expectedSquaredShortfall(load Load) (expected float64) {
	for _, o := range t.Outcomes {
		if miss := t.Limit - load.At(o.Won); miss > 0 && (!t.OnlyIfWon || slices.Contains(o.Won, true)) {
			expected += o.Probability * miss * miss
		}
	}
	return expected
}

// Sampled reports whether Outcomes are a sample.
func (t *Term) Sampled() bool { return len(t.Proposals) > chance.ExactLimit }

// Readings yields the terms of a setup, as Terms does, each with the load that plan puts on it.
// Both are overwritten by the next.
func (m *Model) Readings(plan portfolio.Plan, setup int) iter.Seq2[*Term, Load] {
	return func(yield func(*Term, Load) bool) {
		r := m.newReader(plan, setup)
		for t := range m.Terms(setup) {
			if !yield(t, r.read(t)) {
				return
			}
		}
	}
}

// A reader has the sums of a plan's hours that exist in a setup.
type reader struct {
	cells             []portfolio.Cell
	byCell, byPackage []float64
	ifWon             []float64
}

// read returns the load on a term, which the next call overwrites.
func (r *reader) read(t *Term) Load {
	r.ifWon = append(r.ifWon[:0], make([]float64, len(t.Proposals))...)
	sure := t.Booked
	if len(t.Cells) == 0 && t.Kind.Traits().Per(trait.Package) {
		sure += r.byPackage[t.Package]
	}
	for i, c := range t.Cells {
		amount := r.byCell[c]
		if t.Rates != nil {
			amount *= t.Rates[i]
		}
		if k := slices.Index(t.Proposals, r.cells[c].Project); k >= 0 {
			r.ifWon[k] += amount
		} else {
			sure += amount
		}
	}
	return Load{sure, r.ifWon}
}

func (m *Model) newReader(plan portfolio.Plan, setup int) reader {
	byCell, byPackage := make([]float64, len(m.Cells)), make([]float64, len(m.Portfolio.Packages))
	for i := range plan.Lines {
		line := &plan.Lines[i]
		if months := m.OpenMonths(setup, line.Package, line.Researcher).Intersect(line.Months()); months.Len() > 0 {
			cells, sum := byCell[m.Origin(line.Package, line.Researcher)+CellID(months.First):], byPackage[line.Package]
			for k, hours := range line.Hours[months.First-line.First:][:months.Len()] {
				cells[k] += hours
				sum += hours
			}
			byPackage[line.Package] = sum
		}
	}
	return reader{cells: m.Cells, byCell: byCell, byPackage: byPackage}
}

// eachFigure visits the hours of plan that exist in a setup.
func (m *Model) eachFigure(plan portfolio.Plan, setup int, visit func(line *portfolio.Line, c CellID, hours float64)) {
	for i := range plan.Lines {
		line := &plan.Lines[i]
		origin := m.Origin(line.Package, line.Researcher)
		for month := range m.OpenMonths(setup, line.Package, line.Researcher).Intersect(line.Months()).All() {
			visit(line, origin+CellID(month), line.Hours[month-line.First])
		}
	}
}
