package verify

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"grantplan/internal/words"
	"grantplan/portfolio"
)

// message tells what was found, for a terminal. Its first line stands alone.
func (e *examination) message(name string) string {
	const mostFaults, mostNotes = 25, 10
	m := e.Metrics
	metrics := fmt.Sprintf("Target deviation %.2f%%, budget residual %.2f%%, budget excess %.2f%%, "+
		"dedication residual %.2f%%, contracted share %.2f%%.",
		m.TargetDeviation, m.BudgetResidual, m.BudgetExcess, m.DedicationResidual, m.ContractedShare)
	lines := slices.Concat(
		[]string{e.headline(name)}, list(e.Faults, mostFaults, ""), list(e.Shortfalls, len(e.Shortfalls), "Accepted: "),
		[]string{e.distance(), metrics}, list(e.Notes, mostNotes, "Note: "))
	return strings.Join(lines, "\n")
}

// headline names adopted flags, since a plan for larger budgets must not pass for one that keeps the real ones.
func (e *examination) headline(name string) string {
	verdict := name + " keeps every hard rule"
	if n := len(e.Shortfalls); n > 0 {
		verdict = fmt.Sprintf("%s is valid, with %s", name, words.Count(n, "accepted shortfall"))
	}
	if len(e.Faults) > 0 {
		verdict = fmt.Sprintf("%s is not a valid plan: it has %s", name, words.Count(len(e.Faults), "fault"))
	}
	if len(e.adopted) > 0 {
		verdict += ", judged with the options that it was made with (" + strings.Join(e.adopted, " ") + ")"
	}
	return verdict + "."
}

func list(findings []Finding, most int, lead string) (lines []string) {
	for _, f := range findings[:min(most, len(findings))] {
		lines = append(lines, lead+f.String())
	}
	if len(findings) > most {
		lines = append(lines, fmt.Sprintf("... and %d more; --json lists them.", len(findings)-most))
	}
	return lines
}

// differs reports whether two scores are further apart than the hours' last digits can make them.
func differs(a, b float64) bool { return math.Abs(a-b) > 0.005+1e-9*max(a, b) }

// distance says how the plan's objective, which the sheets call the score, compares with the best.
func (e *examination) distance() string {
	score := func(x float64) string { return words.Fixed(x, 2) }
	text := "Its score is " + score(*e.Objective) + " (lower is better)"
	if e.Written != nil && differs(*e.Written, *e.Objective) {
		text += ", and was " + score(*e.Written) + " before it was edited"
	}
	if e.Salaries != nil && e.goals.Months.Len() > 0 {
		text = paidUntil(e.goals) + " " + text
	}
	switch {
	case e.difference != "" && e.portfolio.Settings.RoundSharesTo > 0:
		return paidUntil(e.goals) + " " + e.difference + " That plan's shares are not rounded."
	case e.difference != "":
		return paidUntil(e.goals) + " " + e.difference
	case e.impossible && len(e.Faults) > 0:
		return text + ". No plan can keep the hard rules of this input: grantplan plan says why."
	case e.Bound == nil:
		return text + ". The best possible score was not found."
	case len(e.Shortfalls) > 0 && e.avoidable:
		return text + ". Unrounded, a plan without any shortfall exists, and scores " + score(*e.Bound) + "."
	case len(e.Shortfalls) > 0:
		return text + ". The best plan with the least shortfall scores " + score(*e.Bound) + "."
	case e.Gap == nil:
		return text + ". The best plan that keeps the rules scores " + score(*e.Bound) + "."
	case e.status() == portfolio.Optimal:
		return text + ". That is the best possible."
	}
	gap := score(*e.Gap)
	if *e.Gap < 0.005 {
		gap = "less than 0.01"
	} else if share := *e.Gap / *e.Bound; *e.Bound >= 0.005 && share >= 0.0005 && share < 10 {
		gap += ", or " + words.Percent(share) + ","
	}
	text += ". That is " + gap + " above the best possible, " + score(*e.Bound)
	if e.portfolio.Settings.RoundTo > 0 {
		text += ", which is for unrounded hours"
	} else if e.portfolio.Settings.RoundSharesTo > 0 {
		text += ", which is for unrounded shares"
	}
	return text + "."
}
