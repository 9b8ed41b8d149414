package advice

import (
	"slices"

	"grantplan/internal/account"
	"grantplan/portfolio"
)

// InAnyCase is the condition of a rule of the base world.
var InAnyCase portfolio.Condition

// scenarioOf returns the scenario that a condition names, or nil.
func scenarioOf(l *account.Ledger, when portfolio.Condition) *portfolio.Setup {
	if at := slices.IndexFunc(l.Portfolio.Scenarios,
		func(s portfolio.Scenario) bool { return s.Name == when.Scenario }); at >= 0 {
		return &l.Portfolio.Scenarios[at].Setup
	}
	return nil
}

// SubjectOf says whom or what a rule is about.
func SubjectOf(l *account.Ledger, rule portfolio.Rule) string {
	return l.Portfolio.Wording(rule, nil).Subject
}

// Obstruction says in a clause how a rule gets in the way.
func Obstruction(l *account.Ledger, rule portfolio.Rule, when portfolio.Condition) string {
	return l.Portfolio.Wording(rule, scenarioOf(l, when)).Pinch
}

// Place says where in the input a rule is set: a cell such as Projects!B3, a row, or a sheet.
func Place(l *account.Ledger, rule portfolio.Rule, when portfolio.Condition) string {
	return l.Portfolio.LimitOf(rule, scenarioOf(l, when)).Place
}
