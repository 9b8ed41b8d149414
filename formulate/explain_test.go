package formulate

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"grantplan/internal/dev/generate"
	"grantplan/internal/rules/audit"
	"grantplan/portfolio"
)

var (
	year      = january.YearFrom(time.January)
	roughly   = cmpopts.EquateApprox(0, 1e-4)
	theHours  = portfolio.Rule{Kind: portfolio.RequiredHours}
	theBudget = portfolio.Rule{Kind: portfolio.Budget}
	theMonths = portfolio.Rule{Kind: portfolio.Capacity, Months: year}
)

func remedy(changes ...portfolio.Change) portfolio.Remedy { return portfolio.Remedy{Changes: changes} }

func change(r portfolio.Rule, from, to float64) portfolio.Change {
	return portfolio.Change{Rule: r, From: from, To: to}
}

func mustFail(t *testing.T, p *portfolio.Portfolio) *portfolio.Result {
	t.Helper()
	r, err := Solve(t.Context(), p, Options{Explain: true})
	if err != nil || r.Status != portfolio.Infeasible {
		t.Fatalf("result %v, error %v", r.Status, err)
	}
	return r
}

func TestDiagnoses(t *testing.T) {
	short := func(limit, actual float64) []portfolio.Breach {
		return []portfolio.Breach{{Rule: theHours, Limit: limit, Actual: actual}}
	}
	lateMonths := portfolio.Rule{Kind: portfolio.Capacity, Months: portfolio.Span{First: january + 6, Last: year.Last}}
	minimum := portfolio.Rule{Kind: portfolio.MinimumShare, Months: year}
	yearly := portfolio.Rule{Kind: portfolio.YearlyCap, Months: year}
	for _, c := range []struct {
		name string
		edit func(*portfolio.Portfolio)
		want portfolio.Diagnosis
	}{
		{"too little money", func(p *portfolio.Portfolio) {
			p.Packages[0].Hours, p.Projects[0].Budget = 600, 5000
		}, portfolio.Diagnosis{
			Shortfalls: short(600, 500), Causes: []portfolio.Rule{theBudget},
			Remedies: []portfolio.Remedy{remedy(change(theBudget, 5000, 6000)), remedy(change(theHours, 600, 500))},
		}},
		{"a cent too little", func(p *portfolio.Portfolio) {
			p.Packages[0].Hours, p.Projects[0].Budget = 600, 5999.99
		}, portfolio.Diagnosis{
			Shortfalls: short(600, 599.999), Causes: []portfolio.Rule{theBudget},
			Remedies: []portfolio.Remedy{remedy(change(theBudget, 5999.99, 6000)), remedy(change(theHours, 600, 599.9))},
		}},
		{"too few hours", func(p *portfolio.Portfolio) { p.Packages[0].Hours = 1260 }, portfolio.Diagnosis{
			Shortfalls: short(1260, 1200), Causes: []portfolio.Rule{theMonths},
			Remedies: []portfolio.Remedy{remedy(change(theMonths, 100, 105)), remedy(change(theHours, 1260, 1200))},
		}},
		{"too little of both", func(p *portfolio.Portfolio) {
			p.Packages[0].Hours, p.Projects[0].Budget = 1260, 5000
		}, portfolio.Diagnosis{
			Shortfalls: short(1260, 500), Causes: []portfolio.Rule{theBudget},
			Remedies: []portfolio.Remedy{
				remedy(change(theMonths, 100, 105), change(theBudget, 5000, 12600)), remedy(change(theHours, 1260, 500)),
			},
		}},
		{"a yearly cap", func(p *portfolio.Portfolio) {
			p.Packages[0].Hours, p.Researchers[0].HoursPerYear = 600, 550
		}, portfolio.Diagnosis{
			Shortfalls: short(600, 550), Causes: []portfolio.Rule{yearly},
			Remedies: []portfolio.Remedy{remedy(change(yearly, 550, 600)), remedy(change(theHours, 600, 550))},
		}},
		{"work after the contract", func(p *portfolio.Portfolio) {
			p.Packages[0].Hours, p.Packages[0].Months, p.Researchers[0].To = 60, lateMonths.Months, (january + 5).LastDay()
		}, portfolio.Diagnosis{
			Shortfalls: short(60, 0), Causes: []portfolio.Rule{lateMonths},
			Remedies: []portfolio.Remedy{remedy(change(lateMonths, 0, 10)), remedy(change(theHours, 60, 0))},
		}},
		{"a minimum share beyond the budget", func(p *portfolio.Portfolio) {
			p.Projects[0].Targets[0].MinShare, p.Projects[0].Budget = 0.5, 4800
		}, portfolio.Diagnosis{
			Conflicts: []portfolio.Breach{{Rule: minimum, Limit: 50, Actual: 40}}, Causes: []portfolio.Rule{theBudget},
			Remedies: []portfolio.Remedy{remedy(change(theBudget, 4800, 6000)), remedy(change(minimum, 0.5, 0.4))},
		}},
		{"work left on a budget already overspent", func(p *portfolio.Portfolio) {
			p.Settings.PlanFrom, p.Projects[0].Budget, p.Packages[0].Hours = january+1, 700, 100
			p.Actuals = []portfolio.Actual{{Month: january, Hours: 90, Cost: 900}}
		}, portfolio.Diagnosis{
			Shortfalls: short(100, 90), Causes: []portfolio.Rule{theBudget},
			Remedies: []portfolio.Remedy{remedy(change(theBudget, 700, 1000)), remedy(change(theHours, 100, 90))},
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := lab(30)
			c.edit(p)
			if diff := cmp.Diff(&c.want, mustFail(t, p).Diagnosis, roughly); diff != "" {
				t.Errorf("-want +got:\n%s", diff)
			}
		})
	}
}

func TestClosestPlanBreaksOnlyWhatItSays(t *testing.T) {
	for name, p := range portfolios(3) {
		if !p.Settings.HardBudgets() {
			continue
		}
		t.Run(name, func(t *testing.T) {
			p = p.ScaleBudgets(0.8)
			p.Packages[0].Hours *= 4
			r := mustFail(t, p)
			said := slices.Concat(r.Diagnosis.Shortfalls, r.Diagnosis.Conflicts)
			for _, b := range audit.Judge(p, r.Plan, nil).Breaches {
				if !slices.ContainsFunc(said, func(s portfolio.Breach) bool {
					return s.Kind == b.Kind && s.Project == b.Project && s.Package == b.Package && s.Researcher == b.Researcher &&
						(s.Kind.Traits().Monthly() || math.Abs(s.Actual-b.Actual) < 1e-3)
				}) {
					t.Errorf("the diagnosis lacks %+v", b)
				}
			}
			if len(r.Diagnosis.Causes) == 0 || len(r.Diagnosis.Remedies) < 2 {
				t.Errorf("%d causes and %d remedies", len(r.Diagnosis.Causes), len(r.Diagnosis.Remedies))
			}
			for _, remedy := range r.Diagnosis.Remedies {
				mustSolve(t, p.With(remedy.Changes...), Options{})
			}
		})
	}
}

func TestBottlenecksAndDetoursOnPaper(t *testing.T) {
	p := lab(30)
	p.Researchers[0].To = (january + 9).LastDay()
	unemployed := portfolio.Rule{Kind: portfolio.Capacity, Months: portfolio.Span{First: january + 10, Last: year.Last}}
	r := mustSolve(t, p, Options{Explain: true})
	// An hour in each of two months is worth the slope of 2 × (y − 30)² at 0.
	necks := []portfolio.Bottleneck{{Rule: unemployed, Price: 120, Step: 1, Gain: 120}}
	if diff := cmp.Diff(necks, r.Bottlenecks, roughly); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
	want := []portfolio.Detour{{Months: unemployed.Months, Target: 30, Cause: unemployed}}
	if diff := cmp.Diff(want, r.Detours, roughly); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}

	p = lab(30)
	p.Packages = append(p.Packages, p.Packages[0])
	p.Packages[0].Hours, p.Packages[1].Name = 600, "WP2"
	want = []portfolio.Detour{{Months: year, Target: 30, Planned: 50, Cause: theHours}}
	if diff := cmp.Diff(want, mustSolve(t, p, Options{Explain: true}).Detours, roughly); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

func TestABottleneckSaysInWhichWorldItIsTight(t *testing.T) {
	cut := lab(30)
	cut.Scenarios = []portfolio.Scenario{{Name: "Cut", Probability: 0.5, Setup: lab(30).Setup}}
	cut.Scenarios[0].Projects[0].Budget = 3000
	bid := lab(80, 60)
	bid.Projects[1].Probability = 0.5
	both := lab(80, 60, 10) // the grants alone are too much
	both.Projects[2].Probability = 0.5
	for name, c := range map[string]struct {
		p    *portfolio.Portfolio
		kind portfolio.RuleKind
		want portfolio.Condition
	}{
		"a scenario's budget":   {cut, portfolio.Budget, portfolio.Condition{Tentative: true, Scenario: "Cut"}},
		"capacity, if won":      {bid, portfolio.Capacity, portfolio.Condition{Tentative: true}},
		"capacity, in any case": {both, portfolio.Capacity, portfolio.Condition{}},
	} {
		got := mustSolve(t, c.p, Options{Explain: true}).Bottlenecks
		if len(got) != 1 || got[0].Kind != c.kind || got[0].When != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestEasingTheTopBottleneckGainsWhatItPredicts(t *testing.T) {
	for seed := range uint64(6) {
		p := generate.Crowded(generate.Options{Projects: 6, Seed: seed}).ScaleBudgets(1 - 0.01*float64(seed%2))
		for i := range p.Projects { // in hours, so that more capacity does not move them
			for k := range p.Projects[i].Targets {
				target := &p.Projects[i].Targets[k]
				target.Share, target.Hours = 0, target.At(p.Researchers[target.Researcher].HoursPerMonth)
			}
		}
		before := mustSolve(t, p, Options{Explain: true})
		top := before.Bottlenecks[0]
		c := portfolio.Change{Rule: top.Rule}
		switch top.Kind {
		case portfolio.Capacity:
			c.To = p.Researchers[top.Researcher].HoursPerMonth + top.Step
		case portfolio.RequiredHours:
			c.To = p.Packages[top.Package].Hours - top.Step
		default:
			c.From, c.To = p.Projects[top.Project].Budget, p.Projects[top.Project].Budget+top.Step
		}
		gain := before.Objective - mustSolve(t, p.With(c), Options{}).Objective
		if gain > top.Gain*(1+1e-6) || gain < 0.9*top.Gain {
			t.Errorf("seed %d: easing %s gains %v, not %v", seed, p.Describe(top.Rule), gain, top.Gain)
		}
	}
}

func TestUnhedgedPlan(t *testing.T) {
	p := lab(80, 80)
	p.Projects[1].Probability = 0.5
	// The grant keeps its 80 hours, and the proposal minimises (b − 80)² + (80 + b − 100)².
	lines := mustSolve(t, p, Options{Explain: true}).Unhedged.Lines
	if diff := cmp.Diff([]float64{80, 50}, []float64{lines[0].Hours[0], lines[1].Hours[0]}, roughly); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
	for name, p := range portfolios(3) {
		r := mustSolve(t, p, Options{Explain: true})
		if (r.Unhedged != nil) != p.Uncertain() {
			t.Fatalf("%s: has an unhedged plan: %v", name, r.Unhedged != nil)
		}
		if p.Uncertain() {
			if v := audit.Judge(p, *r.Unhedged, nil); len(v.Breaches) > 0 || v.Objective < r.Bound {
				t.Errorf("%s: the unhedged plan has breaches %+v and objective %v; the bound is %v",
					name, v.Breaches, v.Objective, r.Bound)
			}
		}
	}
}
