package report

import (
	"cmp"
	"math"

	"grantplan/internal/account"
	"grantplan/portfolio"
)

// Metrics judge a plan, in percent. They cover the work that is certain and still open, against whole budgets and
// required hours. An item with nothing to divide by is left out, and a mean of no items is 0.
type Metrics struct {
	// TargetDeviation is the mean distance of a cell from its target, over the range of the targets.
	TargetDeviation float64 `json:"target_deviation"`
	// BudgetResidual is the mean share of a project's budget that is left unspent.
	BudgetResidual float64 `json:"budget_residual"`
	// BudgetExcess is the mean share by which a project's budget is overspent.
	BudgetExcess float64 `json:"budget_excess"`
	// DedicationResidual is the mean share by which a work package's hours differ from those required.
	DedicationResidual float64 `json:"dedication_residual"`
	// ContractedShare is the share of the planned hours that contracted researchers work.
	ContractedShare float64 `json:"contracted_share"`
}

// Measure returns the metrics of any plan for p. They are all NaN if p.Check(plan) returns an error.
func Measure(p *portfolio.Portfolio, plan *portfolio.Plan) Metrics {
	if nan := math.NaN(); p.Check(plan) != nil {
		return Metrics{nan, nan, nan, nan, nan}
	}
	return measure(account.New(p, plan, 0))
}

func measure(l *account.Ledger) Metrics {
	var unspent, overspent, surplus mean
	for i := range l.Projects {
		if b := l.BalanceOf(&l.Projects[i], account.Firm); b.Budget > 0 && b.Project.ByClass[account.Firm].Touches(l.Open) {
			over := b.Spent()/b.Budget - 1
			unspent.add(max(0, -over))
			overspent.add(max(0, over))
		}
	}
	for i := range l.Packages {
		if w := &l.Packages[i]; w.Hours > 0 && w.ByClass[account.Firm].Touches(l.Open) {
			surplus.add(math.Abs((w.Unbooked+w.ByClass[account.Firm].Sum(portfolio.Always()).Hours)/w.Hours - 1))
		}
	}
	return Metrics{
		TargetDeviation: targetDeviation(l), BudgetResidual: unspent.percent(), BudgetExcess: overspent.percent(),
		DedicationResidual: surplus.percent(), ContractedShare: contractedShare(l),
	}
}

func targetDeviation(l *account.Ledger) float64 {
	var distance mean
	lowest, highest := math.Inf(1), 0.0
	for i := range l.People {
		person := &l.People[i]
		for _, p := range person.Assignments {
			for m, a := range p.ByClass[account.Firm].Within(l.Open) {
				target := p.Target(person.Researcher, m)
				distance.add(math.Abs(a.Hours - target))
				lowest, highest = min(lowest, target), max(highest, target)
			}
		}
	}
	return distance.percent() / cmp.Or(max(0, highest-lowest), highest, 1)
}

func contractedShare(l *account.Ledger) float64 {
	var contracted mean
	for i := range l.People {
		hours := l.People[i].ByClass[account.Firm].Sum(l.Open).Hours
		contracted.weight += hours
		if l.People[i].Contracted {
			contracted.sum += hours
		}
	}
	return contracted.percent()
}

type mean struct{ sum, weight float64 }

func (m *mean) add(x float64) {
	m.sum += x
	m.weight++
}

func (m mean) percent() float64 { return 100 * m.sum / cmp.Or(m.weight, 1) }
