// Package closed warns of what the months before Plan from show: rules that booked hours have already broken, work
// that ended short, months with nothing booked, and hours that nobody can have worked. It also warns of
// money that runs out before anyone is planned.
package closed

import (
	"grantplan/internal/rules/funds"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/xlsx"
)

// Input is a portfolio with its booked hours, and the cells at which to warn. All are of the rows with no scenario.
type Input struct {
	Portfolio   *portfolio.Portfolio
	Researchers map[portfolio.ResearcherID]*templates.Researcher // the first contract of each
	Projects    map[portfolio.ProjectID]*templates.Project
	Funders     []templates.Funder
	BudgetsAt   [][]xlsx.Ref // for each of a project's PeriodBudgets, by ProjectID
	BookedAt    []xlsx.Ref   // for each of the portfolio's Actuals
	PackageEnd  func(portfolio.PackageID) xlsx.Ref
}

// A review is an Input while it is checked.
type review struct {
	Input
	*xlsx.Diagnostics
	packagesOf [][]portfolio.PackageID // by ProjectID
	funds      []funds.Fund            // likewise
}

// Warn adds the warnings on the closed months to d.
func Warn(in Input, d *xlsx.Diagnostics) {
	r := review{
		Input: in, Diagnostics: d, packagesOf: make([][]portfolio.PackageID, len(in.Portfolio.Projects)),
		funds: funds.Of(in.Portfolio, &in.Portfolio.Setup),
	}
	for id := range in.Portfolio.Packages {
		project := in.Portfolio.Packages[id].Project
		r.packagesOf[project] = append(r.packagesOf[project], portfolio.PackageID(id))
	}
	r.warnOfBrokenRules()
	r.warnOfOverdrafts()
	r.warnOfUnbooked()
	r.warnOfImplausible()
}
