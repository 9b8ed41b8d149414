package validate

import (
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/pay"
	"grantplan/xlsx"
)

// linked is the rows of a workbook, with the names in them looked up.
type linked struct {
	in       *templates.Input
	payScale portfolio.PayScale
	layers   []layer // the rows with no scenario, and then those of each scenario

	researchers, projects, funders, scenarios *xlsx.Names
	funderOf                                  []portfolio.FunderID // by ProjectID

	otherCosts  map[portfolio.ProjectID][]*templates.OtherCost
	instalments map[portfolio.ProjectID][]*templates.Instalment

	packages       map[packageKey]portfolio.PackageID
	packageKeys    []packageKey // by PackageID
	packageNames   []string     // by PackageID
	packagesOf     map[portfolio.ProjectID][]portfolio.PackageID
	targetPackages map[*templates.Target]portfolio.PackageID
	hasWork        map[projectInLayer]bool // has rows on Work packages
	hasTargets     map[portfolio.ProjectID]bool
}

// A layer holds the rows of one scenario, or of none, by the key under which they replace others.
type layer struct {
	researchers  map[portfolio.ResearcherID]*templates.Researcher // the first of the contracts
	contracts    map[portfolio.ResearcherID][]*templates.Researcher
	availability map[portfolio.ResearcherID][]*templates.Availability
	projects     map[portfolio.ProjectID]*templates.Project
	budgets      map[portfolio.ProjectID][]*templates.PeriodBudget
	periods      map[portfolio.ProjectID][]*templates.Period
	targets      map[assignment][]*templates.Target
	packages     map[portfolio.PackageID]*packageRow
}

// An assignment is a researcher on a project.
type assignment struct {
	project    portfolio.ProjectID
	researcher portfolio.ResearcherID
}

func (l *layer) size() int {
	return len(l.researchers) + len(l.availability) + len(l.projects) + len(l.budgets) + len(l.targets) + len(l.packages)
}

func put[K comparable, V any](m *map[K]V, key K, value V) {
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key] = value
}

func add[K comparable, V any](m *map[K][]V, key K, value V) { put(m, key, append((*m)[key], value)) }

// linkRows looks up the names in each row and adds the row to its layer.
func (c *checker) linkRows() {
	c.layers = make([]layer, 1+c.scenarios.Len())
	for _, sheet := range []string{"Researchers", "Projects", "Work packages", "Targets"} {
		c.RowsDropped = c.RowsDropped || c.Incomplete(sheet)
	}
	c.linkPeople()
	c.linkProjects()
	c.linkMoney()
	c.linkTargets()
	c.linkWork()
	c.linkTargetPackages()
}

func (c *checker) linkResearcher(row *xlsx.Row, field *string) (portfolio.ResearcherID, bool) {
	id, ok := c.researchers.Find(*field, row.At(field))
	return portfolio.ResearcherID(id), ok
}

func (c *checker) linkProject(row *xlsx.Row, field *string) (portfolio.ProjectID, bool) {
	id, ok := c.projects.Find(*field, row.At(field))
	return portfolio.ProjectID(id), ok
}

// layerOf returns the layer of a row, or nil if its scenario is unknown.
func (c *checker) layerOf(row *xlsx.Row, scenario *string) *layer {
	if *scenario == "" && row.OK(scenario) {
		return &c.layers[0]
	}
	if id, ok := c.scenarios.Find(*scenario, row.At(scenario)); ok {
		return &c.layers[1+id]
	}
	c.RowsDropped = true
	return nil
}

func (c *checker) linkPeople() {
	for i := range c.in.Researchers {
		row := &c.in.Researchers[i]
		id, ok := c.linkResearcher(&row.Row, &row.Name)
		if l := c.layerOf(&row.Row, &row.Scenario); ok && l != nil {
			add(&l.contracts, id, row)
		}
		pay.CheckOrder(&row.Row, &row.From, &row.To, c.Problems)
	}
	for i := range c.layers {
		l := &c.layers[i]
		for id := range portfolio.ResearcherID(c.researchers.Len()) {
			if rows := l.contracts[id]; rows != nil {
				pay.OrderContracts(rows, c.Problems)
				put(&l.researchers, id, rows[0])
			}
		}
	}
	for i := range c.in.Availability {
		row := &c.in.Availability[i]
		id, ok := c.linkResearcher(&row.Row, &row.Researcher)
		if l := c.layerOf(&row.Row, &row.Scenario); pay.CheckChangeDates(row, c.Problems) && ok && l != nil {
			add(&l.availability, id, row)
		}
	}
}

func (c *checker) linkProjects() {
	for i := range c.in.Projects {
		row := &c.in.Projects[i]
		id, ok := c.linkProject(&row.Row, &row.Name)
		if l := c.layerOf(&row.Row, &row.Scenario); ok && l != nil {
			put(&l.projects, id, row)
		}
	}
	for i := range c.in.Budgets {
		row := &c.in.Budgets[i]
		id, ok := c.linkProject(&row.Row, &row.Project)
		if l := c.layerOf(&row.Row, &row.Scenario); ok && l != nil {
			add(&l.budgets, id, row)
		}
	}
	for i := range c.in.Periods {
		row := &c.in.Periods[i]
		if id, ok := c.linkProject(&row.Row, &row.Project); ok {
			add(&c.layers[0].periods, id, row)
		}
	}
}
