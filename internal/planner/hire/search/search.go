// Package search finds hiring weeks that keep every project at its Confidence at a low expected cost.
//
// It is cyclic coordinate descent over the simulated cost (Laslo, 2009), with moves of several experts at once for
// where that stalls. It runs in stages on ever more runs, all from the stream sim.Search, so the runs on which the
// result is reported play no part in choosing it.
package search

import (
	"context"
	"time"

	"grantplan/internal/planner/hire/assess"
	"grantplan/internal/planner/hire/model"
	"grantplan/portfolio"
)

// Settings steer a search.
type Settings struct {
	Seed       uint64
	ReportRuns int                // the number of fresh runs on which the result must stand up; at least 1
	Progress   func(done float64) // from 0 to 1; may be nil
}

// A Result is the plan that a search chose, with what fresh runs made of it.
type Result struct {
	Choice
	*assess.Report
	DueWeeks  []float64 // if Infeasible and there was time: by project, due weeks that can all be met
	Truncated bool      // time ran out before the plan had had all the fresh runs that were asked for
}

// Status goes by the fresh runs alone, whatever the search believed. Simulation proves nothing optimal.
func (r *Result) Status() portfolio.Status {
	switch {
	case len(r.Plan.Missed()) == 0:
		return portfolio.Feasible
	case r.Finished && !r.Truncated:
		return portfolio.Infeasible
	default:
		return portfolio.Stopped
	}
}

// Solve chooses a plan and then tests it, once. A plan that fails the test is reported as failing: trying another
// on the same runs would make them part of the search. The result is nil if there was no time for a test.
func Solve(ctx context.Context, p *model.Problem, settings Settings) *Result {
	searching, cancel := leaveTime(ctx, p, settings)
	defer cancel()
	r := &Result{Choice: chooseWeeks(searching, p, settings)}

	testing, cancel := withGrace(ctx)
	defer cancel()
	if r.Report = assess.Plan(testing, p, r.Hire, settings.Seed, settings.ReportRuns); r.Report == nil {
		return nil
	}
	r.Truncated = r.Plan.Runs() < settings.ReportRuns
	if r.Status() == portfolio.Infeasible {
		if due, err := dueWeeks(ctx, p, r.Safest, r.Plan.Missed(), settings); err == nil {
			r.DueWeeks = due
		}
	}
	return r
}

// leaveTime returns a context that ends early enough for the result to be tested within any time limit, going by a
// rehearsal. The search keeps at least half of the time.
func leaveTime(ctx context.Context, p *model.Problem, s Settings) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	const rehearsed = 100
	began := time.Now()
	rehearsal, cancel := context.WithTimeout(ctx, time.Until(deadline)/10)
	defer cancel()
	assess.Plan(rehearsal, p, p.Earliest(), s.Seed, rehearsed)
	needed := time.Since(began) * time.Duration(s.ReportRuns/rehearsed)
	return context.WithDeadline(ctx, deadline.Add(-min(needed, time.Until(deadline)/2)))
}

// withGrace returns a context that outlasts ctx by a moment, in which the best plan so far can still be tested.
func withGrace(ctx context.Context) (context.Context, context.CancelFunc) {
	const grace = 400 * time.Millisecond
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	forget := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return later, func() {
		forget()
		cancel()
	}
}
