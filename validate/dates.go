package validate

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/validate/internal/dates"
	"grantplan/xlsx"
)

// warnOfDates tells of rows whose months lie outside those of what they belong to.
func (v *view) warnOfDates() {
	for id := range v.Packages {
		v.warnOfOverrun(portfolio.PackageID(id))
	}
	for id := range v.Researchers {
		rows, _ := ownOrBase(v.own.availability, v.base.availability, portfolio.ResearcherID(id))
		v.pay.WarnOfAvailability(&v.Researchers[id], rows)
	}
}

// warnOfOverrun tells of work past its project's End, for which a funder does not pay.
func (v *view) warnOfOverrun(id portfolio.PackageID) {
	p := &v.Packages[id]
	if p.Absent {
		return
	}
	row, _ := ownOrBase(v.own.projects, v.base.projects, p.Project)
	if row.End == (xlsx.When{}) {
		row = cmp.Or(v.base.projects[p.Project], row)
	}
	end := row.End.Month
	if start := v.dates[p.Project].Start; row.End.Ordinal > 0 && start != 0 {
		end = start + portfolio.Month(row.End.Ordinal-1)
	}
	w, _ := ownOrBase(v.own.packages, v.base.packages, id)
	if at := w.At(&w.End); end != 0 && p.Months.Last > end && v.IsNew(xlsx.CodeOrder, at) {
		v.AddWarning(xlsx.CodeConflict, at, v.InScenario(fmt.Sprintf("%s ends in %s, after its project does in %s at %s.",
			w.Name, p.Months.Last, end, row.At(&row.End))),
			"Check both dates. The work package is planned as it stands, past the project's End.")
	}
}

// noteIgnoredDays remembers the days in mid-month that count as whole months, in the rows of this view's own layer.
func (v *view) noteIgnoredDays() {
	note := func(project portfolio.ProjectID, row dates.Row, start, end *xlsx.When, startField any) {
		cells := v.lifetimes[project].IgnoredDays(row, *start, startField, end)
		v.shared.ignoredDays = append(v.shared.ignoredDays, cells...)
	}
	for id, row := range v.own.projects {
		note(id, row, &xlsx.When{Month: row.Start, Day: int32(row.StartDay)}, &row.End, &row.Start)
	}
	for id, w := range v.own.packages {
		note(v.packageKeys[id].project, w, &w.Start, &w.End, &w.Start)
	}
	for a, rows := range v.own.targets {
		for _, row := range rows {
			note(a.project, row, &row.From, &row.To, &row.From)
		}
	}
	for id, rows := range v.own.budgets {
		for _, row := range rows {
			note(id, row, &row.From, &row.To, &row.From)
		}
	}
	for id, rows := range v.own.periods {
		for _, row := range rows {
			note(id, row, &row.From, &row.To, &row.From)
		}
	}
}

// warnOfWholeDays gives one warning for all the days that count as whole months.
func (c *checker) warnOfWholeDays() {
	days := slices.DeleteFunc(c.shared.ignoredDays, func(at xlsx.Ref) bool { return c.shared.periodsMeetAt[at] })
	if len(days) == 0 {
		return
	}
	first := days[0]
	for _, at := range days {
		if cmp.Or(cmp.Compare(at.Sheet, first.Sheet), at.Row-first.Row, at.Col-first.Col) < 0 {
			first = at
		}
	}
	message := "This is a day in mid-month, but the whole month counts."
	if n := len(days) - 1; n > 0 {
		message += fmt.Sprintf(" The same goes for %s.", words.Count(n, "other date"))
	}
	c.AddWarning(xlsx.CodeUnit, first, message,
		"Only a project's first and last month are prorated, by the days in the Start of its first work package "+
			"and the End of its last.")
}
