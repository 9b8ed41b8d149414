package account

import (
	"testing"

	"grantplan/internal/dev/generate"
	"grantplan/portfolio"
)

func TestNothingChangesWithinAStretch(t *testing.T) {
	for seed := range uint64(10) {
		p, plan := generate.CrowdedWithPlan(generate.Options{Projects: 5, Seed: seed, Pending: 1, Rules: true, Booked: true})
		p.Researchers[0].Scale = portfolio.PayScale{Raise: 0.03, RaiseMonth: 4}
		l := New(p, &plan, 0)
		months := portfolio.Span{First: l.Horizon.First - 30, Last: l.Horizon.Last + 30}
		for i := range l.People {
			person, next, stretches := &l.People[i], months.First, 0
			for stretch, work := range l.Stretches(person, months) {
				if stretch.First != next || l.Past.Contains(stretch.First) != l.Past.Contains(stretch.Last) {
					t.Fatalf("seed %d, %s: %v follows %v", seed, person.Name, stretch, next-1)
				}
				for m := range stretch.All() {
					if person.Terms(m) != person.Terms(stretch.First) || person.ByClass[Firm].At(m) != work ||
						person.ByClass[Pending].At(m) != person.ByClass[Pending].At(stretch.First) {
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
