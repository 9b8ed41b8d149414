package validate

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/validate/internal/dates"
	"grantplan/xlsx"
)

// A packageKey tells work packages apart.
type packageKey struct {
	project portfolio.ProjectID
	name    string // folded
}

// A packageRow is a row of Work packages with its team and hours, which are the same in every setup.
type packageRow struct {
	*templates.WorkPackage
	team   []portfolio.ResearcherID // nil if none is named
	hours  float64
	source string

	projectCells map[any]xlsx.Ref // if it is a whole project: the cell on Projects for each of its fields
}

// At returns the cell of a field.
func (w *packageRow) At(field any) xlsx.Ref {
	if w.projectCells != nil {
		return cmp.Or(w.projectCells[field], w.projectCells[&w.Project])
	}
	return w.WorkPackage.At(field)
}

func (w *packageRow) dateCells() dates.Cells { return dates.Cells{Row: w, From: &w.Start, To: &w.End} }

func (c *checker) linkWork() {
	c.packages = make(map[packageKey]portfolio.PackageID, len(c.in.WorkPackages))
	c.hasWork = map[projectInLayer]bool{}
	for i := range c.in.WorkPackages {
		row := &c.in.WorkPackages[i]
		w := &packageRow{WorkPackage: row}
		w.team = teamOf(c.researchers, row.Researchers, w.At(&w.Researchers))
		c.setEffort(w)
		project, ok := c.linkProject(&row.Row, &row.Project)
		if l := c.layerOf(&row.Row, &row.Scenario); ok && l != nil && row.Name != "" {
			c.addPackageRow(w, project, l)
		} else {
			c.RowsDropped = true
		}
	}
	if c.RowsDropped { // the work packages that seem to be lacking may not be
		return
	}
	for i := range c.layers {
		for id := range portfolio.ProjectID(c.projects.Len()) {
			c.addWholeProject(id, &c.layers[i])
		}
	}
}

// A projectInLayer is a project in the rows of one scenario, or of none.
type projectInLayer struct {
	project portfolio.ProjectID
	layer   *layer
}

func (c *checker) addPackageRow(w *packageRow, project portfolio.ProjectID, l *layer) {
	key := packageKey{project, xlsx.Fold(w.Name)}
	id, known := c.packages[key]
	if !known {
		id = portfolio.PackageID(len(c.packageKeys))
		c.packages[key], c.packageKeys = id, append(c.packageKeys, key)
		c.packageNames = append(c.packageNames, w.Name)
		add(&c.packagesOf, project, id)
	}
	if w.Scenario == "" {
		c.packageNames[id] = w.Name
	}
	put(&l.packages, id, w)
	c.hasWork[projectInLayer{project, l}] = c.hasWork[projectInLayer{project, l}] || w.projectCells == nil
}

// addWholeProject makes a work package of a project's row, if it has none. A scenario's blank cells keep their values.
func (c *checker) addWholeProject(id portfolio.ProjectID, l *layer) {
	own := l.projects[id]
	if own == nil || c.hasWork[projectInLayer{id, l}] || c.hasWork[projectInLayer{id, &c.layers[0]}] {
		return
	}
	base := cmp.Or(c.layers[0].projects[id], own)
	from := func(isFilled bool) *templates.Project {
		if isFilled {
			return own
		}
		return base
	}
	start, end := from(own.Start != 0), from(own.End != xlsx.When{})
	effort, team := from(own.Hours != nil || own.PersonMonths != nil), from(own.Researchers != nil)
	if !own.OK() || !base.OK() {
		c.RowsDropped = true
		return
	}
	w := &packageRow{WorkPackage: &templates.WorkPackage{
		Project: own.Name, Name: check.WholeProject, Start: xlsx.When{Month: start.Start, Day: int32(start.StartDay)},
		End: end.End, Hours: effort.Hours, PersonMonths: effort.PersonMonths, Scenario: own.Scenario,
	}}
	w.projectCells = map[any]xlsx.Ref{
		&w.Project: own.At(&own.Name), &w.Start: start.At(&start.Start), &w.End: end.At(&end.End),
		&w.Hours: effort.At(&effort.Hours), &w.PersonMonths: effort.At(&effort.PersonMonths),
		&w.Researchers: team.At(&team.Researchers),
	}
	// Beside projects that have work packages, a row that asks for nothing is left without hours, and warned of.
	asksForNothing := len(c.in.WorkPackages) > 0 && team.Researchers == nil && w.Hours == nil && w.PersonMonths == nil
	switch hasDates := w.Start != (xlsx.When{}) && w.End != (xlsx.When{}); {
	case asksForNothing && (!hasDates || !c.hasTargets[id]):
	case hasDates:
		c.setEffort(w)
		c.addPackageRow(w, id, l)
	default:
		c.reportUndated(w)
	}
}

func (c *checker) reportUndated(w *packageRow) {
	header, at := "End", w.At(&w.End)
	if w.Start == (xlsx.When{}) {
		header, at = "Start", w.At(&w.Start)
	}
	c.RowsDropped = true
	if c.IsNew(xlsx.CodeMissingValue, at) {
		c.AddError(xlsx.CodeMissingValue, at,
			fmt.Sprintf("Project %s has no work packages and no %s, so its months are not known.", w.Project, header),
			"Give it a Start and an End on the Projects sheet, such as 2027-01 and 2029-12, or list its work packages.")
	}
}

// setEffort works out the hours that a row requires, and the cell that says so.
func (c *checker) setEffort(w *packageRow) {
	converted := check.ValueOr(w.PersonMonths, 0) * c.p.Settings.HoursPerPersonMonth
	if w.Hours == nil {
		w.hours, w.source = converted, w.At(&w.PersonMonths).String()
		return
	}
	w.hours, w.source = *w.Hours, w.At(&w.Hours).String()
	if w.PersonMonths != nil && !check.Agree(*w.Hours, converted) && c.in.Settings.OK(&c.in.Settings.PersonMonth) &&
		c.IsNew(xlsx.CodeConflict, w.At(&w.Hours)) {
		c.AddError(xlsx.CodeConflict, w.At(&w.Hours),
			fmt.Sprintf("Hours is %g, but the Person-months at %s make %.1f hours.", *w.Hours, w.At(&w.PersonMonths), converted),
			"Keep only one of them, or correct the setting Hours per person-month.")
	}
}

// addPackages leaves out teams and blank hours, which come from the targets.
func (v *view) addPackages() {
	v.Packages = make([]portfolio.WorkPackage, len(v.packageKeys))
	v.lifetimes = slices.Repeat([]dates.Lifetime{dates.NewLifetime()}, len(v.Projects))
	for i, key := range v.packageKeys {
		id, p := portfolio.PackageID(i), &v.Packages[i]
		w, isOwn := ownOrBase(v.own.packages, v.base.packages, id)
		*p = portfolio.WorkPackage{Project: key.project, Name: v.packageNames[i], Absent: true}
		switch {
		case w == nil:
		case !v.Projects[key.project].Absent:
			p.Absent, p.Hours, p.Source = false, w.hours, w.source
			p.InPersonMonths = w.Hours == nil && w.PersonMonths != nil
			p.Months = v.monthsOf(w, key.project)
			if p.Months.Len() > 0 {
				v.lifetimes[key.project].Include(w.dateCells(), p.Months)
			}
		case isOwn && v.Scenario != "":
			v.ReportAbsent(w.At(&w.Project), "project", v.Projects[key.project].Name)
		}
	}
}

// monthsOf returns an empty span if the row's months are at fault.
func (v *view) monthsOf(w *packageRow, project portfolio.ProjectID) portfolio.Span {
	months, ok := v.dates[project].Span(w.dateCells(), v.Problems)
	if months.First == months.Last && w.End.Day > 0 && w.End.Day < w.Start.Day {
		v.AddErrorOnce(xlsx.CodeOrder, w.At(&w.End),
			fmt.Sprintf("This ends on day %d of %s, before it starts on day %d at %s.",
				w.End.Day, months.Last, w.Start.Day, w.At(&w.Start)),
			"Correct one of the two dates.")
		ok = false
	}
	if !ok || !v.checkLength(w, months) {
		return portfolio.Span{First: 1}
	}
	if start := v.dates[project].Start; months.First < start && v.OwnsRow(w.Scenario) {
		v.AddWarning(xlsx.CodeConflict, w.At(&w.Start),
			fmt.Sprintf("%s starts in %s, before its project does in %s.", w.Name, months.First, start),
			"Check both dates. The work package is planned as it stands.")
	}
	return months
}

// setTeamsAndHours gives each work package its team and, where it states none, its hours.
func (v *view) setTeamsAndHours() {
	variables := 0
	for i := range v.Packages {
		id, p := portfolio.PackageID(i), &v.Packages[i]
		if p.Absent {
			continue
		}
		w, _ := ownOrBase(v.own.packages, v.base.packages, id)
		p.Team = v.teamIn(w, id)
		if w.Hours == nil && w.PersonMonths == nil && w.projectCells == nil && w.OK(&w.Hours, &w.PersonMonths) {
			v.setHoursFromTargets(w, id)
		}
		variables += v.shared.extent.addPackage(w, p, *v.settings)
	}
	v.shared.extent.variables = max(v.shared.extent.variables, variables)
}

// setHoursFromTargets makes a work package require what its rows on Targets add up to.
func (v *view) setHoursFromTargets(w *packageRow, id portfolio.PackageID) {
	p := &v.Packages[id]
	t := &v.targets[p.Project]
	if e, found := t.project.EffortOn(id, t.rows); found {
		p.Hours, p.Source, p.FromTargets, p.InPersonMonths = e.Hours, e.At.String(), true, e.InPersonMonths
	}
	const remedy = "Fill in one of them, or give it rows on the Targets sheet that name it under Work package."
	switch at := w.At(&w.Hours); {
	case p.FromTargets || v.RowsDropped || !w.OK():
	case at != w.At(&w.PersonMonths):
		if at == w.At(&w.Scenario) || at == w.At(&w.Project) { // the sheet has only the other column
			at = w.At(&w.PersonMonths)
		}
		v.AddErrorOnce(xlsx.CodeMissingValue, at, "Both Hours and Person-months are blank.", remedy)
	case v.IsNew(xlsx.CodeMissingColumn, xlsx.Ref{Sheet: at.Sheet}):
		v.AddErrorOnce(xlsx.CodeMissingColumn, at,
			fmt.Sprintf("The Work packages sheet has no column Hours or Person-months, and no target names %s %s.",
				w.Project, w.Name),
			"Add one of those columns, or give each work package rows on the Targets sheet that name it.")
	}
}
