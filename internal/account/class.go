package account

import (
	"slices"

	"grantplan/portfolio"
)

// A Class is work that may be added together.
type Class int

// The classes, and how many there are. `range ScenarioOnly` visits those that do not depend on a scenario.
const (
	Firm         Class = iota // booked, or planned for a grant; the month says which
	Pending                   // planned for a proposal
	ScenarioOnly              // planned for work that exists only in some scenario
	Classes
)

// ClassOf returns the class of the work that has a standing.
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

// An ByClass is the monthly work of a person, a project or the like, with each class kept apart.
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

// Years returns the years, in order, in which there is work of any class.
func (a *ByClass) Years() (numbers []int) {
	for _, c := range a {
		for i := range c {
			numbers = append(numbers, c[i].Number)
		}
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}
