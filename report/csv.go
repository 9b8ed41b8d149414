package report

import (
	"io"

	"grantplan/internal/account"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// CSV writes every line that is not empty, booked and tentative ones included; the column "status" tells them apart.
func (r *Report) CSV(w io.Writer) error {
	if r.err != nil {
		return r.err
	}
	out := layout.NewCSV(w, "project", "work_package", "researcher", "month", "hours", "cost", "status", "rate",
		"over_cap", "employee_id", "staff_category", "grant_number", "account_code", "tuition")
	writeMoney := func(a account.Amount) {
		if r.ledger.Rounded {
			out.Fixed(r.ledger.Money(a.Cents), 2)
		} else {
			out.Num(r.ledger.Money(a.Cents))
		}
	}
	months := map[portfolio.Month]string{}
	for run := range r.ledger.Runs() {
		pkg, person := &r.ledger.Packages[run.Package], &r.ledger.People[run.Researcher]
		project := &r.ledger.Projects[pkg.Project]
		for m, a := range run.All() {
			if a == (account.Amount{}) {
				continue
			}
			if months[m] == "" {
				months[m] = m.String()
			}
			out.Text(project.Name).Text(pkg.Name).Text(person.Name).Text(months[m]).Num(a.Hours)
			writeMoney(a)
			out.Text(string(run.Standing)).Num(r.ledger.Rate(run, m, a))
			writeMoney(run.OverCapAt(m))
			out.Text(person.EmployeeID).Text(person.StaffCategory).Text(project.GrantNumber).Text(project.AccountCode)
			writeMoney(r.ledger.Tuition(run, m, a))
			out.End()
		}
	}
	return out.Flush()
}
