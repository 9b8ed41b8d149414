package actuals

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/validate/internal/timesheet"
	"grantplan/xlsx"
)

// A directory finds people and work by whatever a timesheet calls them.
type directory struct {
	*check.Problems
	workPackages []portfolio.WorkPackage

	staff                 staffList
	researchers, projects *index
	packages              []*index                         // by ProjectID
	packageIDs            [][]portfolio.PackageID          // by ProjectID, and by the ids of its index
	byCode                map[string][]portfolio.PackageID // by what they are also known as, folded
	notProjects           map[string]bool                  // folded
	nearMisses            map[string]string                // the project that a name may be a misspelling of, or ""
	checkedCodes          map[*timesheet.Work]bool
	projectByCode         map[string]portfolio.ProjectID // beside whose name a code first stands, folded
}

// addAliases adds the names in a cell of Also known as.
func (d *directory) addAliases(x *index, owner string, names []string, at xlsx.Ref) {
	id, ok := x.Lookup(owner)
	for _, name := range names {
		if other, taken := x.lookup(name); ok && taken && other != id {
			d.AddError(xlsx.CodeDuplicate, at,
				fmt.Sprintf("%s already stands for %s.", timesheet.Quote(name), x.Name(other)), "Keep it for only one of them.")
		} else if ok {
			x.aliases[xlsx.Fold(name)] = alias{id, name}
		}
	}
}

func newDirectory(in Input, problems *check.Problems) *directory {
	d := &directory{
		Problems: problems, workPackages: in.Portfolio.Packages,
		researchers: newIndex(in.Researchers), projects: newIndex(in.Projects),
		packageIDs: make([][]portfolio.PackageID, in.Projects.Len()), byCode: map[string][]portfolio.PackageID{},
		notProjects: map[string]bool{}, nearMisses: map[string]string{},
		checkedCodes: map[*timesheet.Work]bool{}, projectByCode: map[string]portfolio.ProjectID{},
	}
	for i := range in.Rows.Researchers {
		row := &in.Rows.Researchers[i]
		d.addAliases(d.researchers, row.Name, check.Listed(row.Aliases), row.At(&row.Aliases))
	}
	for id := range d.researchers.Len() { // where it is the workbook that has the last name first
		turned := givenNameFirst(d.researchers.Name(id))
		if _, taken := d.researchers.lookup(turned); !taken {
			d.researchers.aliases[xlsx.Fold(turned)] = alias{id: id}
		}
	}
	d.staff = newStaffList(d.researchers, in.Rows.Researchers)
	for i := range in.Rows.Projects {
		row := &in.Rows.Projects[i]
		d.addAliases(d.projects, row.Name, check.Listed(row.Aliases), row.At(&row.Aliases))
	}
	d.indexPackages(in.Rows.WorkPackages)
	settings := &in.Rows.Settings
	for _, name := range check.Listed(settings.NotProjects) {
		d.notProjects[xlsx.Fold(name)] = true
		if id, ok := d.projects.lookup(name); ok {
			d.AddError(xlsx.CodeConflict, settings.At(&settings.NotProjects),
				fmt.Sprintf("%s is listed as no project, but stands for %s.", timesheet.Quote(name), d.projects.Name(id)),
				"Take it off this list, or off the Projects sheet.")
		}
	}
	return d
}

func (d *directory) indexPackages(rows []templates.WorkPackage) {
	for id := range d.projects.Len() {
		names := xlsx.NewNames(d.Diagnostics, "work package of "+d.projects.Name(id), "Work packages")
		d.packages = append(d.packages, newIndex(names))
	}
	for id := range d.workPackages {
		w := &d.workPackages[id]
		if _, ok := d.packages[w.Project].Define(w.Name, xlsx.Ref{}); ok {
			d.packageIDs[w.Project] = append(d.packageIDs[w.Project], portfolio.PackageID(id))
		}
	}
	for i := range rows {
		row := &rows[i]
		if row.Aliases == nil {
			continue
		}
		if project, ok := d.projects.Lookup(row.Project); ok {
			d.addAliases(d.packages[project], row.Name, check.Listed(row.Aliases), row.At(&row.Aliases))
		}
	}
	for project, x := range d.packages {
		for code, a := range x.aliases {
			d.byCode[code] = append(d.byCode[code], d.packageIDs[project][a.id])
		}
	}
}

// isNewName reports whether a name has not been reported before, in this or another source.
func (d *directory) isNewName(code xlsx.Code, kind string, names ...string) bool {
	return d.IsNew(code, xlsx.Ref{Sheet: kind + "\x00" + xlsx.Fold(strings.Join(names, "/"))})
}

// findOne returns what some names for one thing stand for, such as a project's name and its code.
// It reports names that stand for different things, and returns the first.
func (d *directory) findOne(x *index, names []string, at xlsx.Ref) (id int, found bool) {
	var by string
	for _, name := range names {
		switch other, ok := x.lookupCached(name); {
		case ok && !found:
			id, by, found = other, name, true
		case ok && other != id && d.isNewName(xlsx.CodeConflict, "pair", by, name):
			d.AddError(xlsx.CodeConflict, at, fmt.Sprintf("In one entry, %s stands for %s, but %s for %s.",
				timesheet.Quote(by), x.Name(id), timesheet.Quote(name), x.Name(other)), "Correct Also known as.")
		}
	}
	return id, found
}

// noPackage stands for a task that is blank, or is no work package.
const noPackage portfolio.PackageID = -1

// projectOf returns the project that some work is on, and its work package if the project's code names that too, as
// a WBS element may.
func (d *directory) projectOf(w *timesheet.Work) (project portfolio.ProjectID, pkg portfolio.PackageID, ok bool) {
	id, ok := d.findOne(d.projects, w.Projects, w.ProjectAt)
	for _, name := range w.Projects {
		owners := d.byCode[xlsx.Fold(name)]
		if len(owners) == 1 && (!ok || d.workPackages[owners[0]].Project == portfolio.ProjectID(id)) {
			return d.workPackages[owners[0]].Project, owners[0], true
		}
	}
	return portfolio.ProjectID(id), noPackage, ok
}

// canLeaveOut reports whether work on no known project can be left out. A near miss of a project is an error instead.
func (d *directory) canLeaveOut(w *timesheet.Work) bool {
	for _, name := range w.Projects {
		meant := d.nearMiss(name)
		if meant == "" {
			continue
		}
		if d.isNewName(xlsx.CodeUnknownName, "project", name) {
			d.AddError(xlsx.CodeUnknownName, w.ProjectAt,
				fmt.Sprintf("There is no project called %s, but there is %s.", timesheet.Quote(name), meant),
				"If that is meant, add this name to its Also known as. If it is no project, add it to the setting Not projects.")
		}
		return false
	}
	return true
}

// nearMiss returns the project that an unknown name may be meant for, or "".
func (d *directory) nearMiss(name string) string {
	meant, known := d.nearMisses[name]
	if !known {
		meant = d.projects.nearMiss(name)
		d.nearMisses[name] = meant
	}
	return meant
}

// listedAsNoProject returns the first of some names that is under Not projects, or "".
func (d *directory) listedAsNoProject(names []string) string {
	if i := slices.IndexFunc(names, func(name string) bool { return d.notProjects[xlsx.Fold(name)] }); i >= 0 {
		return names[i]
	}
	return ""
}

// taskOnNoProject returns the task of some work on a project if it is under Not projects, or "". A work package of
// that very name comes first: one project may pay for the teaching that others do not.
func (d *directory) taskOnNoProject(w *timesheet.Work, project portfolio.ProjectID) string {
	task := d.listedAsNoProject(w.Tasks)
	if task == "" {
		return ""
	}
	if _, isPackage := d.packages[project].lookupCached(task); !isPackage {
		return task
	}
	if name := d.projects.Name(int(project)); d.isNewName(xlsx.CodeConflict, "listed", name, task) {
		d.AddWarning(xlsx.CodeConflict, w.TaskAt,
			fmt.Sprintf("%s is under Not projects, but is also a work package of %s. Its hours there are booked.",
				timesheet.Quote(task), name), "If they should be left out, give the work package another name.")
	}
	return ""
}

// packageOf returns the work package that a task names, by itself or by its first word, as in "WP2: Field work".
// A task that is nothing like a work package, such as Meetings, gives noPackage unless it was typed.
func (d *directory) packageOf(project portfolio.ProjectID, w *timesheet.Work, typed bool) (portfolio.PackageID, bool) {
	x := d.packages[project]
	id, ok := d.findOne(x, w.Tasks, w.TaskAt)
	for i := 0; !ok && !typed && i < len(w.Tasks); i++ {
		word := xlsx.Fold(firstWord(w.Tasks[i]))
		for _, name := range []string{word, "wp" + word, strings.TrimPrefix(word, "wp")} {
			if !ok {
				id, ok = x.lookup(name)
			}
		}
	}
	switch {
	case ok:
		return d.packageIDs[project][id], true
	case len(w.Tasks) == 0, !typed && x.Len() == 1 && x.Name(0) == check.WholeProject:
		return noPackage, true
	case d.RowsDropped:
		return noPackage, false
	case typed:
		x.Find(w.Tasks[0], w.TaskAt)
		return noPackage, false
	}
	task, name := w.Tasks[0], d.projects.Name(int(project))
	meant := cmp.Or(x.nearMiss(task), x.nearMiss(firstWord(task)))
	if meant != "" && d.isNewName(xlsx.CodeUnknownName, "task", name, task) {
		d.AddError(xlsx.CodeUnknownName, w.TaskAt,
			fmt.Sprintf("%s has no work package called %s, but has %s.", name, timesheet.Quote(task), meant),
			"Add it to the Work packages sheet, or add this name to Also known as of the work package that is meant.")
	}
	return noPackage, meant == ""
}

// firstWord keeps a number that stands apart with its word: it is "WP 2" in "WP 2 - Field work".
func firstWord(task string) string {
	isGap := func(r rune) bool { return r == ' ' || r == ':' || r == '_' || unicode.Is(unicode.Pd, r) }
	words := strings.FieldsFunc(task, isGap)
	if len(words) == 0 {
		return ""
	}
	first := words[0]
	if len(words) > 1 && unicode.IsDigit(rune(words[1][0])) && !strings.ContainsFunc(first, unicode.IsDigit) {
		first += words[1]
	}
	return strings.TrimSuffix(first, ".")
}

func (d *directory) workName(project portfolio.ProjectID, pkg portfolio.PackageID) string {
	if pkg == noPackage {
		return d.projects.Name(int(project))
	}
	return d.projects.Name(int(project)) + " " + d.workPackages[pkg].Name
}
