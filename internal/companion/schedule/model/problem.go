// Package model states the team scheduling problem, and judges a schedule by its rules and objective to the letter.
// It knows nothing of how schedules are found.
//
// The problem follows Manousakis and colleagues, IEEE Access 12 (2024). Weeks count from 1. Teams, projects and tasks
// are known by their index.
package model

import (
	"fmt"
	"math"
	"slices"
	"time"

	"grantplan/internal/period"
)

// roundoff keeps a product such as 10 × (1 − 0.7) from being rounded up to 4.
const roundoff = 1e-9

// MostWeeks is the longest horizon: twenty years.
const MostWeeks = 1040

// A Problem is the teams, their work, and what is already decided.
type Problem struct {
	Settings
	Teams    []Team
	Projects []Project
	Tasks    []Task
	Fixed    []Shift // at most one for a task and week
}

// Settings are the horizon, the limits and the weights of the objective.
type Settings struct {
	Weeks            int
	FirstWeek        time.Time // the first day of week 1; zero if weeks have no dates
	PlanFrom         int       // the first week with new work; those before it are the past
	MaintenanceWeeks int       // for which a project's teams rest after it
	ProjectsPerTeam  int       // in any one week
	Overlap          float64   // the share of a task that may be left when the next one starts
	Efficiency       float64   // person-weeks of work that a person does in a week
	Weights          Terms
}

// Defaults returns the settings of a workbook that gives none.
func Defaults() Settings {
	return Settings{
		Weeks: 104, PlanFrom: 1, MaintenanceWeeks: 1, ProjectsPerTeam: 2, Overlap: 0.25, Efficiency: 1,
		Weights: Terms{Completion: 1, Deadline: 100, Gaps: 100, EarlyStaffing: 0.01, TaskLength: 0.1},
	}
}

// MaintenanceAfter returns the maintenance weeks of a project that ends in some week.
func (s *Settings) MaintenanceAfter(end int) Span { return Span{end + 1, end + s.MaintenanceWeeks} }

// Calendar returns the dates of the weeks.
func (s *Settings) Calendar() period.Calendar { return period.Calendar{First: s.FirstWeek, Base: 1} }

// WeekName returns "week 2" or, if weeks have dates, "the week of 2027-01-11 (week 2)".
func (s *Settings) WeekName(week int) string {
	if c := s.Calendar(); c.Dated() {
		return fmt.Sprintf("the week of %s (week %d)", c.Start(week).Format(time.DateOnly), week)
	}
	return fmt.Sprint("week ", week)
}

// A Team is a number of people who can stand in for each other.
type Team struct {
	Name    string
	People  int
	Order   *int // within a project, teams with a lower Order go first; nil is unconstrained
	Absence []Absence
}

// An Absence takes some of a team's people away. Absences that overlap add up.
type Absence struct {
	Weeks  Span
	People int
}

// Available returns the people that t has in a week.
func (t *Team) Available(week int) int {
	people := t.People
	for _, a := range t.Absence {
		if a.Weeks.Contains(week) {
			people -= a.People
		}
	}
	return max(people, 0)
}

// A Project is a set of tasks that ends with the last of them.
type Project struct {
	Name     string
	Score    float64 // what each week until its end costs, if it has no deadline
	Deadline int     // the week in which it should end; 0 for none
	FinishBy int     // the last week in which it is on time, in place of a Deadline; 0 for none
	Earliest int     // the first week open to its work; 0 for any
	Group    *int    // groups are planned from the lowest; nil comes last
}

// Due returns the project's Deadline or its FinishBy, or 0.
func (p *Project) Due() int { return max(p.Deadline, p.FinishBy) }

// EndTerms returns the amounts, before weights, that come of ending in a week.
func (p *Project) EndTerms(week int) (completion, deadline float64) {
	switch {
	case p.Deadline > 0:
		return 0, float64(max(week-p.Deadline, p.Deadline-week))
	case p.FinishBy > 0:
		deadline = p.Score * float64(max(0, week-p.FinishBy))
	}
	return p.Score * float64(week), deadline
}

// A Task is one team's work on a project.
type Task struct {
	Name          string
	Project, Team int
	PersonWeeks   float64
	Done          float64 // share
	After         []int   // tasks of its project that end before its first week; with the teams' Order they form no cycle
	MostPeople    int     // in a week; 0 for no limit
	Earliest      int     // the first week open to it; 0 for any
}

// A Shift is the people on a task in one week.
type Shift struct{ Task, Week, People int }

// Need returns the whole person-weeks that a task still takes.
func (p *Problem) Need(task int) int {
	t := &p.Tasks[task]
	return int(math.Ceil(t.PersonWeeks*(1-t.Done)/p.Efficiency - roundoff))
}

// UnderWay reports whether a task is partly done, and so has to continue in the week PlanFrom.
func (p *Problem) UnderWay(task int) bool { return p.Tasks[task].Done > 0 && p.Need(task) > 0 }

// Earliest returns the first week that a task and its project allow, or 0.
func (p *Problem) Earliest(task int) int {
	return max(p.Tasks[task].Earliest, p.Projects[p.Tasks[task].Project].Earliest)
}

// Precedes reports whether the Order of their teams puts task a before task b.
func (p *Problem) Precedes(a, b int) bool {
	first, second := p.Teams[p.Tasks[a].Team].Order, p.Teams[p.Tasks[b].Team].Order
	return p.Tasks[a].Project == p.Tasks[b].Project && first != nil && second != nil && *first < *second
}

// Lead returns how many of a task's person-weeks have to be worked by the end of the next task's first week.
func (p *Problem) Lead(personWeeks int) int {
	return max(0, int(math.Ceil((1-p.Overlap-roundoff)*float64(personWeeks))))
}

// TasksByProject returns the tasks of each project.
func (p *Problem) TasksByProject() [][]int {
	tasks := make([][]int, len(p.Projects))
	for i, t := range p.Tasks {
		tasks[t.Project] = append(tasks[t.Project], i)
	}
	return tasks
}

// TeamsOf returns the teams of some tasks, each once, in order.
func (p *Problem) TeamsOf(tasks []int) []int {
	var teams []int
	for _, t := range tasks {
		teams = append(teams, p.Tasks[t].Team)
	}
	slices.Sort(teams)
	return slices.Compact(teams)
}

// Groups returns the projects of each group, in the order in which they are planned.
func (p *Problem) Groups() [][]int {
	members := map[int][]int{}
	var keys []int
	for i, project := range p.Projects {
		key := math.MaxInt
		if project.Group != nil {
			key = *project.Group
		}
		if members[key] == nil {
			keys = append(keys, key)
		}
		members[key] = append(members[key], i)
	}
	slices.Sort(keys)
	groups := make([][]int, len(keys))
	for i, key := range keys {
		groups[i] = members[key]
	}
	return groups
}

// TaskName names a task with its project, as in "Atlas / Design".
func (p *Problem) TaskName(task int) string {
	return p.Projects[p.Tasks[task].Project].Name + " / " + p.Tasks[task].Name
}
