package finance

import (
	"fmt"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/report/internal/phrase"
)

// RunsOut says which grants run out as things stand, and what the plan does about the first. It is empty if none does.
func RunsOut(l *account.Ledger) string {
	const mostNamed = 3
	out := l.RunningOut()
	if len(out) == 0 {
		return ""
	}
	sentences := RunsOutOf(l, out[0])
	if len(out) == 1 {
		return sentences
	}
	var others []string
	avoided := 0
	for _, f := range out[1:] {
		others = append(others, fmt.Sprintf("%s (in %s)", f.Project.Name, f.AsItStands.RunsOut))
		if f.Planned.RunsOut == account.Never {
			avoided++
		}
	}
	outcome := fmt.Sprintf("the plan avoids for %d of them", avoided)
	switch avoided {
	case len(others):
		outcome = "the plan avoids as well"
	case 0:
		outcome = "the plan does not avoid"
	}
	return fmt.Sprintf("%s %s would also run out, which %s.", sentences, words.Some(others, mostNamed), outcome)
}

// RunsOutOf says when one grant runs out as things stand, and what the plan does about it. It is empty if it does not.
func RunsOutOf(l *account.Ledger, f *account.Forecast) string {
	if f.AsItStands == nil || f.AsItStands.RunsOut == account.Never {
		return ""
	}
	trouble := fmt.Sprintf("As things stand, %s %s.", f.Project.Name, shortage(l, f, f.AsItStands))
	cuts := cutsBefore(l, f)
	switch {
	case f.Planned.RunsOut == account.Never && cuts == "":
		return trouble + " This plan avoids that."
	case f.Planned.RunsOut == account.Never:
		return trouble + " This plan avoids that by lowering " + cuts + "."
	case cuts == "":
		return fmt.Sprintf("%s This plan does not avoid that: under it, %s %s.", trouble, f.Project.Name,
			shortage(l, f, f.Planned))
	}
	return fmt.Sprintf("%s This plan lowers %s. Even so, %s %s.", trouble, cuts, f.Project.Name, shortage(l, f, f.Planned))
}

// NoneRunsOut says so, if it is true of grants that have typed targets and more to their money than a budget.
func NoneRunsOut(l *account.Ledger) string {
	if l.PlainMoney() || len(l.RunningOut()) > 0 {
		return ""
	}
	typed, grants := 0, 0
	for _, f := range l.Forecasts() {
		if f.Project.BudgetFor == account.Firm && f.Project.ByClass[account.Firm].Touches(l.Open) {
			grants++
			if f.AsItStands != nil {
				typed++
			}
		}
	}
	switch typed {
	case 0:
		return ""
	case grants:
		return "As things stand, no grant runs out."
	}
	return "As things stand, no grant with typed targets runs out."
}

// shortage says, after a grant's name, how a course in which it runs out goes on.
func shortage(l *account.Ledger, f *account.Forecast, c *account.Course) string {
	begins := "runs out in " + c.RunsOut.String()
	if f.Start < 0 && c.RunsOut == l.Open.Intersect(f.Project.Fund.Months).First {
		begins = "is already overdrawn by " + phrase.AboutMoney(l, -f.Start)
	}
	if c.End == c.Lowest {
		return fmt.Sprintf("%s and ends %s short", begins, phrase.AboutMoney(l, -c.End))
	}
	ends := "with " + phrase.AboutMoney(l, c.End) + " left"
	if c.End < 0 {
		ends = phrase.AboutMoney(l, -c.End) + " short"
	}
	return fmt.Sprintf("%s, is %s short before more money comes in %s, and ends %s",
		begins, phrase.AboutMoney(l, -c.Lowest), c.LowestIn+1, ends)
}

// earlyCuts returns the cuts that begin before a grant's balance as it stands is at its lowest, the largest first.
func earlyCuts(l *account.Ledger, f *account.Forecast) []account.Departure {
	return slices.DeleteFunc(account.Departures(l).Cuts(f.Project), func(d account.Departure) bool {
		return d.Months[0] > f.AsItStands.LowestIn || d.Money < 0.005
	})
}

// cutsBefore states the largest of the earlyCuts, and whose the others are.
func cutsBefore(l *account.Ledger, f *account.Forecast) string {
	const mostNamed = 3
	cuts := earlyCuts(l, f)
	if len(cuts) == 0 {
		return ""
	}
	names, first := make([]string, len(cuts)), account.Never
	for i, d := range cuts {
		names[i], first = l.People[d.Researcher].Name, min(first, d.Months[0])
	}
	if l.AimsAtSalaries() { // the payroll changes have the figures, and not as averages
		return fmt.Sprintf("the %s of %s, starting in %s", words.Agree(len(names), "share", "shares"),
			words.Some(names, mostNamed), first)
	}
	clause := fmt.Sprintf("%s's share %s (%s)", names[0], fall(&cuts[0]), destination(l, &cuts[0]))
	if others := names[1:]; len(others) > 0 {
		clause += ", and " + words.Agree(len(others), "that", "those") + " of " + words.Some(others, mostNamed)
	}
	return clause
}
