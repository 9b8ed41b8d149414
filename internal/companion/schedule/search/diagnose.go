package search

import (
	"fmt"
	"slices"

	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/model/proof"
	"grantplan/internal/words"
	"grantplan/portfolio"
)

// diagnose says what is known after no room was found. Loose ties only add schedules, so a proof that holds with them
// holds for the problem as it was given.
func (e *engine) diagnose(failed round, weeksNeeded int) *model.Result {
	r := &model.Result{
		Status: portfolio.Infeasible, Interrupted: e.interrupted,
		Obstacles: failed.obstacles, Unplaced: failed.unplaced, WeeksNeeded: weeksNeeded,
	}
	if failed.obstacles == nil && !failed.proven {
		r.Status = portfolio.Stopped
	}
	tasks, loads := e.TasksByProject(), e.Loads(failed.schedule)
	for _, project := range failed.unplaced {
		reason, found := e.explainUnderWay(tasks[project])
		if !found {
			reason = e.explainCrowding(tasks[project], failed.schedule, loads)
		}
		r.Obstacles = append(r.Obstacles, reason)
	}
	return r
}

// explainUnderWay names the other tasks under way, if any, that share a team with a project that is under way.
func (e *engine) explainUnderWay(tasks []int) (reason model.Obstacle, found bool) {
	var own, rivals []string
	teams := e.TeamsOf(tasks)
	for task, t := range e.Tasks {
		switch {
		case !e.UnderWay(task):
		case slices.Contains(tasks, task):
			own = append(own, e.TaskName(task))
		case slices.Contains(teams, t.Team):
			rivals = append(rivals, e.TaskName(task))
		}
	}
	if own == nil {
		return reason, false
	}
	message := fmt.Sprintf("No way was found for %s, partly done, to continue from %s",
		words.List(own), e.WeekName(e.PlanFrom))
	if rivals != nil {
		message += " beside " + words.Some(rivals, 8)
	}
	return model.Obstacle{
		Message: message + " with every task in order, without a break, and clear of maintenance weeks.",
		Remedy:  proof.PauseRemedy,
	}, true
}

// explainCrowding names the fullest of a project's teams.
func (e *engine) explainCrowding(tasks []int, closest model.Schedule, loads [][]model.Load) model.Obstacle {
	spare := func(team int) (personWeeks int) {
		for week := e.PlanFrom; week <= e.Weeks; week++ {
			personWeeks += max(0, e.Teams[team].Available(week)-loads[team][week].People)
		}
		return personWeeks
	}
	need := func(team int) (personWeeks int) {
		for _, task := range tasks {
			if e.Tasks[task].Team == team {
				personWeeks += e.Need(task) - closest[task].Total()
			}
		}
		return personWeeks
	}
	team := slices.MinFunc(e.TeamsOf(tasks), func(a, b int) int { return spare(a) - need(a) - spare(b) + need(b) })
	project, name := e.Projects[e.Tasks[tasks[0]].Project].Name, e.Teams[team].Name
	message := fmt.Sprintf("No room was found for %s within %s. It needs %s of %s, and the other projects leave %d",
		project, words.Count(e.Weeks, "week"), words.Count(need(team), "person-week"), name, spare(team))
	if spare(team) >= need(team) {
		message += ", but in maintenance weeks, in scraps or at the wrong time"
	}
	return model.Obstacle{
		Message: message + ".",
		Remedy:  fmt.Sprintf("Raise Weeks, give %s more people, or leave out a project.", name),
	}
}
