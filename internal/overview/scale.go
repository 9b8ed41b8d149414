package overview

import (
	"math"
	"time"

	"grantplan/internal/period"
	"grantplan/internal/words"
)

// mostSteps is how many labelled steps of a Scale fit across a phone.
const mostSteps = 5

// A Scale is the axis of a Picture, from left to right.
type Scale struct {
	From, To float64
	Ticks    []Tick
}

// A Tick is a labelled point of a Scale.
type Tick struct {
	At    float64
	Label string
}

// Share returns where a point stands, from 0 at the left to 1 at the right.
func (s Scale) Share(point float64) float64 { return (point - s.From) / (s.To - s.From) }

// Amounts returns a scale from 0 to the highest amount.
func Amounts(highest float64) Scale {
	return roundScale(0, highest, func(x float64) string { return words.Number(x, 0) })
}

// Shares returns a scale from 0 to 100%.
func Shares() Scale {
	s := Scale{To: 1}
	for i := range mostSteps {
		share := float64(i) / mostSteps
		s.Ticks = append(s.Ticks, Tick{share, words.Percent(share)})
	}
	return s
}

// Periods returns a scale of time on which period n runs from n to n+1. It is labelled with months if the calendar has
// dates, and otherwise with the unit and a number, such as "Week 10".
func Periods(from, to float64, calendar period.Calendar, unit string) Scale {
	s := roundScale(from, to, func(x float64) string { return unit + " " + words.Number(x, 0) })
	if !calendar.Dated() {
		return s.withStart(unit + " " + words.Number(from, 0))
	}
	s.Ticks = nil
	first, end := calendar.Start(int(math.Floor(s.From))), calendar.Start(int(math.Ceil(s.To)))
	firstMonth, lastMonth := monthsSinceYear0(first), monthsSinceYear0(end.AddDate(0, 0, -1))
	step := monthStep(lastMonth - firstMonth + 1)
	for month := firstMonth - firstMonth%step; month <= lastMonth; month += step {
		day := time.Date(0, time.Month(month+1), 1, 0, 0, 0, 0, time.UTC)
		if at := calendar.Position(day); at >= s.From && at < s.To {
			s.Ticks = append(s.Ticks, Tick{at, day.Format("2006-01")})
		}
	}
	return s.withStart(first.Format("2006-01"))
}

// withStart labels the left end, if there is room before the first tick.
func (s Scale) withStart(label string) Scale {
	const room = 0.18
	if len(s.Ticks) == 0 || s.Share(s.Ticks[0].At) >= room {
		s.Ticks = append([]Tick{{s.From, label}}, s.Ticks...)
	}
	return s
}

func monthsSinceYear0(day time.Time) int { return 12*day.Year() + int(day.Month()) - 1 }

// monthStep returns the months between labels: a part of a year that divides it, or a round number of years.
func monthStep(months int) int {
	for _, step := range []int{1, 2, 3, 6} {
		if months <= step*mostSteps {
			return step
		}
	}
	return 12 * int(roundStep(float64(months)/12))
}

// roundScale returns a scale that is at least 1 long, with ticks at round whole numbers.
func roundScale(from, to float64, label func(float64) string) Scale {
	s := Scale{From: from, To: max(to, from+1)}
	step := roundStep(s.To - s.From)
	for i := range mostSteps {
		if at := (math.Ceil(from/step) + float64(i)) * step; at < s.To {
			s.Ticks = append(s.Ticks, Tick{at, label(at)})
		}
	}
	return s
}

// roundStep returns the least of 1, 2, 5, 10, 20 and so on that covers a length in mostSteps.
func roundStep(length float64) float64 {
	power := math.Pow10(max(0, int(math.Floor(math.Log10(length/mostSteps)))))
	for _, factor := range []float64{1, 2, 5} {
		if length <= factor*power*mostSteps {
			return factor * power
		}
	}
	return 10 * power
}
