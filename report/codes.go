package report

import (
	"slices"

	"grantplan/internal/workbook/layout"
)

// Codes are what the institution's own systems call people and grants. They are only passed on, always as text.
// A column of them is left out where nobody has one.

func (l *ledger) personCodeFields() []layout.Field {
	anyone := func(code func(personEntry) string) bool {
		return slices.ContainsFunc(l.people, func(p personEntry) bool { return code(p) != "" })
	}
	return []layout.Field{
		onlyIf(anyone(func(p personEntry) string { return p.EmployeeID }), textField("Employee ID")),
		onlyIf(anyone(func(p personEntry) string { return p.StaffCategory }), textField("Staff category")),
	}
}

func (p *personEntry) codes() []layout.Value {
	return []layout.Value{layout.Str(p.EmployeeID), layout.Str(p.StaffCategory)}
}

func projectCodeFields(projects []projectEntry) []layout.Field {
	some := func(code func(projectEntry) string) bool {
		return slices.ContainsFunc(projects, func(p projectEntry) bool { return code(p) != "" })
	}
	return []layout.Field{
		onlyIf(some(func(p projectEntry) string { return p.GrantNumber }), textField("Grant number")),
		onlyIf(some(func(p projectEntry) string { return p.AccountCode }), textField("Account code")),
	}
}

func (p *projectEntry) codes() []layout.Value {
	return []layout.Value{layout.Str(p.GrantNumber), layout.Str(p.AccountCode)}
}

// addFacts adds a row for each pair of a label and a text that is not empty.
func addFacts(page *layout.Page, pairs ...[2]string) {
	for _, pair := range pairs {
		if pair[1] != "" {
			page.Facts(layout.Fact{Label: pair[0], Value: layout.Str(pair[1])})
		}
	}
}

func addPersonCodes(page *layout.Page, p *personEntry) {
	addFacts(page, [2]string{"Employee ID", p.EmployeeID}, [2]string{"Staff category", p.StaffCategory})
}

// addProjectCodes adds a table of the projects that have any.
func addProjectCodes(page *layout.Page, projects []projectEntry) {
	projects = slices.DeleteFunc(projects, func(p projectEntry) bool { return p.GrantNumber+p.AccountCode == "" })
	if len(projects) == 0 {
		return
	}
	t := page.Table(append([]layout.Field{textField("Project")}, projectCodeFields(projects)...)...)
	for _, p := range projects {
		t.Add(append([]layout.Value{layout.Str(p.Name)}, p.codes()...)...)
	}
}
