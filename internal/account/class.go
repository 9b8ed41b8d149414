package account

import (
	"slices"

	"grantplan/portfolio"
)

// A Class is work that may be added together.
type Class int

const (
	Firm         Class = iota // booked, or planned for a grant; the month says which
	Pending                   // planned for a proposal
	ScenarioOnly              // planned for work that exists only in some scenario
	Classes
)

func ClassOf(s portfolio.Standing) Class {
	switch s {
	case portfolio.Pending:
		return Pending
	case portfolio.ScenarioOnly:
		return ScenarioOnly
	default:
		return Firm
	}
}

// Standing returns the standing of the class's planned hours.
func (c Class) Standing() portfolio.Standing {
	return [...]portfolio.Standing{portfolio.Committed, portfolio.Pending, portfolio.ScenarioOnly}[c]
}

// An ByClass is the work on one thing, by class.
type ByClass [Classes]Monthly

func (a *ByClass) add(r *Run) { a[ClassOf(r.Standing)].Add(r) }

func (a *ByClass) merge(other *ByClass) {
	for c := range Classes {
		a[c] = slices.Grow(a[c], max(0, len(other[c])-len(a[c])))
		for i := range other[c] {
			from := &other[c][i]
			to := a[c].ensureYear(from.Number)
			for m := range from.Months {
				to.Months[m].Add(from.Months[m])
			}
			to.Exists |= from.Exists
		}
	}
}

// Years returns the years, in order, in which an account has work of any class.
func (a *ByClass) Years() (numbers []int) {
	for _, c := range a {
		for i := range c {
			numbers = append(numbers, c[i].Number)
		}
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}
