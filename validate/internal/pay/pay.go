// Package pay turns a person's rows on Researchers and Availability into their hours and hourly cost in each month:
// contracts, salaries, raises and changes. It knows nothing of projects.
package pay

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/xlsx"
)

// A Reader makes researchers from their rows, in one setup.
type Reader struct {
	*check.Problems
	Settings *templates.Settings
	Scale    portfolio.PayScale // as the function Scale gives it
}

// Researcher returns a person with their terms in every month. There must be at least one contract, and the
// contracts must be as OrderContracts leaves them.
func (c Reader) Researcher(name string, contracts []*templates.Researcher,
	changes []*templates.Availability) portfolio.Researcher {
	row := contracts[0]
	k := c.readContract(row)
	r := portfolio.Researcher{
		Name: name, Contracted: row.Type == "contracted", HourlyCost: k.HourlyCost, HoursPerMonth: k.HoursPerMonth,
		HoursPerYear: check.ValueOr(row.HoursPerYear, math.Inf(1)), From: k.From, To: k.To,
		Pay: k.Pay, Scale: c.Scale, Source: k.Source,
		YearlySource: check.SourceOf(&row.Row, &row.HoursPerYear),
		Cover:        row.Cover, CoverSource: check.SourceOf(&row.Row, &row.Cover), HoursPerDay: row.HoursPerDay,
		EmployeeID: row.EmployeeID, StaffCategory: row.StaffCategory, Tuition: row.Tuition,
	}
	for _, renewal := range contracts[1:] {
		next := c.readContract(renewal)
		next.HoursPerDay = cmp.Or(next.HoursPerDay, k.HoursPerDay)
		r.Renewals, k = append(r.Renewals, next), next
	}
	c.addChanges(&r, contracts, changes)
	c.warnOfLostRaises(&r, contracts, changes)
	return r
}

// Scale reads full-time hours and raises from the settings. It is the zero value if they all have their defaults.
func Scale(s *templates.Settings, problems *check.Problems) (scale portfolio.PayScale) {
	if s.Has(&s.FullTimeHours) {
		scale.FullTimeHours = s.FullTimeHours
	}
	switch {
	case s.Raise == 0:
	case s.PayAsOf != portfolio.Earliest:
		scale.Raise, scale.RaiseMonth, scale.AsOf = s.Raise, cmp.Or(s.RaiseMonth, time.January), s.PayAsOf
		scale.BeforeRaises = s.LaterPayIs == "before raises"
	case s.OK(&s.PayAsOf):
		problems.AddError(xlsx.CodeMissingValue, s.At(&s.Raise),
			"There is a Yearly raise, but the setting Pay as of is blank.",
			"Set Pay as of to a month in which the salaries and hourly costs are as you typed them, such as 2027-01.")
	}
	return scale
}

// CheckRaises refuses raises that, by the last month of the plan, make costs too large to compute with.
func (c Reader) CheckRaises(last portfolio.Month, lastAt xlsx.Ref) {
	const mostGrowth = 1000
	if years := float64(last-c.Scale.AsOf) / 12; math.Pow(1+c.Scale.Raise, years) > mostGrowth {
		s := c.Settings
		c.AddError(xlsx.CodeLimit, s.At(&s.Raise),
			fmt.Sprintf("From %s to %s at %s, this raise would multiply pay by more than %s.",
				c.Scale.AsOf, last, lastAt, words.Number(mostGrowth, 0)),
			"Check the raise, Pay as of and that month.")
	}
}
