package account

import "grantplan/portfolio"

// AllStandings are the standings in the order in which they are listed.
var AllStandings = [...]portfolio.Standing{
	portfolio.Booked, portfolio.Committed, portfolio.Pending, portfolio.ScenarioOnly,
}

// Standings returns the standings that any of the plan's work has.
func (l *Ledger) Standings() (present []portfolio.Standing) {
	totals := l.Totals(&l.Whole)
	for _, s := range AllStandings {
		if _, there := totals[s]; there {
			present = append(present, s)
		}
	}
	return present
}

// Work is some hours and what they cost.
type Work struct {
	Hours float64 `json:"hours"`
	Cost  float64 `json:"cost"` // as charged to projects

	OverCap float64 `json:"over_cap,omitempty"` // pay over funders' salary caps, which is not in Cost
}

// Totals states some work by standing. Committed work is always there, and the rest if there is any.
func (l *Ledger) Totals(a *ByClass) map[portfolio.Standing]Work {
	totals := map[portfolio.Standing]Work{}
	state := func(s portfolio.Standing, sum Amount) {
		if sum != (Amount{}) || s == portfolio.Committed {
			totals[s] = Work{Hours: l.Hours(sum.Hours), Cost: l.Money(sum.Cents)}
		}
	}
	state(portfolio.Booked, a[Firm].Sum(l.Past))
	for c := range Classes {
		state(c.Standing(), a[c].Sum(l.Open))
	}
	return totals
}

// WithOverCap adds what is over salary caps to the totals of the same work.
func (l *Ledger) WithOverCap(totals map[portfolio.Standing]Work, over *ByClass) map[portfolio.Standing]Work {
	for standing, part := range l.Totals(over) {
		if work, ok := totals[standing]; ok {
			work.OverCap = part.Cost
			totals[standing] = work
		}
	}
	return totals
}
