// Package salaries measures a plan by what the aim salaries minimises. Like audit, it shares nothing with the
// statement that the solver is given. It looks at the grants in hand only.
package salaries

import (
	"grantplan/internal/numeric/sums"
	"grantplan/internal/rules/audit"
	"grantplan/internal/rules/funds"
	"grantplan/internal/rules/shares"
	"grantplan/portfolio"
)

// Figures are what the aim minimises before the score, in its order. All are money.
type Figures struct {
	UnpaidCommitments float64
	Gaps              []float64 // the cost of the hours missing from people's Cover, in each of Months
	FromReserves      float64

	Months      portfolio.Span
	Commitments []float64 // the part of UnpaidCommitments in each of Months
}

// LastShort returns the last month in which some Cover is not paid, or else the month before the first.
func (f Figures) LastShort() portfolio.Month { return f.lastWith(f.Gaps) }

// LastUnpaid is like LastShort, but counts commitments too.
func (f Figures) LastUnpaid() portfolio.Month { return max(f.LastShort(), f.lastWith(f.Commitments)) }

func (f Figures) lastWith(unpaid []float64) portfolio.Month {
	last := f.Months.First - 1
	for k, cost := range unpaid {
		if cost > audit.MoneyTolerance {
			last = f.Months.First + portfolio.Month(k)
		}
	}
	return last
}

// Measure returns the figures of a plan.
func Measure(p *portfolio.Portfolio, plan portfolio.Plan) Figures {
	f := Figures{Months: shares.Months(p)}
	f.Gaps, f.Commitments = make([]float64, f.Months.Len()), make([]float64, f.Months.Len())
	hours, money := map[portfolio.Cell]float64{}, funds.Of(p, &p.Setup)
	var cells []portfolio.Cell // in the order of the plan, so that sums come out the same every time
	paid := make([]float64, len(p.Researchers)*f.Months.Len())
	for _, line := range plan.Lines {
		project := p.Packages[line.Package].Project
		for month := range line.Months().All() {
			if p.Standing(line.Package, line.Researcher, month) != portfolio.Committed {
				continue
			}
			cell, h := portfolio.Cell{Project: project, Researcher: line.Researcher, Month: month}, line.Hours[month-line.First]
			if _, listed := hours[cell]; !listed {
				cells = append(cells, cell)
			}
			hours[cell] += h
			paid[int(line.Researcher)*f.Months.Len()+int(month-f.Months.First)] += h
			if p.Projects[project].Reserve {
				f.FromReserves += h * money[project].Hour(line.Researcher, month).Total()
			}
		}
	}
	for _, cell := range cells {
		unpaid := missing(Commitment(p, cell), hours[cell]) * p.Researchers[cell.Researcher].Rate(cell.Month)
		f.UnpaidCommitments += unpaid
		f.Commitments[cell.Month-f.Months.First] += unpaid
	}
	for r := range p.Researchers {
		person := &p.Researchers[r]
		for k := 0; k < len(f.Gaps) && person.Covered(); k++ {
			month := f.Months.First + portfolio.Month(k)
			f.Gaps[k] += missing(*person.Cover*person.Capacity(month), paid[r*len(f.Gaps)+k]) * person.Rate(month)
		}
	}
	return f
}

// missing returns the hours by which some fall short, unless that is only rounding error.
func missing(wanted, hours float64) float64 {
	if wanted-hours <= audit.HoursTolerance/10 {
		return 0
	}
	return wanted - hours
}

// Commitment returns the hours of a cell's typed target, if its researcher has no Cover.
func Commitment(p *portfolio.Portfolio, c portfolio.Cell) float64 {
	person := &p.Researchers[c.Researcher]
	rule := portfolio.Rule{Researcher: c.Researcher, Months: portfolio.Span{First: c.Month, Last: c.Month}}
	if person.Covered() {
		return 0
	}
	if t := p.Projects[c.Project].TargetOf(rule); t != nil && !t.Origin.Derived() {
		return t.At(person.Capacity(c.Month))
	}
	return 0
}

// Gap returns the sum of the gaps.
func (f Figures) Gap() float64 { return sums.Total(f.Gaps) }

// PaidUntil returns the month before the first with a gap, or the last month if none has one.
func (f Figures) PaidUntil() portfolio.Month {
	for k, gap := range f.Gaps {
		if gap > audit.MoneyTolerance {
			return f.Months.First + portfolio.Month(k) - 1
		}
	}
	return f.Months.Last
}
