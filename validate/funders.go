package validate

import (
	"fmt"
	"math"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/xlsx"
)

func funderFrom(row *templates.Funder) portfolio.Funder {
	return portfolio.Funder{
		Name: row.Name, HoursPerYear: valueOr(row.HoursPerYear, math.Inf(1)), YearStart: row.YearStart,
		IndirectRate: row.IndirectRate, HoursPerDay: row.HoursPerDay, Source: row.At(&row.HoursPerYear).String(),
		DaysPerYear: row.DaysPerYear, DaysSource: sourceOf(&row.Row, &row.DaysPerYear),
	}
}

// warnIfOverDays tells of the ceilings on a researcher's days that booked hours already exceed.
func (c *checker) warnIfOverDays(id portfolio.ResearcherID, actuals []portfolio.Actual) {
	var rules []portfolio.Rule // in the order of the actuals
	booked := map[portfolio.Rule]float64{}
	count := func(rule portfolio.Rule, hours float64) {
		if _, known := booked[rule]; !known {
			rules = append(rules, rule)
		}
		booked[rule] += hours
	}
	for _, a := range actuals {
		project := c.p.Packages[a.Package].Project
		f := c.funderOf[project]
		if f == portfolio.NoFunder || c.p.Funders[f].DaysPerYear == 0 {
			continue
		}
		year := a.Month.YearFrom(c.p.Funders[f].YearStart)
		count(portfolio.Rule{Kind: portfolio.YearlyDays, Researcher: id, Funder: f, Months: year}, a.Hours)
		for _, period := range c.p.Projects[project].Periods {
			if period.Months.Contains(a.Month) {
				count(portfolio.Rule{
					Kind: portfolio.PeriodDays, Project: project, Researcher: id, Funder: f, Months: period.Months,
				}, a.Hours)
			}
		}
	}
	for _, rule := range rules {
		funder, row, person := &c.p.Funders[rule.Funder], &c.in.Funders[rule.Funder], &c.p.Researchers[id]
		if day := funder.DayLength(person); booked[rule]-day*funder.MaxDays(person, rule.Months) > noticeable {
			c.AddWarning(xlsx.CodeBrokenRule, row.At(&row.DaysPerYear),
				fmt.Sprintf("Booked work comes to %s, which is more than %s.",
					words.Amount(booked[rule]/day, 2, "day"), c.p.Describe(rule)),
				"Check the FTE and the Actuals. Days over the ceiling cannot be claimed, and no further ones are planned.")
		}
	}
}
