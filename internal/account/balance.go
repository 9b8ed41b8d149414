package account

import (
	"math"

	"grantplan/internal/words"
	"grantplan/portfolio"
)

// SumBalances returns the sum of some balances of one class.
func SumBalances(balances []Balance) Balance {
	name := words.Count(len(balances), "project")
	sum := Balance{Project: &Project{Project: &portfolio.Project{Name: name}}, Class: balances[0].Class}
	for _, b := range balances {
		sum.Budget += b.Budget
		sum.Booked.Add(b.Booked)
		sum.Planned.Add(b.Planned)
		sum.OverCap.Add(b.OverCap)
	}
	sum.Budget = RoundTo(sum.Budget, 2)
	return sum
}

// A Balance is one class of a project's work against its budget.
type Balance struct {
	Project         *Project
	Class           Class
	Budget          float64 // NaN if the budget is another class's
	Booked, Planned Amount
	OverCap         Amount
}

// Balances returns a balance for each project that has work or a budget of that class.
func (l *Ledger) Balances(c Class) (balances []Balance) {
	for id := range l.Projects {
		project := &l.Projects[id]
		work := project.ByClass[c]
		over := project.OverCap[c].Sum(portfolio.Always())
		b := Balance{project, c, math.NaN(), work.Sum(l.Past), work.Sum(l.Open), over}
		if c == project.BudgetFor {
			b.Budget = l.GivenMoney(project.Budget)
		} else if b.Booked.Plus(b.Planned) == (Amount{}) {
			continue
		}
		balances = append(balances, b)
	}
	return balances
}

// Cents returns the booked and the planned cost together.
func (b Balance) Cents() float64 { return b.Booked.Cents + b.Planned.Cents }

// Remaining returns what is left of the budget, to the cent.
func (b Balance) Remaining() float64 { return RoundTo(b.Budget-b.Cents()/100, 2) }

// AllMonths returns the months of a project's work packages in any setup.
func (p *Project) AllMonths() portfolio.Span {
	months := p.ByClass[ScenarioOnly].Extent()
	for _, w := range p.Packages {
		months = months.Hull(w.Months)
	}
	return months
}
