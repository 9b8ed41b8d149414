// Package present writes up a hiring plan: as sentences, a workbook, CSV and JSON.
package present

import (
	"time"

	"grantplan/internal/planner/hire/assess"
	"grantplan/internal/planner/hire/model"
	"grantplan/internal/planner/hire/search"
	"grantplan/internal/planner/hire/sim"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// A Result is a hiring plan with all that was measured of it. The assessments share the same fresh runs.
type Result struct {
	Study  *model.Study
	Search search.Result

	Plan       *assess.Assessment
	Earliest   *assess.Assessment // everyone hired as early as allowed
	BySlack    *assess.Assessment // the plan's weeks, with minimum-slack dispatching
	Unhindered *assess.Assessment // no activity ever waits for an expert
	DueWeeks   []float64          // if Infeasible and there was time: by project, due weeks that can all be met
	Hurried    bool               // time ran out before the plan had had all the fresh runs that were asked for

	Seed      uint64
	FirstWeek time.Time // the start of week 0, or zero
	Currency  string
	Origin    layout.Stamp
	Warnings  *xlsx.Diagnostics // of the input
}

// Cases returns what must be assessed to present those hiring weeks.
func Cases(study *model.Study, hire []int) []assess.Case {
	return []assess.Case{
		{Study: study, Policy: sim.Policy{Hire: hire}},
		{Study: study, Policy: sim.Policy{Hire: study.Earliest()}},
		{Study: study, Policy: sim.Policy{Hire: hire, Rule: sim.MinimumSlack}},
		{Study: study.WithoutExperts(), Policy: sim.Policy{Hire: hire}},
	}
}

// NewResult joins what a search found with the assessments of its Cases.
func NewResult(study *model.Study, found search.Result, tests []*assess.Assessment) *Result {
	return &Result{
		Study: study, Search: found,
		Plan: tests[0], Earliest: tests[1], BySlack: tests[2], Unhindered: tests[3],
	}
}

// Status goes by the fresh runs alone, whatever the search believed. Simulation proves nothing optimal.
func (r *Result) Status() portfolio.Status {
	switch {
	case len(r.Plan.Missed()) == 0:
		return portfolio.Feasible
	case r.Search.Finished && !r.Hurried:
		return portfolio.Infeasible
	default:
		return portfolio.Stopped
	}
}

// A standing is what the plan does about an expert. Its values appear in the CSV and the JSON.
type standing string

const (
	hired     standing = "hired"
	employed  standing = "employed"
	notNeeded standing = "not needed"
)

func (r *Result) standing(expert int) standing {
	switch {
	case !r.Study.Needed(expert):
		return notNeeded
	case r.Study.Experts[expert].Employed:
		return employed
	default:
		return hired
	}
}

// hireDate returns the day on which an expert starts, or the zero time if they are not hired or weeks have no dates.
func (r *Result) hireDate(expert int) time.Time {
	if r.FirstWeek.IsZero() || r.standing(expert) != hired {
		return time.Time{}
	}
	return r.FirstWeek.AddDate(0, 0, 7*r.Search.Hire[expert])
}

// closeCall reports whether other runs might well have put the project on the other side of its Confidence.
func (r *Result) closeCall(project int) bool {
	chance, wanted := r.Plan.Projects[project].OnTime, r.Study.Projects[project].Confidence
	return chance.Low < wanted && wanted < chance.High
}

// dueNeeded returns the later due week that a project needs, if it needs one and that was worked out.
func (r *Result) dueNeeded(project int) (week float64, needed bool) {
	if r.DueWeeks == nil {
		return 0, false
	}
	return r.DueWeeks[project], r.DueWeeks[project] > r.Study.Projects[project].Due
}

// earliestName describes the first baseline, to follow "hiring everyone".
func (r *Result) earliestName() string {
	for e, expert := range r.Study.Experts {
		if expert.Earliest > 0 && r.Study.Needed(e) {
			return "as early as possible"
		}
	}
	return "at week 0"
}
