// Package search finds a policy that keeps every project at its Confidence at a low expected cost.
//
// It searches hiring weeks under the pairwise rule of Laslo (2009), and work orders together with hiring weeks, and
// takes the better. Parts that share no expert are searched apart. Every choice is made on the stream sim.Search, so
// the runs on which the result is reported play no part in it.
package search

import (
	"cmp"
	"context"
	"time"

	"grantplan/internal/companion/hire/assess"
	"grantplan/internal/companion/hire/model"
	"grantplan/internal/companion/pacing"
	"grantplan/portfolio"
)

// Settings steer a search. The zero value gives the defaults.
type Settings struct {
	Seed       uint64
	Rules      []model.Rule       // one or two to choose from, the first on a tie; by default FixedOrder and Pairwise
	Effort     float64            // multiplies the length of the search; by default 1
	ReportRuns int                // the number of fresh runs on which the result must stand up; by default 10,000
	Progress   func(done float64) // from 0 to 1; may be nil

	confirming int // the runs of the last stage
}

func (s Settings) withDefaults(p *model.Problem) Settings {
	if s.Rules == nil {
		s.Rules = []model.Rule{model.FixedOrder, model.Pairwise}
	}
	if !p.Contested() {
		s.Rules = s.Rules[:1] // all come to the same
	}
	s.Effort, s.ReportRuns = cmp.Or(s.Effort, 1), cmp.Or(s.ReportRuns, 10_000)
	s.confirming = confirmingRuns(p, s.ReportRuns)
	return s
}

// A Result is the policy that a search chose, with what fresh runs made of it.
type Result struct {
	model.Policy
	*assess.Report
	DueWeeks []float64 // if Infeasible and there was time: by project, due weeks that can all be met

	SearchRuns int  // on which the policy was chosen
	Tried      int  // the number of policies that were simulated
	Finished   bool // false if ctx ended the search
	Truncated  bool // time ran out before the policy had had all the fresh runs that were asked for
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
	settings = settings.withDefaults(p)
	searching, cancel := reserveTimeForTest(ctx, p, settings)
	defer cancel()
	candidates := findCandidates(searching, p, settings)
	r := &Result{Policy: candidates[0].policy(), SearchRuns: candidates[0].total().runs, Finished: true}
	var rival *model.Policy
	for i, c := range candidates {
		total := c.total()
		r.Tried, r.Finished = r.Tried+total.tried, r.Finished && total.finished
		if i > 0 && total.runs > 0 {
			rival = new(c.policy())
		}
	}

	testing, cancel := withGrace(ctx)
	defer cancel()
	r.Report = assess.Plan(testing, p, settings.Seed, settings.ReportRuns, r.Policy, rival)
	if r.Report == nil {
		return nil
	}
	r.Truncated = r.Plan.Runs() < settings.ReportRuns
	if r.Status() == portfolio.Infeasible {
		r.DueWeeks = candidates[0].dueWeeks(ctx, r.Plan.Missed(), settings)
	}
	return r
}

// reserveTimeForTest returns a context that ends early enough for the result to be tested within any time limit, going
// by a rehearsal. The search keeps at least half of the time.
func reserveTimeForTest(ctx context.Context, p *model.Problem, s Settings) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	const rehearsed = 100
	began := time.Now()
	rehearsal, cancel := pacing.ShareOfTime(ctx, 0.1)
	defer cancel()
	first := model.Policy{Hire: p.Earliest()}
	assess.Plan(rehearsal, p, s.Seed, rehearsed, first, &first)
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
