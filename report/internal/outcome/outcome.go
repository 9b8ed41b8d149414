package outcome

import (
	"fmt"
	"strings"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/report/internal/finance"
	"grantplan/report/internal/phrase"
)

// An Explainer says how a result turned out: what it achieves or, if it falls short, why and what would mend it.
type Explainer struct {
	ledger *account.Ledger
	result *portfolio.Result
}

// NewExplainer returns an explainer of a result, whose plan l adds up.
func NewExplainer(l *account.Ledger, result *portfolio.Result) *Explainer {
	return &Explainer{ledger: l, result: result}
}

// Headline says in brief how it went.
func (x *Explainer) Headline() string {
	switch result := x.result; {
	case result.Status == portfolio.Infeasible:
		return "There is no valid plan: " + x.obstacle() + "."
	case result.Status == portfolio.Stopped && len(x.missed()) > 0:
		return fmt.Sprintf("There is no valid plan in steps of %s: the nearest one found misses %s.",
			x.step(), words.Count(len(x.missed()), "hard rule"))
	case result.Status == portfolio.Stopped:
		return "There is no plan: the search stopped before it had proved one."
	case result.Accepted != nil:
		return x.acceptedOutcome()
	case result.Status == portfolio.Optimal:
		return "This is the best possible plan: " + x.guarantees() + "."
	case x.ledger.Rounded && result.Rounding.Unrounded-result.Bound <= 1e-4+1e-6*result.Bound:
		return "This plan is rounded from the best possible one: " + x.guarantees() + "."
	}
	return "This plan is valid, though not proved the best: " + x.guarantees() + "."
}

func (x *Explainer) obstacle() string {
	if d := x.result.Diagnosis; d != nil && len(d.Shortfalls) > 0 {
		return "at best, " + x.shortInAll()
	}
	return "the hard rules contradict each other"
}

// guarantees says what a valid plan achieves. It claims nothing for booked months, which no plan can change.
func (x *Explainer) guarantees() string {
	packages := "every work package"
	if x.ledger.Portfolio.Settings.PlanFrom > portfolio.Earliest {
		packages = "every open work package"
	}
	if x.ledger.HasTentative() {
		packages = "on the grants in hand, " + packages
	}
	overruns := finance.Overruns(x.ledger)
	if len(overruns) == 0 {
		return packages + " gets its hours, nobody is overloaded and every budget holds"
	}
	return packages + " gets its hours and nobody is overloaded, but " + words.List(overruns)
}

// Scope says how much is planned, and how much was booked before.
func Scope(l *account.Ledger) string {
	people, projects := 0, 0
	for i := range l.People {
		if l.People[i].ByClass[account.Firm].Sum(l.Open).Hours > 0 {
			people++
		}
	}
	for i := range l.Projects {
		if l.Projects[i].ByClass[account.Firm].Touches(l.Open) {
			projects++
		}
	}
	state := func(a account.Amount) string {
		if l.AimsAtSalaries() {
			return phrase.Money(l, l.Money(a.Cents)) + " of pay"
		}
		return phrase.HoursAndCost(l, a)
	}
	sentence := "No committed work is left to plan."
	if projects > 0 {
		sentence = fmt.Sprintf("It plans %s, for %s on %s, %s.", state(l.Whole[account.Firm].Sum(l.Open)),
			words.Count(people, "researcher"), words.Count(projects, "project"), phrase.During(l.Open.Intersect(l.Horizon)))
	}
	if l.HasBooked() {
		sentence += fmt.Sprintf(" Already booked before %s: %s.", l.Open.First, state(l.Whole[account.Firm].Sum(l.Past)))
	}
	return sentence
}

// Uncertainty says how much tentative work there is.
func (x *Explainer) Uncertainty() string {
	var parts []string
	for c, purpose := range [...]string{account.Pending: "for proposals",
		account.ScenarioOnly: "for work that exists only in scenarios"} {
		if sum := x.ledger.Whole[c].Sum(x.ledger.Open); purpose != "" && sum.Hours > 0 {
			parts = append(parts, phrase.Hours(x.ledger, sum)+" "+purpose)
		}
	}
	sentence := ""
	if len(parts) > 0 {
		sentence = "Apart from that, and not committed, it holds " + words.List(parts) + "."
	}
	if x.result.Sampled {
		sentence += " So many proposals overlap that their outcomes were sampled, not all counted."
	}
	return strings.TrimSpace(sentence)
}

// RoundingCost says what rounding did to the objective, which the sheets call the score.
func (x *Explainer) RoundingCost() string {
	if !x.ledger.Rounded {
		return ""
	}
	before, after := x.result.Rounding.Unrounded, x.result.Objective
	sentence := "Hours are rounded to steps of " + x.step()
	if phrase.Score(before) == phrase.Score(after) {
		return sentence + ", which leaves the score at " + phrase.Score(after) + "."
	}
	return fmt.Sprintf("%s, which takes the score from %s to %s (lower is better).", sentence, phrase.Score(before),
		phrase.Score(after))
}

// missed returns the hard rules that rounding could not keep.
func (x *Explainer) missed() []portfolio.Breach {
	switch {
	case x.result.Steady != nil && len(x.result.Steady.Missed) > 0:
		return x.result.Steady.Missed
	case x.ledger.Rounded:
		return x.result.Rounding.Missed
	}
	return nil
}

// MissedRules names so many of those rules, and says what to do.
func (x *Explainer) MissedRules(most int) (lines []string) {
	missed := x.missed()
	if len(missed) == 0 {
		return nil
	}
	for _, b := range missed[:min(len(missed), most)] {
		size := phrase.SmallHours(b.Size())
		if b.Kind.InMoney() {
			size = phrase.Money(x.ledger, b.Size())
		}
		lines = append(lines, fmt.Sprintf("It misses %s by %s.", x.ledger.Portfolio.Describe(b.Rule), size))
	}
	if more := len(missed) - most; more > 0 {
		lines = append(lines, fmt.Sprintf("The sheet %s has %s more.", missedSheet, words.Number(float64(more), 0)))
	}
	if !x.ledger.Rounded {
		return append(lines, "An unrounded plan keeps every rule. "+
			"Type a smaller step beside “Round shares to” in Settings, leave it blank, or ease what is missed.")
	}
	if step := x.result.Rounding.SmallerStep; step > 0 {
		return append(lines, fmt.Sprintf("Steps of %s were tried, and give a valid plan. "+
			"Type %v beside “Round hours to” in Settings, or ease what is missed.",
			words.Amount(step, account.FinestHours, "hour"), step))
	}
	return append(lines, "No smaller step was found that works, but an unrounded plan does. "+
		"Leave “Round hours to” blank, or ease what is missed.")
}

func (x *Explainer) step() string {
	if !x.ledger.Rounded {
		return phrase.Percentage(x.result.Steady.Step)
	}
	return words.Amount(x.result.Rounding.Step, account.FinestHours, "hour")
}
