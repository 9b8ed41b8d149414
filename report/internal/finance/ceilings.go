package finance

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/portfolio"
)

// shortByCeiling says, of the first who is short because of a funder's ceiling, which one it is and what to change.
// It only names the others.
func shortByCeiling(l *account.Ledger, short []account.Runway) string {
	const mostNamed = 3
	var sentence string
	var others []string
	for i := range short {
		w := &short[i]
		c, ok := l.CeilingBehind(w)
		switch {
		case !ok:
		case sentence == "":
			sentence = fmt.Sprintf(" %s, at %s, so more money from it would not help. %s",
				l.Portfolio.Wording(c.Rule, nil).Pinch, words.Hours(c.Hours), ceilingRemedy(l, w, c))
		default:
			others = append(others, w.Name)
		}
	}
	if len(others) > 0 {
		sentence += " A funder's ceiling also holds back " + words.Some(others, mostNamed) + "."
	}
	return sentence
}

// ceilingRemedy names the cell that spreads a salary over more hours than the funder pays for.
func ceilingRemedy(l *account.Ledger, w *account.Runway, c account.ReachedCeiling) string {
	const lead = "If those hours are meant to pay the whole salary, "
	funder := &l.Portfolio.Funders[c.Funder]
	year := funder.HoursPerYear
	if c.Kind != portfolio.FunderCeiling {
		year = funder.DaysPerYear * funder.DayLengthIn(w.Researcher, c.Months)
	}
	byFTE, source := w.Pay.ByFTE, w.Source
	for _, renewal := range slices.Backward(w.Renewals) {
		if portfolio.MonthOf(renewal.From) <= w.FirstShort {
			byFTE, source = renewal.Pay.ByFTE, renewal.Source
			break
		}
	}
	if byFTE {
		return fmt.Sprintf(lead+"change the setting Full-time hours per year from %s to %s.",
			words.Number(12*w.Scale.FullMonth(), 2), words.Number(year, 2))
	}
	month := math.Floor(100*c.Hours/employedMonths(w.Researcher, c.Months)) / 100
	return fmt.Sprintf(lead+"change Hours per month at %s to %s, with the FTE beside it.",
		cmp.Or(source, "Researchers"), words.Number(month, 2))
}

func employedMonths(r *portfolio.Researcher, months portfolio.Span) (sum float64) {
	for m := range months.All() {
		sum += r.Employed(m)
	}
	return sum
}
