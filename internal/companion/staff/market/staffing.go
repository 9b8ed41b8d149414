package market

import (
	"cmp"
	"math"
	"slices"

	"grantplan/internal/companion/staff/model"
)

// negligibleDays is the number of days below which an assignment is only the residue of rounding.
const negligibleDays = 1e-9

// Periods returns the cleared periods of a schedule, indexed by their numbers.
func (s *Solver) Periods(schedule model.Schedule) []*Period {
	activities := make([][]int, len(s.market.capacity))
	for a, period := range schedule {
		activities[period] = append(activities[period], a)
	}
	periods := make([]*Period, len(activities))
	for number := range periods {
		periods[number] = s.market.NewPeriod(number, activities[number])
		s.Clear(periods[number])
	}
	return periods
}

// Staff returns the best staffing of a schedule, ordered by activity, skill and person, and a lower bound on the
// cost of any staffing of that schedule. The bound says nothing about other schedules.
func (m *Market) Staff(schedule model.Schedule) (plan model.Plan, bound float64) {
	s := m.NewSolver()
	periods := s.Periods(schedule)
	s.regularisation = 0 // the right links are open now, so certain demands can be met exactly
	plan.Schedule = slices.Clone(schedule)
	for _, p := range periods {
		bound += max(p.cost, 0)
		s.period = p
		for i := range p.skills {
			p.skills[i].stale = true
		}
		s.balance()
		for skill := range p.skills {
			plan.Assignments = append(plan.Assignments, p.assign(skill)...)
		}
	}
	slices.SortFunc(plan.Assignments, func(a, b model.Assignment) int {
		return cmp.Or(cmp.Compare(a.Activity, b.Activity), cmp.Compare(a.Skill, b.Skill), cmp.Compare(a.Person, b.Person))
	})
	return plan, bound
}

// assign hands a skill's people to its demands, filling one demand after another so that few people are split.
// The most efficient go first, and days that no demand could need are left free.
func (p *Period) assign(skill int) []model.Assignment {
	m := p.market
	links := slices.DeleteFunc(slices.Clone(m.bySkill[skill]), func(l int) bool { return p.days[l] < negligibleDays })
	slices.SortStableFunc(links, func(a, b int) int { return cmp.Compare(m.links[b].efficiency, m.links[a].efficiency) })
	supply := 0.0
	for _, l := range links {
		supply += p.days[l] * m.links[l].efficiency
	}
	// In a shortage every day is certain to be used, wherever it goes, so the demands share in proportion.
	ration := 1.0
	if asked := p.skills[skill].ask(p.prices[skill]); asked > supply {
		ration = supply / asked
	}
	var assignments []model.Assignment
	given := 0.0 // of the first link's days
	for _, d := range p.skills[skill].demands {
		for wanted := ration * d.ask(p.prices[skill]); wanted >= negligibleDays && len(links) > 0; {
			k, has := m.links[links[0]], p.days[links[0]]-given
			days := min(has, wanted/k.efficiency)
			assignments = append(assignments,
				model.Assignment{Activity: d.activity, Skill: skill, Person: k.person, Days: removeRoundoff(days)})
			wanted, given = wanted-days*k.efficiency, given+days
			if has-days < negligibleDays {
				links, given = links[1:], 0
			}
		}
	}
	return assignments
}

// removeRoundoff turns the likes of 9.999999999999998 into 10, and leaves other numbers alone.
func removeRoundoff(days float64) float64 {
	if round := math.Round(days*1e6) / 1e6; math.Abs(round-days) < 1e-12*days {
		return round
	}
	return days
}
