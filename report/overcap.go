package report

import (
	"math"

	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// Under a salary cap, a line's cost is what its project is charged. The rest is the institution's. It is kept in runs
// and accounts of its own, so that nothing that adds up costs can take it in by mistake.

// charge returns what an hour of a run costs its project.
func (l *ledger) charge(r *run, m portfolio.Month) float64 {
	return l.p.Charge(l.projects[l.packages[r.pkg].Project].Funder, r.rates, m)
}

// overCapOf returns a run with the parts of r's lines that are over a salary cap, or nil if none is.
// In a rounded plan, the two parts add up to the line's whole cost to the cent.
func (l *ledger) overCapOf(r *run) (over *run) {
	if len(l.p.SalaryCaps) == 0 {
		return nil
	}
	for m, a := range r.all() {
		cents := 100 * (l.price(a.hours, r.rates.Rate(m)) - l.price(a.hours, l.charge(r, m)))
		if l.rounded {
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

// overCapAt returns the part of a line that is over a salary cap.
func (r *run) overCapAt(m portfolio.Month) amount {
	if r.overCap == nil {
		return amount{}
	}
	return amount{cents: r.overCap.cents[m-r.first]}
}

// capped reports whether any cost is over a salary cap.
func (l *ledger) capped() bool {
	return len(l.overCap[firm])+len(l.overCap[pending])+len(l.overCap[scenario]) > 0
}

const overCapLabel = "Over the cap"

func (b *book) overCapField() layout.Field { return onlyIf(b.capped(), b.moneyField(overCapLabel)) }

// overCapNote explains an overCapField.
func (b *book) overCapNote() string {
	if !b.capped() {
		return ""
	}
	return " Costs are what projects are charged. Pay over a funder's salary cap is the institution's, and stands apart."
}

// salaryCaps says how much of the firm work the institution pays for because of them.
func (r *Report) salaryCaps() string {
	over := r.overCap[firm].sum(portfolio.Always())
	if toCent(over) == 0 {
		return ""
	}
	sentence := "Besides, the institution pays " + r.inMoney(r.money(over.cents)) +
		" of salaries over funders' caps"
	if booked := r.overCap[firm].sum(r.past); booked.cents != 0 {
		sentence += ", of which " + r.inMoney(r.money(booked.cents)) + " is for booked hours"
	}
	return sentence + "."
}

// withOverCap adds what is over salary caps to the totals of the same work.
func (l *ledger) withOverCap(totals map[portfolio.Standing]Work, over *account) map[portfolio.Standing]Work {
	for standing, part := range l.totals(over) {
		if work, ok := totals[standing]; ok {
			work.OverCap = part.Cost
			totals[standing] = work
		}
	}
	return totals
}
