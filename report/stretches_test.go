package report

import (
	"testing"

	"grantplan/internal/dev/generate"
	"grantplan/portfolio"
)

func TestNothingChangesWithinAStretch(t *testing.T) {
	for seed := range uint64(10) {
		p, plan := generate.CrowdedWithPlan(generate.Options{Projects: 5, Seed: seed, Pending: 1, Rules: true, Booked: true})
		p.Researchers[0].Scale = portfolio.PayScale{Raise: 0.03, RaiseMonth: 4}
		l := newLedger(p, &plan, 0)
		months := portfolio.Span{First: l.horizon.First - 30, Last: l.horizon.Last + 30}
		for i := range l.people {
			person, next, stretches := &l.people[i], months.First, 0
			for stretch, work := range l.stretches(person, months) {
				if stretch.First != next || l.past.Contains(stretch.First) != l.past.Contains(stretch.Last) {
					t.Fatalf("seed %d, %s: %v follows %v", seed, person.Name, stretch, next-1)
				}
				for m := range stretch.All() {
					if person.Terms(m) != person.Terms(stretch.First) || person.account[firm].at(m) != work ||
						person.account[pending].at(m) != person.account[pending].at(stretch.First) {
						t.Errorf("seed %d, %s: %v is unlike the rest of %v", seed, person.Name, m, stretch)
					}
				}
				next, stretches = stretch.Last+1, stretches+1
			}
			if next != months.Last+1 || stretches > months.Len()-20 {
				t.Errorf("seed %d, %s: %d stretches up to %v for %v", seed, person.Name, stretches, next-1, months)
			}
		}
	}
}
