package pay

import (
	"fmt"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/xlsx"
)

// WarnOfLeave tells of rows on Availability that leave it in doubt how many days a funder allows r.
func (c Reader) WarnOfLeave(r *portfolio.Researcher, rows []*templates.Availability, funder string) {
	for _, row := range rows {
		months := portfolio.Span{First: monthOr(row.From, portfolio.Earliest), Last: monthOr(row.To, portfolio.Latest)}
		isParental, at := portfolio.Leave(row.Leave) == portfolio.ParentalLeave, row.At(&row.FTE)
		switch {
		case row.Leave == "" && row.FTE != nil && *row.FTE == 0:
			// With months across the top, one row of the sheet is many of these.
			if c.IsNew(xlsx.CodeAmbiguous, xlsx.Ref{Sheet: at.Sheet, Row: at.Row}) {
				c.AddWarning(xlsx.CodeAmbiguous, at,
					fmt.Sprintf("Which leave is this? An FTE of 0 counts as parental leave, which lowers the days that %s "+
						"allows %s. For any other leave, the daily rate and the claim are then too high.", funder, r.Name),
					`In a column Leave, beside From and To, type "parental" or "other".`)
			}
		case isParental && row.FTE == nil && check.ValueOr(row.HoursPerMonth, r.Capacity(months.First)) > 0:
			if at = row.At(&row.Leave); c.IsNew(xlsx.CodeConflict, at) {
				c.AddWarning(xlsx.CodeConflict, at,
					fmt.Sprintf("%s still has %s a month, but this counts as full parental leave, in which %s allows no days.",
						r.Name, words.Hours(r.Capacity(months.First)), funder),
					"For part-time parental leave, give the FTE that is still worked. For full leave, type 0 as Hours per month.")
			}
		}
	}
}
