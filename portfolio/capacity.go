package portfolio

import (
	"fmt"
	"math"
	"slices"
	"time"

	"grantplan/internal/words"
)

// capacityLimit has a Source only where one cell gives the hours of all the rule's months, uncut by contract dates.
func capacityLimit(s ruleInSetup) Limit {
	r := s.person()
	first := r.contractAt(s.Months.First)
	l := Limit{Figure: new(r.Capacity(s.Months.First)), Scale: 1, Place: rowOf(first.Source)}
	if r.hasOwnHours(s.Months) {
		l.Place = "Availability"
	}
	source, _ := r.capacitySource(s.Months.First)
	for m := range s.Months.All() {
		c := r.contractAt(m)
		if other, _ := r.capacitySource(m); c.employed(m) < 1 || other != source {
			return l
		}
	}
	l.Source = source
	return l
}

// contractAt returns the last contract that has begun by m, or else the first.
func (r *Researcher) contractAt(m Month) Contract {
	for _, c := range slices.Backward(r.Renewals) {
		if c.months().First <= m {
			return c
		}
	}
	return r.first()
}

// capacitySource returns the cell that gives the hours in m, and whether it holds an FTE.
func (r *Researcher) capacitySource(m Month) (source string, isFTE bool) {
	c := r.contractAt(m)
	source, isFTE = c.Source, c.Pay.ByFTE
	onLeave := false
	for _, change := range r.Changes {
		switch {
		case !change.Months.Contains(m):
		case change.HoursPerMonth != nil:
			source, isFTE, onLeave = change.Source, false, change.Months.Last != Latest
		case change.FTE != nil && !onLeave:
			source, isFTE = change.Source, true
		}
	}
	return source, isFTE
}

// hasOwnHours reports whether a row of Availability sets the hours in any of some months.
func (r *Researcher) hasOwnHours(months Span) bool {
	return slices.ContainsFunc(r.Changes, func(c Availability) bool {
		return (c.HoursPerMonth != nil || c.FTE != nil) && c.Months.Intersect(months).Len() > 0
	})
}

// adviseCapacity asks for a row of Availability, as Hours per month would change every other month too.
func adviseCapacity(s ruleInSetup, c Change) (action, where string) {
	r := s.person()
	action = fmt.Sprintf("Give %s %s a month %s (now %s)", r.Name, words.Hours(c.To), s.fill("$during"), number(c.From))
	if source, isFTE := r.capacitySource(c.Months.First); isFTE {
		action += r.adviseFTE(c, source)
	}
	if r.hasOwnHours(c.Months) {
		action += ", in place of the hours that its rows now give for that time"
	}
	before := slices.Collect(r.contracts)
	for i, after := range r.contractsCovering(c.Months) {
		if !after.From.Equal(before[i].From) {
			action += fmt.Sprintf(", and start the contract in %s (%s)", c.Months.First, rowOf(after.Source))
		}
		switch last := MonthOf(after.To); {
		case after.To.Equal(before[i].To):
		case after.To.Equal(last.LastDay()):
			action += fmt.Sprintf(", and extend the contract to the end of %s (%s)", last, rowOf(after.Source))
		default:
			action += fmt.Sprintf(", and extend the contract to %s (%s)", after.To.Format(time.DateOnly), rowOf(after.Source))
		}
	}
	return action, "Availability"
}

// adviseFTE restates more hours for someone whose hours were typed as an FTE.
func (r *Researcher) adviseFTE(c Change, source string) string {
	fewest := math.Inf(1)
	for m := range c.Months.All() {
		for w := range r.Workings(m) {
			fewest = min(fewest, w.PerFTE)
		}
	}
	_, now := r.timeUnder(new(r.contractAt(c.Months.First)), c.Months.First)
	typed := fmt.Sprintf("%s at %s", words.Number(now, 3), source)
	if fte := math.Ceil(100*c.To/fewest-1e-9) / 100; fte <= 1 {
		return fmt.Sprintf(", or an FTE of %s (now %s)", number(fte), typed)
	}
	return fmt.Sprintf(", which is more than full time (the FTE is %s)", typed)
}

// contractsCovering returns r's contracts, stretched as little as it takes to cover every day of some months.
func (r *Researcher) contractsCovering(months Span) []Contract {
	all, first, last := slices.Collect(r.contracts), months.First.FirstDay(), months.Last.LastDay()
	if all[0].From.After(first) {
		all[0].From = first
	}
	for i := range all {
		until := last
		if i+1 < len(all) && !all[i+1].From.After(last) {
			until = all[i+1].From.AddDate(0, 0, -1)
		}
		if c := &all[i]; !c.To.IsZero() && c.To.Before(until) && !until.Before(first) {
			c.To = until
		}
	}
	return all
}

// setCapacity does what adviseCapacity asks for.
func setCapacity(s ruleInSetup, hours float64) {
	r := s.person()
	all := r.contractsCovering(s.Months)
	r.From, r.To, r.Renewals = all[0].From, all[0].To, all[1:]
	r.Changes = append(slices.Clip(r.Changes), Availability{Months: s.Months, HoursPerMonth: &hours})
}
