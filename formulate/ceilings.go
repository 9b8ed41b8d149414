package formulate

import (
	"iter"
	"math"
	"slices"
	"time"

	"grantplan/portfolio"
)

// A ceiling limits a researcher's hours over longer than a month: in each year, or in one reporting period.
type ceiling struct {
	portfolio.Rule
	yearStart time.Month // 0 if the rule has its months
}

// periods yields the spans over which c holds, as far as they may meet some months.
func (c ceiling) periods(months portfolio.Span) iter.Seq[portfolio.Span] {
	if c.yearStart == 0 {
		return slices.Values([]portfolio.Span{c.Months})
	}
	return years(months, c.yearStart)
}

// years yields the years, each beginning in start, that meet the months.
func years(months portfolio.Span, start time.Month) iter.Seq[portfolio.Span] {
	return func(yield func(portfolio.Span) bool) {
		for month := months.First.YearFrom(start).First; month <= months.Last; month += 12 {
			if !yield(month.YearFrom(start)) {
				return
			}
		}
	}
}

var noLimit = math.Inf(1)

// ceilings returns those that a researcher's hours on a project count towards, in any setup.
func (in *inputs) ceilings(r portfolio.ResearcherID, p portfolio.ProjectID) (all []ceiling) {
	note := func(applies bool, rule portfolio.Rule, yearStart time.Month) {
		rule.Researcher = r
		if applies && !slices.Contains(all, ceiling{rule, yearStart}) {
			all = append(all, ceiling{rule, yearStart})
		}
	}
	for i := range in.setups {
		who, project := &in.setups[i].Researchers[r], &in.setups[i].Projects[p]
		note(!who.Absent && who.HoursPerYear != noLimit, portfolio.Rule{Kind: portfolio.YearlyCap}, time.January)
		if project.Absent || project.Funder == portfolio.NoFunder {
			continue
		}
		id, f := project.Funder, &in.Funders[project.Funder]
		note(f.HoursPerYear != noLimit, portfolio.Rule{Kind: portfolio.FunderCeiling, Funder: id}, f.YearStart)
		note(f.DaysPerYear > 0, portfolio.Rule{Kind: portfolio.YearlyDays, Funder: id}, f.YearStart)
		for _, period := range project.Periods {
			note(f.DaysPerYear > 0, portfolio.Rule{Kind: portfolio.PeriodDays, Project: p, Funder: id, Months: period.Months}, 0)
		}
	}
	return all
}

// hourWeight returns what an hour of a month counts for under a ceiling, in a setup.
func (in *inputs) hourWeight(setup int, r portfolio.Rule, m portfolio.Month) float64 {
	if r.Kind != portfolio.YearlyDays && r.Kind != portfolio.PeriodDays {
		return 1
	}
	return in.Funders[r.Funder].HourWeight(&in.setups[setup].Researchers[r.Researcher], r.Months, m)
}

// mostHours returns what a ceiling allows in a setup, booked hours included.
func (in *inputs) mostHours(setup int, r portfolio.Rule) float64 {
	s := &in.setups[setup].Setup
	isThePeriod := func(p portfolio.ReportingPeriod) bool { return p.Months == r.Months }
	switch l := in.LimitOf(r, s); {
	case l.Figure == nil,
		r.Kind == portfolio.PeriodDays && !slices.ContainsFunc(s.Projects[r.Project].Periods, isThePeriod):
		return noLimit
	case l.Grain > 0:
		return math.Floor(*l.Figure*l.Scale/l.Grain+0.5+1e-9) * l.Grain
	default:
		return *l.Figure * l.Scale
	}
}
