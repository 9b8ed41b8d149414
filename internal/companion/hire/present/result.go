// Package present writes up a hiring plan: as sentences, a workbook, CSV and JSON.
package present

import (
	"grantplan/internal/companion/hire/model"
	"grantplan/internal/companion/hire/search"
	"grantplan/internal/workbook/layout"
	"grantplan/xlsx"
)

// A Result is a hiring plan with all that was measured of it.
type Result struct {
	Problem *model.Problem
	search.Result
	Dates

	Seed     uint64
	Currency string
	Origin   layout.Stamp
	Warnings *xlsx.Diagnostics // of the input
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
	case !r.Problem.Needed(expert):
		return notNeeded
	case r.Problem.Experts[expert].Employed:
		return employed
	default:
		return hired
	}
}

// hireDate returns the day on which an expert starts, or nothing if they are not hired or weeks have no dates.
func (r *Result) hireDate(expert int) string {
	if r.standing(expert) != hired {
		return ""
	}
	return r.iso(float64(r.Hire[expert]))
}

// fixed reports whether each expert keeps to a work order.
func (r *Result) fixed() bool { return r.Rule == model.FixedOrder }

// closeCall reports whether other runs might well have put the project on the other side of its Confidence.
func (r *Result) closeCall(project int) bool {
	chance, wanted := r.Plan.Projects[project].OnTime, r.Problem.Projects[project].Confidence
	return chance.Low < wanted && wanted < chance.High
}

// dueNeeded returns the later due week that a project needs, if it needs one and that was worked out.
func (r *Result) dueNeeded(project int) (week float64, needed bool) {
	if r.DueWeeks == nil {
		return 0, false
	}
	return r.DueWeeks[project], r.DueWeeks[project] > r.Problem.Projects[project].Due
}

// earliestName describes the first baseline, to follow "hiring everyone".
func (r *Result) earliestName() string {
	for e, expert := range r.Problem.Experts {
		if expert.Earliest > 0 && r.Problem.Needed(e) {
			return "as early as possible"
		}
	}
	return "at week 0"
}
