package audit

import (
	"math"
	"slices"

	"grantplan/internal/numeric/money"
	"grantplan/internal/trait"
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
		costs := m.printedCosts(plan, setup)
		for t := range m.Terms(setup) {
			if !t.Hard || !t.Kind.InMoney() {
				continue
			}
			total := m.PrintedBooked(t)
			for _, c := range t.Cells {
				total += costs[c]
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

// PrintedBooked returns the booked cost of a term on money as it is printed.
func (m *Model) PrintedBooked(t *Term) (total float64) {
	var actuals []*portfolio.Actual
	if t.Kind.Traits().Per(trait.Project) {
		actuals = m.booked.byProject[t.Project]
	} else {
		actuals = m.booked.byPerson[t.Researcher]
	}
	for _, a := range actuals {
		if m.Counts(t.Rule, a.Package, a.Researcher) && MonthsOf(t.Rule).Contains(a.Month) {
			cell := portfolio.Cell{Project: m.Portfolio.Packages[a.Package].Project, Researcher: a.Researcher, Month: a.Month}
			total += money.Booked(a.Hours, a.Cost, m.charge(0, cell))
		}
	}
	return total
}

// printedCosts returns the cost of each cell as the sum of its printed lines.
func (m *Model) printedCosts(plan portfolio.Plan, setup int) []float64 {
	costs := make([]float64, len(m.Cells))
	m.eachFigure(plan, setup, func(_ *portfolio.Line, c CellID, hours float64) {
		costs[c] += money.Cost(hours, m.charge(setup, m.Cells[c]))
	})
	return costs
}

// charge returns what an hour of a cell costs its project in a setup.
func (m *Model) charge(setup int, c portfolio.Cell) float64 {
	s := &m.Setups[setup]
	return m.Portfolio.Charge(s.Projects[c.Project].Funder, &s.Researchers[c.Researcher], c.Month)
}
