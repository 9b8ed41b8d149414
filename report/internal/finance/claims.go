package finance

import (
	"fmt"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/report/internal/phrase"
)

// ClaimsOverBudget names the grants whose claims come to more than their budgets, if any do.
func ClaimsOverBudget(l *account.Ledger) string {
	const mostNamed = 3
	var over []string
	for _, c := range slices.DeleteFunc(l.ClaimTotals(),
		func(c account.ClaimTotal) bool { return c.Class != account.Firm }) {
		if c.Excess() > 0 {
			over = append(over, fmt.Sprintf("%s by %s", c.Project.Name, phrase.Money(l, c.Excess())))
		}
	}
	if len(over) == 0 {
		return ""
	}
	return "Claimed by the day, the work would pass the budget of " + words.Some(over, mostNamed) + "."
}

// daysOverYear names those whose claims on several grants, each rounded by itself, pass their funder's yearly ceiling
// together. It can count only the periods that lie within one of the funder's years.
func daysOverYear(l *account.Ledger) string {
	const mostNamed = 3
	var years []portfolio.Rule // in the order of the claims
	days := map[portfolio.Rule]float64{}
	for i := range l.Projects {
		project := &l.Projects[i]
		if !project.ClaimsDays() {
			continue
		}
		for s := range l.WorkByPeriod(project) {
			year := s.Period.Months.First.YearFrom(project.FunderRules.YearStart)
			if c, ok := l.ClaimFor(s); ok && s.Class == account.Firm && year.Contains(s.Period.Months.Last) {
				rule := portfolio.Rule{Kind: portfolio.YearlyDays, Researcher: s.Researcher, Funder: project.Funder, Months: year}
				if _, known := days[rule]; !known {
					years = append(years, rule)
				}
				days[rule] += min(c.Days, c.MaxDays)
			}
		}
	}
	var over []string
	for _, rule := range years {
		most := l.Portfolio.Funders[rule.Funder].MaxDays(l.People[rule.Researcher].Researcher, rule.Months)
		if excess := days[rule] - most; excess > 0 {
			over = append(over, words.Amount(excess, 1, "day")+" over "+l.Portfolio.Describe(rule))
		}
	}
	if len(over) == 0 {
		return ""
	}
	return "Added up over the grants, the claims are " + words.Some(over, mostNamed) + ". Claim that much less on one."
}
