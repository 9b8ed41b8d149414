package validate

import (
	"fmt"
	"math"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/xlsx"
)

func funderFrom(row *templates.Funder) portfolio.Funder {
	return portfolio.Funder{
		Name: row.Name, HoursPerYear: check.ValueOr(row.HoursPerYear, math.Inf(1)), YearStart: row.YearStart,
		IndirectRate: row.IndirectRate, HoursPerDay: row.HoursPerDay, Source: row.At(&row.HoursPerYear).String(),
		DaysPerYear: row.DaysPerYear, DaysSource: check.SourceOf(&row.Row, &row.DaysPerYear), FundingRate: row.FundingRate,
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

// warnOfCapOnHourlyCost warns where a salary cap lowers an hourly cost whose on-costs are not known. The salary
// that is worked back from it may be too high.
func (c *checker) warnOfCapOnHourlyCost() {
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
				if at := row.At(&row.HourlyCost); c.p.Charge(f, who, m) < who.Rate(m) && c.IsNew(xlsx.CodeAmbiguous, at) {
					c.AddWarning(xlsx.CodeAmbiguous, at,
						fmt.Sprintf("With no On-costs, the Hourly cost of %s comes to a salary of %s, which is over the cap of %s.",
							who.Name, words.Money(who.Terms(m).Salary, c.p.Settings.Currency), c.p.Funders[f].Name),
						"The cap is on salary alone. Give the salary, or the On-costs that the Hourly cost includes (0 if none).")
				}
			}
		}
	}
}
