package sheet

import (
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/workbook/layout"
)

// Codes are what the institution's own systems call people and grants. They are only passed on, always as text.
// A column of them is left out where nobody has one.

// PersonCodeFields are the columns of a person's codes.
func PersonCodeFields(l *account.Ledger) []layout.Field {
	anyone := func(code func(account.Person) string) bool {
		return slices.ContainsFunc(l.People, func(p account.Person) bool { return code(p) != "" })
	}
	return []layout.Field{
		OnlyIf(anyone(func(p account.Person) string { return p.EmployeeID }), TextField("Employee ID")),
		OnlyIf(anyone(func(p account.Person) string { return p.StaffCategory }), TextField("Staff category")),
	}
}

// PersonCodes are the cells for PersonCodeFields.
func PersonCodes(p *account.Person) []layout.Value {
	return []layout.Value{layout.Str(p.EmployeeID), layout.Str(p.StaffCategory)}
}

// ProjectCodeFields are the columns of the codes that some projects have.
func ProjectCodeFields(projects []account.Project) []layout.Field {
	some := func(code func(account.Project) string) bool {
		return slices.ContainsFunc(projects, func(p account.Project) bool { return code(p) != "" })
	}
	return []layout.Field{
		OnlyIf(some(func(p account.Project) string { return p.GrantNumber }), TextField("Grant number")),
		OnlyIf(some(func(p account.Project) string { return p.AccountCode }), TextField("Account code")),
	}
}

// ProjectCodes are the cells for ProjectCodeFields.
func ProjectCodes(p *account.Project) []layout.Value {
	return []layout.Value{layout.Str(p.GrantNumber), layout.Str(p.AccountCode)}
}

// AddFacts adds a row for each pair of a label and a text that is not empty.
func AddFacts(page *layout.Page, pairs ...[2]string) {
	for _, pair := range pairs {
		if pair[1] != "" {
			page.Facts(layout.Fact{Label: pair[0], Value: layout.Str(pair[1])})
		}
	}
}

// AddPersonCodes adds a row for each code that a person has.
func AddPersonCodes(page *layout.Page, p *account.Person) {
	AddFacts(page, [2]string{"Employee ID", p.EmployeeID}, [2]string{"Staff category", p.StaffCategory})
}

// AddProjectCodes adds a table of the projects that have any.
func AddProjectCodes(page *layout.Page, projects []account.Project) {
	projects = slices.DeleteFunc(projects, func(p account.Project) bool { return p.GrantNumber+p.AccountCode == "" })
	if len(projects) == 0 {
		return
	}
	t := page.Table(append([]layout.Field{TextField("Project")}, ProjectCodeFields(projects)...)...)
	for _, p := range projects {
		t.Add(append([]layout.Value{layout.Str(p.Name)}, ProjectCodes(&p)...)...)
	}
}
