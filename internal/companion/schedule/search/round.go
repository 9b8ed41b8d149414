package search

import (
	"context"
	"math"
	"slices"

	"grantplan/internal/companion/pacing"
	"grantplan/internal/companion/schedule/exact"
	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/model/jobs"
	"grantplan/internal/companion/schedule/model/proof"
	"grantplan/internal/companion/schedule/search/anneal"
	"grantplan/internal/numeric/mip"
	"grantplan/portfolio"
)

// A round is the outcome of solving one set of jobs.
type round struct {
	schedule  model.Schedule
	unplaced  []int // projects
	obstacles []model.Obstacle
	proven    bool    // by the solver: that the schedule is the best or, if the round failed, that there is none
	bound     float64 // on the set's program
}

func (r *round) failed() bool { return r.unplaced != nil || r.obstacles != nil }

// failedProjects returns the projects that a failure is about.
func (r *round) failedProjects() []int {
	projects := slices.Clone(r.unplaced)
	for _, o := range r.obstacles {
		projects = append(projects, o.Projects...)
	}
	return projects
}

// fit looks for any schedule of a set. Some of its projects may have places in start.
func (e *engine) fit(ctx context.Context, set *jobs.Set, start model.Schedule) (round, error) {
	if obstacles := proof.Obstacles(set); obstacles != nil {
		return round{obstacles: obstacles}, nil
	}
	first, cancel := e.searchTime(ctx)
	defer cancel()
	r := e.search(first, set, start, 1, nil)
	if e.Solver == nil || !r.failed() {
		return r, nil
	}
	turn, cancel := pacing.ShareOfTime(ctx, 0.5)
	defer cancel()
	return e.solve(turn, set, r)
}

// optimise looks for the best schedule of a set, all of whose projects have places in start.
func (e *engine) optimise(
	ctx context.Context, set *jobs.Set, start model.Schedule, report func(float64),
) (round, error) {
	if e.Solver != nil && ctx.Err() == nil && exact.TooLarge(set) { // better said before the search than after it
		return round{}, exact.ErrTooLarge
	}
	first, cancel := e.searchTime(ctx)
	defer cancel()
	r := e.searchInWindows(first, set, start, plannedShare(set), report)
	if e.Solver == nil {
		return r, nil
	}
	return e.solve(ctx, set, r)
}

// plannedShare is the share of a set's jobs that are Planned. As a measure of effort, it keeps all groups together to
// that of a single one.
func plannedShare(set *jobs.Set) float64 {
	planned := 0
	for _, p := range set.Projects {
		if p.Role == jobs.Planned {
			planned += len(p.Jobs)
		}
	}
	return float64(planned) / float64(len(set.Jobs))
}

// searchTime leaves half of the time to the solver, if there is one.
func (e *engine) searchTime(ctx context.Context) (context.Context, context.CancelFunc) {
	if e.Solver == nil {
		return context.WithCancel(ctx)
	}
	return pacing.ShareOfTime(ctx, 0.5)
}

func (e *engine) search(
	ctx context.Context, set *jobs.Set, start model.Schedule, effort float64, report func(float64),
) round {
	found := anneal.Run(ctx, set, anneal.Settings{
		Seed: e.Seed, Effort: effort * e.Effort, Start: start, Progress: report,
	})
	e.interrupted = e.interrupted || found.Interrupted
	return round{schedule: found.Schedule, unplaced: found.Unplaced, bound: math.Inf(-1)}
}

// solve hands a set to the solver, with the search's schedule as its start, and keeps the better of the two.
func (e *engine) solve(ctx context.Context, set *jobs.Set, r round) (round, error) {
	program, err := exact.New(ctx, set)
	if ctx.Err() != nil {
		return r, nil //nolint:nilerr // running out of time is no error
	}
	if err != nil {
		return r, err
	}
	var start []float64
	if !r.failed() {
		start = program.Values(r.schedule)
	}
	answer, err := e.Solver.Solve(ctx, &program.Model, mip.Options{Start: start})
	switch {
	case err != nil:
		return r, err
	case answer.Status == portfolio.Infeasible:
		r.proven = r.failed()
		return r, nil
	case answer.Values != nil && program.Check(answer.Values, tolerance) == nil:
		r.proven = answer.Status == portfolio.Optimal
		if r.failed() || answer.Objective < program.Objective(start)-tolerance {
			r.schedule, r.unplaced = program.Schedule(answer.Values), nil
		}
	}
	r.bound = answer.Bound
	return r, nil
}

// tolerance is the roundoff that a solver's answer may have.
const tolerance = 1e-4
