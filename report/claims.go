package report

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
)

// A Claim is what a funder with Days per year pays for one researcher on one project in one reporting period.
type Claim struct {
	Project    string             `json:"project"`
	Period     string             `json:"period"`
	Researcher string             `json:"researcher"`
	Status     portfolio.Standing `json:"status"` // committed, which takes in booked work, or pending

	PersonnelCost float64 `json:"personnel_cost"` // the person's whole cost in the period, on any work
	MaxDays       float64 `json:"max_days"`
	DailyRate     float64 `json:"daily_rate"`   // PersonnelCost / MaxDays, not rounded
	BookedDays    float64 `json:"booked_days"`  // not rounded
	PlannedDays   float64 `json:"planned_days"` // not rounded
	Days          float64 `json:"days"`         // their sum, to the nearest half
	Claim         float64 `json:"claim"`        // DailyRate × Days, or × MaxDays if that is less
	Cost          float64 `json:"cost"`         // of the hours, as budgets count it
}

// A stint is one researcher's work of one class on a project in one of its periods.
type stint struct {
	*post
	class           class
	period          portfolio.ReportingPeriod
	booked, planned amount
}

// stints yields those of a project that have hours, by class, period and researcher.
func (l *ledger) stints(project *projectEntry) iter.Seq[stint] {
	return func(yield func(stint) bool) {
		for c := range classes {
			for _, period := range periodsOf(project, c) {
				if len(project.Periods) == 0 { // a whole year, as the ceiling is
					period.Months = yearSpan(period.Months.First.Year())
				}
				for _, p := range project.posts {
					work := p.account[c]
					s := stint{p, c, period, work.sum(period.Months.Intersect(l.past)), work.sum(period.Months.Intersect(l.open))}
					if l.hours(s.booked.hours+s.planned.hours) != 0 && !yield(s) {
						return
					}
				}
			}
		}
	}
}

// claimsDays reports whether a project is paid by the day.
func (l *ledger) claimsDays(project *projectEntry) bool { return l.funder(project).DaysPerYear > 0 }

// daysOf returns the hours in a stint's day, and its days to the nearest half.
func (l *ledger) daysOf(s stint) (length, days float64) {
	funder := l.funder(&l.projects[s.project])
	length = funder.DayLength(l.people[s.who].Researcher)
	return length, roundTo(2*l.hours(s.booked.hours+s.planned.hours)/length, 0) / 2
}

// claimFor works out a stint's claim, if it has one. Work that exists only in a scenario does not.
func (l *ledger) claimFor(s stint) (c Claim, ok bool) {
	project, who := &l.projects[s.project], l.people[s.who].Researcher
	if !l.claimsDays(project) || s.class == scenario {
		return c, false
	}
	funder := l.funder(project)
	length, days := l.daysOf(s)
	c = Claim{
		Project: project.Name, Period: s.period.Name, Researcher: who.Name, Status: s.class.standing(),
		MaxDays: funder.MaxDays(who, s.period.Months), Days: days, Cost: toCent(s.booked.plus(s.planned)),
		BookedDays: l.hours(s.booked.hours) / length, PlannedDays: l.hours(s.planned.hours) / length,
	}
	for m := range s.period.Months.All() {
		if t := who.Terms(m); t.Cost > 0 && t.HourlyCost > 0 {
			c.PersonnelCost += t.Cost * l.p.Charge(project.Funder, who, m) / t.HourlyCost
		}
	}
	if c.PersonnelCost = roundTo(c.PersonnelCost, 2); c.MaxDays > 0 {
		c.DailyRate = c.PersonnelCost / c.MaxDays
	}
	c.Claim = roundTo(c.DailyRate*min(c.Days, c.MaxDays), 2)
	return c, true
}

// claims returns every claim, by project.
func (l *ledger) claims() (all []Claim) {
	for i := range l.projects {
		if !l.claimsDays(&l.projects[i]) {
			continue
		}
		for s := range l.stints(&l.projects[i]) {
			if c, ok := l.claimFor(s); ok {
				all = append(all, c)
			}
		}
	}
	return all
}

// A claimed is a project's claims against its budget.
type claimed struct {
	balance
	claims, cost float64
}

func (c claimed) excess() float64 { return roundTo(c.claims-c.budget, 2) }

// claimedByProject adds up the claims of each grant and proposal that is paid by the day.
func (l *ledger) claimedByProject() (all []claimed) {
	for c := range scenario {
		for _, b := range l.balances(c) {
			if !l.claimsDays(b.project) || math.IsNaN(b.budget) {
				continue
			}
			sum := claimed{balance: b}
			for s := range l.stints(b.project) {
				if claim, ok := l.claimFor(s); ok && s.class == c {
					sum.claims, sum.cost = roundTo(sum.claims+claim.Claim, 2), roundTo(sum.cost+claim.Cost, 2)
				}
			}
			all = append(all, sum)
		}
	}
	return all
}

// claimsOverBudget names the grants whose claims come to more than their budgets, if any do.
func (r *Report) claimsOverBudget() string {
	const mostNamed = 3
	var over []string
	for _, c := range slices.DeleteFunc(r.claimedByProject(), func(c claimed) bool { return c.class != firm }) {
		if c.excess() > 0 {
			over = append(over, fmt.Sprintf("%s by %s", c.project.Name, r.inMoney(c.excess())))
		}
	}
	if len(over) == 0 {
		return ""
	}
	return "Claimed by the day, the work would pass the budget of " + words.Some(over, mostNamed) + "."
}

// daysOverYear names those whose claims on several grants, each rounded by itself, pass their funder's yearly ceiling
// together. It can count only the periods that lie within one of the funder's years.
func (r *Report) daysOverYear() string {
	const mostNamed = 3
	var years []portfolio.Rule // in the order of the stints
	days := map[portfolio.Rule]float64{}
	for i := range r.projects {
		project := &r.projects[i]
		if !r.claimsDays(project) {
			continue
		}
		for s := range r.stints(project) {
			year := s.period.Months.First.YearFrom(r.funder(project).YearStart)
			if c, ok := r.claimFor(s); ok && s.class == firm && year.Contains(s.period.Months.Last) {
				rule := portfolio.Rule{Kind: portfolio.YearlyDays, Researcher: s.who, Funder: project.Funder, Months: year}
				if _, known := days[rule]; !known {
					years = append(years, rule)
				}
				days[rule] += min(c.Days, c.MaxDays)
			}
		}
	}
	var over []string
	for _, rule := range years {
		most := r.p.Funders[rule.Funder].MaxDays(r.people[rule.Researcher].Researcher, rule.Months)
		if excess := days[rule] - most; excess > 0 {
			over = append(over, words.Amount(excess, 1, "day")+" over "+r.p.Describe(rule))
		}
	}
	if len(over) == 0 {
		return ""
	}
	return "Added up over the grants, the claims are " + words.Some(over, mostNamed) + ". Claim that much less on one."
}
