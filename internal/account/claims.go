package account

import (
	"iter"
	"math"
	"slices"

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

// FarAboveCost reports whether a claim is more than a quarter above the cost of its hours.
func FarAboveCost(c Claim) bool { return c.Claim > 1.25*c.Cost }

// PeriodWork is one researcher's work of one class on a project in one of its periods.
type PeriodWork struct {
	*Assignment
	Class           Class
	Period          portfolio.ReportingPeriod
	Booked, Planned Amount
}

// WorkByPeriod yields a project's work that has hours, by class, period and researcher.
func (l *Ledger) WorkByPeriod(project *Project) iter.Seq[PeriodWork] {
	return func(yield func(PeriodWork) bool) {
		for c := range Classes {
			for _, period := range PeriodsOf(project, c) {
				if len(project.Periods) == 0 { // a whole year, as the ceiling is
					period.Months = YearSpan(period.Months.First.Year())
				}
				for _, p := range project.Assignments {
					work := p.ByClass[c]
					s := PeriodWork{p, c, period, work.Sum(period.Months.Intersect(l.Past)), work.Sum(period.Months.Intersect(l.Open))}
					if l.Hours(s.Booked.Hours+s.Planned.Hours) != 0 && !yield(s) {
						return
					}
				}
			}
		}
	}
}

// ClaimsDays reports whether a project is paid by the day.
func (p *Project) ClaimsDays() bool { return p.FunderRules.DaysPerYear > 0 }

// Days are a period's hours as day-equivalents.
type Days struct {
	Booked, Planned float64 // not rounded
	Rounded         float64 // their sum, to the nearest half
	Length          float64 // of a day in hours; the average, if it varies
	LengthVaries    bool
}

// DaysOf turns each month's hours into days at that month's length of a day.
func (l *Ledger) DaysOf(s PeriodWork) (d Days) {
	funder, who, work := &l.Projects[s.Project].FunderRules, l.People[s.Researcher].Researcher, s.ByClass[s.Class]
	for m := range s.Period.Months.Intersect(work.Extent()).All() {
		hours := work.At(m).Hours
		if hours == 0 {
			continue
		}
		length := funder.DayLengthIn(who, portfolio.Span{First: m, Last: m})
		d.LengthVaries = d.LengthVaries || d.Length != 0 && length != d.Length
		d.Length = length
		if l.Past.Contains(m) {
			d.Booked += hours / length
		} else {
			d.Planned += hours / length
		}
	}
	hours := l.Hours(s.Booked.Hours + s.Planned.Hours)
	if d.LengthVaries {
		d.Length = RoundTo(hours/(d.Booked+d.Planned), FinestHours)
	} else { // from the hours as they are printed
		d.Booked, d.Planned = l.Hours(s.Booked.Hours)/d.Length, l.Hours(s.Planned.Hours)/d.Length
	}
	d.Rounded = RoundTo(2*hours/d.Length, 0) / 2
	return d
}

// UnbookedMonths returns the closed months of a period in which the researcher was at work and on the project's team,
// and for which nobody booked hours on it, not even 0.
func (l *Ledger) UnbookedMonths(s PeriodWork) (months []portfolio.Month) {
	if s.Class != Firm {
		return nil
	}
	project, who := &l.Projects[s.Project], l.People[s.Researcher].Researcher
	for m := range s.Period.Months.Intersect(l.Past).All() {
		isOnTeam := func(w *Package) bool { return w.Months.Contains(m) && slices.Contains(w.Team, s.Researcher) }
		if project.ByClass[Firm].At(m).Hours == 0 && who.Capacity(m) > 0 && slices.ContainsFunc(project.Packages, isOnTeam) {
			months = append(months, m)
		}
	}
	for i := 0; i < len(l.Portfolio.Actuals) && len(months) > 0; i++ { // only these tell 0 hours from none
		if a := &l.Portfolio.Actuals[i]; l.Packages[a.Package].Project == s.Project {
			months = slices.DeleteFunc(months, func(m portfolio.Month) bool { return m == a.Month })
		}
	}
	return months
}

// ClaimFor works out the claim for a period's work, if it has one. Work that exists only in a scenario does not.
func (l *Ledger) ClaimFor(s PeriodWork) (c Claim, ok bool) {
	project, who := &l.Projects[s.Project], l.People[s.Researcher].Researcher
	if !project.ClaimsDays() || s.Class == ScenarioOnly {
		return c, false
	}
	funder := project.FunderRules
	days := l.DaysOf(s)
	c = Claim{
		Project: project.Name, Period: s.Period.Name, Researcher: who.Name, Status: s.Class.Standing(),
		MaxDays: funder.MaxDays(who, s.Period.Months), Days: days.Rounded, Cost: ToCent(s.Booked.Plus(s.Planned)),
		BookedDays: days.Booked, PlannedDays: days.Planned,
	}
	for m := range s.Period.Months.All() {
		if t := who.Terms(m); t.Cost > 0 && t.HourlyCost > 0 {
			c.PersonnelCost += t.Cost * l.Portfolio.Charge(project.Funder, who, m) / t.HourlyCost
		}
	}
	c.PersonnelCost = RoundTo(c.PersonnelCost, 2)
	if c.MaxDays > 0 {
		c.DailyRate = c.PersonnelCost / c.MaxDays
	}
	c.Claim = RoundTo(c.DailyRate*min(c.Days, c.MaxDays), 2)
	return c, true
}

// Claims returns every claim, by project.
func (l *Ledger) Claims() (all []Claim) {
	for i := range l.Projects {
		if !l.Projects[i].ClaimsDays() {
			continue
		}
		for s := range l.WorkByPeriod(&l.Projects[i]) {
			if c, ok := l.ClaimFor(s); ok {
				all = append(all, c)
			}
		}
	}
	return all
}

// A ClaimTotal is a project's claims against its budget.
type ClaimTotal struct {
	Balance
	Claims, Cost float64
}

// Excess returns how far the claims pass the budget. It is negative if they stay within it.
func (c ClaimTotal) Excess() float64 { return RoundTo(c.Claims-c.Budget, 2) }

// ClaimTotals adds up the claims of each grant and proposal that is paid by the day.
func (l *Ledger) ClaimTotals() (all []ClaimTotal) {
	for c := range ScenarioOnly {
		for _, b := range l.Balances(c) {
			if !b.Project.ClaimsDays() || math.IsNaN(b.Budget) {
				continue
			}
			b.Budget = b.BudgetForPay()
			sum := ClaimTotal{Balance: b}
			for s := range l.WorkByPeriod(b.Project) {
				if claim, ok := l.ClaimFor(s); ok && s.Class == c {
					sum.Claims, sum.Cost = RoundTo(sum.Claims+claim.Claim, 2), RoundTo(sum.Cost+claim.Cost, 2)
				}
			}
			all = append(all, sum)
		}
	}
	return all
}
