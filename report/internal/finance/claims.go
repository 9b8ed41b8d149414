package finance

import (
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/account"
	"grantplan/internal/spans"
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

// ClaimsAboveCost names the claims that are more than a quarter above the cost of their hours, if any are.
func ClaimsAboveCost(l *account.Ledger) string {
	const mostNamed = 3
	var high []string
	for _, c := range l.Claims() {
		if account.FarAboveCost(c) {
			high = append(high, fmt.Sprintf("%s on %s in %s (%s for %s)",
				c.Researcher, c.Project, c.Period, phrase.Money(l, c.Claim), phrase.Money(l, c.Cost)))
		}
	}
	if len(high) == 0 {
		return ""
	}
	return fmt.Sprintf("%s more than a quarter above the cost of the hours: %s. "+
		"Before you claim, check Hours per day, FTE and Leave.",
		words.Agree(len(high), "A claim is", "Some claims are"), words.Some(high, mostNamed))
}

// unbookedClaims names the periods whose claims take in closed months with nothing booked.
func unbookedClaims(l *account.Ledger) string {
	const mostNamed = 3
	var gaps []string
	for i := range l.Projects {
		project := &l.Projects[i]
		if !project.ClaimsDays() {
			continue
		}
		for s := range l.WorkByPeriod(project) {
			months := l.UnbookedMonths(s)
			if len(months) == 0 {
				continue
			}
			if gap := fmt.Sprintf("%s in %s", project.Name, s.Period.Name); !slices.Contains(gaps, gap) {
				gaps = append(gaps, gap)
			}
		}
	}
	if len(gaps) == 0 {
		return ""
	}
	return "The claims of " + words.Some(gaps, mostNamed) + " include closed months with nothing booked, so they may be " +
		"too low. Add those months' Actuals, or book 0 hours if nobody worked."
}

// claimNote says what to check about one claim.
func claimNote(l *account.Ledger, s account.PeriodWork, c account.Claim) string {
	var notes []string
	if months := l.UnbookedMonths(s); len(months) > 0 {
		notes = append(notes, "Nothing is booked in "+words.List(spans.Runs(months))+".")
	}
	if account.FarAboveCost(c) {
		notes = append(notes, "More than a quarter above cost.")
	}
	return strings.Join(notes, " ")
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
