package closed

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"grantplan/internal/spans"
	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/validate/internal/check"
	"grantplan/xlsx"
)

// warnOfUnbooked tells of the closed months in which a project ran and has nothing booked, not even 0. What was spent
// in them is then still in its budget. Projects that lack the same months share a warning, as the cause is one.
func (r review) warnOfUnbooked() {
	type projectMonth struct {
		project portfolio.ProjectID
		month   portfolio.Month
	}
	booked := map[projectMonth]bool{}
	for _, a := range r.Portfolio.Actuals {
		booked[projectMonth{r.Portfolio.Packages[a.Package].Project, a.Month}] = true
	}
	type unbooked struct {
		months     string
		hasBalance bool
	}
	var gaps []unbooked // in the order of their first projects
	projectsWithGap := map[unbooked][]portfolio.ProjectID{}
	for id := range portfolio.ProjectID(len(r.Portfolio.Projects)) {
		months := slices.DeleteFunc(r.closedMonths(id), func(m portfolio.Month) bool { return booked[projectMonth{id, m}] })
		if len(months) == 0 {
			continue
		}
		gap := unbooked{words.Some(spans.Runs(months), 6), r.Portfolio.Projects[id].Balance != nil}
		projectsWithGap[gap] = append(projectsWithGap[gap], id)
		if len(projectsWithGap[gap]) == 1 {
			gaps = append(gaps, gap)
		}
	}
	for _, gap := range gaps {
		var names []string
		for _, id := range projectsWithGap[gap] {
			names = append(names, r.Portfolio.Projects[id].Name)
		}
		row := r.Projects[projectsWithGap[gap][0]]
		if gap.hasBalance {
			settings := &r.Portfolio.Settings
			r.AddWarning(xlsx.CodeUnbooked, row.At(&row.Balance),
				fmt.Sprintf("The balances are those of %s and the plan starts in %s, but no hours are booked on %s in %s. "+
					"Any money spent then is planned a second time.",
					settings.BalancesAsOf, settings.PlanFrom, words.Some(names, 4), gap.months),
				fmt.Sprintf("Type the balances at the end of %s and set Balances as of to that month, or add the missing Actuals.",
					settings.PlanFrom-1))
			continue
		}
		r.AddWarning(xlsx.CodeUnbooked, row.At(&row.Name),
			fmt.Sprintf("No hours are booked on %s in %s, before Plan from. Any money spent then is planned a second time.",
				words.Some(names, 4), gap.months),
			"Add the missing Actuals, or set Plan from to an earlier month. If nobody worked on it, book 0 hours.")
	}
}

// closedMonths returns, in order, the closed months in which a grant had work running, if it has any left to plan.
// It leaves out those that a balance accounts for.
func (r review) closedMonths(id portfolio.ProjectID) []portfolio.Month {
	closed := portfolio.Span{Last: r.Portfolio.Settings.PlanFrom - 1}
	if r.Portfolio.Projects[id].Balance != nil {
		closed.First = r.Portfolio.Settings.BalancesAsOf + 1
	}
	running, hasOpenMonths := map[portfolio.Month]bool{}, false
	for _, w := range r.packagesOf[id] {
		if p := &r.Portfolio.Packages[w]; !p.Absent {
			hasOpenMonths = hasOpenMonths || r.Portfolio.Settings.Open(p.Months).Len() > 0
			for m := range p.Months.Intersect(closed).All() {
				running[m] = true
			}
		}
	}
	if !hasOpenMonths || r.Portfolio.Projects[id].Pending() {
		return nil
	}
	return slices.Sorted(maps.Keys(running))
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
func (r review) warnOfImplausible() {
	loads := make([]map[portfolio.Month]workload, len(r.Portfolio.Researchers))
	for i, a := range r.Portfolio.Actuals {
		load, known := loads[a.Researcher][a.Month]
		if !known || a.Hours > r.Portfolio.Actuals[load.largest].Hours {
			load.largest = i
		}
		if loads[a.Researcher] == nil {
			loads[a.Researcher] = map[portfolio.Month]workload{}
		}
		loads[a.Researcher][a.Month] = workload{a.Month, load.hours + a.Hours, load.largest}
	}
	for id := range loads {
		who := &r.Portfolio.Researchers[id]
		var outside, above []workload
		for _, load := range loads[id] {
			switch capacity := who.Capacity(load.month); {
			case load.hours > check.Noticeable && who.Employed(load.month) == 0:
				outside = append(outside, load)
			case load.hours > max(farAboveFactor*capacity, capacity+farAboveHours):
				above = append(above, load)
			}
		}
		r.warnOfLoads(who, outside, func(portfolio.Month) string { return "outside any contract" },
			"Check the month, and the From and To on the Researchers sheet.")
		r.warnOfLoads(who, above,
			func(m portfolio.Month) string { return "against a capacity of " + words.Hours(who.Capacity(m)) },
			"Look for a slip of the hand or hours that are booked twice, and check the capacity.")
	}
}

func (r review) warnOfLoads(who *portfolio.Researcher, loads []workload, why func(portfolio.Month) string,
	remedy string) {
	if len(loads) == 0 {
		return
	}
	slices.SortFunc(loads, func(a, b workload) int { return cmp.Compare(a.month, b.month) })
	first := loads[0]
	message := fmt.Sprintf("%s has %s booked in %s, %s.",
		who.Name, words.Hours(first.hours), first.month, why(first.month))
	var others []portfolio.Month
	for _, load := range loads[1:] {
		others = append(others, load.month)
	}
	if others != nil {
		message += fmt.Sprintf(" It is much the same in %s.", words.Some(spans.Runs(others), 4))
	}
	r.AddWarning(xlsx.CodeImplausible, r.BookedAt[first.largest], message, remedy+" The hours count as they stand.")
}
