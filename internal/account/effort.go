package account

import (
	"slices"

	"grantplan/portfolio"
)

// Effort is a researcher's work on a project in one period, as US funders count it: the share of their time in each
// month, times their FTE. A statement of current and pending support lists it.
type Effort struct {
	Researcher   string             `json:"researcher"`
	Project      string             `json:"project"`
	Period       string             `json:"period"`
	Status       portfolio.Standing `json:"status"` // committed, which takes in booked work, or pending
	PersonMonths float64            `json:"person_months"`
	Target       float64            `json:"target"`                 // in person-months, counted the same way
	BelowTarget  bool               `json:"below_target,omitempty"` // by a quarter or more
}

// ReducedEffort is how far below its target effort is flagged. US federal grants need approval for such a cut in
// the time of key staff.
const ReducedEffort = 0.25

// A PeriodEffort is an Effort with what only its sheet shows.
type PeriodEffort struct {
	Effort
	Months portfolio.Span
	Booked float64 // person-months
}

// Efforts returns each researcher's effort on grants, and then on proposals. Callers share the slice.
func (l *Ledger) Efforts() []PeriodEffort { return l.efforts() }

func (l *Ledger) effortByPeriod() (all []PeriodEffort) {
	periods := make([][ScenarioOnly][]portfolio.ReportingPeriod, len(l.Projects))
	most := 0
	for i := range l.Projects {
		for c := range ScenarioOnly {
			periods[i][c] = PeriodsOf(&l.Projects[i], c)
			most += len(periods[i][c]) * len(l.Projects[i].Assignments)
		}
	}
	all = slices.Grow(all, most)
	for i := range l.People {
		for c := range ScenarioOnly {
			for _, p := range l.People[i].Assignments {
				for _, period := range periods[p.Project][c] {
					if s := l.effortIn(p, c, period); s.PersonMonths != 0 || s.Target > 0 {
						all = append(all, s)
					}
				}
			}
		}
	}
	return all
}

func (l *Ledger) effortIn(p *Assignment, c Class, period portfolio.ReportingPeriod) PeriodEffort {
	project, who := &l.Projects[p.Project], l.People[p.Researcher].Researcher
	s := PeriodEffort{
		Effort: Effort{Researcher: who.Name, Project: project.Name, Period: period.Name, Status: c.Standing()},
		Months: period.Months.Intersect(project.ByClass[c].Extent()),
	}
	for m := range s.Months.All() {
		hours, target := p.ByClass[c].At(m).Hours, 0.0
		onTeam := func(w *Package) bool { return l.Portfolio.Has(w.id, p.Researcher, m) }
		if p.ByClass[c].Touches(portfolio.Span{First: m, Last: m}) ||
			m < l.Open.First && slices.ContainsFunc(project.Packages, onTeam) {
			target = p.Target(who, m)
		}
		if hours == 0 && target == 0 {
			continue
		}
		perHour := 1 / who.Scale.FullMonth() // for hours booked in a month without capacity
		if t := who.Terms(m); t.Hours > 0 {
			perHour = t.FTE / t.Hours
		} else {
			target = 0
		}
		s.PersonMonths, s.Target = s.PersonMonths+hours*perHour, s.Target+target*perHour
		if m < l.Open.First {
			s.Booked += hours * perHour
		}
	}
	const decimals = 4
	s.PersonMonths, s.Target = RoundTo(s.PersonMonths, decimals), RoundTo(s.Target, decimals)
	s.BelowTarget = s.Target > 0 && s.PersonMonths <= RoundTo((1-ReducedEffort)*s.Target, decimals)
	return s
}
