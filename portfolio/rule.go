package portfolio

import "fmt"

// RuleKind names a kind of rule. Its values appear in the JSON.
type RuleKind string

// The kinds of rule, each with the fields of Rule that it uses.
const (
	RequiredHours RuleKind = "required_hours" // Project, Package
	Capacity      RuleKind = "capacity"       // Researcher, Months
	YearlyCap     RuleKind = "yearly_cap"     // Researcher, Months
	FunderCeiling RuleKind = "funder_ceiling" // Researcher, Funder, Months
	MinimumShare  RuleKind = "minimum_share"  // Project, Researcher, Months
	MaximumShare  RuleKind = "maximum_share"  // Project, Researcher, Months
	Budget        RuleKind = "budget"         // Project
	PeriodCap     RuleKind = "period_budget"  // Project, Months
)

// InMoney reports whether rules of this kind count money rather than hours.
func (k RuleKind) InMoney() bool { return k == Budget || k == PeriodCap }

// IsFloor reports whether rules of this kind ask for at least their limit rather than at most.
func (k RuleKind) IsFloor() bool { return k == RequiredHours || k == MinimumShare }

// A Rule is one limit on a plan. Fields that its Kind does not use are zero. A monthly rule whose Months has
// several months stands for that rule in each of them.
type Rule struct {
	Kind       RuleKind
	Project    ProjectID
	Package    PackageID
	Researcher ResearcherID
	Funder     FunderID
	Months     Span
}

// TargetOf returns the row of targets that sets a rule on shares, or nil if p has none.
func (p *Project) TargetOf(r Rule) *Target {
	for i := range p.Targets {
		if t := &p.Targets[i]; t.Researcher == r.Researcher && t.Months.Contains(r.Months.First) {
			return t
		}
	}
	return nil
}

// BudgetOf returns the figure that sets a rule on money, and its source. The figure is nil if p has no such rule.
func (p *Project) BudgetOf(r Rule) (figure *float64, source string) {
	if r.Kind == Budget {
		return &p.Budget, p.Source
	}
	for i := range p.PeriodBudgets {
		if b := &p.PeriodBudgets[i]; b.Months == r.Months {
			return &b.Budget, b.Source
		}
	}
	return nil, ""
}

// A Breach is a rule that a plan misses. Both figures include what is booked.
type Breach struct {
	Rule
	Limit, Actual float64
}

// Size returns by how much the rule is missed, in hours or money.
func (b Breach) Size() float64 { return max(b.Actual-b.Limit, b.Limit-b.Actual) }

// Describe names a rule in a phrase, such as "the budget of project AURORA".
func (p *Portfolio) Describe(r Rule) string {
	person := func() string { return p.Researchers[r.Researcher].Name }
	project := func() string { return p.Projects[r.Project].Name }
	switch r.Kind {
	case RequiredHours:
		return fmt.Sprintf("the required hours of %s %s", project(), p.Packages[r.Package].Name)
	case Capacity:
		return fmt.Sprintf("the monthly hours of %s in %s", person(), r.Months)
	case YearlyCap:
		return fmt.Sprintf("the yearly hours of %s in %d", person(), r.Months.First.Year())
	case FunderCeiling:
		return fmt.Sprintf("the ceiling of %s on the hours of %s in %s", p.Funders[r.Funder].Name, person(), r.Months)
	case MinimumShare:
		return fmt.Sprintf("the minimum share of %s on %s in %s", person(), project(), r.Months)
	case MaximumShare:
		return fmt.Sprintf("the maximum share of %s on %s in %s", person(), project(), r.Months)
	case Budget:
		return "the budget of project " + project()
	case PeriodCap:
		return fmt.Sprintf("the budget of project %s for %s", project(), r.Months)
	}
	return string(r.Kind)
}
