package report

import (
	"cmp"
	"math"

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
	return newLedger(p, plan, 0).measure()
}

func (l *ledger) measure() Metrics {
	var unspent, overspent, surplus mean
	for i := range l.projects {
		if p := &l.projects[i]; p.Budget > 0 && p.account[firm].touches(l.open) {
			over := p.account[firm].sum(portfolio.Always()).cents/100/p.Budget - 1
			unspent.add(max(0, -over))
			overspent.add(max(0, over))
		}
	}
	for i := range l.packages {
		if w := &l.packages[i]; w.Hours > 0 && w.account[firm].touches(l.open) {
			surplus.add(math.Abs(w.account[firm].sum(portfolio.Always()).hours/w.Hours - 1))
		}
	}
	return Metrics{
		TargetDeviation: l.targetDeviation(), BudgetResidual: unspent.percent(), BudgetExcess: overspent.percent(),
		DedicationResidual: surplus.percent(), ContractedShare: l.contractedShare(),
	}
}

func (l *ledger) targetDeviation() float64 {
	var distance mean
	lowest, highest := math.Inf(1), 0.0
	for i := range l.people {
		person := &l.people[i]
		for _, p := range person.posts {
			for m, a := range p.account[firm].within(l.open) {
				target := p.target(person.Researcher, m)
				distance.add(math.Abs(a.hours - target))
				lowest, highest = min(lowest, target), max(highest, target)
			}
		}
	}
	return distance.percent() / cmp.Or(max(0, highest-lowest), highest, 1)
}

func (l *ledger) contractedShare() float64 {
	var contracted mean
	for i := range l.people {
		hours := l.people[i].account[firm].sum(l.open).hours
		if contracted.weight += hours; l.people[i].Contracted {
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
