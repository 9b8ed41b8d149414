package closed

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/validate/internal/check"
	"grantplan/xlsx"
)

// warnOfBrokenRules tells of the rules that booked months have already broken, and that no plan can mend.
func (r review) warnOfBrokenRules() {
	if r.Portfolio.Settings.PlanFrom == portfolio.Earliest {
		return
	}
	booked := make([]float64, len(r.Portfolio.Packages))
	byProject := make([][]portfolio.Actual, len(r.Portfolio.Projects))
	byResearcher := make([][]portfolio.Actual, len(r.Portfolio.Researchers))
	for _, a := range r.Portfolio.Actuals {
		project := r.Portfolio.Packages[a.Package].Project
		booked[a.Package] += a.Hours
		byProject[project], byResearcher[a.Researcher] = append(byProject[project], a), append(byResearcher[a.Researcher], a)
	}
	open := make([][]portfolio.Span, len(r.Portfolio.Projects))
	for i := range r.Portfolio.Packages {
		p := &r.Portfolio.Packages[i]
		booked[i] += p.Unbooked
		if months := r.Portfolio.Settings.Open(p.Months); months.Len() > 0 {
			open[p.Project] = append(open[p.Project], months)
		}
	}
	r.warnOfEndedShort(booked)
	for id, actuals := range byProject {
		r.warnIfOverspent(portfolio.ProjectID(id), actuals, open[id])
	}
	for id, actuals := range byResearcher {
		r.warnIfOverCap(portfolio.ResearcherID(id), actuals)
		r.warnIfOverDays(portfolio.ResearcherID(id), actuals)
	}
}

func (r review) warnIfOverspent(id portfolio.ProjectID, actuals []portfolio.Actual, open []portfolio.Span) {
	compare := func(months portfolio.Span, budget float64, at xlsx.Ref, what string) {
		var spent float64
		for _, a := range actuals {
			if months.Contains(a.Month) {
				spent += a.Cost
			}
		}
		isOpen := slices.ContainsFunc(open, func(s portfolio.Span) bool { return s.Intersect(months).Len() > 0 })
		money := func(x float64) string { return words.Money(x, r.Portfolio.Settings.Currency) }
		if spent-budget <= check.Noticeable {
			return
		}
		state, outlook := "has no month left to plan, and is", "No plan can change this."
		if isOpen {
			state, outlook = "is already", "While budgets are hard, nothing more is spent under it."
		}
		r.AddWarning(xlsx.CodeBrokenRule, at,
			fmt.Sprintf("%s %s overspent by %s: %s is booked against a budget of %s.",
				what, state, money(spent-budget), money(spent), money(budget)),
			"Check the budget and the Actuals. "+outlook)
	}
	if len(actuals) == 0 {
		return
	}
	project := r.Projects[id]
	if r.isPayOnly(id) {
		compare(portfolio.Always(), project.Budget, project.At(&project.Budget), "Project "+project.Name)
	}
	for i, b := range r.Portfolio.Projects[id].PeriodBudgets {
		compare(b.Months, b.Budget, r.BudgetsAt[id][i], fmt.Sprintf("The period %s of %s", b.Months, project.Name))
	}
}

func (r review) warnIfOverCap(id portfolio.ResearcherID, actuals []portfolio.Actual) {
	if len(actuals) == 0 {
		return
	}
	person := r.Researchers[id]
	r.warnOfYears(person.Name, actuals, check.ValueOr(person.HoursPerYear, math.Inf(1)),
		time.January, person.At(&person.HoursPerYear))
	for i := range r.Funders {
		funder := &r.Funders[i]
		if funder.HoursPerYear == nil {
			continue
		}
		funded := slices.DeleteFunc(slices.Clone(actuals), func(a portfolio.Actual) bool {
			return int(r.Portfolio.Projects[r.Portfolio.Packages[a.Package].Project].Funder) != i
		})
		r.warnOfYears(person.Name+" on projects of "+funder.Name, funded, *funder.HoursPerYear,
			funder.YearStart, funder.At(&funder.HoursPerYear))
	}
}

func (r review) warnOfYears(who string, actuals []portfolio.Actual, limit float64, start time.Month, at xlsx.Ref) {
	hours := map[portfolio.Month]float64{} // by the first month of the year
	for _, a := range actuals {
		hours[a.Month.YearFrom(start).First] += a.Hours
	}
	for _, first := range slices.Sorted(maps.Keys(hours)) {
		if hours[first]-limit > check.Noticeable {
			r.AddWarning(xlsx.CodeBrokenRule, at,
				fmt.Sprintf("The cap of %s a year is already exceeded: %s are booked for %s in %s.",
					words.Hours(limit), words.Hours(hours[first]), who, first.YearFrom(start)),
				"Check the cap and the Actuals. No further hours are planned under it in that year.")
		}
	}
}

// warnIfOverDays tells of the ceilings on a researcher's days that booked hours already exceed.
func (r review) warnIfOverDays(id portfolio.ResearcherID, actuals []portfolio.Actual) {
	var rules []portfolio.Rule // in the order of the actuals
	booked, person := map[portfolio.Rule]float64{}, &r.Portfolio.Researchers[id]
	count := func(rule portfolio.Rule, a portfolio.Actual) {
		if _, known := booked[rule]; !known {
			rules = append(rules, rule)
		}
		booked[rule] += a.Hours * r.Portfolio.Funders[rule.Funder].HourWeight(person, rule.Months, a.Month)
	}
	for _, a := range actuals {
		project := r.Portfolio.Packages[a.Package].Project
		f := r.Portfolio.Projects[project].Funder
		if f == portfolio.NoFunder || r.Portfolio.Funders[f].DaysPerYear == 0 {
			continue
		}
		year := a.Month.YearFrom(r.Portfolio.Funders[f].YearStart)
		count(portfolio.Rule{Kind: portfolio.YearlyDays, Researcher: id, Funder: f, Months: year}, a)
		for _, period := range r.Portfolio.Projects[project].Periods {
			if period.Months.Contains(a.Month) {
				count(portfolio.Rule{
					Kind: portfolio.PeriodDays, Project: project, Researcher: id, Funder: f, Months: period.Months,
				}, a)
			}
		}
	}
	for _, rule := range rules {
		funder, row := &r.Portfolio.Funders[rule.Funder], &r.Funders[rule.Funder]
		day := funder.DayLengthIn(person, rule.Months)
		if booked[rule]-day*funder.MaxDays(person, rule.Months) > check.Noticeable {
			r.AddWarning(xlsx.CodeBrokenRule, row.At(&row.DaysPerYear),
				fmt.Sprintf("Booked work comes to %s, which is more than %s.",
					words.Amount(booked[rule]/day, 2, "day"), r.Portfolio.Describe(rule)),
				"Check the FTE and the Actuals. Days over the ceiling cannot be claimed, and no further ones are planned.")
		}
	}
}
