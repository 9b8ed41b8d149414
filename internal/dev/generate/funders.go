package generate

import (
	"math"
	"slices"

	"grantplan/portfolio"
)

// addFundersRules puts every other researcher on soft money, and gives the first funder salary caps and the
// last a ceiling on days.
func (g *crowd) addFundersRules() {
	for i := 0; i < len(g.p.Researchers); i += 2 {
		g.p.Researchers[i].Cover = new(0.5 + float64(i%3)/4)
	}
	g.p.Researchers[1].HoursPerDay = 7.5
	if n := len(g.p.Funders); n > 0 {
		g.addDayCeiling(portfolio.FunderID(n - 1))
		g.p.Funders[0].FundingRate = 0.8
		g.p.SalaryCaps = []portfolio.SalaryCap{{Cap: 50_000}, {From: firstMonth() + 17, Cap: 61_000}}
	}
}

// addDayCeiling divides a funder's projects into periods of 18 months, and sets the fewest days that the lines allow.
func (g *crowd) addDayCeiling(id portfolio.FunderID) {
	funder := &g.p.Funders[id]
	admit := func(lines []portfolio.Line, periods []portfolio.Span) {
		for _, own := range splitBy(lines, func(l *portfolio.Line) portfolio.ResearcherID { return l.Researcher }) {
			who := &g.p.Researchers[own[0].Researcher]
			for _, months := range periods {
				if days := math.Ceil(2*hoursIn(own, months)/funder.DayLength(who)) / 2; days > 0 {
					funder.DaysPerYear = max(funder.DaysPerYear, math.Ceil(12*days/who.FTEMonths(months)))
				}
			}
		}
	}
	var funded []portfolio.Line
	for i, own := range g.byProject() {
		if project := &g.p.Projects[i]; project.Funder == id {
			var periods []portfolio.Span
			for months := run(hull(own).First, 18); months.First <= hull(own).Last; months = run(months.Last+1, 18) {
				periods = append(periods, months)
				project.Periods = append(project.Periods, portfolio.ReportingPeriod{Name: months.String(), Months: months})
			}
			admit(own, periods)
			funded = slices.Concat(funded, own)
		}
	}
	admit(funded, years(hull(funded), funder.YearStart))
}
