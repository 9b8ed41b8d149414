// Package plan is the main planner. It joins the stages that take a workbook to a plan of hours:
// validate, the flags' overrides, the previous plan, formulate and report.
package plan

import (
	"context"
	"errors"
	"io"
	"strings"
	"time"

	"grantplan/formulate"
	"grantplan/internal/app/whatif"
	"grantplan/internal/numeric/parallel"
	"grantplan/internal/planner"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report"
	"grantplan/templates"
	"grantplan/validate"
	"grantplan/xlsx"
)

// Name is the planner's command.
const Name = "plan"

// Planner returns the main planner, with the given options applied to every workbook.
func Planner(o Options) planner.Planner {
	return planner.Planner{
		Name:            Name,
		Question:        "who should work how many hours on what, month by month?",
		Match:           xlsx.Match[templates.Input],
		Template:        templates.Plan,
		FollowsTheClock: validate.Options{PlanFrom: o.PlanFrom}.FollowsTheClock,
		Load:            o.load,
	}
}

// load checks the workbook as it is, and then once more with any what-if typed in.
func (o Options) load(in planner.Input) (planner.Problem, *xlsx.Diagnostics) {
	reader := validate.Options{Exports: in.Exports, PlanFrom: o.PlanFrom, Aim: o.Aim, Now: in.Now}
	p, diagnostics := reader.Portfolio(in.Book)
	if diagnostics.HasErrors() {
		return nil, diagnostics
	}
	whatIfs, err := o.WhatIf.clauses(p)
	if err != nil {
		return refusal{err}, diagnostics
	}
	if len(whatIfs) > 0 {
		reader.Edit = o.WhatIf.edit
		p, diagnostics = reader.Portfolio(in.Book)
		if diagnostics.HasErrors() {
			return nil, diagnostics
		}
		o.WhatIf.settle(p)
	}
	p, err = o.apply(p)
	if err != nil {
		return refusal{err}, diagnostics
	}
	problem := &Problem{Portfolio: p, WhatIfs: whatIfs, warnings: diagnostics, timesheets: o.Timesheets}
	if len(o.WhatIf.Edits) > 0 {
		if err := o.addEdits(problem, reader, in.Book); err != nil {
			return refusal{err}, diagnostics
		}
	}
	return problem, problem.warnings
}

// addEdits makes a problem that of the same workbook with the what-if's edits typed in. The workbook is sound, so any
// error is theirs.
func (o Options) addEdits(q *Problem, reader validate.Options, book *xlsx.Book) error {
	e := &edited{without: q.Portfolio}
	if known := o.Unedited; known != nil && known.Portfolio.Settings == q.Portfolio.Settings { // the month may have turned
		e.known = known.result
	}
	var err error
	reader.Edit = func(in *templates.Input) {
		o.WhatIf.edit(in)
		e.Account, err = whatif.Apply(o.WhatIf.Edits, in, e.without)
	}
	p, diagnostics := reader.Portfolio(book)
	if err != nil {
		return planner.UsageError(err.Error())
	}
	for _, d := range diagnostics.List() {
		if d.Severity == xlsx.SeverityError {
			problem := strings.TrimPrefix(d.Cell.String()+": "+d.Message, ": ")
			return planner.UsageError("the what-if does not fit the workbook. " + problem + " " + d.Remedy)
		}
	}
	o.WhatIf.settle(p)
	q.Portfolio, err = o.apply(p)
	q.WhatIfs, q.warnings, q.edited = append(q.WhatIfs, e.Clauses...), diagnostics, e
	return err
}

// A Problem is a checked portfolio, with the options applied.
type Problem struct {
	Portfolio *portfolio.Portfolio
	WhatIfs   []string // as in report.Input

	warnings   *xlsx.Diagnostics
	timesheets report.Timesheets
	edited     *edited           // nil if the what-if has no edits
	result     *portfolio.Result // once it is solved
}

// Describe implements planner.Problem.
func (q *Problem) Describe() string {
	p := q.Portfolio
	parts := []string{
		words.Count(len(p.Researchers), "researcher"),
		words.Count(len(p.Projects), "project"),
	}
	if defined := definedPackages(p); defined > 0 {
		parts = append(parts, words.Count(defined, "work package"))
	}
	if len(p.Scenarios) > 0 {
		parts = append(parts, words.Count(len(p.Scenarios), "scenario"))
	}
	return words.List(parts)
}

// definedPackages counts the work packages, except the one that a project has if it is given none.
func definedPackages(p *portfolio.Portfolio) (n int) {
	divided := make([]bool, len(p.Projects))
	for i := range p.Packages {
		if w := &p.Packages[i]; w.Name != words.WholeProject {
			divided[w.Project] = true
		}
	}
	for i := range p.Packages {
		if divided[p.Packages[i].Project] {
			n++
		}
	}
	return n
}

// Reconciliation implements planner.Reconciler.
func (q *Problem) Reconciliation() []string { return q.Portfolio.Reconciliation() }

// Solve implements planner.Problem.
func (q *Problem) Solve(ctx context.Context, o planner.Options) (*planner.Outcome, error) {
	before, err := readPrevious(ctx, q.Portfolio, o.Previous)
	if err != nil {
		return nil, err
	}
	options := before.options()
	options.Explain, options.Progress = true, o.Progress
	var comparison *report.Comparison
	if q.edited != nil {
		comparison, err = q.edited.compare(ctx, q.Portfolio, o.Previous, &options)
		if err != nil {
			return nil, err
		}
	}
	result, err := formulate.Plan(ctx, q.Portfolio, options)
	if err != nil {
		return nil, err
	}
	if errors.Is(ctx.Err(), context.Canceled) {
		result = &portfolio.Result{Status: portfolio.Stopped} // after Ctrl-C there is no time to write even a good plan
	}
	q.result = result
	outcome := q.outcome(report.Input{
		Result: result, Stamp: layout.Stamp(o.Origin), Previous: before.changes, Comparison: comparison,
	})
	if result.Status == portfolio.Stopped && result.Rounding == nil && result.Steady == nil && ctx.Err() == nil {
		outcome.Message += "\nIt ran out of precision. Bring the weights on Settings closer together, " +
			"or add a little to the budgets."
	}
	return outcome, nil
}

// outcome completes the input of a report, and wraps the report.
func (q *Problem) outcome(in report.Input) *planner.Outcome {
	start := time.Now()
	in.Portfolio, in.WhatIfs, in.Timesheets = q.Portfolio, q.WhatIfs, q.timesheets
	for _, d := range q.warnings.List() {
		in.Warnings = append(in.Warnings, report.Warning{Cell: d.Cell.String(), Message: d.Message, Remedy: d.Remedy})
	}
	r := report.New(in)
	outcome := &planner.Outcome{Status: in.Result.Status, CSV: r.CSV}
	parallel.Do(func() { outcome.Message = r.Message() }, func() { outcome.Summary = r.Summary() })
	if in.Result.Status != portfolio.Stopped || len(in.Result.Plan.Lines) > 0 {
		outcome.Workbook = r.Workbook
	}
	outcome.Report, outcome.Bulky, outcome.Reporting = r, true, time.Since(start)
	return outcome
}

// Export implements planner.Exporter.
func (q *Problem) Export(w io.Writer, o planner.Options) error {
	before, err := readPrevious(context.Background(), q.Portfolio, o.Previous)
	if err != nil {
		return err
	}
	return formulate.Export(w, q.Portfolio, formulate.Options{Previous: before.hours})
}
