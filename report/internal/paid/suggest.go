package paid

import (
	"fmt"
	"slices"

	"grantplan/internal/account"
	"grantplan/portfolio"
	"grantplan/report/internal/phrase"
)

// SuggestAim proposes the aim salaries if a plan under another leaves someone short in a month in which a grant that
// ends with money left could pay them more. Otherwise it is empty.
func SuggestAim(l *account.Ledger) string {
	unspent := l.Unspent()
	for _, w := range l.Runways() {
		for _, on := range w.Assignments {
			at := slices.IndexFunc(unspent, func(b account.Balance) bool { return b.Project.ID == on.Project })
			if at >= 0 && w.Urgent() && couldPayMore(l, &w, on) {
				return fmt.Sprintf("%s is short while %s, which could pay them, ends with %s left. To pay everyone for as "+
					"long as the money lasts, set Aim to salaries in Settings.",
					w.Name, unspent[at].Project.Name, phrase.AboutMoney(l, unspent[at].Remaining()))
			}
		}
	}
	return ""
}

func couldPayMore(l *account.Ledger, w *account.Runway, on *account.Assignment) bool {
	project := &l.Projects[on.Project]
	for m := range w.Months.Intersect(on.ByClass[account.Firm].Extent()).All() {
		t := project.TargetOf(portfolio.Rule{Researcher: w.ID, Months: portfolio.Span{First: m, Last: m}})
		if t == nil { // the aim charges someone who is on a project only through Targets in the months of their rows alone
			continue
		}
		room := t.MaxShare*w.Capacity(m) - on.ByClass[account.Firm].At(m).Hours
		if w.StateIn(m) > account.Funded && room >= account.LeastPaying {
			return true
		}
	}
	return false
}
