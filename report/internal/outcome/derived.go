package outcome

import (
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/portfolio"
)

// derivedFrom returns what a project's targets are derived from. It returns false if the user gave them.
func derivedFrom(targets []portfolio.Target) (portfolio.Origin, bool) {
	i := slices.IndexFunc(targets, func(t portfolio.Target) bool { return t.Origin.Derived() })
	if i < 0 {
		return portfolio.AsTyped, false
	}
	return targets[i].Origin, true
}

// DerivedTargets says which projects have targets that nobody typed.
func DerivedTargets(l *account.Ledger) string {
	const mostNamed = 3
	names := map[portfolio.Origin][]string{}
	for i := range l.Projects {
		if origin, ok := derivedFrom(l.Projects[i].Targets); ok {
			names[origin] = append(names[origin], l.Projects[i].Name)
		}
	}
	var ways []string
	if some := names[portfolio.FromBudget]; some != nil {
		ways = append(ways, fmt.Sprintf("for %s, one share of each team member's time that spends the budget",
			words.Some(some, mostNamed)))
	}
	if some := names[portfolio.FromHours]; some != nil {
		ways = append(ways, fmt.Sprintf("for %s, the hours still required, spread over the team",
			words.Some(some, mostNamed)))
	}
	if ways == nil {
		return ""
	}
	return "Where no targets are given they are derived: " + strings.Join(ways, "; ") + "."
}
