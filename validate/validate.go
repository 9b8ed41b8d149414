// Package validate turns a workbook into a sound portfolio, or says everything that is wrong with it.
//
// The rules on single cells and rows are declared in package templates. The rules here span rows and sheets.
package validate

import (
	"grantplan/internal/store/snapshot"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/timesheet"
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
	c := &checker{Diagnostics: problems, in: in, options: o, tables: tables, reported: map[finding]bool{}}
	c.p.Settings = settingsOf(&in.Settings)
	c.p.Settings.PlanFrom = o.planFrom(in.Settings.PlanFrom)
	c.scale = c.payScale()
	c.defineNames()
	c.linkRows()
	if c.checkSetupCount() {
		c.buildSetups()
		c.addActuals()
		c.checkSize()
		c.checkRaises()
	}
	if c.HasErrors() {
		return nil, problems
	}
	c.settleTargets()
	// These compare whole sheets, so they would mislead where a row is missing.
	c.warnOfUnused()
	c.warnOfWholeDays()
	c.warnOfEffort()
	c.warnOfClosed()
	c.warnOfGuessedSalaries()
	c.warnOfUnbooked()
	c.warnOfImplausible()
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

// A checker holds a portfolio while it is made from the rows of a workbook.
type checker struct {
	*xlsx.Diagnostics
	in    *templates.Input
	p     portfolio.Portfolio
	scale portfolio.PayScale

	researchers, projects, funders, scenarios *xlsx.Names
	packages                                  map[packageKey]portfolio.PackageID
	packageKeys                               []packageKey         // by PackageID
	packageNames                              []string             // by PackageID
	funderOf                                  []portfolio.FunderID // by ProjectID

	options   Options
	tables    []*timesheet.Table // of the exports
	directory *directory
	bookedAt  []xlsx.Ref // for each of p.Actuals, the hours of its first row

	packagesBy     map[portfolio.ProjectID][]portfolio.PackageID
	hasWork        map[inLayer]bool // has rows on Work packages
	hasTargets     map[portfolio.ProjectID]bool
	targetPackages map[*templates.Target]portfolio.PackageID
	projectTeams   map[*templates.Project][]portfolio.ResearcherID
	wholeDays      []xlsx.Ref        // days in mid-month that count as whole months
	meetings       map[xlsx.Ref]bool // days on which periods meet, which have a warning of their own

	views     []*view // for each layer
	layers    []layer // the rows with no scenario, and then those of each scenario
	base      *view   // the rows of no scenario, by what they define
	dropped   bool    // some row could not be linked, so what seems to be lacking may not be
	reported  map[finding]bool
	unstaffed map[portfolio.ProjectID]bool // reported as having nobody
	extent    extent
}

// A finding identifies a problem that several setups may share.
type finding struct {
	code xlsx.Code
	at   xlsx.Ref
}

// mostRemembered is far more findings than are ever listed.
const mostRemembered = 20_000

// isNew reports whether a problem has not been found before, in this or another setup.
func (c *checker) isNew(code xlsx.Code, at xlsx.Ref) bool {
	known := c.reported[finding{code, at}]
	if len(c.reported) < mostRemembered {
		c.reported[finding{code, at}] = true
	}
	return !known
}

func valueOr(value *float64, blank float64) float64 {
	if value == nil {
		return blank
	}
	return *value
}
