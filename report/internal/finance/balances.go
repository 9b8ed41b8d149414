package finance

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/report/internal/phrase"
	"grantplan/report/internal/sheet"
)

// BalancesSheet is the name of the sheet that AddBalances adds.
const BalancesSheet = "Balances"

// The fields of a project's table of months. The four of a course come twice: under the plan, and as it stands.
const (
	balanceMonth = iota
	balanceOpening
	balanceInstalments
	balanceOther
	balanceOtherWithoutRate
	balanceRate
	balancePlanned
	balanceAsItStands = balancePlanned + courseFields
)

const (
	coursePay = iota
	courseTuition
	courseIndirect
	courseBalance
	courseFields
)

// MostForecastCharts is how many projects get a chart of their balances.
const MostForecastCharts = 24

// The limits of the tables of months: how many there are, and the length of each.
const mostForecastTables, mostForecastMonths = 200, 600

// mostMonthsOverChart is the longest table of months that leaves room for its chart on an upright page.
const mostMonthsOverChart = 30

// ShownForecasts returns those of the grants and proposals that are not over, the first to run out first. It returns
// none if they would only repeat the budgets, as no target is typed and nothing but pay comes off any budget.
func ShownForecasts(l *account.Ledger) (shown []*account.Forecast) {
	all, worthShowing := l.Forecasts(), !l.PlainMoney()
	for i := range all {
		f := &all[i]
		if c := f.Project.BudgetFor; c != account.ScenarioOnly && l.Plans(c) &&
			l.Open.Intersect(f.Project.Fund.Months).Len() > 0 {
			shown, worthShowing = append(shown, f), worthShowing || f.AsItStands != nil
		}
	}
	if !worthShowing {
		return nil
	}
	slices.SortStableFunc(shown, func(a, b *account.Forecast) int {
		return cmp.Or(cmp.Compare(a.Project.BudgetFor, b.Project.BudgetFor),
			cmp.Compare(a.FirstBelowZero(), b.FirstBelowZero()))
	})
	return shown
}

// ForecastTitle names a grant, or a proposal as such.
func ForecastTitle(f *account.Forecast) string {
	if f.Project.BudgetFor == account.Pending {
		return f.Project.Name + ", if it is won"
	}
	return f.Project.Name
}

// AddBalances follows each project's money month by month, under the plan and as it stands.
func AddBalances(b *sheet.Book, l *account.Ledger) {
	forecasts := ShownForecasts(l)
	if len(forecasts) == 0 {
		return
	}
	upright := fitsUpright(b, forecasts)
	page := b.Page(layout.PageSetup{
		Name: BalancesSheet, Title: "How long the money lasts", Portrait: upright,
		About: "Each grant's balance month by month, under the plan and as things stand.",
	})
	b.Explain(page, "“As it stands” is what happens if the typed targets are followed with no change. "+
		"Each balance is the opening money and the instalments so far, less all costs so far. "+
		"Costs keep fractions of a cent, so the figures shown can differ from a balance by a cent.")
	addForecastList(b, page, forecasts)
	if len(forecasts) > mostForecastTables {
		page.Note(fmt.Sprintf("Only the first %d have a table of their months.", mostForecastTables))
	}
	for i, f := range forecasts[:min(len(forecasts), mostForecastTables)] {
		if len(f.Months) > mostForecastMonths {
			page.Note(fmt.Sprintf("%s runs too long to list its months.", f.Project.Name))
			continue
		}
		chart := addForecast(b, l, page, f)
		if i < MostForecastCharts {
			if !upright || len(f.Months) > mostMonthsOverChart {
				page.KeepTogether(layout.ChartRows)
			}
			page.Charts(chart)
		}
		if i == 0 && f.Project.BudgetFor == account.Firm && f.FirstBelowZero() != account.Never {
			b.SummaryChart = chart
		}
	}
}

// fitsUpright reports whether every table of months is narrow enough to print upright, with its chart beneath.
func fitsUpright(b *sheet.Book, forecasts []*account.Forecast) bool {
	const mostColumns = 10
	return !slices.ContainsFunc(forecasts[:min(len(forecasts), mostForecastTables)], func(f *account.Forecast) bool {
		return len(slices.DeleteFunc(forecastFields(b, f), func(field layout.Field) bool { return field.Omit })) > mostColumns
	})
}

// addForecastList adds a row for each project.
func addForecastList(b *sheet.Book, page *layout.Page, forecasts []*account.Forecast) {
	someHave := func(has func(*account.Forecast) bool) bool { return slices.ContainsFunc(forecasts, has) }
	typed := someHave(func(f *account.Forecast) bool { return f.AsItStands != nil })
	overdrawn := someHave(func(f *account.Forecast) bool { return f.Planned.RunsOut != account.Never })
	unusedBudget := func(f *account.Forecast) bool { return f.Project.Balance != nil && f.Project.Budget > 0 }
	page.Gap()
	t := page.Table(sheet.TextField("Project"), sheet.MonthField("Ends"),
		sheet.OnlyIf(someHave(unusedBudget), b.MoneyField("Whole budget")), b.MoneyField("Left when the plan starts"),
		sheet.OnlyIf(typed, sheet.MonthField("Runs out, as it stands")),
		sheet.OnlyIf(typed, b.MoneyField("Ends with, as it stands")),
		sheet.OnlyIf(overdrawn, sheet.MonthField("Runs out, under the plan")), b.MoneyField("Ends with, under the plan"))
	runsOut := func(c *account.Course) layout.Value {
		if c.RunsOut == account.Never {
			return layout.Str("No")
		}
		return layout.MonthCell(c.RunsOut).Fill(layout.FillWarn)
	}
	for _, f := range forecasts {
		var budget, month, end layout.Value
		if f.Project.Balance == nil || unusedBudget(f) {
			budget = layout.Num(f.Project.Budget)
		}
		if f.AsItStands != nil {
			month, end = runsOut(f.AsItStands), markOverdrawn(layout.Num(f.AsItStands.End), f.AsItStands.End)
		}
		t.Add(layout.Str(ForecastTitle(f)).Fill(sheet.FillOf(f.Project.BudgetFor.Standing())),
			layout.MonthCell(f.Project.Fund.Months.Last), budget, markOverdrawn(layout.Num(f.Start), f.Start), month, end,
			runsOut(f.Planned), markOverdrawn(layout.Num(f.Planned.End), f.Planned.End))
	}
}

// markOverdrawn shows a balance in full even if it is 0, and marks it if it is below.
func markOverdrawn(cell layout.Value, balance float64) layout.Value {
	cell = cell.As(layout.Decimals(2))
	if balance < 0 {
		return cell.Fill(layout.FillBad)
	}
	return cell
}

// addForecast adds a project's table of months, and returns its chart.
func addForecast(b *sheet.Book, l *account.Ledger, page *layout.Page, f *account.Forecast) layout.Chart {
	page.KeepTogether(len(f.Months) + layout.ChartRows/2)
	page.Heading(ForecastTitle(f))
	if sentences := RunsOutOf(l, f); sentences != "" {
		page.Say(sentences)
	}
	page.Note(ForecastNote(l, f))
	t := page.Table(forecastFields(b, f)...).ForCharts()
	fund, row := f.Project.Fund, []layout.Value(nil)
	for i := range f.Months {
		m := &f.Months[i]
		month, opening := layout.MonthCell(m.Month), layout.Value{}
		if i == 0 {
			opening = layout.Num(fund.Opening).As(layout.Decimals(2))
		}
		if l.Past.Contains(m.Month) {
			month = sheet.AsBooked(month)
		}
		row = append(row[:0], month, opening, layout.Num(m.Instalments), exactMoney(m.Planned.Other-m.OtherWithoutRate),
			exactMoney(m.OtherWithoutRate), layout.Num(fund.IndirectRate))
		t.Add(appendCourse(appendCourse(row, &m.Planned), &m.AsItStands)...)
	}
	t.Total(layout.Str("Total"))
	return layout.Chart{
		Title: "Balance: " + ForecastTitle(f), Categories: t.Range(balanceMonth), BelowZero: true, Series: []layout.Series{
			{Values: t.Range(balancePlanned + courseBalance), Fill: layout.FillBar},
			{Values: t.Range(balanceAsItStands + courseBalance), Mark: layout.MarkDashed, Fill: layout.FillBad},
		},
	}
}

// ForecastNote says what a project's balances start from, and what comes off them.
func ForecastNote(l *account.Ledger, f *account.Forecast) string {
	fund := f.Project.Fund
	note := fmt.Sprintf("It opens with its budget of %s.", phrase.Money(l, fund.Opening))
	if f.Project.Balance != nil {
		note = fmt.Sprintf("It opens with its balance of %s at the end of %s.", phrase.Money(l, fund.Opening),
			l.Portfolio.Settings.BalancesAsOf)
	}
	if fund.IndirectRate > 0 {
		note += fmt.Sprintf(" That includes indirect costs, at %s.", phrase.Percentage(fund.IndirectRate))
	}
	if f.AsItStands == nil {
		note += " None of its targets is typed, so it has no balance as it stands."
	}
	return note
}

// forecastFields leaves out the columns that would be empty.
func forecastFields(b *sheet.Book, f *account.Forecast) []layout.Field {
	someMonth := func(figure func(account.MoneyMonth) float64) bool {
		return slices.ContainsFunc(f.Months, func(m account.MoneyMonth) bool { return figure(m) != 0 })
	}
	rate := f.Project.Fund.IndirectRate
	withoutRate := "Other costs"
	if rate > 0 {
		withoutRate = "Other costs without indirect"
	}
	fields := []layout.Field{
		sheet.MonthField("Month"), b.MoneyField("Opening"),
		sheet.OnlyIf(someMonth(func(m account.MoneyMonth) float64 { return m.Instalments }), b.MoneyField("Instalments")),
		sheet.OnlyIf(someMonth(func(m account.MoneyMonth) float64 {
			return account.RoundTo(m.Planned.Other-m.OtherWithoutRate, 4)
		}), b.MoneyField("Other costs")),
		sheet.OnlyIf(someMonth(func(m account.MoneyMonth) float64 { return m.OtherWithoutRate }), b.MoneyField(withoutRate)),
		{Title: "Indirect rate", Format: layout.FormatPercent.With(account.DecimalsOf(100 * rate)), Omit: rate == 0},
	}
	tuition := someMonth(func(m account.MoneyMonth) float64 { return m.Planned.Tuition + m.AsItStands.Tuition })
	for i, course := range []string{"under the plan", "as it stands"} {
		for _, field := range []layout.Field{
			b.MoneyField("Pay"), sheet.OnlyIf(tuition, b.MoneyField("Tuition")),
			sheet.OnlyIf(rate > 0, b.MoneyField("Indirect costs")),
			{Title: b.InCurrency("Balance " + course), Format: layout.FormatCount},
		} {
			field.Over = words.Capital(course)
			fields = append(fields, sheet.OnlyIf(i == 0 || f.AsItStands != nil, field))
		}
	}
	return fields
}

// appendCourse appends the cells of one course to a row. A balance is a formula over all rows so far, and not over
// the balance before it, so that rounding it to the cent does not carry on.
func appendCourse(row []layout.Value, o *account.Outgoings) []layout.Value {
	pay := len(row)
	indirect := fmt.Sprintf("({%d}+{%d})*{%d}", balanceOther, pay, balanceRate)
	balance := fmt.Sprintf("ROUND(SUM({%d:%d})-SUM({%d:%d},{%d:%d}),2)", balanceOpening, balanceInstalments,
		balanceOther, balanceOtherWithoutRate, pay, pay+courseIndirect)
	return append(row, exactMoney(o.Pay), exactMoney(o.Tuition), layout.Formula(indirect, account.RoundTo(o.Indirect, 8)),
		markOverdrawn(layout.Formula(balance, o.Balance), o.Balance).Bold())
}

// exactMoney keeps the fractions of a cent, without the noise of binary arithmetic.
func exactMoney(x float64) layout.Value { return layout.Num(account.RoundTo(x, 8)) }
