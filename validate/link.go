package validate

import (
	"fmt"
	"slices"
	"strings"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/xlsx"
)

// A layer holds the rows of one scenario, or of none, by the key under which they replace others.
type layer struct {
	researchers  map[portfolio.ResearcherID]*templates.Researcher // the first of the contracts
	contracts    map[portfolio.ResearcherID][]*templates.Researcher
	availability map[portfolio.ResearcherID][]*templates.Availability
	projects     map[portfolio.ProjectID]*templates.Project
	budgets      map[portfolio.ProjectID][]*templates.PeriodBudget
	periods      map[portfolio.ProjectID][]*templates.Period
	targets      map[assignment][]*templates.Target
	packages     map[portfolio.PackageID]*work
}

// An assignment is a researcher on a project.
type assignment struct {
	project    portfolio.ProjectID
	researcher portfolio.ResearcherID
}

// A packageKey tells work packages apart.
type packageKey struct {
	project portfolio.ProjectID
	name    string // folded
}

// A work is a row of Work packages with what does not depend on the setup worked out.
type work struct {
	*templates.WorkPackage
	team   []portfolio.ResearcherID // nil if none is named
	hours  float64
	source string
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

// linkRows looks up the names in each row and files the row in its layer.
func (c *checker) linkRows() {
	c.layers = make([]layer, 1+c.scenarios.Len())
	for _, sheet := range []string{"Researchers", "Projects", "Work packages", "Targets"} {
		c.dropped = c.dropped || c.Incomplete(sheet)
	}
	c.linkPeople()
	c.linkProjects()
	c.linkWork()
	c.linkTargets()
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
	c.dropped = true
	return nil
}

func (c *checker) linkPeople() {
	for i := range c.in.Researchers {
		row := &c.in.Researchers[i]
		id, ok := c.linkResearcher(&row.Row, &row.Name)
		if l := c.layerOf(&row.Row, &row.Scenario); ok && l != nil {
			add(&l.contracts, id, row)
		}
		c.checkOrder(&row.Row, &row.From, &row.To)
	}
	for i := range c.layers {
		c.orderContracts(&c.layers[i])
	}
	for i := range c.in.Availability {
		row := &c.in.Availability[i]
		id, ok := c.linkResearcher(&row.Row, &row.Researcher)
		if l := c.layerOf(&row.Row, &row.Scenario); c.checkChangeDates(row) && ok && l != nil {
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

func (c *checker) linkWork() {
	c.packages = make(map[packageKey]portfolio.PackageID, len(c.in.WorkPackages))
	for i := range c.in.WorkPackages {
		row := &c.in.WorkPackages[i]
		w := &work{WorkPackage: row, team: c.teamOf(row)}
		w.hours, w.source = c.effortOf(row)
		project, ok := c.linkProject(&row.Row, &row.Project)
		l := c.layerOf(&row.Row, &row.Scenario)
		if !ok || l == nil || row.Name == "" {
			c.dropped = true
			continue
		}
		key := packageKey{project, xlsx.Fold(row.Name)}
		id, known := c.packages[key]
		if !known {
			id = portfolio.PackageID(len(c.packageKeys))
			c.packages[key], c.packageKeys = id, append(c.packageKeys, key)
			c.packageNames = append(c.packageNames, row.Name)
		}
		if row.Scenario == "" {
			c.packageNames[id] = row.Name
		}
		put(&l.packages, id, w)
	}
}

func (c *checker) linkTargets() {
	for i := range c.in.Targets {
		row := &c.in.Targets[i]
		project, hasProject := c.linkProject(&row.Row, &row.Project)
		researcher, hasResearcher := c.linkResearcher(&row.Row, &row.Researcher)
		if l := c.layerOf(&row.Row, &row.Scenario); hasProject && hasResearcher && l != nil {
			add(&l.targets, assignment{project, researcher}, row)
		} else {
			c.dropped = true
		}
	}
}

// teamOf returns the researchers that a work package names, in ascending order.
func (c *checker) teamOf(row *templates.WorkPackage) (team []portfolio.ResearcherID) {
	for _, entry := range row.Researchers {
		if id, ok := c.researchers.Lookup(entry); ok {
			team = append(team, portfolio.ResearcherID(id))
			continue
		}
		names, _ := c.splitNames(entry, separators)
		for _, name := range names {
			if id, ok := c.researchers.Find(name, row.At(&row.Researchers)); ok {
				team = append(team, portfolio.ResearcherID(id))
			}
		}
	}
	slices.Sort(team)
	return slices.Compact(team)
}

// separators may stand between names in place of a semicolon, from the likeliest on.
var separators = []string{",", "/", "&", "+", " and ", " y ", " i ", " et ", " und ", " e ", " en "}

// splitNames reads "Ana, Ben and Cai" as three names, unless the whole is one name, as "Vidal, Marta" may be, or no
// part of it is.
func (c *checker) splitNames(entry string, at []string) (names []string, known bool) {
	entry = strings.TrimSpace(entry)
	if _, known = c.researchers.Lookup(entry); known || len(at) == 0 {
		return []string{entry}, known
	}
	for part := range strings.SplitSeq(entry, at[0]) {
		found, ok := c.splitNames(part, at[1:])
		names, known = append(names, found...), known || ok
	}
	if !known {
		return []string{entry}, false
	}
	return names, true
}

// effortOf returns the hours that a work package requires, and the cell that says so.
func (c *checker) effortOf(row *templates.WorkPackage) (hours float64, source string) {
	converted := valueOr(row.PersonMonths, 0) * c.p.Settings.HoursPerPersonMonth
	if row.Hours == nil {
		return converted, row.At(&row.PersonMonths).String()
	}
	if row.PersonMonths != nil && !agree(*row.Hours, converted) && c.in.Settings.OK(&c.in.Settings.PersonMonth) {
		c.AddError(xlsx.CodeConflict, row.At(&row.Hours),
			fmt.Sprintf("Hours is %g, but the Person-months at %s make %.1f hours.",
				*row.Hours, row.At(&row.PersonMonths), converted),
			"Keep only one of them, or correct the setting Hours per person-month.")
	}
	return *row.Hours, row.At(&row.Hours).String()
}

// agree reports whether two figures for the same hours differ by no more than rounding explains.
func agree(a, b float64) bool { return max(a-b, b-a) <= max(0.5, 0.005*a) }
