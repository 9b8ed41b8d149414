package validate

import (
	"cmp"
	"strings"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/xlsx"
)

const defaultPersonMonth = 1720.0 / 12

// settingsOf leaves a blank Underspend weight at 0, since its default depends on the researchers.
func settingsOf(in *templates.Settings) portfolio.Settings {
	s := portfolio.Settings{
		TargetWeight: in.TargetWeight, UnderspendWeight: check.ValueOr(in.UnderspendWeight, 0),
		OverspendWeight: in.OverspendWeight,
		ShortfallWeight: in.ShortfallWeight, OverloadWeight: in.OverloadWeight, StabilityWeight: in.StabilityWeight,
		HoursPerPersonMonth: cmp.Or(in.PersonMonth, defaultPersonMonth), PlanFrom: in.PlanFrom, RoundTo: in.RoundTo,
		AcceptedShortfall: in.AcceptedShortfall,
		BudgetScale:       1, Split: in.Split, Currency: in.Currency, CoverWeight: in.CoverWeight,
		Aim: in.Aim, RoundSharesTo: in.RoundSharesTo, BalancesAsOf: in.BalancesAsOf,
	}
	if strings.EqualFold(s.Currency, "none") {
		s.Currency = ""
	}
	return s
}

// Set overrides a weight, the rounding or the split with the text of a flag, by the rules of that setting's cell.
// The error says what the setting takes. Aim, Balances as of, Plan from and Hours per person-month shape the
// portfolio, and stay as read.
func Set(s *portfolio.Settings, name, text string) error {
	in := templates.Settings{
		TargetWeight: s.TargetWeight, UnderspendWeight: new(s.UnderspendWeight), OverspendWeight: s.OverspendWeight,
		ShortfallWeight: s.ShortfallWeight, OverloadWeight: s.OverloadWeight, StabilityWeight: s.StabilityWeight,
		AcceptedShortfall: s.AcceptedShortfall,
		RoundTo:           s.RoundTo, Split: s.Split, Currency: s.Currency, CoverWeight: s.CoverWeight,
		RoundSharesTo: s.RoundSharesTo,
	}
	if err := xlsx.Set(&in, name, text); err != nil {
		return err
	}
	changed := settingsOf(&in)
	changed.PlanFrom, changed.HoursPerPersonMonth, changed.BudgetScale = s.PlanFrom, s.HoursPerPersonMonth, s.BudgetScale
	changed.Aim, changed.BalancesAsOf = s.Aim, s.BalancesAsOf
	*s = changed
	return nil
}
