package validate

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// noticeable is the least excess or shortfall worth a warning, in hours or money.
const noticeable = 0.005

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
	c.warnOfIdleTargets(hasWork)
}

func (c *checker) warnOfIdleTargets(hasWork []bool) {
	working, hasFigure := c.workingMonths(), c.projectsWithFigures()
	for i := range c.in.Targets {
		row := &c.in.Targets[i]
		project, _ := c.projects.Lookup(row.Project)
		researcher, _ := c.researchers.Lookup(row.Researcher)
		months, isOnTeam := working[assignment{portfolio.ProjectID(project), portfolio.ResearcherID(researcher)}]
		switch {
		case cmp.Or(row.Share, row.Hours, row.PersonMonths, row.Minimum, row.Maximum) == nil:
			if c.derivesTargets() && !hasFigure[project] {
				break
			}
			c.AddWarning(xlsx.CodeMissingValue, row.At(&row.Share),
				fmt.Sprintf("There is no Share, Hours or Person-months, so the target of %s on %s is 0.",
					row.Researcher, row.Project),
				"Fill in one of them. Type 0 if this person should only help out where needed.")
		case !hasWork[project] ||
			valueOr(row.Share, 0)+valueOr(row.Hours, 0)+valueOr(row.PersonMonths, 0)+valueOr(row.Minimum, 0) == 0:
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

// warnOfClosed tells of the rules that booked months have already broken, and that no plan can mend.
func (c *checker) warnOfClosed() {
	if c.p.Settings.PlanFrom == portfolio.Earliest {
		return
	}
	booked := make([]float64, len(c.p.Packages))
	byProject := make([][]portfolio.Actual, len(c.p.Projects))
	byResearcher := make([][]portfolio.Actual, len(c.p.Researchers))
	for _, a := range c.p.Actuals {
		project := c.p.Packages[a.Package].Project
		booked[a.Package] += a.Hours
		byProject[project], byResearcher[a.Researcher] = append(byProject[project], a), append(byResearcher[a.Researcher], a)
	}
	open := make([][]portfolio.Span, len(c.p.Projects))
	for i := range c.p.Packages {
		p := &c.p.Packages[i]
		if months := c.p.Settings.Open(p.Months); months.Len() > 0 {
			open[p.Project] = append(open[p.Project], months)
		}
	}
	c.warnOfEndedShort(booked)
	for id, actuals := range byProject {
		c.warnIfOverspent(portfolio.ProjectID(id), actuals, open[id])
	}
	for id, actuals := range byResearcher {
		c.warnIfOverCap(portfolio.ResearcherID(id), actuals)
		c.warnIfOverDays(portfolio.ResearcherID(id), actuals)
	}
}

func (c *checker) warnIfOverspent(id portfolio.ProjectID, actuals []portfolio.Actual, open []portfolio.Span) {
	check := func(months portfolio.Span, budget float64, at xlsx.Ref, what string) {
		var spent float64
		for _, a := range actuals {
			if months.Contains(a.Month) {
				spent += a.Cost
			}
		}
		isOpen := slices.ContainsFunc(open, func(s portfolio.Span) bool { return s.Intersect(months).Len() > 0 })
		money := func(x float64) string { return words.Money(x, c.p.Settings.Currency) }
		if spent-budget <= noticeable {
			return
		}
		state, outlook := "has no month left to plan, and is", "No plan can change this."
		if isOpen {
			state, outlook = "is already", "While budgets are hard, nothing more is spent under it."
		}
		c.AddWarning(xlsx.CodeBrokenRule, at,
			fmt.Sprintf("%s %s overspent by %s: %s is booked against a budget of %s.",
				what, state, money(spent-budget), money(spent), money(budget)),
			"Check the budget and the Actuals. "+outlook)
	}
	if len(actuals) == 0 {
		return
	}
	project := c.layers[0].projects[id]
	check(portfolio.Always(), project.Budget, project.At(&project.Budget), "Project "+project.Name)
	for _, d := range separate(c.base, id, c.layers[0].budgets[id], "budgets", budgetDates) {
		check(d.months, d.row.Budget, d.row.At(&d.row.Budget), fmt.Sprintf("The period %s of %s", d.months, project.Name))
	}
}

func (c *checker) warnIfOverCap(id portfolio.ResearcherID, actuals []portfolio.Actual) {
	if len(actuals) == 0 {
		return
	}
	person := c.layers[0].researchers[id]
	c.warnOfYears(person.Name, actuals, valueOr(person.HoursPerYear, unlimited),
		time.January, person.At(&person.HoursPerYear))
	for i := range c.in.Funders {
		funder := &c.in.Funders[i]
		if funder.HoursPerYear == nil {
			continue
		}
		funded := slices.DeleteFunc(slices.Clone(actuals), func(a portfolio.Actual) bool {
			return int(c.funderOf[c.p.Packages[a.Package].Project]) != i
		})
		c.warnOfYears(person.Name+" on projects of "+funder.Name, funded, *funder.HoursPerYear,
			funder.YearStart, funder.At(&funder.HoursPerYear))
	}
}

func (c *checker) warnOfYears(who string, actuals []portfolio.Actual, limit float64, start time.Month, at xlsx.Ref) {
	hours := map[portfolio.Month]float64{} // by the first month of the year
	for _, a := range actuals {
		hours[a.Month.YearFrom(start).First] += a.Hours
	}
	for _, first := range slices.Sorted(maps.Keys(hours)) {
		if hours[first]-limit > noticeable {
			c.AddWarning(xlsx.CodeBrokenRule, at,
				fmt.Sprintf("The cap of %s a year is already exceeded: %s are booked for %s in %s.",
					words.Hours(limit), words.Hours(hours[first]), who, first.YearFrom(start)),
				"Check the cap and the Actuals. No further hours are planned under it in that year.")
		}
	}
}
