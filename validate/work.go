package validate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/xlsx"
)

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

	standIns map[any]xlsx.Ref // if it is a whole project: the cell on Projects for each of its fields
}

// wholeProject is the name of the work package that a project has if it is given none.
const wholeProject = "All"

// At returns the cell of a field.
func (w *work) At(field any) xlsx.Ref {
	if w.standIns != nil {
		return cmp.Or(w.standIns[field], w.standIns[&w.Project])
	}
	return w.WorkPackage.At(field)
}

func (c *checker) linkWork() {
	c.packages = make(map[packageKey]portfolio.PackageID, len(c.in.WorkPackages))
	c.hasWork = map[inLayer]bool{}
	for i := range c.in.WorkPackages {
		row := &c.in.WorkPackages[i]
		w := &work{WorkPackage: row}
		w.team = c.teamOf(row.Researchers, w.At(&w.Researchers))
		c.setEffort(w)
		project, ok := c.linkProject(&row.Row, &row.Project)
		if l := c.layerOf(&row.Row, &row.Scenario); ok && l != nil && row.Name != "" {
			c.file(w, project, l)
		} else {
			c.dropped = true
		}
	}
	if c.dropped { // the work packages that seem to be lacking may not be
		return
	}
	for i := range c.layers {
		for id := range portfolio.ProjectID(c.projects.Len()) {
			c.addWholeProject(id, &c.layers[i])
		}
	}
}

// An inLayer is a project in the rows of one scenario, or of none.
type inLayer struct {
	project portfolio.ProjectID
	layer   *layer
}

func (c *checker) file(w *work, project portfolio.ProjectID, l *layer) {
	key := packageKey{project, xlsx.Fold(w.Name)}
	id, known := c.packages[key]
	if !known {
		id = portfolio.PackageID(len(c.packageKeys))
		c.packages[key], c.packageKeys = id, append(c.packageKeys, key)
		c.packageNames = append(c.packageNames, w.Name)
		add(&c.packagesBy, project, id)
	}
	if w.Scenario == "" {
		c.packageNames[id] = w.Name
	}
	put(&l.packages, id, w)
	c.hasWork[inLayer{project, l}] = c.hasWork[inLayer{project, l}] || w.standIns == nil
}

// addWholeProject makes a work package of a project's row, if it has none. A scenario's blank cells keep their values.
func (c *checker) addWholeProject(id portfolio.ProjectID, l *layer) {
	own := l.projects[id]
	if own == nil || c.hasWork[inLayer{id, l}] || c.hasWork[inLayer{id, &c.layers[0]}] {
		return
	}
	base := cmp.Or(c.layers[0].projects[id], own)
	from := func(isFilled bool) *templates.Project {
		return map[bool]*templates.Project{true: own, false: base}[isFilled]
	}
	start, end := from(own.Start != 0), from(own.End != xlsx.When{})
	effort, team := from(own.Hours != nil || own.PersonMonths != nil), from(own.Researchers != nil)
	if !own.OK() || !base.OK() {
		c.dropped = true
		return
	}
	w := &work{WorkPackage: &templates.WorkPackage{
		Project: own.Name, Name: wholeProject, Start: xlsx.When{Month: start.Start, Day: int32(start.StartDay)},
		End: end.End, Hours: effort.Hours, PersonMonths: effort.PersonMonths, Scenario: own.Scenario,
	}}
	w.standIns = map[any]xlsx.Ref{
		&w.Project: own.At(&own.Name), &w.Start: start.At(&start.Start), &w.End: end.At(&end.End),
		&w.Hours: effort.At(&effort.Hours), &w.PersonMonths: effort.At(&effort.PersonMonths),
		&w.Researchers: team.At(&team.Researchers),
	}
	// Beside projects that have work packages, a row that asks for nothing is left without hours, and warned of.
	isIdle := len(c.in.WorkPackages) > 0 && team.Researchers == nil && w.Hours == nil && w.PersonMonths == nil
	switch hasDates := w.Start != (xlsx.When{}) && w.End != (xlsx.When{}); {
	case isIdle && (!hasDates || !c.hasTargets[id]):
	case hasDates:
		c.setEffort(w)
		c.file(w, id, l)
	default:
		c.failUndated(w)
	}
}

func (c *checker) failUndated(w *work) {
	header, at := "End", w.At(&w.End)
	if w.Start == (xlsx.When{}) {
		header, at = "Start", w.At(&w.Start)
	}
	if c.dropped = true; c.isNew(xlsx.CodeMissingValue, at) {
		c.AddError(xlsx.CodeMissingValue, at,
			fmt.Sprintf("Project %s has no work packages and no %s, so its months are not known.", w.Project, header),
			"Give it a Start and an End on the Projects sheet, such as 2027-01 and 2029-12, or list its work packages.")
	}
}

// teamOf returns the researchers that a cell names, in ascending order.
func (c *checker) teamOf(entries []string, at xlsx.Ref) (team []portfolio.ResearcherID) {
	for _, entry := range entries {
		if id, ok := c.researchers.Lookup(entry); ok {
			team = append(team, portfolio.ResearcherID(id))
			continue
		}
		names, _ := c.splitNames(entry, separators)
		for _, name := range names {
			if id, ok := c.researchers.Find(name, at); ok {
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

// setEffort works out the hours that a row requires, and the cell that says so.
func (c *checker) setEffort(w *work) {
	converted := valueOr(w.PersonMonths, 0) * c.p.Settings.HoursPerPersonMonth
	if w.Hours == nil {
		w.hours, w.source = converted, w.At(&w.PersonMonths).String()
		return
	}
	w.hours, w.source = *w.Hours, w.At(&w.Hours).String()
	if w.PersonMonths != nil && !agree(*w.Hours, converted) && c.in.Settings.OK(&c.in.Settings.PersonMonth) &&
		c.isNew(xlsx.CodeConflict, w.At(&w.Hours)) {
		c.AddError(xlsx.CodeConflict, w.At(&w.Hours),
			fmt.Sprintf("Hours is %g, but the Person-months at %s make %.1f hours.", *w.Hours, w.At(&w.PersonMonths), converted),
			"Keep only one of them, or correct the setting Hours per person-month.")
	}
}

// agree reports whether two figures for the same hours differ by no more than rounding explains.
func agree(a, b float64) bool { return max(a-b, b-a) <= max(0.5, 0.005*a) }

// addPackages leaves out teams and blank hours, which come from the targets.
func (v *view) addPackages() {
	v.Packages = make([]portfolio.WorkPackage, len(v.packageKeys))
	v.lifetimes = slices.Repeat([]lifetime{{months: portfolio.Span{First: 1}}}, len(v.Projects))
	for i, key := range v.packageKeys {
		id, p := portfolio.PackageID(i), &v.Packages[i]
		w, isOwn := pick(v.own.packages, v.base.packages, id)
		*p = portfolio.WorkPackage{Project: key.project, Name: v.packageNames[i], Absent: true}
		switch {
		case w == nil:
		case !v.Projects[key.project].Absent:
			p.Absent, p.Hours, p.Source = false, w.hours, w.source
			p.InPersonMonths = w.Hours == nil && w.PersonMonths != nil
			if p.Months = v.monthsOf(w, key.project); p.Months.Len() > 0 {
				v.lifetimes[key.project].include(w, p.Months)
			}
		case isOwn && v.scenario != "":
			v.failAbsent(w.At(&w.Project), "project", v.Projects[key.project].Name)
		}
	}
}

// monthsOf returns an empty span if the row's months are at fault.
func (v *view) monthsOf(w *work, project portfolio.ProjectID) portfolio.Span {
	months, ok := v.span(project, dates{w, &w.Start, &w.End})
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

// staffPackages gives each work package its team and, where it states none, its hours.
func (v *view) staffPackages() {
	variables := 0
	for i := range v.Packages {
		id, p := portfolio.PackageID(i), &v.Packages[i]
		if p.Absent {
			continue
		}
		w, _ := pick(v.own.packages, v.base.packages, id)
		p.Team = v.teamIn(w, id)
		if w.Hours == nil && w.PersonMonths == nil && w.standIns == nil && w.OK(&w.Hours, &w.PersonMonths) {
			v.sumEffort(w, id)
		}
		variables += v.extent.addPackage(w, p, v.p.Settings)
	}
	v.extent.variables = max(v.extent.variables, variables)
}

// sumEffort makes a work package require what its rows on Targets add up to.
func (v *view) sumEffort(w *work, id portfolio.PackageID) {
	p, largest := &v.Packages[id], -1.0
	for i := range v.aims[p.Project] {
		if a := &v.aims[p.Project][i]; a.only == id && a.hasFigure() {
			hours := v.effortOf(a, p.Project)
			if p.Hours += hours; hours > largest {
				largest, p.Source, p.FromTargets, p.InPersonMonths = hours, a.figureAt().String(), true, a.inPersonMonths()
			}
		}
	}
	const remedy = "Fill in one of them, or give it rows on the Targets sheet that name it under Work package."
	switch at := w.At(&w.Hours); {
	case p.FromTargets || v.dropped || !w.OK():
	case at != w.At(&w.PersonMonths):
		if at == w.At(&w.Scenario) || at == w.At(&w.Project) { // the sheet has only the other column
			at = w.At(&w.PersonMonths)
		}
		v.fail(xlsx.CodeMissingValue, at, "Both Hours and Person-months are blank.", remedy)
	case v.isNew(xlsx.CodeMissingColumn, xlsx.Ref{Sheet: at.Sheet}):
		v.fail(xlsx.CodeMissingColumn, at,
			fmt.Sprintf("The Work packages sheet has no column Hours or Person-months, and no target names %s %s.",
				w.Project, w.Name),
			"Add one of those columns, or give each work package rows on the Targets sheet that name it.")
	}
}

// teamIn returns those whom a work package names, or else its project, or else the targets.
func (v *view) teamIn(w *work, id portfolio.PackageID) []portfolio.ResearcherID {
	p := &v.Packages[id]
	if len(w.Researchers) > 0 || !w.OK(&w.Researchers) {
		return v.present(w.team, w.At(&w.Researchers))
	}
	for _, row := range [...]*templates.Project{v.own.projects[p.Project], v.base.projects[p.Project]} {
		if row == nil || len(listed(row.Researchers)) == 0 && row.OK(&row.Researchers) {
			continue
		}
		if _, known := v.projectTeams[row]; !known {
			put(&v.projectTeams, row, v.teamOf(listed(row.Researchers), row.At(&row.Researchers)))
		}
		return v.present(v.projectTeams[row], row.At(&row.Researchers))
	}
	var team []portfolio.ResearcherID
	for _, s := range v.seats[p.Project] {
		if s.only == anyPackage || s.only == id {
			team = append(team, s.researcher)
		}
	}
	if len(team) == 0 && !v.dropped && v.p.Settings.Open(p.Months).Len() > 0 && !v.unstaffed[p.Project] {
		put(&v.unstaffed, p.Project, true)
		v.fail(xlsx.CodeMissingValue, w.At(&w.Researchers),
			fmt.Sprintf("Nobody can work on %s: it names no Researchers, and has no Targets.",
				strings.TrimSuffix(v.Projects[p.Project].Name+" "+w.Name, " "+wholeProject)),
			"List its people under Researchers on the Projects sheet, such as: Ana; Ben. Or give them rows on Targets.")
	}
	return slices.Clip(slices.Compact(team))
}

// present reports the members of a team who exist only in other setups.
func (v *view) present(team []portfolio.ResearcherID, at xlsx.Ref) []portfolio.ResearcherID {
	for _, id := range team {
		if v.Researchers[id].Absent {
			v.failAbsent(at, "researcher", v.Researchers[id].Name)
		}
	}
	return team
}
