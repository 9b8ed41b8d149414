package steady

import (
	"grantplan/internal/rules/funds"
	"grantplan/internal/rules/salaries"
	"grantplan/portfolio"
)

// The parts of the money that is left for people by which a plan may be worse than the best one.
const (
	roundedAllowance   = 0.01
	unroundedAllowance = 0.002
)

// trifle is an amount of money that counts as none when a plan is compared with the best.
const trifle = 1.0

// An allowance says how much worse than the best plan another may be.
type allowance struct {
	best salaries.Figures
	base float64 // the money for people, of which it allows a part
	part float64
	// lastPaidMonth lets the month before one with a gap have a gap too.
	lastPaidMonth bool
}

func newAllowance(p *portfolio.Portfolio, best portfolio.Plan) allowance {
	a := allowance{best: salaries.Measure(p, best), lastPaidMonth: p.Settings.RoundSharesTo > 0}
	a.part = unroundedAllowance
	if p.Settings.RoundSharesTo > 0 {
		a.part = roundedAllowance
	}
	for i, fund := range funds.Of(p, &p.Setup) {
		if p.Projects[i].Committed() && p.Settings.Open(fund.Months).Len() > 0 {
			a.base += fund.Left(portfolio.Latest)
		}
	}
	a.base = max(0, a.base)
	return a
}

func (a allowance) money() float64 { return a.part * a.base }

// since returns the allowance for a plan that was made when there was some other money for people. Spending that money
// as planned does not make the plan worse, so it must not make the allowance smaller.
func (a allowance) since(startingMoney float64) allowance {
	a.base = max(a.base, startingMoney)
	return a
}

func (a allowance) doubled() allowance {
	a.part *= 2
	return a
}

// hasGap reports whether the best plan leaves someone short in a month, which counts from the plan's first.
func (a allowance) hasGap(month int) bool {
	return month < len(a.best.Gaps) && a.best.Gaps[month] > trifle
}

// mayHaveGap reports whether another plan may.
func (a allowance) mayHaveGap(month int) bool {
	return a.hasGap(month) || a.lastPaidMonth && a.hasGap(month+1)
}

// admits reports whether a plan's figures are within the allowance.
func (a allowance) admits(f salaries.Figures) bool {
	for month, gap := range f.Gaps {
		if gap > trifle && !a.mayHaveGap(month) {
			return false
		}
	}
	more := a.account(f)
	if more.Unpaid > trifle && a.best.UnpaidCommitments <= trifle {
		return false
	}
	return max(more.Unpaid, more.Gap, more.Reserves) <= max(a.money(), trifle)
}

// account returns by how much a plan's figures are worse than the best.
func (a allowance) account(f salaries.Figures) portfolio.Steady {
	more := portfolio.Steady{
		StartingMoney: a.base,
		PaidUntil:     f.PaidUntil(),
		Unpaid:        max(0, f.UnpaidCommitments-a.best.UnpaidCommitments),
		Reserves:      max(0, f.FromReserves-a.best.FromReserves),
	}
	var behind float64
	for month, gap := range f.Gaps {
		behind += gap - a.best.Gaps[month]
		more.Gap = max(more.Gap, behind)
	}
	return more
}
