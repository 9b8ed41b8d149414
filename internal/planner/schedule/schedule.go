// Package schedule is the planner that asks when teams can do which projects. It gives each task whole people, week
// by week, so that projects end soon or on their deadlines.
//
// This package reads the workbook. Below it, model holds the problem and judges a schedule, jobs reduces it to what is
// undecided, search and exact solve that, proof shows when it cannot be done, engine ties these together, and present
// writes the result.
package schedule

import (
	"context"
	"fmt"
	"io"
	"time"

	"grantplan/internal/numeric/mip"
	"grantplan/internal/planner"
	"grantplan/internal/planner/schedule/engine"
	"grantplan/internal/planner/schedule/exact"
	"grantplan/internal/planner/schedule/model"
	"grantplan/internal/planner/schedule/present"
	"grantplan/internal/words"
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
	Load:     read,
}

// A problem is a checked workbook.
type problem struct {
	*model.Problem
	cellOf   func(model.Breach) xlsx.Ref
	warnings *xlsx.Diagnostics
}

func read(book *xlsx.Book) (planner.Problem, *xlsx.Diagnostics) {
	in, d := xlsx.Decode[input](book)
	l := load(in, d)
	if d.HasErrors() {
		return nil, d
	}
	return problem{&l.Problem, l.cellOf, d}, d
}

// Describe implements planner.Problem.
func (p problem) Describe() string {
	return fmt.Sprintf("%s and %s with %s",
		words.Count(len(p.Teams), "team"), words.Count(len(p.Projects), "project"), words.Count(len(p.Tasks), "task"))
}

// Export implements planner.Exporter. The program plans all groups at once.
func (p problem) Export(w io.Writer, o planner.Options) error {
	ctx := context.Background()
	set, err := engine.Jobs(ctx, p.Problem, o.Seed)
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
	options := engine.Options{Seed: o.Seed, Progress: o.Progress}
	report := present.Report{
		Problem: p.Problem, Seed: o.Seed, Stamp: xlsx.Stamp(o.Origin), CellOf: p.cellOf, Warnings: p.warnings,
	}
	var err error
	if o.Exact {
		if options.Solver, err = mip.Find(); err != nil {
			return nil, err
		}
		report.Solver = options.Solver.Name
		if _, limited := ctx.Deadline(); !limited {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, exactLimit)
			defer cancel()
		}
	}
	if report.Result, err = engine.Solve(ctx, p.Problem, options); err != nil {
		return nil, err
	}
	return report.Outcome(), nil
}
