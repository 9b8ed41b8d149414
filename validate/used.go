package validate

import (
	"cmp"
	"fmt"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/validate/internal/check"
	"grantplan/validate/internal/ledger"
	"grantplan/xlsx"
)

// usedCells are the two cells in which a row can say how many hours it has used up to Balances as of.
type usedCells struct {
	row                 *xlsx.Row
	hours, personMonths **float64
}

// read returns false if both are blank.
func (u usedCells) read(c *checker) (hours float64, at xlsx.Ref, ok bool) {
	converted := check.ValueOr(*u.personMonths, 0) * c.p.Settings.HoursPerPersonMonth
	if *u.hours == nil {
		return converted, u.row.At(u.personMonths), *u.personMonths != nil
	}
	hours, at = **u.hours, u.row.At(u.hours)
	if *u.personMonths != nil && !check.Agree(hours, converted) {
		c.AddErrorOnce(xlsx.CodeConflict, at,
			fmt.Sprintf("Hours used is %g, but the Person-months used at %s make %.1f hours.",
				hours, u.row.At(u.personMonths), converted),
			"Keep only one of them, or correct the setting Hours per person-month.")
	}
	return hours, at, true
}

// usedCellsOf returns the cells of a work package, which are its project's if it stands for the whole of that.
func (l *layer) usedCellsOf(w *packageRow, project portfolio.ProjectID) usedCells {
	if w.projectCells != nil {
		row := l.projects[project]
		return usedCells{&row.Row, &row.HoursUsed, &row.PersonMonthsUsed}
	}
	return usedCells{&w.Row, &w.HoursUsed, &w.PersonMonthsUsed}
}

// addHoursUsed lets the hours used take the place of the bookings up to Balances as of, in every setup.
func (c *checker) addHoursUsed() {
	booked := map[portfolio.PackageID]float64{}
	for _, a := range c.p.Actuals {
		if a.Month <= c.p.Settings.BalancesAsOf {
			booked[a.Package] += a.Hours
		}
	}
	base, usedBy := &c.layers[0], make([]float64, len(c.p.Projects))
	for id := range portfolio.PackageID(len(c.p.Packages)) {
		w, p := base.packages[id], &c.p.Packages[id]
		if w == nil || p.Absent {
			continue
		}
		used, at, isGiven := base.usedCellsOf(w, p.Project).read(c)
		hours, isBooked := booked[id]
		switch {
		case isGiven:
			c.checkHoursUsed(id, used, at)
			if isBooked && !check.Agree(used, hours) {
				c.AddWarning(xlsx.CodeConflict, at,
					fmt.Sprintf("%s has used %s by this cell, which counts, but %s are booked up to %s.",
						c.packageName(id), words.Hours(used), words.Hours(hours), c.p.Settings.BalancesAsOf),
					"Correct whichever is wrong. Clear this cell to go by the bookings.")
			}
			for _, v := range c.views {
				v.Packages[id].Unbooked = used - hours
			}
			hours = used
		case !isBooked && p.Hours > 0 && p.Months.First <= c.p.Settings.BalancesAsOf:
			c.warnOfUnknownHours(id, w)
		}
		usedBy[p.Project] += hours
		c.warnOfUsedInScenarios(id, used)
	}
	c.warnOfUsedByProjects(usedBy)
}

func (c *checker) packageName(id portfolio.PackageID) string {
	rule := portfolio.Rule{Kind: portfolio.RequiredHours, Project: c.p.Packages[id].Project, Package: id}
	return c.p.Wording(rule, nil).Subject
}

func (c *checker) checkHoursUsed(id portfolio.PackageID, used float64, at xlsx.Ref) {
	ledger.RequireAsOf(&c.in.Settings, "The effort used", at, c.Problems)
	if asOf, start := c.p.Settings.BalancesAsOf, c.p.Packages[id].Months.First; asOf != 0 && start > asOf && used > 0 {
		c.AddWarning(xlsx.CodeImplausible, at,
			fmt.Sprintf("%s has used %s by the end of %s, but starts only in %s.",
				c.packageName(id), words.Hours(used), asOf, start),
			"Check this figure, its Start and Balances as of. The hours count as they stand.")
	}
}

// warnOfUnknownHours tells of work that began before the balances, of which nothing says how much is done.
func (c *checker) warnOfUnknownHours(id portfolio.PackageID, w *packageRow) {
	p := &c.p.Packages[id]
	code, outcome := xlsx.CodeUnbooked, "All of its "+words.Hours(p.Hours)+" are planned in the months that are left."
	if c.p.Settings.Open(p.Months).Len() == 0 {
		code, outcome = xlsx.CodeMissingValue, "It has ended, so the result shows it as not done."
	}
	c.AddWarning(code, w.At(&w.Start),
		fmt.Sprintf("%s began in %s, but has neither bookings nor hours used up to %s. %s",
			c.packageName(id), p.Months.First, c.p.Settings.BalancesAsOf, outcome),
		"In its row, fill in Hours used or Person-months used (0 if nobody has worked on it).")
}

// warnOfUsedInScenarios tells of a scenario that gives a work package another past.
func (c *checker) warnOfUsedInScenarios(id portfolio.PackageID, used float64) {
	for i := 1; i < len(c.layers); i++ {
		l := &c.layers[i]
		if l.packages[id] == nil {
			continue
		}
		other, at, isGiven := l.usedCellsOf(l.packages[id], c.p.Packages[id].Project).read(c)
		if isGiven && !check.Agree(used, other) {
			c.AddWarning(xlsx.CodeUnused, at, "A scenario cannot change the hours that are already used, so this is not read.",
				"Type them in the row with no scenario.")
		}
	}
}

// warnOfUsedByProjects tells of hours used that a project states beside work packages, which have used others.
func (c *checker) warnOfUsedByProjects(usedBy []float64) {
	base := &c.layers[0]
	for id := range portfolio.ProjectID(len(usedBy)) {
		row := base.projects[id]
		if !c.hasWork[projectInLayer{id, base}] || row == nil || cmp.Or(row.HoursUsed, row.PersonMonthsUsed) == nil {
			continue
		}
		used, at, _ := usedCells{&row.Row, &row.HoursUsed, &row.PersonMonthsUsed}.read(c)
		if !check.Agree(used, usedBy[id]) {
			c.AddWarning(xlsx.CodeUnused, at,
				fmt.Sprintf("This makes %s, but the work packages of %s have used %s, and those count.",
					words.Hours(used), row.Name, words.Hours(usedBy[id])),
				"Fill in Hours used or Person-months used on the Work packages sheet, or clear this cell.")
		}
	}
}
