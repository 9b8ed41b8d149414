package account

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"grantplan/internal/numeric/controlled"
	"grantplan/portfolio"
)

// WholePay is 100% in the units of a distribution, which are hundredths of a percent.
const WholePay = 10_000

// A Distribution says who bears a person's pay over some months, as a payroll system takes it.
type Distribution struct {
	Months      portfolio.Span
	Booked      bool
	Assignments []*Assignment // that have work in those months
	// Shares has one for each post, and then the institution's. They are whole, and make up wholePay.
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
		posts       []*Assignment
		parts, from []float64 // from are those that d was rounded from
	)
	for stretch := range l.Stretches(person, person.ByClass[Firm].Worked(portfolio.Always())) {
		m := stretch.First
		terms := person.Terms(m)
		if terms.Cost <= 0 {
			continue
		}
		posts = posts[:0]
		for k, p := range person.Assignments {
			if spans[k].Contains(m) && p.ByClass[Firm].At(m) != (Amount{}) {
				posts = append(posts, p)
			}
		}
		parts = l.partsOfPay(parts[:0], posts, m, terms)
		// The solver's last digits must not tip a share that lies halfway, and so begin a span.
		if !slices.Equal(posts, d.Assignments) || !floats.EqualApprox(parts, from, 1e-8) {
			d, from = distribute(slices.Clone(posts), parts), slices.Clone(parts)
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

// partsOfPay appends the part of a month's pay that each post is charged, and then the part over salary caps.
// Planned lines count before they are rounded to the cent, which would only add noise.
func (l *Ledger) partsOfPay(parts []float64, posts []*Assignment, m portfolio.Month, terms portfolio.Terms) []float64 {
	var overCap float64
	for _, p := range posts {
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
func distribute(posts []*Assignment, parts []float64) Distribution {
	d := Distribution{Assignments: posts}
	institution := len(parts) - 1
	charged := 0.0
	for _, part := range parts[:institution] { // in order; that of floats.Sum depends on where a slice lies in memory
		charged += part
	}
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
