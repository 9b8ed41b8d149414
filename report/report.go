// Package report states a plan for people and for programs: as a workbook, a CSV, a JSON summary and a few sentences.
//
// All four are read off one ledger, so they agree. Its unit is the line: one researcher's hours on one work package in
// one month. In a rounded plan each line is costed to the cent, and every total is a sum of lines. Booked and
// committed lines may be added together, in a total that shows both parts; tentative ones are never added to them.
package report

import (
	"fmt"
	"sync"

	"grantplan/portfolio"
	"grantplan/xlsx"
)

// Input is what a report is made from.
type Input struct {
	Portfolio  *portfolio.Portfolio
	Result     *portfolio.Result
	Stamp      xlsx.Stamp
	Warnings   []Warning // about the input workbook
	Timesheets Timesheets
	Previous   *Previous // may be nil
	WhatIfs    []string  // clauses on how Portfolio departs from the input, such as "proposal MOSS is won"
}

// A Warning is something in the input that did not stop the plan but deserves a look.
type Warning struct {
	Cell    string // such as Targets!B5
	Message string
	Remedy  string
}

// Timesheets says which timesheets a workbook has. The zero value means none.
type Timesheets string

// The choices of timesheets.
const (
	NoTimesheets      Timesheets = "none"
	MonthlyTimesheets Timesheets = "month" // a page for each researcher and month
	YearlyTimesheets  Timesheets = "year"  // a page for each researcher and calendar year
)

// A Report is a result, added up and ready to be written. It is safe for concurrent use.
type Report struct {
	*ledger
	in     Input
	result *portfolio.Result
	err    error // if not nil, no other field is set

	// These are worked out once, when first needed.
	metrics    func() Metrics
	outlook    func() *outlook
	funding    func() []runway
	support    func() []support
	comparison func() *comparison
	closing    func() *closing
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
	if isValid(in.Result.Status) && in.Portfolio.Settings.RoundTo != step {
		asPlanned := *in.Portfolio
		asPlanned.Settings.RoundTo = step
		in.Portfolio = &asPlanned
	}
	r := &Report{ledger: newLedger(in.Portfolio, &in.Result.Plan, step), in: in, result: in.Result}
	r.metrics = sync.OnceValue(func() Metrics {
		if r.rounded { // metrics are defined on exact costs
			return newLedger(in.Portfolio, &in.Result.Plan, 0).measure()
		}
		return r.measure()
	})
	r.funding, r.support = sync.OnceValue(r.runways), sync.OnceValue(r.supports)
	r.outlook, r.comparison = sync.OnceValue(r.assess), sync.OnceValue(r.compare)
	r.closing = sync.OnceValue(r.compareClosed)
	return r
}

// Err returns what is unsound about the report's input, or nil. Workbook and CSV then return that error and write
// nothing, Message states it, and the Summary's status is Stopped.
func (r *Report) Err() error { return r.err }

// valid reports whether the plan keeps every hard rule.
func (r *Report) valid() bool { return isValid(r.result.Status) }

func isValid(s portfolio.Status) bool { return s == portfolio.Optimal || s == portfolio.Feasible }

// hasPlan reports whether there are any hours to show, valid or not.
func (r *Report) hasPlan() bool { return r.valid() || len(r.result.Plan.Lines) > 0 }
