// Package money multiplies and rounds as a finance office does: in decimals, with halves away from zero.
//
// A float64 stands for the shortest decimal that reads back as it, which is what was typed. So 0.25 hours at 46.26
// is 11.565 and costs 11.57, on whichever side of 11.565 the binary product falls.
package money

import (
	"math"
	"math/big"
	"strconv"
)

// rateDigits is few enough for a spreadsheet to show a rate in full, and to multiply it by hours without error.
const rateDigits = 12

// Rate returns an hourly cost as it is shown and charged. One with more than 12 significant digits, such as a salary
// divided by the year's hours, is rounded up there. Up, because a product that is truly half a cent then rounds the
// same way on paper, in a spreadsheet and from the salary itself.
func Rate(rate float64) float64 {
	if rate <= 0 || math.Round(rate*1e4)/1e4 == rate {
		return rate
	}
	const noise = 0.002 // of the last digit kept: what a spreadsheet's own arithmetic leaves behind
	scale := math.Pow10(min(max(0, rateDigits-1-int(math.Floor(math.Log10(rate)))), 20))
	return math.Ceil(rate*scale-noise) / scale
}

// Cost returns what a line of a rounded plan costs: hours × Rate(rate), to the cent.
func Cost(hours, rate float64) float64 { return Times(hours, Rate(rate)) }

// Booked returns a booked cost to the cent. Where it is just hours × rate, it is rounded as that product.
func Booked(hours, cost, rate float64) float64 {
	if math.Abs(cost-hours*rate) <= 1e-12*math.Abs(cost) {
		return Cost(hours, rate)
	}
	return Cents(cost)
}

// Cents rounds an amount to the cent.
func Cents(amount float64) float64 { return Times(amount, 1) }

// Times returns a × b to the cent.
func Times(a, b float64) float64 {
	cents := a * b * 100
	nearest := math.Round(cents)
	if nearHalf := 0.5-math.Abs(cents-nearest) <= 1e-14*math.Abs(cents); nearHalf {
		if isShort(a) && isShort(b) { // then it is exactly half, as half an hour at an odd number of cents is
			return math.Copysign(math.Floor(math.Abs(cents))+1, cents) / 100
		}
		exact := decimal(a)
		product, _ := strconv.ParseFloat(exact.Mul(exact, decimal(b)).FloatString(2), 64) // rounds halves away
		return product
	}
	return nearest / 100
}

// isShort reports whether x has so few digits that a product of two, in cents, is either a half or clear of it.
func isShort(x float64) bool { return math.Abs(x) < 1e3 && math.Round(x*1e3)/1e3 == x }

func decimal(x float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'f', -1, 64))
	return r
}
