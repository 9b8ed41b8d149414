package timesheet

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"grantplan/internal/workbook/parse"
	"grantplan/xlsx"
)

const (
	hoursPerDay   = 24
	secondsPerDay = hoursPerDay * 3600
	mostHours     = 31 * hoursPerDay // a row under a Date may stand for a week or a month
)

// readLengths returns the hours of each of some lengths of time. PerHour is the unit of a plain figure.
func (e *entries) readLengths(lengths []spelling, perHour float64) []float64 {
	hours, refuse := make([]float64, len(lengths)), e.refuser()
	for i, s := range lengths {
		h, ok := parse.ReadLength(s.text, perHour)
		if _, _, isFigure := parse.ReadFigure(s.text); isFigure && s.number != nil { // so its point is a decimal point
			h = parse.ReadNumber(s.text).Under(parse.DecimalPoint) / perHour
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
		small, large, isFigure := parse.ReadFigure(s.text)
		if !isFigure || small == 0 {
			continue
		}
		figures += rows[i]
		if math.Abs(small) > hoursPerDay*60 || s.number == nil && math.Abs(large) > hoursPerDay*60 {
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
		if n, _, _ := parse.ReadFigure(s.text); n != 0 && perHour == 0 {
			e.refuser()(s, xlsx.CodeAmbiguous, "may be in hours or minutes",
				fmt.Sprintf("Head the column %s (h) or %[1]s (minutes).", title))
			break
		}
	}
	return e.readLengths(e.breaks.values, max(perHour, 1))
}

// noteUnreadTimes tells of a column that may hold the break, or the net hours, of an entry that has only its start and
// its end. The first entries show what a column holds.
func (e *entries) noteUnreadTimes(r row) {
	const enough = 50
	if e.count > enough || e.has(duration) || e.has(pause) {
		return
	}
	for _, column := range e.unreadColumns {
		text, title := r.field(column), e.titles[column]
		isTime := strings.Contains(text, ":") || strings.Contains(parse.Key(title), "break")
		if hours, _ := parse.ReadLength(text, 1); isTime && hours != 0 {
			e.note(finding{xlsx.SeverityWarning, xlsx.CodeHeader,
				fmt.Sprintf("The column %s is not read, so all the time from start to end counts.", Quote(title)),
				fmt.Sprintf("Say what it holds: add %s, %s or %s to the setting Export columns.", settingFor(pause.String(), title),
					settingFor(duration.String(), title), settingFor(ignored.String(), title))}, r.line, column)
		}
	}
}

// refuseSmallFigures asks about a matrix of months in which no figure is above 1, since those may be shares.
func (e *entries) refuseSmallFigures() {
	mayBeShare := func(s spelling) bool {
		n, _, isFigure := parse.ReadFigure(s.text)
		return isFigure && math.Abs(n) <= 1
	}
	figures := e.times.values
	if e.isMatrix && e.has(month) && len(figures) > 0 &&
		!slices.ContainsFunc(figures, func(s spelling) bool { return !mayBeShare(s) }) {
		e.refuser()(figures[0], xlsx.CodeAmbiguous, "may be a share or hours, as no figure in this table is above 1",
			"Give hours. If they are hours already, type them with the unit, such as 0.5 h.")
	}
}
