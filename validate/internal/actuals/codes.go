package actuals

import (
	"fmt"
	"strings"
	"unicode"

	"grantplan/portfolio"
	"grantplan/validate/internal/timesheet"
	"grantplan/xlsx"
)

// warnOfCode tells of a project's code that does not go with the name beside it. The work has been taken for that of
// a project. A code and a name that stand for two projects of the workbook are an error of findOne.
func (d *directory) warnOfCode(w *timesheet.Work, project portfolio.ProjectID) {
	if w.Code == "" || len(w.Projects) < 2 || d.checkedCodes[w] {
		return
	}
	d.checkedCodes[w] = true
	name := w.Projects[0]
	if name == w.Code {
		name = w.Projects[1]
	}
	doubt := d.doubtOfCode(w.Code, name, project)
	if doubt != "" && d.isNewName(xlsx.CodeConflict, "code", w.Code, name) {
		d.AddWarning(xlsx.CodeConflict, w.ProjectAt,
			fmt.Sprintf("This entry has the project %s and the code %s, but %s. It counts for %s.",
				timesheet.Quote(name), timesheet.Quote(w.Code), doubt, d.projects.Name(int(project))),
			"If that is right, add what is missing to that project's Also known as. If not, correct the entry.")
	}
}

// doubtOfCode returns what speaks against a code and a name both being those of a project, or "".
func (d *directory) doubtOfCode(code, name string, project portfolio.ProjectID) string {
	key := xlsx.Fold(code)
	_, isKnown := d.projects.lookupCached(code)
	for _, pkg := range d.byCode[key] {
		isKnown = isKnown || d.workPackages[pkg].Project == project
	}
	if _, hasKnownName := d.projects.lookupCached(name); !hasKnownName {
		if d.notProjects[xlsx.Fold(name)] {
			return "that name is under Not projects"
		}
		if meant := d.nearMiss(name); meant != "" && meant != d.projects.Name(int(project)) {
			return "that name is like " + meant
		}
		return ""
	}
	if _, seen := d.projectByCode[key]; !seen {
		d.projectByCode[key] = project
	}
	switch own := d.codeOf(project); {
	case isKnown:
	case len(d.byCode[key]) > 0:
		pkg := d.byCode[key][0]
		return "that code is of " + d.workName(d.workPackages[pkg].Project, pkg)
	case d.notProjects[key]:
		return "that code is under Not projects"
	case d.projectByCode[key] != project:
		return "other entries have that code beside " + d.projects.Name(int(d.projectByCode[key]))
	case own != "" && d.nearMiss(code) != d.projects.Name(int(project)): // P-41.07 is a part of P-41
		return "the workbook has the code " + timesheet.Quote(own) + " for it"
	}
	return ""
}

// codeOf returns one of a project's other names that has a digit, or "".
func (d *directory) codeOf(project portfolio.ProjectID) (code string) {
	for _, a := range d.projects.aliases {
		if a.id == int(project) && strings.ContainsFunc(a.text, unicode.IsDigit) && (code == "" || a.text < code) {
			code = a.text
		}
	}
	return code
}
