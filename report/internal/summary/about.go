package summary

import (
	"cmp"
	"math"

	"grantplan/internal/account"
	"grantplan/internal/store/planfile"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/sheet"
)

// AddAbout records the settings that were used, flags included, under the input's own labels. It ends with the
// score, and any metrics that the Summary does not have.
func AddAbout(b *sheet.Book, l *account.Ledger, result *portfolio.Result, whatIfs []string, metrics []layout.Fact) {
	s, none := l.Portfolio.Settings, layout.Str("none")
	number := func(label string, x float64) layout.Fact { return layout.Fact{Label: label, Value: layout.Num(x)} }
	unless := func(unset bool, instead layout.Value, f layout.Fact) layout.Fact {
		if unset {
			f.Value = instead
		}
		return f
	}
	settings := []layout.Fact{
		number("Target weight", s.TargetWeight),
		number("Underspend weight", s.UnderspendWeight),
		unless(s.HardBudgets(), layout.Str("hard"), number("Overspend weight", s.OverspendWeight)),
		number("Scenario shortfall weight", s.ShortfallWeight),
		number("Scenario overload weight", s.OverloadWeight),
		number("Cover weight", s.CoverWeight),
		number("Stability weight", s.StabilityWeight),
		number("Hours per person-month", s.HoursPerPersonMonth),
		unless(s.PlanFrom == portfolio.Earliest, none, layout.Fact{Label: "Plan from", Value: layout.MonthCell(s.PlanFrom)}),
		unless(s.RoundTo == 0, none, number("Round hours to", s.RoundTo)),
		{Label: "Split", Value: layout.Str(string(cmp.Or(s.Split, portfolio.EvenSplit)))},
		number("Accepted shortfall", s.AcceptedShortfall),
		unless(s.Currency == "", none, layout.Fact{Label: "Currency", Value: layout.Str(s.Currency)}),
		number("Budget scale", s.BudgetScale),
	}
	if s.Aim != "" {
		asOf := layout.Fact{Label: "Balances as of", Value: layout.MonthCell(s.BalancesAsOf)}
		settings = append(settings, layout.Fact{Label: "Aim", Value: layout.Str(string(s.Aim))},
			unless(s.BalancesAsOf == portfolio.Earliest, none, asOf),
			unless(s.RoundSharesTo == 0, none, number("Round shares to", s.RoundSharesTo)))
	}
	if len(whatIfs) > 0 {
		settings = append(settings, layout.Fact{Label: "What if", Value: layout.Str(words.List(whatIfs))})
	}
	page := b.About("plan", settings...)
	if account.IsValid(result) || l.Rounded && len(result.Rounding.Missed) > 0 {
		page.Heading("Score")
		page.Facts(number("Objective", result.Objective), number("Bound", result.Bound))
		if result.Steady != nil {
			page.Facts(number(planfile.StartingMoneyLabel, math.Round(result.Steady.StartingMoney)))
		}
	}
	if len(metrics) > 0 {
		page.Heading("How near the plan is to the targets")
		page.Facts(metrics...)
	}
}
