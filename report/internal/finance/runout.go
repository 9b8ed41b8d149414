package finance

import (
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/portfolio"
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
	outcome := fmt.Sprintf("The plan avoids that for %d of them", avoided)
	switch avoided {
	case len(others):
		outcome = "The plan lowers shares there too"
		if l.Portfolio.Settings.Aim == portfolio.SalariesAim {
			outcome = "The plan avoids that as well"
		}
	case 0:
		outcome = "The plan does not avoid that"
	}
	return fmt.Sprintf("%s %s would also run out. %s.", sentences, words.Some(others, mostNamed), outcome)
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
	return fmt.Sprintf("%s, is %s short before more money comes in %s, and ends %s", begins, phrase.AboutMoney(l, -c.Lowest),
		c.LowestIn+1, ends)
}

// cutsBefore names the largest cuts that begin before a grant's balance as it stands is at its lowest.
func cutsBefore(l *account.Ledger, f *account.Forecast) string {
	const mostNamed = 2
	if l.Portfolio.Settings.Aim == portfolio.SalariesAim {
		return "" // the payroll changes say it exactly, where these would be averages
	}
	cuts := slices.DeleteFunc(l.Cuts(f.Project), func(d account.Departure) bool {
		return d.Months[0] > f.AsItStands.LowestIn || d.Money < 0.005
	})
	var clauses []string
	for i := range min(len(cuts), mostNamed) {
		d := &cuts[i]
		clauses = append(clauses, fmt.Sprintf("%s's share %s (%s)", l.People[d.Researcher].Name, fall(d), destination(l, d)))
	}
	if more := len(cuts) - mostNamed; more > 0 {
		clauses = append(clauses, words.Count(more, "other share"))
	}
	if last := len(clauses) - 1; last > 0 {
		clauses[last] = "and " + clauses[last]
	}
	return strings.Join(clauses, ", ")
}
