package cli

import (
	"grantplan/internal/app/plan"
	"grantplan/internal/companion/hire"
	"grantplan/internal/companion/schedule"
	"grantplan/internal/companion/staff"
	"grantplan/internal/planner"
)

// planners returns every planner. The main one comes first, and takes the workbooks that none recognises.
func planners(o plan.Options) []planner.Planner {
	return []planner.Planner{
		plan.Planner(o),
		schedule.Planner,
		staff.Planner,
		hire.Planner,
	}
}

func defaultPlanners() []planner.Planner { return planners(plan.Options{}) }
