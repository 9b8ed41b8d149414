package report

import (
	"io"

	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// CSV writes every line that is not empty, booked and tentative ones included; the column "status" tells them apart.
func (r *Report) CSV(w io.Writer) error {
	if r.err != nil {
		return r.err
	}
	out := layout.NewCSV(w, "project", "work_package", "researcher", "month", "hours", "cost", "status", "rate",
		"over_cap", "employee_id", "staff_category", "grant_number", "account_code")
	writeMoney := func(a amount) {
		if r.rounded {
			out.Fixed(r.money(a.cents), 2)
		} else {
			out.Num(r.money(a.cents))
		}
	}
	months := map[portfolio.Month]string{}
	for run := range r.runs() {
		pkg, person := &r.packages[run.pkg], &r.people[run.who]
		project := &r.projects[pkg.Project]
		for m, a := range run.all() {
			if a == (amount{}) {
				continue
			}
			if months[m] == "" {
				months[m] = m.String()
			}
			out.Text(project.Name).Text(pkg.Name).Text(person.Name).Text(months[m]).Num(a.hours)
			writeMoney(a)
			out.Text(string(run.standing)).Num(r.rate(run, m, a))
			writeMoney(run.overCapAt(m))
			out.Text(person.EmployeeID).Text(person.StaffCategory).Text(project.GrantNumber).Text(project.AccountCode).End()
		}
	}
	return out.Flush()
}
