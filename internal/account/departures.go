package account

import (
	"cmp"
	"math"
	"slices"

	"grantplan/internal/numeric/parallel"
	"grantplan/portfolio"
)

// A Departure is the open months in which the plan leaves what was typed for one researcher on one grant.
type Departure struct {
	*Assignment
	Months          []portfolio.Month // in order; they need not follow each other
	Target, Planned float64           // hours in all of those months
	Capacity        float64           // the same; 0 if one of the months has none
	Steady          bool              // target and plan are each the same share in every month
	Money           float64           // that the difference comes to for the grant
}

// Span returns the months from the first to the last.
func (d *Departure) Span() portfolio.Span {
	return portfolio.Span{First: d.Months[0], Last: d.Months[len(d.Months)-1]}
}

const (
	deepCut    = 0.25  // of a target
	leastHours = 0.005 // a month; less would show as 0.00
)

// A DepartureFinder compares the plan with the targets.
type DepartureFinder struct {
	projects []Project
	people   []Person
	open     portfolio.Span
}

// Departures returns the finder for a ledger's open months.
func Departures(l *Ledger) DepartureFinder { return DepartureFinder{l.Projects, l.People, l.Open} }

// Cuts returns everyone whom the plan puts below their target on a grant, by however little. The largest comes first.
func (f DepartureFinder) Cuts(project *Project) []Departure {
	const noise = 1e-6
	return f.largestFirst(f.departuresOn(project, func(_ *Assignment, _ portfolio.Month, target, planned float64) bool {
		return planned < target-noise
	}))
}

// DeepCuts returns everyone whom the plan puts a quarter or more below a typed target. The largest comes first.
func (f DepartureFinder) DeepCuts() []Departure {
	const noise = 1e-6
	return f.departures((*Project).HasTypedTargets, func(_ *Assignment, _ portfolio.Month, target, planned float64) bool {
		return target-planned >= max(deepCut*target-noise, leastHours)
	})
}

// OutsideRows returns everyone whom the plan charges to a grant in months for which Targets has no row of theirs.
// The largest comes first. A grant whose targets are derived, or that has no rows at all, has nothing to depart from.
func (f DepartureFinder) OutsideRows() []Departure {
	hasRows := func(p *Project) bool {
		return slices.ContainsFunc(p.Targets, func(t portfolio.Target) bool { return isRow(&t) }) &&
			!slices.ContainsFunc(p.Targets, func(t portfolio.Target) bool { return t.Origin.Derived() })
	}
	return f.departures(hasRows, func(p *Assignment, m portfolio.Month, _, planned float64) bool {
		return planned >= leastHours &&
			!slices.ContainsFunc(p.Targets, func(t *portfolio.Target) bool { return t.Months.Contains(m) && isRow(t) })
	})
}

// isRow reports whether a target stands for a row of Targets, and does not merely limit a project's part month.
func isRow(t *portfolio.Target) bool {
	return t.Origin == portfolio.AsTyped || t.Source != "" || t.Share+t.Hours > 0
}

// A departureTest says whether a month's planned hours depart from what was typed.
type departureTest func(p *Assignment, m portfolio.Month, target, planned float64) bool

func (f DepartureFinder) departures(applies func(*Project) bool, departs departureTest) []Departure {
	byProject := make([][]Departure, len(f.projects))
	parallel.Each(len(f.projects), func(id int) {
		if project := &f.projects[id]; applies(project) {
			byProject[id] = f.departuresOn(project, departs)
		}
	})
	return f.largestFirst(slices.Concat(byProject...))
}

func (f DepartureFinder) departuresOn(project *Project, departs departureTest) (found []Departure) {
	const sameShare = 0.0005 // shares are stated to a tenth of a percent
	for _, p := range project.Assignments {
		who, d := f.people[p.Researcher].Researcher, Departure{Assignment: p, Steady: true}
		alwaysAtWork := true
		for m, work := range p.ByClass[Firm].Within(f.open) {
			target := p.Target(who, m)
			if !departs(p, m, target, work.Hours) {
				continue
			}
			capacity := who.Capacity(m)
			alwaysAtWork = alwaysAtWork && capacity > 0
			if alwaysAtWork && len(d.Months) > 0 {
				moved := max(math.Abs(target/capacity-d.Target/d.Capacity), math.Abs(work.Hours/capacity-d.Planned/d.Capacity))
				d.Steady = d.Steady && moved < sameShare
			}
			d.Months, d.Target, d.Planned = append(d.Months, m), d.Target+target, d.Planned+work.Hours
			d.Capacity += capacity
			d.Money += math.Abs(target-work.Hours) * project.Fund.Hour(p.Researcher, m).Total()
		}
		if !alwaysAtWork {
			d.Capacity, d.Steady = 0, false
		}
		if len(d.Months) > 0 {
			found = append(found, d)
		}
	}
	return found
}

// largestFirst sorts by whole units of money, so that the solver's last digits do not decide between equals.
func (f DepartureFinder) largestFirst(all []Departure) []Departure {
	slices.SortFunc(all, func(a, b Departure) int {
		return cmp.Or(cmp.Compare(math.Round(b.Money), math.Round(a.Money)),
			cmp.Compare(f.people[a.Researcher].Name, f.people[b.Researcher].Name),
			cmp.Compare(f.projects[a.Project].Name, f.projects[b.Project].Name))
	})
	return all
}

// MovedTo says where the hours of a cut go. It returns the other grants on which the researcher is above target in the
// same months, the one that gains most first, and the share of the cut that they make up for.
func (f DepartureFinder) MovedTo(cut *Departure) (grants []*Project, share float64) {
	const leastShare = 0.01 // of the cut, for a grant to be named
	person := &f.people[cut.Researcher]
	gained, madeUp := map[*Project]float64{}, 0.0
	for _, m := range cut.Months {
		var above, below float64
		for _, p := range person.Assignments {
			if !p.ByClass[Firm].Touches(portfolio.Span{First: m, Last: m}) {
				continue
			}
			over := p.ByClass[Firm].At(m).Hours - p.Target(person.Researcher, m)
			above, below = above+max(0, over), below+max(0, -over)
			gained[&f.projects[p.Project]] += max(0, over)
		}
		if below > 0 { // several cuts in one month share what is gained
			madeUp += min(1, above/below) * (cut.Assignment.Target(person.Researcher, m) - cut.ByClass[Firm].At(m).Hours)
		}
	}
	lost := cut.Target - cut.Planned
	for project, hours := range gained {
		if hours >= leastShare*lost {
			grants = append(grants, project)
		}
	}
	slices.SortFunc(grants, func(a, b *Project) int {
		return cmp.Or(cmp.Compare(RoundTo(gained[b], 2), RoundTo(gained[a], 2)), cmp.Compare(a.Name, b.Name))
	})
	return grants, madeUp / lost
}
