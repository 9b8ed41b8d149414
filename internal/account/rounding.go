package account

import (
	"math"

	"grantplan/internal/numeric/money"
	"grantplan/portfolio"
)

// Hours returns hours as they are stated: without the noise that binary arithmetic adds.
func (l *Ledger) Hours(x float64) float64 { return RoundTo(x, l.Decimals) }

// Money returns cents as they are stated. Only a rounded plan's are whole.
func (l *Ledger) Money(cents float64) float64 {
	if l.Rounded {
		return RoundTo(cents/100, 2)
	}
	return RoundTo(cents/100, FinestHours)
}

// ShownDecimals is how many decimals of an hour the sheets show: enough for the figures to add up as printed, short
// of letting one booked third of an hour fill every column with digits.
func (l *Ledger) ShownDecimals() int {
	const fewest, most = 2, 4
	if !l.Rounded {
		return fewest
	}
	return min(max(l.Decimals, fewest), most)
}

// GivenHours returns hours from the input, such as a capacity, as they are stated: in a rounded plan, as shown.
func (l *Ledger) GivenHours(x float64) float64 {
	if l.Rounded {
		return RoundTo(x, l.ShownDecimals())
	}
	return l.Hours(x)
}

// GivenMoney is like GivenHours, for a budget.
func (l *Ledger) GivenMoney(x float64) float64 {
	if l.Rounded {
		return money.Cents(x)
	}
	return x
}

// Rate returns what an hour of a line costs. It is NaN for a booked line with a cost of its own, which no rate gives.
func (l *Ledger) Rate(r *Run, m portfolio.Month, a Amount) float64 {
	rate := l.charge(r, m)
	if r.Standing == portfolio.Booked && math.Abs(l.Price(a.Hours, rate)-a.Cents/100) > 1e-6 {
		return math.NaN()
	}
	return l.givenRate(rate)
}

func (l *Ledger) givenRate(rate float64) float64 {
	if l.Rounded {
		return money.Rate(rate)
	}
	return rate
}

// Price returns what some hours cost at a rate.
func (l *Ledger) Price(hours, rate float64) float64 {
	if l.Rounded {
		return money.Cost(hours, rate)
	}
	return hours * rate
}

// RoundTo rounds as a spreadsheet's ROUND does, which forgives the last bit: 1.005 becomes 1.01.
func RoundTo(x float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	if units := math.Round(x * scale * (1 + 4e-16)); math.Abs(units) < 1e15 {
		return units/scale + 0 // adding 0 makes -0 positive
	}
	return x
}

// DecimalsOf returns how many decimals it takes to write some hours.
func DecimalsOf(hours float64) (n int) {
	for n < FinestHours && RoundTo(hours, n) != RoundTo(hours, FinestHours) {
		n++
	}
	return n
}

// Share returns part/whole, or NaN, which shows as a blank, if there is no whole.
func Share(part, whole float64) float64 {
	if whole > 0 {
		return RoundTo(part/whole, 6)
	}
	return math.NaN()
}

// Finite returns x, or nil if JSON cannot hold it.
func Finite(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}
