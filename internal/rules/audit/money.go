package audit

import (
	"slices"

	"grantplan/portfolio"
)

// stateMoney emits the terms on what a project's open cells cost.
func (s *statement) stateMoney(project portfolio.ProjectID, cells []CellID) {
	fund := &s.funds[s.setup][project]
	whole := *s.spending(portfolio.Rule{Kind: portfolio.Budget, Project: project}, fund.Opening, cells)
	underspend := whole
	underspend.Kind = Underspend
	s.soft(&underspend, s.settings.UnderspendWeight)
	s.budget(&whole)

	state := func(kind portfolio.RuleKind, months portfolio.Span, limit float64) {
		if t := s.spending(portfolio.Rule{Kind: kind, Project: project, Months: months}, limit, cells); len(t.Cells) > 0 {
			s.budget(t)
		}
	}
	if s.settings.HardBudgets() {
		for _, low := range fund.Lows() {
			state(portfolio.Balance, portfolio.Span{First: fund.Months.First, Last: low}, fund.Opening)
		}
	}
	for _, period := range s.Projects[project].PeriodBudgets {
		state(portfolio.PeriodCap, period.Months, period.Budget)
	}
}

// spending returns the term of a rule on money. Its limit is the figure that the user typed, so other costs count as
// booked, and instalments as negative bookings. A period budget counts only pay.
func (s *statement) spending(rule portfolio.Rule, limit float64, cells []CellID) *Term {
	months, fund := MonthsOf(rule), &s.funds[s.setup][rule.Project]
	t := s.begin(rule, limit, filterCells(cells, func(c CellID) bool { return months.Contains(s.Cells[c].Month) }))
	t.Rates = slices.Grow(s.rates[:0], len(t.Cells))
	for _, c := range t.Cells {
		t.Rates = append(t.Rates, s.rate(rule.Kind, s.setup, s.Cells[c]))
	}
	s.rates = t.Rates
	for _, a := range s.booked.byProject[rule.Project] {
		switch {
		case !months.Contains(a.Month):
		case rule.Kind == portfolio.PeriodCap:
			t.Booked += a.Cost
		default:
			t.Booked += fund.Booking(*a).Total()
		}
	}
	if rule.Kind != portfolio.PeriodCap {
		soFar := portfolio.Span{Last: months.Last}
		t.Booked += fund.OtherCosts(soFar).Total() - fund.Instalments(soFar)
	}
	return t
}

// rate returns what an hour of a cell counts for under a kind of rule on money, in a setup.
func (m *Model) rate(kind portfolio.RuleKind, setup int, c portfolio.Cell) float64 {
	cost := m.funds[setup][c.Project].Hour(c.Researcher, c.Month)
	if kind == portfolio.PeriodCap {
		return cost.Pay
	}
	return cost.Total()
}

// budget emits a cap on cost. Even hard budgets are soft for a grant outside the base world, which it did not ask for.
// A hard one that booked costs already exceed allows those and no more.
func (s *statement) budget(t *Term) {
	switch {
	case !s.settings.HardBudgets():
		s.soft(t, s.settings.OverspendWeight)
	case s.Portfolio.Projects[t.Project].Committed():
		if s.setup == 0 {
			t.Limit = max(t.Limit, t.Booked)
		}
		s.hardInBase(t, s.settings.ShortfallWeight/(s.meanCost*s.meanCost))
	default:
		t.Hard, t.Limit = true, max(t.Limit, t.Booked)
		s.soft(t, 0)
	}
}
