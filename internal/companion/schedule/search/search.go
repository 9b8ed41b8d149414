// Package search solves a scheduling problem from end to end. It first finds room for all of the work, whatever that
// costs (feasible.go), and then makes it cheap, group by group (groups.go). If there is no room it says why
// (diagnose.go).
package search

import (
	"context"
	"fmt"
	"math"
	"slices"

	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/model/jobs"
	"grantplan/internal/numeric/mip"
	"grantplan/portfolio"
)

// Settings steer Solve. The zero value runs the built-in search alone.
type Settings struct {
	Seed     uint64
	Effort   float64            // multiplies the search's count of steps; 0 means 1
	Solver   *mip.Solver        // to go on from the search's schedule; may be nil
	Progress func(done float64) // from 0 to 1; may be nil
}

// Solve returns the best schedule that it finds, which has passed model's check. When ctx ends it returns the best so
// far. An error is a failure of the solver or of the program itself.
func Solve(ctx context.Context, p *model.Problem, o Settings) (*model.Result, error) {
	e := newEngine(p, o)
	feasible, err := e.findFeasible(ctx)
	if err != nil {
		return nil, err
	}
	if feasible.failed() {
		tight := e.shortestHorizon(ctx)
		if tight.schedule == nil || tight.weeks > p.Weeks {
			return e.diagnose(feasible, tight.weeks), nil
		}
		// Another horizon happened to lead the search to a schedule that fits this one.
		feasible.schedule, e.ties = p.ScheduleOf(tight.schedule.Shifts()), tight.ties
	}
	return e.planGroups(ctx, feasible.schedule)
}

// Jobs returns the jobs of p, all planned at once, and tied to Fixed rows just as Solve would tie them.
func Jobs(ctx context.Context, p *model.Problem, seed uint64) (*jobs.Set, error) {
	e := newEngine(p, Settings{Seed: seed})
	_, err := e.fitTied(ctx)
	return e.reduce(nil, e.all(jobs.Planned)), err
}

type engine struct {
	*model.Problem
	Settings
	ties        []jobs.Tie // by project
	interrupted bool
	open, tied  []bool // by project: it has jobs, and it cannot simply be put off
}

func newEngine(p *model.Problem, o Settings) *engine {
	if o.Effort == 0 {
		o.Effort = 1
	}
	n := len(p.Projects)
	e := &engine{Problem: p, Settings: o, ties: make([]jobs.Tie, n), open: make([]bool, n), tied: make([]bool, n)}
	for task, fixed := range p.FixedSchedule() {
		project, work := p.Tasks[task].Project, fixed.Total()
		e.open[project] = e.open[project] || p.Need(task) > work
		e.tied[project] = e.tied[project] || work > 0 || p.UnderWay(task)
	}
	return e
}

// all returns the same role for each project.
func (e *engine) all(role jobs.Role) []jobs.Role {
	return slices.Repeat([]jobs.Role{role}, len(e.Projects))
}

// reduce returns the jobs of the projects in some roles. The Closed ones keep their work in settled.
func (e *engine) reduce(settled model.Schedule, roles []jobs.Role) *jobs.Set {
	treatments := make([]jobs.Treatment, len(e.Projects))
	for i := range treatments {
		treatments[i] = jobs.Treatment{Role: roles[i], Tie: e.ties[i]}
	}
	return jobs.Reduce(e.Problem, treatments, settled)
}

// accept checks a schedule by the rules, and says what the rounds that made it have proven.
func (e *engine) accept(s model.Schedule, groups int, rounds []round) (*model.Result, error) {
	breaches := e.Check(s)
	if err := model.Unexcused(breaches); err != nil {
		return nil, fmt.Errorf("internal error, please report it: %w", err)
	}
	r := &model.Result{
		Status: portfolio.Feasible, Interrupted: e.interrupted, Schedule: s, Objective: e.Objective(s),
		Bound: math.Inf(-1), Groups: groups, Loosened: slices.Contains(e.ties, jobs.Loose), Breaches: breaches,
	}
	for _, round := range rounds {
		if round.proven {
			r.ProvenGroups++
		}
	}
	switch {
	case r.Loosened || groups > 1: // a round's proof is then about another problem than the one that was given
	case r.ProvenGroups == groups:
		r.Status, r.Bound = portfolio.Optimal, r.Objective
	default:
		r.Bound = min(rounds[0].bound, r.Objective)
	}
	return r, nil
}
