package finance

import (
	"fmt"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/report/internal/sheet"
)

// DaysSheet is the name of the sheet that AddDays adds.
const DaysSheet = "Days"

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

// AddDays has each period's hours as days, for the projects that count in days. For funders that pay by the day, it has
// the claims that follow from them.
func AddDays(b *sheet.Book, l *account.Ledger) {
	if !l.AnyPlanned(l.CountsDays) {
		return
	}
	projects := l.ClaimTotals()
	claims := len(projects) > 0
	setup := layout.PageSetup{
		Name: DaysSheet, Title: "Day-equivalents by reporting period", Portrait: !claims,
		About: "Each researcher's hours in each reporting period as days, to the nearest half day.",
	}
	if claims {
		setup.Title = "Days and claims by reporting period"
		setup.About = "Each researcher's days in each reporting period, their daily rate, and what to claim."
	}
	page := b.Page(setup)
	aboveCost, unbooked := ClaimsAboveCost(l), unbookedClaims(l)
	for _, warning := range []string{ClaimsOverBudget(l), aboveCost, unbooked, daysOverYear(l)} {
		if warning != "" {
			page.Lead(warning, layout.FillWarn)
		}
	}
	b.Explain(page, "Days are hours over the person's or the funder's hours per day (8 where the input gives none), "+
		"to the nearest half."+claimsNote(projects))

	figure := func(title string, decimals int, sum bool) layout.Field {
		return layout.Field{Title: title, Format: layout.FormatHours.With(decimals), Sum: sum, MinWidth: 7}
	}
	rate := func(title string) layout.Field {
		return layout.Field{Title: b.InCurrency(title), Format: layout.FormatMoney, Omit: !claims}
	}
	t := page.List(3, sheet.TextField("Project"), sheet.TextField("Period"), sheet.TextField("Researcher"),
		b.StatusField(),
		sheet.OnlyIf(l.HasBooked(), b.HoursField("Booked hours")), sheet.OnlyIf(l.HasBooked(), b.HoursField("Planned hours")),
		b.HoursField("Hours"), layout.Field{Title: "Hours per day", Format: layout.FormatRate},
		sheet.OnlyIf(claims && l.HasBooked(), figure("Booked days", 2, true)),
		sheet.OnlyIf(claims && l.HasBooked(), figure("Planned days", 2, true)), figure("Days", 1, true),
		sheet.OnlyIf(claims, figure("FTE months", 2, false)), sheet.OnlyIf(claims, figure("Maximum days", 1, false)),
		rate("Personnel cost"), rate("Daily rate"), sheet.OnlyIf(claims, b.MoneyField("Claim")),
		sheet.OnlyIf(claims, b.MoneyField("Cost of the hours")), sheet.OnlyIf(claims, b.MoneyField("Claim less cost")),
		sheet.OnlyIf(aboveCost != "" || unbooked != "", sheet.TextField("To check")))
	var row []layout.Value
	for i := range l.Projects {
		if !l.CountsDays(&l.Projects[i]) {
			continue
		}
		t.Section()
		for s := range l.WorkByPeriod(&l.Projects[i]) {
			row = append(appendDays(b, l, row[:0], s), claimCells(l, s)...)
			t.Add(row...)
		}
	}
	b.TotalsByClass(t)
	if claims {
		addClaimed(b, l, page, projects)
	}
}

func claimsNote(projects []account.ClaimTotal) string {
	const mostNamed = 4
	if len(projects) == 0 {
		return ""
	}
	note := " Maximum days are the funder's days per year for the months employed, at their FTE, less " +
		"parental leave. The daily rate is the person's whole cost in the period over those days, and is not rounded. " +
		"Days over the maximum are not claimed."
	var undivided []string
	for _, c := range projects {
		if len(c.Project.Periods) == 0 {
			undivided = append(undivided, c.Project.Name)
		}
	}
	if len(undivided) > 0 {
		note += fmt.Sprintf(" %s %s no Reporting periods in the input, so whole calendar years stand in for them.",
			words.Some(undivided, mostNamed), words.Agree(len(undivided), "has", "have"))
	}
	return note
}

// appendDays adds the cells of a row up to its days.
func appendDays(b *sheet.Book, l *account.Ledger, row []layout.Value, s account.PeriodWork) []layout.Value {
	days := l.DaysOf(s)
	hours := layout.Num(l.Hours(s.Planned.Hours))
	if l.HasBooked() {
		hours = layout.SumOf(daysBookedHours, daysPlannedHours)
	}
	inDays := func(field int, figure float64) layout.Value {
		if days.LengthVaries { // the row has only the average length, which is right for the sum alone
			return layout.Num(figure)
		}
		return layout.Formula(fmt.Sprintf("{%d}/{%d}", field, daysLength), figure)
	}
	return append(row,
		layout.Str(l.Projects[s.Project].Name), sheet.PeriodCell(s.Period.Name), layout.Str(l.People[s.Researcher].Name),
		sheet.StatusCell(s.Class.Standing()), sheet.AsBooked(b.HoursCell(s.Booked)), b.HoursCell(s.Planned), hours,
		layout.Num(days.Length),
		sheet.AsBooked(inDays(daysBookedHours, days.Booked)), inDays(daysPlannedHours, days.Planned),
		layout.Formula(fmt.Sprintf("ROUND(2*{%d}/{%d},0)/2", daysHours, daysLength), days.Rounded))
}

// claimCells returns the rest of the row, if it has a claim.
func claimCells(l *account.Ledger, s account.PeriodWork) []layout.Value {
	c, ok := l.ClaimFor(s)
	if !ok {
		return nil
	}
	perYear := l.Projects[s.Project].FunderRules.DaysPerYear
	most := layout.Formula(fmt.Sprintf("ROUND(ROUND(2*%g/12*{%d},6),0)/2", perYear, daysFTEMonths), c.MaxDays)
	if c.Days > c.MaxDays {
		most = most.Fill(layout.FillBad)
	}
	return []layout.Value{
		layout.Num(account.RoundTo(l.People[s.Researcher].FTEMonths(s.Period.Months), account.FinestHours)), most,
		layout.Num(c.PersonnelCost),
		layout.Formula(fmt.Sprintf("IF({%d}>0,{%d}/{%[1]d},0)", daysMost, daysPersonnelCost), c.DailyRate),
		layout.Formula(fmt.Sprintf("ROUND({%d}*MIN({%d},{%d}),2)", daysRate, daysWorked, daysMost), c.Claim).Bold(),
		layout.Num(c.Cost), sheet.Difference(daysClaim, daysCost, c.Claim, c.Cost, 2), layout.Str(claimNote(l, s, c)),
	}
}

// addClaimed sets each project's claims against its budget.
func addClaimed(b *sheet.Book, l *account.Ledger, page *layout.Page, projects []account.ClaimTotal) {
	const budgetField, costField, claimsField = 2, 3, 4
	page.Heading("Claims against budgets")
	if !l.PlainMoney() {
		page.Note("Where a project has a balance or other costs, its budget here is what that leaves for pay: " +
			"all pay so far and planned, and what the money that remains would pay for.")
	}
	page.Note("The plan keeps the cost of the hours within each budget. Claims differ from it where days are rounded, " +
		"where pay changes within a period, and where a person's hours in a year are not the funder's days.")
	hasProposals := slices.ContainsFunc(projects, func(c account.ClaimTotal) bool { return c.Class == account.Pending })
	t := page.Table(sheet.TextField("Project"), sheet.OnlyIf(hasProposals, sheet.TextField("Status")),
		b.MoneyField("Budget"),
		b.MoneyField("Cost of the hours"), b.MoneyField("Claims"), b.MoneyField("Claims less cost"),
		b.MoneyField("Budget less claims"))
	for _, c := range projects {
		left := sheet.Difference(budgetField, claimsField, c.Budget, c.Claims, 2)
		if c.Excess() > 0 {
			left = left.Fill(layout.FillBad)
		}
		t.Add(layout.Str(c.Project.Name), sheet.StatusCell(c.Class.Standing()), layout.Num(c.Budget), layout.Num(c.Cost),
			layout.Num(c.Claims).Bold(), sheet.Difference(claimsField, costField, c.Claims, c.Cost, 2), left)
	}
}
