package account

import (
	"cmp"
	"math"
	"slices"

	"grantplan/internal/rules/audit"
	"grantplan/internal/rules/chance"
	"grantplan/portfolio"
)

// ShortBy is a share of capacity: under the aim targets, a month that is no further below the need is not short.
const ShortBy = 0.02

// LeastUnspent is the share of a budget from which money left over is worth a decision.
const LeastUnspent = 0.01

// Never stands for the month of something that does not happen.
const Never = portfolio.Latest

// A Runway says how long grants pay for one researcher who depends on them, and what they leave unpaid.
type Runway struct {
	*Person
	Months      portfolio.Span  // the open ones, up to the end of the contract or else of the plan
	Share       float64         // of capacity, that grants must pay for
	Post        bool            // they need only their targets, and Months ends with the last of those; see IsPost
	FirstShort  portfolio.Month // in which committed work falls short of that, or Never
	FirstIfWon  portfolio.Month // the same with every proposal won
	Gap         Amount          // what committed work leaves unpaid
	ExpectedGap Amount          // the same with proposals at their chances

	need   float64 // hours
	inFull bool    // the aim is salaries, so any month with pay missing is short
	step   float64 // that hours are rounded to, or 0
}

// Urgent reports whether someone runs short. An unpaid visitor does not.
func (w *Runway) Urgent() bool { return w.FirstShort != Never && w.Gap.Cents > 0 }

// ShareCovered returns the share of the needed hours that a gap leaves paid for.
func (w *Runway) ShareCovered(gap Amount) float64 { return Share(w.need-gap.Hours, w.need) }

// Runways returns the funding of everyone who depends on grants, the most urgent first. Callers share the slice.
func (l *Ledger) Runways() []Runway { return l.runways() }

func (l *Ledger) findRunways() (all []Runway) {
	plan := l.PlanMonths()
	for i := range l.People {
		person := &l.People[i]
		w := Runway{Person: person, Months: plan, FirstShort: Never, FirstIfWon: Never}
		w.Post, w.inFull = l.IsPost(person), l.AimsAtSalaries()
		if l.Rounded {
			w.step = l.Portfolio.Settings.RoundTo
		}
		if person.Cover != nil {
			w.Share = *person.Cover
		} else if person.Contracted {
			w.Share = 1
		}
		if !person.End().IsZero() {
			w.Months.Last = portfolio.MonthOf(person.End())
		}
		if w.Share == 0 || l.Portfolio.Researchers[i].Absent || plan.First == Never {
			continue
		}
		if w.Post {
			w.Months.Last = lastTarget(person, plan)
		}
		l.addUpRunway(&w)
		if w.need > 0 {
			all = append(all, w)
		}
	}
	urgency := func(w *Runway) portfolio.Month {
		if w.Urgent() {
			return w.FirstShort
		}
		return Never
	}
	slices.SortFunc(all, func(a, b Runway) int {
		return cmp.Or(cmp.Compare(urgency(&a), urgency(&b)), cmp.Compare(b.Gap.Cents, a.Gap.Cents),
			cmp.Compare(a.Name, b.Name))
	})
	return all
}

// lastTarget returns the last of some months in which a person has a target on a grant, or else the month before them.
func lastTarget(person *Person, months portfolio.Span) portfolio.Month {
	last := months.First - 1
	for m := range person.ByClass[Firm].Within(months) {
		if person.FirmTarget(m) > 0 {
			last = m
		}
	}
	return last
}

// PlanMonths returns the open months up to the last with work for a grant or a proposal. Its First is the first open
// month even if no work is left, and Never if there is no such month.
func (l *Ledger) PlanMonths() portfolio.Span {
	work := l.Horizon
	if l.HasProposals() {
		work = work.Hull(l.Whole[Pending].Extent())
	}
	switch {
	case l.Open.First > portfolio.Earliest:
		work.First = l.Open.First
	case work.Len() == 0:
		work.First = Never
	}
	return work
}

// needIn returns the hours that grants should pay for in a month, and the fewest that do not count as short. Where
// whole steps cannot fill a month, that is not held against the funding.
func (w *Runway) needIn(m portfolio.Month) (need, enough float64) {
	capacity := w.Capacity(m)
	need, reach := w.Share*capacity, capacity
	if w.Post {
		need = min(need, w.FirmTarget(m))
	}
	if w.step > 0 {
		reach = math.Floor(capacity/w.step+1e-9) * w.step
	}
	slack := ShortBy * capacity
	if w.inFull { // as in the headline, which passes over no more than the solver's last digits
		slack = audit.MoneyTolerance / max(1, w.Rate(m))
	}
	return need, min(need-slack, reach) - 1e-6
}

// addUpRunway works out a runway's need, its gaps and its first short months.
func (l *Ledger) addUpRunway(w *Runway) {
	proposals := slices.DeleteFunc(slices.Clone(w.Assignments), func(p *Assignment) bool {
		return len(p.ByClass[Pending]) == 0
	})
	var ifWon proposalHours
	for stretch, work := range l.Stretches(w.Person, w.Months) {
		m, months, committed := stretch.First, float64(stretch.Len()), work.Hours
		need, enough := w.needIn(m)
		w.need += months * need
		if committed >= need {
			continue
		}
		ifWon.reset()
		for _, p := range proposals {
			ifWon.add(l.Projects[p.Project].Probability, p.ByClass[Pending].At(m).Hours)
		}
		gap, expected, cents := months*(need-committed), months*ifWon.expectedGap(need-committed), 100*w.Rate(m)
		w.Gap.Add(Amount{Hours: gap, Cents: gap * cents})
		w.ExpectedGap.Add(Amount{Hours: expected, Cents: expected * cents})
		if committed < enough {
			w.FirstShort = min(w.FirstShort, m)
		}
		if committed+w.ByClass[Pending].At(m).Hours < enough {
			w.FirstIfWon = min(w.FirstIfWon, m)
		}
	}
}

// proposalHours are the proposals that would give a researcher hours in one month.
type proposalHours struct {
	chances, hours []float64
	listed         []float64 // the chances that outcomes are for, which seldom change from month to month
	outcomes       []chance.Outcome
}

func (p *proposalHours) reset() { p.chances, p.hours = p.chances[:0], p.hours[:0] }

func (p *proposalHours) add(probability, hours float64) {
	if hours > 0 {
		p.chances, p.hours = append(p.chances, probability), append(p.hours, hours)
	}
}

// expectedGap returns what is left of a gap, on average over the outcomes. Hours beyond the gap make up for nothing.
func (p *proposalHours) expectedGap(gap float64) (expected float64) {
	if p.outcomes == nil || !slices.Equal(p.chances, p.listed) {
		p.listed, p.outcomes = slices.Clone(p.chances), chance.Outcomes(p.chances)
	}
	for _, o := range p.outcomes {
		left := gap
		for k, won := range o.Won {
			if won {
				left -= p.hours[k]
			}
		}
		expected += o.Probability * max(0, left)
	}
	return expected
}

// Unspent returns the grants under way that will end with money left, the first to end first. A reserve is
// meant to be left, so it is not among them.
func (l *Ledger) Unspent() []Balance {
	left := slices.DeleteFunc(l.Balances(Firm), func(b Balance) bool {
		return b.Project.Reserve && l.AimsAtSalaries() || !b.Project.ByClass[Firm].Touches(l.Open) ||
			!(b.Remaining() > 0 && b.Remaining() >= LeastUnspent*b.Budget)
	})
	slices.SortFunc(left, func(a, b Balance) int {
		return cmp.Or(cmp.Compare(a.Project.LastMonth(), b.Project.LastMonth()), cmp.Compare(b.Remaining(), a.Remaining()),
			cmp.Compare(a.Project.Name, b.Project.Name))
	})
	return left
}

// LastMonth returns the last month of a grant's work.
func (p *Project) LastMonth() portfolio.Month { return p.ByClass[Firm].Extent().Last }

// ToCent returns an amount's cost as money, rounded to the cent.
func ToCent(a Amount) float64 { return RoundTo(a.Cents/100, 2) }

// AtWorkBefore reports whether the researcher has any capacity in the runway's months before the given one.
func (w *Runway) AtWorkBefore(month portfolio.Month) bool {
	for m := w.Months.First; m < month; m++ {
		if w.Capacity(m) > 0 {
			return true
		}
	}
	return false
}

// A FundingState is how a month stands. The worse ones are the greater.
type FundingState int

// The states of a month, from the best to the worst.
const (
	NotAtWork FundingState = iota
	Funded
	FundedIfWon
	PartlyFunded
	Unfunded
)

// StateIn says how far grants pay for the researcher in a month.
func (w *Runway) StateIn(m portfolio.Month) FundingState {
	need, enough := w.needIn(m)
	switch committed := w.ByClass[Firm].At(m).Hours; {
	case need == 0:
		return NotAtWork
	case committed >= enough:
		return Funded
	case committed+w.ByClass[Pending].At(m).Hours >= enough:
		return FundedIfWon
	case committed >= LeastPaying || w.Rate(m) == 0:
		return PartlyFunded
	}
	return Unfunded
}

// LeastPaying is the hours in a month from which a grant is named as paying for someone.
const LeastPaying = 0.5
