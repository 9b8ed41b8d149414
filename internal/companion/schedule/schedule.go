// Package schedule is the planner that asks when teams can do which projects. It gives each task whole people, week
// by week, so that projects end soon and on time.
//
// This package reads the workbook. Below it, model holds the problem and judges a schedule, search solves it, with the
// integer program of exact if there is a solver, and present writes the result.
package schedule

import (
	"context"
	"fmt"
	"io"
	"time"

	"grantplan/internal/companion/schedule/exact"
	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/present"
	"grantplan/internal/companion/schedule/search"
	"grantplan/internal/numeric/mip"
	"grantplan/internal/planner"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/xlsx"
)

// exactLimit is how long a run with a solver lasts if no time limit is given. A proof can take days.
const exactLimit = 5 * time.Minute

// Planner is the schedule planner, for the command line.
var Planner = planner.Planner{
	Name:     "schedule",
	Question: "when can our teams do these projects?",
	Exact:    true,
	Match:    xlsx.Match[input],
	Template: planner.Template(guide, example),
	Load:     planner.Load(load),
}

// A problem is a checked workbook.
type problem struct {
	*model.Problem
	cellOf   func(model.Breach) xlsx.Ref
	warnings *xlsx.Diagnostics
}

// Describe implements planner.Problem.
func (p problem) Describe() string {
	return fmt.Sprintf("%s and %s with %s",
		words.Count(len(p.Teams), "team"), words.Count(len(p.Projects), "project"), words.Count(len(p.Tasks), "task"))
}

// Export implements planner.Exporter. The program plans all groups at once.
func (p problem) Export(w io.Writer, o planner.Options) error {
	ctx := context.Background()
	set, err := search.Jobs(ctx, p.Problem, o.Seed)
	if err != nil {
		return err
	}
	program, err := exact.New(ctx, set)
	if err != nil {
		return err
	}
	return program.WriteMPS(w)
}

// Solve implements planner.Problem.
func (p problem) Solve(ctx context.Context, o planner.Options) (*planner.Outcome, error) {
	settings := search.Settings{Seed: o.Seed, Effort: o.Effort, Progress: o.Progress}
	if o.Exact {
		var err error
		settings.Solver, err = mip.Find()
		if err != nil {
			return nil, err
		}
		if _, limited := ctx.Deadline(); !limited {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, exactLimit)
			defer cancel()
		}
	}
	found, err := search.Solve(ctx, p.Problem, settings)
	if err != nil {
		return nil, err
	}
	r := present.NewResult(p.Problem, found)
	r.Seed, r.Effort = o.Seed, o.Effort
	r.Stamp, r.CellOf, r.Warnings = layout.Stamp(o.Origin), p.cellOf, p.warnings
	if o.Exact {
		r.Solver = settings.Solver.Name
	}
	return outcome(r), nil
}

func outcome(r *present.Result) *planner.Outcome {
	return &planner.Outcome{
		Status: r.Found.Status, Message: r.Message(), Workbook: r.Workbook, CSV: r.CSV, Summary: r.Summary(),
		Pictures: r.Pictures, NeedsAttention: r.NeedsAttention(),
	}
}
