package formulate

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"grantplan/portfolio"
)

func TestAFinishedWorkPackageGetsNoHours(t *testing.T) {
	half := portfolio.Span{First: january, Last: january + 5}
	for _, c := range []struct {
		name            string
		edit            func(p *portfolio.Portfolio)
		march, november []float64 // the hours of the work packages that run then
	}{
		{"none required", func(*portfolio.Portfolio) {}, []float64{0, 30, 10}, []float64{0, 30, 10}},
		{"all booked", func(p *portfolio.Portfolio) {
			p.Settings.PlanFrom, p.Packages[0].Hours = january, 50
			p.Actuals = []portfolio.Actual{{Month: january - 1, Hours: 50}}
		}, []float64{0, 30, 10}, []float64{0, 30, 10}},
		{"where required hours bind", func(p *portfolio.Portfolio) {
			p.Packages[1].Hours, p.Packages[2].Hours, p.Packages[2].Months = 300, 180, half
		}, []float64{0, 10, 30}, []float64{0, 40}},
		{"unless there is no other", func(p *portfolio.Portfolio) {
			p.Packages[1].Months, p.Packages[2].Months = half, half
		}, []float64{0, 30, 10}, []float64{40}},
	} {
		for _, split := range []portfolio.Split{portfolio.EvenSplit, portfolio.CompactSplit} {
			p := lab(40)
			p.Packages, p.Settings.Split = slices.Repeat(p.Packages, 3), split
			p.Packages[1].Name, p.Packages[1].Hours = "WP2", 180
			p.Packages[2].Name, p.Packages[2].Hours = "WP3", 60
			c.edit(p)
			var march, november []float64
			for _, l := range mustSolve(t, p, Options{}).Plan.Lines {
				march = append(march, l.Hours[2])
				if len(l.Hours) > 10 {
					november = append(november, l.Hours[10])
				}
			}
			diff := cmp.Diff([][]float64{c.march, c.november}, [][]float64{march, november}, cmpopts.EquateApprox(1e-6, 0))
			if diff != "" {
				t.Errorf("%s, %s: %s", c.name, split, diff)
			}
		}
	}
}

func TestTheCompactSplitIgnoresTheOrderOfRows(t *testing.T) {
	for name, p := range portfolios(3) {
		p.Settings.Split = portfolio.CompactSplit
		q, researchers, packages := shuffled(p)
		after := linesByPackage(mustSolve(t, q, Options{}).Plan, len(q.Packages))
		for _, l := range mustSolve(t, p, Options{}).Plan.Lines {
			twin := after.find(portfolio.PackageID(packages[l.Package]), portfolio.ResearcherID(researchers[l.Researcher]))
			if !slices.Equal(l.Hours, twin.Hours) {
				t.Fatalf("%s: %v became %v", name, l.Hours, twin.Hours)
			}
		}
	}
}
