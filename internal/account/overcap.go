package account

import (
	"math"

	"grantplan/portfolio"
)

// Under a salary cap, a line's cost is what its project is charged. The rest is the institution's. It is kept in runs
// and totals of its own, so that nothing that adds up costs can take it in by mistake.

// charge returns what an hour of a run costs its project.
func (l *Ledger) charge(r *Run, m portfolio.Month) float64 {
	return l.Portfolio.Charge(l.Projects[l.Packages[r.Package].Project].Funder, r.rates, m)
}

// overCapOf returns a run with the parts of r's lines that are over a salary cap, or nil if none is.
// In a rounded plan, the two parts add up to the line's whole cost to the cent.
func (l *Ledger) overCapOf(r *Run) (over *Run) {
	if len(l.Portfolio.SalaryCaps) == 0 {
		return nil
	}
	for m, a := range r.All() {
		cents := 100 * (l.Price(a.Hours, r.rates.Rate(m)) - l.Price(a.Hours, l.charge(r, m)))
		if l.Rounded {
			cents = math.Round(cents)
		}
		if cents != 0 && over == nil {
			over = new(*r)
			over.cents = make([]float64, len(r.hours))
		}
		if cents != 0 {
			over.cents[m-r.first] = cents
		}
	}
	return over
}

// OverCapAt returns the part of a line that is over a salary cap.
func (r *Run) OverCapAt(m portfolio.Month) Amount {
	if r.overCap == nil {
		return Amount{}
	}
	return Amount{Cents: r.overCap.cents[m-r.first]}
}

// HasOverCap reports whether any cost is over a salary cap.
func (l *Ledger) HasOverCap() bool {
	return len(l.OverCap[Firm])+len(l.OverCap[Pending])+len(l.OverCap[ScenarioOnly]) > 0
}
