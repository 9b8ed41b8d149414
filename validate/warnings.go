package validate

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/validate/internal/targets"
	"grantplan/xlsx"
)

// warnOfUnused tells of rows that have no effect, which is seldom what their author meant.
func (c *checker) warnOfUnused() {
	for i := range c.in.Scenarios {
		if row := &c.in.Scenarios[i]; c.layers[1+i].size() == 0 {
			c.AddWarning(xlsx.CodeUnused, row.At(&row.Name),
				fmt.Sprintf("No row names the scenario %q, so it changes nothing.", row.Name),
				"Name it in the Scenario column of the rows that apply in it.")
		}
	}
	hasWork := make([]bool, c.projects.Len())
	for _, key := range c.packageKeys {
		hasWork[key.project] = true
	}
	for i := range c.in.Projects {
		row := &c.in.Projects[i]
		if id, _ := c.projects.Lookup(row.Name); !hasWork[id] {
			c.AddWarning(xlsx.CodeUnused, row.At(&row.Name),
				fmt.Sprintf("Project %s has no work packages, so it gets no hours.", row.Name),
				"Give it a Start, an End and Researchers, or list its work packages on the Work packages sheet.")
		}
	}
	c.warnOfUnusedTargets(hasWork)
}

func (c *checker) warnOfUnusedTargets(hasWork []bool) {
	working, hasFigure := c.workingMonths(), c.projectsWithFigures()
	for i := range c.in.Targets {
		row := &c.in.Targets[i]
		project, _ := c.projects.Lookup(row.Project)
		researcher, _ := c.researchers.Lookup(row.Researcher)
		months, isOnTeam := working[assignment{portfolio.ProjectID(project), portfolio.ResearcherID(researcher)}]
		switch {
		case cmp.Or(row.Share, row.Hours, row.PersonMonths, row.Minimum, row.Maximum) == nil:
			// Under the aim salaries, such a row says that the person could move there.
			if c.in.Settings.Aim == portfolio.SalariesAim || c.derivesTargets() && !hasFigure[project] {
				break
			}
			c.AddWarning(xlsx.CodeMissingValue, row.At(&row.Share),
				fmt.Sprintf("There is no Share, Hours or Person-months, so the target of %s on %s is 0.",
					row.Researcher, row.Project),
				"Fill in one of them. Type 0 if this person should only help out where needed.")
		case !hasWork[project] || asksForNoHours(row):
		case !isOnTeam:
			c.AddWarning(xlsx.CodeUnused, row.At(&row.Researcher),
				fmt.Sprintf("%s is on no work package of %s, so this target has no effect.", row.Researcher, row.Project),
				"Add the name under Researchers on the Work packages sheet, or delete this row.")
		case row.From.Month > months.Last, row.To.Month != 0 && row.To.Month < months.First:
			c.AddWarning(xlsx.CodeUnused, row.At(&row.From),
				fmt.Sprintf("%s can work on %s only in %s, so this target has no effect.", row.Researcher, row.Project, months),
				"Check its months, or delete this row.")
		}
	}
}

func asksForNoHours(row *templates.Target) bool {
	figures := []*float64{row.Share, row.Hours, row.PersonMonths, row.Minimum}
	return !slices.ContainsFunc(figures, func(figure *float64) bool { return check.ValueOr(figure, 0) != 0 })
}

// workingMonths returns the span in which each researcher is on some work package of a project, in any setup.
func (c *checker) workingMonths() map[assignment]portfolio.Span {
	working := make(map[assignment]portfolio.Span, len(c.in.Targets))
	for _, s := range c.p.Setups() {
		for i := range s.Packages {
			p := &s.Packages[i]
			for _, id := range p.Team {
				months, known := working[assignment{p.Project, id}]
				if !known {
					months = p.Months
				}
				if wider := months.Hull(p.Months); !known || wider != months {
					working[assignment{p.Project, id}] = wider
				}
			}
		}
	}
	return working
}

// projectsWithFigures reports, for each project, whether any of its rows on Targets gives a target.
func (c *checker) projectsWithFigures() []bool {
	has := make([]bool, c.projects.Len())
	for i := range c.in.Targets {
		if row := &c.in.Targets[i]; targets.HasFigure(row) {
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
		for id := range v.targets {
			t := &v.targets[id]
			for i := range t.rows {
				inPersonMonths = inPersonMonths || t.rows[i].InPersonMonths()
				t.project.WarnIfOffTeam(&t.rows[i], v.Problems)
			}
		}
	}
	s := &c.in.Settings
	if inPersonMonths && s.PersonMonth == 0 && !check.Agree(c.payScale.FullMonth(), defaultPersonMonth) {
		c.AddWarning(xlsx.CodeUnit, s.At(&s.FullTimeHours),
			fmt.Sprintf("A full-time month has %s, but a person-month still counts as %s.",
				words.Hours(c.payScale.FullMonth()), words.Hours(defaultPersonMonth)),
			"Set Hours per person-month to the figure that your funders use.")
	}
}

func (c *checker) warnOfProject(id portfolio.ProjectID, required float64, hasFigure bool) {
	row := c.layers[0].projects[id]
	if row == nil {
		return
	}
	hours, at := check.ValueOr(row.PersonMonths, 0)*c.p.Settings.HoursPerPersonMonth, row.At(&row.PersonMonths)
	if row.Hours != nil {
		hours, at = *row.Hours, row.At(&row.Hours)
	}
	switch hasWork := c.hasWork[projectInLayer{id, &c.layers[0]}]; {
	case hasWork && cmp.Or(row.Hours, row.PersonMonths) != nil && !check.Agree(hours, required):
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
