package parse

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/currency"
	"golang.org/x/text/width"
)

// A Number is a number that was typed as text, with the signs around it.
type Number struct {
	Reading[float64]        // a percentage is already divided by 100
	Percent          bool   // it has a percent sign
	Currency         string // its sign or code, in one spelling for each currency
	Unit             string // any other words after it, such as "h"
}

// Signs returns all that stands beside the digits, as one unit.
func (n Number) Signs() (u Unit) {
	if n.Unit != "" {
		u = ReadUnit(n.Unit)
	}
	u.Percent, u.Currency = u.Percent || n.Percent, cmp.Or(n.Currency, u.Currency)
	return u
}

// numberShape splits text into what is before the digits, the digits with their separators, an exponent, and the rest.
var numberShape = regexp.MustCompile(`^([^\d]*?)([.,]?\d(?:[\d.,' ]*\d)?)([eE][-+]?\d{1,3})?([^\d]*)$`)

var unitShape = regexp.MustCompile(`^[\pL/][\pL\p{Sc} /.-]*$`)

var numberSigns = strings.NewReplacer("−", "-", "–", "-", "’", "'", "Fr.", "CHF", "kr.", "kr")

// ReadNumber reads text such as "136.500,50 €", "$1,200", "12,5 %" or "1e-5".
func ReadNumber(text string) Number {
	text = Tidy(text)
	if !isPlain(text) || strings.Contains(text, "r.") {
		text = numberSigns.Replace(width.Fold.String(text))
	}
	if inner, ok := strings.CutPrefix(text, "("); ok && strings.HasSuffix(inner, ")") {
		text = "-" + strings.TrimSuffix(inner, ")") // as accountants write it
	}
	m := numberShape.FindStringSubmatch(text)
	if m == nil {
		return Number{}
	}
	var n Number
	sign, ok := n.readBefore(m[1])
	if !ok || !n.readAfter(m[4]) {
		return Number{}
	}
	exponent, _ := strconv.Atoi(strings.TrimLeft(m[3], "eE"))
	if n.Percent {
		exponent -= 2
	}
	for i, mark := range []string{".", ","} {
		digits, ok := plainDigits(m[2], mark, !n.Percent && m[3] == "")
		if !ok {
			continue
		}
		if value, err := strconv.ParseFloat(sign+digits+"e"+strconv.Itoa(exponent), 64); err == nil {
			n.add(Convention(i+1), value)
		}
	}
	return n
}

// Numeral returns the value of a name that is only digits, perhaps with a point, and few enough to be exact.
func Numeral(name string) (float64, bool) {
	if name == "" || len(name) > 15 || strings.Trim(name, "0123456789.") != "" {
		return 0, false
	}
	value, err := strconv.ParseFloat(name, 64)
	return value, err == nil && !strings.ContainsFunc(name, unicode.IsLetter)
}

// readBefore takes in the sign and currency before the digits.
func (n *Number) readBefore(text string) (sign string, ok bool) {
	text = strings.ReplaceAll(strings.TrimPrefix(text, "'"), " ", "")
	for _, s := range []string{"-", "+"} {
		if strings.HasPrefix(text, s) || strings.HasSuffix(text, s) {
			sign, text = s, strings.Replace(text, s, "", 1)
			break
		}
	}
	n.Currency = Currency(text)
	return sign, text == "" || n.Currency != ""
}

// readAfter takes in the percent sign, currency and unit after the digits.
func (n *Number) readAfter(text string) bool {
	for _, noCents := range []string{",--", ".--", ",-", ".-"} {
		text = strings.TrimPrefix(text, noCents)
	}
	text, n.Percent = strings.CutPrefix(strings.TrimSpace(text), "%")
	text = strings.TrimSpace(text)
	first, _, _ := strings.Cut(strings.ReplaceAll(text, "/", " "), " ")
	if code := Currency(first); code != "" {
		n.Currency, text = code, text[len(first):]
	}
	n.Unit = strings.TrimSpace(text)
	return n.Unit == "" || unitShape.MatchString(n.Unit)
}

// plainDigits removes the thousands separators from digits that have the given decimal mark.
func plainDigits(digits, mark string, mayGroup bool) (string, bool) {
	whole, fraction, _ := strings.Cut(digits, mark)
	if strings.ContainsAny(fraction, ".,' ") {
		return "", false
	}
	if i := strings.IndexAny(whole, ".,' "); i >= 0 {
		groups := strings.Split(whole, whole[i:i+1])
		if !mayGroup || !wellGrouped(groups) {
			return "", false
		}
		whole = strings.Join(groups, "")
	}
	return whole + "." + fraction, true
}

// wellGrouped accepts groups of three digits, and India's 12,34,567.
func wellGrouped(groups []string) bool {
	first, last := groups[0], groups[len(groups)-1]
	if first == "" || first[0] == '0' || len(last) != 3 || strings.ContainsAny(strings.Join(groups, ""), ".,' ") {
		return false
	}
	size := len(groups[1])
	for _, group := range groups[1 : len(groups)-1] {
		if len(group) != size {
			return false
		}
	}
	return (size == 2 || size == 3) && len(first) <= size
}

var currencyNames = map[string]string{
	"€": "EUR", "eur": "EUR", "euro": "EUR", "euros": "EUR", "£": "GBP", "gbp": "GBP", "$": "$", "usd": "USD",
	"us$": "USD", "chf": "CHF", "r$": "BRL", "a$": "AUD", "c$": "CAD", "zł": "PLN", "kč": "CZK", "kr": "kr",
	"kr.": "kr", "fr.": "CHF",
}

// Currency returns one spelling for the signs and names of a currency, or "" if text is not one.
func Currency(text string) string {
	if code, ok := currencyNames[strings.ToLower(text)]; ok {
		return code
	}
	if r := []rune(text); len(r) == 1 && unicode.Is(unicode.Sc, r[0]) {
		return text
	}
	if _, err := currency.ParseISO(text); err == nil && text == strings.ToUpper(text) {
		return text
	}
	return ""
}

// sharedSigns are the signs that stand for several currencies.
var sharedSigns = map[string][]string{
	"$": strings.Fields("USD AUD CAD NZD SGD HKD MXN ARS CLP COP"), "kr": strings.Fields("SEK NOK DKK ISK"),
	"¥": strings.Fields("JPY CNY"), "₹": {"INR"}, "₪": {"ILS"}, "₩": {"KRW"},
}

// IsSignOf reports whether a sign, as Currency returns it, may stand for the currency with some code.
func IsSignOf(sign, code string) bool { return slices.Contains(sharedSigns[sign], code) }

// Shift returns value × 10ⁿ as if the decimal mark had been moved, so that 33.3 % is exactly what 0.333 is.
func Shift(value float64, n int) float64 {
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(value, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	shifted, err := strconv.ParseFloat(digits+"e"+strconv.Itoa(power+n), 64)
	if err != nil {
		return value * math.Pow10(n)
	}
	return shifted
}
