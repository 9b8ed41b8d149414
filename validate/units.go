package validate

import (
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/xlsx"
)

// A yearlyPay is a salary or a salary cap, with its cell.
type yearlyPay struct {
	amount float64 // a year
	at     xlsx.Ref
	column string
}

// warnOfPayUnits tells of salaries and salary caps that are plainly in thousands, or for the wrong length of time.
func (c *checker) warnOfPayUnits() {
	const (
		leastYearly = 1200 // in any currency
		fewestPeers = 3
		mostRatio   = 8 // to the median; a month typed for a year makes it about 12
	)
	all := c.typedSalaries()
	var plausible []float64
	for _, s := range all {
		if s.amount >= leastYearly {
			plausible = append(plausible, s.amount)
		}
	}
	slices.Sort(plausible)
	for i := range c.in.SalaryCaps {
		row := &c.in.SalaryCaps[i]
		all = append(all, yearlyPay{row.Cap, row.At(&row.Cap), "Cap"})
	}
	for _, s := range all {
		message := fmt.Sprintf("This %s comes to %s a year", s.column, words.Money(s.amount, c.p.Settings.Currency))
		if s.amount >= leastYearly {
			if len(plausible) < fewestPeers {
				continue
			}
			median := plausible[len(plausible)/2]
			isFarAbove := s.amount > mostRatio*median && s.column != "Cap" // a cap may be far above everyone
			if !isFarAbove && s.amount >= median/mostRatio {
				continue
			}
			message += ", beside a usual salary of " + words.Money(median, c.p.Settings.Currency)
		}
		c.AddWarning(xlsx.CodeUnit, s.at, message+", so it seems to be in another unit. It counts as typed.",
			"Type the whole amount, not thousands, for the time that the column names. A cap is for a year.")
	}
}

// typedSalaries returns the salaries that count, as for full time where their own rows tell. Unpaid people have none.
func (c *checker) typedSalaries() (all []yearlyPay) {
	note := func(row *xlsx.Row, annual, monthly **float64, fte *float64) {
		var s yearlyPay
		if *annual != nil {
			s = yearlyPay{**annual, row.At(annual), "Annual salary"}
		} else if *monthly != nil {
			s = yearlyPay{12 * **monthly, row.At(monthly), "Monthly salary"}
		}
		if c.in.Settings.SalariesAre == "as paid" && fte != nil && *fte > 0 {
			s.amount /= *fte
		}
		if s.amount > 0 {
			all = append(all, s)
		}
	}
	for i := range c.in.Researchers {
		if row := &c.in.Researchers[i]; !row.Has(&row.HourlyCost) {
			note(&row.Row, &row.AnnualSalary, &row.MonthlySalary, row.FTE)
		}
	}
	for i := range c.in.Availability {
		if row := &c.in.Availability[i]; row.HourlyCost == nil {
			note(&row.Row, &row.AnnualSalary, &row.MonthlySalary, row.FTE)
		}
	}
	return all
}
