package model

import (
	"fmt"
	"slices"
)

// A Span is a run of weeks, both ends included. The zero Span is no week at all.
type Span struct{ First, Last int }

// Contains reports whether a week lies in s.
func (s Span) Contains(week int) bool { return s.First <= week && week <= s.Last }

// Empty reports whether s holds no week.
func (s Span) Empty() bool { return s.Last < max(s.First, 1) }

// String returns s in the form "weeks 3 to 5" or "week 3".
func (s Span) String() string {
	if s.First == s.Last {
		return fmt.Sprintf("week %d", s.First)
	}
	return fmt.Sprintf("weeks %d to %d", s.First, s.Last)
}

// Within returns the part of a table by week that lies in s.
func Within[T any](weeks []T, s Span) []T {
	return weeks[min(s.First, len(weeks)):min(s.Last+1, len(weeks))]
}

// A Staffing is a number of people for each week. It is indexed by the week itself, so its element 0 stays zero. It
// may stop short: there is nobody in the weeks past its end.
type Staffing []int

// At returns the people in a week.
func (s Staffing) At(week int) int {
	if week >= len(s) {
		return 0
	}
	return s[week]
}

// Add adds people to a week. It lengthens s no more than that takes.
func (s *Staffing) Add(week, people int) {
	if people != 0 {
		*s = s.Through(week)
		(*s)[week] += people
	}
}

// Through returns s, lengthened if it stops before a week.
func (s Staffing) Through(week int) Staffing {
	return append(s, make(Staffing, max(0, week+1-len(s)))...)
}

// Span returns the weeks from the first to the last with anyone at work.
func (s Staffing) Span() Span {
	first, last := slices.IndexFunc(s, func(people int) bool { return people > 0 }), len(s)-1
	if first < 0 {
		return Span{}
	}
	for s[last] <= 0 {
		last--
	}
	return Span{first, last}
}

// By returns the person-weeks worked by the end of a week.
func (s Staffing) By(week int) (sum int) {
	for _, people := range s[:min(week+1, len(s))] {
		sum += people
	}
	return sum
}

// Reaches returns the first week by which s has some person-weeks, or 0 if it never has.
func (s Staffing) Reaches(personWeeks int) int {
	for week, people := range s {
		personWeeks -= people
		if personWeeks <= 0 {
			return week
		}
	}
	return 0
}

// Total returns the person-weeks in s.
func (s Staffing) Total() int { return s.By(len(s)) }

// Restarts returns how often work starts again after an idle week.
func (s Staffing) Restarts() int {
	starts := 0
	for week := 1; week < len(s); week++ {
		if s[week] > 0 && s[week-1] == 0 {
			starts++
		}
	}
	return max(starts-1, 0)
}

// A Schedule is the Staffing of each task.
type Schedule []Staffing

// LastWeek returns the last week in which there can be work: the horizon, unless a Fixed row lies beyond it.
func (p *Problem) LastWeek() int {
	last := p.Weeks
	for _, f := range p.Fixed {
		last = max(last, f.Week)
	}
	return last
}

// FixedSchedule returns the schedule that holds the Fixed rows alone.
func (p *Problem) FixedSchedule() Schedule { return p.ScheduleOf(p.Fixed) }

// ScheduleOf returns the schedule of some shifts, none of them after LastWeek.
func (p *Problem) ScheduleOf(shifts []Shift) Schedule {
	s := make(Schedule, len(p.Tasks))
	for _, shift := range shifts {
		s[shift.Task].Add(shift.Week, shift.People)
	}
	return s
}

// Clone returns a copy of s that shares nothing with it.
func (s Schedule) Clone() Schedule {
	clone := make(Schedule, len(s))
	for task := range s {
		clone[task] = slices.Clone(s[task])
	}
	return clone
}

// Shifts returns the weeks in which anyone works, by task and then by week.
func (s Schedule) Shifts() (shifts []Shift) {
	for task, staffing := range s {
		for week, people := range staffing {
			if people > 0 {
				shifts = append(shifts, Shift{task, week, people})
			}
		}
	}
	return shifts
}

// Sum returns the people on some tasks together.
func (s Schedule) Sum(tasks []int) (sum Staffing) {
	for _, task := range tasks {
		sum = sum.Through(len(s[task]) - 1)
		for week, people := range s[task] {
			sum[week] += people
		}
	}
	return sum
}

// A Load is what one team does in one week.
type Load struct {
	People   int
	Projects []int
}

// Loads returns the load of each team in each week of s, up to the one after LastWeek.
func (p *Problem) Loads(s Schedule) [][]Load {
	loads, length := make([][]Load, len(p.Teams)), p.LastWeek()+2
	for team := range loads {
		loads[team] = make([]Load, length)
	}
	for _, shift := range s.Shifts() {
		task := p.Tasks[shift.Task]
		load := &loads[task.Team][shift.Week]
		load.People += shift.People
		if !slices.Contains(load.Projects, task.Project) {
			load.Projects = append(load.Projects, task.Project)
		}
	}
	return loads
}
