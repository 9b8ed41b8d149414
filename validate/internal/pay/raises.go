package pay

import (
	"fmt"
	"math"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/xlsx"
)

// warnOfLostRaises tells of later pay that is typed no lower than the pay before it, and is lower all the same, because
// the earlier pay has had raises since. It was probably read off today's pay scale.
func (c Reader) warnOfLostRaises(r *portfolio.Researcher, contracts []*templates.Researcher,
	changes []*templates.Availability) {
	if c.Scale.Raise == 0 || c.Settings.LaterPayIs != "final" {
		return
	}
	for _, row := range contracts[1:] {
		c.warnIfLower(r, portfolio.MonthOf(row.From), row.At(&row.From))
	}
	for _, row := range changes {
		if !row.From.IsZero() && (row.AnnualSalary != nil || row.MonthlySalary != nil || row.HourlyCost != nil) {
			c.warnIfLower(r, portfolio.MonthOf(row.From), row.At(&row.From))
		}
	}
}

func (c Reader) warnIfLower(r *portfolio.Researcher, m portfolio.Month, at xlsx.Ref) {
	var before, after portfolio.Working // each under the last contract of its month
	for w := range r.Workings(m - 1) {
		before = w
	}
	for w := range r.Workings(m) {
		after = w
	}
	typed := func(w portfolio.Working) float64 { return w.Salary / math.Pow(1+c.Scale.Raise, float64(w.Raises)) }
	isTypedLower := typed(after) < typed(before)-check.Noticeable
	if !isTypedLower && after.Salary < before.Salary-check.Noticeable && c.IsNew(xlsx.CodeAmbiguous, at) {
		c.AddWarning(xlsx.CodeAmbiguous, at,
			fmt.Sprintf("In %s the full-time salary of %s falls from %s to %s, as this row does not get the raises since %s.",
				m, r.Name, words.Number(before.Salary, 0), words.Number(after.Salary, 0), c.Scale.AsOf),
			`If it is typed from today's pay scale, set Later pay is to "before raises" on the Settings sheet.`)
	}
}
