package account

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"grantplan/internal/numeric/controlled"
	"grantplan/internal/numeric/sums"
	"grantplan/portfolio"
)

// WholePay is 100% in the units of a distribution, which are hundredths of a percent.
const WholePay = 10_000

// A Distribution says who bears a person's pay over some months, as a payroll system takes it.
type Distribution struct {
	Months      portfolio.Span
	Booked      bool
	Assignments []*Assignment // that have work in those months
	// Shares has one for each assignment, and then the institution's. They are whole, and make up wholePay.
	Shares  []float64
	OverCap float64 // the part of the institution's that is over salary caps
	Scaled  bool    // booked costs came to more than the pay
}

// Distributions returns those of the months in which a person is paid, from their first firm work to their last.
func (l *Ledger) Distributions(person *Person) (all []Distribution) {
	spans := make([]portfolio.Span, len(person.Assignments))
	for k, p := range person.Assignments {
		spans[k] = p.ByClass[Firm].Extent()
	}
	var (
		d           Distribution // of the latest month with pay
		assignments []*Assignment
		parts, from []float64 // from are those that d was rounded from
	)
	for stretch := range l.Stretches(person, person.ByClass[Firm].Worked(portfolio.Always())) {
		m := stretch.First
		terms := person.Terms(m)
		if terms.Cost <= 0 {
			continue
		}
		assignments = assignments[:0]
		for k, p := range person.Assignments {
			if spans[k].Contains(m) && p.ByClass[Firm].At(m) != (Amount{}) {
				assignments = append(assignments, p)
			}
		}
		parts = l.partsOfPay(parts[:0], assignments, m, terms)
		// The solver's last digits must not tip a share that lies halfway, and so begin a span.
		if !slices.Equal(assignments, d.Assignments) || !floats.EqualApprox(parts, from, 1e-8) {
			d, from = distribute(slices.Clone(assignments), parts), slices.Clone(parts)
		}
		d.Months, d.Booked = stretch, l.Past.Contains(m)
		if last := len(all) - 1; last >= 0 && all[last].continuedBy(&d) {
			all[last].Months.Last = stretch.Last
		} else {
			all = append(all, d)
		}
	}
	return all
}

// partsOfPay appends the part of a month's pay that each assignment is charged, and then the part over salary caps.
// Planned lines count before they are rounded to the cent, which would only add noise.
func (l *Ledger) partsOfPay(
	parts []float64, assignments []*Assignment, m portfolio.Month, terms portfolio.Terms,
) []float64 {
	var overCap float64
	for _, p := range assignments {
		work, rate := p.ByClass[Firm].At(m),
			l.Portfolio.Charge(l.Projects[p.Project].Funder, l.People[p.Researcher].Researcher, m)
		charged := work.Hours * rate
		if l.Past.Contains(m) {
			charged = max(0, work.Cents/100)
		}
		parts = append(parts, charged/terms.Cost)
		overCap += max(0, work.Hours*(terms.HourlyCost-rate))
	}
	return append(parts, overCap/terms.Cost)
}

// distribute rounds the result of partsOfPay.
func distribute(assignments []*Assignment, parts []float64) Distribution {
	d := Distribution{Assignments: assignments}
	institution := len(parts) - 1
	charged := sums.Total(parts[:institution])
	figures := make([]controlled.Figure, len(parts))
	for k, part := range parts[:institution] {
		figures[k] = controlled.Figure{Column: k, Value: WholePay * part / max(1, charged)}
	}
	figures[institution] = controlled.Figure{Column: institution, Value: WholePay * max(0, 1-charged)}
	controlled.Round(figures)
	for _, f := range figures {
		d.Shares = append(d.Shares, f.Value)
	}
	d.OverCap = min(math.Round(WholePay*parts[institution]), d.Shares[institution])
	d.Scaled = math.Round(WholePay*charged) > WholePay
	return d
}

func (d *Distribution) continuedBy(next *Distribution) bool {
	return d.Months.Last+1 == next.Months.First && d.Booked == next.Booked && d.Scaled == next.Scaled &&
		d.OverCap == next.OverCap && slices.Equal(d.Assignments, next.Assignments) && slices.Equal(d.Shares, next.Shares)
}
