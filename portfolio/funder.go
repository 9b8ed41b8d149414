package portfolio

import (
	"cmp"
	"math"
	"time"
)

// A Funder has rules that span its projects.
type Funder struct {
	Name         string
	HoursPerYear float64    // per researcher, over all of the funder's projects
	YearStart    time.Month // first month of the funder's year
	IndirectRate float64    // share of personnel cost, paid on top of the budget
	HoursPerDay  float64    // for day-equivalents; 0 if not given
	Source       string     // of HoursPerYear

	DaysPerYear float64 // that someone at full time may charge; 0 for no such ceiling
	DaysSource  string
	FundingRate float64 // share of cost and indirect costs that the funder pays; 0 if not given, which means all
}

// A SalaryCap is the highest salary that a funder pays, from a month until the funder's next cap.
type SalaryCap struct {
	Funder FunderID
	From   Month
	Cap    float64 // a year at full time, before on-costs
}

// Charge returns what a project of a funder, or of NoFunder, pays for an hour of r in m: the hourly cost, scaled down
// as far as r's salary is over the funder's cap.
func (p *Portfolio) Charge(f FunderID, r *Researcher, m Month) float64 {
	var inForce *SalaryCap
	for i := range p.SalaryCaps {
		if c := &p.SalaryCaps[i]; c.Funder == f && c.From <= m && (inForce == nil || c.From > inForce.From) {
			inForce = c
		}
	}
	if inForce != nil {
		if t := r.Terms(m); t.Salary > inForce.Cap*(1+1e-12) { // a salary at the cap is worked back from an hourly cost
			return t.HourlyCost * inForce.Cap / t.Salary
		}
	}
	return r.Rate(m)
}

// standardDay is the length of a working day where none is stated: 1,720 hours a year over 215 days.
const standardDay = 8

// DayLength returns the hours in one of r's day-equivalents.
func (f *Funder) DayLength(r *Researcher) float64 {
	return cmp.Or(r.HoursPerDay, f.HoursPerDay, standardDay)
}

// MaxDays returns the day-equivalents that r may charge over some months: DaysPerYear pro rata, to the nearest half
// day, halves up.
func (f *Funder) MaxDays(r *Researcher, months Span) float64 {
	const slack = 1e-9 // so that a sum of FTEs that is a little short of a quarter day still goes up
	return math.Floor(2*f.DaysPerYear/12*r.FTEMonths(months)+0.5+slack) / 2
}

// FTEMonths returns how many months at full time r is employed for within some months.
func (r *Researcher) FTEMonths(months Span) (sum float64) {
	for m := range months.All() {
		sum += r.Terms(m).FTE
	}
	return sum
}

// daysLimit is the figure behind both ceilings on days.
func daysLimit(s ruleInSetup) Limit {
	f, day := s.funder(), s.funder().DayLength(s.person())
	if f.DaysPerYear == 0 {
		return Limit{}
	}
	return Limit{
		Figure: &f.DaysPerYear, Scale: s.person().FTEMonths(s.Months) / 12 * day, Grain: day / 2, Source: f.DaysSource,
	}
}
