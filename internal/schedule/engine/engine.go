// Package engine solves a scheduling problem from end to end: it plans the groups in order, has the result checked,
// and finds out what it can if there is none.
package engine

import (
	"context"
	"fmt"
	"math"
	"slices"

	"grantplan/internal/mip"
	"grantplan/internal/schedule/jobs"
	"grantplan/internal/schedule/model"
	"grantplan/internal/schedule/proof"
	"grantplan/portfolio"
)

// Options steer Solve. The zero value runs the built-in search alone.
type Options struct {
	Seed     uint64
	Effort   float64            // multiplies the search's count of steps; 0 means 1
	Solver   *mip.Solver        // to go on from the search's schedule; may be nil
	Progress func(done float64) // from 0 to 1; may be nil
}

// A Result is a schedule with what is known about it, or the reasons why there is none.
type Result struct {
	Status      portfolio.Status
	Interrupted bool // the context ended before the search did

	// If the status is Optimal or Feasible:
	Schedule     model.Schedule
	Objective    float64
	Bound        float64        // no schedule costs less; -Inf if nothing is proven
	Rounds       int            // groups that had something to plan
	ProvenRounds int            // those whose schedule is the best, given the groups before
	Breaches     []model.Breach // all excused by Fixed rows

	// Otherwise:
	Obstacles   []proof.Obstacle
	Unplaced    []int // projects that the closest schedule leaves out
	WeeksNeeded int   // a horizon for which a schedule was found; 0 for none
}

// Solve returns the best schedule that it finds, which has passed model's check. When ctx ends it returns the best so
// far. An error is a failure of the solver or of the program itself.
func Solve(ctx context.Context, p *model.Problem, o Options) (*Result, error) {
	e := newEngine(p, o)
	last, err := e.plan(ctx)
	if err != nil {
		return nil, err
	}
	if last.failed() {
		return e.diagnose(ctx, last)
	}
	return e.accept(last.schedule)
}

type engine struct {
	*model.Problem
	Options
	ties        []jobs.Tie // by project
	rounds      []round    // of the groups so far
	interrupted bool
}

func newEngine(p *model.Problem, o Options) *engine {
	if o.Effort == 0 {
		o.Effort = 1
	}
	return &engine{Problem: p, Options: o, ties: make([]jobs.Tie, len(p.Projects))}
}

// reduce returns the jobs of the projects in the roles that a function gives them.
func (e *engine) reduce(settled model.Schedule, role func(project int) jobs.Role) *jobs.Set {
	stances := make([]jobs.Stance, len(e.Projects))
	for i := range stances {
		stances[i] = jobs.Stance{Role: role(i), Tie: e.ties[i]}
	}
	return jobs.Reduce(e.Problem, stances, settled)
}

func (e *engine) whole() *jobs.Set {
	return e.reduce(nil, func(int) jobs.Role { return jobs.Planned })
}

// plan returns the last round, which either failed or has the whole schedule.
//
// Projects that are under way or partly fixed cannot be put off, so room is found for them first, and kept for them
// while earlier groups are planned.
func (e *engine) plan(ctx context.Context) (round, error) {
	waiting := e.tied()
	last, err := e.fitTied(ctx, waiting)
	if err != nil || last.failed() {
		return last, err
	}
	whole := e.whole()
	if obstacles := proof.Obstacles(whole); obstacles != nil {
		return round{obstacles: obstacles}, nil
	}
	groups := openGroups(whole)
	for i, group := range groups {
		set := e.reduce(last.schedule, func(project int) jobs.Role {
			if slices.Contains(group, project) {
				waiting[project] = jobs.Closed
				return jobs.Planned
			}
			return waiting[project]
		})
		turn, cancel := share(ctx, len(groups)-i)
		last, err = e.optimise(turn, set, last.schedule, e.progressOf(i, len(groups)))
		cancel()
		if e.rounds = append(e.rounds, last); err != nil || last.failed() {
			break
		}
	}
	return last, err
}

// tied returns the role of each project before its group's turn.
func (e *engine) tied() []jobs.Role {
	roles, whole := slices.Repeat([]jobs.Role{jobs.Closed}, len(e.Projects)), e.whole()
	for i := range whole.Projects {
		if p := &whole.Projects[i]; whole.Tied(p) {
			roles[p.Index] = jobs.Reserved
		}
	}
	return roles
}

// openGroups returns the groups that have jobs.
func openGroups(whole *jobs.Set) [][]int {
	return slices.DeleteFunc(whole.Problem.Groups(), func(group []int) bool {
		return !slices.ContainsFunc(whole.Projects, func(p jobs.Project) bool { return slices.Contains(group, p.Index) })
	})
}

// fitTied finds room for the Reserved projects. Where Fixed rows leave none, it loosens the ties to them.
func (e *engine) fitTied(ctx context.Context, roles []jobs.Role) (round, error) {
	for {
		r, err := e.fit(ctx, e.reduce(nil, func(project int) jobs.Role { return roles[project] }))
		if err != nil || !r.failed() || !e.loosen(r.culprits()) {
			return r, err
		}
	}
}

// loosen eases the ties of those projects that have Fixed rows, and reports whether there were any left to ease.
func (e *engine) loosen(projects []int) (eased bool) {
	for _, i := range projects {
		fixed := slices.ContainsFunc(e.Fixed, func(f model.Shift) bool { return e.Tasks[f.Task].Project == i })
		if fixed && e.ties[i] < jobs.Cut {
			e.ties[i]++
			eased = true
		}
	}
	return eased
}

func (e *engine) loosened() bool {
	return slices.Max(append([]jobs.Tie{jobs.Firm}, e.ties...)) > jobs.Firm
}

func (e *engine) progressOf(group, groups int) func(float64) {
	if e.Progress == nil {
		return nil
	}
	return func(done float64) { e.Progress((float64(group) + done) / float64(groups)) }
}

// accept checks a schedule by the rules, and says what the rounds have proven about it.
func (e *engine) accept(s model.Schedule) (*Result, error) {
	if err := e.Verify(s); err != nil {
		return nil, fmt.Errorf("internal error, please report it: %w", err)
	}
	r := &Result{
		Status: portfolio.Feasible, Interrupted: e.interrupted, Schedule: s, Objective: e.Objective(s),
		Bound: math.Inf(-1), Rounds: len(e.rounds), Breaches: e.Check(s),
	}
	for _, round := range e.rounds {
		if round.proven && !round.failed() {
			r.ProvenRounds++
		}
	}
	switch {
	case e.loosened() || r.Rounds > 1: // a round's proof is then about less than the whole problem
	case r.ProvenRounds == r.Rounds:
		r.Status, r.Bound = portfolio.Optimal, r.Objective
	default:
		r.Bound = min(e.rounds[0].bound, r.Objective)
	}
	return r, nil
}
