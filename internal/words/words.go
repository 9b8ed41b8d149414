// Package words puts numbers, money and lists into English sentences.
package words

import (
	"math"
	"strconv"
	"strings"
)

// Fixed returns x with thousands separators and exactly that many decimals: 1,419.40.
func Fixed(x float64, decimals int) string {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	digits := strconv.FormatFloat(halfUp(math.Abs(x), decimals), 'f', decimals, 64)
	end := len(digits)
	if decimals > 0 {
		end -= decimals + 1
	}
	for at := end - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	if x < 0 && strings.Trim(digits, "0.") != "" {
		return "-" + digits
	}
	return digits
}

// halfUp rounds as a spreadsheet does, so that a sentence agrees with the cell beside it: 1.005 becomes 1.01,
// though the nearest float64 is a little less.
func halfUp(x float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	if x*scale >= 1e14 {
		return x
	}
	return math.Round(x*scale*(1+1e-15)) / scale
}

// Number returns x with thousands separators and at most that many decimals: 1,419.4.
func Number(x float64, decimals int) string {
	s := Fixed(x, decimals)
	if decimals == 0 {
		return s
	}
	return strings.TrimSuffix(strings.TrimRight(s, "0"), ".")
}

// Figure returns x to about that many significant digits, for sizes that are not known beforehand: 0.00412, 1,234.
func Figure(x float64, digits int) string {
	if x == 0 || math.IsInf(x, 0) || math.IsNaN(x) {
		return Number(x, 0)
	}
	return Number(x, min(max(0, digits-1-int(math.Floor(math.Log10(math.Abs(x))))), 15))
}

// Money returns an amount to the cent, followed by the currency if there is one: 62,259.00 EUR.
func Money(amount float64, currency string) string {
	return strings.TrimSpace(Fixed(amount, 2) + " " + currency)
}

// InUnit returns a title with its unit, if there is one: "Cost (EUR)".
func InUnit(title, unit string) string {
	if unit == "" {
		return title
	}
	return title + " (" + unit + ")"
}

// Percent returns a share as a percentage with at most one decimal: 0.125 gives 12.5%.
func Percent(share float64) string { return Number(100*share, 1) + "%" }

// Hours returns a number of hours with its unit and at most two decimals: 1 hour, 26.3 hours.
func Hours(hours float64) string { return Amount(hours, 2, "hour") }

// Amount returns x, to at most that many decimals, with a unit in the right number: 2.5 days.
func Amount(x float64, decimals int, unit string) string {
	s := Number(x, decimals)
	if s != "1" {
		unit = Plural(unit)
	}
	return s + " " + unit
}

// Count returns n with a noun in the right number: 1 project, 12,800 work packages, 3 people.
func Count(n int, noun string) string { return Amount(float64(n), 0, noun) }

// Plural returns the plural of a noun, or of a phrase that ends in one.
func Plural(noun string) string {
	ends := func(suffix string) bool { return strings.HasSuffix(noun, suffix) }
	switch {
	case ends("person"):
		return strings.TrimSuffix(noun, "person") + "people"
	case ends("s"), ends("x"), ends("ch"), ends("sh"):
		return noun + "es"
	case ends("y") && !ends("ay") && !ends("ey") && !ends("oy"):
		return strings.TrimSuffix(noun, "y") + "ies"
	}
	return noun + "s"
}

// Agree returns the form that goes with n things, such as "is" or "are".
func Agree(n int, one, several string) string {
	if n == 1 {
		return one
	}
	return several
}

// List joins items: A, B and C.
func List(items []string) string { return join(items, " and ") }

// Either joins alternatives: A, B or C.
func Either(items []string) string { return join(items, " or ") }

// Some is like List, but names only the first few items and counts the rest: A, B and 12 more.
func Some(items []string, most int) string {
	if len(items) <= most+1 { // "1 more" is no shorter than the item itself
		return List(items)
	}
	return strings.Join(items[:most], ", ") + " and " + Number(float64(len(items)-most), 0) + " more"
}

func join(items []string, conjunction string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	last := len(items) - 1
	return strings.Join(items[:last], ", ") + conjunction + items[last]
}

// Capital returns s with its first letter in upper case, so that a phrase can open a sentence.
func Capital(s string) string {
	for at := range s {
		if at > 0 {
			return strings.ToUpper(s[:at]) + s[at:]
		}
	}
	return strings.ToUpper(s)
}

// Sentence makes a sentence of a clause, such as an error's text.
func Sentence(clause string) string { return Capital(strings.TrimSuffix(clause, ".")) + "." }

// WholeProject is the name of the work package that a project has if it is given none. Sentences leave it out.
const WholeProject = "All"
