package verify

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"grantplan/internal/rules/audit"
	"grantplan/internal/words"
	"grantplan/portfolio"
)

// A figure is one researcher's month on one work package.
type figure struct {
	pkg        portfolio.PackageID
	researcher portfolio.ResearcherID
	month      portfolio.Month
}

// A booking is a figure in a month that is closed.
type booking struct {
	actual, shown float64
	cells         []string
}

func (r *reading) booking(f figure) *booking {
	if r.booked[f] == nil {
		r.booked[f] = new(booking)
	}
	return r.booked[f]
}

// closedSince returns the months that the plan still has as open, but that a later input has closed.
func (r *reading) closedSince() portfolio.Span {
	months := portfolio.Span{First: portfolio.Earliest, Last: r.Portfolio.Settings.PlanFrom - 1}
	for i := range r.file.Rows {
		if row := &r.file.Rows[i]; row.Standing == portfolio.Booked {
			for month := range row.Figures() {
				months.First = max(months.First, month+1)
			}
		}
	}
	return months
}

// checkBooked reports the closed months that the plan does not show as the input has them. Whatever it shows, it is
// the input's that count, so only a figure that claims to be booked and is not makes a fault.
func (r *reading) checkBooked(sameFile bool) {
	for _, a := range r.Portfolio.Actuals {
		r.booking(figure{a.Package, a.Researcher, a.Month}).actual += a.Hours
	}
	since := r.closedSince()
	var overtaken, missing int
	for _, f := range slices.SortedFunc(maps.Keys(r.booked), func(a, b figure) int {
		return cmp.Or(cmp.Compare(a.pkg, b.pkg), cmp.Compare(a.researcher, b.researcher), cmp.Compare(a.month, b.month))
	}) {
		switch b := r.booked[f]; {
		case math.Abs(b.shown-b.actual) <= audit.HoursTolerance:
		case !sameFile && since.Contains(f.month) && f.month <= r.Portfolio.Settings.BalancesAsOf && b.actual == 0:
			// The balances have closed this month, which then needs no bookings.
		case !sameFile && since.Contains(f.month):
			overtaken++
		case len(b.cells) == 0:
			missing++
		default:
			r.faults = append(r.faults, Finding{
				Kind: BookedChanged, Cells: b.cells, Miss: &Miss{b.actual, b.shown},
				Message: fmt.Sprintf("%s has %s booked on %s in %s, but the plan shows %s. Booked months change only in Actuals.",
					r.Portfolio.Researchers[f.researcher].Name, hours(b.actual), r.work(f.pkg), f.month, words.Number(b.shown, 4)),
			})
		}
	}
	if overtaken > 0 {
		r.note(BookedSince, nil,
			"Months before %s have been booked since. Actuals count there, and differ from the plan in %s.",
			r.Portfolio.Settings.PlanFrom, words.Count(overtaken, "figure"))
	}
	if missing > 0 {
		r.note(BookedMissing, nil, "The plan lacks %s of Actuals. Booked hours count all the same.",
			words.Count(missing, "figure"))
	}
}
