package portfolio

import "slices"

// Salaries is what a plan under SalariesAim answers. Its figures are those of the plan before any rounding.
type Salaries struct {
	Paid
	// UnpaidCommitments is the cost of the typed targets of people without a Cover that no plan can pay.
	UnpaidCommitments float64
	Gap               float64 // the cost of the hours missing from people's Cover, in all months
	FromReserves      float64 // what the plan's hours take from the projects that are a Reserve

	Helps   []Help   // if someone is short: what puts that off, the longest first
	WhatIfs []WhatIf // each proposal, then all of them if there are several, then each scenario
}

// Paid says for how long everyone with a Cover is paid in full.
type Paid struct {
	// Until is the last month up to which that holds. It is the last of Months if nobody is ever short, and the
	// month before the first if someone is short at once.
	Until Month
	// Months run from the first open month with work to the last. They are empty if there is no such month.
	Months Span
	// Proved says that no plan pays everyone for longer, unless it leaves more commitments unpaid.
	Proved bool
}

// Short reports whether someone is short in any of the months. The first such month is Until + 1.
func (p Paid) Short() bool { return p.Months.Contains(p.Until + 1) }

// A Help is a change to the input, with what planning again after it gave. It has either Money or Moves.
type Help struct {
	Money []ExtraMoney // all of it is needed
	Moves []Move       // likewise
	Paid  Paid
}

// ExtraMoney is an amount to add to a project's Balance, or else to its Budget.
type ExtraMoney struct {
	Project ProjectID
	Amount  float64
}

// A Move lets a researcher be charged to a project in all of its months.
type Move struct {
	Researcher ResearcherID
	Project    ProjectID
}

// A WhatIf is the outcome of planning again with some proposals won, or with a scenario come true.
type WhatIf struct {
	Won      []ProjectID // by name
	Scenario string      // empty for none; no proposal is won in it
	Status   Status      // Optimal, or Infeasible if the hard rules cannot hold then, or Stopped
	Paid     Paid        // if Optimal
}

// GrantsInHand returns the portfolio that SalariesAim plans: p without its scenarios, and with its proposals and
// their work packages Absent. It shares all else with p.
func (p *Portfolio) GrantsInHand() *Portfolio {
	q := *p
	q.Scenarios, q.Projects, q.Packages = nil, slices.Clone(p.Projects), slices.Clone(p.Packages)
	for i := range q.Projects {
		q.Projects[i].Absent = !q.Projects[i].Committed()
	}
	for i := range q.Packages {
		q.Packages[i].Absent = q.Packages[i].Absent || q.Projects[q.Packages[i].Project].Absent
	}
	return &q
}

// Covered reports whether grants must pay for any of r's time.
func (r *Researcher) Covered() bool { return !r.Absent && r.Cover != nil && *r.Cover > 0 }
