// Package report states a plan for people and for programs: as a workbook, a CSV, a JSON summary and a few sentences.
//
// All four are read off one ledger, so they agree. Its unit is the line: one researcher's hours on one work package in
// one month. In a rounded plan each line is costed to the cent, and every total is a sum of lines. Booked and
// committed lines may be added together, in a total that shows both parts; tentative ones are never added to them.
package report

import (
	"fmt"
	"sync"

	"grantplan/internal/account"
	"grantplan/portfolio"
	"grantplan/report/internal/advice"
	"grantplan/report/internal/changes"
	"grantplan/report/internal/outcome"
	"grantplan/report/internal/paid"
	"grantplan/report/internal/todo"
	"grantplan/xlsx"
)

// Input is what a report is made from.
type Input struct {
	Portfolio  *portfolio.Portfolio
	Result     *portfolio.Result
	Stamp      xlsx.Stamp
	Warnings   []Warning // about the input workbook
	Timesheets Timesheets
	Previous   *Previous   // may be nil
	WhatIfs    []string    // clauses on how Portfolio departs from the input, such as "proposal MOSS is won"
	Comparison *Comparison // may be nil
}

// A Report is a result, added up and ready to be written. It is safe for concurrent use.
type Report struct {
	ledger    *account.Ledger
	explainer *outcome.Explainer
	in        Input
	result    *portfolio.Result
	err       error // if not nil, no other field is set

	// These are worked out once, when first needed.
	metrics    func() Metrics
	outlook    func() *advice.Outlook
	comparison func() *changes.Comparison
	closing    func() *changes.Closing
	toDo       func() *todo.List   // only if paysSalaries
	answer     func() *paid.Answer // likewise
	difference func() *difference  // nil without a Comparison
	statements func() statements
}

// New adds up a result. The input must not change while the report is in use.
// The report states the rounding that the result has, even if the portfolio's settings ask for another.
// If the input is unsound, Err says why.
func New(in Input) *Report {
	if in.Result == nil {
		return &Report{err: fmt.Errorf("%w: there is no result to report", portfolio.ErrUnsound)}
	}
	if err := in.Portfolio.Check(&in.Result.Plan); err != nil {
		return &Report{err: err}
	}
	step := 0.0
	if in.Result.Rounding != nil {
		step = in.Result.Rounding.Step
	}
	if account.IsValid(in.Result) && in.Portfolio.Settings.RoundTo != step {
		asPlanned := *in.Portfolio
		asPlanned.Settings.RoundTo = step
		in.Portfolio = &asPlanned
	}
	l := account.New(in.Portfolio, &in.Result.Plan, step)
	r := &Report{
		ledger: l, explainer: outcome.NewExplainer(l, in.Result), in: in, result: in.Result,
		metrics: sync.OnceValue(func() Metrics {
			if l.Rounded { // metrics are defined on exact costs
				return measure(account.New(in.Portfolio, &in.Result.Plan, 0))
			}
			return measure(l)
		}),
		outlook:    sync.OnceValue(func() *advice.Outlook { return advice.Assess(l, in.Result) }),
		comparison: sync.OnceValue(func() *changes.Comparison { return changes.Compare(l, in.Result, in.Previous) }),
		closing:    sync.OnceValue(func() *changes.Closing { return changes.CompareClosed(l, in.Previous) }),
		toDo:       sync.OnceValue(func() *todo.List { return todo.New(l, in.Result.Plan, in.Previous) }),
	}
	r.answer = sync.OnceValue(func() *paid.Answer { return paid.New(l, in.Result) })
	r.difference = sync.OnceValue(r.findDifference)
	r.statements = sync.OnceValue(r.findStatements)
	return r
}

// Err returns what is unsound about the report's input, or nil. Workbook and CSV then return that error and write
// nothing, Message states it, and the Summary's status is Stopped.
func (r *Report) Err() error { return r.err }

func (r *Report) valid() bool   { return account.IsValid(r.result) }
func (r *Report) hasPlan() bool { return account.HasPlan(r.result) }
