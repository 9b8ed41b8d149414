package todo

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/internal/rules/shares"
	"grantplan/portfolio"
)

// Against returns what a what-if changes in the instructions of the plan without it, in order of month. That plan has
// the same projects, and the same researchers but for those added at the end.
func (list *List) Against(without *List) (added, dropped []Instruction) {
	sameEntry := func(a Instruction) func(Instruction) bool {
		return func(b Instruction) bool { return a.Researcher == b.Researcher && a.Month == b.Month }
	}
	for _, in := range list.Instructions {
		i := slices.IndexFunc(without.Instructions, sameEntry(in))
		if (i < 0 || !without.Instructions[i].After.Equal(in.After)) && !without.endsAnyway(in) {
			added = append(added, in)
		}
		if from, found := list.carriedOn(in, without); found {
			added = append(added, Instruction{
				Change: shares.Change{Researcher: in.Researcher, Month: from, After: in.After}, Until: in.Until, Start: true,
			})
		}
	}
	slices.SortStableFunc(added, func(a, b Instruction) int { return cmp.Compare(a.Month, b.Month) })
	for _, in := range without.Changes() {
		if !slices.ContainsFunc(list.Instructions, sameEntry(in)) {
			dropped = append(dropped, in)
		}
	}
	return added, dropped
}

// endsAnyway reports whether an instruction only stops someone's pay in the month after the list's plan has ended.
func (list *List) endsAnyway(in Instruction) bool {
	return len(in.After) == 0 && in.Month == shares.Months(list.ledger.Portfolio).Last+1 &&
		int(in.Researcher) < len(list.ledger.People) && list.ledger.People[in.Researcher].Capacity(in.Month) > 0
}

// carriedOn finds the month from which an instruction holds only because a contract is extended.
func (list *List) carriedOn(in Instruction, without *List) (from portfolio.Month, found bool) {
	if int(in.Researcher) >= len(without.ledger.People) || len(in.After) == 0 {
		return 0, false
	}
	person := &without.ledger.People[in.Researcher]
	for m := in.Month + 1; m <= in.Until; m++ {
		if person.Capacity(m) == 0 && person.Capacity(m-1) > 0 {
			return m, true
		}
	}
	return 0, false
}

// Unneeded states an instruction that a what-if does without.
func (list *List) Unneeded(in *Instruction) string {
	return fmt.Sprintf("Not needed with it, from %s: %s.", in.Month, list.action(in))
}
