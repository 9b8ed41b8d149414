// Package portfolio holds the plain types of grantplan's domain: who can work, what the projects need, and a plan.
//
// Hours and money are float64. A limit that does not apply is +Inf. A field named Source says where the user
// entered a figure, such as "Projects!B3", so that advice can point at it; it may be empty.
package portfolio

import (
	"math"
	"slices"
)

// Researchers, projects, work packages and funders are known by their index, which is the same in every Setup.
type (
	// ResearcherID indexes Setup.Researchers.
	ResearcherID int32
	// ProjectID indexes Setup.Projects.
	ProjectID int32
	// PackageID indexes Setup.Packages.
	PackageID int32
	// FunderID indexes Portfolio.Funders.
	FunderID int32
)

// NoFunder is the FunderID of a project that names none.
const NoFunder FunderID = -1

// A Portfolio is everything that a plan is made from. Its own Setup is the one that holds when no scenario does.
type Portfolio struct {
	Setup
	Scenarios  []Scenario
	Funders    []Funder
	SalaryCaps []SalaryCap
	Actuals    []Actual
	Settings   Settings
	Sources    []Source // of the Actuals, to account for their hours
	Typed      []Entry  // for the record that a plan keeps of its input; it has no bearing on the plan
}

// An Entry is a cell of the input as it was typed. The fields up to Label say what its row is about.
type Entry struct {
	Sheet, Scenario              string
	Project, Package, Researcher string
	Label                        string
	Column, Value                string
}

// A Setup is the people and the work under one scenario, or under none. Every Setup of a portfolio lists every
// researcher, project and work package, by name at least; those that exist only in other setups are marked Absent.
type Setup struct {
	Researchers []Researcher
	Projects    []Project
	Packages    []WorkPackage
}

// A Scenario is a Setup that may come about. Scenarios exclude each other.
type Scenario struct {
	Name        string
	Probability float64
	Setup
}

// An Actual is work that is already booked, in a month before Settings.PlanFrom.
type Actual struct {
	Package     PackageID
	Researcher  ResearcherID
	Month       Month
	Hours, Cost float64
}

// Settings are the weights of the objective and the conventions of a workbook, with defaults filled in.
type Settings struct {
	TargetWeight        float64 // α, positive
	UnderspendWeight    float64 // β
	OverspendWeight     float64 // γ; +Inf makes budgets hard
	ShortfallWeight     float64 // δ, outside the base world
	OverloadWeight      float64 // ρ, outside the base world
	CoverWeight         float64 // κ
	StabilityWeight     float64 // on the distance from a previous plan
	HoursPerPersonMonth float64
	PlanFrom            Month   // first open month; Earliest if nothing is booked
	RoundTo             float64 // hours; 0 leaves them unrounded
	Split               Split   // empty means EvenSplit
	AcceptedShortfall   float64 // the share of its hours that a work package may lack where no plan exists otherwise
	BudgetScale         float64 // what ScaleBudgets has already applied; 1 if nothing
	Currency            string

	Aim           Aim     // empty means TargetsAim, and that the workbook names none
	RoundSharesTo float64 // under SalariesAim, a step such as 0.05; 0 leaves shares unrounded
	BalancesAsOf  Month   // each Project.Balance is what was left at its end; Earliest if there is no such month
}

// An Aim says what a plan is best at.
type Aim string

// The aims.
const (
	TargetsAim  Aim = "targets"  // staying close to the targets
	SalariesAim Aim = "salaries" // paying everyone for as long as the money lasts
)

// A Split says how each researcher's hours on a project are divided among its work packages. The score is the same.
type Split string

// The splits.
const (
	EvenSplit    Split = "even"    // everyone works on all of their work packages, in proportion
	CompactSplit Split = "compact" // each work package has the same hours a month, but each person has few of them
)

// HardBudgets reports whether a budget may never be exceeded.
func (s Settings) HardBudgets() bool { return math.IsInf(s.OverspendWeight, 1) }

// Open returns the part of months that is still to be planned.
func (s Settings) Open(months Span) Span { return months.Intersect(Span{s.PlanFrom, Latest}) }

// Setups returns the setup of "no scenario", with the probability that the others leave, and then the scenarios.
func (p *Portfolio) Setups() []Scenario {
	chances := make([]float64, len(p.Scenarios))
	for i, s := range p.Scenarios {
		chances[i] = s.Probability
	}
	return append([]Scenario{{Probability: max(0, 1-sortedSum(chances)), Setup: p.Setup}}, p.Scenarios...)
}

// Uncertain reports whether there is any scenario or pending proposal.
func (p *Portfolio) Uncertain() bool {
	return len(p.Scenarios) > 0 || slices.ContainsFunc(p.Projects, func(q Project) bool { return q.Pending() })
}

// MeanHourlyCost returns the mean hourly cost of the researchers outside scenarios, or 1 where that is 0.
// It converts weights on money to weights on hours.
func (p *Portfolio) MeanHourlyCost() float64 {
	var costs []float64
	for _, r := range p.Researchers {
		if !r.Absent {
			costs = append(costs, r.HourlyCost)
		}
	}
	if sum := sortedSum(costs); sum > 0 {
		return sum / float64(len(costs))
	}
	return 1
}

// sortedSum sorts values and adds them up, so that the order of rows cannot change the last digit.
func sortedSum(values []float64) (sum float64) {
	slices.Sort(values)
	for _, v := range values {
		sum += v
	}
	return sum
}

// ScaleBudgets returns a portfolio in which every budget, period budget, instalment and positive balance is
// multiplied by factor. Targets that are derived from a budget follow it. It shares all else with p.
func (p *Portfolio) ScaleBudgets(factor float64) *Portfolio {
	scaled := *p
	scaled.Settings.BudgetScale *= factor
	scaled.Projects = scaleBudgets(p.Projects, factor)
	scaled.Scenarios = slices.Clone(p.Scenarios)
	for i, s := range p.Scenarios {
		scaled.Scenarios[i].Projects = scaleBudgets(s.Projects, factor)
	}
	return &scaled
}

func scaleBudgets(projects []Project, factor float64) []Project {
	projects = slices.Clone(projects)
	for i := range projects {
		p := &projects[i]
		p.Budget *= factor
		p.PeriodBudgets = slices.Clone(p.PeriodBudgets)
		for j := range p.PeriodBudgets {
			p.PeriodBudgets[j].Budget *= factor
		}
		if p.Balance != nil {
			p.Balance = new(min(0, *p.Balance) + max(0, *p.Balance)*factor) // a cut does not lessen a debt
		}
		p.Instalments = slices.Clone(p.Instalments)
		for j := range p.Instalments {
			p.Instalments[j].Amount *= factor
		}
		if factor != 1 {
			p.SpendBudget()
		}
	}
	return projects
}
