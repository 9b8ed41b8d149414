package validate

import (
	"cmp"
	"fmt"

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
	starts    []portfolio.Month // of each project; 0 if it has none
	lifetimes []lifetime        // of each project
	seats     [][]seat          // of each project: those with a target, by researcher
	aims      [][]aim           // of each project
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
	v.addPackages()
	v.addAims()
	v.staffPackages()
	v.noteDays()
	c.views = append(c.views, v)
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
	if v.isNew(code, at) {
		v.AddError(code, at, v.inScenario(message), remedy)
	}
}

func (v *view) inScenario(message string) string {
	if v.scenario == "" {
		return message
	}
	return fmt.Sprintf("In scenario %q: %s", v.scenario, message)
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
		p.GrantNumber, p.AccountCode = cmp.Or(row.GrantNumber, base.GrantNumber), cmp.Or(row.AccountCode, base.AccountCode)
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

// isOwnOrBase reports whether a row is being read in the setup that it was written for.
func (v *view) isOwnOrBase(scenario string) bool { return (scenario == "") == (v.scenario == "") }

// sourceOf returns the cell of an optional field, or nothing if it is blank.
func sourceOf(row *xlsx.Row, field any) string {
	if !row.Has(field) {
		return ""
	}
	return row.At(field).String()
}
