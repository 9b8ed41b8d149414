package scheduletest

import (
	"math"
	"slices"

	"grantplan/internal/companion/schedule/model"
)

// BruteForce returns the cheapest schedule that breaks no rule at all, or nil. It tries every way to add what a task
// lacks after its Fixed rows, and relies on nothing but model's check.
func BruteForce(p *model.Problem) (best model.Schedule) {
	s, least := p.FixedSchedule(), math.Inf(1)
	ways := make([][]model.Staffing, len(s))
	for task := range s {
		ways[task] = staffings(p, task, s[task])
	}
	var choose func(task int)
	choose = func(task int) {
		if task == len(s) {
			if cost := p.Objective(s); cost < least && p.Check(s) == nil {
				best, least = s.Clone(), cost
			}
			return
		}
		for _, s[task] = range ways[task] {
			if !overloads(p, s[:task+1]) {
				choose(task + 1)
			}
		}
	}
	choose(0)
	return best
}

// overloads reports whether the last of some tasks takes its team past its size, which no further task can mend.
func overloads(p *model.Problem, s model.Schedule) bool {
	team := p.Tasks[len(s)-1].Team
	for week := p.PlanFrom; week < len(s[len(s)-1]); week++ {
		people := 0
		for task := range s {
			if p.Tasks[task].Team == team {
				people += s[task].At(week)
			}
		}
		if people > p.Teams[team].Available(week) {
			return true
		}
	}
	return false
}

// staffings returns every way to complete a task in consecutive weeks that its team could manage alone.
func staffings(p *model.Problem, task int, fixed model.Staffing) (all []model.Staffing) {
	lacking := p.Need(task) - fixed.Total()
	if lacking <= 0 {
		return []model.Staffing{fixed}
	}
	s, team := slices.Clone(fixed).Through(p.Weeks), &p.Teams[p.Tasks[task].Team]
	var extend func(week, left int)
	extend = func(week, left int) {
		switch {
		case left == 0:
			all = append(all, slices.Clone(s))
		case week <= p.Weeks:
			for people := 1; people <= min(left, team.Available(week)); people++ {
				s[week] = people
				extend(week+1, left-people)
			}
			s[week] = 0
		}
	}
	for first := fixed.Span().Last + 1; first <= p.Weeks; first++ {
		extend(first, lacking)
	}
	return all
}
