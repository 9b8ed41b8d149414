// Package overview is a plan as a screen shows it. Package report fills it in from the ledger that the workbook is
// written from, with every figure already in words, so that whatever draws it has nothing to work out.
package overview

import (
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// A Plan is the overview of one result. Without a valid plan it has only the outcome and the trouble.
type Plan struct {
	Answer     Answer
	Leads      []Cell // what stands above the outcome
	Outcome    string
	Trouble    []Section // why there is no plan, and what would give one
	Decisions  []Section
	ToDo       Section // the payroll changes under the aim salaries, with their count as the heading
	Background []string

	Balances     []Balance
	BalancesNote string // on what is left out

	Budgets                 []Budget
	BudgetTitle, BudgetNote string // what their money is called, and what counts against it
	Load, Funding           Timeline

	Figures []Figure // by which two plans are told apart
	Moves   Table    // whose hours differ from those of the plan that this one is set against

	// Person and Project return the months of the subject with that ID, or an empty table if there is none.
	Person, Project func(id int) Table
}

// An Answer says whether a what-if's edits of people and grants can be afforded, and what differs with them.
type Answer struct {
	Lead     Cell // has no text if there are no such edits
	Sections []Section
}

// A Section is some sentences under a heading.
type Section struct {
	Heading   string
	Sentences []string
}

// A Budget is a project's cost against its budget.
type Budget struct {
	ID                      int
	Project                 string
	Pending                 bool
	Budget, Cost, Remaining string
	Used                    string  // as a percentage
	BookedShare, CostShare  float64 // of the budget; above 1 if it is overspent
}

// A Balance is a project's money over time.
type Balance struct {
	Project        string
	Sentence, Ends string // when it runs out as things stand, if it does; and its last balances
	Months         portfolio.Span
	// Planned and AsItStands are the heights of a chart's lines, from 0 at its foot to 1 at its top: first the opening
	// money, and then the end of each month. AsItStands is nil if no target is typed.
	Planned, AsItStands []float64
	Zero                float64 // the height of a balance of 0
	Highest             string  // the balance at the top
	Table               Table
}

// A Timeline has a strip of coloured months for each of some people.
type Timeline struct {
	Months portfolio.Span
	Strips []Strip
	Note   string // on what is left out
}

// A Strip is one person's row of a Timeline.
type Strip struct {
	ID         int
	Name, Note string
	Bars       []Bar
}

// A Bar is a run of months that are alike.
type Bar struct {
	Months portfolio.Span
	Fill   layout.Fill
	Label  string
}

// Add appends a month to the strip, as part of the last bar if it can be.
func (s *Strip) Add(m portfolio.Month, fill layout.Fill, label string) {
	if n := len(s.Bars); n > 0 {
		if last := &s.Bars[n-1]; last.Months.Last+1 == m && last.Fill == fill && last.Label == label {
			last.Months.Last = m
			return
		}
	}
	s.Bars = append(s.Bars, Bar{portfolio.Span{First: m, Last: m}, fill, label})
}

// A Figure is one fact about a plan.
type Figure struct{ Label, Value string }

// A Table is rows of text under a header.
type Table struct {
	Title, Note string
	Header      []string
	Labels      int // how many columns, from the first, are not figures
	Rows        []Row
}

// A Row is a line of a Table.
type Row struct {
	Cells []Cell
	Total bool
}

// A Cell is text on a colour.
type Cell struct {
	Text string
	Fill layout.Fill
}
