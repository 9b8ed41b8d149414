package timesheet

import (
	"math"
	"strings"
)

const (
	hoursPerDay   = 24
	secondsPerDay = hoursPerDay * 3600
	noClock       = math.MinInt32
)

// A moment is text such as "2027-01-04 09:15:02", taken apart so that a table's different dates stay few.
type moment struct {
	date    string // as it is spelt; empty for a time of day alone
	clock   int32  // in seconds after midnight, or noClock
	offset  int32  // in seconds east of UTC
	hasZone bool
}

// readMoment reads a date, a time of day or both. It runs for every row, and so allocates nothing.
func readMoment(text string) moment {
	colon := strings.IndexByte(text, ':')
	if colon < 0 {
		return moment{date: text, clock: noClock}
	}
	gap := strings.LastIndexAny(text[:colon], " T")
	if colon-gap > len(" 09") {
		return moment{date: text, clock: noClock}
	}
	m := moment{date: strings.TrimRight(text[:max(gap, 0)], ", "), clock: noClock}
	seconds, rest, ok := cutClock(text[gap+1:])
	if !ok || seconds > secondsPerDay {
		return m
	}
	const noon = secondsPerDay / 2
	switch rest = strings.TrimLeft(rest, " \u00a0\u202f"); {
	case strings.EqualFold(rest, "AM"), strings.EqualFold(rest, "a.m."):
		seconds %= noon
	case strings.EqualFold(rest, "PM"), strings.EqualFold(rest, "p.m."):
		seconds = seconds%noon + noon
	case rest == "", rest == "h", rest == "Uhr":
	default:
		m.offset, m.hasZone = readZone(rest)
		if !m.hasZone {
			return m
		}
	}
	m.clock = int32(seconds)
	return m
}

// cutClock reads the 7:30, 07:30:15 or 07:30:15.250 that text begins with, to the second.
func cutClock(text string) (seconds int64, rest string, ok bool) {
	hours, rest, digits := cutDigits(text)
	if digits == 0 || digits > 9 || !strings.HasPrefix(rest, ":") {
		return 0, "", false
	}
	seconds = hours * 3600
	for _, size := range [...]int64{60, 1} {
		if !strings.HasPrefix(rest, ":") {
			return seconds, rest, true
		}
		var n int64
		n, rest, digits = cutDigits(rest[1:])
		if digits != 2 || n > 59 {
			return 0, "", false
		}
		seconds += n * size
	}
	if fraction, has := strings.CutPrefix(rest, "."); has {
		_, rest, _ = cutDigits(fraction)
	}
	return seconds, rest, true
}

func cutDigits(text string) (n int64, rest string, digits int) {
	for ; digits < len(text) && '0' <= text[digits] && text[digits] <= '9'; digits++ {
		n = 10*n + int64(text[digits]-'0')
	}
	return n, text[digits:], digits
}

// readZone reads Z, UTC, +01:00 and GMT-0500.
func readZone(text string) (offset int32, ok bool) {
	switch text {
	case "Z", "UTC", "GMT", "WET":
		return 0, true
	case "CET", "WEST":
		return 3600, true
	case "CEST", "EET":
		return 2 * 3600, true
	case "EEST":
		return 3 * 3600, true
	}
	text = strings.TrimPrefix(strings.TrimPrefix(text, "UTC"), "GMT")
	if text == "" || text[0] != '+' && text[0] != '-' {
		return 0, false
	}
	hours, rest, digits := cutDigits(text[1:])
	minutes, rest, _ := cutDigits(strings.TrimPrefix(rest, ":"))
	if digits == len("0100") {
		hours, minutes = hours/100, hours%100
	}
	if digits == 0 || rest != "" || uint64(hours) > 14 || uint64(minutes) > 59 {
		return 0, false
	}
	offset = int32(hours*3600 + minutes*60)
	if text[0] == '-' {
		offset = -offset
	}
	return offset, true
}

// momentOf reads the columns of a day and of its time. Either may be missing, and either may hold both.
// It also returns the column that gave the date.
func momentOf(r row, dayColumn, timeColumn int) (m moment, column int) {
	onDay := readMoment(r.field(dayColumn))
	if timeColumn < 0 {
		return onDay, dayColumn
	}
	m = readMoment(r.field(timeColumn))
	if onDay.date == "" && (dayColumn < 0 || m.date != "" && m.clock != noClock) {
		return m, timeColumn
	}
	m.date = onDay.date
	return m, dayColumn
}
