package parse

import (
	"math"
	"strings"
)

const secondsPerDay = 24 * 3600

// NoClock is the Clock of a Moment that has no time of day.
const NoClock = math.MinInt32

// A Moment is text such as "2027-01-04 09:15:02", taken apart so that a table's different dates stay few.
type Moment struct {
	Date    string // as it is spelt; empty for a time of day alone
	Clock   int32  // in seconds after midnight, or NoClock
	Offset  int32  // in seconds east of UTC
	HasZone bool
}

// ReadMoment reads a date, a time of day or both. It runs for every row, and so allocates nothing.
func ReadMoment(text string) Moment {
	colon := strings.IndexByte(text, ':')
	if colon < 0 {
		return Moment{Date: text, Clock: NoClock}
	}
	gap := strings.LastIndexAny(text[:colon], " Tt")
	if colon-gap > len(" 09") {
		return Moment{Date: text, Clock: NoClock}
	}
	m := Moment{Date: strings.TrimRight(text[:max(gap, 0)], ", "), Clock: NoClock}
	seconds, rest, ok := cutClock(text[gap+1:])
	if !ok || seconds > secondsPerDay {
		return m
	}
	seconds, rest = cutHalfOfDay(seconds, strings.TrimLeft(rest, " \u00a0\u202f"))
	if rest != "" && rest != "h" && !strings.EqualFold(rest, "Uhr") {
		m.Offset, m.HasZone = readZone(strings.ToUpper(rest))
		if !m.HasZone {
			return m
		}
	}
	m.Clock = int32(seconds)
	return m
}

// cutHalfOfDay applies the AM or PM that text begins with.
func cutHalfOfDay(seconds int64, text string) (int64, string) {
	const noon = secondsPerDay / 2
	for i, sign := range [...]string{"am", "pm", "a.m.", "p.m."} {
		if len(text) >= len(sign) && strings.EqualFold(text[:len(sign)], sign) {
			return seconds%noon + int64(i%2)*noon, strings.TrimSpace(text[len(sign):])
		}
	}
	return seconds, text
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
	if strings.HasPrefix(rest, ".") || strings.HasPrefix(rest, ",") {
		_, rest, _ = cutDigits(rest[1:])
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
