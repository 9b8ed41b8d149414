package targets_test

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/validate/internal/dates"
	"grantplan/validate/internal/targets"
	"grantplan/xlsx"
)

const april portfolio.Month = 2027*12 + 3

// sun is a project that runs from April to July 2027. Ana has 100 hours a month for its two work packages, which
// each require the same hours.
func sun(requiredHours float64, startDay int32) *targets.Project {
	months, lifetime := portfolio.Span{First: april, Last: april + 3}, dates.NewLifetime()
	start, end := xlsx.When{Month: months.First, Day: startDay}, xlsx.When{Month: months.Last}
	lifetime.Include(dates.Cells{Row: &xlsx.Row{}, From: &start, To: &end}, months)
	team := []portfolio.ResearcherID{0}
	return &targets.Project{
		Setup: &portfolio.Setup{
			Researchers: []portfolio.Researcher{{Name: "Ana", HoursPerMonth: 100, HourlyCost: 50}},
			Packages: []portfolio.WorkPackage{
				{Name: "WP1", Months: months, Hours: requiredHours, Team: team},
				{Name: "WP2", Months: portfolio.Span{First: april + 2, Last: april + 3}, Hours: requiredHours, Team: team},
			},
		},
		Settings: &portfolio.Settings{HoursPerPersonMonth: 120, BudgetScale: 1},
		Dates:    dates.Project{Name: "SUN", Start: april}, Lifetime: &lifetime, Packages: []portfolio.PackageID{0, 1},
	}
}

func TestMonthlyTargets(t *testing.T) {
	on := func(id portfolio.PackageID, rows ...*templates.Target) targets.Assignment {
		return targets.Assignment{Package: id, Rows: rows}
	}
	type assignments = []targets.Assignment
	half := &templates.Target{Share: new(0.5)}
	derive := &targets.Derivation{
		Booked: []float64{40, 0}, Spent: 1000, Charge: func(portfolio.ResearcherID, portfolio.Month) float64 { return 50 },
	}
	for _, c := range []struct {
		name    string
		project *targets.Project
		typed   assignments
		derive  *targets.Derivation
		want    []float64 // Ana's hours in each month; nil if there is an error
		codes   []xlsx.Code
	}{
		{name: "from the project's third month", project: sun(80, 0), want: []float64{0, 0, 30, 30},
			typed: assignments{on(targets.AnyPackage, &templates.Target{From: xlsx.When{Ordinal: 3}, Hours: new(30.0)})}},
		{name: "work packages add up", project: sun(80, 0), want: []float64{50, 50, 80, 80},
			typed: assignments{on(0, half), on(1, &templates.Target{PersonMonths: new(0.5)})}},
		{name: "a part month", project: sun(80, 16), want: []float64{25, 50, 50, 50},
			typed: assignments{on(targets.AnyPackage, half)}},
		{name: "derived from the hours that are left", project: sun(80, 0), derive: derive,
			want: []float64{10, 10, 50, 50}},
		{name: "derived from the budget that is left", project: sun(0, 0), derive: derive,
			want: []float64{20, 20, 20, 20}},
		{name: "a figure stops deriving", project: sun(80, 0), derive: derive, want: []float64{0, 0, 50, 50},
			typed: assignments{on(1, half)}},
		{name: "two rows for one month", project: sun(80, 0), codes: []xlsx.Code{xlsx.CodeDuplicate},
			typed: assignments{on(0, half, half)}},
		{name: "a share that contradicts the hours", project: sun(80, 0), codes: []xlsx.Code{xlsx.CodeConflict},
			typed: assignments{on(0, &templates.Target{Share: new(0.5), Hours: new(70.0)})}},
	} {
		t.Run(c.name, func(t *testing.T) {
			problems := check.NewProblems(&xlsx.Diagnostics{})
			var rows []targets.Row
			for _, a := range c.typed {
				rows = append(rows, c.project.Read(a, problems)...)
			}
			var codes []xlsx.Code
			for _, d := range problems.List() {
				codes = append(codes, d.Code)
			}
			if !slices.Equal(codes, c.codes) {
				t.Fatalf("want %v, got:\n%s", c.codes, problems.Text(0))
			}
			if problems.HasErrors() {
				return
			}
			project := portfolio.Project{Budget: 5000}
			c.project.SetTargets(&project, rows, c.derive)
			got := make([]float64, 4)
			for _, target := range project.Targets {
				for m := range target.Months.Intersect(c.project.Lifetime.Months).All() {
					got[m-april] += target.At(100)
				}
			}
			if diff := cmp.Diff(c.want, got, cmpopts.EquateApprox(0, 1e-9)); diff != "" {
				t.Errorf("hours (-want +got):\n%s", diff)
			}
		})
	}
}

func TestEffortOn(t *testing.T) {
	project := sun(0, 0)
	rows := project.Read(targets.Assignment{Package: 1, Rows: []*templates.Target{{Share: new(0.3)}}},
		check.NewProblems(&xlsx.Diagnostics{}))
	if e, found := project.EffortOn(1, rows); !found || math.Abs(e.Hours-60) > 1e-9 {
		t.Errorf("30%% of two months of 100 hours: got %+v, %t", e, found)
	}
	if e, found := project.EffortOn(0, rows); found {
		t.Errorf("no row names WP1, but it has %+v", e)
	}
}
