// Package jobs reduces a scheduling problem to what is still to be decided.
//
// A job is the part of a task that no Fixed row covers. Absences, Fixed rows and their maintenance weeks become the
// room that each team has left, and ties to fixed tasks become limits on a job's weeks. The search, the integer
// program and the proofs all start from this one form.
package jobs

import (
	"slices"

	"grantplan/internal/planner/schedule/model"
)

// A Set is the jobs of a problem with the room that there is for them. Tables are indexed by the week itself.
type Set struct {
	Problem  *model.Problem
	Base     model.Schedule // the work that is already decided
	Weeks    int
	Jobs     []Job // those of a project are together, each after those that precede it
	Projects []Project
	Teams    []Team
	// Seats has an entry for each project and team with a job. It tells in which weeks Fixed rows already have the
	// team on that project, so that more work on it takes no further slot.
	Seats [][]bool
}

// A Job is work to be done in consecutive weeks, with at least one person in each.
type Job struct {
	Task                int // in the Problem
	Project, Team, Seat int
	Work                int        // person-weeks
	Start, End          model.Span // the weeks in which it may start and end
	Before, After       []int      // the jobs that end strictly before it, and strictly after it
	// Lead person-weeks are due by the first week of each job in After that has not Begun, and by week LeadBy.
	Lead, LeadBy int
	Begun        int // the first week of its task's Fixed rows, or 0
}

// A Project is one that has jobs.
type Project struct {
	Index    int // in the Problem
	Role     Role
	Jobs     []int
	Teams    []int // that rest in the week after it
	Work     int
	Fixed    model.Staffing // the people in its Fixed rows
	FixedEnd int            // the last week of those, or 0
	mayStay  bool           // no earlier group works in the week after FixedEnd
	Weights  model.Terms    // all zero if the project only has to fit
	Score    float64
	Deadline int
}

// A Team is the room that one team has for jobs.
type Team struct {
	Jobs  []int
	Room  model.Staffing // people; none in the maintenance week of a project without jobs
	Slots []int          // further projects
	Busy  []bool         // with decided work, so that it cannot be a maintenance week
}

// EndCost returns what it costs for p to end in a week.
func (p *Project) EndCost(week int) float64 {
	if p.Deadline > 0 {
		return p.Weights.Deadline * float64(max(week-p.Deadline, p.Deadline-week))
	}
	return p.Weights.Completion * p.Score * float64(week)
}

// Open reports whether a job could have anyone in a week, were it the only job.
func (s *Set) Open(j *Job, week int) bool {
	t := &s.Teams[j.Team]
	return t.Room[week] > 0 && (t.Slots[week] > 0 || s.Seats[j.Seat][week])
}

// MayEnd reports whether the decided work lets p end in a week. It must leave p's teams idle in the next one, except
// that Fixed rows may clash with an end that Fixed rows set.
func (s *Set) MayEnd(p *Project, week int) bool {
	if week <= p.FixedEnd {
		return week == p.FixedEnd && p.mayStay
	}
	for _, team := range p.Teams {
		if s.Teams[team].Busy[week+1] {
			return false
		}
	}
	return true
}

// Tied reports whether p cannot simply be put off: it is under way, or has Fixed rows.
func (s *Set) Tied(p *Project) bool {
	return p.FixedEnd > 0 || slices.ContainsFunc(p.Jobs, func(j int) bool { return s.Problem.UnderWay(s.Jobs[j].Task) })
}

// Share returns the people that a schedule gives to a job: those on its task, less the Fixed rows.
func (s *Set) Share(schedule model.Schedule, job int) model.Staffing {
	task := s.Jobs[job].Task
	share := slices.Clone(schedule[task])
	for week, people := range s.Base[task] {
		share[week] -= people
	}
	return share
}

// Work returns the person-weeks of some jobs.
func (s *Set) Work(jobs []int) (work int) {
	for _, j := range jobs {
		work += s.Jobs[j].Work
	}
	return work
}
