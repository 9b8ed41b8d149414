// Package model holds the staffing problem and its plans as plain data, and judges a plan by the letter of the rules.
// It knows nothing of workbooks, or of how plans are found.
package model

import (
	"cmp"
	"slices"
	"strconv"

	"grantplan/internal/companion/triangular"
)

// A Problem is a checked staffing workbook. Its parts refer to each other by index. Periods count from 1.
type Problem struct {
	People     []Person
	Skills     []Skill
	Projects   []Project
	Activities []Activity // by project, then by number
}

// A Person is a member of staff. Their days cost nothing extra.
type Person struct {
	Name      string
	Days      float64 // a period
	Abilities []Ability
	Absences  []Absence
}

// An Ability says that one of a person's days covers Efficiency days of demand for a skill.
type Ability struct {
	Skill      int
	Efficiency float64 // above 0
}

// An Absence takes Days from each period between From and To, both included.
type Absence struct {
	From, To int
	Days     float64
}

// A Skill is a kind of work, which can be bought outside at Rate a day.
type Skill struct {
	Name string
	Rate float64
}

// A Project is a chain of Count activities, at least one, from index First on. Each comes after the one before.
type Project struct {
	Name             string
	Earliest, Latest int // the periods open to its first activity; each later one's are one further on
	First, Count     int
}

// An Activity is one period's worth of a project.
type Activity struct {
	Project int
	Number  int      // from 1
	Name    string   // empty if it goes by its number
	Demands []Demand // at most one for each skill
}

// A Demand is the uncertain number of days of a skill that an activity needs.
type Demand struct {
	Skill int
	Days  triangular.Dist
}

// Label returns the activity's name, or else its number.
func (a Activity) Label() string { return cmp.Or(a.Name, strconv.Itoa(a.Number)) }

// Available returns the days that the person can work in a period.
func (p Person) Available(period int) float64 {
	days := p.Days
	for _, a := range p.Absences {
		if a.From <= period && period <= a.To {
			days -= a.Days
		}
	}
	return max(days, 0)
}

// Efficiency returns the person's efficiency in a skill, or 0 if they lack it.
func (p Person) Efficiency(skill int) float64 {
	for _, a := range p.Abilities {
		if a.Skill == skill {
			return a.Efficiency
		}
	}
	return 0
}

// Holders returns the number of people who have a skill.
func (p *Problem) Holders(skill int) int {
	holders := 0
	for _, person := range p.People {
		if person.Efficiency(skill) > 0 {
			holders++
		}
	}
	return holders
}

// Slack returns the number of periods by which the project can be put off or interrupted, in all.
func (p Project) Slack() int { return p.Latest - p.Earliest }

// Window returns the first and last period open to an activity.
func (p *Problem) Window(activity int) (first, last int) {
	a := p.Activities[activity]
	project := p.Projects[a.Project]
	return project.Earliest + a.Number - 1, project.Latest + a.Number - 1
}

// Horizon returns the last period open to any activity.
func (p *Problem) Horizon() int {
	last := 0
	for _, project := range p.Projects {
		last = max(last, project.Latest+project.Count-1)
	}
	return last
}

// Earliest returns the schedule in which nothing waits.
func (p *Problem) Earliest() Schedule {
	s := make(Schedule, len(p.Activities))
	for a := range s {
		s[a], _ = p.Window(a)
	}
	return s
}

// OutsideCost returns the expected cost of buying all of one activity outside.
func (p *Problem) OutsideCost(activity int) float64 {
	cost := 0.0
	for _, d := range p.Activities[activity].Demands {
		cost += p.Skills[d.Skill].Rate * d.Days.Mean()
	}
	return cost
}

// AllOutside returns the expected cost of buying every day outside, which no plan exceeds.
func (p *Problem) AllOutside() float64 { return p.Objective(Plan{}) }

// Certain reports whether every demand is known exactly.
func (p *Problem) Certain() bool {
	return !slices.ContainsFunc(p.Activities, func(a Activity) bool {
		return slices.ContainsFunc(a.Demands, func(d Demand) bool { return !d.Days.Certain() })
	})
}

// AtMean returns the same problem with every demand certain to equal its mean.
func (p *Problem) AtMean() *Problem {
	mean := *p
	mean.Activities = slices.Clone(p.Activities)
	for a := range mean.Activities {
		demands := slices.Clone(p.Activities[a].Demands)
		for i, d := range demands {
			demands[i].Days = triangular.Exactly(d.Days.Mean())
		}
		mean.Activities[a].Demands = demands
	}
	return &mean
}
