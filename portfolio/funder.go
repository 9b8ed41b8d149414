package portfolio

import "time"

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
