package validate

import (
	"fmt"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/validate/internal/check"
	"grantplan/xlsx"
)

// warnOfDays tells of input that would make a claim for days wrong.
func (c *checker) warnOfDays() {
	for i := range c.in.Funders {
		if row := &c.in.Funders[i]; row.HoursPerDay > 0 && row.HoursPerDay < check.ShortestDay {
			c.AddWarning(xlsx.CodeImplausible, row.At(&row.HoursPerDay),
				fmt.Sprintf("A day of %s looks like a part-timer's, but Hours per day is for full time.",
					words.Hours(row.HoursPerDay)),
				"Type the hours of a full-time day. Each person's FTE already allows for part time.")
		}
	}
	for _, v := range c.views {
		for id, funder := range c.fundersOfDays(v) {
			if funder != "" {
				rows, _ := ownOrBase(v.own.availability, v.base.availability, portfolio.ResearcherID(id))
				v.pay.WarnOfLeave(&v.Researchers[id], rows, funder)
			}
		}
	}
}

// fundersOfDays names, for each researcher, a funder that pays for their work by the day, if there is one.
func (c *checker) fundersOfDays(v *view) []string {
	names := make([]string, len(v.Researchers))
	note := func(project portfolio.ProjectID, team ...portfolio.ResearcherID) {
		if f := c.funderOf[project]; f != portfolio.NoFunder && c.p.Funders[f].DaysPerYear > 0 {
			for _, id := range team {
				names[id] = c.p.Funders[f].Name
			}
		}
	}
	for i := range v.Packages {
		note(v.Packages[i].Project, v.Packages[i].Team...)
	}
	for _, a := range c.p.Actuals {
		note(v.Packages[a.Package].Project, a.Researcher)
	}
	return names
}
