package actuals

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/portfolio"
	"grantplan/validate/internal/check"
	"grantplan/xlsx"
)

// A booking is a person's hours on a work package in a month, while they are added up.
type booking struct {
	portfolio.Actual         // whose Cost is so far that of the priced hours alone
	priced           float64 // hours that came with their cost
	entries          int
	first            matchedSum
}

// A booker turns the hours that count into Actuals.
type booker struct {
	*check.Problems
	names         *directory
	portfolio     *portfolio.Portfolio
	planFromPlace string
}

func (k booker) book(sums []matchedSum) (actuals []portfolio.Actual, cells []Cells) {
	for _, b := range k.bookings(sums) {
		k.checkBooking(&b)
		if b.entries > 1 {
			b.Hours, b.priced, b.Cost = roundSum(b.Hours), roundSum(b.priced), roundSum(b.Cost)
		}
		b.Cost += k.costOf(b.Package, b.Researcher, b.Month, b.Hours-b.priced)
		actuals, cells = append(actuals, b.Actual), append(cells, Cells{b.first.At, b.first.MonthAt})
	}
	return actuals, cells
}

// costOf returns the cost of booked hours that came without one.
func (k booker) costOf(w portfolio.PackageID, r portfolio.ResearcherID, m portfolio.Month, hours float64) float64 {
	funder := k.portfolio.Projects[k.portfolio.Packages[w].Project].Funder
	return hours * k.portfolio.Charge(funder, &k.portfolio.Researchers[r], m)
}

// bookings adds up the sums by work package, researcher and month, in that order.
func (k booker) bookings(sums []matchedSum) []booking {
	all := make([]booking, 0, len(sums))
	divided := dividedHours{seen: map[string]bool{}}
	for _, x := range sums {
		portions := []portion{{x.pkg, 1}}
		if x.pkg == noPackage {
			ids := k.names.packageIDs[x.cell.Project]
			portions = divide(x.cell, ids, k.portfolio.Packages)
			if len(portions) == 0 {
				k.reportNoPackage(x)
			} else if len(ids) > 1 {
				divided.add(x)
			}
		}
		for _, p := range portions {
			a := portfolio.Actual{Package: p.pkg, Researcher: x.cell.Researcher, Month: x.Month}
			a.Hours, a.Cost = p.share*x.Hours, p.share*x.Cost
			all = append(all, booking{a, p.share * x.PricedHours, len(x.Entries), x})
		}
	}
	divided.warn(k.Problems)

	order := func(a, b booking) int {
		return cmp.Or(cmp.Compare(a.Package, b.Package), cmp.Compare(a.Researcher, b.Researcher),
			cmp.Compare(a.Month, b.Month))
	}
	slices.SortStableFunc(all, order)
	merged := all[:0]
	for _, b := range all {
		if len(merged) == 0 || order(merged[len(merged)-1], b) != 0 {
			merged = append(merged, b)
			continue
		}
		sum := &merged[len(merged)-1]
		sum.Hours, sum.Cost = sum.Hours+b.Hours, sum.Cost+b.Cost
		sum.priced, sum.entries = sum.priced+b.priced, sum.entries+b.entries
	}
	return merged
}

func (k booker) reportNoPackage(x matchedSum) {
	project := k.names.projects.Name(int(x.cell.Project))
	if !k.HasErrors() && k.names.isNewName(xlsx.CodeConflict, "idle", project) {
		k.AddError(xlsx.CodeConflict, x.ProjectAt,
			fmt.Sprintf("Hours are booked on %s, which has no work package outside a scenario.", project),
			"Give it one, in a row with no scenario.")
	}
}

// checkBooking reports at the cells that name the person and the work. An export names each in one place only, and
// so has one diagnostic for all of its months.
func (k booker) checkBooking(b *booking) {
	x, pkg, planFrom := b.first, &k.portfolio.Packages[b.Package], k.portfolio.Settings.PlanFrom
	work, person := k.names.workName(x.cell.Project, b.Package), &k.portfolio.Researchers[b.Researcher]
	switch {
	case k.RowsDropped && (pkg.Absent || person.Absent):
	case pkg.Absent:
		k.AddError(xlsx.CodeConflict, x.TaskAt, fmt.Sprintf("Hours are booked on %s, which exists only in a scenario.", work),
			"Give it a row with no scenario, or delete this row.")
	case person.Absent:
		k.AddError(xlsx.CodeConflict, x.PersonAt,
			fmt.Sprintf("Hours are booked for %s, who exists only in a scenario.", person.Name),
			"Give them a row with no scenario, or delete this row.")
	case planFrom != portfolio.Earliest && b.Month >= planFrom:
		k.AddError(xlsx.CodeConflict, x.MonthAt,
			fmt.Sprintf("Hours are booked in %s, but Plan from is %s.", b.Month, planFrom),
			fmt.Sprintf("Set %s to a later month, or delete this row.", k.planFromPlace))
	case b.Hours <= 0:
	case pkg.Months.Len() > 0 && !pkg.Months.Contains(b.Month):
		if x.source.typed && x.Monthly || k.names.isNewName(xlsx.CodeBrokenRule, "outside", work) {
			k.AddWarning(xlsx.CodeBrokenRule, x.MonthAt,
				fmt.Sprintf("Hours are booked in %s, but %s runs in %s.", b.Month, work, pkg.Months),
				"Check the month. The hours count as they stand.")
		}
	case k.portfolio.Projects[pkg.Project].Pending():
		k.AddWarning(xlsx.CodeConflict, x.ProjectAt,
			fmt.Sprintf("Hours are booked on %s, which is still a proposal.", k.names.projects.Name(int(pkg.Project))),
			"If it has been won, clear its Probability.")
	}
}
