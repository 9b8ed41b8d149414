package present

import (
	"fmt"
	"math"
	"strings"
	"time"

	"grantplan/internal/words"
	"grantplan/portfolio"
)

// mostShown is how many items of a list the terminal gets. The workbook has them all.
const mostShown = 5

const interrupted = "The search was stopped early, so another run may give another result."

func (v *view) message() string {
	lines := []string{v.headline() + " " + v.standing(), v.deadlines(), v.solverAccount()}
	if v.Result.Interrupted {
		lines = append(lines, interrupted)
	}
	return paragraph(append(lines, v.breachAccount()))
}

// paragraph joins the lines that say something.
func paragraph(lines []string) string {
	var text strings.Builder
	for _, line := range lines {
		if line != "" {
			text.WriteString("\n" + line)
		}
	}
	return strings.TrimPrefix(text.String(), "\n")
}

func (v *view) headline() string {
	count := 0
	for _, p := range v.projects {
		if !p.span.Empty() {
			count++
		}
	}
	if count == 0 {
		return "There is no work left to schedule."
	}
	when := fmt.Sprint("week ", v.last)
	if v.dated() {
		when += " (" + v.lastDay(v.last).Format(time.DateOnly) + ")"
	}
	return fmt.Sprintf("%s %s done by the end of %s.",
		words.Count(count, "project"), words.Agree(count, "is", "are"), when)
}

// standing gives the objective, and what is proven about it.
func (v *view) standing() string {
	objective := "The objective is " + words.Fixed(v.Result.Objective, 2)
	switch {
	case v.Result.Status == portfolio.Optimal:
		return objective + ", and no schedule is better."
	case v.bounded():
		return fmt.Sprintf("%s, and no schedule is below %s.", objective, words.Fixed(math.Floor(100*v.Result.Bound)/100, 2))
	}
	return objective + ", the best found."
}

func (v *view) bounded() bool { return !math.IsInf(v.Result.Bound, -1) }

func (v *view) deadlines() string {
	var missed []string
	due := 0
	for _, p := range v.projects {
		if !p.due() {
			continue
		}
		if due++; p.late() != 0 {
			missed = append(missed, p.Name+" ends "+p.verdict())
		}
	}
	switch {
	case due == 0:
		return ""
	case missed == nil:
		return "Every deadline is met."
	}
	return "Deadlines: " + words.Some(missed, mostShown) + "."
}

// verdict compares a project's end with its deadline.
func (p *projectView) verdict() string {
	switch {
	case p.late() > 0:
		return words.Count(p.late(), "week") + " late"
	case p.late() < 0:
		return words.Count(-p.late(), "week") + " early"
	}
	return "on time"
}

func (v *view) anyLate() bool {
	for _, p := range v.projects {
		if p.due() && p.late() > 0 {
			return true
		}
	}
	return false
}

func (v *view) solverAccount() string {
	switch r := v.Result; {
	case v.Solver == "" || r.Groups == 0:
		return ""
	case r.Groups > 1:
		return fmt.Sprintf("%s proved %d of the %d groups optimal, each given those before it. "+
			"Planning them together may be better still.", v.Solver, r.ProvenGroups, r.Groups)
	case r.Status == portfolio.Optimal:
		return v.Solver + " proved it optimal."
	case r.ProvenGroups == 1:
		return v.Solver + " proved it optimal, given the rules that Fixed rows made it give up."
	case r.Loosened:
		return v.Solver + " was stopped before it had a proof. Give it a longer --time-limit."
	case v.bounded():
		return fmt.Sprintf("%s was stopped with a gap of %s between the schedule and its bound. "+
			"A longer --time-limit may narrow it.", v.Solver, words.Percent(1-r.Bound/max(r.Objective, 1e-9)))
	}
	return v.Solver + " was stopped before it had a bound. Give it a longer --time-limit."
}

func (v *view) breachAccount() string {
	breaches := v.Result.Breaches
	if len(breaches) == 0 {
		return ""
	}
	lines := []string{v.breachCount()}
	for _, b := range breaches[:min(len(breaches), mostShown)] {
		lines = append(lines, fmt.Sprintf("  %s: %s.", v.CellOf(b), b.Message))
	}
	if len(breaches) > mostShown {
		lines = append(lines, "  The sheet Broken rules lists them all.")
	}
	return paragraph(lines)
}

func (v *view) breachCount() string {
	return fmt.Sprintf("Fixed rows break a rule in %s, and stay as they are.",
		words.Count(len(v.Result.Breaches), "place"))
}
