// Package staff is the planner that asks what outsourcing will cost when effort is uncertain. It chooses a period for
// each activity and the days of each person, so that the expected cost of outside help is least.
//
// This package reads the workbook. Below it, model holds the problem and its rules, market staffs a period, search
// chooses the schedule, exact states the integer program, assess draws conclusions, and present writes them up.
package staff

import (
	"context"
	"fmt"
	"io"

	"grantplan/internal/companion/staff/assess"
	"grantplan/internal/companion/staff/exact"
	"grantplan/internal/companion/staff/model"
	"grantplan/internal/companion/staff/present"
	"grantplan/internal/companion/staff/search"
	"grantplan/internal/numeric/mip"
	"grantplan/internal/planner"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/xlsx"
)

// Planner is the staff planner, for the command line.
var Planner = planner.Planner{
	Name:     "staff",
	Question: "what will outsourcing cost when effort is uncertain?",
	Exact:    true,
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
		words.Count(len(p.People), "person"),
		words.Count(len(p.Skills), "skill"),
		fmt.Sprintf("%s with %s", words.Count(len(p.Projects), "project"), words.Count(len(p.Activities), "activity")),
	})
}

// Export implements planner.Exporter.
func (p problem) Export(w io.Writer, _ planner.Options) error { return exact.Export(w, p.Problem) }

// Solve implements planner.Problem. There is always a plan, since anything can be bought outside.
func (p problem) Solve(ctx context.Context, o planner.Options) (*planner.Outcome, error) {
	r, err := p.solve(ctx, o)
	if err != nil {
		return nil, err
	}
	return &planner.Outcome{
		Status: r.Status(), Message: r.Message(), Workbook: r.Workbook, CSV: r.CSV, Summary: r.Summary(),
		Pictures: r.Pictures,
	}, nil
}

func (p problem) solve(ctx context.Context, o planner.Options) (_ *present.Result, err error) {
	settings := search.Settings{Seed: o.Seed, Effort: o.Effort, Progress: o.Progress}
	if o.Exact {
		settings.Solver, err = mip.Find()
		if err != nil {
			return nil, err
		}
	}
	found, err := search.Solve(ctx, p.Problem, settings)
	if err != nil {
		return nil, err
	}
	return &present.Result{
		Problem: p.Problem, Result: found, Report: assess.Plan(ctx, p.Problem, found.Plan, found.ForMean, o.Seed),
		Seed: o.Seed, Currency: p.settings.Currency, Calendar: p.settings.calendar(),
		Origin: layout.Stamp(o.Origin), Warnings: p.warnings,
	}, nil
}
