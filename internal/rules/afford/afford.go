// Package afford says whether the grants in hand can pay for a change, by comparing the best plan with it and the best
// plan without it. A group that is short anyway can afford what makes it no shorter.
package afford

import (
	"cmp"

	"grantplan/internal/rules/salaries"
	"grantplan/portfolio"
)

// A Best is the unrounded result of the aim salaries. Rounding has no say in whether something can be afforded.
type Best struct {
	Portfolio *portfolio.Portfolio
	Result    *portfolio.Result
}

// Valid reports whether there is a plan.
func (b Best) Valid() bool { return b.Result.Salaries != nil }

// An Answer says whether a change can be afforded. Its values appear in the JSON.
type Answer string

// The answers.
const (
	Yes     Answer = "yes"
	No      Answer = "no"
	Unknown Answer = "unknown" // a search stopped, or no plan keeps the hard rules either way
)

// A Verdict is the answer with its figures. They are money, and 0 unless there is a plan with the change.
type Verdict struct {
	Answer        Answer
	With, Without Best

	From  portfolio.Month // the first month by which more is unpaid than without the change; 0 if there is none
	Short float64         // the most by which that is so, up to any month
	Last  portfolio.Month // the last month that is compared

	Commitments float64 // the part of Short that is commitments
	Saved       float64 // by how much less is unpaid in the end
	Reserves    float64 // how much more is drawn from reserves; negative for less
}

// Trifle is an amount of money that counts as none.
const Trifle = 1.0

// Compare judges a change. Both plans are measured over the same months, which go on to until if that is later than
// both: a month after the last grant is one in which nobody is paid.
func Compare(with, without Best, until portfolio.Month) Verdict {
	v := Verdict{Answer: Unknown, With: with, Without: without}
	switch {
	case with.Result.Status == portfolio.Infeasible && without.Valid():
		v.Answer = No
		return v
	case !with.Valid() || without.Result.Status == portfolio.Stopped:
		return v
	}
	months := with.Result.Salaries.Months
	if without.Valid() {
		months = months.Hull(without.Result.Salaries.Months)
		v.Reserves = with.Result.Salaries.FromReserves - without.Result.Salaries.FromReserves
	}
	if months.Len() == 0 {
		months.First = with.Portfolio.Settings.PlanFrom
	}
	months.Last = max(months.Last, until)
	after, before := with.unpaid(months), without.unpaid(months)
	var more unpaid
	var firstCommitment portfolio.Month
	for m := range months.All() {
		more.cover += after[m].cover - before[m].cover
		more.commitments += after[m].commitments - before[m].commitments
		if more.cover > Trifle {
			v.From, v.Short = cmp.Or(v.From, m), max(v.Short, more.cover)
		}
		if more.commitments > Trifle {
			firstCommitment = cmp.Or(firstCommitment, m)
		}
	}
	if more.commitments > Trifle { // only their sum counts, since a plan is free to cut them in any month
		v.From, v.Short, v.Commitments = cmp.Or(v.From, firstCommitment), v.Short+more.commitments, more.commitments
	}
	v.Answer, v.Last, v.Saved = Yes, months.Last, max(0, -more.cover-more.commitments)
	if v.From != 0 {
		v.Answer = No
	}
	return v
}

// An unpaid is the cost of what a plan leaves unpaid in a month.
type unpaid struct{ cover, commitments float64 }

// unpaid returns nothing if there is no plan, so that all that the other one leaves unpaid counts against it.
func (b Best) unpaid(months portfolio.Span) map[portfolio.Month]unpaid {
	if !b.Valid() {
		return nil
	}
	p, f := b.Portfolio, salaries.Measure(b.Portfolio, b.Result.Plan)
	all := map[portfolio.Month]unpaid{}
	for m := range months.All() {
		if f.Months.Contains(m) {
			all[m] = unpaid{f.Gaps[m-f.Months.First], f.Commitments[m-f.Months.First]}
			continue
		}
		cost := 0.0
		for i := range p.Researchers {
			if r := &p.Researchers[i]; r.Covered() {
				cost += *r.Cover * r.Capacity(m) * r.Rate(m)
			}
		}
		all[m] = unpaid{cover: cost}
	}
	return all
}
