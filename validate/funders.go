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
		DaysPerYear: row.DaysPerYear, DaysSource: sourceOf(&row.Row, &row.DaysPerYear), FundingRate: row.FundingRate,
	}
}

// addSalaryCaps takes any funder that the Funders sheet or a project names.
func (c *checker) addSalaryCaps() {
	for i := range c.in.SalaryCaps {
		row := &c.in.SalaryCaps[i]
		if f, ok := c.funders.Find(row.Funder, row.At(&row.Funder)); ok && row.OK() {
			c.p.SalaryCaps = append(c.p.SalaryCaps,
				portfolio.SalaryCap{Funder: portfolio.FunderID(f), From: row.From, Cap: row.Cap})
		}
	}
}

// warnOfGuessedSalaries tells where a cap bites on an hourly cost whose on-costs are not known, and so on a salary
// that may be too high.
func (c *checker) warnOfGuessedSalaries() {
	if len(c.p.SalaryCaps) == 0 {
		return
	}
	for i := range c.p.Packages {
		w := &c.p.Packages[i]
		for _, id := range w.Team {
			who, row, f := &c.p.Researchers[id], c.layers[0].researchers[id], c.funderOf[w.Project]
			if !row.Has(&row.HourlyCost) || row.OnCosts != nil || who.Pay.OnCosts > 0 {
				continue
			}
			for m := range w.Months.All() {
				if at := row.At(&row.HourlyCost); c.p.Charge(f, who, m) < who.Rate(m) && c.isNew(xlsx.CodeAmbiguous, at) {
					c.AddWarning(xlsx.CodeAmbiguous, at,
						fmt.Sprintf("With no On-costs, the Hourly cost of %s comes to a salary of %s, which is over the cap of %s.",
							who.Name, words.Money(who.Terms(m).Salary, c.p.Settings.Currency), c.p.Funders[f].Name),
						"The cap is on salary alone. Give the salary, or the On-costs that the Hourly cost includes (0 if none).")
				}
			}
		}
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
