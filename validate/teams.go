package validate

import (
	"fmt"
	"slices"
	"strings"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/validate/internal/targets"
	"grantplan/xlsx"
)

// teamOf returns the researchers that a cell names, in ascending order.
func teamOf(researchers *xlsx.Names, entries []string, at xlsx.Ref) (team []portfolio.ResearcherID) {
	for _, entry := range entries {
		if id, ok := researchers.Lookup(entry); ok {
			team = append(team, portfolio.ResearcherID(id))
			continue
		}
		names, _ := splitNames(researchers, entry, separators)
		for _, name := range names {
			if id, ok := researchers.Find(name, at); ok {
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
func splitNames(researchers *xlsx.Names, entry string, between []string) (names []string, known bool) {
	entry = strings.TrimSpace(entry)
	if _, known := researchers.Lookup(entry); known || len(between) == 0 {
		return []string{entry}, known
	}
	for part := range strings.SplitSeq(entry, between[0]) {
		found, ok := splitNames(researchers, part, between[1:])
		names, known = append(names, found...), known || ok
	}
	if !known {
		return []string{entry}, false
	}
	return names, true
}

// teamIn returns those whom a work package names, or else its project, or else the targets.
func (v *view) teamIn(w *packageRow, id portfolio.PackageID) []portfolio.ResearcherID {
	p := &v.Packages[id]
	if len(w.Researchers) > 0 || !w.OK(&w.Researchers) {
		return v.checkPresent(w.team, w.At(&w.Researchers))
	}
	for _, row := range [...]*templates.Project{v.own.projects[p.Project], v.base.projects[p.Project]} {
		if row == nil || len(check.Listed(row.Researchers)) == 0 && row.OK(&row.Researchers) {
			continue
		}
		if _, known := v.shared.projectTeams[row]; !known {
			put(&v.shared.projectTeams, row, teamOf(v.researchers, check.Listed(row.Researchers), row.At(&row.Researchers)))
		}
		return v.checkPresent(v.shared.projectTeams[row], row.At(&row.Researchers))
	}
	var team []portfolio.ResearcherID
	for _, s := range v.targets[p.Project].assignments {
		if s.Package == targets.AnyPackage || s.Package == id {
			team = append(team, s.Researcher)
		}
	}
	if len(team) == 0 && !v.RowsDropped && v.settings.Open(p.Months).Len() > 0 && !v.shared.unstaffed[p.Project] {
		put(&v.shared.unstaffed, p.Project, true)
		v.AddErrorOnce(xlsx.CodeMissingValue, w.At(&w.Researchers),
			fmt.Sprintf("Nobody can work on %s: it names no Researchers, and has no Targets.",
				strings.TrimSuffix(v.Projects[p.Project].Name+" "+w.Name, " "+check.WholeProject)),
			"List its people under Researchers on the Projects sheet, such as: Ana; Ben. Or give them rows on Targets.")
	}
	return slices.Clip(slices.Compact(team))
}

// checkPresent returns a team, and reports its members who exist only in other setups.
func (v *view) checkPresent(team []portfolio.ResearcherID, at xlsx.Ref) []portfolio.ResearcherID {
	for _, id := range team {
		if v.Researchers[id].Absent {
			v.ReportAbsent(at, "researcher", v.Researchers[id].Name)
		}
	}
	return team
}
