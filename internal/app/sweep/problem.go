package sweep

import (
	"context"
	"io"

	"grantplan/internal/planner"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// A Problem is a sweep that is still to be run. As a planner.Problem it shares the other commands' handling of
// time limits, signals and files.
type Problem struct {
	Portfolio *portfolio.Portfolio
	Grid      Grid
}

// Describe implements planner.Problem.
func (q Problem) Describe() string {
	return words.Count(q.Grid.Len(), "combination") + " of weights and budgets"
}

// Solve implements planner.Problem.
func (q Problem) Solve(ctx context.Context, o planner.Options) (*planner.Outcome, error) {
	if q.Portfolio.Settings.Aim == portfolio.SalariesAim {
		return nil, planner.UsageError("sweep compares weights, and under the aim salaries they do not change who is " +
			"paid until when; to try more or less money, run grantplan plan with --budget-scale")
	}
	s, err := Run(ctx, q.Portfolio, q.Grid, o.Progress)
	if err != nil {
		return nil, err
	}
	return &planner.Outcome{
		Status: s.Status(), Message: s.Message(), CSV: s.CSV, Summary: Summary{s.Points},
		Workbook: func(w io.Writer) error { return s.Workbook(w, layout.Stamp(o.Origin)) },
	}, nil
}
