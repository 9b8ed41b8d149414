package account

import (
	"slices"

	"grantplan/portfolio"
)

// A ReachedCeiling is a funder's ceiling that keeps grants from paying for all the hours that someone needs.
type ReachedCeiling struct {
	portfolio.Rule
	Hours float64 // that it allows
}

// CeilingBehind returns the first ceiling that a researcher reaches in months in which they are short, and that is
// below their need. No more money from that funder would close the gap.
func (l *Ledger) CeilingBehind(w *Runway) (c ReachedCeiling, ok bool) {
	const nearlyAll = 0.99 // rounding may leave a little of a ceiling unused
	hasFunder := func(p *Assignment) bool { return l.Projects[p.Project].Funder != portfolio.NoFunder }
	if !slices.ContainsFunc(w.Assignments, hasFunder) {
		return c, false
	}
	search, tried := ceilingSearch{l.Projects, l.Portfolio.Funders}, map[portfolio.Rule]bool{}
	for m := w.FirstShort; m <= w.Months.Last; m++ {
		if w.StateIn(m) <= Funded {
			continue
		}
		for _, c := range search.ceilingsIn(w.Person, m) {
			if tried[c.Rule] {
				continue
			}
			tried[c.Rule] = true
			if used, need := search.loadOn(c.Rule, w); need > c.Hours && used >= nearlyAll*c.Hours-w.step {
				return c, true
			}
		}
		if m > l.Horizon.Last {
			break // a contract may run far beyond the last grant
		}
	}
	return c, false
}

// A ceilingSearch finds the ceilings on a researcher, and how much of each is used.
type ceilingSearch struct {
	projects []Project
	funders  []portfolio.Funder
}

// ceilingsIn returns the ceilings of the funders whose grants a researcher may work on in a month.
func (s ceilingSearch) ceilingsIn(person *Person, m portfolio.Month) (all []ReachedCeiling) {
	for _, p := range person.Assignments {
		project := &s.projects[p.Project]
		if project.Funder == portfolio.NoFunder || !p.ByClass[Firm].Touches(portfolio.Span{First: m, Last: m}) {
			continue
		}
		f := &project.FunderRules
		rule := portfolio.Rule{
			Kind: portfolio.FunderCeiling, Researcher: person.ID, Funder: project.Funder, Months: m.YearFrom(f.YearStart),
		}
		all = append(all, ReachedCeiling{rule, f.HoursPerYear})
		if !project.ClaimsDays() {
			continue
		}
		inDays := func(rule portfolio.Rule) ReachedCeiling {
			who := person.Researcher
			return ReachedCeiling{rule, f.MaxDays(who, rule.Months) * f.DayLengthIn(who, rule.Months)}
		}
		rule.Kind = portfolio.YearlyDays
		all = append(all, inDays(rule))
		for _, period := range project.Periods {
			if period.Months.Contains(m) {
				rule.Kind, rule.Project, rule.Months = portfolio.PeriodDays, project.ID, period.Months
				all = append(all, inDays(rule))
			}
		}
	}
	return all
}

// loadOn returns the committed hours that count towards a ceiling, and the hours that are needed in its months.
func (s ceilingSearch) loadOn(rule portfolio.Rule, w *Runway) (used, need float64) {
	for m := range rule.Months.All() {
		weight := 1.0
		if rule.Kind != portfolio.FunderCeiling {
			weight = s.funders[rule.Funder].HourWeight(w.Researcher, rule.Months, m)
		}
		needed, _ := w.needIn(m)
		need += weight * needed
		for _, p := range w.Assignments {
			if s.projects[p.Project].Funder == rule.Funder && (rule.Kind != portfolio.PeriodDays || p.Project == rule.Project) {
				used += weight * p.ByClass[Firm].At(m).Hours
			}
		}
	}
	return used, need
}
