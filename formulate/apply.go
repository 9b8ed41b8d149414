package formulate

import (
	"slices"
	"time"

	"grantplan/portfolio"
)

// apply returns a copy of p with the changes made.
func apply(p *portfolio.Portfolio, changes []portfolio.Change) *portfolio.Portfolio {
	q := p.ScaleBudgets(1) // copies the projects and their budgets, in every setup
	q.Researchers, q.Packages, q.Funders = slices.Clone(p.Researchers), slices.Clone(p.Packages), slices.Clone(p.Funders)
	for i := range q.Projects {
		q.Projects[i].Targets = slices.Clone(q.Projects[i].Targets)
	}
	for _, c := range changes {
		switch c.Kind {
		case portfolio.RequiredHours:
			q.Packages[c.Package].Hours = c.To
		case portfolio.Capacity:
			setCapacity(&q.Researchers[c.Researcher], c.Months, c.To)
		case portfolio.YearlyCap:
			q.Researchers[c.Researcher].HoursPerYear = c.To
		case portfolio.FunderCeiling:
			q.Funders[c.Funder].HoursPerYear = c.To
		case portfolio.MinimumShare:
			q.Projects[c.Project].TargetOf(c.Rule).MinShare = c.To
		case portfolio.MaximumShare:
			q.Projects[c.Project].TargetOf(c.Rule).MaxShare = c.To
		case portfolio.Budget, portfolio.PeriodCap:
			for _, s := range q.Setups() {
				if budget, _ := s.Projects[c.Project].BudgetOf(c.Rule); budget != nil && *budget == c.From {
					*budget = c.To
				}
			}
		}
	}
	return q
}

// setCapacity restates the contract's dates as changes of availability, so that one more can override them.
func setCapacity(r *portfolio.Researcher, months portfolio.Span, hours float64) {
	changes := slices.Clone(r.Changes)
	set := func(first, last portfolio.Month, hours float64) {
		span := portfolio.Span{First: first, Last: last}
		changes = append(changes, portfolio.Availability{Months: span, HoursPerMonth: &hours})
	}
	if first := portfolio.MonthOf(r.From); !r.From.IsZero() {
		set(portfolio.Earliest, first-1, 0)
		set(first, first, r.Capacity(first))
	}
	if last := portfolio.MonthOf(r.To); !r.To.IsZero() {
		set(last, last, r.Capacity(last))
		set(last+1, portfolio.Latest, 0)
	}
	set(months.First, months.Last, hours)
	r.From, r.To, r.Changes = time.Time{}, time.Time{}, changes
}
