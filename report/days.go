package report

import (
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
)

const daysSheet = "Days"

// The fields of the sheet of days that its formulas use.
const (
	daysBookedHours = iota + 4
	daysPlannedHours
	daysHours
	daysLength
	daysBooked
	daysPlanned
	daysWorked
	daysFTEMonths
	daysMost
	daysPersonnelCost
	daysRate
	daysClaim
	daysCost
)

// daysSheet has each period's hours as days and, for funders that pay by the day, the claims that follow from them.
func (b *book) daysSheet() {
	projects := b.claimedByProject()
	claims := len(projects) > 0
	setup := layout.PageSetup{
		Name: daysSheet, Title: "Day-equivalents by reporting period", Portrait: !claims,
		About: "Each researcher's hours in each reporting period as days, to the nearest half day.",
	}
	if claims {
		setup.Title = "Days and claims by reporting period"
		setup.About = "Each researcher's days in each reporting period, their daily rate, and what to claim."
	}
	page := b.Page(setup)
	for _, warning := range []string{b.claimsOverBudget(), b.daysOverYear()} {
		if warning != "" {
			page.Lead(warning, layout.FillWarn)
		}
	}
	b.explain(page, "Days are hours over the person's or the funder's hours per day (8 where the input gives none), "+
		"to the nearest half."+claimsNote(projects))

	figure := func(title string, decimals int, sum bool) layout.Field {
		return layout.Field{Title: title, Format: layout.FormatHours.With(decimals), Sum: sum, MinWidth: 7}
	}
	rate := func(title string) layout.Field {
		return layout.Field{Title: b.inCurrency(title), Format: layout.FormatMoney, Omit: !claims}
	}
	t := page.List(3, textField("Project"), textField("Period"), textField("Researcher"), b.statusField(),
		onlyIf(b.booked(), b.hoursField("Booked hours")), onlyIf(b.booked(), b.hoursField("Planned hours")),
		b.hoursField("Hours"), layout.Field{Title: "Hours per day", Format: layout.FormatRate},
		onlyIf(claims && b.booked(), figure("Booked days", 2, true)),
		onlyIf(claims && b.booked(), figure("Planned days", 2, true)), figure("Days", 1, true),
		onlyIf(claims, figure("FTE months", 2, false)), onlyIf(claims, figure("Maximum days", 1, false)),
		rate("Personnel cost"), rate("Daily rate"), onlyIf(claims, b.moneyField("Claim")),
		onlyIf(claims, b.moneyField("Cost of the hours")), onlyIf(claims, b.moneyField("Claim less cost")))
	var row []layout.Value
	for i := range b.projects {
		t.Section()
		for s := range b.stints(&b.projects[i]) {
			row = append(b.appendDays(row[:0], s), b.claimCells(s)...)
			t.Add(row...)
		}
	}
	b.totalsByClass(t)
	if claims {
		b.addClaimed(page, projects)
	}
}

func claimsNote(projects []claimed) string {
	const mostNamed = 4
	if len(projects) == 0 {
		return ""
	}
	note := " Maximum days are the funder's days per year for the months employed, at their FTE. The daily rate is the " +
		"person's whole cost in the period over those days, and is not rounded. Days over the maximum are not claimed."
	var undivided []string
	for _, c := range projects {
		if len(c.project.Periods) == 0 {
			undivided = append(undivided, c.project.Name)
		}
	}
	if len(undivided) > 0 {
		note += fmt.Sprintf(" %s %s no Reporting periods in the input, so whole calendar years stand in for them.",
			words.Some(undivided, mostNamed), words.Agree(len(undivided), "has", "have"))
	}
	return note
}

// appendDays adds the cells of a row up to its days.
func (b *book) appendDays(row []layout.Value, s stint) []layout.Value {
	length, days := b.daysOf(s)
	hours := layout.Num(b.hours(s.planned.hours))
	if b.booked() {
		hours = layout.SumOf(daysBookedHours, daysPlannedHours)
	}
	inDays := func(field int, a amount) layout.Value {
		return layout.Formula(fmt.Sprintf("{%d}/{%d}", field, daysLength), b.hours(a.hours)/length)
	}
	return append(row,
		layout.Str(b.projects[s.project].Name), periodCell(s.period.Name), layout.Str(b.people[s.who].Name),
		statusCell(s.class.standing()), asBooked(b.hoursCell(s.booked)), b.hoursCell(s.planned), hours, layout.Num(length),
		asBooked(inDays(daysBookedHours, s.booked)), inDays(daysPlannedHours, s.planned),
		layout.Formula(fmt.Sprintf("ROUND(2*{%d}/{%d},0)/2", daysHours, daysLength), days))
}

// claimCells returns the rest of the row, if it has a claim.
func (b *book) claimCells(s stint) []layout.Value {
	c, ok := b.claimFor(s)
	if !ok {
		return nil
	}
	perYear := b.funder(&b.projects[s.project]).DaysPerYear
	most := layout.Formula(fmt.Sprintf("ROUND(ROUND(2*%g/12*{%d},6),0)/2", perYear, daysFTEMonths), c.MaxDays)
	if c.Days > c.MaxDays {
		most = most.Fill(layout.FillBad)
	}
	return []layout.Value{
		layout.Num(roundTo(b.people[s.who].FTEMonths(s.period.Months), finestHours)), most, layout.Num(c.PersonnelCost),
		layout.Formula(fmt.Sprintf("IF({%d}>0,{%d}/{%[1]d},0)", daysMost, daysPersonnelCost), c.DailyRate),
		layout.Formula(fmt.Sprintf("ROUND({%d}*MIN({%d},{%d}),2)", daysRate, daysWorked, daysMost), c.Claim).Bold(),
		layout.Num(c.Cost), difference(daysClaim, daysCost, c.Claim, c.Cost, 2),
	}
}

// addClaimed sets each project's claims against its budget.
func (b *book) addClaimed(page *layout.Page, projects []claimed) {
	const budgetField, costField, claimsField = 2, 3, 4
	page.Heading("Claims against budgets")
	page.Note("The plan keeps the cost of the hours within each budget. Claims differ from it where days are rounded, " +
		"where pay changes within a period, and where a person's hours in a year are not the funder's days.")
	hopes := slices.ContainsFunc(projects, func(c claimed) bool { return c.class == pending })
	t := page.Table(textField("Project"), onlyIf(hopes, textField("Status")), b.moneyField("Budget"),
		b.moneyField("Cost of the hours"), b.moneyField("Claims"), b.moneyField("Claims less cost"),
		b.moneyField("Budget less claims"))
	for _, c := range projects {
		left := difference(budgetField, claimsField, c.budget, c.claims, 2)
		if c.excess() > 0 {
			left = left.Fill(layout.FillBad)
		}
		t.Add(layout.Str(c.project.Name), statusCell(c.class.standing()), layout.Num(c.budget), layout.Num(c.cost),
			layout.Num(c.claims).Bold(), difference(claimsField, costField, c.claims, c.cost, 2), left)
	}
}
