package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"grantplan/internal/numeric/controlled"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// wholePay is 100% in the units of a distribution, which are hundredths of a percent.
const wholePay = 10_000

// A distribution says who bears a person's pay over some months, as a payroll system takes it.
type distribution struct {
	months portfolio.Span
	booked bool
	posts  []*post // that have work in those months
	// shares has one for each post, and then the institution's. They are whole, and make up wholePay.
	shares  []float64
	overCap float64 // the part of the institution's that is over salary caps
	scaled  bool    // booked costs came to more than the pay
}

// distributions returns those of the months in which a person is paid, from their first firm work to their last.
func (l *ledger) distributions(person *personEntry) (all []distribution) {
	spans := make([]portfolio.Span, len(person.posts))
	for k, p := range person.posts {
		spans[k] = p.account[firm].extent()
	}
	var (
		d           distribution // of the latest month with pay
		posts       []*post
		parts, from []float64 // from are those that d was rounded from
	)
	for stretch := range l.stretches(person, person.account[firm].worked(portfolio.Always())) {
		m := stretch.First
		terms := person.Terms(m)
		if terms.Cost <= 0 {
			continue
		}
		posts = posts[:0]
		for k, p := range person.posts {
			if spans[k].Contains(m) && p.account[firm].at(m) != (amount{}) {
				posts = append(posts, p)
			}
		}
		parts = l.partsOfPay(parts[:0], posts, m, terms)
		// The solver's last digits must not tip a share that lies halfway, and so begin a span.
		if !slices.Equal(posts, d.posts) || !floats.EqualApprox(parts, from, 1e-8) {
			d, from = distribute(slices.Clone(posts), parts), slices.Clone(parts)
		}
		d.months, d.booked = stretch, l.past.Contains(m)
		if last := len(all) - 1; last >= 0 && all[last].goesOnAs(&d) {
			all[last].months.Last = stretch.Last
		} else {
			all = append(all, d)
		}
	}
	return all
}

// partsOfPay appends the part of a month's pay that each post is charged, and then the part over salary caps.
// Planned lines count before they are rounded to the cent, which would only add noise.
func (l *ledger) partsOfPay(parts []float64, posts []*post, m portfolio.Month, terms portfolio.Terms) []float64 {
	var overCap float64
	for _, p := range posts {
		work, rate := p.account[firm].at(m), l.p.Charge(l.projects[p.project].Funder, l.people[p.who].Researcher, m)
		charged := work.hours * rate
		if l.past.Contains(m) {
			charged = max(0, work.cents/100)
		}
		parts = append(parts, charged/terms.Cost)
		overCap += max(0, work.hours*(terms.HourlyCost-rate))
	}
	return append(parts, overCap/terms.Cost)
}

// distribute rounds the result of partsOfPay.
func distribute(posts []*post, parts []float64) distribution {
	d := distribution{posts: posts}
	institution := len(parts) - 1
	charged := 0.0
	for _, part := range parts[:institution] { // in order; that of floats.Sum depends on where a slice lies in memory
		charged += part
	}
	figures := make([]controlled.Figure, len(parts))
	for k, part := range parts[:institution] {
		figures[k] = controlled.Figure{Column: k, Value: wholePay * part / max(1, charged)}
	}
	figures[institution] = controlled.Figure{Column: institution, Value: wholePay * max(0, 1-charged)}
	controlled.Round(figures)
	for _, f := range figures {
		d.shares = append(d.shares, f.Value)
	}
	d.overCap = min(math.Round(wholePay*parts[institution]), d.shares[institution])
	d.scaled = math.Round(wholePay*charged) > wholePay
	return d
}

func (d *distribution) goesOnAs(next *distribution) bool {
	return d.months.Last+1 == next.months.First && d.booked == next.booked && d.scaled == next.scaled &&
		d.overCap == next.overCap && slices.Equal(d.posts, next.posts) && slices.Equal(d.shares, next.shares)
}

// addDistributions adds each person's spans of months, with a row for each account that pays and one for the rest.
func (b *book) addDistributions(page *layout.Page) {
	all, some, scaled := make([][]distribution, len(b.people)), false, false
	for i := range b.people {
		all[i] = b.distributions(&b.people[i])
		some = some || len(all[i]) > 0
		scaled = scaled || slices.ContainsFunc(all[i], func(d distribution) bool { return d.scaled })
	}
	if !some {
		return
	}
	const firstRows = 8
	page.KeepTogether(firstRows)
	page.Heading("Who pays each person, for the payroll system")
	page.Note(b.distributionNote(scaled))
	percent := func(title string) layout.Field {
		return layout.Field{Title: title, Format: layout.FormatPercent.With(2)}
	}
	t := page.Table(slices.Concat(
		[]layout.Field{textField("Researcher"), monthField("From"), monthField("To"), textField("Paid by")},
		[]layout.Field{percent("Of pay"), onlyIf(len(b.overCap[firm]) > 0, percent(overCapLabel))},
		projectCodeFields(b.projects), b.personCodeFields())...)
	for i := range b.people {
		for _, d := range all[i] {
			t.Section()
			b.addDistribution(t, &b.people[i], d)
		}
	}
}

func (b *book) distributionNote(scaled bool) string {
	note := "Each span adds up to exactly 100% of the person's pay with on-costs. Where the input has no salary, pay is " +
		"the hourly cost times a full month's hours. In months that are not listed, the institution pays it all."
	if len(b.overCap[firm]) > 0 {
		note += " The part over a salary cap is within the institution's share."
	}
	if b.tentative() {
		note += " Tentative work is left out."
	}
	if scaled {
		note += " In amber months, booked costs came to more than the pay, and the shares are cut down in proportion."
	}
	return note
}

var theInstitution = projectEntry{Project: &portfolio.Project{Name: "The institution"}}

func (b *book) addDistribution(t *layout.Table, person *personEntry, d distribution) {
	fill := layout.FillNone
	if d.scaled {
		fill = layout.FillWarn
	} else if d.booked {
		fill = layout.FillBooked
	}
	from, to, row := layout.MonthCell(d.months.First), layout.MonthCell(d.months.Last), make([]layout.Value, 0, 16)
	for k, share := range d.shares {
		if share == 0 {
			continue
		}
		payer, overCap := &theInstitution, layout.Value{}
		if k < len(d.posts) {
			payer = &b.projects[d.posts[k].project]
		} else if d.overCap > 0 {
			overCap = layout.Num(d.overCap / wholePay).Quiet()
		}
		row = append(row[:0], layout.Str(person.Name), from, to, layout.Str(payer.Name),
			layout.Num(share/wholePay).Fill(fill), overCap)
		t.Add(append(append(row, payer.codes()...), person.codes()...)...)
	}
}
