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
		sum.BesidesPay += b.BesidesPay
		sum.OverCap.Add(b.OverCap)
	}
	sum.Budget = RoundTo(sum.Budget, 2)
	return sum
}

// A Balance is one class of a project's work against its money. Where the project has a Balance of its own, only the
// months after that count.
type Balance struct {
	Project         *Project
	Class           Class
	Budget          float64 // its Budget, or its Balance and instalments; NaN if that money is another class's
	Booked, Planned Amount
	BesidesPay      float64 // tuition, other costs and the indirect costs that come out of the money
	OverCap         Amount
}

// Balances returns a balance for each project that has work or a budget of that class.
func (l *Ledger) Balances(c Class) (balances []Balance) {
	if !l.Plans(c) {
		return nil
	}
	for id := range l.Projects {
		if b := l.BalanceOf(&l.Projects[id], c); !math.IsNaN(b.Budget) || b.Booked.Plus(b.Planned) != (Amount{}) {
			balances = append(balances, b)
		}
	}
	return balances
}

// BalanceOf sets one class of a project's work against its money.
func (l *Ledger) BalanceOf(project *Project, c Class) Balance {
	b, months := Balance{Project: project, Class: c, Budget: math.NaN()}, portfolio.Always()
	switch {
	case c != project.BudgetFor:
	case project.PlainMoney:
		b.Budget = l.GivenMoney(project.Budget)
	default:
		months = project.Fund.Months
		instalments, costs := l.Forecasts()[project.ID].Sum(months)
		pay := project.ByClass[c].Sum(months).Cents / 100 // as on the other sheets, which may be some cents from costs.Pay
		b.Budget, b.BesidesPay = l.GivenMoney(project.Fund.Opening+instalments), RoundTo(costs.Total()-pay, 6)
	}
	work := project.ByClass[c]
	b.Booked, b.Planned = work.Sum(l.Past.Intersect(months)), work.Sum(l.Open.Intersect(months))
	b.OverCap = project.OverCap[c].Sum(months)
	return b
}

// Cents returns the booked and the planned pay together.
func (b Balance) Cents() float64 { return b.Booked.Cents + b.Planned.Cents }

// Spent returns all that comes off the budget.
func (b Balance) Spent() float64 { return b.Cents()/100 + b.BesidesPay }

// Remaining returns what is left of the budget, to the cent.
func (b Balance) Remaining() float64 { return roundBalance(b.Budget - b.Spent()) }

// BudgetForPay returns the most pay that the money allows over the project's whole life, given its other costs.
func (b Balance) BudgetForPay() float64 {
	if b.Project.PlainMoney {
		return b.Budget
	}
	pay := b.Project.ByClass[b.Class].Sum(portfolio.Always()).Cents / 100
	return roundBalance(pay + (b.Budget-b.Spent())/(1+b.Project.Fund.IndirectRate))
}

// AllMonths returns the months of a project's work packages in any setup.
func (p *Project) AllMonths() portfolio.Span {
	months := p.ByClass[ScenarioOnly].Extent()
	for _, w := range p.Packages {
		months = months.Hull(w.Months)
	}
	return months
}
