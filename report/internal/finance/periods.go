package finance

import (
	"fmt"
	"math"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/sheet"
)

// The fields of the sheet of periods that its formulas use.
const (
	periodBudget = iota + 5
	periodBooked
	periodPlanned
	periodCost
	periodRemaining
	periodIndirectRate
	periodIndirect
	periodWithIndirect
	periodFundingRate
	periodFunders
)

// PeriodsSheet is the name of the sheet that AddPeriods adds.
const PeriodsSheet = "Periods"

// AddPeriods has the cost by reporting period and the period budgets. An invalid plan gets only the second, which
// may be what is wrong with it.
func AddPeriods(b *sheet.Book, l *account.Ledger, result *portfolio.Result) {
	limited := slices.ContainsFunc(l.Projects, func(p account.Project) bool { return len(p.PeriodBudgets) > 0 })
	reported := account.IsValid(result) && reportsByPeriod(l)
	if !limited && !reported {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: PeriodsSheet, Title: "Cost by project and period",
		About: "Each project's cost by reporting period, against its budget and any period budgets.",
	})
	if reported {
		addReportingPeriods(b, l, page)
	}
	if limited {
		addPeriodBudgets(b, l, page)
	}
}

// reportsByPeriod reports whether costs by period would add to the sheet Balances, by which the aim salaries goes.
func reportsByPeriod(l *account.Ledger) bool {
	return !l.AimsAtSalaries() || len(ShownForecasts(l)) == 0 || l.AnyPlanned(func(p *account.Project) bool {
		return len(p.Periods) > 0 || p.FunderRules.FundingRate > 0 || l.IndirectRate(p) > 0 && !p.IncludesIndirect
	})
}

func addReportingPeriods(b *sheet.Book, l *account.Ledger, page *layout.Page) {
	indirect := slices.ContainsFunc(l.Portfolio.Funders, func(f portfolio.Funder) bool { return f.IndirectRate > 0 }) ||
		slices.ContainsFunc(l.Projects, func(p account.Project) bool { return l.IndirectRate(&p) > 0 })
	note := "Each period starts with the budget that the one before left."
	if !l.PlainMoney() {
		note = "Costs here are pay alone, and indirect costs are those on pay. Where a project has a balance or other " +
			"costs, Remaining is its balance at the end of the period."
	} else if indirect {
		note += " Indirect costs are paid on top of the budget, so they stand apart."
	}
	shared := slices.ContainsFunc(l.Portfolio.Funders, func(f portfolio.Funder) bool { return f.FundingRate > 0 })
	if shared {
		note += " The funding rate divides cost and indirect costs between the funder and the institution."
	}
	b.Explain(page, note+b.OverCapNote())
	running := func(title string) layout.Field {
		return layout.Field{Title: b.InCurrency(title), Format: layout.FormatMoney}
	}
	somePlain := slices.ContainsFunc(l.Projects, func(p account.Project) bool { return p.PlainMoney })
	t := page.List(2, sheet.TextField("Project"), sheet.TextField("Period"), sheet.GroupField("Status"),
		sheet.MonthField("From"), sheet.MonthField("To"),
		sheet.OnlyIf(somePlain, running("Budget at start")),
		sheet.OnlyIf(l.HasBooked(), b.MoneyField("Booked")), b.MoneyField("Planned"),
		sheet.OnlyIf(l.HasBooked(), b.MoneyField("Cost")), running("Remaining"),
		sheet.OnlyIf(indirect, rateField(l, "Indirect rate", l.IndirectRate)),
		sheet.OnlyIf(indirect, b.MoneyField("Indirect costs")), sheet.OnlyIf(indirect, b.MoneyField("With indirect costs")),
		sheet.OnlyIf(shared, rateField(l, "Funding rate",
			func(p *account.Project) float64 { return account.FundingRate(p.FunderRules) })),
		sheet.OnlyIf(shared, b.MoneyField("Funder's part")),
		sheet.OnlyIf(shared, b.MoneyField("Institution's part")), b.OverCapField())
	var there []portfolio.Standing
	for c := range account.Classes {
		for _, whole := range l.Balances(c) {
			addProjectPeriods(b, l, t, whole)
			there = append(there, c.Standing())
		}
	}
	for _, s := range slices.Compact(there) {
		sheet.TotalOf(t, s)
	}
}

// rateField has the decimals that it takes to show every project's rate in full, as a percentage.
func rateField(l *account.Ledger, title string, rate func(*account.Project) float64) layout.Field {
	decimals := 0
	for i := range l.Projects {
		decimals = max(decimals, account.DecimalsOf(100*rate(&l.Projects[i])))
	}
	return layout.Field{Title: title, Format: layout.FormatPercent.With(decimals)}
}

// addProjectPeriods adds a project's periods and their subtotal.
func addProjectPeriods(b *sheet.Book, l *account.Ledger, t *layout.Table, whole account.Balance) {
	costField := periodPlanned
	if l.HasBooked() {
		costField = periodCost
	}
	project, left, s := whole.Project, whole.Budget, whole.Class.Standing()
	funder, both := project.FunderRules, fmt.Sprintf("{%d}+{%d}", costField, periodIndirect)
	// Where more than pay moves the money, a budget less the pay would look like money left.
	budgetCells := func(of account.Balance, last portfolio.Month) (atStart, remaining layout.Value) {
		if project.PlainMoney || math.IsNaN(whole.Budget) {
			return layout.Num(of.Budget), b.RemainingCell(periodBudget, costField, of)
		}
		balance := l.Forecasts()[project.ID].BalanceAfter(last)
		return layout.Value{}, markOverdrawn(layout.Num(balance), balance)
	}
	for _, period := range account.PeriodsOf(project, whole.Class) {
		part := l.PeriodBalance(whole, portfolio.PeriodBudget{Months: period.Months, Budget: left})
		stated := l.StatementOf(part)
		atStart, remaining := budgetCells(part, period.Months.Last)
		t.Add(layout.Str(project.Name), sheet.PeriodCell(period.Name), sheet.StatusCell(s),
			monthOrOpen(period.Months.First), monthOrOpen(period.Months.Last), atStart,
			sheet.AsBooked(b.MoneyCell(part.Booked)), b.MoneyCell(part.Planned), layout.SumOf(periodBooked, periodPlanned),
			remaining, layout.Num(l.IndirectRate(project)),
			layout.Formula(fmt.Sprintf("ROUND({%d}*{%d},2)", costField, periodIndirectRate), stated.Indirect),
			layout.Formula(both, stated.Whole), layout.Num(account.FundingRate(funder)),
			layout.Formula(fmt.Sprintf("ROUND((%s)*{%d},2)", both, periodFundingRate), stated.Funders),
			layout.Formula(fmt.Sprintf("ROUND(%s-{%d},2)", both, periodFunders), stated.Institutions),
			b.MoneyCell(part.OverCap))
		left = l.Money(100*left - part.Cents())
	}
	subtotal := make([]layout.Value, periodRemaining+1)
	subtotal[0], subtotal[1] = layout.Str(project.Name).Fill(sheet.FillOf(s)), layout.Str("All periods")
	subtotal[periodBooked] = sheet.AsBooked(layout.Value{})
	subtotal[periodBudget], subtotal[periodRemaining] = budgetCells(whole, portfolio.Latest)
	t.Subtotal(subtotal...)
}

// monthOrOpen leaves the open end of a span blank.
func monthOrOpen(m portfolio.Month) layout.Value {
	if m == portfolio.Earliest || m == portfolio.Latest {
		return layout.Value{}
	}
	return layout.MonthCell(m)
}

// addPeriodBudgets has the same columns as the reporting periods above it.
func addPeriodBudgets(b *sheet.Book, l *account.Ledger, page *layout.Page) {
	page.Heading("Period budgets")
	page.Note("Each limit on a project's pay in some months. The limits may overlap, so they have no total.")
	t := page.Table(sheet.TextField("Project"), sheet.TextField("Period"), sheet.GroupField("Status"),
		sheet.MonthField("From"), sheet.MonthField("To"),
		b.MoneyField("Budget"), sheet.OnlyIf(l.HasBooked(), b.MoneyField("Booked")),
		sheet.OnlyIf(l.HasBooked(), b.MoneyField("Planned")),
		b.MoneyField("Cost"), b.MoneyField("Remaining"))
	for c := range account.Classes {
		for _, whole := range l.Balances(c) {
			for _, limit := range whole.Project.PeriodBudgets {
				if part := l.PeriodBalance(whole, limit); !math.IsNaN(part.Budget) {
					t.Add(layout.Str(part.Project.Name), layout.Str("Period budget"), sheet.StatusCell(c.Standing()),
						monthOrOpen(limit.Months.First), monthOrOpen(limit.Months.Last), layout.Num(part.Budget),
						sheet.AsBooked(b.MoneyCell(part.Booked)), b.MoneyCell(part.Planned),
						b.BothCell(part, periodBooked, periodPlanned),
						b.RemainingCell(periodBudget, periodCost, part))
				}
			}
		}
	}
}
