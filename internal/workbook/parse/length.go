package parse

import (
	"math"
	"regexp"
	"strings"
)

// ReadLength reads a length of time as hours: 7.5, 7:30, 07:30:00 h, 7h 30m, 7h30, 450 min or PT7H30M.
// PerHour is how many of a plain figure make an hour.
func ReadLength(text string, perHour float64) (hours float64, ok bool) {
	if small, large, isFigure := ReadFigure(text); isFigure && perHour == 1 {
		return small, true // no entry has a thousand hours, so 7.500 and 7,500 are both seven and a half
	} else if isFigure {
		return large / perHour, true
	}
	text, negative := strings.CutPrefix(strings.Replace(text, "−", "-", 1), "-")
	if seconds, rest, isClock := cutClock(text); isClock {
		rest = strings.ToLower(Tidy(rest))
		hours, ok = float64(seconds)/3600, rest == "" || PerHour(strings.TrimSuffix(rest, ".")) == 1
	} else {
		hours, ok = readParts(strings.TrimPrefix(strings.ToLower(Tidy(text)), "pt"))
	}
	if negative {
		hours = -hours
	}
	return hours, ok
}

// ReadFigure reads a number with no unit. Its two readings differ for such as 7.500.
func ReadFigure(text string) (small, large float64, ok bool) {
	if strings.Contains(text, ":") { // only to save time
		return 0, 0, false
	}
	n := ReadNumber(text)
	if n.Fits == 0 || n.Signs() != (Unit{}) || n.Unit != "" {
		return 0, 0, false
	}
	small, large = n.Under(DecimalPoint), n.Under(DecimalComma)
	if math.Abs(small) > math.Abs(large) {
		small, large = large, small
	}
	return small, large, true
}

var lengthPart = regexp.MustCompile(`^(\d+(?:[.,]\d+)?) ?(\pL*)[.,]? ?(?:and )?`)

// readParts adds up numbers with ever smaller units, as in "1h 30m". The minutes of 1h30 need none.
func readParts(text string) (hours float64, ok bool) {
	var before float64 // the unit of the part before
	for text != "" {
		m := lengthPart.FindStringSubmatch(text)
		if m == nil {
			return 0, false
		}
		perHour := PerHour(m[2])
		if m[2] == "" && before == 1 && len(m[1]) == 2 && m[1] < "60" {
			perHour = 60
		}
		if perHour <= before {
			return 0, false
		}
		part, isFigure := ReadLength(m[1], perHour)
		if !isFigure {
			return 0, false
		}
		hours, before, text = hours+part, perHour, text[len(m[0]):]
	}
	return hours, before > 0
}

// PerHour returns how many of a unit, in lower case, make an hour, or 0. A day is no such unit, as its hours vary.
func PerHour(unit string) float64 {
	switch measure := shortUnits[unit].Measure; {
	case measure == Minutes, unit == "m", unit == "mn":
		return 60
	case measure == Seconds, unit == "sek":
		return 3600
	case unit == "ms", unit == "milliseconds":
		return 3_600_000
	case measures[unit] == Hours:
		return 1
	}
	return 0
}
