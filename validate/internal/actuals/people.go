package actuals

import (
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/workbook/parse"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/timesheet"
	"grantplan/xlsx"
)

// A staffList finds researchers by their Employee ID and by whatever a timesheet calls them.
type staffList struct {
	*index
	owners map[string][]int // of each Employee ID, by idKey
	ids    map[int]string   // an Employee ID of each researcher who has one
}

func newStaffList(x *index, rows []templates.Researcher) staffList {
	l := staffList{x, map[string][]int{}, map[int]string{}}
	for i := range rows {
		row := &rows[i]
		key := idKey(row.EmployeeID)
		if id, ok := x.Lookup(row.Name); ok && key != "" && !slices.Contains(l.owners[key], id) {
			l.owners[key], l.ids[id] = append(l.owners[key], id), row.EmployeeID
		}
	}
	return l
}

// idKey drops leading zeros, which SAP adds and Excel takes away. An ID of 0 is none.
func idKey(id string) string { return strings.TrimLeft(xlsx.Fold(id), "0") }

// byID returns the one researcher who has an ID, or is also known by it. Among several, the names decide.
func (l staffList) byID(employeeID string, names []string) (id int, ok bool) {
	switch owners := l.owners[idKey(employeeID)]; {
	case idKey(employeeID) == "":
		return 0, false
	case len(owners) == 0:
		return l.lookupCached(employeeID)
	case len(owners) == 1:
		return owners[0], true
	default:
		id, ok = l.byName(names)
		return id, ok && slices.Contains(owners, id)
	}
}

func (l staffList) byName(names []string) (id int, ok bool) {
	for _, name := range names {
		if id, ok := l.lookupCached(name); ok {
			return id, true
		}
	}
	for _, name := range names { // as where User holds a number
		if owners := l.owners[idKey(name)]; len(owners) == 1 {
			return owners[0], true
		}
	}
	return 0, false
}

// identify returns who a person is, and reports nothing.
func (l staffList) identify(p *timesheet.Person) (portfolio.ResearcherID, bool) {
	id, ok := l.byID(p.ID, p.Names)
	if !ok {
		id, ok = l.byName(p.Names)
	}
	return portfolio.ResearcherID(id), ok
}

// researcherOf returns whose hours these are. It reports an unknown name at each typed row, and otherwise once.
func (d *directory) researcherOf(s *timesheet.Sum, from *source, project string) (portfolio.ResearcherID, bool) {
	if id, ok := d.staff.byID(s.ID, s.Names); ok {
		d.warnOfOtherName(s.Person, id)
		return portfolio.ResearcherID(id), true
	}
	d.findOne(d.researchers, s.Names, s.PersonAt) // to report names that contradict each other
	id, ok := d.staff.byName(s.Names)
	switch name := s.Names[0]; {
	case ok:
		ok = idKey(s.ID) == "" || d.acceptsUnknownID(s.Person, id, from)
	case d.Incomplete("Researchers"):
	case from.typed && s.Monthly:
		d.researchers.Find(name, s.PersonAt)
	case !d.isNewName(xlsx.CodeUnknownName, "researcher", name):
	case name == s.ID:
		d.AddError(xlsx.CodeUnknownName, s.PersonAt,
			fmt.Sprintf("No one researcher has the Employee ID %s, which has hours on %s.", timesheet.Quote(name), project),
			"Give it to one person, under Employee ID on the Researchers sheet.")
	default:
		remedy := "Add them to the Researchers sheet or, if they are there by another name, add this one to Also known as."
		if meant := d.researchers.Suggest(givenNameFirst(name)); meant != "" {
			remedy = fmt.Sprintf("If that is %s, add this name to their Also known as. If not, add them to the "+
				"Researchers sheet.", meant)
		}
		d.AddError(xlsx.CodeUnknownName, s.At,
			fmt.Sprintf("There is no researcher called %s, who has hours on %s.", timesheet.Quote(name), project), remedy)
	}
	return portfolio.ResearcherID(id), ok
}

// warnOfOtherName tells of an ID beside someone else's name. A namesake, such as Mira Holt Jr, is no one else.
func (d *directory) warnOfOtherName(p *timesheet.Person, id int) {
	named, ok := d.staff.byName(p.Names)
	if !ok || named == id {
		return
	}
	owner, other := d.researchers.Name(id), d.researchers.Name(named)
	if !containsRun(parse.Words(owner), parse.Words(other)) && d.isNewName(xlsx.CodeConflict, "id", p.ID, other) {
		d.AddWarning(xlsx.CodeConflict, p.PersonAt,
			fmt.Sprintf("This entry names %s, but its Employee ID %s is that of %s, for whom it counts.",
				other, timesheet.Quote(p.ID), owner), "Check the Employee IDs on the Researchers sheet.")
	}
}

// acceptsUnknownID reports whether a name can be trusted beside an ID that finds nobody. It cannot if the researcher
// has another ID, in the workbook or in the same source: these may be two people with one name.
func (d *directory) acceptsUnknownID(p *timesheet.Person, id int, from *source) bool {
	other, where := d.staff.ids[id], "on the Researchers sheet"
	if other == "" {
		if from.firstWithID[id] == nil {
			from.firstWithID[id] = p
		}
		first := from.firstWithID[id]
		if idKey(first.ID) == idKey(p.ID) {
			return true
		}
		other, where = first.ID, "at "+first.PersonAt.String()
	}
	if name := d.researchers.Name(id); d.isNewName(xlsx.CodeConflict, "id", p.ID, name) {
		d.AddError(xlsx.CodeConflict, p.PersonAt,
			fmt.Sprintf("%s has the Employee ID %s here, but %s %s.",
				name, timesheet.Quote(p.ID), timesheet.Quote(other), where),
			"If these are two people, give each a row on the Researchers sheet, with their Employee ID. "+
				"If they are one, add this ID to their Also known as.")
	}
	return false
}
