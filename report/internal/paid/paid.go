// Package paid words the answer of the aim salaries: until when everyone is paid, who is short after that, and what
// would help.
package paid

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/rules/audit"
	"grantplan/internal/rules/salaries"
	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/report/internal/phrase"
)

// An Answer sets the plan that is written against the best one, from which rounding or a previous plan may part it.
type Answer struct {
	Written salaries.Figures
	Short   []Shortage // the first to be short first

	ledger *account.Ledger
	best   *portfolio.Salaries
	steady *portfolio.Steady // may be nil
}

// A Shortage is the part of one person's Cover that the plan does not pay.
type Shortage struct {
	Name   string
	From   portfolio.Month
	Months int
	Cost   float64
}

// New measures a valid result that has Salaries, whose plan l adds up.
func New(l *account.Ledger, result *portfolio.Result) *Answer {
	a := &Answer{
		Written: salaries.Measure(l.Portfolio, result.Plan), ledger: l, best: result.Salaries, steady: result.Steady,
	}
	for i := range l.People {
		if s := a.shortageOf(&l.People[i]); s.Months > 0 {
			a.Short = append(a.Short, s)
		}
	}
	slices.SortFunc(a.Short, func(s, t Shortage) int {
		return cmp.Or(cmp.Compare(s.From, t.From), cmp.Compare(t.Cost, s.Cost), cmp.Compare(s.Name, t.Name))
	})
	return a
}

func (a *Answer) shortageOf(person *account.Person) Shortage {
	s := Shortage{Name: person.Name, From: account.Never}
	for m := a.Written.PaidUntil() + 1; m <= a.Written.Months.Last && person.Covered(); m++ {
		missing := *person.Cover*person.Capacity(m) - person.ByClass[account.Firm].At(m).Hours
		if cost := missing * person.Rate(m); cost > audit.MoneyTolerance {
			s.From, s.Months, s.Cost = min(s.From, m), s.Months+1, s.Cost+cost
		}
	}
	return s
}

// Paid returns for how long the written plan pays everyone. It is Proved only if no plan does so for longer.
func (a *Answer) Paid() portfolio.Paid {
	until := a.Written.PaidUntil()
	return portfolio.Paid{Until: until, Months: a.Written.Months, Proved: a.best.Proved && until >= a.best.Until}
}

// InFull reports whether every commitment and every Cover is paid to the end.
func (a *Answer) InFull() bool { return !a.Paid().Short() && !a.leavesCommitments() }

func (a *Answer) leavesCommitments() bool { return a.Written.UnpaidCommitments > audit.MoneyTolerance }

// Headline says until when everyone is paid, and claims no more than is proved.
func (a *Answer) Headline() string {
	commitments, everyone := "", "everyone"
	if a.leavesCommitments() {
		commitments = "Commitments of " + phrase.AboutMoney(a.ledger, a.Written.UnpaidCommitments) + " are not paid. "
		everyone = "everyone who depends on grants"
	}
	written := a.Paid()
	switch {
	case written.Months.Len() == 0:
		return "No grant has a month left to plan."
	case !slices.ContainsFunc(a.ledger.People, func(p account.Person) bool { return p.Covered() }):
		return cmp.Or(commitments, "Every commitment is paid. ") +
			"Nobody depends on grants: to keep someone paid, make their Type contracted or give them a Cover."
	case !written.Short():
		return commitments + words.Sentence(clause(everyone, written))
	}
	return commitments + words.Sentence(clause(everyone, written)) + " " + a.claim(written)
}

// claim says whether any plan does better than one that leaves someone short.
func (a *Answer) claim(written portfolio.Paid) string {
	switch {
	case written.Until < a.best.Until:
		other := "With unrounded shares"
		if a.steady != nil && a.steady.Kept {
			other = "Planned afresh with unrounded shares"
		}
		sentence := fmt.Sprintf("%s it would be until %s", other, a.best.Until)
		if a.best.Proved && a.best.Short() {
			sentence += ", and no plan does so for longer"
		}
		return sentence + "."
	case !written.Proved:
		return "It is not proved that no plan does better."
	case written.Until < written.Months.First:
		return "No plan avoids that."
	}
	return "No plan does so for longer."
}

// clause says for how long everyone is paid.
func clause(everyone string, p portfolio.Paid) string {
	switch {
	case p.Months.Len() == 0:
		return "no grant has a month left to plan"
	case !p.Short():
		return fmt.Sprintf("%s is paid in full to the end of the plan, %s", everyone, p.Until)
	case p.Until < p.Months.First:
		return fmt.Sprintf("not %s is paid in full, even in %s", everyone, p.Months.First)
	}
	return fmt.Sprintf("%s is paid in full until %s", everyone, p.Until)
}

// Figure states in a few words for how long everyone is paid, to compare plans by.
func (a *Answer) Figure() string {
	if p := a.Paid(); p.Until >= p.Months.First {
		return p.Until.String()
	}
	return "short at once"
}
