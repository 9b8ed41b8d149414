package model

import (
	"fmt"
	"slices"
)

// HalfCent is the least difference in money that shows.
const HalfCent = 0.005

// A Schedule gives the period of each activity.
type Schedule []int

// Span returns the first and last period of a schedule, which must not be empty.
func (s Schedule) Span() (first, last int) { return slices.Min(s), slices.Max(s) }

// A Plan is a schedule with its staffing.
type Plan struct {
	Schedule    Schedule
	Assignments []Assignment
}

// An Assignment gives some of a person's days to an activity's demand for a skill.
type Assignment struct {
	Activity, Skill, Person int
	Days                    float64
}

// A Cover is a demand together with what a plan sets against it.
type Cover struct {
	Demand
	Activity int
	Covered  float64 // days of demand, that is, staff days times their efficiency
}

// Outside returns the days expected to be bought outside.
func (c Cover) Outside() float64 { return c.Days.Excess(c.Covered) }

// Covers returns every demand, in the order of the activities, with its cover under a plan.
func (p *Problem) Covers(plan Plan) []Cover {
	covered := map[[2]int]float64{}
	for _, a := range plan.Assignments {
		covered[[2]int{a.Activity, a.Skill}] += a.Days * p.People[a.Person].Efficiency(a.Skill)
	}
	var covers []Cover
	for a, activity := range p.Activities {
		for _, d := range activity.Demands {
			covers = append(covers, Cover{Demand: d, Activity: a, Covered: covered[[2]int{a, d.Skill}]})
		}
	}
	return covers
}

// Objective returns the expected cost of a plan's outside help.
func (p *Problem) Objective(plan Plan) float64 {
	cost := 0.0
	for _, c := range p.Covers(plan) {
		cost += p.Skills[c.Skill].Rate * c.Outside()
	}
	return cost
}

// Worked returns the days that a plan assigns, by person and then by period.
func (p *Problem) Worked(plan Plan) [][]float64 {
	worked, horizon := make([][]float64, len(p.People)), p.Horizon()
	for person := range worked {
		worked[person] = make([]float64, horizon+1)
	}
	for _, a := range plan.Assignments {
		worked[a.Person][plan.Schedule[a.Activity]] += a.Days
	}
	return worked
}

// Check returns the first rule that a plan breaks, or nil.
func (p *Problem) Check(plan Plan) error {
	if err := p.CheckSchedule(plan.Schedule); err != nil {
		return err
	}
	for _, a := range plan.Assignments {
		person := p.People[a.Person]
		needed := slices.ContainsFunc(p.Activities[a.Activity].Demands, func(d Demand) bool { return d.Skill == a.Skill })
		if !needed || person.Efficiency(a.Skill) == 0 || !(a.Days >= 0) { // the last also catches NaN
			return fmt.Errorf("%s cannot give %v days of %s to %s",
				person.Name, a.Days, p.Skills[a.Skill].Name, p.describe(a.Activity))
		}
	}
	const roundoff = 1e-9
	for i, periods := range p.Worked(plan) {
		for period, days := range periods {
			if limit := p.People[i].Available(period); days > limit*(1+roundoff) {
				return fmt.Errorf("%s works %v days in period %d, but has %v", p.People[i].Name, days, period, limit)
			}
		}
	}
	return nil
}

// CheckSchedule returns the first rule that a schedule breaks, or nil.
func (p *Problem) CheckSchedule(s Schedule) error {
	if len(s) != len(p.Activities) {
		return fmt.Errorf("%d of %d activities have a period", len(s), len(p.Activities))
	}
	for a, period := range s {
		if first, last := p.Window(a); period < first || period > last {
			return fmt.Errorf("%s is in period %d, outside periods %d to %d", p.describe(a), period, first, last)
		}
		if p.Activities[a].Number > 1 && period <= s[a-1] {
			return fmt.Errorf("%s does not come after the activity before it", p.describe(a))
		}
	}
	return nil
}

func (p *Problem) describe(activity int) string {
	a := p.Activities[activity]
	return fmt.Sprintf("activity %s of %s", a.Label(), p.Projects[a.Project].Name)
}
