package portfolio

import (
	"fmt"
	"math"

	"grantplan/internal/trait"
	"grantplan/internal/words"
)

// The kinds of rule, each with the fields of Rule that it uses.
const (
	RequiredHours RuleKind = "required_hours" // Project, Package
	Capacity      RuleKind = "capacity"       // Researcher, Months
	YearlyCap     RuleKind = "yearly_cap"     // Researcher, Months
	FunderCeiling RuleKind = "funder_ceiling" // Researcher, Funder, Months
	YearlyDays    RuleKind = "yearly_days"    // Researcher, Funder, Months
	PeriodDays    RuleKind = "period_days"    // Project, Researcher, Funder, Months
	MinimumShare  RuleKind = "minimum_share"  // Project, Researcher, Months
	MaximumShare  RuleKind = "maximum_share"  // Project, Researcher, Months
	Budget        RuleKind = "budget"         // Project
	PeriodCap     RuleKind = "period_budget"  // Project, Months
	Balance       RuleKind = "balance"        // Project, Months; its money must last until their end, when more comes
	Cover         RuleKind = "cover"          // Researcher, Months; never hard
)

// A description is all that is known about a kind of rule, apart from its mathematics. That is stated twice, as rows
// in package formulate and as terms in package audit, so that each checks the other.
type description struct {
	kind RuleKind
	trait.Set

	// The texts of trait.Wording, with the fields that ruleInSetup.fill knows.
	name, pinch, trouble, remedy string
	barred                       string // optional: the pinch of a monthly rule that allows nothing at all

	limit  func(ruleInSetup) Limit                          // finds the figure that sets the rule, and its cell
	steps  float64                                          // a remedy moves that figure in steps of 1/steps
	advise func(ruleInSetup, Change) (action, where string) // a blank where means the figure's own place
	set    func(ruleInSetup, float64)                       // optional: makes a change that is more than a new figure
}

var descriptions []description

// noRule describes the kinds that are not listed, such as the empty one.
var noRule description

func (k RuleKind) described() *description {
	for i := range descriptions { // quicker than a map for so few, and asked for every cell of a plan
		if descriptions[i].kind == k {
			return &descriptions[i]
		}
	}
	return &noRule
}

// The list is made here, as its functions refer back to it.
func init() {
	const researcher, project, funder = trait.Researcher, trait.Project, trait.Funder
	descriptions = []description{{
		kind: Capacity,
		Set:  trait.Set{Unit: trait.Hours, Scope: researcher, Period: trait.EachMonth, Side: trait.Ceiling},
		name: "the monthly hours of $person in $months", pinch: "$person has too few hours $during",
		barred:  "$person is not available $during",
		trouble: "Overloaded", remedy: "more of people's time",
		limit: capacityLimit, steps: 1, advise: adviseCapacity, set: setCapacity,
	}, {
		kind:    RequiredHours,
		Set:     trait.Set{Unit: trait.Hours, Scope: project | trait.Package, Period: trait.Whole, Side: trait.Floor},
		name:    "the required hours of $project $package",
		pinch:   "Work package $project $package needs more hours than people would otherwise give it",
		trouble: "Work falls short", remedy: "less work",
		limit: func(s ruleInSetup) Limit { return Limit{Figure: &s.work().Hours, Scale: 1, Source: s.work().Source} },
		steps: 10, advise: adviseRequiredHours,
	}, {
		kind:    MinimumShare,
		Set:     trait.Set{Unit: trait.Hours, Scope: researcher | project, Period: trait.EachMonth, Side: trait.Floor},
		name:    "the minimum share of $person on $project in $months",
		pinch:   "$person must work a minimum share on $project $during",
		trouble: "Under the minimum share", remedy: "lower minimum shares",
		limit: shareLimit(minimumOf), set: setShare(minimumOf),
		steps: 100, advise: retype("Lower the Minimum share of $person on $project", words.Percent),
	}, {
		kind:    MaximumShare,
		Set:     trait.Set{Unit: trait.Hours, Scope: researcher | project, Period: trait.EachMonth, Side: trait.Ceiling},
		name:    "the $maximum of $person on $project in $months",
		pinch:   "$person reaches the $maximum on $project $during",
		trouble: "Over the maximum share", remedy: "higher ${maximum}s",
		limit: shareLimit(maximumOf), set: setShare(maximumOf),
		steps: 100, advise: adviseMaximumShare,
	}, {
		kind: Cover,
		Set:  trait.Set{Unit: trait.Hours, Scope: researcher, Period: trait.EachMonth, Side: trait.Floor},
		name: "the cover of $person in $months", pinch: "$person needs more hours on grants $during to meet their Cover",
		trouble: "Short of cover", remedy: "less cover",
		limit: func(s ruleInSetup) Limit {
			return Limit{Figure: s.person().Cover, Scale: s.person().Capacity(s.Months.First), Source: s.person().CoverSource}
		},
		steps: 100, advise: retype("Lower the Cover of $person", words.Percent),
		set: func(s ruleInSetup, share float64) { s.person().Cover = &share }, // copies of the portfolio share the old one
	}, {
		kind: YearlyCap,
		Set:  trait.Set{Unit: trait.Hours, Scope: researcher, Period: trait.Together, Side: trait.Ceiling},
		name: "the yearly hours of $person in $year", pinch: "$person reaches the yearly cap in $year",
		trouble: "Over the yearly cap", remedy: "higher yearly caps",
		limit: func(s ruleInSetup) Limit {
			r := s.person()
			return Limit{Figure: &r.HoursPerYear, Scale: 1, Source: r.YearlySource, Place: rowOf(r.Source)}
		},
		steps: 1, advise: retype("Raise the Hours per year of $person", number),
	}, {
		kind:    FunderCeiling,
		Set:     trait.Set{Unit: trait.Hours, Scope: researcher | funder, Period: trait.Together, Side: trait.Ceiling},
		name:    "the ceiling of $funder on the hours of $person in $months",
		pinch:   "$person reaches the ceiling of $funder $during",
		trouble: "Over the funder's ceiling", remedy: "a higher funder's ceiling",
		limit: func(s ruleInSetup) Limit {
			return Limit{Figure: &s.funder().HoursPerYear, Scale: 1, Source: s.funder().Source}
		},
		steps: 1, advise: retype("Raise the Hours per year of funder $funder", number),
	}, {
		kind:    YearlyDays,
		Set:     trait.Set{Unit: trait.Hours, Scope: researcher | funder, Period: trait.Together, Side: trait.Ceiling},
		name:    "the $days that $funder allows $person in $months",
		pinch:   "$person reaches the $days that $funder allows $during",
		trouble: "Over the days of a year", remedy: "a higher funder's ceiling",
		limit: daysLimit, steps: 1, advise: retype("Raise the Days per year of funder $funder", number),
	}, {
		kind: PeriodDays,
		Set: trait.Set{
			Unit: trait.Hours, Scope: researcher | project | funder, Period: trait.Together, Side: trait.Ceiling,
		},
		name:    "the $days that $funder allows $person on $project in $months",
		pinch:   "$person reaches the $days that $funder allows on $project $during",
		trouble: "Over the days of a period", remedy: "a higher funder's ceiling",
		limit: daysLimit, steps: 1, advise: retype("Raise the Days per year of funder $funder", number),
	}, {
		kind: Budget,
		Set:  trait.Set{Unit: trait.Money, Scope: project, Period: trait.Whole, Side: trait.Ceiling},
		name: "the $budget of project $project", pinch: "The $budget of project $project is too tight",
		trouble: "Over budget", remedy: "more money",
		limit: budgetLimit, steps: 1, advise: adviseBudget,
	}, {
		kind:    Balance,
		Set:     trait.Set{Unit: trait.Money, Scope: project, Period: trait.Together, Side: trait.Ceiling},
		name:    "the money of project $project up to $last",
		pinch:   "The money of project $project is too tight up to $last, after which more comes",
		trouble: "Overdrawn", remedy: "more money",
		limit: budgetLimit, steps: 1, advise: adviseBudget,
	}, {
		kind:    PeriodCap,
		Set:     trait.Set{Unit: trait.Money, Scope: project, Period: trait.Together, Side: trait.Ceiling},
		name:    "the budget of project $project for $months",
		pinch:   "The budget of project $project for $months is too tight",
		trouble: "Over a period budget", remedy: "more money",
		limit: budgetLimit, steps: 1, advise: adviseBudget,
	}}
}

func number(x float64) string { return words.Number(x, 2) }

// retype is the advice to put a new figure in place of the old one.
func retype(action string, spell func(float64) string) func(ruleInSetup, Change) (string, string) {
	return func(s ruleInSetup, c Change) (string, string) {
		return fmt.Sprintf("%s from %s to %s", s.fill(action), spell(c.From), spell(c.To)), ""
	}
}

// adviseRequiredHours gives both units, as the cell may hold either.
func adviseRequiredHours(s ruleInSetup, c Change) (action, where string) {
	months := math.Floor(1000*c.To/s.p.Settings.HoursPerPersonMonth) / 1000
	action, _ = retype("Lower $project $package", number)(s, c)
	action = fmt.Sprintf("%s hours (%s)", action, words.Amount(months, 3, "person-month"))
	if s.work().FromTargets {
		action += ", which its rows on Targets add up to"
	}
	return action, ""
}

func budgetLimit(s ruleInSetup) Limit {
	figure, source := s.project().BudgetOf(s.Rule)
	return Limit{Figure: figure, Scale: 1, Source: source}
}

// adviseBudget also gives the figure for the cell, where that is not the budget that was planned with.
func adviseBudget(s ruleInSetup, c Change) (action, where string) {
	money := func(x float64) string { return words.Money(x, s.p.Settings.Currency) }
	figure := Budget // which also sets the rules of the kind Balance
	if s.Kind == PeriodCap {
		figure = PeriodCap
	}
	action, _ = retype("Raise "+figure.described().name, money)(s, c)
	if scale := s.p.Settings.BudgetScale; scale != 1 && c.To > 0 {
		action += fmt.Sprintf(" (as budgets are scaled to %s%%, type %s)",
			words.Number(100*scale, 4), words.Fixed(math.Ceil(100*c.To/scale)/100, 2))
	}
	return action, ""
}
