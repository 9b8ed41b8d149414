package report

import (
	"cmp"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// aboutSheet records the settings that were used, flags included, under the input's own labels.
func (b *book) aboutSheet() {
	s, none := b.p.Settings, layout.Str("none")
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
	if len(b.in.WhatIfs) > 0 {
		settings = append(settings, layout.Fact{Label: "What if", Value: layout.Str(words.List(b.in.WhatIfs))})
	}
	page := b.About("plan", settings...)
	if b.valid() || len(b.missed()) > 0 {
		page.Heading("Score")
		page.Facts(number("Objective", b.result.Objective), number("Bound", b.result.Bound))
	}
}
