// Package targets converts a project's rows on Targets to monthly targets: as typed, by work package, from
// person-months, or derived from the hours that the work needs or from its budget.
package targets

import (
	"cmp"
	"fmt"
	"math"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/validate/internal/dates"
	"grantplan/xlsx"
)

// AnyPackage stands for a row of Targets that names no work package.
const AnyPackage portfolio.PackageID = -1

// A Row is a row of Targets in one setup, or one that is derived. Rows for different work packages may overlap; a
// researcher's target is their sum.
type Row struct {
	portfolio.Target
	Package portfolio.PackageID // may be AnyPackage
	Typed   *templates.Target   // nil if derived
}

// HasFigure reports whether a row of Targets gives a target, and not only bounds.
func HasFigure(row *templates.Target) bool {
	return cmp.Or(row.Share, row.Hours, row.PersonMonths) != nil
}

// InPersonMonths reports whether a typed row gives its target in Person-months alone.
func (row *Row) InPersonMonths() bool {
	return row.Typed.PersonMonths != nil && row.Typed.Share == nil && row.Typed.Hours == nil
}

// A Project is what the targets of one project depend on, in one setup.
type Project struct {
	Setup    *portfolio.Setup // with its researchers and work packages
	Settings *portfolio.Settings
	Dates    dates.Project
	Lifetime *dates.Lifetime
	Packages []portfolio.PackageID // the project's own that exist in this setup, sorted by name
}

// An Assignment is the rows of Targets for one researcher on the project, or on one of its work packages.
type Assignment struct {
	Researcher portfolio.ResearcherID
	Package    portfolio.PackageID // may be AnyPackage
	Rows       []*templates.Target
	// HoursUnknown says that the researcher's own row has an error, so that a Share cannot be checked against Hours.
	HoursUnknown bool
}

// Read checks the rows of an assignment, and returns them in the order of their months.
func (p *Project) Read(a Assignment, problems *check.Problems) (rows []Row) {
	what := "targets for " + p.Setup.Researchers[a.Researcher].Name
	if a.Package != AnyPackage {
		what += " on " + p.Setup.Packages[a.Package].Name
	}
	dated := dates.Resolve(p.Dates, a.Rows, dateCells, problems)
	dates.CheckOverlaps(p.Dates, dated, what, problems)
	for _, d := range dated {
		row := Row{typedTarget(d.Row, a.Researcher, d.Months), a.Package, d.Row}
		if !a.HoursUnknown {
			checkShareAgainstHours(d.Row, &p.Setup.Researchers[a.Researcher], problems)
		}
		if a.Package != AnyPackage {
			row.Months, row.Origin = row.Months.Intersect(p.Setup.Packages[a.Package].Months), portfolio.Converted
		}
		if d.Row.PersonMonths != nil {
			p.spreadPersonMonths(&row, problems)
		}
		rows = append(rows, row)
	}
	return rows
}

func dateCells(row *templates.Target) dates.Cells {
	return dates.Cells{Row: &row.Row, From: &row.From, To: &row.To}
}

// typedTarget takes the Hours of a row that has both Hours and a Share.
func typedTarget(row *templates.Target, who portfolio.ResearcherID, months portfolio.Span) portfolio.Target {
	t := portfolio.Target{
		Researcher: who, Months: months, Share: check.ValueOr(row.Share, 0), Hours: check.ValueOr(row.Hours, 0),
		MinShare: check.ValueOr(row.Minimum, 0), MaxShare: check.ValueOr(row.Maximum, math.Inf(1)),
		Source:    targetSource(row).String(),
		MinSource: check.SourceOf(&row.Row, &row.Minimum), MaxSource: check.SourceOf(&row.Row, &row.Maximum),
	}
	if row.Hours != nil {
		t.Share = 0
	}
	return t
}

func checkShareAgainstHours(row *templates.Target, person *portfolio.Researcher, problems *check.Problems) {
	if row.Share == nil || row.Hours == nil || !problems.OwnsRow(row.Scenario) {
		return
	}
	if hours := *row.Share * person.HoursPerMonth; !check.Agree(*row.Hours, hours) {
		problems.AddErrorOnce(xlsx.CodeConflict, row.At(&row.Hours),
			fmt.Sprintf("Hours is %g, but the Share at %s makes %.1f hours a month.", *row.Hours, row.At(&row.Share), hours),
			"Keep only one of them.")
	}
}

// targetSource returns the cell that advice on a target is about: its hard bound, if it has just one.
func targetSource(row *templates.Target) xlsx.Ref {
	switch {
	case row.Minimum != nil && row.Maximum != nil:
		return row.At(&row.Project)
	case row.Minimum != nil:
		return row.At(&row.Minimum)
	case row.Maximum != nil:
		return row.At(&row.Maximum)
	}
	return figureAt(row)
}

// figureAt returns the cell that gives a row's target.
func figureAt(row *templates.Target) xlsx.Ref {
	switch {
	case row.Hours != nil:
		return row.At(&row.Hours)
	case row.Share == nil && row.PersonMonths != nil:
		return row.At(&row.PersonMonths)
	}
	return row.At(&row.Share)
}
