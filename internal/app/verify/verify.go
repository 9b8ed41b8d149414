// Package verify judges a plan workbook, which someone may have edited, against an input workbook.
//
// The hours are read by planfile and judged by audit. This package finds the cells behind each broken rule, and plans
// the input afresh to say how far the plan is from the best.
package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"grantplan/formulate"
	"grantplan/internal/planner"
	"grantplan/internal/rules/audit"
	"grantplan/internal/rules/salaries"
	"grantplan/internal/store/planfile"
	"grantplan/portfolio"
	"grantplan/report"
)

// A Problem is a plan to be verified. It goes through a command as the problem of a planner does.
type Problem struct {
	Portfolio *portfolio.Portfolio // with the command's flags applied
	Flags     []Flag
	WhatIfs   []string // that those flags include, as in report.Input
	Adopted   []string // the flags that were taken over from the plan to make Portfolio
	Name      string   // of the plan workbook
	Data      []byte
}

// A Summary is what --json holds. The figures are left out if the plan cannot be read.
type Summary struct {
	Objective *float64 `json:"objective,omitempty"`
	// Written is the objective that the workbook records, if that is for the same input and settings.
	Written *float64 `json:"written_objective,omitempty"`
	// Bound is the least objective of any plan that keeps the hard rules, if there is one and there was time to find it.
	Bound *float64 `json:"bound,omitempty"`
	// Gap is how far Objective is above Bound, if the plan keeps the hard rules.
	Gap     *float64        `json:"gap,omitempty"`
	Metrics *report.Metrics `json:"metrics,omitempty"`
	// Salaries and BestSalaries are those of the plan and of the best one, under the aim salaries. Bound then covers
	// only the plans that match the best in them.
	Salaries     *Salaries `json:"salaries,omitempty"`
	BestSalaries *Salaries `json:"best_salaries,omitempty"`

	Faults []Finding `json:"faults"` // any one makes the plan invalid
	Notes  []Finding `json:"notes"`
	// Shortfalls are the required hours that are missed within the setting Accepted shortfall.
	Shortfalls []Finding `json:"shortfalls,omitempty"`
}

// An examination is a plan that has been judged.
type examination struct {
	Summary
	portfolio  *portfolio.Portfolio // with the settings that were used
	adopted    []string             // the flags that the plan was made with, and is judged with
	optimal    bool                 // the objective is that of the best plan
	avoidable  bool                 // some plan, unrounded, has no shortfall at all
	impossible bool                 // no plan at all keeps the hard rules

	goals      salaries.Figures // under the aim salaries
	difference string           // the first of those in which the plan is not the best
}

// Describe implements planner.Problem.
func (q Problem) Describe() string { return "the plan in " + q.Name }

// Solve implements planner.Problem. The status is Infeasible if the plan breaks a hard rule, and "invalid" if it
// cannot be read. A time limit that ends the search for the optimum leaves the verdict on the rules standing.
func (q Problem) Solve(ctx context.Context, o planner.Options) (*planner.Outcome, error) {
	previous, err := planner.Await(ctx, func() (map[portfolio.Cell]float64, error) { return q.readPrevious(o.Previous) })
	if err != nil {
		return nil, err
	}
	e, err := planner.Await(ctx, func() (*examination, error) { return q.examine(o.Origin.SHA256, previous) })
	if unreadable, ok := errors.AsType[*planfile.Error](err); ok {
		return q.refuse(unreadable), nil
	} else if err != nil {
		return nil, err
	}
	best, err := formulate.Solve(ctx, e.portfolio, formulate.Options{Previous: previous, Progress: o.Progress})
	if err != nil {
		return nil, err
	}
	if errors.Is(ctx.Err(), context.Canceled) {
		return nil, planner.ErrStopped
	}
	e.compare(best)
	return &planner.Outcome{Status: e.status(), Message: e.message(q.Name), Summary: e.Summary}, nil
}

func (q Problem) readPrevious(given *planner.Previous) (map[portfolio.Cell]float64, error) {
	if given == nil {
		return nil, nil
	}
	file, err := planfile.ReadValid(given.Data)
	if err != nil {
		return nil, fmt.Errorf("%w %s: %w", planner.ErrPrevious, given.Name, err)
	}
	return file.Cells(q.Portfolio), nil
}

// examine judges the plan by the rules of the input that has the given hash.
func (q Problem) examine(sha256 string, previous map[portfolio.Cell]float64) (*examination, error) {
	file, err := planfile.Read(q.Data)
	if err != nil {
		return nil, err
	}
	o := findOrigin(q.Portfolio, q.Flags, file, sha256)
	o.noteWhatIfs(file, q.WhatIfs)
	p := o.portfolio
	r := read(audit.NewModel(p), file, o.sameFile)

	rules := r.Model
	if p.Settings.Aim == portfolio.SalariesAim {
		rules = audit.NewModel(p.GrantsInHand())
	}
	judge := rules.Judge
	if p.Settings.RoundTo > 0 && len(r.unrounded) == 0 {
		judge = rules.JudgeRounded
	}
	verdict := judge(r.plan, previous)

	e := &examination{portfolio: p, adopted: slices.Concat(q.Adopted, o.adopted)}
	e.Objective, e.Metrics = &verdict.Objective, new(report.Measure(p, &r.plan))
	if p.Settings.Aim == portfolio.SalariesAim {
		e.goals = salaries.Measure(p, r.plan)
		e.Salaries = salariesOf(e.goals)
	}
	e.Faults = append(append([]Finding{}, r.faults...), r.explain(verdict.Breaches)...) // [] in the JSON, never null
	e.Shortfalls = r.explain(verdict.Shortfalls)
	e.Notes = append([]Finding{}, slices.Concat(o.notes, r.notes)...)
	if p.Settings.StabilityWeight == 0 {
		e.Written = o.objective
	} else if previous == nil {
		e.Notes = append(e.Notes, Finding{Kind: NoStability,
			Message: "The score leaves out the Stability weight, which needs the earlier plan: name it with --previous."})
	}
	e.Notes = append(e.Notes, r.overspending()...) // last, as there may be many
	return e, nil
}

// compare sets the plan beside the best one.
func (e *examination) compare(best *portfolio.Result) {
	e.impossible = best.Status == portfolio.Infeasible
	e.avoidable = best.Status == portfolio.Optimal
	if best.Status != portfolio.Optimal && best.Status != portfolio.Feasible {
		return
	}
	e.Bound, e.optimal = &best.Bound, audit.NoWorse(*e.Objective, best.Objective, e.portfolio.Settings)
	if e.Salaries != nil {
		goals := salaries.Measure(e.portfolio, best.Plan)
		e.BestSalaries, e.difference = salariesOf(goals), firstDifference(e.goals, goals, e.portfolio.Settings.Currency)
	}
	if len(e.Shortfalls) > 0 || e.difference != "" { // the bound does not cover this plan, which may well score lower
		e.optimal = false
		return
	}
	if len(e.Faults) == 0 {
		e.Gap = new(max(0, *e.Objective-best.Bound))
	}
}

func (e *examination) status() portfolio.Status {
	switch {
	case len(e.Faults) > 0:
		return portfolio.Infeasible
	case e.optimal:
		return portfolio.Optimal
	}
	return portfolio.Feasible
}

// refuse returns the outcome for a plan that cannot be read.
func (q Problem) refuse(err *planfile.Error) *planner.Outcome {
	s := Summary{Notes: []Finding{}}
	for _, fault := range err.Faults {
		f := Finding{Kind: Unreadable, Message: fault.Message}
		if fault.Cell != "" {
			f.Cells = []string{fault.Cell}
		}
		s.Faults = append(s.Faults, f)
	}
	return &planner.Outcome{
		Status: planner.Invalid, Message: q.Name + " cannot be read as a plan.\n" + err.Error(), Summary: s,
	}
}
