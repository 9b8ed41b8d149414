package portfolio

// A Project is a grant, or a proposal for one.
type Project struct {
	Name          string
	Absent        bool    // exists only in other setups
	Budget        float64 // for personnel
	Probability   float64 // of being won; 1 for a grant
	PI            string
	Funder        FunderID
	Targets       []Target // those of one researcher do not overlap
	PeriodBudgets []PeriodBudget
	Periods       []ReportingPeriod // in order; none means calendar years
	Source        string            // of Budget

	GrantNumber, AccountCode string // only passed on to the results

	PackageTargets []PackageTarget // the parts of Targets that are meant for one work package
	Spending       Spending        // if Targets are derived from the budget
	ZeroTyped      bool            // a target is typed as 0, which Targets cannot tell from a blank

	// Balance, unless it is nil, is what was left at the end of Settings.BalancesAsOf. It may be negative. It takes
	// the place of Budget, which is then only shown.
	Balance          *float64
	BalanceSource    string
	Instalments      []Instalment // only with a Balance
	OtherCosts       []OtherCost
	IndirectRate     *float64 // nil for the funder's
	IncludesIndirect bool     // indirect costs come out of the Balance or Budget, and are not paid on top
	Reserve          bool     // under SalariesAim, its money is spent last
}

// An Instalment is an award that is still to come. It can be spent from its month on.
type Instalment struct {
	Month  Month
	Amount float64
}

// An OtherCost is something other than people that a project pays for, in each of some months.
type OtherCost struct {
	Item     string
	Months   Span
	PerMonth float64
	Indirect bool // it bears indirect costs
}

// Pending reports whether p is a proposal that awaits a decision.
func (p *Project) Pending() bool { return !p.Absent && p.Probability < 1 }

// Committed reports whether p exists and is certain.
func (p *Project) Committed() bool { return !p.Absent && p.Probability == 1 }

// A PeriodBudget caps a project's cost in some months.
type PeriodBudget struct {
	Months Span
	Budget float64
	Source string // of Budget
}

// A ReportingPeriod is a span for which the funder wants costs stated.
type ReportingPeriod struct {
	Name   string
	Months Span
}

// A WorkPackage is a part of a project that needs some hours from its team within its months.
type WorkPackage struct {
	Project ProjectID
	Name    string
	Absent  bool // exists only in other setups
	Months  Span
	Hours   float64        // required in all, booked hours included
	Team    []ResearcherID // in ascending order
	Source  string         // of Hours

	// Unbooked is what to add to its Actuals to get the hours that it has used. It is not 0 where the hours up to
	// Settings.BalancesAsOf are given as one figure, which takes the place of those months' Actuals.
	Unbooked float64

	InPersonMonths bool // Hours was worked out with Settings.HoursPerPersonMonth
	FromTargets    bool // Hours is the sum of its rows on Targets, and Source the largest of those
}
