package present

import (
	"fmt"
	"math"
	"strings"
	"time"

	"grantplan/internal/words"
	"grantplan/portfolio"
)

// mostNamed is the number of names after which a sentence counts the rest.
const mostNamed = 8

// Message says how it went. Its first line stands alone.
func (r *Result) Message() string {
	return strings.Join(append([]string{r.headline()}, r.details()...), "\n")
}

func (r *Result) headline() string {
	var missed []string
	for _, p := range r.Plan.Missed() {
		missed = append(missed, r.Problem.Projects[p].Name)
	}
	switch r.Status() {
	case portfolio.Infeasible:
		return fmt.Sprintf("No hiring weeks were found that meet the Confidence of %s.", words.Some(missed, mostNamed))
	case portfolio.Stopped:
		return fmt.Sprintf("Stopped before hiring weeks were found that meet the Confidence of %s.",
			words.Some(missed, mostNamed))
	default:
		return r.whomToHire() + " Every project meets its Confidence."
	}
}

func (r *Result) whomToHire() string {
	var hires []string
	for e, expert := range r.Problem.Experts {
		if r.standing(e) != hired {
			continue
		}
		hire := fmt.Sprintf("%s in week %d", expert.Name, r.Hire[e])
		if date := r.hireDate(e); !date.IsZero() {
			hire += " (" + date.Format(time.DateOnly) + ")"
		}
		hires = append(hires, hire)
	}
	if len(hires) == 0 {
		return "Nobody needs to be hired."
	}
	return "Hire " + words.Some(hires, mostNamed) + "."
}

// details returns the paragraphs that follow the headline.
func (r *Result) details() []string {
	var details []string
	if r.Status() == portfolio.Feasible {
		details = append(details, r.costSentence())
	}
	for p := range r.Problem.Projects {
		if sentence := r.projectSentence(p); sentence != "" {
			details = append(details, sentence)
		}
	}
	if r.delayedProjects() > 1 {
		details = append(details, "These due weeks were tested together; one of them alone may not be enough.")
	}
	if r.Status() == portfolio.Infeasible && r.DueWeeks == nil {
		details = append(details, "There was no time left to work out due weeks that can be met.")
	}
	if !r.Finished {
		details = append(details, "The search was cut short. With more time it may find a better plan.")
	}
	if r.Truncated {
		details = append(details, fmt.Sprintf("There was time for only %s, so the margins of error are wider.",
			words.Count(r.Plan.Runs(), "fresh run")))
	}
	return details
}

func (r *Result) costSentence() string {
	total, baseline := r.Plan.Cost.Total, r.Earliest.Cost.Total.Value
	sentence := "Idle salary, hiring and penalties are expected to cost " + r.money(total.Value)
	if margin := math.Round(total.Margin()); margin > 0 {
		sentence += " (± " + words.Number(margin, 0) + ")"
	}
	if saving := baseline - total.Value; saving >= 0.5 {
		sentence += fmt.Sprintf(", %s less than hiring everyone %s", words.Percent(saving/baseline), r.earliestName())
	}
	return sentence + "."
}

// projectSentence returns what must be said of a project, which is nothing if it safely meets its Confidence.
func (r *Result) projectSentence(p int) string {
	project, outcome := &r.Problem.Projects[p], r.Plan.Projects[p]
	week, delayed := r.dueNeeded(p)
	chance, wanted := r.percent(outcome.OnTime.Value, p), r.percent(project.Confidence, p)
	switch {
	case outcome.Meets && delayed:
		return fmt.Sprintf("%s meets its Confidence now, but with those due weeks it loses turns and needs week %s.",
			project.Name, words.Number(week, 0))
	case outcome.Meets && r.closeCall(p) && project.Confidence < 1:
		return fmt.Sprintf("%s only just meets its Confidence: %s against %s is within the margin of error.",
			project.Name, chance, wanted)
	case outcome.Meets:
		return ""
	}
	sentence := fmt.Sprintf("%s: in the best plan found, its chance of finishing by week %s is %s, against %s wanted.",
		project.Name, words.Number(project.Due, 2), chance, wanted)
	cause := r.cause(p)
	if outcome.OnTime.Value == 1 {
		sentence = fmt.Sprintf("%s: it finishes by week %s in 100%% of the runs, but not if every activity takes its "+
			"Maximum.", project.Name, words.Number(project.Due, 2))
		cause = "If nearly certain will do, ask for a Confidence of 99.9%."
	}
	if delayed {
		sentence += fmt.Sprintf(" Due week %s would meet it.", words.Number(week, 0))
	}
	return sentence + " " + cause
}

// cause says why a project misses its Confidence.
func (r *Result) cause(p int) string {
	unconstrained := r.Unconstrained.Projects[p]
	switch {
	case r.closeCall(p):
		return "The gap is within the margin of error; a higher Runs setting may settle it."
	case r.Problem.Projects[p].Meets(unconstrained.OnTime.Value):
		return fmt.Sprintf("It waits too long for experts: with no waiting, the chance would be %s.",
			r.percent(unconstrained.OnTime.Value, p))
	default:
		return fmt.Sprintf("The work itself takes too long: even with no waiting for experts, the chance is %s.",
			r.percent(unconstrained.OnTime.Value, p))
	}
}

func (r *Result) delayedProjects() (count int) {
	for p := range r.Problem.Projects {
		if _, delayed := r.dueNeeded(p); delayed {
			count++
		}
	}
	return count
}

// money rounds to whole units, since the figures are estimates.
func (r *Result) money(amount float64) string {
	return strings.TrimSpace(words.Number(amount, 0) + " " + r.Currency)
}

func (r *Result) percent(chance float64, project int) string {
	return words.Number(100*chance, decimalsFor(chance, r.Problem.Projects[project].Confidence)) + "%"
}

// decimalsFor returns the decimals of a percentage that keep a chance from looking like the Confidence that it
// misses, or like certainty.
func decimalsFor(chance, confidence float64) int {
	const most = 4
	for decimals := 1; decimals < most; decimals++ {
		shown := math.Round(chance*math.Pow10(decimals+2)) / math.Pow10(decimals+2)
		exact := math.Abs(shown-chance) < 1e-12
		fair := shown < 1 && chance != confidence && (shown < confidence) == (chance < confidence)
		if exact || fair {
			return decimals
		}
	}
	return most
}
