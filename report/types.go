package report

import (
	"grantplan/internal/account"
	"grantplan/report/internal/changes"
	"grantplan/report/internal/outcome"
	"grantplan/report/internal/summary"
	"grantplan/report/internal/timesheet"
)

// These types are declared, with their fields, beside the code that fills them in or reads them. They are part of
// this package's API, so an exported field or method that is added to one is promised for good.

// A Warning is something in the input that did not stop the plan but deserves a look.
type Warning = summary.Warning

// Timesheets says which timesheets a workbook has. The zero value means none.
type Timesheets = timesheet.Timesheets

// Previous is an earlier plan to compare with.
type Previous = changes.Previous

// A PreviousRow is some hours of an earlier plan, under the names that it used. Rows for the same hours add up.
type PreviousRow = changes.PreviousRow

// BookedAgainstPlanned compares what was worked in the months that were closed last with what had been planned.
type BookedAgainstPlanned = changes.BookedAgainstPlanned

// A Variance is one researcher's hours on one project in those months.
type Variance = changes.Variance

// Work is some hours and what they cost.
type Work = account.Work

// Shares divide a project's cost and indirect costs, booked and planned, by its funder's funding rate.
type Shares = account.Shares

// A Claim is what a funder with Days per year pays for one researcher on one project in one reporting period.
type Claim = account.Claim

// Effort is a researcher's work on a project in one period, as US funders count it.
type Effort = account.Effort

// A Diagnosis says why there is no valid plan, and what would give one.
type Diagnosis = outcome.Diagnosis

// A MissedRule is a hard rule that a plan does not keep.
type MissedRule = outcome.MissedRule

// A Shortfall is a work package that a plan, or even the closest one, leaves short. Its hours include booked ones.
type Shortfall = outcome.Shortfall

// A Cause is a rule that keeps work packages short.
type Cause = outcome.Cause

// A Remedy is a set of edits to the input that together give a valid plan.
type Remedy = outcome.Remedy

// An Edit moves one limit. From and To are money, hours or a share, and a budget is the scaled one.
type Edit = outcome.Edit

// The choices of timesheets.
const (
	NoTimesheets      = timesheet.NoTimesheets
	MonthlyTimesheets = timesheet.MonthlyTimesheets // a page for each researcher and month
	YearlyTimesheets  = timesheet.YearlyTimesheets  // a page for each researcher and calendar year
)
