package account

import (
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
)

// What an input calls for decides which sheets and figures a result has.

// AimsAtSalaries reports whether the aim is salaries, under which figures are percent and money before hours.
func (l *Ledger) AimsAtSalaries() bool { return l.Portfolio.Settings.Aim == portfolio.SalariesAim }

// HasPackages reports whether the input divides a project into work packages.
func (p *Project) HasPackages() bool {
	return slices.ContainsFunc(p.Packages, func(w *Package) bool { return w.Name != words.WholeProject })
}

// SetsOutWork reports whether the input gives a project work packages, or hours that it requires as a whole.
func (p *Project) SetsOutWork() bool {
	return p.HasPackages() || slices.ContainsFunc(p.Packages, func(w *Package) bool { return w.Hours > 0 })
}

// AnyPlanned reports whether a test holds for any project whose work is planned.
func (l *Ledger) AnyPlanned(test func(*Project) bool) bool {
	for i := range l.Projects {
		if project := &l.Projects[i]; l.Plans(project.BudgetFor) && test(project) {
			return true
		}
	}
	return false
}

// CountsHours reports whether readers think in hours. Under the aim salaries they do so only if work is set out.
func (l *Ledger) CountsHours() bool {
	return !l.AimsAtSalaries() || l.AnyPlanned((*Project).SetsOutWork)
}

// CountsDays reports whether a project's funder, or anyone on it, has a length of day or days to claim.
func (l *Ledger) CountsDays(project *Project) bool {
	return project.ClaimsDays() || project.FunderRules.HoursPerDay > 0 ||
		slices.ContainsFunc(project.Assignments, func(p *Assignment) bool {
			person := &l.People[p.Researcher]
			return person.HoursPerDay > 0 ||
				slices.ContainsFunc(person.Renewals, func(c portfolio.Contract) bool { return c.HoursPerDay > 0 })
		})
}

// IsPost reports whether a person is a post that exists only while projects fill it: under the aim targets, someone
// who is contracted and has neither dates nor a Cover.
func (l *Ledger) IsPost(person *Person) bool {
	return !l.AimsAtSalaries() && person.Contracted && person.Cover == nil && person.From.IsZero() && person.End().IsZero()
}

// FirmTarget returns the hours that a person is meant to have in a month, on the grants that they may then work on.
func (p *Person) FirmTarget(m portfolio.Month) (hours float64) {
	for _, on := range p.Assignments {
		if y := on.ByClass[Firm].Year(m.Year()); y != nil && y.Has(int(m%12)) {
			hours += on.Target(p.Researcher, m)
		}
	}
	return hours
}
