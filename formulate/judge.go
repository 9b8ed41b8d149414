package formulate

import (
	"fmt"

	"grantplan/internal/rules/audit"
	"grantplan/portfolio"
)

// judge returns an error if a result claims to keep the hard rules and audit finds that it does not.
// The solver has proved that it keeps its own rows, so that can only be a fault in stating or reading them.
func judge(rules *audit.Model, result *portfolio.Result) error {
	const fault = "a fault in grantplan, please report it: the plan was withheld, because it "
	if result.Status != portfolio.Optimal && result.Status != portfolio.Feasible {
		return nil
	}
	verdict := rules.Judge(result.Plan, nil)
	if result.Accepted == nil { // only a shortfall that is stated is accepted
		verdict.Breaches = append(verdict.Breaches, verdict.Shortfalls...)
	}
	switch {
	case len(verdict.Breaches) > 0:
		first := verdict.Breaches[0]
		return fmt.Errorf(fault+"misses %s by %.6g", rules.Portfolio.Describe(first.Rule), first.Size())
	case !verdict.Valid():
		return fmt.Errorf(fault+"has a figure of %.6g hours that is negative or outside its work package", verdict.Stray)
	}
	return nil
}
