package validate

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// These warnings are on the booked hours as they came out, whether from the Actuals sheet or from exports.

// warnOfUnbooked tells of the closed months in which a project ran and has nothing booked, not even 0. What was spent
// in them is then still in its budget. Projects that lack the same months share a warning, as the cause is one.
func (c *checker) warnOfUnbooked() {
	booked := make([]map[portfolio.Month]bool, len(c.p.Projects))
	for _, a := range c.p.Actuals {
		put(&booked[c.p.Packages[a.Package].Project], a.Month, true)
	}
	var gaps []string // in the order of their first projects
	lacking := map[string][]portfolio.ProjectID{}
	for id := range portfolio.ProjectID(len(c.p.Projects)) {
		months := slices.DeleteFunc(c.closedMonths(id), func(m portfolio.Month) bool { return booked[id][m] })
		if len(months) == 0 {
			continue
		}
		gap := words.Some(runsOf(months), 6)
		if add(&lacking, gap, id); len(lacking[gap]) == 1 {
			gaps = append(gaps, gap)
		}
	}
	for _, gap := range gaps {
		var names []string
		for _, id := range lacking[gap] {
			names = append(names, c.p.Projects[id].Name)
		}
		row := c.layers[0].projects[lacking[gap][0]]
		c.AddWarning(xlsx.CodeUnbooked, row.At(&row.Name),
			fmt.Sprintf("No hours are booked on %s in %s, before Plan from. Any money spent then is planned a second time.",
				words.Some(names, 4), gap),
			"Add the missing Actuals, or set Plan from to an earlier month. If nobody worked on it, book 0 hours.")
	}
}

// closedMonths returns, in order, the closed months in which a grant had work running, if it has any left to plan.
func (c *checker) closedMonths(id portfolio.ProjectID) []portfolio.Month {
	closed, running, goesOn := portfolio.Span{Last: c.p.Settings.PlanFrom - 1}, map[portfolio.Month]bool{}, false
	for _, w := range c.packagesBy[id] {
		if p := &c.p.Packages[w]; !p.Absent {
			goesOn = goesOn || c.p.Settings.Open(p.Months).Len() > 0
			for m := range p.Months.Intersect(closed).All() {
				running[m] = true
			}
		}
	}
	if !goesOn || c.p.Projects[id].Pending() {
		return nil
	}
	return slices.Sorted(maps.Keys(running))
}

// runsOf puts months that are in order into words, with those that follow each other as one span.
func runsOf(months []portfolio.Month) (runs []string) {
	for i, first := 0, 0; i < len(months); i++ {
		if i+1 == len(months) || months[i+1] != months[i]+1 {
			runs, first = append(runs, portfolio.Span{First: months[first], Last: months[i]}.String()), i+1
		}
	}
	return runs
}

// Booked hours are far above capacity once they pass both of these. A month of 23 eight-hour days is 1.28 times a
// twelfth of 1,720 hours, and someone on leave may still come in for a day.
const (
	farAboveFactor = 1.5
	farAboveHours  = 8
)

// A workload is what a person has booked in a month, on all projects.
type workload struct {
	month   portfolio.Month
	hours   float64
	largest int // the index of its largest Actual
}

// warnOfImplausible tells of hours that a person can hardly have worked: once for each person and reason.
func (c *checker) warnOfImplausible() {
	loads := make([]map[portfolio.Month]workload, len(c.p.Researchers))
	for i, a := range c.p.Actuals {
		load, known := loads[a.Researcher][a.Month]
		if !known || a.Hours > c.p.Actuals[load.largest].Hours {
			load.largest = i
		}
		put(&loads[a.Researcher], a.Month, workload{a.Month, load.hours + a.Hours, load.largest})
	}
	for id := range loads {
		r := &c.p.Researchers[id]
		var outside, above []workload
		for _, load := range loads[id] {
			switch capacity := r.Capacity(load.month); {
			case load.hours > noticeable && r.Employed(load.month) == 0:
				outside = append(outside, load)
			case load.hours > max(farAboveFactor*capacity, capacity+farAboveHours):
				above = append(above, load)
			}
		}
		c.warnOfLoads(r, outside, func(portfolio.Month) string { return "outside any contract" },
			"Check the month, and the From and To on the Researchers sheet.")
		c.warnOfLoads(r, above,
			func(m portfolio.Month) string { return "against a capacity of " + words.Hours(r.Capacity(m)) },
			"Look for a slip of the hand or hours that are booked twice, and check the capacity.")
	}
}

func (c *checker) warnOfLoads(r *portfolio.Researcher, loads []workload, why func(portfolio.Month) string,
	remedy string) {
	if len(loads) == 0 {
		return
	}
	slices.SortFunc(loads, func(a, b workload) int { return cmp.Compare(a.month, b.month) })
	first := loads[0]
	message := fmt.Sprintf("%s has %s booked in %s, %s.", r.Name, words.Hours(first.hours), first.month, why(first.month))
	var others []portfolio.Month
	for _, load := range loads[1:] {
		others = append(others, load.month)
	}
	if others != nil {
		message += fmt.Sprintf(" It is much the same in %s.", words.Some(runsOf(others), 4))
	}
	c.AddWarning(xlsx.CodeImplausible, c.bookedAt[first.largest], message, remedy+" The hours count as they stand.")
}
