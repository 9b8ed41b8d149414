package portfolio

import "time"

// A Researcher is a person, or a post, whose hours are planned.
type Researcher struct {
	Name          string
	Absent        bool // exists only in other setups
	Contracted    bool // as opposed to permanent
	HourlyCost    float64
	HoursPerMonth float64
	HoursPerYear  float64        // cap per calendar year
	From, To      time.Time      // first and last day of the contract, in UTC; zero if open
	Changes       []Availability // where two apply, the later entry wins
	Source        string         // of HoursPerMonth
	YearlySource  string         // of HoursPerYear

	Cover       *float64 // share of capacity that grants must pay for; nil if not given
	CoverSource string
	HoursPerDay float64 // in a day-equivalent; 0 leaves it to the funder
}

// An Availability replaces a researcher's capacity, hourly cost or both for some months. A nil field changes nothing.
type Availability struct {
	Months        Span
	HoursPerMonth *float64
	HourlyCost    *float64
	Source        string // of HoursPerMonth
}

// Capacity returns the hours that r can work in m.
func (r *Researcher) Capacity(m Month) float64 {
	hours := r.HoursPerMonth
	for _, c := range r.Changes {
		if c.HoursPerMonth != nil && c.Months.Contains(m) {
			hours = *c.HoursPerMonth
		}
	}
	return hours * r.employed(m)
}

// Rate returns what an hour of r costs in m.
func (r *Researcher) Rate(m Month) float64 {
	rate := r.HourlyCost
	for _, c := range r.Changes {
		if c.HourlyCost != nil && c.Months.Contains(m) {
			rate = *c.HourlyCost
		}
	}
	return rate
}

// employed returns the share of m's days that the contract covers.
func (r *Researcher) employed(m Month) float64 {
	if r.From.IsZero() && r.To.IsZero() {
		return 1
	}
	first, last := m.FirstDay(), m.LastDay()
	days := last.Day()
	if r.From.After(first) {
		first = r.From
	}
	if !r.To.IsZero() && r.To.Before(last) {
		last = r.To
	}
	if last.Before(first) {
		return 0
	}
	return float64(last.Day()-first.Day()+1) / float64(days)
}
