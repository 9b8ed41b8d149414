package validate

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/xlsx"
)

// warnOfDates tells of rows whose months lie outside those of what they belong to.
func (v *view) warnOfDates() {
	for id := range v.Packages {
		v.warnOfOverrun(portfolio.PackageID(id))
	}
	for id := range v.Researchers {
		rows, _ := pick(v.own.availability, v.base.availability, portfolio.ResearcherID(id))
		for _, row := range rows {
			if v.isOwnOrBase(row.Scenario) && v.warnOfIdleChange(&v.Researchers[id], row) {
				break // one cause explains them all
			}
		}
		v.warnOfPartTimeShare(v.Researchers[id], rows)
	}
}

// warnOfOverrun tells of work past its project's End, for which a funder does not pay.
func (v *view) warnOfOverrun(id portfolio.PackageID) {
	p := &v.Packages[id]
	if p.Absent {
		return
	}
	row, _ := pick(v.own.projects, v.base.projects, p.Project)
	if row.End == (xlsx.When{}) {
		row = cmp.Or(v.base.projects[p.Project], row)
	}
	end := row.End.Month
	if start := v.starts[p.Project]; row.End.Ordinal > 0 && start != 0 {
		end = start + portfolio.Month(row.End.Ordinal-1)
	}
	w, _ := pick(v.own.packages, v.base.packages, id)
	if at := w.At(&w.End); end != 0 && p.Months.Last > end && v.isNew(xlsx.CodeOrder, at) {
		v.AddWarning(xlsx.CodeConflict, at, v.inScenario(fmt.Sprintf("%s ends in %s, after its project does in %s at %s.",
			w.Name, p.Months.Last, end, row.At(&row.End))),
			"Check both dates. The work package is planned as it stands, past the project's End.")
	}
}

// warnOfIdleChange tells of a row of Availability that gives hours outside every contract, as if to renew one, or
// that changes pay where there is none.
func (v *view) warnOfIdleChange(r *portfolio.Researcher, row *templates.Availability) bool {
	months := portfolio.Span{First: monthOr(row.From, portfolio.Earliest), Last: monthOr(row.To, portfolio.Latest)}
	contracts := append([]portfolio.Contract{{From: r.From, To: r.To}}, r.Renewals...)
	meets := slices.ContainsFunc(contracts, func(k portfolio.Contract) bool {
		term := portfolio.Span{First: monthOr(k.From, portfolio.Earliest), Last: monthOr(k.To, portfolio.Latest)}
		return term.Intersect(months).Len() > 0
	})
	givesHours := valueOr(row.HoursPerMonth, 0)+valueOr(row.FTE, 0) > 0
	const remedy = "Availability never extends a contract. Change its From or To on the Researchers sheet, " +
		"or add a row there for the next contract."
	switch {
	case givesHours && !meets:
		v.AddWarning(xlsx.CodeImplausible, row.At(&row.From),
			fmt.Sprintf("%s has no contract %s, so this row gives no hours.", r.Name, during(months)), remedy)
	case givesHours && !row.To.IsZero() && r.Employed(months.Last) == 0:
		v.AddWarning(xlsx.CodeImplausible, row.At(&row.To),
			fmt.Sprintf("%s has no contract in %s, so this row gives no hours then.", r.Name, months.Last), remedy)
	case !meets && row.HoursPerMonth == nil && row.FTE == nil:
		v.AddWarning(xlsx.CodeUnused, row.At(&row.From),
			fmt.Sprintf("%s has no contract %s, so this row has no effect on the plan.", r.Name, during(months)), remedy)
	default:
		return false
	}
	return true
}

// warnOfPartTimeShare tells a part-timer's percentages under months, which no header explains, from shares of their
// own hours. Such a cell is the place of its month too.
func (v *view) warnOfPartTimeShare(r portfolio.Researcher, rows []*templates.Availability) {
	r.Changes = nil
	for _, row := range rows {
		if valueOr(row.FTE, 0) == 0 || row.At(&row.FTE) != row.At(&row.From) || !v.isOwnOrBase(row.Scenario) {
			continue
		}
		month := portfolio.MonthOf(row.From)
		if own := r.Terms(month).FTE; r.Employed(month) == 1 && own < 0.99 {
			v.AddWarning(xlsx.CodeAmbiguous, row.At(&row.FTE),
				fmt.Sprintf("%s is read as a part of full time, and not of the hours of %s, who works %s.",
					words.Percent(*row.FTE), r.Name, words.Percent(own)),
				"If a part of their own hours is meant, type the hours in this row.")
			return
		}
	}
}

// shareMonth gives the month in which two periods meet to the one that has more of its days, or else to the earlier,
// since hours are planned in whole months. A period that has no other month keeps it.
func (v *view) shareMonth(earlier, later *portfolio.Span, ends, starts dates) {
	month, lastDay, firstDay := later.First, max(1, int(ends.to.Day)), int(starts.from.Day)
	meet := earlier.Last == month && firstDay >= lastDay && (ends.to.Day > 0 || firstDay == 2)
	if !meet || earlier.Len() == 1 && later.Len() == 1 {
		return
	}
	owner := "the period before"
	if later.Len() > 1 && (earlier.Len() == 1 || 2*lastDay >= month.LastDay().Day()) {
		later.First++
	} else {
		earlier.Last, owner = month-1, "this period"
	}
	at := starts.At(starts.from)
	put(&v.meetings, at, true)
	put(&v.meetings, ends.At(ends.to), true)
	v.AddWarning(xlsx.CodeAmbiguous, at,
		fmt.Sprintf("Two periods meet in mid-month, here and at %s. Hours are planned in whole months, so all of %s "+
			"goes to %s.", ends.At(ends.to), month, owner),
		"To choose, end one period with a whole month and start the next with the month after.")
}
