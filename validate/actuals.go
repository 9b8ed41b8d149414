package validate

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// A booking is a person's hours on a work package in a month, while the claims on them are added up.
type booking struct {
	portfolio.Actual         // whose Cost is so far that of the priced hours alone
	priced           float64 // hours that came with their cost
	entries          int
	first            claim
}

// addActuals books the hours of the Actuals sheet and of the exports, and accounts for every hour of each.
func (c *checker) addActuals() {
	c.buildDirectory()
	sources := c.sources()
	c.requirePlanFrom(sources)
	claims := c.countOnce(c.claims(sources))
	c.checkCorrections(claims)
	for _, b := range c.bookings(claims) {
		c.checkBooking(&b)
		if b.entries > 1 {
			b.Hours, b.priced, b.Cost = tidy(b.Hours), tidy(b.priced), tidy(b.Cost)
		}
		b.Cost += c.costOf(b.Package, b.Researcher, b.Month, b.Hours-b.priced)
		c.p.Actuals, c.bookedAt = append(c.p.Actuals, b.Actual), append(c.bookedAt, b.first.At)
	}
	for _, s := range sources {
		c.p.Sources = append(c.p.Sources, s.account())
	}
}

// costOf returns the cost of booked hours that came without one.
func (c *checker) costOf(w portfolio.PackageID, r portfolio.ResearcherID, m portfolio.Month, hours float64) float64 {
	return hours * c.p.Charge(c.funderOf[c.p.Packages[w].Project], &c.p.Researchers[r], m)
}

func (c *checker) requirePlanFrom(sources []*source) {
	settings := &c.in.Settings
	if c.p.Settings.PlanFrom != portfolio.Earliest || !settings.OK(&settings.PlanFrom) || c.Incomplete("Settings") {
		return
	}
	if i := slices.IndexFunc(sources, func(s *source) bool { return len(s.sums) > 0 }); i >= 0 {
		c.AddError(xlsx.CodeMissingValue, sources[i].sums[0].MonthAt,
			"There are Actuals, but the setting Plan from is blank.",
			`On the Settings sheet, set Plan from to the first month that is not yet booked, or to "this month".`)
	}
}

// checkCorrections reports a person who is left with less than nothing on a project. The claims are in that order.
func (c *checker) checkCorrections(claims []claim) {
	for len(claims) > 0 && !c.HasErrors() { // a row at fault may be the one that is corrected
		var hours float64
		var correction xlsx.Ref
		cell := claims[0].cell
		for ; len(claims) > 0 && claims[0].cell.Project == cell.Project &&
			claims[0].cell.Researcher == cell.Researcher; claims = claims[1:] {
			if hours += claims[0].Hours; claims[0].Hours < 0 {
				correction = claims[0].At
			}
		}
		if hours < -noticeable {
			c.AddError(xlsx.CodeOutOfRange, correction,
				fmt.Sprintf("Corrections take off %s more than %s has booked on %s.", words.Hours(-hours),
					c.researchers.Name(int(cell.Researcher)), c.projects.Name(int(cell.Project))),
				"Check the sign, or add the months that are corrected.")
		}
	}
}

// bookings adds up the claims by work package, researcher and month, in that order.
func (c *checker) bookings(claims []claim) []booking {
	all := make([]booking, 0, len(claims))
	var guessed guesswork
	for _, x := range claims {
		portions := []portion{{x.pkg, 1}}
		if x.pkg == noPackage {
			if portions = c.divide(x.cell); len(portions) == 0 {
				c.reportNowhereToBook(x)
			} else if len(c.directory.packageIDs[x.cell.Project]) > 1 {
				guessed.add(x)
			}
		}
		for _, p := range portions {
			a := portfolio.Actual{Package: p.pkg, Researcher: x.cell.Researcher, Month: x.Month}
			a.Hours, a.Cost = p.share*x.Hours, p.share*x.Cost
			all = append(all, booking{a, p.share * x.PricedHours, x.Entries, x})
		}
	}
	c.warnOfGuesswork(&guessed)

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

func (c *checker) reportNowhereToBook(x claim) {
	if project := c.projects.Name(int(x.cell.Project)); !c.HasErrors() && c.isNewName(xlsx.CodeConflict, "idle", project) {
		c.AddError(xlsx.CodeConflict, x.ProjectAt,
			fmt.Sprintf("Hours are booked on %s, which has no work package outside a scenario.", project),
			"Give it one, in a row with no scenario.")
	}
}

// checkBooking reports at the cells that name the person and the work. An export names each in one place only, and
// so has one diagnostic for all of its months.
func (c *checker) checkBooking(b *booking) {
	x, pkg, planFrom := b.first, &c.p.Packages[b.Package], c.p.Settings.PlanFrom
	work, person := c.workName(x.cell.Project, b.Package), &c.p.Researchers[b.Researcher]
	switch {
	case c.dropped && (pkg.Absent || person.Absent):
	case pkg.Absent:
		c.AddError(xlsx.CodeConflict, x.TaskAt, fmt.Sprintf("Hours are booked on %s, which exists only in a scenario.", work),
			"Give it a row with no scenario, or delete this row.")
	case person.Absent:
		c.AddError(xlsx.CodeConflict, x.PersonAt,
			fmt.Sprintf("Hours are booked for %s, who exists only in a scenario.", person.Name),
			"Give them a row with no scenario, or delete this row.")
	case planFrom != portfolio.Earliest && b.Month >= planFrom:
		c.AddError(xlsx.CodeConflict, x.MonthAt,
			fmt.Sprintf("Hours are booked in %s, but Plan from is %s.", b.Month, planFrom),
			fmt.Sprintf("Set %s to a later month, or delete this row.", c.planFromPlace()))
	case b.Hours <= 0:
	case pkg.Months.Len() > 0 && !pkg.Months.Contains(b.Month):
		if x.source.typed && x.Monthly || c.isNewName(xlsx.CodeBrokenRule, "outside", work) {
			c.AddWarning(xlsx.CodeBrokenRule, x.MonthAt,
				fmt.Sprintf("Hours are booked in %s, but %s runs in %s.", b.Month, work, pkg.Months),
				"Check the month. The hours count as they stand.")
		}
	case c.p.Projects[pkg.Project].Pending():
		c.AddWarning(xlsx.CodeConflict, x.ProjectAt,
			fmt.Sprintf("Hours are booked on %s, which is still a proposal.", c.projects.Name(int(pkg.Project))),
			"If it has been won, clear its Probability.")
	}
	c.extent.addMonth(b.Month, x.MonthAt)
}

func (c *checker) planFromPlace() string {
	if c.options.PlanFrom != 0 {
		return "--plan-from"
	}
	return "Plan from at " + c.in.Settings.At(&c.in.Settings.PlanFrom).String()
}
