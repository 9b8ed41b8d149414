package timesheet

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"grantplan/internal/workbook/parse"
	"grantplan/xlsx"
)

// mostHours are those of the longest month. A row under a Date may stand for a week or a month.
const mostHours = 31 * hoursPerDay

// readLengths returns the hours of each of some lengths of time. PerHour is the unit of a plain figure.
func (e *entries) readLengths(lengths []spelling, perHour float64) []float64 {
	hours, refuse := make([]float64, len(lengths)), e.refuser()
	for i, s := range lengths {
		h, ok := readLength(s.text, perHour)
		if _, _, isFigure := readFigure(s.text); isFigure && s.stored { // so its point is a decimal point in any unit
			h = readNumber(s.text).Under(parse.DecimalPoint) / perHour
		}
		switch {
		case !ok:
			refuse(s, xlsx.CodeBadValue, "is not a length of time", "Export times as 7.5, 7:30 or 7h 30m.")
		case math.Abs(h) > mostHours:
			refuse(s, xlsx.CodeOutOfRange, "is more hours than a month has", fmt.Sprintf("Correct the entry. If the column "+
				"is in minutes, add %s to the setting Export columns.", settingFor("Minutes", e.titles[s.column])))
		}
		hours[i] = h
	}
	return hours
}

// unitOfTimes returns how many of the unit of a plain figure make an hour. Under a header that does not say, they
// are hours if none is above a day's hours, and seconds if most are above a day's minutes.
func (e *entries) unitOfTimes() (perHour float64, ok bool) {
	if e.perHour != 0 {
		return e.perHour, true
	}
	rows := make([]int, len(e.times.values))
	for x := range e.all {
		if x.time >= 0 {
			rows[x.time]++
		}
	}
	var longest spelling
	var most float64
	var figures, aboveMinutes int
	for i, s := range e.times.values {
		small, large, isFigure := readFigure(s.text)
		if !isFigure || small == 0 {
			continue
		}
		figures += rows[i]
		if math.Abs(small) > hoursPerDay*60 || !s.stored && math.Abs(large) > hoursPerDay*60 {
			aboveMinutes += rows[i]
		}
		if math.Abs(small) > most {
			longest, most = s, math.Abs(small)
		}
	}
	switch {
	case most <= hoursPerDay:
		return 1, true
	case 2*aboveMinutes > figures:
		return 3600, true
	}
	title := e.titles[longest.column]
	e.refuser()(longest, xlsx.CodeAmbiguous, "may be in hours, minutes or seconds",
		fmt.Sprintf("Say which: add %s, %s or %s to the setting Export columns.",
			settingFor("Hours", title), settingFor("Minutes", title), settingFor("Seconds", title)))
	return 0, false
}

// readBreaks returns the hours of each of the breaks. Nothing tells the unit of a plain figure but the header.
func (e *entries) readBreaks() []float64 {
	if len(e.breaks.values) == 0 {
		return nil
	}
	title := e.titles[e.column(pause)]
	perHour, _ := unitOf(title)
	for _, s := range e.breaks.values {
		if n, _, _ := readFigure(s.text); n != 0 && perHour == 0 {
			e.refuser()(s, xlsx.CodeAmbiguous, "may be in hours or minutes",
				fmt.Sprintf("Head the column %s (h) or %[1]s (minutes).", title))
			break
		}
	}
	return e.readLengths(e.breaks.values, max(perHour, 1))
}

// readLength reads a length of time as hours: 7.5, 7:30, 07:30:00 h, 7h 30m, 7h30, 450 min or PT7H30M.
// PerHour is how many of a plain figure make an hour.
func readLength(text string, perHour float64) (hours float64, ok bool) {
	if small, large, isFigure := readFigure(text); isFigure && perHour == 1 {
		return small, true // no entry has a thousand hours, so 7.500 and 7,500 are both seven and a half
	} else if isFigure {
		return large / perHour, true
	}
	text, negative := strings.CutPrefix(strings.Replace(text, "−", "-", 1), "-")
	if seconds, rest, isClock := cutClock(text); isClock {
		rest = strings.ToLower(parse.Tidy(rest))
		hours, ok = float64(seconds)/3600, rest == "" || perHourOf(strings.TrimSuffix(rest, ".")) == 1
	} else {
		hours, ok = readParts(strings.TrimPrefix(strings.ToLower(parse.Tidy(text)), "pt"))
	}
	if negative {
		hours = -hours
	}
	return hours, ok
}

// readFigure reads a number with no unit. Its two readings differ for such as 7.500.
func readFigure(text string) (small, large float64, ok bool) {
	if strings.Contains(text, ":") { // only to save time
		return 0, 0, false
	}
	n := readNumber(text)
	if n.Fits == 0 || n.Signs() != (parse.Unit{}) || n.Unit != "" {
		return 0, 0, false
	}
	small, large = n.Under(parse.DecimalPoint), n.Under(parse.DecimalComma)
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
		perHour := perHourOf(m[2])
		if m[2] == "" && before == 1 && len(m[1]) == 2 && m[1] < "60" {
			perHour = 60
		}
		if perHour <= before {
			return 0, false
		}
		part, isFigure := readLength(m[1], perHour)
		if !isFigure {
			return 0, false
		}
		hours, before, text = hours+part, perHour, text[len(m[0]):]
	}
	return hours, before > 0
}

// perHourOf returns how many of a unit make an hour, or 0. A day is no such unit, as its hours vary.
func perHourOf(unit string) float64 {
	switch unit {
	case "m", "mn", "min", "mins", "minute", "minutes", "minuten", "minutos", "minuti":
		return 60
	case "s", "sec", "secs", "second", "seconds", "sek", "sekunden", "secondes", "segundos":
		return 3600
	}
	if parse.ReadUnit(unit) == (parse.Unit{Measure: parse.Hours}) {
		return 1
	}
	return 0
}

// refuseSmallFigures asks about a matrix of months in which no figure is above 1, since those may be shares.
func (e *entries) refuseSmallFigures() {
	mayBeShare := func(s spelling) bool {
		n, _, isFigure := readFigure(s.text)
		return isFigure && math.Abs(n) <= 1
	}
	figures := e.times.values
	if e.isMatrix && e.has(month) && len(figures) > 0 &&
		!slices.ContainsFunc(figures, func(s spelling) bool { return !mayBeShare(s) }) {
		e.refuser()(figures[0], xlsx.CodeAmbiguous, "may be a share or hours, as no figure in this table is above 1",
			"Give hours. If they are hours already, type them with the unit, such as 0.5 h.")
	}
}
