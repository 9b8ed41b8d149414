package todo

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"grantplan/internal/rules/shares"
	"grantplan/portfolio"
)

// A Payroll is a list with the shares that its plan has in every month.
type Payroll struct {
	*List
	months  portfolio.Span
	planned byMonth
}

// With joins a list to the plan that it was made from.
func (list *List) With(plan portfolio.Plan) Payroll {
	p := list.ledger.Portfolio
	return Payroll{list, shares.Months(p), shares.Planned(p, plan)}
}

// Against returns what a what-if changes in the instructions of the plan without it, in order of month. That plan has
// the same projects, and the same researchers but for those added at the end.
func (list Payroll) Against(without Payroll) (added, dropped []Instruction) {
	for _, in := range list.Instructions {
		if list.departsFrom(without, in) {
			added = append(added, in)
		}
	}
	added = append(added, list.carriedOn(without)...)
	slices.SortStableFunc(added, func(a, b Instruction) int { return cmp.Compare(a.Month, b.Month) })
	// Where nothing calls for a move in its month, that month is one of several that are as good, and the months of the
	// person's later moves follow from it. That the what-if makes those moves in other months is then not its doing.
	freelyTimed := map[portfolio.ResearcherID]bool{}
	for _, in := range without.Changes() {
		if list.hasEntry(in) || !without.departsFrom(list, in) {
			continue
		}
		if slices.ContainsFunc(added, in.isSameMove) && (freelyTimed[in.Researcher] || without.reason(&in) == "") {
			freelyTimed[in.Researcher] = true
			continue
		}
		dropped = append(dropped, in)
	}
	return added, dropped
}

// isSameMove reports whether two instructions differ in nothing but their months.
func (in *Instruction) isSameMove(other Instruction) bool {
	return in.Researcher == other.Researcher && in.Before.Equal(other.Before) && in.After.Equal(other.After)
}

// LeastDifference is the share by which two plans with unrounded shares must differ to be told apart. Such plans spread
// the smallest what-if over everyone.
const LeastDifference = 0.01

// departsFrom reports whether one of the list's instructions does something that another list does not.
func (list Payroll) departsFrom(other Payroll, in Instruction) bool {
	alike := func(m portfolio.Month) bool {
		a, b := list.inForce(in.Researcher, m), other.inForce(in.Researcher, m)
		if list.ledger.Portfolio.Settings.RoundSharesTo > 0 {
			return a.Equal(b)
		}
		return !slices.ContainsFunc(slices.Concat(a, b), func(s shares.Share) bool {
			return math.Abs(a.Of(s.Project)-b.Of(s.Project)) >= LeastDifference
		})
	}
	return !alike(in.Month) || !other.hasEntry(in) && !alike(in.Month-1)
}

// hasEntry reports whether the list has an instruction for the same person and month.
func (list *List) hasEntry(in Instruction) bool {
	return slices.ContainsFunc(list.Instructions, func(own Instruction) bool {
		return own.Researcher == in.Researcher && own.Month == in.Month
	})
}

// inForce returns how the plan divides someone's salary in a month, which is not at all outside the plan.
func (list Payroll) inForce(r portfolio.ResearcherID, m portfolio.Month) shares.Distribution {
	if int(r) >= len(list.planned) || !list.months.Contains(m) {
		return nil
	}
	return list.planned[r][m-list.months.First]
}

// carriedOn returns an instruction for each contract that is extended on the shares that it had. The list has none,
// but payroll has to be told.
func (list Payroll) carriedOn(without Payroll) (all []Instruction) {
	for i := range without.ledger.People {
		r, person := portfolio.ResearcherID(i), &without.ledger.People[i]
		for m := range list.months.All() {
			in := Instruction{Change: shares.Change{Researcher: r, Month: m, After: list.inForce(r, m)}, Until: m, Start: true}
			if len(in.After) > 0 && person.Capacity(m) == 0 && !list.hasEntry(in) && person.Capacity(m-1) > 0 {
				all = append(all, in)
			}
		}
	}
	return all
}

// Unneeded states an instruction that a what-if does without.
func (list *List) Unneeded(in *Instruction) string {
	return fmt.Sprintf("Only without it, from %s: %s.", in.Month, list.action(in))
}
