package report

import (
	"math"

	"grantplan/internal/numeric/money"
	"grantplan/portfolio"
)

// hours returns hours as they are stated: without the noise that binary arithmetic adds.
func (l *ledger) hours(x float64) float64 { return roundTo(x, l.decimals) }

// money returns cents as they are stated. Only a rounded plan's are whole.
func (l *ledger) money(cents float64) float64 {
	if l.rounded {
		return roundTo(cents/100, 2)
	}
	return roundTo(cents/100, finestHours)
}

// shownDecimals is how many decimals of an hour the sheets show: enough for the figures to add up as printed, short
// of letting one booked third of an hour fill every column with digits.
func (l *ledger) shownDecimals() int {
	const fewest, most = 2, 4
	if !l.rounded {
		return fewest
	}
	return min(max(l.decimals, fewest), most)
}

// givenHours returns hours from the input, such as a capacity, as they are stated: in a rounded plan, as shown.
func (l *ledger) givenHours(x float64) float64 {
	if l.rounded {
		return roundTo(x, l.shownDecimals())
	}
	return l.hours(x)
}

// givenMoney is like givenHours, for a budget.
func (l *ledger) givenMoney(x float64) float64 {
	if l.rounded {
		return money.Cents(x)
	}
	return x
}

// rate returns what an hour of a line costs. It is NaN for a booked line with a cost of its own, which no rate gives.
func (l *ledger) rate(r *run, m portfolio.Month, a amount) float64 {
	rate := l.charge(r, m)
	if r.standing == portfolio.Booked && math.Abs(l.price(a.hours, rate)-a.cents/100) > 1e-6 {
		return math.NaN()
	}
	return l.givenRate(rate)
}

func (l *ledger) givenRate(rate float64) float64 {
	if l.rounded {
		return money.Rate(rate)
	}
	return rate
}

// price returns what some hours cost at a rate.
func (l *ledger) price(hours, rate float64) float64 {
	if l.rounded {
		return money.Cost(hours, rate)
	}
	return hours * rate
}

// A balance is one class of a project's work against its budget.
type balance struct {
	project         *projectEntry
	class           class
	budget          float64 // NaN if the budget is another class's
	booked, planned amount
	overCap         amount
}

// homeClass returns the class of work that a project's budget is for.
func (l *ledger) homeClass(id portfolio.ProjectID) class {
	switch project := &l.p.Projects[id]; {
	case project.Absent:
		return scenario
	case project.Pending():
		return pending
	}
	return firm
}

// balances returns a balance for each project that has work or a budget of that class.
func (l *ledger) balances(c class) (balances []balance) {
	for id := range l.projects {
		project := &l.projects[id]
		work := project.account[c]
		over := project.overCap[c].sum(portfolio.Always())
		b := balance{project, c, math.NaN(), work.sum(l.past), work.sum(l.open), over}
		if c == l.homeClass(portfolio.ProjectID(id)) {
			b.budget = l.givenMoney(project.Budget)
		} else if b.booked.plus(b.planned) == (amount{}) {
			continue
		}
		balances = append(balances, b)
	}
	return balances
}

func (b balance) cents() float64 { return b.booked.cents + b.planned.cents }

// remaining returns what is left of the budget, to the cent.
func (b balance) remaining() float64 { return roundTo(b.budget-b.cents()/100, 2) }

// roundTo rounds as a spreadsheet's ROUND does, which forgives the last bit: 1.005 becomes 1.01.
func roundTo(x float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	if units := math.Round(x * scale * (1 + 4e-16)); math.Abs(units) < 1e15 {
		return units/scale + 0 // adding 0 makes -0 positive
	}
	return x
}

// decimalsOf returns how many decimals it takes to write some hours.
func decimalsOf(hours float64) (n int) {
	for n < finestHours && roundTo(hours, n) != roundTo(hours, finestHours) {
		n++
	}
	return n
}

// share returns part/whole, or NaN, which shows as a blank, if there is no whole.
func share(part, whole float64) float64 {
	if whole > 0 {
		return roundTo(part/whole, 6)
	}
	return math.NaN()
}
