package account

import (
	"iter"
	"slices"

	"grantplan/internal/rules/funds"
	"grantplan/portfolio"
)

// A Run is consecutive lines of one researcher on one work package that have the same standing.
type Run struct {
	Package    portfolio.PackageID
	Researcher portfolio.ResearcherID
	Standing   portfolio.Standing
	first      portfolio.Month
	hours      []float64
	cents      []float64             // nil where they are simply the hours at their charges
	charges    []float64             // of an hour; shared by the runs of an assignment
	rates      *portfolio.Researcher // as in the setup that the work belongs to
	overCap    *Run                  // nil if no line is over a salary cap
}

func (r *Run) months() portfolio.Span {
	return portfolio.Span{First: r.first, Last: r.first + portfolio.Month(len(r.hours)) - 1}
}

// at returns the ith line.
func (r *Run) at(i int) Amount {
	if r.cents == nil {
		return Amount{r.hours[i], 100 * r.hours[i] * r.charges[i]}
	}
	return Amount{r.hours[i], r.cents[i]}
}

// All yields the run's lines with their months.
func (r *Run) All() iter.Seq2[portfolio.Month, Amount] {
	return func(yield func(portfolio.Month, Amount) bool) {
		for i := range r.hours {
			if !yield(r.first+portfolio.Month(i), r.at(i)) {
				return
			}
		}
	}
}

// An Assignment is one researcher's work on one project.
type Assignment struct {
	Project    portfolio.ProjectID
	Researcher portfolio.ResearcherID
	Runs       []*Run // by work package
	Targets    []*portfolio.Target
	ByClass
	OverCap ByClass
}

// Target returns the hours that the assignment is meant to have in m.
func (p *Assignment) Target(who *portfolio.Researcher, m portfolio.Month) float64 {
	for _, t := range p.Targets {
		if t.Months.Contains(m) {
			return t.At(who.Capacity(m))
		}
	}
	return 0
}

// A Project is one of the portfolio's, with its work.
type Project struct {
	*portfolio.Project
	ID          portfolio.ProjectID
	FunderRules portfolio.Funder // zero if it has no funder
	BudgetFor   Class            // the class of work that its budget pays for
	Fund        *funds.Fund      // its money
	PlainMoney  bool             // it has no Balance, and nothing but pay comes off its Budget
	Packages    []*Package
	Assignments []*Assignment // by researcher
	ByClass
	OverCap ByClass

	lines int // that are not empty
}

// A Package is one of the portfolio's work packages, with its work.
type Package struct {
	*portfolio.WorkPackage
	RequiredFor Class  // the class of work that its required hours apply to
	Runs        []*Run // by researcher and month
	ByClass
	OverCap ByClass

	id portfolio.PackageID
}

// A Person is one of the portfolio's researchers, with their work.
type Person struct {
	*portfolio.Researcher
	ID          portfolio.ResearcherID
	Assignments []*Assignment // by project
	ByClass
}

// A Ledger is the lines of a plan and its booked months, added up by everything that a report shows.
// What exists only in scenarios is described as in the first one that has it.
type Ledger struct {
	Portfolio *portfolio.Portfolio
	Projects  []Project
	Packages  []Package
	People    []Person
	Whole     ByClass
	OverCap   ByClass

	Past, Open portfolio.Span // the booked months and the rest, without ends
	Horizon    portfolio.Span // from the first month with firm work to the last

	Rounded  bool
	Decimals int // that the hours of a rounded plan have, booked ones included
	Lines    int // that are not empty

	// These are worked out once, when first needed.
	runways   func() []Runway
	efforts   func() []PeriodEffort
	forecasts func() []Forecast
}

// FinestHours is how many decimals of an hour a workbook keeps. A plan read back from it still keeps every rule.
const FinestHours = 9

// Runs yields every run, by project, work package, researcher and month.
func (l *Ledger) Runs() iter.Seq[*Run] {
	return func(yield func(*Run) bool) {
		for i := range l.Projects {
			for _, w := range l.Projects[i].Packages {
				for _, r := range w.Runs {
					if !yield(r) {
						return
					}
				}
			}
		}
	}
}

// HasBooked reports whether any work is booked.
func (l *Ledger) HasBooked() bool { return l.Whole[Firm].Touches(l.Past) }

// PlainMoney reports whether every project's money is plain.
func (l *Ledger) PlainMoney() bool {
	return !slices.ContainsFunc(l.Projects, func(p Project) bool { return !p.PlainMoney })
}

// Plans reports whether work of a class is planned at all. The aim salaries is for the grants in hand, so under it a
// proposal's lack of hours says nothing about what winning it would bring.
func (l *Ledger) Plans(c Class) bool { return c == Firm || !l.AimsAtSalaries() }

// HasProposals reports whether work is planned for any proposal.
func (l *Ledger) HasProposals() bool { return l.Plans(Pending) && len(l.Whole[Pending]) > 0 }

// HasTentative reports whether any work may not happen.
func (l *Ledger) HasTentative() bool { return len(l.Whole[Pending])+len(l.Whole[ScenarioOnly]) > 0 }

// WithoutScenarios returns a copy of the project without the work that exists only in scenarios.
func (p Project) WithoutScenarios(of *portfolio.Portfolio) Project {
	all := p.Packages
	p.Packages, p.ByClass[ScenarioOnly] = nil, nil
	for _, w := range all {
		if own := *w; !of.Packages[w.id].Absent {
			own.ByClass[ScenarioOnly] = nil
			own.Runs = slices.DeleteFunc(slices.Clone(w.Runs), func(r *Run) bool { return ClassOf(r.Standing) == ScenarioOnly })
			p.Packages = append(p.Packages, &own)
		}
	}
	return p
}

// WithTotals returns a copy of l whose Whole and Horizon are those of some of its work, scenarios left out.
// Its projects and people are still those of l.
func (l *Ledger) WithTotals(work ByClass) *Ledger {
	own := *l
	own.Whole = ByClass{Firm: work[Firm], Pending: work[Pending]}
	own.Horizon = work[Firm].Extent()
	return &own
}
