package portfolio

import "slices"

// A Target is how much a researcher is meant to work on a project in each of some months.
type Target struct {
	Researcher         ResearcherID
	Months             Span
	Share, Hours       float64 // they add up
	MinShare, MaxShare float64 // hard bounds, as shares of capacity; 0 and +Inf if not given
	Source             string

	MinSource, MaxSource string // of MinShare and MaxShare

	Origin Origin
	Part   float64 // of its one month that the project runs, by which the figures are already prorated; 0 for all
	// Barred marks months that lie outside the researcher's rows of targets, under SalariesAim. MaxShare is then 0,
	// and Source is the nearest of those rows.
	Barred bool
}

// At returns the target in hours for a month with the given capacity.
func (t *Target) At(capacity float64) float64 { return t.Hours + t.Share*capacity }

// An Origin says where a target's figures come from.
type Origin uint8

// The origins.
const (
	AsTyped    Origin = iota // one row gives them
	Converted                // rows are added up, converted from person-months, or prorated
	FromHours                // derived: the work packages' remaining hours, spread over their teams
	FromBudget               // derived: one share for the whole team, which spends the remaining budget
)

// Derived reports whether the user gave no figure.
func (o Origin) Derived() bool { return o >= FromHours }

// A PackageTarget says which work package some of a researcher's target is for. It shapes the split, and no more.
type PackageTarget struct {
	Package      PackageID
	Researcher   ResearcherID
	Months       Span
	Share, Hours float64 // as in a Target
}

// Spending is what it takes to derive a project's targets from its budget.
type Spending struct {
	Booked   float64 // the cost so far, and all OtherCosts
	FullTeam float64 // the cost of all the hours that its team has in its open months
}

// SpendBudget sets the targets that come FromBudget to the share, at most 1, that just spends what is left of it.
func (p *Project) SpendBudget() {
	figure, _ := p.BudgetOf(Rule{Kind: Budget})
	money, share := *figure, 1.0
	for _, instalment := range p.Instalments {
		money += instalment.Amount
	}
	if left := max(0, money-p.Spending.Booked); left < p.Spending.FullTeam {
		share = left / p.Spending.FullTeam
	}
	shared := true
	for i := range p.Targets {
		if p.Targets[i].Origin != FromBudget {
			continue
		}
		if shared {
			p.Targets, shared = slices.Clone(p.Targets), false
		}
		t := &p.Targets[i]
		t.Share = share
		if t.Part > 0 {
			t.Share *= t.Part
		}
	}
}
