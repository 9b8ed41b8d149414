package validate

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/xlsx"
)

// A view is the rows that hold in one setup, with the setup that is made from them.
type view struct {
	*checker
	portfolio.Setup
	base, own *layer // the same, if there is no scenario
	scenario  string
	starts    []portfolio.Month          // of each project; 0 if it has none
	teams     [][]portfolio.ResearcherID // of each project: those with a target
}

func (c *checker) buildSetups() {
	c.base = c.buildSetup(&c.layers[0], "")
	c.p.Setup = c.base.Setup
	for i := range c.p.Scenarios {
		c.p.Scenarios[i].Setup = c.buildSetup(&c.layers[1+i], c.p.Scenarios[i].Name).Setup
	}
}

func (c *checker) buildSetup(own *layer, scenario string) *view {
	v := &view{checker: c, base: &c.layers[0], own: own, scenario: scenario}
	v.addResearchers()
	v.addProjects()
	v.addTargets()
	v.addPackages()
	return v
}

// pick returns what a scenario says under a key, or else what the base rows say.
func pick[K comparable, V any](own, base map[K]V, key K) (value V, isOwn bool) {
	if value, isOwn = own[key]; isOwn {
		return value, true
	}
	return base[key], false
}

// fail reports an error once, although every later setup may have it too.
func (v *view) fail(code xlsx.Code, at xlsx.Ref, message, remedy string) {
	if !v.isNew(code, at) {
		return
	}
	if v.scenario != "" {
		message = fmt.Sprintf("In scenario %q: %s", v.scenario, message)
	}
	v.AddError(code, at, message, remedy)
}

// failAbsent reports a row that names something that exists only in other setups.
func (v *view) failAbsent(at xlsx.Ref, kind, name string) {
	if !v.dropped {
		v.fail(xlsx.CodeUnknownName, at,
			fmt.Sprintf("The %s %q exists only in a scenario that this row is not in.", kind, name),
			fmt.Sprintf("Name that scenario in this row, or give the %s a row with no scenario.", kind))
	}
}

func (v *view) addProjects() {
	v.Projects = make([]portfolio.Project, v.projects.Len())
	v.starts = make([]portfolio.Month, len(v.Projects))
	for i := range v.Projects {
		id := portfolio.ProjectID(i)
		row, _ := pick(v.own.projects, v.base.projects, id)
		base := cmp.Or(v.base.projects[id], &templates.Project{})
		p := &v.Projects[id]
		*p = portfolio.Project{Name: cmp.Or(base.Name, v.projects.Name(i)), Absent: row == nil, Funder: v.funderOf[id]}
		if row == nil {
			if rows := v.own.budgets[id]; rows != nil && v.scenario != "" {
				v.failAbsent(rows[0].At(&rows[0].Project), "project", p.Name)
			}
			continue
		}
		p.Budget, p.Source = row.Budget, row.At(&row.Budget).String()
		p.Probability, p.PI = valueOr(row.Probability, 1), cmp.Or(row.PI, base.PI)
		v.starts[id] = cmp.Or(row.Start, base.Start)
		p.PeriodBudgets, p.Periods = v.periodBudgets(id), v.reportingPeriods(id)
	}
}

func (v *view) periodBudgets(id portfolio.ProjectID) (budgets []portfolio.PeriodBudget) {
	rows, _ := pick(v.own.budgets, v.base.budgets, id)
	for _, d := range separate(v, id, rows, "budgets", budgetDates) {
		budgets = append(budgets,
			portfolio.PeriodBudget{Months: d.months, Budget: d.row.Budget, Source: d.row.At(&d.row.Budget).String()})
	}
	return budgets
}

func (v *view) reportingPeriods(id portfolio.ProjectID) (periods []portfolio.ReportingPeriod) {
	for _, d := range separate(v, id, v.base.periods[id], "reporting periods", periodDates) {
		periods = append(periods, portfolio.ReportingPeriod{Name: d.row.Name, Months: d.months})
	}
	return periods
}

func (v *view) addTargets() {
	v.teams = make([][]portfolio.ResearcherID, len(v.Projects))
	assignments := slices.AppendSeq(slices.Collect(maps.Keys(v.base.targets)), maps.Keys(v.own.targets))
	slices.SortFunc(assignments, func(a, b assignment) int {
		return cmp.Or(cmp.Compare(a.project, b.project), cmp.Compare(a.researcher, b.researcher))
	})
	for _, a := range slices.Compact(assignments) {
		rows, isOwn := pick(v.own.targets, v.base.targets, a)
		project, researcher := &v.Projects[a.project], &v.Researchers[a.researcher]
		switch first := rows[0]; {
		case project.Absent && isOwn && v.scenario != "":
			v.failAbsent(first.At(&first.Project), "project", project.Name)
		case project.Absent:
		case researcher.Absent:
			v.teams[a.project] = append(v.teams[a.project], a.researcher)
			v.failAbsent(first.At(&first.Researcher), "researcher", researcher.Name)
		default:
			v.teams[a.project] = append(v.teams[a.project], a.researcher)
			for _, d := range separate(v, a.project, rows, "targets for "+researcher.Name, targetDates) {
				project.Targets = append(project.Targets, v.target(d.row, a.researcher, d.months))
			}
		}
	}
}

func (v *view) target(row *templates.Target, who portfolio.ResearcherID, months portfolio.Span) portfolio.Target {
	t := portfolio.Target{Researcher: who, Months: months, Share: valueOr(row.Share, 0), Hours: valueOr(row.Hours, 0),
		MinShare: valueOr(row.Minimum, 0), MaxShare: valueOr(row.Maximum, unlimited), Source: targetSource(row).String(),
		MinSource: sourceOf(&row.Row, &row.Minimum), MaxSource: sourceOf(&row.Row, &row.Maximum)}
	if row.Share != nil && row.Hours != nil {
		person, _ := pick(v.own.researchers, v.base.researchers, who)
		if hours := t.Share * v.Researchers[who].HoursPerMonth; !agree(t.Hours, hours) && person.OK() && v.isOwnOrBase(row.Scenario) {
			v.fail(xlsx.CodeConflict, row.At(&row.Hours),
				fmt.Sprintf("Hours is %g, but the Share at %s makes %.1f hours a month.", t.Hours, row.At(&row.Share), hours),
				"Keep only one of them.")
		}
		t.Share = 0
	}
	return t
}

// isOwnOrBase reports whether a row is being read in the setup that it was written for.
func (v *view) isOwnOrBase(scenario string) bool { return (scenario == "") == (v.scenario == "") }

// sourceOf returns the cell of an optional field, or nothing if it is blank.
func sourceOf(row *xlsx.Row, field any) string {
	if !row.Has(field) {
		return ""
	}
	return row.At(field).String()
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
	case row.Hours != nil:
		return row.At(&row.Hours)
	}
	return row.At(&row.Share)
}

func (v *view) addPackages() {
	v.Packages = make([]portfolio.WorkPackage, len(v.packageKeys))
	variables := 0
	for i, key := range v.packageKeys {
		id, p := portfolio.PackageID(i), &v.Packages[i]
		w, isOwn := pick(v.own.packages, v.base.packages, id)
		*p = portfolio.WorkPackage{Project: key.project, Name: v.packageNames[i], Absent: true}
		switch {
		case w == nil:
		case !v.Projects[key.project].Absent:
			p.Absent, p.Hours, p.Source = false, w.hours, w.source
			p.InPersonMonths = w.Hours == nil && w.PersonMonths != nil
			p.Months = v.monthsOf(w, key.project)
			p.Team = v.teamIn(w, p)
			variables += v.extent.addPackage(w, p, v.p.Settings)
		case isOwn && v.scenario != "":
			v.failAbsent(w.At(&w.Project), "project", v.Projects[key.project].Name)
		}
	}
	v.extent.variables = max(v.extent.variables, variables)
}

// monthsOf returns an empty span if the row's months are at fault.
func (v *view) monthsOf(w *work, project portfolio.ProjectID) portfolio.Span {
	months, ok := v.span(project, dates{&w.Row, &w.Start, &w.End})
	if !ok || !v.checkLength(w, months) {
		return portfolio.Span{First: 1}
	}
	if start := v.starts[project]; months.First < start && v.isOwnOrBase(w.Scenario) {
		v.AddWarning(xlsx.CodeConflict, w.At(&w.Start),
			fmt.Sprintf("%s starts in %s, before its project does in %s.", w.Name, months.First, start),
			"Check both dates. The work package is planned as it stands.")
	}
	return months
}

func (v *view) teamIn(w *work, p *portfolio.WorkPackage) []portfolio.ResearcherID {
	if len(w.Researchers) > 0 || !w.OK(&w.Researchers) {
		for _, id := range w.team {
			if v.Researchers[id].Absent {
				v.failAbsent(w.At(&w.Researchers), "researcher", v.Researchers[id].Name)
			}
		}
		return w.team
	}
	team := slices.Clip(v.teams[p.Project])
	if len(team) == 0 && !v.dropped && v.p.Settings.Open(p.Months).Len() > 0 && !v.unstaffed[p.Project] {
		put(&v.unstaffed, p.Project, true)
		v.fail(xlsx.CodeMissingValue, w.At(&w.Researchers),
			fmt.Sprintf("Nobody can work on %s %s: it names no Researchers, and its project has no Targets.",
				v.Projects[p.Project].Name, w.Name),
			"Add a row on the Targets sheet for each person on the project.")
	}
	return team
}
