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
			targetOf(&q.Setup, c.Rule).MinShare = c.To
		case portfolio.MaximumShare:
			targetOf(&q.Setup, c.Rule).MaxShare = c.To
		case portfolio.Budget, portfolio.PeriodCap:
			for _, s := range q.Setups() {
				if budget, _ := budgetOf(&s.Setup, c.Rule); budget != nil && *budget == c.From {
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

// targetOf returns the row of targets from which a rule on shares comes.
// targetOf returns the row that sets a rule on shares, or nil if the setup has none.
func targetOf(s *portfolio.Setup, r portfolio.Rule) *portfolio.Target {
	targets := s.Projects[r.Project].Targets
	for i := range targets {
		if t := &targets[i]; t.Researcher == r.Researcher && t.Months.Contains(r.Months.First) {
			return t
		}
	}
	return nil
}

// budgetOf returns the figure of a rule on money and its source, or nil if the setup has no such rule.
func budgetOf(s *portfolio.Setup, r portfolio.Rule) (*float64, string) {
	p := &s.Projects[r.Project]
	if r.Kind == portfolio.Budget {
		return &p.Budget, p.Source
	}
	for i := range p.PeriodBudgets {
		if b := &p.PeriodBudgets[i]; b.Months == r.Months {
			return &b.Budget, b.Source
		}
	}
	return nil, ""
}
