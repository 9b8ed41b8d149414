package pay

import (
	"fmt"

	"grantplan/internal/words"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/xlsx"
)

// A salary is the pay that a row states, for twelve months.
type salary struct {
	amount float64
	at     xlsx.Ref
}

// salaryOf returns nil if a row has neither an annual nor a monthly salary. The contract says how many months an
// annual one pays for.
func (c Reader) salaryOf(row *xlsx.Row, annual, monthly **float64, contract *templates.Researcher) *salary {
	months, times := 12.0, "Twelve"
	if contract.SalaryMonths > 0 {
		months, times = contract.SalaryMonths, words.Number(contract.SalaryMonths, 2)
	}
	switch {
	case *annual == nil && *monthly == nil:
		return nil
	case *annual == nil:
		return &salary{12 * **monthly, row.At(monthly)}
	case *monthly != nil && !check.Agree(**annual/months, **monthly) && c.IsNew(xlsx.CodeConflict, row.At(monthly)):
		c.AddError(xlsx.CodeConflict, row.At(monthly),
			fmt.Sprintf("%s times this Monthly salary is %s, but the Annual salary at %s is %s.",
				times, words.Number(months***monthly, 2), row.At(annual), words.Number(**annual, 2)),
			"Keep only one of them. With 13 or 14 payments a year, keep the Annual salary.")
	}
	return &salary{**annual * (12 / months), row.At(annual)}
}

// isAsPaid reports whether a salary is what is paid for its FTE, and not what full time would earn. It is an error
// if the settings leave that open for a part-timer.
func (c Reader) isAsPaid(s *salary, fte float64) bool {
	settings := c.Settings
	isBlank := settings.SalariesAre == "" && settings.OK(&settings.SalariesAre) && !c.Incomplete("Settings")
	if isBlank && 0 < fte && fte < 1 && s.amount > 0 && c.IsNew(xlsx.CodeAmbiguous, xlsx.Ref{Sheet: "Settings"}) {
		c.AddError(xlsx.CodeAmbiguous, s.at,
			fmt.Sprintf("This salary goes with an FTE of %s, so it may be what is paid, or what full time would earn.",
				words.Number(fte, 3)),
			`On the Settings sheet, set Salaries are to "as paid" or to "full-time".`)
	}
	return settings.SalariesAre == "as paid"
}

// warnOfUnusedSalary only warns, because offices keep salaries beside the hourly costs worked out from them.
func (c Reader) warnOfUnusedSalary(row *xlsx.Row, cost any, annual, monthly **float64) {
	if *annual == nil && *monthly == nil {
		return
	}
	if at := row.At(cost); c.IsNew(xlsx.CodeUnused, xlsx.Ref{Sheet: at.Sheet}) {
		c.AddWarning(xlsx.CodeUnused, at,
			"This row has both an Hourly cost and a salary. Wherever that is so, the Hourly cost counts.",
			"Clear the Hourly cost to have it worked out from the salary, or clear the salary.")
	}
}
