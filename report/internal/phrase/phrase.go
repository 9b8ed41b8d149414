package phrase

import (
	"math"
	"strings"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/portfolio"
)

// Count writes a whole number with separators for thousands.
func Count(n int) string { return words.Number(float64(n), 0) }

// Hours states an amount's hours with the decimals that the sheets show.
func Hours(l *account.Ledger, a account.Amount) string {
	return words.Amount(l.Hours(a.Hours), l.ShownDecimals(), "hour")
}

// Money states a sum in the portfolio's currency.
func Money(l *account.Ledger, x float64) string { return words.Money(x, l.Portfolio.Settings.Currency) }

// HoursAndCost states an amount as "10 hours at a cost of" some money.
func HoursAndCost(l *account.Ledger, a account.Amount) string {
	return Hours(l, a) + " at a cost of " + Money(l, l.Money(a.Cents))
}

// SmallHours states a miss, which must not look like 0 however small it is.
func SmallHours(miss float64) string {
	if miss < 0.01 {
		return words.Figure(miss, 2) + " hours"
	}
	return words.Hours(miss)
}

// Score states an objective, which users know as the score.
func Score(objective float64) string { return words.Fixed(objective, 2) }

// During states some months as "in 2027-01" or "from 2027-01 to 2027-06".
func During(months portfolio.Span) string {
	if months.Len() == 1 {
		return "in " + months.String()
	}
	return "from " + months.String()
}

// Quantity states an amount in the unit of a kind of rule.
func Quantity(l *account.Ledger, kind portfolio.RuleKind, x float64) string {
	if kind.InMoney() {
		return Money(l, x)
	}
	return SmallHours(x)
}

// AboutHours states hours to one decimal, unless they would then look like none.
func AboutHours(hours float64) string {
	if hours > 0 && hours < 0.1 {
		return SmallHours(hours)
	}
	return words.Amount(hours, 1, "hour")
}

// Percentage states a share, such as a setting, with up to four decimals.
func Percentage(share float64) string { return words.Number(100*share, 4) + "%" }

// AboutMoney leaves out the cents of a large sum.
func AboutMoney(l *account.Ledger, x float64) string {
	const large = 100
	decimals := 2
	if math.Abs(x) >= large || x == 0 {
		decimals = 0
	}
	return strings.TrimSpace(words.Fixed(x, decimals) + " " + l.Portfolio.Settings.Currency)
}
