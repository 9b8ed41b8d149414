package audit_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"grantplan/internal/dev/generate"
	"grantplan/internal/rules/audit"
	"grantplan/portfolio"
)

var (
	january = portfolio.NewMonth(2027, time.January)
	quarter = portfolio.Span{First: january, Last: january + 2}
	inf     = math.Inf(1)
)

// solo is one researcher who has 100 hours a month at 10, with a target of 40, on one work package of 120 hours
// in the first quarter.
func solo() *portfolio.Portfolio {
	return &portfolio.Portfolio{
		Setup: portfolio.Setup{
			Researchers: []portfolio.Researcher{{Name: "Ada", HourlyCost: 10, HoursPerMonth: 100, HoursPerYear: inf}},
			Projects: []portfolio.Project{{
				Name: "P", Budget: 2000, Probability: 1, Funder: portfolio.NoFunder,
				Targets: []portfolio.Target{{Months: portfolio.Always(), Share: 0.4, MaxShare: inf}},
			}},
			Packages: []portfolio.WorkPackage{{Name: "WP1", Months: quarter, Hours: 120, Team: []portfolio.ResearcherID{0}}},
		},
		Settings: portfolio.Settings{TargetWeight: 1, OverspendWeight: inf, ShortfallWeight: 1, OverloadWeight: 1},
	}
}

func planOf(p *portfolio.Portfolio, hours ...float64) portfolio.Plan {
	plan := audit.Blank(p)
	copy(plan.Lines[0].Hours, hours)
	return plan
}

func TestBreaches(t *testing.T) {
	type rule = portfolio.Rule
	february := portfolio.Span{First: january + 1, Last: january + 1}
	book := func(p *portfolio.Portfolio, hours float64) {
		p.Settings.PlanFrom = january + 1
		p.Actuals = []portfolio.Actual{{Month: january, Hours: hours, Cost: 10 * hours}}
	}
	for _, c := range []struct {
		name          string
		edit          func(*portfolio.Portfolio)
		hours         []float64
		rule          rule
		limit, actual float64
	}{
		{name: "none", hours: []float64{40, 40, 40}},
		{name: "within tolerance", hours: []float64{40, 40, 39.99995}},
		{"required hours", nil, []float64{40, 40, 39.999}, rule{Kind: portfolio.RequiredHours}, 120, 119.999},
		{"capacity", nil, []float64{10, 101, 10}, rule{Kind: portfolio.Capacity, Months: february}, 100, 101},
		{"budget", nil, []float64{70, 70, 70}, rule{Kind: portfolio.Budget}, 2000, 2100},
		{name: "soft budget", hours: []float64{70, 70, 70},
			edit: func(p *portfolio.Portfolio) { p.Settings.OverspendWeight = 1 }},
		{"a proposal's budget is hard, but not its hours",
			func(p *portfolio.Portfolio) { p.Projects[0].Probability = 0.5 },
			[]float64{0, 210, 0}, rule{Kind: portfolio.Budget}, 2000, 2100},
		{"period budget",
			func(p *portfolio.Portfolio) {
				p.Projects[0].PeriodBudgets = []portfolio.PeriodBudget{{Months: february, Budget: 300}}
			},
			[]float64{40, 40, 40}, rule{Kind: portfolio.PeriodCap, Months: february}, 300, 400},
		{"minimum share", func(p *portfolio.Portfolio) { p.Projects[0].Targets[0].MinShare = 0.3 },
			[]float64{50, 20, 50}, rule{Kind: portfolio.MinimumShare, Months: february}, 30, 20},
		{"maximum share", func(p *portfolio.Portfolio) { p.Projects[0].Targets[0].MaxShare = 0.5 },
			[]float64{30, 60, 30}, rule{Kind: portfolio.MaximumShare, Months: february}, 50, 60},
		{"yearly cap with booked hours", func(p *portfolio.Portfolio) { book(p, 60); p.Researchers[0].HoursPerYear = 130 },
			[]float64{40, 40}, rule{Kind: portfolio.YearlyCap, Months: january.YearFrom(time.January)}, 130, 140},
		{name: "a yearly cap that is already exceeded", hours: []float64{0, 0},
			edit: func(p *portfolio.Portfolio) { book(p, 150); p.Researchers[0].HoursPerYear = 130 }},
		{"funder's year",
			func(p *portfolio.Portfolio) {
				p.Funders, p.Projects[0].Funder = []portfolio.Funder{{HoursPerYear: 70, YearStart: time.February}}, 0
			},
			[]float64{40, 40, 40},
			rule{Kind: portfolio.FunderCeiling, Months: portfolio.Span{First: january + 1, Last: january + 12}}, 70, 80},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := solo()
			if c.edit != nil {
				c.edit(p)
			}
			var want []portfolio.Breach
			if c.rule.Kind != "" {
				want = append(want, portfolio.Breach{Rule: c.rule, Limit: c.limit, Actual: c.actual})
			}
			v := audit.Judge(p, planOf(p, c.hours...), nil)
			if diff := cmp.Diff(want, v.Breaches, cmpopts.EquateApprox(0, 1e-9)); diff != "" || v.Valid() != (want == nil) {
				t.Errorf("valid: %v; breaches:\n%s", v.Valid(), diff)
			}
		})
	}
}

func TestStrayHoursMakeAPlanInvalid(t *testing.T) {
	p := solo()
	for want, hours := range map[float64][]float64{2: {62, -2, 60}, 7: {40, 40, 40, 7}} {
		plan := portfolio.Plan{Lines: []portfolio.Line{{First: january, Hours: hours}}}
		if v := audit.Judge(p, plan, nil); v.Valid() || v.Stray != want || len(v.Breaches) > 0 {
			t.Errorf("%v: %+v", hours, v)
		}
	}
}

func TestStabilityCountsTheOpenCellsOfBothPlans(t *testing.T) {
	p := solo()
	p.Settings.StabilityWeight = 2
	previous := map[portfolio.Cell]float64{{Month: january - 1}: 99, {Month: january}: 37, {Month: january + 1}: 0}
	v := audit.Judge(p, planOf(p, 40, 40, 45), previous)
	if want := (audit.Parts{Targets: 25, Stability: 2 * (3*3 + 40*40)}); v.Parts != want || v.Objective != 25+3218 {
		t.Errorf("got %+v, want %+v", v, want)
	}
}

func TestRoundedPlansMustKeepBudgetsAsPrinted(t *testing.T) {
	p := solo()
	p.Researchers[0].HourlyCost = 10.02 // 40.25 hours cost 403.305, printed as 403.31
	p.Projects[0].Budget = 1209.92
	m, plan := audit.NewModel(p), planOf(p, 40.25, 40.25, 40.25)
	if v := m.Judge(plan, nil); !v.Valid() {
		t.Errorf("the exact cost of 1,209.915 is within the budget, but: %+v", v.Breaches)
	}
	want := []portfolio.Breach{{Rule: portfolio.Rule{Kind: portfolio.Budget}, Limit: 1209.92, Actual: 1209.93}}
	if diff := cmp.Diff(want, m.JudgeRounded(plan, nil).Breaches); diff != "" {
		t.Error(diff)
	}
}

func TestManyProposalsOnOneMonthAreSampled(t *testing.T) {
	for proposals, sampled := range map[int]bool{10: false, 12: true} {
		p := solo()
		project, pkg := p.Projects[0], p.Packages[0]
		p.Projects, p.Packages = nil, nil
		for i := range proposals {
			project.Name, project.Probability, pkg.Project = fmt.Sprint("P", i), 0.5, portfolio.ProjectID(i)
			p.Projects, p.Packages = append(p.Projects, project), append(p.Packages, pkg)
		}
		plan := audit.Blank(p)
		for _, line := range plan.Lines {
			copy(line.Hours, []float64{40, 40, 40})
		}
		v := audit.Judge(p, plan, nil)
		exact, _ := everyWorld(p, plan)
		if off := math.Abs(v.Objective/exact - 1); v.Sampled != sampled || off > 0.05 || !sampled && off > 1e-12 {
			t.Errorf("%d proposals: sampled %v, objective %v, exactly %v", proposals, v.Sampled, v.Objective, exact)
		}
	}
}

func TestJudgeAgreesWithListingEveryWorld(t *testing.T) {
	for seed := range uint64(12) {
		p := generate.Crowded(generate.Options{
			Projects: 5, Seed: seed, Pending: int(seed % 4), Rules: true, Booked: seed%2 == 0, Scenarios: seed%3 > 0,
			Funders: seed > 3,
		})
		p.Settings.ShortfallWeight, p.Settings.OverloadWeight = 2, 3
		if seed%5 == 0 {
			p.Settings.OverspendWeight = 1e-3
		}
		random, plan := rand.New(rand.NewPCG(seed, 0)), audit.Blank(p)
		for _, line := range plan.Lines {
			most := 80 * random.Float64()
			for k := range line.Hours {
				line.Hours[k] = most * random.Float64()
			}
		}
		v := audit.Judge(p, plan, nil)
		objective, misses := everyWorld(p, plan)
		got := map[portfolio.Rule]float64{}
		for _, b := range v.Breaches {
			got[b.Rule] = b.Size()
		}
		if math.Abs(v.Objective/objective-1) > 1e-10 {
			t.Errorf("seed %d: objective %v, want %v", seed, v.Objective, objective)
		}
		if diff := cmp.Diff(misses, got, cmpopts.EquateApprox(1e-10, 1e-7)); diff != "" || len(misses) == 0 {
			t.Errorf("seed %d: %d misses:\n%s", seed, len(misses), diff)
		}
	}
}

func BenchmarkJudge(b *testing.B) {
	p := generate.Paper(1000, 1)
	plan := audit.Blank(p)
	for b.Loop() {
		audit.Judge(p, plan, nil)
	}
}

func TestNoWorse(t *testing.T) {
	for _, c := range []struct {
		objective, optimum, step float64
		want                     bool
	}{
		{1e-9, 0, 1, true}, {1e-4, 0, 0, false}, {1e11 + 2, 1e11, 0, true}, {1e11 + 2, 1e11, 0.01, false},
	} {
		if got := audit.NoWorse(c.objective, c.optimum, portfolio.Settings{TargetWeight: 1, RoundTo: c.step}); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
