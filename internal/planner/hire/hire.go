// Package hire is the planner that says when each scarce expert should start.
//
// It follows Z. Laslo, "Project portfolio management: an integrated method for resource planning and scheduling"
// (2009). This package reads the workbook into a model.Study. Package search chooses the hiring weeks by simulating
// them with package sim, package assess measures the choice on fresh runs, and package present writes it up.
package hire

import (
	"context"
	"time"

	"grantplan/internal/planner"
	"grantplan/internal/planner/hire/assess"
	"grantplan/internal/planner/hire/model"
	"grantplan/internal/planner/hire/present"
	"grantplan/internal/planner/hire/search"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// Planner is the planner behind the hire command.
var Planner = planner.Planner{
	Name:     "hire",
	Question: "when should each scarce expert start?",
	Match:    xlsx.Match[input],
	Template: planner.Template(guide, example),
	Load:     load,
}

// A problem is a study with its workbook's settings and warnings.
type problem struct {
	study    *model.Study
	settings settings
	warnings *xlsx.Diagnostics
}

func load(book *xlsx.Book) (planner.Problem, *xlsx.Diagnostics) {
	in, problems := xlsx.Decode[input](book)
	study := loadStudy(in, problems)
	if problems.HasErrors() {
		return nil, problems
	}
	return &problem{study, in.Settings, problems}, problems
}

func (p *problem) Describe() string {
	return words.List([]string{
		words.Count(len(p.study.Experts), "expert"),
		words.Count(len(p.study.Projects), "project"),
		words.Count(len(p.study.Activities), "activity"),
	})
}

func (p *problem) Solve(ctx context.Context, o planner.Options) (*planner.Outcome, error) {
	r := p.solve(ctx, o)
	if r == nil {
		return &planner.Outcome{Status: portfolio.Stopped, Message: "Stopped before a hiring plan had been tested."}, nil
	}
	return &planner.Outcome{
		Status: r.Status(), Message: r.Message(), Workbook: r.Workbook, CSV: r.CSV, Summary: r.Summary(),
	}, nil
}

// solve chooses a plan and then tests it, once. A plan that fails the test is reported as failing: trying another
// on the same runs would make them part of the search. The result is nil if there was no time for a test.
func (p *problem) solve(ctx context.Context, o planner.Options) *present.Result {
	settings := search.Settings{Seed: o.Seed, ReportRuns: p.settings.Runs, Progress: o.Progress}
	searching, cancel := p.leaveTime(ctx, o.Seed)
	defer cancel()
	found := search.Weeks(searching, p.study, settings)

	testing, cancel := withGrace(ctx)
	defer cancel()
	tests := assess.Compare(testing, o.Seed, p.settings.Runs, present.Cases(p.study, found.Hire)...)
	if tests == nil {
		return nil
	}
	r := present.NewResult(p.study, found, tests)
	r.Hurried = r.Plan.Runs() < p.settings.Runs
	r.Seed, r.Origin, r.Warnings = o.Seed, layout.Stamp(o.Origin), p.warnings
	r.FirstWeek, r.Currency = p.settings.FirstWeek, p.settings.Currency
	if r.Status() == portfolio.Infeasible {
		if due, err := search.DueWeeks(ctx, p.study, found.Safest, r.Plan.Missed(), settings); err == nil {
			r.DueWeeks = due
		}
	}
	return r
}

// leaveTime returns a context that ends early enough for the result to be tested within any time limit, going by a
// rehearsal. The search keeps at least half of the time.
func (p *problem) leaveTime(ctx context.Context, seed uint64) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	const rehearsed = 100
	began := time.Now()
	rehearsal, cancel := context.WithTimeout(ctx, time.Until(deadline)/10)
	defer cancel()
	assess.Compare(rehearsal, seed, rehearsed, present.Cases(p.study, p.study.Earliest())...)
	needed := time.Since(began) * time.Duration(p.settings.Runs/rehearsed)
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
