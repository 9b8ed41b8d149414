package search

import (
	"context"
	"slices"

	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/model/jobs"
	"grantplan/internal/companion/schedule/model/proof"
)

// quickEffort is the share of the usual effort for a question that has a safe answer if the search fails.
const quickEffort = 0.05

// findFeasible looks for any schedule at all. The search fills a tight horizon far better when it ignores costs.
func (e *engine) findFeasible(ctx context.Context) (round, error) {
	tied, err := e.fitTied(ctx)
	if err != nil {
		return tied, err
	}
	whole := e.reduce(nil, e.all(jobs.Reserved))
	if !tied.failed() {
		return e.fit(ctx, whole, tied.schedule)
	}
	if obstacles := proof.Obstacles(whole); obstacles != nil { // they include those of the tied projects
		return round{obstacles: obstacles}, nil
	}
	return tied, nil
}

// fitTied finds room for the projects that cannot be put off. Where their own Fixed rows leave none, it loosens the
// ties to those.
func (e *engine) fitTied(ctx context.Context) (round, error) {
	roles := e.tiedRoles()
	for {
		r, err := e.fit(ctx, e.reduce(nil, roles), nil)
		outOfTime := r.obstacles == nil && ctx.Err() != nil // which is no reason to break a rule
		if err != nil || !r.failed() || outOfTime || !e.loosen(r.failedProjects()) {
			return r, err
		}
	}
}

// tiedRoles reserves room for the projects that are under way or partly fixed, and leaves the others out.
func (e *engine) tiedRoles() []jobs.Role {
	roles := e.all(jobs.Absent)
	for project := range roles {
		if e.open[project] && e.tied[project] {
			roles[project] = jobs.Reserved
		}
	}
	return roles
}

// loosen eases the ties of those projects that have Fixed rows, and reports whether there were any left to ease.
func (e *engine) loosen(projects []int) (eased bool) {
	for _, f := range e.Fixed {
		if i := e.Tasks[f.Task].Project; e.ties[i] == jobs.Firm && slices.Contains(projects, i) {
			e.ties[i], eased = jobs.Loose, true
		}
	}
	return eased
}

// A compressed schedule is one within few weeks.
type compressed struct {
	schedule model.Schedule // nil if none was found for any horizon
	weeks    int
	ties     []jobs.Tie // that it keeps
}

// shortestHorizon bisects for the shortest horizon that a quick search can fill. It ignores the problem's own horizon,
// so a run with the horizon that it has advised can always fall back on the very same schedule.
func (e *engine) shortestHorizon(ctx context.Context) (best compressed) {
	tooFew := e.PlanFrom - 1
	for weeks := model.MostWeeks; weeks > tooFew && ctx.Err() == nil; weeks = (tooFew + best.weeks) / 2 {
		p := *e.Problem
		p.Weeks = weeks
		trial := newEngine(&p, Settings{Seed: e.Seed, Effort: quickEffort * e.Effort})
		if r, err := trial.findFeasible(ctx); err != nil || r.failed() {
			tooFew = weeks
		} else {
			best = compressed{r.schedule, e.lastPlannedWeek(r.schedule), trial.ties}
		}
	}
	return best
}

// lastPlannedWeek returns the last week of any work that is not fixed.
func (e *engine) lastPlannedWeek(s model.Schedule) (last int) {
	for task, fixed := range e.FixedSchedule() {
		if week := s[task].Span().Last; week > fixed.Span().Last {
			last = max(last, week)
		}
	}
	return last
}
