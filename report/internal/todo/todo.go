// Package todo turns a plan under the aim salaries into instructions for payroll: what to change, when, and why.
package todo

import (
	"cmp"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/rules/shares"
	"grantplan/portfolio"
	"grantplan/report/internal/changes"
)

// An Instruction tells payroll how to divide a salary from a month on.
type Instruction struct {
	shares.Change
	Until portfolio.Month // the last month that it holds for
	// Start says that payroll has nothing to change from, as when a contract begins. That counts as no change.
	Start bool
	New   bool // there is a previous plan, and it lacks this instruction
}

// A List is the instructions of a plan, in order of month and then of name.
type List struct {
	Instructions []Instruction
	Withdrawn    []Instruction // those of the previous plan, for months that are still open, that this plan lacks

	ledger   *account.Ledger
	compared bool // with a previous plan
}

// New lists the instructions of a plan, which l adds up. Previous may be nil.
func New(l *account.Ledger, plan portfolio.Plan, previous *changes.Previous) *List {
	p, cells := l.Portfolio, previousCells(l.Portfolio, previous)
	months, today, planned := shares.Months(p), shares.Today(p, cells), shares.Planned(p, plan)
	list := &List{ledger: l, compared: previous != nil}
	list.Instructions = instructions(p, shares.Changes(p, plan, cells), months, today, planned)
	if previous == nil {
		return list
	}
	earlier, earlierMonths := previousShares(p, cells, months)
	for i := range list.Instructions {
		in := &list.Instructions[i]
		in.New = !earlier.has(in, months.First, today)
	}
	for _, in := range instructions(p, earlier.changes(p, earlierMonths, today), earlierMonths, today, earlier) {
		if !in.Start && !byMonth(planned).has(&in, months.First, today) {
			list.Withdrawn = append(list.Withdrawn, in)
		}
	}
	return list
}

// instructions adds the starts to the changes of some distributions, and says until when each holds.
func instructions(
	p *portfolio.Portfolio, changed []shares.Change, months portfolio.Span,
	today map[portfolio.ResearcherID]shares.Distribution, distributions byMonth,
) (all []Instruction) {
	for _, change := range changed {
		all = append(all, Instruction{Change: change})
	}
	for i, own := range distributions {
		r, person := portfolio.ResearcherID(i), &p.Researchers[i]
		_, known := today[r]
		for month := range months.All() {
			after, first := own[month-months.First], month == months.First
			if len(after) > 0 && (first && !known || person.Capacity(month-1) == 0) {
				all = append(all, Instruction{Change: shares.Change{Researcher: r, Month: month, After: after}, Start: true})
			}
		}
	}
	for i := range all {
		in := &all[i]
		own, person := distributions[in.Researcher], &p.Researchers[in.Researcher]
		in.Until = in.Month
		for in.Until < months.Last && person.Capacity(in.Until+1) > 0 && own[in.Until+1-months.First].Equal(in.After) {
			in.Until++
		}
	}
	slices.SortFunc(all, func(a, b Instruction) int {
		return cmp.Or(cmp.Compare(a.Month, b.Month),
			cmp.Compare(p.Researchers[a.Researcher].Name, p.Researchers[b.Researcher].Name))
	})
	return all
}

// Changes returns the instructions that are not starts.
func (list *List) Changes() []Instruction {
	return slices.DeleteFunc(slices.Clone(list.Instructions), func(in Instruction) bool { return in.Start })
}

// of returns the part of the list that is about one person.
func (list *List) of(r portfolio.ResearcherID) *List {
	own := *list
	others := func(in Instruction) bool { return in.Researcher != r }
	own.Instructions = slices.DeleteFunc(slices.Clone(list.Instructions), others)
	own.Withdrawn = slices.DeleteFunc(slices.Clone(list.Withdrawn), others)
	return &own
}
