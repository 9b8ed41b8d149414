package validate

import (
	"cmp"
	"math"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/xlsx"
)

// overrideAim puts an aim from elsewhere, if there is one, in place of the workbook's.
func overrideAim(in *templates.Settings, aim portfolio.Aim) {
	if in.Aim == portfolio.SalariesAim && aim == portfolio.TargetsAim {
		in.RoundSharesTo = 0 // it goes with the aim that is set aside
	}
	in.Aim = cmp.Or(aim, in.Aim)
}

// applyAim sets what follows from the aim, and reports the settings that do not go with it.
func (c *checker) applyAim() {
	in, s := &c.in.Settings, &c.p.Settings
	if s.Aim != portfolio.SalariesAim {
		if s.RoundSharesTo > 0 && in.OK(&in.Aim) {
			c.AddError(xlsx.CodeConflict, in.At(&in.RoundSharesTo), "Round shares to needs the aim salaries.",
				"Set Aim to salaries, or clear this cell and use Round hours to.")
		}
		return
	}
	if !s.HardBudgets() && in.Has(&in.OverspendWeight) {
		c.AddWarning(xlsx.CodeUnused, in.At(&in.OverspendWeight),
			"Under the aim salaries budgets are hard, so the Overspend weight has no effect.",
			"Type hard, or set Aim to targets.")
	}
	if s.RoundTo > 0 && s.RoundSharesTo == 0 { // it rounds by the score alone, and would leave people unpaid
		c.AddWarning(xlsx.CodeUnused, in.At(&in.RoundTo),
			"Under the aim salaries hours are not rounded, so Round hours to has no effect.",
			"Clear it, and type 1% or 5% beside Round shares to.")
	}
	s.OverspendWeight, s.RoundTo = math.Inf(1), 0
	in.UnderspendWeight = cmp.Or(in.UnderspendWeight, new(0.0)) // nobody is charged merely to use a grant up
}
