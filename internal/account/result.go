package account

import "grantplan/portfolio"

// IsValid reports whether a result's plan keeps every hard rule.
func IsValid(result *portfolio.Result) bool {
	return result.Status == portfolio.Optimal || result.Status == portfolio.Feasible
}

// HasPlan reports whether a result has any hours to add up, valid or not.
func HasPlan(result *portfolio.Result) bool { return IsValid(result) || len(result.Plan.Lines) > 0 }
