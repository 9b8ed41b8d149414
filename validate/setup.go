package validate

import (
	"cmp"
	"math"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/validate/internal/dates"
	"grantplan/validate/internal/pay"
	"grantplan/xlsx"
)

// A view is the rows that hold in one setup, with the setup that is made from them.
type view struct {
	*check.Problems
	*linked
	portfolio.Setup
	base, own *layer // the same, if there is no scenario
	settings  *portfolio.Settings
	pay       pay.Reader
	shared    *acrossSetups

	// These are by ProjectID.
	dates     []dates.Project
	lifetimes []dates.Lifetime
	budgetsAt [][]xlsx.Ref // the cell of each of its PeriodBudgets
	targets   []projectTargets
}

// acrossSetups is what the views of a portfolio gather together.
type acrossSetups struct {
	extent        extent
	projectTeams  map[*templates.Project][]portfolio.ResearcherID // so that each cell is read once
	unstaffed     map[portfolio.ProjectID]bool                    // reported as having nobody
	ignoredDays   []xlsx.Ref                                      // days in mid-month that count as whole months
	periodsMeetAt map[xlsx.Ref]bool                               // days in mid-month that have a warning of their own
}

func (c *checker) buildSetups() {
	c.p.Setup = c.buildSetup(&c.layers[0], "")
	for i := range c.p.Scenarios {
		c.p.Scenarios[i].Setup = c.buildSetup(&c.layers[1+i], c.p.Scenarios[i].Name)
	}
}

func (c *checker) buildSetup(own *layer, scenario string) portfolio.Setup {
	problems := c.ForScenario(scenario)
	v := &view{
		Problems: problems, linked: &c.linked, base: &c.layers[0], own: own, settings: &c.p.Settings, shared: &c.shared,
		pay: pay.Reader{Problems: problems, Settings: &c.in.Settings, Scale: c.payScale},
	}
	v.addResearchers()
	v.addProjects()
	v.addPackages()
	v.addMoney()
	v.readTargets()
	v.setTeamsAndHours()
	v.noteIgnoredDays()
	c.views = append(c.views, v)
	return v.Setup
}

// ownOrBase returns what a scenario says under a key, or else what the base rows say.
func ownOrBase[K comparable, V any](own, base map[K]V, key K) (value V, isOwn bool) {
	if value, ok := own[key]; ok {
		return value, true
	}
	return base[key], false
}

func (v *view) addResearchers() {
	v.Researchers = make([]portfolio.Researcher, v.researchers.Len())
	for i := range v.Researchers {
		id := portfolio.ResearcherID(i)
		name := v.researchers.Name(i)
		if base := v.base.researchers[id]; base != nil {
			name = base.Name
		}
		contracts, _ := ownOrBase(v.own.contracts, v.base.contracts, id)
		changes, isOwn := ownOrBase(v.own.availability, v.base.availability, id)
		if contracts != nil {
			v.Researchers[i] = v.pay.Researcher(name, contracts, changes)
			continue
		}
		v.Researchers[i] = portfolio.Researcher{Name: name, Absent: true, HoursPerYear: math.Inf(1)}
		if isOwn && v.Scenario != "" {
			v.ReportAbsent(changes[0].At(&changes[0].Researcher), "researcher", name)
		}
	}
}

func (v *view) addProjects() {
	v.Projects = make([]portfolio.Project, v.projects.Len())
	v.dates, v.budgetsAt = make([]dates.Project, len(v.Projects)), make([][]xlsx.Ref, len(v.Projects))
	for i := range v.Projects {
		id := portfolio.ProjectID(i)
		row, _ := ownOrBase(v.own.projects, v.base.projects, id)
		base := cmp.Or(v.base.projects[id], &templates.Project{})
		p := &v.Projects[id]
		*p = portfolio.Project{Name: cmp.Or(base.Name, v.projects.Name(i)), Absent: row == nil, Funder: v.funderOf[id]}
		v.dates[id] = dates.Project{Name: p.Name, Row: cmp.Or(v.base.projects[id], row)}
		if row == nil {
			if rows := v.own.budgets[id]; rows != nil && v.Scenario != "" {
				v.ReportAbsent(rows[0].At(&rows[0].Project), "project", p.Name)
			}
			continue
		}
		p.Budget, p.Source = row.Budget, row.At(&row.Budget).String()
		p.Probability, p.PI = check.ValueOr(row.Probability, 1), cmp.Or(row.PI, base.PI)
		p.GrantNumber, p.AccountCode = cmp.Or(row.GrantNumber, base.GrantNumber), cmp.Or(row.AccountCode, base.AccountCode)
		v.dates[id].Start = cmp.Or(row.Start, base.Start)
		p.PeriodBudgets, p.Periods = v.periodBudgets(id), v.reportingPeriods(id)
	}
}

func (v *view) periodBudgets(id portfolio.ProjectID) (budgets []portfolio.PeriodBudget) {
	rows, _ := ownOrBase(v.own.budgets, v.base.budgets, id)
	for _, d := range resolvePeriods(v, id, rows, "budgets", budgetCells) {
		at := d.Row.At(&d.Row.Budget)
		budgets = append(budgets, portfolio.PeriodBudget{Months: d.Months, Budget: d.Row.Budget, Source: at.String()})
		v.budgetsAt[id] = append(v.budgetsAt[id], at)
	}
	return budgets
}

func (v *view) reportingPeriods(id portfolio.ProjectID) (periods []portfolio.ReportingPeriod) {
	for _, d := range resolvePeriods(v, id, v.base.periods[id], "reporting periods", periodCells) {
		periods = append(periods, portfolio.ReportingPeriod{Name: d.Row.Name, Months: d.Months})
	}
	return periods
}

func budgetCells(row *templates.PeriodBudget) dates.Cells {
	return dates.Cells{Row: &row.Row, From: &row.From, To: &row.To}
}

func periodCells(row *templates.Period) dates.Cells {
	return dates.Cells{Row: &row.Row, From: &row.From, To: &row.To}
}

// resolvePeriods returns some periods of a project in the order of their months, and reports those that overlap.
func resolvePeriods[R any](v *view, id portfolio.ProjectID, rows []*R, what string,
	cells func(*R) dates.Cells) []dates.Dated[R] {
	periods := dates.Resolve(v.dates[id], rows, cells, v.Problems)
	for _, at := range dates.AssignSharedMonths(periods, cells, v.Problems) {
		put(&v.shared.periodsMeetAt, at, true)
	}
	dates.CheckOverlaps(v.dates[id], periods, what, v.Problems)
	return periods
}
