package present

import (
	"fmt"
	"math"
	"strings"
	"time"

	"grantplan/internal/companion/staff/model"
	"grantplan/internal/words"
)

func days(n float64) string { return words.Amount(n, 1, "day") }

func (r *Result) money(amount float64) string { return words.Money(amount, r.Currency) }

// Message says how it went. Its first line stands alone.
func (r *Result) Message() string {
	lines := []string{r.headline() + " " + r.proof()}
	if r.Interrupted {
		lines = append(lines, interrupted)
	}
	if r.wideGap() {
		lines = append(lines, weakBound)
	}
	if r.Solver != nil {
		lines = append(lines, r.solverSentence())
	}
	if !r.Certain() && r.Cost >= model.HalfCent {
		var budgets []string
		for _, b := range r.Budgets {
			amount := strings.TrimSpace(words.Fixed(math.Ceil(b.Cost), 0) + " " + r.Currency)
			budgets = append(budgets, fmt.Sprintf("%s at %s", amount, words.Percent(b.Confidence)))
		}
		lines = append(lines, "Budget "+words.List(budgets)+" confidence.")
	}
	return strings.Join(append(lines, r.meanPlanSentence(), r.hireAdvice()), "\n")
}

const interrupted = "The search was stopped early, so a full run may give other figures."

const weakBound = "That is only what could be proven. The bound is usually the weak side of such a gap, so a plan " +
	"that much cheaper is unlikely. --effort 10 works longer on both."

// wideGap reports whether a search that ran to its end left its plan more than 2% above the bound.
func (r *Result) wideGap() bool { return !r.Interrupted && !r.Optimal() && r.Bound < 0.98*r.Cost }

func (r *Result) needsNoHelp() bool { return r.outsideDays() < 0.005 && r.Cost < model.HalfCent }

func (r *Result) headline() string {
	if r.needsNoHelp() {
		return "No outside help is needed."
	}
	help := "Outside help"
	if first, last := r.Plan.Schedule.Span(); r.Calendar.Dated() {
		help = fmt.Sprintf("From %s to %s, outside help",
			r.Calendar.Start(first).Format(time.DateOnly), r.Calendar.End(last).Format(time.DateOnly))
	}
	return fmt.Sprintf("%s is expected to cost %s, for %s.", help, r.money(r.Cost), days(r.outsideDays()))
}

// proof says what the bound shows. The gap is rounded up, so that it never claims too much.
func (r *Result) proof() string {
	if r.Optimal() {
		return "No plan is cheaper."
	}
	gap := math.Ceil((1-r.Bound/r.Cost)*10_000) / 100
	if gap >= 100 {
		return "A cheaper plan may exist."
	}
	return fmt.Sprintf("No plan is more than %s%% cheaper.", words.Number(gap, 2))
}

func (r *Result) solverSentence() string {
	s := r.Solver
	switch {
	case s.Schedule == nil:
		return s.Name + " was stopped before it had a schedule, so this is the plan of the built-in search."
	case s.Finished:
		return fmt.Sprintf("%s proved its schedule the best for the sampled demands; its expected cost is %s.",
			s.Name, r.money(s.Cost))
	default:
		return fmt.Sprintf("%s was stopped before a proof; the expected cost of its schedule is %s.", s.Name, r.money(s.Cost))
	}
}

func (r *Result) meanPlanSentence() string {
	saving, share := r.Mean.Saving(r.Cost)
	switch {
	case r.Certain():
		return "Every demand is certain, so this is also the amount to budget."
	case r.Mean.Understatement() == 0 && saving < model.HalfCent:
		return "Planning for mean demand would come to the same cost."
	}
	account := fmt.Sprintf("A plan for mean demand would promise %s but be expected to cost %s, an understatement of %s.",
		r.money(r.Mean.Promised), r.money(r.Mean.Expected), words.Percent(r.Mean.Understatement()))
	if saving < model.HalfCent {
		return account + " This plan costs the same."
	}
	return account + fmt.Sprintf(" This plan saves %s (%s) over it.", r.money(saving), words.Percent(share))
}

func (r *Result) hireAdvice() string {
	best, ok := r.Hiring.Best()
	if !ok {
		return "No hire would save anything."
	}
	return fmt.Sprintf("The skill most worth hiring for is %s: one more person would save %s over %s, before their pay.",
		r.Skills[best.Skill].Name, r.money(best.Saving), r.periods(r.Hiring.Periods))
}
