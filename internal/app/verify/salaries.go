package verify

import (
	"fmt"

	"grantplan/internal/rules/salaries"
	"grantplan/internal/words"
	"grantplan/portfolio"
)

// Salaries are the figures of a plan under the aim salaries. All but the month are money.
type Salaries struct {
	PaidUntil         string  `json:"paid_until"`
	UnpaidCommitments float64 `json:"unpaid_commitments"`
	Gap               float64 `json:"gap"`
	FromReserves      float64 `json:"from_reserves"`
}

func salariesOf(f salaries.Figures) *Salaries {
	return &Salaries{f.PaidUntil().String(), f.UnpaidCommitments, f.Gap(), f.FromReserves}
}

// paidUntil says for how long a plan pays everyone.
func paidUntil(f salaries.Figures) string {
	if until := f.PaidUntil(); until >= f.Months.First {
		return "It pays everyone in full until " + until.String() + "."
	}
	return "It leaves someone short from the first month, " + f.Months.First.String() + "."
}

// firstDifference names the first goal of the aim salaries in which a plan differs from the best, or returns "".
func firstDifference(own, best salaries.Figures, currency string) string {
	const tolerance = 0.05 // what the last digits of a workbook's hours can add up to
	differ := func(a, b float64) bool { return max(a-b, b-a) > tolerance }
	against := func(format string, a, b float64) string {
		return fmt.Sprintf(format+", against %s in the best plan.", words.Money(a, currency), words.Money(b, currency))
	}
	if differ(own.UnpaidCommitments, best.UnpaidCommitments) {
		return against("It leaves %s of the commitments unpaid", own.UnpaidCommitments, best.UnpaidCommitments)
	}
	for k, gap := range own.Gaps {
		if month := own.Months.First + portfolio.Month(k); differ(gap, best.Gaps[k]) {
			return against("Its gap in "+month.String()+" is %s", gap, best.Gaps[k])
		}
	}
	if differ(own.FromReserves, best.FromReserves) {
		return against("It draws %s on reserves", own.FromReserves, best.FromReserves)
	}
	return ""
}
