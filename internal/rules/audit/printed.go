package audit

import (
	"math"
	"slices"

	"grantplan/internal/numeric/money"
	"grantplan/portfolio"
)

// printedOverBudget returns the hard budgets that a rounded plan exceeds as it is printed: with the cost of each
// researcher, work package and month rounded to the cent before they are added up.
func (m *Model) printedOverBudget(plan portfolio.Plan) []portfolio.Breach {
	if !m.Portfolio.Settings.HardBudgets() {
		return nil
	}
	var v Verdict
	for setup := range m.Setups {
		costs := map[portfolio.RuleKind][]float64{}
		for t := range m.Terms(setup) {
			if !t.Hard || !t.Kind.InMoney() {
				continue
			}
			if costs[t.Kind] == nil {
				costs[t.Kind] = m.printedCosts(plan, setup, t.Kind)
			}
			total := m.PrintedBooked(t)
			for _, c := range t.Cells {
				total += costs[t.Kind][c]
			}
			v.check(&Term{Rule: t.Rule, Limit: m.PrintedLimit(t)}, math.Round(100*total)/100)
		}
	}
	return v.Breaches
}

// JudgeRounded is Judge for a rounded plan, whose budgets must also hold as printed.
// A budget's breach gives the larger of the exact and the printed cost.
func (m *Model) JudgeRounded(plan portfolio.Plan, previous map[portfolio.Cell]float64) Verdict {
	v := m.Judge(plan, previous)
	for _, printed := range m.printedOverBudget(plan) {
		v.WorstMoney = max(v.WorstMoney, printed.Size())
		i := slices.IndexFunc(v.Breaches, func(b portfolio.Breach) bool { return b.Rule == printed.Rule })
		if i < 0 {
			v.Breaches = append(v.Breaches, printed)
		} else if printed.Size() > v.Breaches[i].Size() {
			v.Breaches[i] = printed
		}
	}
	return v
}

// PrintedLimit returns what the printed costs under a hard term on money may add up to. That is never less than the
// booked ones, which no plan can change.
func (m *Model) PrintedLimit(t *Term) float64 { return money.Cents(max(t.Limit, m.PrintedBooked(t))) }

// PrintedBooked returns what is booked under a term on money, with the pay in it as it is printed.
func (m *Model) PrintedBooked(t *Term) float64 {
	var exact, printed float64
	fund, months := &m.funds[0][t.Project], MonthsOf(t.Rule)
	if t.Kind != portfolio.PeriodCap {
		months = months.Intersect(fund.Months)
	}
	for _, a := range m.booked.byProject[t.Project] {
		if months.Contains(a.Month) {
			exact += a.Cost
			printed += money.Booked(a.Hours, a.Cost, fund.Hour(a.Researcher, a.Month).Pay)
		}
	}
	return printed + (t.Booked - exact)
}

// printedCosts returns the cost of each cell under a kind of rule, as the sum of its printed lines.
func (m *Model) printedCosts(plan portfolio.Plan, setup int, kind portfolio.RuleKind) []float64 {
	costs := make([]float64, len(m.Cells))
	m.eachFigure(plan, setup, func(_ *portfolio.Line, c CellID, hours float64) {
		costs[c] += money.Cost(hours, m.rate(kind, setup, m.Cells[c]))
	})
	return costs
}
