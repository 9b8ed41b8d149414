// Package present writes up a staffing plan: as sentences, a workbook, CSV and JSON.
package present

import (
	"grantplan/internal/companion/staff/assess"
	"grantplan/internal/companion/staff/model"
	"grantplan/internal/companion/staff/search"
	"grantplan/internal/period"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// A Result is a plan with everything that is reported about it.
type Result struct {
	*model.Problem
	search.Result
	assess.Report

	Seed     uint64
	Currency string
	Calendar period.Calendar
	Origin   layout.Stamp
	Warnings *xlsx.Diagnostics // of the input
}

// Status is never worse than Feasible, since anything can be bought outside.
func (r *Result) Status() portfolio.Status {
	if r.Optimal() {
		return portfolio.Optimal
	}
	return portfolio.Feasible
}
