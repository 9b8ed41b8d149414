package present

import (
	"fmt"
	"math"
	"slices"
	"strings"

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
	missed := r.projectNames(r.Plan.Missed())
	switch r.Status() {
	case portfolio.Infeasible:
		return fmt.Sprintf("No plan was found that meets the Confidence of %s.", missed)
	case portfolio.Stopped:
		return fmt.Sprintf("Stopped before a plan was found that meets the Confidence of %s.", missed)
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
		hires = append(hires, expert.Name+" "+r.On(float64(r.Hire[e])))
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
		if r.Problem.Contested() {
			details = append(details, r.policySentence()+r.rivalSentence())
		}
	}
	for p := range r.Problem.Projects {
		if sentence := r.projectSentence(p); sentence != "" {
			details = append(details, sentence)
		}
	}
	if r.delayedProjects() > 1 {
		details = append(details, "These due "+r.either("dates", "weeks")+
			" were tested together; one of them alone may not be enough.")
	}
	if r.Status() == portfolio.Infeasible && r.DueWeeks == nil {
		details = append(details, "There was no time left to work out due weeks that can be met.")
	}
	if r.Status() == portfolio.Infeasible && r.searchMayHelp() {
		details = append(details, r.searchAdvice())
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
	if saving := baseline - total.Value; saving >= 0.5 && !slices.Equal(r.Hire, r.Problem.Earliest()) {
		sentence += fmt.Sprintf(", %s less than hiring everyone %s", words.Percent(saving/baseline), r.earliestName())
		if r.fixed() && r.Problem.Contested() {
			sentence += " with no fixed order"
		}
	}
	return sentence + "."
}

func (r *Result) policySentence() string {
	if r.fixed() {
		return "Each expert keeps to the sequence on the Work order sheet, even if that means waiting."
	}
	return "Each expert, when free, takes the waiting activity that best protects the projects; for a list to follow " +
		"instead, set Work order to fixed."
}

// rivalSentence compares the plan with the best that was found under the other rule, if both were tried.
func (r *Result) rivalSentence() string {
	if r.Rival == nil {
		return ""
	}
	rival := " The best plan found with a fixed work order"
	if r.fixed() {
		rival = " The best plan found in which experts choose as they go"
	}
	switch missed := r.Rival.Missed(); {
	case missed != nil:
		return fmt.Sprintf("%s misses the Confidence of %s.", rival, r.projectNames(missed))
	case r.Plan.Saving(r.Rival).Low > 0.5:
		return fmt.Sprintf("%s costs %s.", rival, r.money(r.Rival.Cost.Total.Value))
	case r.Plan.Saving(r.Rival).High < -0.5:
		return fmt.Sprintf("%s costs %s, but seemed less safe in the search.", rival, r.money(r.Rival.Cost.Total.Value))
	default:
		return rival + " costs about the same."
	}
}

// searchMayHelp reports whether some project misses its Confidence only because it waits for its turn.
func (r *Result) searchMayHelp() bool {
	return r.Problem.Contested() &&
		slices.ContainsFunc(r.Plan.Missed(), func(p int) bool { return r.Unconstrained.Projects[p].Meets })
}

func (r *Result) searchAdvice() string {
	advice := "The search does not try every plan, so a better one may exist. "
	if r.Rival == nil {
		return advice + "Setting Work order to best lets it try more."
	}
	return advice + "--effort 10 searches for longer."
}

func (r *Result) projectNames(projects []int) string {
	var names []string
	for _, p := range projects {
		names = append(names, r.Problem.Projects[p].Name)
	}
	return words.Some(names, mostNamed)
}

// projectSentence returns what must be said of a project, which is nothing if it safely meets its Confidence.
func (r *Result) projectSentence(p int) string {
	project, outcome := &r.Problem.Projects[p], r.Plan.Projects[p]
	week, delayed := r.dueNeeded(p)
	chance, wanted := r.percent(outcome.OnTime.Value, p), r.percent(project.Confidence, p)
	switch {
	case outcome.Meets && delayed:
		return fmt.Sprintf("%s meets its Confidence now, but once the others are put off it loses turns and needs %s.",
			project.Name, r.name(week))
	case outcome.Meets && r.closeCall(p) && project.Confidence < 1:
		return fmt.Sprintf("%s only just meets its Confidence: %s against %s is within the margin of error.",
			project.Name, chance, wanted)
	case outcome.Meets:
		return ""
	}
	sentence := fmt.Sprintf("%s: in the best plan found, its chance of finishing by %s is %s, against %s wanted.",
		project.Name, r.name(project.Due), chance, wanted)
	cause := r.cause(p)
	if outcome.OnTime.Value == 1 {
		sentence = fmt.Sprintf("%s: it finishes by %s in 100%% of the runs, but not if every activity takes its "+
			"Maximum.", project.Name, r.name(project.Due))
		cause = "If nearly certain will do, ask for a Confidence of 99.9%."
	}
	if delayed {
		sentence += fmt.Sprintf(" %s %s would meet it.", r.either("A Due of", "Due"), r.name(week))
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
