package engine

import (
	"context"
	"fmt"
	"math"
	"slices"

	"grantplan/internal/schedule/jobs"
	"grantplan/internal/schedule/model"
	"grantplan/internal/schedule/proof"
	"grantplan/internal/words"
	"grantplan/portfolio"
)

// diagnose says what is known after a round has failed.
func (e *engine) diagnose(ctx context.Context, failed round) (*Result, error) {
	r := &Result{Status: portfolio.Stopped, Interrupted: e.interrupted, Unplaced: failed.unplaced}
	// The obstacles of the whole problem include those of its tied projects.
	r.Obstacles = proof.Obstacles(e.whole())
	if e.provenImpossible(failed) {
		r.Status = portfolio.Infeasible
	}
	longer := e.withLongerHorizon(ctx)
	if longer != nil {
		r.WeeksNeeded = e.lastPlannedWeek(longer)
	}
	if longer != nil && r.WeeksNeeded <= e.Weeks { // more room happened to lead the search to a schedule after all
		for task := range longer {
			longer[task] = longer[task][:e.LastWeek()+2]
		}
		e.rounds = append(e.rounds[:0], round{bound: math.Inf(-1)})
		return e.accept(longer)
	}
	if r.Obstacles == nil {
		r.Obstacles = e.explainUnplaced(failed, r.Status == portfolio.Infeasible)
	}
	return r, nil
}

// provenImpossible reports whether a failure is a proof about the problem as it was given, and not only about what
// loosened ties or earlier groups have left of it.
func (e *engine) provenImpossible(failed round) bool {
	if failed.obstacles != nil {
		return !e.loosened() || proof.Obstacles(jobs.All(e.Problem)) != nil
	}
	return failed.proven && !e.loosened() && len(e.rounds) <= 1
}

// withLongerHorizon returns a schedule that a short search finds when weeks are plenty, or nil. Deadlines are left
// out, since they would hold projects back.
func (e *engine) withLongerHorizon(ctx context.Context) model.Schedule {
	const effort = 0.1
	longer := *e.Problem
	longer.Weeks = e.LastWeek() + len(e.Projects)
	for task, t := range e.Tasks {
		longer.Weeks += 2 + e.Need(task)/max(1, e.Teams[t.Team].People)
	}
	for _, team := range e.Teams {
		for _, absence := range team.Absence {
			longer.Weeks += max(0, absence.Weeks.Last-absence.Weeks.First+1)
		}
	}
	longer.Weeks = min(longer.Weeks, model.MostWeeks)
	longer.Projects = slices.Clone(e.Projects)
	for i := range longer.Projects {
		longer.Projects[i].Deadline = 0
	}
	trial := newEngine(&longer, Options{Seed: e.Seed, Effort: effort * e.Effort})
	if last, err := trial.plan(ctx); err == nil && !last.failed() && longer.Verify(last.schedule) == nil {
		return last.schedule
	}
	return nil
}

// lastPlannedWeek returns the last week of any work that is not fixed.
func (e *engine) lastPlannedWeek(s model.Schedule) (last int) {
	planned := s.Clone()
	for _, f := range e.Fixed {
		planned[f.Task][f.Week] = 0
	}
	for _, staffing := range planned {
		last = max(last, staffing.Span().Last)
	}
	return last
}

// explainUnplaced says, for each project that the closest schedule leaves out, what it competes for.
func (e *engine) explainUnplaced(failed round, proven bool) (reasons []proof.Obstacle) {
	tasks := e.TasksByProject()
	for _, project := range failed.unplaced {
		reason := e.explainUnderWay(tasks[project])
		if reason.Message == "" {
			reason = e.explainCrowding(project, tasks[project], failed.schedule)
		}
		if !proven && e.Solver == nil {
			reason.Remedy += " With --exact, a solver looks further."
		}
		reasons = append(reasons, reason)
	}
	return reasons
}

// explainUnderWay names the other tasks under way, if any, that share a team with a project that is under way.
func (e *engine) explainUnderWay(tasks []int) proof.Obstacle {
	var own, rivals []string
	for task, t := range e.Tasks {
		switch {
		case !e.UnderWay(task):
		case slices.Contains(tasks, task):
			own = append(own, e.TaskName(task))
		case slices.Contains(e.TeamsOf(tasks), t.Team):
			rivals = append(rivals, e.TaskName(task))
		}
	}
	if own == nil {
		return proof.Obstacle{}
	}
	message := fmt.Sprintf("No way was found for %s, partly done, to continue from week 1", words.List(own))
	if rivals != nil {
		message += " beside " + words.Some(rivals, 8)
	}
	return proof.Obstacle{
		Message: message + " with every task in order, without a break, and clear of maintenance weeks.",
		Remedy:  proof.PauseRemedy,
	}
}

// explainCrowding names the fullest of a project's teams.
func (e *engine) explainCrowding(project int, tasks []int, closest model.Schedule) proof.Obstacle {
	loads := e.Loads(closest)
	spare := func(team int) (personWeeks int) {
		for week := 1; week <= e.Weeks; week++ {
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
	remedy := fmt.Sprintf("Raise Weeks, give %s more people, or leave out a project.", e.Teams[team].Name)
	if len(e.rounds) > 1 {
		remedy += " Earlier groups were planned without it, so clearing the Group column may help too."
	}
	return proof.Obstacle{
		Message: fmt.Sprintf("No room was found for %s within %s. It needs %s of %s, to which the other projects "+
			"leave %d, counting maintenance weeks and scraps.", e.Projects[project].Name, words.Count(e.Weeks, "week"),
			words.Count(need(team), "person-week"), e.Teams[team].Name, spare(team)),
		Remedy: remedy,
	}
}
