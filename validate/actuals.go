package validate

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/xlsx"
)

// A booking is what no two rows of Actuals may share.
type booking struct {
	workPackage portfolio.PackageID
	researcher  portfolio.ResearcherID
	month       portfolio.Month
}

func (c *checker) addActuals() {
	settings := &c.in.Settings
	isBlank := !settings.Has(&settings.PlanFrom) && settings.OK(&settings.PlanFrom) && !c.Incomplete("Settings")
	if len(c.in.Actuals) > 0 && isBlank {
		first := &c.in.Actuals[0]
		c.AddError(xlsx.CodeMissingValue, first.At(&first.Month), "There are Actuals, but the setting Plan from is blank.",
			"On the Settings sheet, set Plan from to the first month that is not yet booked.")
	}
	seen := make(map[booking]*templates.Actual, len(c.in.Actuals))
	packages := map[portfolio.ProjectID]*xlsx.Names{}
	for i := range c.in.Actuals {
		row := &c.in.Actuals[i]
		b, ok := c.bookingOf(row, packages)
		if !ok {
			continue
		}
		if earlier := seen[b]; earlier != nil {
			c.AddError(xlsx.CodeDuplicate, row.At(&row.Hours),
				fmt.Sprintf("The hours of %s on %s %s in %s are already booked at %s.",
					row.Researcher, row.Project, row.WorkPackage, b.month, earlier.At(&earlier.Hours)),
				"Delete one of the two rows if it is a repeat, or add them up in one row.")
			continue
		}
		seen[b] = row
		c.checkBooking(row, b)
		cost := valueOr(row.Cost, row.Hours*c.p.Researchers[b.researcher].Rate(b.month))
		c.p.Actuals = append(c.p.Actuals, portfolio.Actual{
			Package: b.workPackage, Researcher: b.researcher, Month: b.month, Hours: row.Hours, Cost: cost})
	}
	slices.SortFunc(c.p.Actuals, func(a, b portfolio.Actual) int {
		return cmp.Or(cmp.Compare(a.Package, b.Package), cmp.Compare(a.Researcher, b.Researcher),
			cmp.Compare(a.Month, b.Month))
	})
}

func (c *checker) bookingOf(row *templates.Actual, packages map[portfolio.ProjectID]*xlsx.Names) (b booking, ok bool) {
	project, hasProject := c.linkProject(&row.Row, &row.Project)
	researcher, hasResearcher := c.linkResearcher(&row.Row, &row.Researcher)
	if !hasProject {
		return b, false
	}
	id, hasPackage := c.packages[packageKey{project, xlsx.Fold(row.WorkPackage)}]
	if !hasPackage && !c.dropped && row.WorkPackage != "" {
		if packages[project] == nil {
			packages[project] = c.packagesOf(project)
		}
		packages[project].Find(row.WorkPackage, row.At(&row.WorkPackage))
	}
	month, hasMonth := c.base.month(project, &row.Row, &row.Month, 0)
	return booking{id, researcher, month}, hasPackage && hasResearcher && hasMonth
}

// packagesOf lists a project's work packages, for the sake of a suggestion.
func (c *checker) packagesOf(project portfolio.ProjectID) *xlsx.Names {
	names := xlsx.NewNames(c.Diagnostics, "work package of "+c.projects.Name(int(project)), "Work packages")
	for id, key := range c.packageKeys {
		if key.project == project {
			names.Define(c.packageNames[id], xlsx.Ref{})
		}
	}
	return names
}

func (c *checker) checkBooking(row *templates.Actual, b booking) {
	pkg, planFrom, at := &c.p.Packages[b.workPackage], c.p.Settings.PlanFrom, row.At(&row.Month)
	switch {
	case c.dropped && (pkg.Absent || c.p.Researchers[b.researcher].Absent):
	case pkg.Absent:
		c.AddError(xlsx.CodeConflict, row.At(&row.WorkPackage),
			fmt.Sprintf("Hours are booked on %s %s, which exists only in a scenario.", row.Project, row.WorkPackage),
			"Give it a row with no scenario, or delete this row.")
	case c.p.Researchers[b.researcher].Absent:
		c.AddError(xlsx.CodeConflict, row.At(&row.Researcher),
			fmt.Sprintf("Hours are booked for %s, who exists only in a scenario.", row.Researcher),
			"Give them a row with no scenario, or delete this row.")
	case planFrom != portfolio.Earliest && b.month >= planFrom:
		c.AddError(xlsx.CodeConflict, at, fmt.Sprintf("Hours are booked in %s, but Plan from is %s.", b.month, planFrom),
			fmt.Sprintf("Set Plan from at %s to a later month, or delete this row.", c.in.Settings.At(&c.in.Settings.PlanFrom)))
	case row.Hours == 0:
	case pkg.Months.Len() > 0 && !pkg.Months.Contains(b.month):
		c.AddWarning(xlsx.CodeBrokenRule, at,
			fmt.Sprintf("Hours are booked in %s, but %s %s runs in %s.", b.month, row.Project, row.WorkPackage, pkg.Months),
			"Check the month. The hours count as they stand.")
	case c.p.Projects[pkg.Project].Pending():
		c.AddWarning(xlsx.CodeConflict, row.At(&row.Project),
			fmt.Sprintf("Hours are booked on %s, which is still a proposal.", row.Project),
			"If it has been won, clear its Probability.")
	}
	c.extent.addMonth(b.month, at)
}
