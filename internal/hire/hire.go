// Package hire is the planner that says when each scarce expert should start.
//
// It follows Z. Laslo, "Project portfolio management: an integrated method for resource planning and scheduling"
// (2009). This package reads the workbook into a model.Study. Package search chooses the hiring weeks by simulating
// them with package sim, package assess measures the choice on fresh runs, and package present writes it up.
package hire

import (
	"context"
	"time"

	"grantplan/internal/hire/assess"
	"grantplan/internal/hire/model"
	"grantplan/internal/hire/present"
	"grantplan/internal/hire/search"
	"grantplan/internal/hire/sim"
	"grantplan/internal/planner"
	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// Planner is the planner behind the hire command.
var Planner = planner.Planner{
	Name:     "hire",
	Question: "when should each scarce expert start?",
	Match:    xlsx.Match[input],
	Template: writeTemplate,
	Load:     load,
}

// A problem is a study with its workbook's settings.
type problem struct {
	study    *model.Study
	settings settings
}

func load(book *xlsx.Book) (planner.Problem, *xlsx.Diagnostics) {
	in, problems := xlsx.Decode[input](book)
	study := loadStudy(in, problems)
	if problems.HasErrors() {
		return nil, problems
	}
	return &problem{study, in.Settings}, problems
}

func (p *problem) Describe() string {
	return words.List([]string{
		words.Count(len(p.study.Experts), "expert"),
		words.Count(len(p.study.Projects), "project"),
		words.Count(len(p.study.Activities), "activity"),
	})
}

func (p *problem) Solve(ctx context.Context, o planner.Options) (*planner.Outcome, error) {
	r, finished := p.solve(ctx, o)
	if !finished {
		return &planner.Outcome{
			Status:  portfolio.Stopped,
			Message: "Stopped before a hiring plan had been tested. Allow more time, or lower the Runs setting.",
		}, nil
	}
	return &planner.Outcome{
		Status: r.Status(), Message: r.Message(), Workbook: r.Workbook, CSV: r.CSV, Summary: r.Summary(),
	}, nil
}

// solve chooses a plan and then tests it, once. A plan that fails the test is reported as failing: trying another
// on the same runs would make them part of the search.
func (p *problem) solve(ctx context.Context, o planner.Options) (r *present.Result, finished bool) {
	r = &present.Result{
		Study: p.study, Seed: o.Seed, Origin: xlsx.Stamp(o.Origin),
		Runs: p.settings.Runs, FirstWeek: p.settings.FirstWeek, Currency: p.settings.Currency,
	}
	test := func(study *model.Study, hire []int, rule sim.Rule) *assess.Assessment {
		a, err := assess.Policy(ctx, study, sim.Policy{Hire: hire, Rule: rule}, r.Seed, r.Runs)
		finished = err == nil // the error is that of ctx, so later tests fail too
		return a
	}

	began := time.Now()
	r.Earliest = test(p.study, p.study.Earliest(), sim.Pairwise)
	r.Unhindered = test(p.study.WithoutExperts(), p.study.Earliest(), sim.Pairwise)

	searching, cancel := leaveTime(ctx, time.Since(began))
	defer cancel()
	settings := search.Settings{Seed: r.Seed, ReportRuns: r.Runs, Progress: o.Progress}
	r.Search = search.Weeks(searching, p.study, settings)

	r.Plan = test(p.study, r.Search.Hire, sim.Pairwise)
	r.BySlack = test(p.study, r.Search.Hire, sim.MinimumSlack)
	if finished && r.Status() == portfolio.Infeasible {
		if due, err := search.DueWeeks(ctx, p.study, r.Search.Safest, r.Plan.Missed(), settings); err == nil {
			r.DueWeeks = due
		}
	}
	return r, finished
}

// leaveTime returns a context that ends early enough for the result to be tested within the time limit, given how
// long the first tests took.
func leaveTime(ctx context.Context, tests time.Duration) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, deadline.Add(-max(3*tests, time.Until(deadline)/10)))
}
