package report_test

import (
	"fmt"
	"slices"
	"testing"

	"grantplan/portfolio"
)

// Three equal full-timers have the same remainder on every work package, so rounding each column by itself would
// always favour the first of them.
func TestStaffEffortAddsUpBothWays(t *testing.T) {
	in := smallPlan()
	p := in.Portfolio
	p.Researchers, p.Projects = slices.Repeat(p.Researchers[:1], 3), p.Projects[:1]
	p.Packages, p.Actuals, in.Result.Plan.Lines, in.Result.Rounding = nil, nil, nil, nil
	p.Settings.PlanFrom = portfolio.Earliest
	for w := range portfolio.PackageID(9) {
		p.Packages = append(p.Packages,
			portfolio.WorkPackage{Name: fmt.Sprint("WP", w), Months: months(0, 11), Team: []portfolio.ResearcherID{0, 1, 2}})
		for r := range portfolio.ResearcherID(3) {
			in.Result.Plan.Lines = append(in.Result.Plan.Lines,
				portfolio.Line{Package: w, Researcher: r, First: january, Hours: slices.Repeat([]float64{100.0 / 9}, 12)})
		}
	}
	var totals []string
	rows := open(t, in).printed("Staff effort")
	support := slices.IndexFunc(rows, func(row []string) bool {
		return slices.Contains(row, "Current and pending support")
	})
	for _, row := range rows[:support] {
		switch {
		case len(row) == 0:
		case row[0] == "Ada":
			totals = append(totals, row[len(row)-1])
		case row[0] == "Total":
			totals = append(totals, row[1:]...)
		}
	}
	want := slices.Concat(slices.Repeat([]string{"12.00"}, 3), slices.Repeat([]string{"4.00"}, 9), []string{"36.00"})
	if !slices.Equal(totals, want) {
		t.Errorf("the totals are %v, want %v", totals, want)
	}
}
