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

// Message tells the user how it went. Its first line stands alone.
func (r *Result) Message() string {
	if r.failed() {
		return failure{r}.message()
	}
	lines := []string{r.headline() + " " + r.standing(), r.deadlines(), r.solverSentence()}
	if r.Found.Interrupted {
		lines = append(lines, interrupted)
	}
	return paragraph(append(lines, r.breachSentence()))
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

func (r *Result) headline() string {
	count := 0
	for _, p := range r.projects {
		if !p.span.Empty() {
			count++
		}
	}
	if count == 0 {
		return "There is no work left to schedule."
	}
	return fmt.Sprintf("%s %s done by %s.",
		words.Count(count, "project"), words.Agree(count, "is", "are"), r.endOf(r.last))
}

// standing gives the objective, and what is proven about it.
func (r *Result) standing() string {
	objective := "The objective is " + words.Fixed(r.Found.Objective, 2)
	switch {
	case r.Found.Status == portfolio.Optimal:
		return objective + ", and no schedule is better."
	case r.bounded():
		return fmt.Sprintf("%s, and no schedule is below %s.", objective, words.Fixed(math.Floor(100*r.Found.Bound)/100, 2))
	}
	return objective + ", the best found."
}

func (r *Result) bounded() bool { return !math.IsInf(r.Found.Bound, -1) }

func (r *Result) deadlines() string {
	var missed []string
	due := 0
	for _, p := range r.projects {
		if !p.due() {
			continue
		}
		due++
		if !p.missed() {
			continue
		}
		if r.dated() {
			missed = append(missed,
				fmt.Sprintf("%s ends on %s (%s)", p.Name, r.lastDay(p.span.Last).Format(time.DateOnly), p.verdict()))
		} else {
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

// verdict compares a project's end with its Deadline or Finish by.
func (p *projectView) verdict() string {
	switch {
	case p.late() > 0:
		return words.Count(p.late(), "week") + " late"
	case p.missed():
		return words.Count(-p.late(), "week") + " early"
	}
	return "on time"
}

func (r *Result) solverSentence() string {
	switch found := r.Found; {
	case r.Solver == "" || found.Groups == 0:
		return ""
	case found.Groups > 1:
		return fmt.Sprintf("%s proved %d of the %d groups optimal, each given those before it. "+
			"Planning them together may be better still.", r.Solver, found.ProvenGroups, found.Groups)
	case found.Status == portfolio.Optimal:
		return r.Solver + " proved it optimal."
	case found.ProvenGroups == 1:
		return r.Solver + " proved it optimal, given the rules that Fixed rows made it give up."
	case found.Loosened:
		return r.Solver + " was stopped before it had a proof. Give it a longer --time-limit."
	case r.bounded():
		return fmt.Sprintf("%s was stopped with a gap of %s between the schedule and its bound. "+
			"A longer --time-limit may narrow it.", r.Solver, words.Percent(1-found.Bound/max(found.Objective, 1e-9)))
	}
	return r.Solver + " was stopped before it had a bound. Give it a longer --time-limit."
}

func (r *Result) breachSentence() string {
	breaches := r.Found.Breaches
	if len(breaches) == 0 {
		return ""
	}
	lines := []string{r.breachCount()}
	for _, b := range breaches[:min(len(breaches), mostShown)] {
		lines = append(lines, fmt.Sprintf("  %s: %s.", r.CellOf(b), b.Message))
	}
	if len(breaches) > mostShown {
		lines = append(lines, "  The sheet Broken rules lists them all.")
	}
	return paragraph(lines)
}

func (r *Result) breachCount() string {
	return fmt.Sprintf("Fixed rows break a rule in %s, and stay as they are.",
		words.Count(len(r.Found.Breaches), "place"))
}
