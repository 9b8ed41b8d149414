package validate

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// projectsWithFigures reports, for each project, whether any of its rows on Targets gives a target.
func (c *checker) projectsWithFigures() []bool {
	has := make([]bool, c.projects.Len())
	for i := range c.in.Targets {
		if row := &c.in.Targets[i]; cmp.Or(row.Share, row.Hours, row.PersonMonths) != nil {
			project, _ := c.projects.Lookup(row.Project)
			has[project] = true
		}
	}
	return has
}

// warnOfEffort tells of effort that will not be planned as its author probably expects.
func (c *checker) warnOfEffort() {
	required, hasFigure := make([]float64, c.projects.Len()), c.projectsWithFigures()
	inPersonMonths := false
	for i := range c.p.Packages {
		w := &c.p.Packages[i]
		required[w.Project] += w.Hours
		inPersonMonths = inPersonMonths || w.InPersonMonths
	}
	for i := range c.p.Projects {
		c.warnOfProject(portfolio.ProjectID(i), required[i], hasFigure[i])
	}
	for _, v := range c.views {
		for project, aims := range v.aims {
			for i := range aims {
				inPersonMonths = inPersonMonths || aims[i].inPersonMonths()
				v.warnIfOffTeam(portfolio.ProjectID(project), &aims[i])
			}
		}
	}
	if s := &c.in.Settings; inPersonMonths && s.PersonMonth == 0 && !agree(c.scale.FullMonth(), defaultPersonMonth) {
		c.AddWarning(xlsx.CodeUnit, s.At(&s.FullTimeHours),
			fmt.Sprintf("A full-time month has %s, but a person-month still counts as %s.",
				words.Hours(c.scale.FullMonth()), words.Hours(defaultPersonMonth)),
			"Set Hours per person-month to the figure that your funders use.")
	}
}

func (c *checker) warnOfProject(id portfolio.ProjectID, required float64, hasFigure bool) {
	row := c.layers[0].projects[id]
	if row == nil {
		return
	}
	hours, at := valueOr(row.PersonMonths, 0)*c.p.Settings.HoursPerPersonMonth, row.At(&row.PersonMonths)
	if row.Hours != nil {
		hours, at = *row.Hours, row.At(&row.Hours)
	}
	switch hasWork := c.hasWork[inLayer{id, &c.layers[0]}]; {
	case hasWork && cmp.Or(row.Hours, row.PersonMonths) != nil && !agree(hours, required):
		c.AddWarning(xlsx.CodeUnused, at,
			fmt.Sprintf("This makes %s, but the work packages of %s require %s, and those count.",
				words.Hours(hours), row.Name, words.Hours(required)),
			"Correct the work packages, or clear this cell.")
	case !hasFigure && !c.derivesTargets() && c.in.Settings.MissingTargets == "" && row.Researchers != nil:
		c.AddWarning(xlsx.CodeMissingValue, row.At(&row.Name),
			fmt.Sprintf("Project %s has no figure on Targets, so everyone's target on it is 0.", row.Name),
			"On the Settings sheet, set Missing targets to derive, or to zero if that is meant.")
	}
}

// warnIfOffTeam tells of a row for a work package that its researcher cannot work on, and of person-months that fall
// in months in which they can work on none.
func (v *view) warnIfOffTeam(project portfolio.ProjectID, a *aim) {
	if a.Share+a.Hours == 0 || !v.isOwnOrBase(a.row.Scenario) {
		return
	}
	name := v.Researchers[a.Researcher].Name
	if a.only != anyPackage {
		if w := &v.Packages[a.only]; !slices.Contains(w.Team, a.Researcher) {
			v.AddWarning(xlsx.CodeUnused, a.row.At(&a.row.WorkPackage),
				fmt.Sprintf("%s is not among the Researchers of %s %s, so these hours cannot go to it.",
					name, v.Projects[project].Name, w.Name),
				"Add the name to its team, or leave the team blank.")
		}
		return
	}
	if !a.inPersonMonths() {
		return
	}
	var lost []portfolio.Month
	for m := range a.Months.Intersect(v.lifetimes[project].months).All() {
		has := func(w portfolio.PackageID) bool { return v.Has(w, a.Researcher, m) }
		if v.Researchers[a.Researcher].Capacity(m) > 0 && !slices.ContainsFunc(v.packagesBy[project], has) {
			lost = append(lost, m)
		}
	}
	if len(lost) > 0 {
		v.AddWarning(xlsx.CodeUnused, a.figureAt(),
			fmt.Sprintf("These Person-months are also spread over %s in which %s is on no work package, from %s on.",
				words.Count(len(lost), "month"), name, lost[0]),
			"Give the row a From and To, or a Work package, so that all of them can be planned.")
	}
}
