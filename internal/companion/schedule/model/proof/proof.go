// Package proof looks for simple reasons why a set of jobs has no schedule. Each reason is a count that anyone can
// repeat by hand. Finding none proves nothing.
package proof

import (
	"fmt"
	"slices"

	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/model/jobs"
	"grantplan/internal/words"
)

// Obstacles returns the reasons that it finds, those about tasks under way first.
func Obstacles(set *jobs.Set) []model.Obstacle {
	p := prover{Set: set, soonest: Soonest(set), now: set.Problem.PlanFrom}
	for team := range set.Teams {
		p.checkFirstWeek(team)
	}
	for j := range set.Jobs {
		p.checkJob(j)
	}
	for team := range set.Teams {
		p.checkWorkload(team)
	}
	return p.found
}

type prover struct {
	*jobs.Set
	soonest []Times
	now     int // the week in which tasks under way continue
	found   []model.Obstacle
}

func (p *prover) add(jobs []int, remedy, format string, args ...any) {
	p.found = append(p.found, model.Obstacle{
		Projects: p.projectsOf(jobs), Message: fmt.Sprintf(format, args...), Remedy: remedy,
	})
}

func (p *prover) projectsOf(jobs []int) (projects []int) {
	for _, j := range jobs {
		projects = append(projects, p.Projects[p.Jobs[j].Project].Index)
	}
	return slices.Compact(projects)
}

func (p *prover) names(jobs ...int) string {
	names := make([]string, len(jobs))
	for i, j := range jobs {
		names[i] = p.Problem.TaskName(p.Jobs[j].Task)
	}
	return words.Some(names, 8)
}

func (p *prover) teamName(team int) string { return p.Problem.Teams[team].Name }

func (p *prover) week(week int) string { return p.Problem.WeekName(week) }

// underWay reports whether a job has to start at once because its task is partly done.
func (p *prover) underWay(j int) bool {
	return p.Jobs[j].Begun == 0 && p.Problem.UnderWay(p.Jobs[j].Task)
}

// why says what leaves a team fewer people in a week than it has, as a clause that follows a count.
func (p *prover) why(team, week int) string {
	t := &p.Problem.Teams[team]
	switch room := &p.Teams[team]; {
	case room.Busy[week]:
		return ", given its Fixed rows"
	case room.Room[week] < t.Available(week):
		return ", as that is the maintenance week of a fixed project"
	case t.Available(week) < t.People:
		return ", given its Unavailability"
	}
	return ""
}

// PauseRemedy tells how to free a task that is under way from continuing at once.
const PauseRemedy = "To let a task wait, clear its Done and enter what is left as its Person-weeks."

// checkFirstWeek counts the people and projects that a team's tasks under way need at once.
func (p *prover) checkFirstWeek(team int) {
	t := &p.Teams[team]
	going := slices.DeleteFunc(slices.Clone(t.Jobs), func(j int) bool { return !p.underWay(j) })
	if len(going) < 2 {
		return // checkJob has more to say about a single one
	}
	unseated := slices.DeleteFunc(slices.Clone(going), func(j int) bool { return p.Seats[p.Jobs[j].Seat][p.now] })
	const opening = "%s are partly done and cannot all continue"
	switch work, closed := p.Work(going), p.firstClosed(team); {
	case len(going) > t.Room[p.now]:
		p.add(going, fmt.Sprintf("Give %s more people in %s. %s", p.teamName(team), p.week(p.now), PauseRemedy),
			opening+" in %s: each needs a person, and %s has %d%s.",
			p.names(going...), p.week(p.now), p.teamName(team), t.Room[p.now], p.why(team, p.now))
	case len(p.projectsOf(unseated)) > t.Slots[p.now]:
		projects := len(p.projectsOf(unseated)) + p.Problem.ProjectsPerTeam - t.Slots[p.now]
		p.add(going, fmt.Sprintf("Raise Projects per team to %d. %s", projects, PauseRemedy),
			opening+" in %s: %s would work on %d projects, and Projects per team is %d.",
			p.names(going...), p.week(p.now), p.teamName(team), projects, p.Problem.ProjectsPerTeam)
	case closed <= p.Weeks && work > t.Room.By(closed):
		p.add(going, PauseRemedy,
			opening+" to their end: they need %s, and %s has %d before it has nobody in %s%s.",
			p.names(going...), personWeeks(work), p.teamName(team), t.Room.By(closed), p.week(closed), p.why(team, closed))
	}
}

// firstClosed returns the first week in which a team has nobody for jobs.
func (p *prover) firstClosed(team int) int {
	return p.now + slices.Index(p.Teams[team].Room[p.now:], 0)
}

// checkWorkload compares all of a team's work with all of its room.
func (p *prover) checkWorkload(team int) {
	t := &p.Teams[team]
	work, room := p.Work(t.Jobs), t.Room.Total()
	if work <= room || len(t.Jobs) < 2 {
		return
	}
	var names []string
	for _, project := range p.projectsOf(t.Jobs) {
		names = append(names, p.Problem.Projects[project].Name)
	}
	p.add(t.Jobs, fmt.Sprintf("Raise Weeks, give %s more people, or leave out some of its projects.", p.teamName(team)),
		"The horizon of %s is too short for %s: %s need %s of it, and it has %d free.",
		words.Count(p.Weeks, "week"), p.teamName(team), words.Some(names, 8), personWeeks(work), room)
}

func personWeeks(n int) string { return words.Count(n, "person-week") }
