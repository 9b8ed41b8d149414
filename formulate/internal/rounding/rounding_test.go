package rounding_test

import (
	"context"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"grantplan/formulate"
	"grantplan/formulate/internal/rounding"
	"grantplan/portfolio"
)

var (
	january = portfolio.NewMonth(2027, time.January)
	quarter = portfolio.Span{First: january, Last: january + 2}
	inf     = math.Inf(1)
)

// solo is one researcher, with 100 hours a month at 10, who would like to do no more than a work package's 100 hours
// over three months.
func solo(step float64) *portfolio.Portfolio {
	return &portfolio.Portfolio{
		Setup: portfolio.Setup{
			Researchers: []portfolio.Researcher{{Name: "Ada", HourlyCost: 10, HoursPerMonth: 100, HoursPerYear: inf}},
			Projects: []portfolio.Project{{
				Name: "ORBIT", Budget: 5000, Probability: 1, Funder: portfolio.NoFunder,
				Targets: []portfolio.Target{{Months: portfolio.Always(), Hours: 30, MaxShare: inf}},
			}},
			Packages: []portfolio.WorkPackage{{Name: "WP1", Months: quarter, Hours: 100, Team: []portfolio.ResearcherID{0}}},
		},
		Settings: portfolio.Settings{
			TargetWeight: 1, OverspendWeight: inf, ShortfallWeight: 1, OverloadWeight: 1, HoursPerPersonMonth: 140,
			PlanFrom: portfolio.Earliest, RoundTo: step, BudgetScale: 1,
		},
	}
}

func solve(tb testing.TB, p *portfolio.Portfolio, previous map[portfolio.Cell]float64) *portfolio.Result {
	tb.Helper()
	res, err := formulate.Solve(tb.Context(), p, formulate.Options{Previous: previous})
	if err != nil || res.Status != portfolio.Optimal {
		tb.Fatalf("the unrounded plan is %+v, with the error %v", res, err)
	}
	return res
}

func roundResult(
	ctx context.Context, p *portfolio.Portfolio, res *portfolio.Result, previous map[portfolio.Cell]float64,
) *portfolio.Result {
	return rounding.Round(ctx, p, res, previous, func(p *portfolio.Portfolio) (*portfolio.Result, error) {
		return formulate.Solve(ctx, p, formulate.Options{Previous: previous})
	})
}

func round(tb testing.TB, p *portfolio.Portfolio) *portfolio.Result {
	tb.Helper()
	return roundResult(tb.Context(), p, solve(tb, p, nil), nil)
}

func TestRoundsAsAWhole(t *testing.T) {
	type change = func(*portfolio.Portfolio)
	aim := func(hours float64) change {
		return func(p *portfolio.Portfolio) { p.Projects[0].Targets[0].Hours = hours }
	}
	for _, c := range []struct {
		name    string
		step    float64
		changes []change
		want    []float64 // in ascending order
		optimal bool
	}{
		{name: "100 hours in hundredths", step: 0.01, want: []float64{33.33, 33.33, 33.34}},
		{name: "in quarters", step: 0.25, want: []float64{33.25, 33.25, 33.5}},
		{name: "in halves", step: 0.5, want: []float64{33, 33.5, 33.5}},
		{name: "in hours", step: 1, want: []float64{33, 33, 34}},
		{name: "in half days", step: 4, want: []float64{32, 32, 36}},
		{name: "in days that do not divide it", step: 7.5, want: []float64{30, 37.5, 37.5}},
		{name: "round already", step: 4, changes: []change{aim(40)},
			want: []float64{40, 40, 40}, optimal: true},
		{name: "all but round", step: 0.01, changes: []change{aim(40.004)},
			want: []float64{40, 40, 40}},
		{name: "down to capacity", step: 1, want: []float64{40, 40, 40}, changes: []change{
			aim(50), func(p *portfolio.Portfolio) { p.Researchers[0].HoursPerMonth = 40.9 },
		}},
		{name: "down to a yearly cap", step: 1, want: []float64{40, 41, 41}, changes: []change{
			aim(50), func(p *portfolio.Portfolio) { p.Researchers[0].HoursPerYear = 122.9 },
		}},
		{name: "down to a funder's ceiling", step: 1, want: []float64{40, 41, 41}, changes: []change{
			aim(50), func(p *portfolio.Portfolio) {
				p.Projects[0].Funder = 0
				p.Funders = []portfolio.Funder{{Name: "Agency", HoursPerYear: 122.9, YearStart: time.January}}
			},
		}},
		{name: "down to a budget", step: 1, want: []float64{40, 41, 41}, changes: []change{
			aim(50), func(p *portfolio.Portfolio) { p.Projects[0].Budget = 1229 },
		}},
		{name: "up to a minimum share", step: 1, want: []float64{41, 41, 41}, changes: []change{
			func(p *portfolio.Portfolio) { p.Projects[0].Targets[0].MinShare = 0.401 },
		}},
		// 40.25 hours at 46.26 are 1,861.965. Three times that is within the budget, but three times 1,861.97 is not.
		{name: "down to a budget as printed", step: 0.25, want: []float64{40, 40.25, 40.25},
			changes: []change{
				aim(40.25), func(p *portfolio.Portfolio) { p.Researchers[0].HourlyCost, p.Projects[0].Budget = 46.26, 5585.90 },
			}},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := solo(c.step)
			for _, change := range c.changes {
				change(p)
			}
			got, status := round(t, p), portfolio.Feasible
			if c.optimal {
				status = portfolio.Optimal
			}
			hours := slices.Sorted(slices.Values(got.Plan.Lines[0].Hours))
			if got.Status != status || !slices.Equal(hours, c.want) {
				t.Errorf("got %s %v, want %s %v", got.Status, hours, status, c.want)
			}
		})
	}
}

func TestTellsTheCost(t *testing.T) {
	got := round(t, solo(1))
	// Three months that are 10/3 over their target become 3, 3 and 4 over.
	figures := []float64{got.Rounding.Step, got.Rounding.Unrounded, got.Bound, got.Objective}
	if diff := cmp.Diff([]float64{1, 100.0 / 3, 100.0 / 3, 34}, figures, cmpopts.EquateApprox(1e-6, 0)); diff != "" {
		t.Error(diff)
	}
}

func TestNamesWhatIsMissed(t *testing.T) {
	for _, c := range []struct {
		name   string
		change func(*portfolio.Portfolio)
		want   portfolio.Breach
	}{
		{
			"required hours give way to capacity", func(p *portfolio.Portfolio) { p.Researchers[0].HoursPerMonth = 35 },
			portfolio.Breach{Rule: portfolio.Rule{Kind: portfolio.RequiredHours}, Limit: 100, Actual: 96},
		},
		{
			"a budget gives way to required hours",
			func(p *portfolio.Portfolio) { p.Packages[0].Hours, p.Projects[0].Budget = 101, 1020 },
			portfolio.Breach{Rule: portfolio.Rule{Kind: portfolio.Budget}, Limit: 1020, Actual: 1040},
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := solo(4)
			c.change(p)
			got := round(t, p)
			if diff := cmp.Diff([]portfolio.Breach{c.want}, got.Rounding.Missed); diff != "" || got.Status != portfolio.Stopped {
				t.Errorf("the status is %s; missed (-want +got):\n%s", got.Status, diff)
			}
		})
	}
}

func TestLeavesAloneWhatIsNotToBeRounded(t *testing.T) {
	res := solve(t, solo(0), nil)
	if roundResult(t.Context(), solo(0), res, nil) != res {
		t.Error("a plan was rounded without a step")
	}
	res.Status = portfolio.Infeasible
	if roundResult(t.Context(), solo(1), res, nil) != res {
		t.Error("the closest plan of a diagnosis was rounded")
	}
}

func TestStaysNearThePreviousPlan(t *testing.T) {
	for _, larger := range []portfolio.Month{0, 1, 2} {
		p := solo(1)
		p.Settings.StabilityWeight = 0.01
		previous, want := map[portfolio.Cell]float64{}, []float64{33, 33, 33}
		want[larger]++
		for month := range quarter.All() {
			previous[portfolio.Cell{Month: month}] = want[month-january]
		}
		got := roundResult(t.Context(), p, solve(t, p, previous), previous).Plan.Lines[0].Hours
		if !slices.Equal(got, want) {
			t.Errorf("got %v, want %v as before", got, want)
		}
	}
}
