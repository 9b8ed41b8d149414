// Package staff is the planner that asks what outsourcing will cost when effort is uncertain. It chooses a period for
// each activity and the days of each person, so that the expected cost of outside help is least.
//
// This package reads the workbook and writes the result. Below it, model holds the problem and its rules, market
// staffs a period, search chooses the schedule, exact states the integer program, and outlook draws conclusions.
package staff

import (
	"context"
	"fmt"
	"io"

	"grantplan/internal/planner"
	"grantplan/internal/planner/staff/exact"
	"grantplan/internal/planner/staff/model"
	"grantplan/internal/words"
	"grantplan/xlsx"
)

// Planner is the staff planner, for the command line.
var Planner = planner.Planner{
	Name:     "staff",
	Question: "what will outsourcing cost when effort is uncertain?",
	Exact:    true,
	Match:    xlsx.Match[input],
	Template: planner.Template(guide, example),
	Load:     read,
}

// A problem is a checked workbook.
type problem struct {
	*model.Problem
	currency string
	warnings *xlsx.Diagnostics
}

func read(book *xlsx.Book) (planner.Problem, *xlsx.Diagnostics) {
	in, d := xlsx.Decode[input](book)
	p := load(in, d)
	if d.HasErrors() {
		return nil, d
	}
	return problem{p, in.Settings.Currency, d}, d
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
		Status:   r.status(),
		Message:  r.message(),
		Workbook: r.writeWorkbook,
		CSV:      r.writeCSV,
		Summary:  r.summary(),
	}, nil
}
