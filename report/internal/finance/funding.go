package finance

import (
	"fmt"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/report/internal/phrase"
)

// RunningShort names the first person to run short of funding, if anyone does.
func RunningShort(l *account.Ledger) string {
	all, n := l.Runways(), 0
	for n < len(all) && all[n].Urgent() {
		n++
	}
	if n == 0 {
		return ""
	}
	first, lead := &all[0], "%s runs short of funding in %s"
	if n > 1 {
		lead = "%s is the first of " + words.Count(n, "person") + " to run short of funding, in %s"
	}
	needed := "the hours needed"
	if l.AimsAtSalaries() {
		needed = "the time that they should"
	}
	sentence := fmt.Sprintf(lead+": up to %s, grants pay for %s of %s, which leaves %s to find.",
		first.Name, first.FirstShort, first.Months.Last, words.Percent(first.ShareCovered(first.Gap)), needed,
		phrase.Money(l, account.ToCent(first.Gap)))
	if first.FirstIfWon == account.Never {
		sentence += " Proposals would prevent that, if they are won."
	}
	return sentence + shortByCeiling(l, all[:n])
}

// LeftUnspent names the first grant to end with money left, if any does.
func LeftUnspent(l *account.Ledger) string {
	left, currency := l.Unspent(), l.Portfolio.Settings.Currency
	if len(left) == 0 {
		return ""
	}
	sentence := fmt.Sprintf("%s ends in %s with %s unspent", left[0].Project.Name, left[0].Project.LastMonth(),
		words.Money(left[0].Remaining(), currency))
	if others := left[1:]; len(others) > 0 {
		sentence += fmt.Sprintf(", and %s with %s", words.Count(len(others), "other grant"),
			words.Money(account.SumBalances(others).Remaining(), currency))
	}
	return sentence + "."
}
