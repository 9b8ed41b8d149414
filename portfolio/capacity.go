package portfolio

import (
	"fmt"
	"slices"
	"time"

	"grantplan/internal/words"
)

// capacityLimit has a Source only where one cell gives the hours of all the rule's months, uncut by contract dates.
func capacityLimit(s site) Limit {
	r := s.person()
	l := Limit{Figure: new(r.Capacity(s.Months.First)), Scale: 1, Place: rowOf(r.Source)}
	if r.hasOwnHours(s.Months) {
		l.Place = "Availability"
	}
	source := r.capacitySource(s.Months.First)
	for m := range s.Months.All() {
		if r.employed(m) < 1 || r.capacitySource(m) != source {
			return l
		}
	}
	l.Source = source
	return l
}

func (r *Researcher) capacitySource(m Month) string {
	for _, c := range slices.Backward(r.Changes) {
		if c.HoursPerMonth != nil && c.Months.Contains(m) {
			return c.Source
		}
	}
	return r.Source
}

// hasOwnHours reports whether a row of Availability sets the hours in any of some months.
func (r *Researcher) hasOwnHours(months Span) bool {
	return slices.ContainsFunc(r.Changes, func(c Availability) bool {
		return c.HoursPerMonth != nil && c.Months.Intersect(months).Len() > 0
	})
}

// adviseCapacity asks for a row of Availability, as Hours per month would change every other month too.
func adviseCapacity(s site, c Change) (action, where string) {
	r := s.person()
	action = fmt.Sprintf("Give %s %s a month %s (now %s)", r.Name, words.Hours(c.To), s.fill("$during"), number(c.From))
	if r.hasOwnHours(c.Months) {
		action += ", in place of the hours that its rows now give for that time"
	}
	if r.From.After(c.Months.First.FirstDay()) {
		action += fmt.Sprintf(", and start the contract in %s (%s)", c.Months.First, rowOf(r.Source))
	}
	if !r.To.IsZero() && r.To.Before(c.Months.Last.LastDay()) {
		action += fmt.Sprintf(", and extend the contract to the end of %s (%s)", c.Months.Last, rowOf(r.Source))
	}
	return action, "Availability"
}

// setCapacity restates the contract's dates as changes of availability, so that one more can override them.
func setCapacity(s site, hours float64) {
	r := s.person()
	changes := slices.Clone(r.Changes)
	set := func(first, last Month, hours float64) {
		changes = append(changes, Availability{Months: Span{first, last}, HoursPerMonth: &hours})
	}
	if first := MonthOf(r.From); !r.From.IsZero() {
		set(Earliest, first-1, 0)
		set(first, first, r.Capacity(first))
	}
	if last := MonthOf(r.To); !r.To.IsZero() {
		set(last, last, r.Capacity(last))
		set(last+1, Latest, 0)
	}
	set(s.Months.First, s.Months.Last, hours)
	r.From, r.To, r.Changes = time.Time{}, time.Time{}, changes
}
