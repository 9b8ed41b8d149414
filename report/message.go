package report

import (
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/words"
	"grantplan/portfolio"
)

// Message tells the outcome in a few lines for a terminal. The first stands alone.
func (r *Report) Message() string {
	if r.err != nil {
		return "There is no plan: " + r.err.Error() + "."
	}
	const mostMissed, mostDiagnosed = 20, 5
	lines := slices.Concat([]string{r.outcome()}, r.missedRules(mostMissed), r.diagnosisLines(mostDiagnosed))
	if r.valid() {
		lines = append(lines, r.scope(), r.salaryCaps(), r.salaryBasis(), r.derivedTargets(),
			r.runningShort(), r.claimsOverBudget(), r.uncertainty(), r.shortProposals(),
			r.overloadRisk(), r.roundingCost(), r.movement())
	}
	lines = slices.Concat(lines, r.reconciliation(), []string{r.variance(), r.assumed()})
	return strings.Join(slices.DeleteFunc(lines, func(s string) bool { return s == "" }), "\n")
}

// outcome says in brief how it went.
func (r *Report) outcome() string {
	switch result := r.result; {
	case result.Status == portfolio.Infeasible:
		return "There is no valid plan: " + r.obstacle() + "."
	case result.Status == portfolio.Stopped && len(r.missed()) > 0:
		return fmt.Sprintf("There is no valid plan in steps of %s: the nearest one found misses %s.",
			r.step(), words.Count(len(r.missed()), "hard rule"))
	case result.Status == portfolio.Stopped:
		return "There is no plan: the search stopped before it had proved one."
	case result.Accepted != nil:
		return r.acceptedOutcome()
	case result.Status == portfolio.Optimal:
		return "This is the best possible plan: " + r.promises() + "."
	case r.rounded && result.Rounding.Unrounded-result.Bound <= 1e-4+1e-6*result.Bound:
		return "This plan is rounded from the best possible one: " + r.promises() + "."
	}
	return "This plan is valid, though not proved the best: " + r.promises() + "."
}

func (r *Report) obstacle() string {
	if d := r.result.Diagnosis; d != nil && len(d.Shortfalls) > 0 {
		return "at best, " + r.shortInAll()
	}
	return "the hard rules contradict each other"
}

// promises says what a valid plan achieves. It claims nothing for booked months, which no plan can change.
func (r *Report) promises() string {
	packages := "every work package"
	if r.p.Settings.PlanFrom > portfolio.Earliest {
		packages = "every open work package"
	}
	if r.tentative() {
		packages = "on the grants in hand, " + packages
	}
	overruns := r.overruns()
	if len(overruns) == 0 {
		return packages + " gets its hours, nobody is overloaded and every budget holds"
	}
	return packages + " gets its hours and nobody is overloaded, but " + words.List(overruns)
}

// overruns says which committed budgets are exceeded, as soft ones and booked costs can.
func (r *Report) overruns() (phrases []string) {
	var names []string
	over, periods := 0.0, 0
	for _, b := range r.balances(firm) {
		if b.remaining() < 0 {
			names, over = append(names, b.project.Name), over-b.remaining()
		}
		for _, limit := range b.project.PeriodBudgets {
			if r.periodBalance(b, limit).remaining() < 0 {
				periods++
			}
		}
	}
	switch excess := r.inMoney(over); {
	case len(names) == 1:
		phrases = append(phrases, fmt.Sprintf("project %s is over budget by %s", names[0], excess))
	case len(names) > 1:
		phrases = append(phrases, fmt.Sprintf("%s are over budget, by %s in all", words.Count(len(names), "project"), excess))
	}
	if periods > 0 {
		phrases = append(phrases, words.Count(periods, "period budget")+words.Agree(periods, " is", " are")+" exceeded")
	}
	return phrases
}

// scope says how much is planned, and how much was booked before.
func (r *Report) scope() string {
	people, projects := 0, 0
	for i := range r.people {
		if r.people[i].account[firm].sum(r.open).hours > 0 {
			people++
		}
	}
	for i := range r.projects {
		if r.projects[i].account[firm].touches(r.open) {
			projects++
		}
	}
	sentence := "No committed work is left to plan."
	if projects > 0 {
		sentence = fmt.Sprintf("It plans %s, for %s on %s, %s.", r.work(r.whole[firm].sum(r.open)),
			words.Count(people, "researcher"), words.Count(projects, "project"), during(r.open.Intersect(r.horizon)))
	}
	if r.booked() {
		sentence += fmt.Sprintf(" Already booked before %s: %s.", r.open.First, r.work(r.whole[firm].sum(r.past)))
	}
	return sentence
}

// uncertainty says how much tentative work there is.
func (r *Report) uncertainty() string {
	var parts []string
	for c, purpose := range [...]string{pending: "for proposals", scenario: "for work that exists only in scenarios"} {
		if sum := r.whole[c].sum(r.open); purpose != "" && sum.hours > 0 {
			parts = append(parts, r.amountOfHours(sum)+" "+purpose)
		}
	}
	sentence := ""
	if len(parts) > 0 {
		sentence = "Apart from that, and not committed, it holds " + words.List(parts) + "."
	}
	if r.result.Sampled {
		sentence += " So many proposals overlap that their outcomes were sampled, not all counted."
	}
	return strings.TrimSpace(sentence)
}

// roundingCost says what rounding did to the objective, which the sheets call the score.
func (r *Report) roundingCost() string {
	if !r.rounded {
		return ""
	}
	before, after := r.result.Rounding.Unrounded, r.result.Objective
	sentence := "Hours are rounded to steps of " + r.step()
	if score(before) == score(after) {
		return sentence + ", which leaves the score at " + score(after) + "."
	}
	return fmt.Sprintf("%s, which takes the score from %s to %s (lower is better).", sentence, score(before), score(after))
}

// missed returns the hard rules that rounding could not keep.
func (r *Report) missed() []portfolio.Breach {
	if !r.rounded {
		return nil
	}
	return r.result.Rounding.Missed
}

// missedRules names so many of those rules, and says what to do.
func (r *Report) missedRules(most int) (lines []string) {
	missed := r.missed()
	if len(missed) == 0 {
		return nil
	}
	for _, b := range missed[:min(len(missed), most)] {
		size := hoursOf(b.Size())
		if b.Kind.InMoney() {
			size = r.inMoney(b.Size())
		}
		lines = append(lines, fmt.Sprintf("It misses %s by %s.", r.p.Describe(b.Rule), size))
	}
	if more := len(missed) - most; more > 0 {
		lines = append(lines, fmt.Sprintf("The sheet %s has %s more.", missedSheet, words.Number(float64(more), 0)))
	}
	if step := r.result.Rounding.SmallerStep; step > 0 {
		return append(lines, fmt.Sprintf("Steps of %s were tried, and give a valid plan. "+
			"Type %v beside “Round hours to” in Settings, or ease what is missed.",
			words.Amount(step, finestHours, "hour"), step))
	}
	return append(lines, "No smaller step was found that works, but an unrounded plan does. "+
		"Leave “Round hours to” blank, or ease what is missed.")
}

func (r *Report) step() string { return words.Amount(r.result.Rounding.Step, finestHours, "hour") }

func (r *Report) amountOfHours(a amount) string {
	return words.Amount(r.hours(a.hours), r.shownDecimals(), "hour")
}

func (r *Report) inMoney(x float64) string { return words.Money(x, r.p.Settings.Currency) }

func (r *Report) work(a amount) string {
	return r.amountOfHours(a) + " at a cost of " + r.inMoney(r.money(a.cents))
}

// hoursOf states a miss, which must not look like 0 however small it is.
func hoursOf(miss float64) string {
	if miss < 0.01 {
		return words.Figure(miss, 2) + " hours"
	}
	return words.Hours(miss)
}

func score(objective float64) string { return words.Fixed(objective, 2) }

func during(months portfolio.Span) string {
	if months.Len() == 1 {
		return "in " + months.String()
	}
	return "from " + months.String()
}
