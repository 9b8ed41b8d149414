package closed

import (
	"fmt"

	"grantplan/internal/rules/funds"
	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/validate/internal/check"
	"grantplan/xlsx"
)

// isPayOnly reports whether a project's money is a budget from which only pay has come so far.
func (r review) isPayOnly(id portfolio.ProjectID) bool {
	project, booked := &r.Portfolio.Projects[id], r.funds[id].Booked(portfolio.Always())
	return project.Balance == nil && project.OtherCosts == nil && booked.Total() == booked.Pay
}

// warnOfOverdrafts tells of money that falls below 0 even if no more hours are planned.
func (r review) warnOfOverdrafts() {
	for id := range portfolio.ProjectID(len(r.funds)) {
		row := r.Projects[id]
		if row == nil || r.isPayOnly(id) {
			continue
		}
		fund, open := &r.funds[id], r.Portfolio.Settings.Open(r.funds[id].Months)
		at, figure := row.At(&row.Budget), "Budget"
		if row.Balance != nil {
			at, figure = row.At(&row.Balance), "Balance"
		}
		money := func(x float64) string { return words.Money(x, r.Portfolio.Settings.Currency) }
		remedy := "Check the " + figure + ", the other costs and the Actuals. "
		switch months, lowest := overdrawnMonths(fund, open); {
		case months.Len() > 0:
			until := "."
			if months.Last < open.Last {
				until = fmt.Sprintf(" before %s.", months.Last+1)
			}
			r.AddWarning(xlsx.CodeBrokenRule, at,
				fmt.Sprintf("Even with nobody on it, project %s is overdrawn in %s, by up to %s.",
					row.Name, months, money(-lowest)),
				remedy+"While budgets are hard, nothing is left for people"+until)
		case open.Len() == 0 && fund.Left(portfolio.Latest) < -check.Noticeable:
			r.AddWarning(xlsx.CodeBrokenRule, at,
				fmt.Sprintf("Project %s has no month left to plan, and is overdrawn by %s.",
					row.Name, money(-fund.Left(portfolio.Latest))),
				remedy+"No plan can change this.")
		}
	}
}

// overdrawnMonths returns the first to the last of some months that end below 0 with no hours planned, and the lowest
// balance.
func overdrawnMonths(fund *funds.Fund, among portfolio.Span) (months portfolio.Span, lowest float64) {
	months = portfolio.Span{First: 1}
	for m := range among.All() {
		if left := fund.Left(m); left < -check.Noticeable {
			months, lowest = months.Hull(portfolio.Span{First: m, Last: m}), min(lowest, left)
		}
	}
	return months, lowest
}
