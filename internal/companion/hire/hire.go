// Package hire is the planner that says when each scarce expert should start.
//
// It follows Z. Laslo, "Project portfolio management: an integrated method for resource planning and scheduling"
// (2009). This package reads the workbook. Below it, model holds the problem, sim plays out a policy, search chooses
// the policy, assess measures it on fresh runs, and present writes it up.
package hire

import (
	"context"

	"grantplan/internal/companion/hire/model"
	"grantplan/internal/companion/hire/present"
	"grantplan/internal/companion/hire/search"
	"grantplan/internal/planner"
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
	Load:     planner.Load(load),
}

// A problem is a checked workbook.
type problem struct {
	*model.Problem
	settings settings
	warnings *xlsx.Diagnostics
}

// Describe implements planner.Problem.
func (p problem) Describe() string {
	return words.List([]string{
		words.Count(len(p.Experts), "expert"),
		words.Count(len(p.Projects), "project"),
		words.Count(len(p.Activities), "activity"),
	})
}

// Solve implements planner.Problem.
func (p problem) Solve(ctx context.Context, o planner.Options) (*planner.Outcome, error) {
	r := p.solve(ctx, o)
	if r == nil {
		return &planner.Outcome{Status: portfolio.Stopped, Message: "Stopped before a hiring plan had been tested."}, nil
	}
	return &planner.Outcome{
		Status: r.Status(), Message: r.Message(), Workbook: r.Workbook, CSV: r.CSV, Summary: r.Summary(),
		Pictures: r.Pictures,
	}, nil
}

// solve returns nil if there was no time to test a plan.
func (p problem) solve(ctx context.Context, o planner.Options) *present.Result {
	found := search.Solve(ctx, p.Problem, search.Settings{
		Seed: o.Seed, Rules: p.settings.rules(), Effort: o.Effort, ReportRuns: p.settings.Runs, Progress: o.Progress,
	})
	if found == nil {
		return nil
	}
	return &present.Result{
		Problem: p.Problem, Result: *found,
		Seed: o.Seed, Dates: present.Dates{FirstWeek: p.settings.FirstWeek}, Currency: p.settings.Currency,
		Origin: layout.Stamp(o.Origin), Warnings: p.warnings,
	}
}
