package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"grantplan/internal/rules/chance"
	"grantplan/internal/words"
	"grantplan/portfolio"
)

// Funding says how far grants pay for a researcher who depends on them: one who has a Cover, or is contracted.
// It looks at the open months up to the end of their contract, or of the plan if the contract has none.
type Funding struct {
	Researcher string `json:"researcher"`
	// FirstShort is the first month, such as 2027-07, in which committed work falls short of the need. It is empty if
	// there is none. FirstShortIfWon is the same with every proposal won.
	FirstShort      string  `json:"first_short,omitempty"`
	FirstShortIfWon string  `json:"first_short_if_won,omitempty"`
	Cover           float64 `json:"cover"`          // the percentage of the needed hours that committed work gives
	ExpectedCover   float64 `json:"expected_cover"` // the same with proposals at their chances
	GapCost         float64 `json:"gap_cost"`       // what the hours that it does not give cost
	ExpectedGapCost float64 `json:"expected_gap_cost"`
}

// An Unspent is a grant that will end with money left.
type Unspent struct {
	Project string  `json:"project"`
	Ends    string  `json:"ends"` // its last month
	Amount  float64 `json:"amount"`
}

const (
	shortBy      = 0.02 // of capacity: a month that is no further below the need is not short
	leastUnspent = 0.01 // of a budget: less is not worth a decision
	never        = portfolio.Latest
)

// A runway is the funding of one researcher.
type runway struct {
	*personEntry
	months                 portfolio.Span
	share                  float64 // of capacity, that grants must pay for
	firstShort, firstIfWon portfolio.Month
	need                   float64 // hours
	gap, expectedGap       amount
}

// urgent reports whether someone runs short. An unpaid visitor does not.
func (w *runway) urgent() bool { return w.firstShort != never && w.gap.cents > 0 }

func (w *runway) met(gap amount) float64 { return share(w.need-gap.hours, w.need) }

// runways returns the funding of everyone who depends on grants, the most urgent first.
func (l *ledger) runways() (all []runway) {
	plan := l.planMonths()
	for i := range l.people {
		person := &l.people[i]
		w := runway{personEntry: person, months: plan, firstShort: never, firstIfWon: never}
		if person.Cover != nil {
			w.share = *person.Cover
		} else if person.Contracted {
			w.share = 1
		}
		if !person.End().IsZero() {
			w.months.Last = portfolio.MonthOf(person.End())
		}
		if w.share == 0 || l.p.Researchers[i].Absent || plan.First == never {
			continue
		}
		if l.follow(&w); w.need > 0 {
			all = append(all, w)
		}
	}
	urgency := func(w *runway) portfolio.Month {
		if w.urgent() {
			return w.firstShort
		}
		return never
	}
	slices.SortFunc(all, func(a, b runway) int {
		return cmp.Or(cmp.Compare(urgency(&a), urgency(&b)), cmp.Compare(b.gap.cents, a.gap.cents),
			cmp.Compare(a.Name, b.Name))
	})
	return all
}

// planMonths returns the open months up to the last with work for a grant or a proposal. Its First is the first open
// month even if no work is left, and never if there is no such month.
func (l *ledger) planMonths() portfolio.Span {
	work := l.horizon.Hull(l.whole[pending].extent())
	switch {
	case l.open.First > portfolio.Earliest:
		work.First = l.open.First
	case work.Len() == 0:
		work.First = never
	}
	return work
}

// needIn returns the hours that grants should pay for in a month, and the fewest that do not count as short. Where
// whole steps cannot fill a month, that is not held against the funding.
func (l *ledger) needIn(w *runway, m portfolio.Month) (need, enough float64) {
	capacity := w.Capacity(m)
	need, reach := w.share*capacity, capacity
	if step := l.p.Settings.RoundTo; l.rounded && step > 0 {
		reach = math.Floor(capacity/step+1e-9) * step
	}
	return need, min(need-shortBy*capacity, reach) - 1e-6
}

// follow adds up a runway.
func (l *ledger) follow(w *runway) {
	proposals := slices.DeleteFunc(slices.Clone(w.posts), func(p *post) bool { return len(p.account[pending]) == 0 })
	var hopes prospects
	for stretch, work := range l.stretches(w.personEntry, w.months) {
		m, months, committed := stretch.First, float64(stretch.Len()), work.hours
		need, enough := l.needIn(w, m)
		if w.need += months * need; committed >= need {
			continue
		}
		hopes.reset()
		for _, p := range proposals {
			hopes.add(l.projects[p.project].Probability, p.account[pending].at(m).hours)
		}
		gap, expected, cents := months*(need-committed), months*hopes.expectedGap(need-committed), 100*w.Rate(m)
		w.gap.add(amount{hours: gap, cents: gap * cents})
		w.expectedGap.add(amount{hours: expected, cents: expected * cents})
		if committed < enough {
			w.firstShort = min(w.firstShort, m)
		}
		if committed+w.account[pending].at(m).hours < enough {
			w.firstIfWon = min(w.firstIfWon, m)
		}
	}
}

// prospects are the proposals that would give a researcher hours in one month.
type prospects struct {
	chances, hours []float64
	listed         []float64 // the chances that outcomes are for, which seldom change from month to month
	outcomes       []chance.Outcome
}

func (p *prospects) reset() { p.chances, p.hours = p.chances[:0], p.hours[:0] }

func (p *prospects) add(probability, hours float64) {
	if hours > 0 {
		p.chances, p.hours = append(p.chances, probability), append(p.hours, hours)
	}
}

// expectedGap returns what is left of a gap, on average over the outcomes. Hours beyond the gap make up for nothing.
func (p *prospects) expectedGap(gap float64) (expected float64) {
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

// unspent returns the grants under way that will end with money left, the first to end first.
func (l *ledger) unspent() []balance {
	left := slices.DeleteFunc(l.balances(firm), func(b balance) bool {
		return !b.project.account[firm].touches(l.open) || !(b.remaining() > 0 && b.remaining() >= leastUnspent*b.budget)
	})
	slices.SortFunc(left, func(a, b balance) int {
		return cmp.Or(cmp.Compare(a.project.end(), b.project.end()), cmp.Compare(b.remaining(), a.remaining()),
			cmp.Compare(a.project.Name, b.project.Name))
	})
	return left
}

// end returns the last month of a grant's work.
func (p *projectEntry) end() portfolio.Month { return p.account[firm].extent().Last }

// fundingFigures states the runways and the unspent grants for the JSON.
func (r *Report) fundingFigures() (people []Funding, grants []Unspent) {
	month := func(m portfolio.Month) string {
		if m == never {
			return ""
		}
		return m.String()
	}
	for _, w := range r.funding() {
		people = append(people, Funding{
			Researcher: w.Name, FirstShort: month(w.firstShort), FirstShortIfWon: month(w.firstIfWon),
			Cover: roundTo(100*w.met(w.gap), 4), ExpectedCover: roundTo(100*w.met(w.expectedGap), 4),
			GapCost: toCent(w.gap), ExpectedGapCost: toCent(w.expectedGap),
		})
	}
	for _, b := range r.unspent() {
		grants = append(grants, Unspent{b.project.Name, b.project.end().String(), b.remaining()})
	}
	return people, grants
}

func toCent(a amount) float64 { return roundTo(a.cents/100, 2) }

// runningShort names the first person to run short of funding, if anyone does.
func (r *Report) runningShort() string {
	all, n := r.funding(), 0
	for n < len(all) && all[n].urgent() {
		n++
	}
	if n == 0 {
		return ""
	}
	first, lead := &all[0], "%s runs short of funding in %s"
	if n > 1 {
		lead = "%s is the first of " + words.Count(n, "person") + " to run short of funding, in %s"
	}
	sentence := fmt.Sprintf(lead+": up to %s, grants pay for %s of the hours needed, which leaves %s to find.",
		first.Name, first.firstShort, first.months.Last, words.Percent(first.met(first.gap)),
		r.inMoney(toCent(first.gap)))
	if first.firstIfWon == never {
		sentence += " Proposals would prevent that, if they are won."
	}
	return sentence
}

// leftUnspent names the first grant to end with money left, if any does.
func (r *Report) leftUnspent() string {
	left, currency := r.unspent(), r.p.Settings.Currency
	if len(left) == 0 {
		return ""
	}
	sentence := fmt.Sprintf("%s ends in %s with %s unspent", left[0].project.Name, left[0].project.end(),
		words.Money(left[0].remaining(), currency))
	if others := left[1:]; len(others) > 0 {
		sentence += fmt.Sprintf(", and %s with %s", words.Count(len(others), "other grant"),
			words.Money(together(others).remaining(), currency))
	}
	return sentence + "."
}
