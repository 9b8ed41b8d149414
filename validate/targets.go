package validate

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/xlsx"
)

// anyPackage stands for a row of Targets that names no work package.
const anyPackage portfolio.PackageID = -1

// A seat is a researcher's place on a project, or on one of its work packages.
type seat struct {
	researcher portfolio.ResearcherID
	only       portfolio.PackageID
}

// An aim is a row of Targets in one setup, or a derived stand-in for one. Aims may overlap; targets are their sums.
type aim struct {
	portfolio.Target
	only portfolio.PackageID
	row  *templates.Target // nil if derived
}

func (a *aim) hasFigure() bool { return cmp.Or(a.row.Share, a.row.Hours, a.row.PersonMonths) != nil }

func (a *aim) inPersonMonths() bool {
	return a.row.PersonMonths != nil && a.row.Share == nil && a.row.Hours == nil
}

func (a *aim) figureAt() xlsx.Ref { return figureAt(a.row) }

func (c *checker) linkTargets() {
	for i := range c.in.Targets {
		row := &c.in.Targets[i]
		project, hasProject := c.linkProject(&row.Row, &row.Project)
		researcher, hasResearcher := c.linkResearcher(&row.Row, &row.Researcher)
		if l := c.layerOf(&row.Row, &row.Scenario); hasProject && hasResearcher && l != nil {
			add(&l.targets, assignment{project, researcher}, row)
			put(&c.hasTargets, project, true)
		} else {
			c.dropped = true
		}
	}
}

// linkTargetPackages looks up the work packages that rows of Targets name.
func (c *checker) linkTargetPackages() {
	complete := !c.dropped
	for i := range c.in.Targets {
		row := &c.in.Targets[i]
		project, ok := c.projects.Lookup(row.Project)
		if !row.OK(&row.WorkPackage) {
			c.dropped = true
		}
		if !ok || row.WorkPackage == "" {
			continue
		}
		if id, ok := c.findPackage(portfolio.ProjectID(project), row, complete); ok {
			put(&c.targetPackages, row, id)
		} else {
			c.dropped = true
		}
	}
}

// findPackage also takes a work package by its number, as a proposal has WP2 for "2" and for "WP2 Field work".
func (c *checker) findPackage(project portfolio.ProjectID, row *templates.Target,
	report bool) (portfolio.PackageID, bool) {
	among := c.packagesBy[project]
	if id, ok := c.packages[packageKey{project, xlsx.Fold(row.WorkPackage)}]; ok {
		return id, true
	}
	if typed := packageNumber.FindStringSubmatch(row.WorkPackage); typed != nil && typed[2] == "" {
		same := slices.DeleteFunc(slices.Clone(among), func(id portfolio.PackageID) bool {
			known := packageNumber.FindStringSubmatch(c.packageNames[id])
			return known == nil || known[1] != typed[1]
		})
		if len(same) == 1 {
			return same[0], true
		}
	}
	if !report {
		return 0, false
	}
	names := xlsx.NewNames(c.Diagnostics, "work package of "+c.projects.Name(int(project)), "Work packages")
	for _, id := range among {
		names.Define(c.packageNames[id], xlsx.Ref{})
	}
	if k, ok := names.Find(row.WorkPackage, row.At(&row.WorkPackage)); ok {
		return among[k], true
	}
	return 0, false
}

// packageNumber matches the number with which a work package's name begins, and what follows it.
var packageNumber = regexp.MustCompile(`(?i)^(?:WP ?)?(\d+(?:\.\d+)*)($|\.?[\s:-].*)`)

// packageOf returns the work package that a row is for. It returns false if the row does not apply in this setup.
func (v *view) packageOf(row *templates.Target) (portfolio.PackageID, bool) {
	if row.WorkPackage == "" {
		return anyPackage, row.OK(&row.WorkPackage)
	}
	id, known := v.targetPackages[row]
	if known && v.Packages[id].Absent && row.Scenario != "" {
		v.failAbsent(row.At(&row.WorkPackage), "work package", row.WorkPackage)
	}
	return id, known && !v.Packages[id].Absent
}

// addAims reads the rows of Targets, by project and then by researcher.
func (v *view) addAims() {
	v.seats, v.aims = make([][]seat, len(v.Projects)), make([][]aim, len(v.Projects))
	assignments := slices.AppendSeq(slices.Collect(maps.Keys(v.base.targets)), maps.Keys(v.own.targets))
	slices.SortFunc(assignments, func(a, b assignment) int {
		return cmp.Or(cmp.Compare(a.project, b.project), cmp.Compare(a.researcher, b.researcher))
	})
	for _, a := range slices.Compact(assignments) {
		rows, isOwn := pick(v.own.targets, v.base.targets, a)
		switch project, first := &v.Projects[a.project], rows[0]; {
		case !project.Absent:
			v.addAssignment(a, rows)
		case isOwn && v.scenario != "":
			v.failAbsent(first.At(&first.Project), "project", project.Name)
		}
	}
}

func (v *view) addAssignment(a assignment, rows []*templates.Target) {
	byPackage := map[portfolio.PackageID][]*templates.Target{}
	for _, row := range rows {
		if id, ok := v.packageOf(row); ok {
			byPackage[id] = append(byPackage[id], row)
		}
	}
	name := func(id portfolio.PackageID) string {
		if id == anyPackage {
			return ""
		}
		return v.Packages[id].Name
	}
	// By name, so that the order of rows cannot change the last digit of a sum.
	byName := func(a, b portfolio.PackageID) int { return cmp.Compare(name(a), name(b)) }
	person := &v.Researchers[a.researcher]
	for _, id := range slices.SortedFunc(maps.Keys(byPackage), byName) {
		v.seats[a.project] = append(v.seats[a.project], seat{a.researcher, id})
		if first := byPackage[id][0]; person.Absent {
			v.failAbsent(first.At(&first.Researcher), "researcher", person.Name)
			continue
		}
		what := "targets for " + person.Name
		if id != anyPackage {
			what += " on " + name(id)
		}
		for _, d := range separate(v, a.project, byPackage[id], what, targetDates) {
			t := aim{v.target(d.row, a.researcher, d.months), id, d.row}
			if id != anyPackage {
				t.Months, t.Origin = t.Months.Intersect(v.Packages[id].Months), portfolio.Converted
			}
			if d.row.PersonMonths != nil {
				v.spreadPersonMonths(&t, a.project)
			}
			v.aims[a.project] = append(v.aims[a.project], t)
		}
	}
}

func (v *view) target(row *templates.Target, who portfolio.ResearcherID, months portfolio.Span) portfolio.Target {
	t := portfolio.Target{Researcher: who, Months: months, Share: valueOr(row.Share, 0), Hours: valueOr(row.Hours, 0),
		MinShare: valueOr(row.Minimum, 0), MaxShare: valueOr(row.Maximum, unlimited), Source: targetSource(row).String(),
		MinSource: sourceOf(&row.Row, &row.Minimum), MaxSource: sourceOf(&row.Row, &row.Maximum)}
	if row.Share != nil && row.Hours != nil {
		person, _ := pick(v.own.researchers, v.base.researchers, who)
		hours := t.Share * v.Researchers[who].HoursPerMonth
		if !agree(t.Hours, hours) && person.OK() && v.isOwnOrBase(row.Scenario) {
			v.fail(xlsx.CodeConflict, row.At(&row.Hours),
				fmt.Sprintf("Hours is %g, but the Share at %s makes %.1f hours a month.", t.Hours, row.At(&row.Share), hours),
				"Keep only one of them.")
		}
		t.Share = 0
	}
	return t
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
	}
	return figureAt(row)
}

// figureAt returns the cell that gives a row's target.
func figureAt(row *templates.Target) xlsx.Ref {
	switch {
	case row.Hours != nil:
		return row.At(&row.Hours)
	case row.Share == nil && row.PersonMonths != nil:
		return row.At(&row.PersonMonths)
	}
	return row.At(&row.Share)
}

// spreadPersonMonths makes a share of them. Beside a Share or Hours, which they were probably worked out from, they
// are only checked.
func (v *view) spreadPersonMonths(a *aim, project portfolio.ProjectID) {
	l, person, at := &v.lifetimes[project], &v.Researchers[a.Researcher], a.row.At(&a.row.PersonMonths)
	hours, months := *a.row.PersonMonths*v.p.Settings.HoursPerPersonMonth, a.Months.Intersect(l.months)
	room := l.room(person, months)
	if a.inPersonMonths() {
		if a.Origin = portfolio.Converted; room > 0 {
			a.Share = hours / room
		}
	}
	switch {
	case v.HasErrors() || !v.isOwnOrBase(a.row.Scenario) || l.months.Len() == 0:
	case !a.inPersonMonths():
		if typed := v.effortOf(a, project); !agree(typed, hours) {
			v.AddWarning(xlsx.CodeConflict, at,
				fmt.Sprintf("These Person-months make %s, but the target at %s makes %s, and that one counts.",
					words.Hours(hours), a.figureAt(), words.Hours(typed)),
				"Keep only one of them.")
		}
	case hours > 0 && room == 0:
		v.fail(xlsx.CodeConflict, at,
			fmt.Sprintf("%s has no hours in the months that this row and its work have in common.", person.Name),
			"Check the row's months and the contract's dates, or give these person-months to someone else.")
	case hours > room && !agree(hours, room):
		v.AddWarning(xlsx.CodeOutOfRange, at,
			fmt.Sprintf("These Person-months make %s, but %s has only %s %s.",
				words.Hours(hours), person.Name, words.Hours(room), during(months)),
			"Check the figure, or share it with someone else.")
	}
}

// effortOf returns the hours that a row asks for in all, closed months included.
func (v *view) effortOf(a *aim, project portfolio.ProjectID) (hours float64) {
	if a.inPersonMonths() {
		return *a.row.PersonMonths * v.p.Settings.HoursPerPersonMonth
	}
	l := &v.lifetimes[project]
	for m := range a.Months.Intersect(l.months).All() {
		hours += a.At(v.Researchers[a.Researcher].Capacity(m)) * l.part(m)
	}
	return hours
}
