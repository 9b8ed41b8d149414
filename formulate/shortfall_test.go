package formulate

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"

	"grantplan/internal/rules/audit"
	"grantplan/portfolio"
)

func TestAcceptedShortfall(t *testing.T) {
	for _, c := range []struct {
		name     string
		hours    []float64 // required of each project, out of 1,200 in all
		accepted float64
		status   portfolio.Status
		short    []float64
	}{
		{"unused where the work fits", []float64{1000, 200}, 0.1, portfolio.Optimal, nil},
		{"shared equally", []float64{1010, 210}, 0.1, portfolio.Feasible, []float64{10, 10}},
		{"a small allowance runs out first", []float64{1020, 200}, 0.02, portfolio.Feasible, []float64{16, 4}},
		{"all of every allowance", []float64{1000, 250}, 0.04, portfolio.Feasible, []float64{40, 10}},
		{"a little too much", []float64{1000, 250.01}, 0.04, portfolio.Infeasible, nil},
		{"none accepted", []float64{1000, 200.2}, 0, portfolio.Infeasible, nil},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := lab(50, 50)
			p.Packages[0].Hours, p.Packages[1].Hours, p.Settings.AcceptedShortfall = c.hours[0], c.hours[1], c.accepted
			r, err := Solve(t.Context(), p, Options{Explain: true})
			if err != nil || r.Status != c.status || (r.Accepted != nil) != (c.short != nil) {
				t.Fatalf("result %+v, error %v", r, err)
			}
			if r.Accepted == nil {
				return
			}
			var short []float64
			for _, b := range r.Accepted.Shortfalls {
				short = append(short, b.Size())
			}
			if diff := cmp.Diff(c.short, short, roughly); diff != "" {
				t.Errorf("-want +got:\n%s", diff)
			}
		})
	}
}

func TestEveryRemedyRemovesTheAcceptedShortfall(t *testing.T) {
	for name, p := range portfolios(2) {
		if !p.Settings.HardBudgets() {
			continue
		}
		t.Run(name, func(t *testing.T) {
			p = p.With()
			for i := range p.Packages {
				p.Packages[i].Hours *= 2
			}
			p.Settings.AcceptedShortfall = 0.9
			r, err := Solve(t.Context(), p, Options{Explain: true})
			if err != nil || r.Status != portfolio.Feasible || len(r.Accepted.Remedies) < 2 {
				t.Fatalf("status %v, accepted %+v, error %v", r.Status, r.Accepted, err)
			}
			if v := audit.Judge(p, r.Plan, nil); !v.Valid() || r.Bound > 0 && math.Abs(v.Objective/r.Bound-1) > 1e-6 {
				t.Errorf("breaches %+v, objective %v, bound %v", v.Breaches, v.Objective, r.Bound)
			}
			for _, remedy := range r.Accepted.Remedies {
				mustSolve(t, p.With(remedy.Changes...), Options{})
			}
		})
	}
}

func TestAnOverspentBudgetLeavesNothingAndStopsNoOther(t *testing.T) {
	for name, overspend := range map[string]func(*portfolio.Project){
		"budget": func(p *portfolio.Project) { p.Budget = 895 },
		"period budget": func(p *portfolio.Project) {
			p.PeriodBudgets = []portfolio.PeriodBudget{{Months: year, Budget: 895}}
		},
	} {
		for _, step := range []float64{0, 0.5} {
			p := lab(30, 40)
			p.Settings.PlanFrom, p.Settings.RoundTo = january+1, step
			p.Actuals = []portfolio.Actual{{Month: january, Hours: 90, Cost: 900}}
			overspend(&p.Projects[0])
			r, err := Plan(t.Context(), p, Options{Explain: true})
			if err != nil || r.Status != portfolio.Optimal {
				t.Fatalf("%s, in steps of %v: result %+v, error %v", name, step, r, err)
			}
			got := []float64{r.Plan.Lines[0].Hours[0], r.Plan.Lines[1].Hours[0]}
			if diff := cmp.Diff([]float64{0, 40}, got, roughly); diff != "" {
				t.Errorf("%s, in steps of %v: -want +got:\n%s", name, step, diff)
			}
		}
	}
}

func TestShortfallFromARoundedPersonMonth(t *testing.T) {
	const exact = 1720.0 / 12
	for _, c := range []struct {
		name                     string
		capacity, budget, months float64
		converted                bool
		want                     float64
	}{
		{"two decimals", 143.33, 1e6, 12, true, 143.33},
		{"no decimals", 143, 1e6, 12, true, 143},
		{"half time", 71.66, 1e6, 6, true, 143.32},
		{"a budget worked out from it", 160, 143.33 * 120, 12, true, 143.33},
		{"typed as hours", 143.33, 1e6, 12, false, 0},
		{"really too much", 143.33, 1e6, 12.1, true, 0},
		{"a shorter month", 140, 1e6, 12, true, 0},
	} {
		p := lab(100)
		p.Settings.HoursPerPersonMonth, p.Researchers[0].HoursPerMonth, p.Projects[0].Budget = exact, c.capacity, c.budget
		p.Packages[0].Hours, p.Packages[0].InPersonMonths = c.months*exact, c.converted
		if got := mustFail(t, p).Diagnosis.PersonMonth; got != c.want {
			t.Errorf("%s: advises %v, want %v", c.name, got, c.want)
		}
	}
}
