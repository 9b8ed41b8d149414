package closed_test

import (
	"strings"
	"testing"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/closed"
	"grantplan/xlsx"
)

func TestWarn(t *testing.T) {
	const january portfolio.Month = 2027 * 12
	for _, c := range []struct {
		name   string
		hours  []float64 // booked from January on; Plan from is March
		budget float64
		last   portfolio.Month // of the one work package, which requires 300 hours
		want   string          // in the only warning
	}{
		{"all is well", []float64{80, 80}, 20000, january + 5, ""},
		{"overspent", []float64{80, 80}, 7000, january + 5, "already overspent by 1,000"},
		{"a month with nothing", []float64{80}, 20000, january + 5, "No hours are booked on SUN in 2027-02"},
		{"far above capacity", []float64{80, 200}, 20000, january + 5, "Ana has 200 hours booked in 2027-02"},
		{"ended short", []float64{80, 80}, 20000, january + 1, "SUN WP1 ended before Plan from, 140 hours short"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := &portfolio.Portfolio{Settings: portfolio.Settings{PlanFrom: january + 2}, Setup: portfolio.Setup{
				Researchers: []portfolio.Researcher{{Name: "Ana", HoursPerMonth: 100}},
				Projects:    []portfolio.Project{{Name: "SUN", Probability: 1, Funder: portfolio.NoFunder}},
				Packages:    []portfolio.WorkPackage{{Name: "WP1", Hours: 300}},
			}}
			p.Packages[0].Months = portfolio.Span{First: january, Last: c.last}
			for i, hours := range c.hours {
				p.Actuals = append(p.Actuals, portfolio.Actual{Month: january + portfolio.Month(i), Hours: hours, Cost: 50 * hours})
			}
			var d xlsx.Diagnostics
			closed.Warn(closed.Input{
				Portfolio: p, BookedAt: make([]xlsx.Ref, len(p.Actuals)),
				Researchers: map[portfolio.ResearcherID]*templates.Researcher{0: {Name: "Ana"}},
				Projects:    map[portfolio.ProjectID]*templates.Project{0: {Name: "SUN", Budget: c.budget}},
				PackageEnd:  func(portfolio.PackageID) xlsx.Ref { return xlsx.Ref{} },
			}, &d)
			if got := d.Text(0); len(d.List()) != min(1, len(c.want)) || !strings.Contains(got, c.want) {
				t.Errorf("want only %q, got:\n%s", c.want, got)
			}
		})
	}
}
