// Package validate turns a workbook into a sound portfolio, or says everything that is wrong with it.
//
// The rules on single cells and rows are declared in package templates. The rules here span rows and sheets.
// This package looks up the names in each row and builds the projects and work packages of each setup. The packages
// beneath it take plain rows and know nothing of each other: pay, ledger, targets, actuals (with timesheet) and
// closed.
package validate

import (
	"grantplan/internal/store/snapshot"
	"grantplan/portfolio"
	"grantplan/validate/internal/check"
	"grantplan/validate/internal/pay"
	"grantplan/xlsx"
)

// Portfolio reads the workbook of the planner of hours. The portfolio is nil if there is an error among the
// diagnostics. Researchers, projects, work packages, funders and scenarios are numbered in the order of their rows.
func Portfolio(book *xlsx.Book) (*portfolio.Portfolio, *xlsx.Diagnostics) {
	return Options{}.Portfolio(book)
}

// Portfolio is like the function of that name, with the options applied.
func (o Options) Portfolio(book *xlsx.Book) (*portfolio.Portfolio, *xlsx.Diagnostics) {
	return xlsx.SparingNotes(book, o.read)
}

func (o Options) read(book *xlsx.Book) (*portfolio.Portfolio, *xlsx.Diagnostics) {
	in, tables, problems := o.decode(book)
	c := &checker{Problems: check.NewProblems(problems), linked: linked{in: in}}
	c.p.Settings = settingsOf(&in.Settings)
	c.p.Settings.PlanFrom = o.planFrom(in.Settings.PlanFrom)
	c.applyAim()
	c.startAfterBalances()
	c.payScale = pay.Scale(&in.Settings, c.Problems)
	c.defineNames()
	c.linkRows()
	if c.checkSetupCount() {
		c.buildSetups()
		c.addActuals(tables, o.planFromPlace(&in.Settings))
		c.addHoursUsed()
		c.checkSize()
		last := c.shared.extent.last
		c.views[0].pay.CheckRaises(portfolio.Month(last.value), last.at)
	}
	if c.HasErrors() {
		return nil, problems
	}
	c.setTargets()
	for _, v := range c.views {
		v.applySalariesAim()
	}
	// These compare whole sheets, so they would mislead where a row is missing.
	c.warnOfUnused()
	c.warnOfWholeDays()
	c.warnOfEffort()
	c.warnOfClosedMonths()
	c.warnOfCapOnHourlyCost()
	c.warnOfPayUnits()
	c.warnOfDays()
	for _, v := range c.views {
		v.warnOfDates()
	}
	if in.Settings.UnderspendWeight == nil {
		mean := c.p.MeanHourlyCost()
		c.p.Settings.UnderspendWeight = 0.01 / (mean * mean)
	}
	c.p.Typed = snapshot.Typed(in, &c.p)
	return new(c.p), problems
}

// A checker holds a portfolio while it is made from the rows of a workbook. It links the rows, and hands each subject
// to the package beneath this one that knows it.
type checker struct {
	*check.Problems
	linked
	p portfolio.Portfolio

	views    []*view // for each layer
	shared   acrossSetups
	bookedAt []xlsx.Ref // for each of p.Actuals, the hours of its first row
}
