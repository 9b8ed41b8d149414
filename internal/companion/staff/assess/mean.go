package assess

import (
	"grantplan/internal/companion/staff/market"
	"grantplan/internal/companion/staff/model"
)

// A MeanPlan has the costs of a plan that was made as if every demand were sure to equal its mean.
type MeanPlan struct {
	Promised  float64 // its cost if that were so
	Expected  float64 // its expected cost under the real estimates
	Restaffed float64 // that of its schedule, if at least the staffing allowed for uncertainty
}

// JudgeMeanPlan scores a plan for p.AtMean() under the estimates of p.
func JudgeMeanPlan(p *model.Problem, plan model.Plan) MeanPlan {
	restaffed, _ := market.New(p).Staff(plan.Schedule)
	return MeanPlan{Promised: p.AtMean().Objective(plan), Expected: p.Objective(plan), Restaffed: p.Objective(restaffed)}
}

// Understatement returns the share of the mean plan's expected cost that its promise leaves out.
func (m MeanPlan) Understatement() float64 { return shortBy(m.Promised, m.Expected) }

// Saving returns how much less than the mean plan a plan with the given expected cost takes, in money and as a share.
func (m MeanPlan) Saving(cost float64) (amount, share float64) {
	return max(m.Expected-cost, 0), shortBy(cost, m.Expected)
}

func shortBy(part, whole float64) float64 {
	if whole-part < model.HalfCent {
		return 0
	}
	return 1 - part/whole
}
