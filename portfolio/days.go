package portfolio

import (
	"cmp"
	"math"
)

// standardDay is the length of a working day where none is stated: 1,720 hours a year over 215 days.
const standardDay = 8

// DayLength returns the hours in one of r's day-equivalents under the first contract.
func (f *Funder) DayLength(r *Researcher) float64 {
	return cmp.Or(r.HoursPerDay, f.HoursPerDay, standardDay)
}

// DayLengthIn returns the hours in one of r's day-equivalents in the first of some months in which r is employed.
// A ceiling on days is stated in hours at that length, and an hour of a month with another length counts in proportion.
func (f *Funder) DayLengthIn(r *Researcher, months Span) float64 {
	if len(r.Renewals) == 0 {
		return f.DayLength(r)
	}
	for m := range months.All() {
		if r.Employed(m) > 0 {
			return f.dayLengthAt(r, m)
		}
	}
	return f.dayLengthAt(r, months.First)
}

// dayLengthAt lets two contracts that share a month weigh in by their hours.
func (f *Funder) dayLengthAt(r *Researcher, m Month) (length float64) {
	hours, days, differ := 0.0, 0.0, false
	for c := range r.contractsIn(m) {
		own := cmp.Or(c.HoursPerDay, f.DayLength(r))
		differ = differ || length != 0 && own != length
		whole, _ := r.timeUnder(&c, m)
		length, hours, days = own, hours+whole*c.employed(m), days+whole*c.employed(m)/own
	}
	if differ && days > 0 {
		return hours / days
	}
	return length
}

// HourWeight returns what an hour of r's in m counts for under a ceiling on the days of some months. It is 1 unless
// r's contracts differ in the length of a day.
func (f *Funder) HourWeight(r *Researcher, months Span, m Month) float64 {
	if len(r.Renewals) == 0 {
		return 1
	}
	return f.DayLengthIn(r, months) / f.dayLengthAt(r, m)
}

// MaxDays returns the day-equivalents that r may charge over some months: DaysPerYear pro rata, to the nearest half
// day, halves up.
func (f *Funder) MaxDays(r *Researcher, months Span) float64 {
	const slack = 1e-9 // so that a sum of FTEs that is a little short of a quarter day still goes up
	return math.Floor(2*f.DaysPerYear/12*r.FTEMonths(months)+0.5+slack) / 2
}

// FTEMonths returns how many months at full time r is employed for within some months, less parental leave.
func (r *Researcher) FTEMonths(months Span) (sum float64) {
	for m := range months.All() {
		for c := range r.contracts {
			if part := c.thirtieths(m); part > 0 {
				sum += part * r.fteForDays(&c, m)
			}
		}
	}
	return sum
}

// fteForDays returns the FTE of a whole month as funders of days count it: parental leave lowers it, and no other does.
func (r *Researcher) fteForDays(c *Contract, m Month) float64 {
	fte, isAway := r.fteOf(c), false
	for i := range r.Changes {
		switch change := &r.Changes[i]; {
		case !change.Months.Contains(m), change.Leave == OtherLeave:
		case change.isFullParentalLeave():
			fte, isAway = 0, change.Months.Last != Latest // leave with an end holds whatever FTE comes during it
		case change.FTE != nil && !isAway:
			fte = *change.FTE
		}
	}
	return fte
}

// isFullParentalLeave reports whether a is parental leave with no FTE that is still worked.
func (a *Availability) isFullParentalLeave() bool {
	return a.Leave == ParentalLeave && (a.FTE == nil || a.HoursPerMonth != nil && *a.HoursPerMonth == 0)
}

// thirtieths returns the share of m that c covers if every month has 30 days. The last day of any month is its 30th,
// so two contracts that follow each other make exactly one month.
func (c *Contract) thirtieths(m Month) float64 {
	const days = 30
	months, first, last := c.months(), 1, days
	if !months.Contains(m) {
		return 0
	}
	if m == months.First && !c.From.IsZero() {
		first = c.From.Day()
	}
	if m == months.Last && !c.To.IsZero() && c.To.Before(m.LastDay()) {
		last = c.To.Day()
	}
	return float64(last-first+1) / days
}

// daysLimit is the figure behind both ceilings on days.
func daysLimit(s ruleInSetup) Limit {
	f := s.funder()
	if f.DaysPerYear == 0 {
		return Limit{}
	}
	day := f.DayLengthIn(s.person(), s.Months)
	return Limit{
		Figure: &f.DaysPerYear, Scale: s.person().FTEMonths(s.Months) / 12 * day, Grain: day / 2, Source: f.DaysSource,
	}
}
