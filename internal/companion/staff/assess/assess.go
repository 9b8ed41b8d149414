// Package assess answers the questions that follow from a staffing plan: what to budget, what planning for
// uncertainty saves, and whom to hire.
package assess

import (
	"context"

	"grantplan/internal/companion/staff/model"
)

// A Report is what follows from a plan.
type Report struct {
	Demands []model.Cover // each with what the plan sets against it
	Budgets []Budget
	Runs    int // simulated for the budgets
	Mean    MeanPlan
	Hiring  Hiring
}

// Plan assesses a plan, and compares it with the one that was made for mean demand.
func Plan(ctx context.Context, p *model.Problem, plan, forMean model.Plan, seed uint64) Report {
	r := Report{Demands: p.Covers(plan), Mean: JudgeMeanPlan(p, forMean), Hiring: Hires(p, plan.Schedule)}
	r.Budgets, r.Runs = Budgets(ctx, p, plan, seed)
	return r
}
