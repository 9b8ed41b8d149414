package formulate

import (
	"cmp"
	"slices"

	"grantplan/internal/rules/funds"
	"grantplan/portfolio"
)

// projectRows writes the rows that concern one project.
type projectRows struct {
	in     *inputs
	layout *layout
	w      *rowWriter
}

// addProject adds rows that form a block of the preconditioner.
func (b *projectRows) addProject(p *project) {
	for _, k := range p.pools {
		b.addPoolLink(&b.layout.pools[k])
	}
	for _, w := range p.packages {
		b.addRequiredHours(p, w)
	}
	b.w.beginRule()
	for setup := range b.in.setups {
		given, fund := &b.in.setups[setup].Projects[p.id], &b.in.funds[setup][p.id]
		b.addBudget(p, setup, portfolio.Rule{Kind: portfolio.Budget, Project: p.id}, fund.Opening)
		for _, low := range b.in.lows(setup, p.id) {
			months := portfolio.Span{First: fund.Months.First, Last: low}
			b.addBudget(p, setup, portfolio.Rule{Kind: portfolio.Balance, Project: p.id, Months: months}, fund.Opening)
		}
		periods := slices.SortedFunc(slices.Values(given.PeriodBudgets), func(a, b portfolio.PeriodBudget) int {
			return bySpan(a.Months, b.Months)
		})
		for _, period := range periods {
			rule := portfolio.Rule{Kind: portfolio.PeriodCap, Project: p.id, Months: period.Months}
			b.addBudget(p, setup, rule, period.Budget)
		}
	}
}

// addPoolLink adds the row that equates a pool's outlets with the hours that come into it.
func (b *projectRows) addPoolLink(p *pool) {
	if !p.divided() {
		return
	}
	for _, j := range p.allocations {
		b.w.term(j, 1)
	}
	for _, outlet := range p.feeds {
		b.w.term(b.w.firstOutlet+outlet, 1)
	}
	for outlet, last := slices.Min(p.outlets), slices.Max(p.outlets); outlet <= last; outlet++ {
		b.w.term(b.w.firstOutlet+outlet, -1)
	}
	b.w.beginRule()
	b.w.addRow(exactly(0, hard, int32(p.project)), meaning{role: linkRow})
}

func (b *projectRows) addRequiredHours(p *project, w portfolio.PackageID) {
	b.w.beginRule()
	booked := b.in.booked.packageHours[w]
	for setup := range b.in.setups {
		left := b.in.setups[setup].Packages[w].Hours - booked
		if left <= 0 || b.in.openMonths(setup, w).Len() == 0 {
			continue
		}
		for _, k := range p.pools {
			pl := &b.layout.pools[k]
			switch at := slices.Index(pl.packages, w); {
			case at < 0 || !pl.setups.has(setup) || pl.passesOn(at):
			case pl.divided():
				b.w.term(b.w.firstOutlet+pl.outlets[at], 1)
			default:
				for _, j := range pl.allocations {
					b.w.term(j, 1)
				}
			}
		}
		b.w.addRow(atLeast(left, b.in.strictness(setup, p.id, b.in.Settings.ShortfallWeight), int32(p.id)), meaning{
			Rule:      portfolio.Rule{Kind: portfolio.RequiredHours, Project: p.id, Package: w},
			tentative: !b.in.certain(setup, p.id), setup: int32(setup), booked: booked,
		})
	}
}

// addBudget adds a rule on a project's money, if it has an open month in the setup. A period budget counts only pay,
// and the other rules all that comes out of the money.
func (b *projectRows) addBudget(p *project, setup int, rule portfolio.Rule, budget float64) {
	months := portfolio.Always()
	if rule.Kind != portfolio.Budget {
		months = rule.Months
	}
	counted, booked := funds.Cost.Total, b.in.funds[setup][p.id].Taken(months.Last)
	if rule.Kind == portfolio.PeriodCap {
		counted, booked = func(c funds.Cost) float64 { return c.Pay }, b.in.booked.cost(p.id, months)
	}
	if !b.sumCost(p, setup, months, counted) {
		return
	}
	row := atMost(budget-booked, b.overspendWeight(setup, p.id), int32(p.id))
	if row.Above == hard {
		row.Upper = max(0, row.Upper) // no plan can undo booked costs that exceed it
	}
	if rule.Kind == portfolio.Budget {
		row.Lower, row.Below = row.Upper, b.in.Settings.UnderspendWeight*b.in.chance(setup, p.id)
	}
	b.w.addRow(row, meaning{Rule: rule, tentative: !b.in.certain(setup, p.id), setup: int32(setup), booked: booked})
}

// sumCost builds the row of a project's cost in some months, and reports whether any of them is open.
func (b *projectRows) sumCost(
	p *project, setup int, months portfolio.Span, counted func(funds.Cost) float64,
) (open bool) {
	for _, k := range p.pools {
		if !b.layout.pools[k].setups.has(setup) {
			continue
		}
		for _, j := range b.layout.pools[k].allocations {
			if allocation := b.layout.allocations[j]; months.Contains(allocation.months.First) {
				open = true
				if rate := counted(b.in.funds[setup][p.id].Hour(allocation.researcher, allocation.months.First)); rate != 0 {
					b.w.term(j, rate)
				}
			}
		}
	}
	return open
}

// overspendWeight keeps hard budgets hard, except those of committed projects in a scenario: a plan that is
// already under way cannot be held to a cut that may never come.
func (b *projectRows) overspendWeight(setup int, p portfolio.ProjectID) float64 {
	switch {
	case !b.in.Settings.HardBudgets():
		return b.in.Settings.OverspendWeight * b.in.chance(setup, p)
	case b.in.Projects[p].Committed():
		return b.in.strictness(setup, p, b.in.Settings.ShortfallWeight/(b.in.meanCost*b.in.meanCost))
	}
	return hard
}

func bySpan(a, b portfolio.Span) int {
	return cmp.Or(cmp.Compare(a.First, b.First), cmp.Compare(a.Last, b.Last))
}
