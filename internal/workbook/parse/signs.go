package parse

import (
	"cmp"
	"strings"
)

// shortUnits are units only directly after a figure. In a header, "min" is the minimum and "M" is a month.
var shortUnits = map[string]Unit{
	"min": {Measure: Minutes}, "mins": {Measure: Minutes}, "minute": {Measure: Minutes}, "minutes": {Measure: Minutes},
	"minuten": {Measure: Minutes}, "minutos": {Measure: Minutes}, "minuti": {Measure: Minutes},
	"s": {Measure: Seconds}, "sec": {Measure: Seconds}, "secs": {Measure: Seconds}, "seconds": {Measure: Seconds},
	"second": {Measure: Seconds}, "sekunden": {Measure: Seconds}, "secondes": {Measure: Seconds},
	"segundos": {Measure: Seconds}, "d": {Measure: Days}, "j": {Measure: Days}, "mm": {Power: 6}, "mn": {Power: 6},
}

// ReadSigns reads the text that a number format shows on either side of a figure. Words that are no unit are left
// aside. IsScaled says that the format divides the figure for show, which makes an "m" millions and not minutes.
func ReadSigns(before, after string, isScaled bool) Unit {
	before, after = strings.Trim(before, " \u00a0("), strings.Trim(after, " \u00a0)")
	left, right := readSide(before), readSide(after)
	first, _, _ := strings.Cut(after, " ")
	isAmount := isScaled || left.Currency != "" || right.Currency != ""
	switch word := strings.ToLower(strings.TrimSuffix(first, ".")); {
	case first == "M", word == "m" && isAmount:
		right.Power = 6
	case word == "m", word == "mn" && !isAmount:
		right.Measure |= Minutes
	case shortUnits[word] != Unit{}:
		right.Measure, right.Power = right.Measure|shortUnits[word].Measure, shortUnits[word].Power
	case right == Unit{}: // as in "k€ net"
		right = readSide(first)
	}
	return Unit{Measure: left.Measure | right.Measure, Percent: left.Percent || right.Percent,
		Power: cmp.Or(right.Power, left.Power), Currency: cmp.Or(right.Currency, left.Currency)}
}

func readSide(text string) Unit {
	if code := Currency(text); code != "" {
		return Unit{Currency: code}
	}
	if unit := ReadUnit(text); !unit.Other {
		return unit
	}
	return Unit{}
}
