// Package jobs reduces a scheduling problem to what is still to be decided.
//
// A job is the part of a task that no Fixed row covers. Absences, Fixed rows and their maintenance weeks become the
// room that each team has left, and ties to fixed tasks become limits on a job's weeks. The search, the integer
// program and the proofs all start from this one form.
package jobs

import (
	"slices"

	"grantplan/internal/companion/schedule/model"
)

// A Set is the jobs of a problem with the room that there is for them. Tables are indexed by the week itself.
type Set struct {
	Problem  *model.Problem
	Base     model.Schedule // the work that is already decided
	Weeks    int
	Jobs     []Job // those of a project are together, each after those that precede it
	Projects []Project
	Teams    []Team
	// A seat is a team's work on one project, which counts once towards the team's limit on projects (its Slots).
	// Seats has one for each project and team with a job, and tells in which weeks Fixed rows already take it.
	Seats [][]bool
}

// A Job is work to be done in consecutive weeks, with at least one person in each.
type Job struct {
	Task                     int // in the Problem
	Project, Team, Seat      int
	Work                     int        // person-weeks
	Most                     int        // people in a week; at most Work
	Start, End               model.Span // the weeks in which it may start and end
	Earlier, Later           []int      // by Order: the jobs that end strictly before it, and strictly after it
	Predecessors, Successors []int      // by After: the jobs that end before it starts, and that wait for its end
	// Lead person-weeks are due by the first week of each job in Later that has not Begun, and by week LeadBy.
	Lead, LeadBy int
	Begun        int // the first week of its task's Fixed rows, or 0
}

// A Project is one that has jobs.
type Project struct {
	*model.Project
	Index    int // in the Problem
	Role     Role
	Jobs     []int
	Teams    []int // that have maintenance weeks after it
	Work     int
	Fixed    model.Staffing // the people in its Fixed rows
	FixedEnd int            // the last week of those, or 0
	mayStay  bool           // no earlier group works in the maintenance weeks after FixedEnd
	Weights  model.Terms    // all zero if the project only has to fit
	Linked   bool           // some of its jobs have Predecessors
}

// A Team is the room that one team has for jobs.
type Team struct {
	People int // when nobody is away
	Jobs   []int
	Room   model.Staffing // people; none in the past, or in the maintenance weeks of a project without jobs
	Slots  []int          // further projects
	Busy   []bool         // with decided work, so that it cannot be a maintenance week
}

// EndCost returns what it costs for p to end in a week.
func (p *Project) EndCost(week int) float64 {
	if p.Deadline > 0 {
		return p.Weights.Deadline * float64(max(week-p.Deadline, p.Deadline-week))
	}
	cost := p.Weights.Completion * p.Score * float64(week)
	if p.FinishBy > 0 && week > p.FinishBy {
		cost += p.Weights.Deadline * p.Score * float64(week-p.FinishBy)
	}
	return cost
}

// Room returns the most people that a job could have in a week, were it the only job.
func (s *Set) Room(j *Job, week int) int {
	if !s.Open(j, week) {
		return 0
	}
	return min(s.Teams[j.Team].Room[week], j.Most)
}

// Crew returns the most people that a job could have in any week.
func (s *Set) Crew(j *Job) int { return max(1, min(s.Teams[j.Team].People, j.Most)) }

// Capped reports whether a job's Most people can ever bind.
func (s *Set) Capped(j *Job) bool { return j.Most < min(j.Work, s.Teams[j.Team].People) }

// Open reports whether a job could have anyone in a week, were it the only job.
func (s *Set) Open(j *Job, week int) bool {
	t := &s.Teams[j.Team]
	return t.Room[week] > 0 && (t.Slots[week] > 0 || s.Seats[j.Seat][week])
}

// MayEnd reports whether the decided work lets p end in a week. It must leave p's teams idle for maintenance, except
// that Fixed rows may clash with an end that Fixed rows set.
func (s *Set) MayEnd(p *Project, week int) bool {
	if week <= p.FixedEnd {
		return week == p.FixedEnd && p.mayStay
	}
	for _, team := range p.Teams {
		if slices.Contains(model.Within(s.Teams[team].Busy, s.Problem.MaintenanceAfter(week)), true) {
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
		share.Add(week, -people)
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
