package steady_test

import (
	"context"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"grantplan/formulate"
	"grantplan/formulate/internal/steady"
	"grantplan/internal/dev/generate"
	"grantplan/internal/dev/long"
	"grantplan/internal/rules/audit"
	"grantplan/internal/rules/funds"
	"grantplan/internal/rules/salaries"
	"grantplan/internal/rules/shares"
	"grantplan/portfolio"
)

func group(o generate.GroupOptions, step float64) *portfolio.Portfolio {
	p := generate.Group(o)
	p.Settings.RoundSharesTo = step
	return p
}

func plan(tb testing.TB, p *portfolio.Portfolio, o formulate.Options) *portfolio.Result {
	tb.Helper()
	result, err := formulate.Plan(tb.Context(), p, o)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

// checkSteps fails unless a result keeps the hard rules in whole steps.
func checkSteps(t *testing.T, p *portfolio.Portfolio, result *portfolio.Result) {
	t.Helper()
	if v := audit.Judge(p, result.Plan, nil); result.Status != portfolio.Feasible || !v.Valid() {
		t.Fatalf("the status is %s, with the breaches %+v", result.Status, v.Breaches)
	}
	for _, s := range slices.Concat(slices.Concat(shares.Planned(p, result.Plan)...)...) {
		if steps := s.Share / p.Settings.RoundSharesTo; math.Abs(steps-math.Round(steps)) > 1e-9 {
			t.Fatalf("a share is %v steps", steps)
		}
	}
}

// costsTooMuch reports whether a plan is further from the best than rounding may take it.
func costsTooMuch(p *portfolio.Portfolio, rounded, best portfolio.Plan) bool {
	var allowed, behind float64
	for _, fund := range funds.Of(p, &p.Setup) {
		allowed += fund.Left(portfolio.Latest) / 100
	}
	allowed = max(allowed, 1)
	got, want := salaries.Measure(p, rounded), salaries.Measure(p, best)
	for m, gap := range got.Gaps {
		behind += gap - want.Gaps[m]
		if behind > allowed || gap > 1 && slices.Max(want.Gaps[m:min(m+2, len(want.Gaps))]) <= 1 {
			return true
		}
	}
	return got.FromReserves > want.FromReserves+allowed || got.UnpaidCommitments > want.UnpaidCommitments+allowed ||
		got.UnpaidCommitments > 1 && want.UnpaidCommitments <= 1
}

func TestRandomGroupsKeepTheRulesOrSayWhatItCosts(t *testing.T) {
	for seed := range long.Pick[uint64](6, 90) {
		awkward, step := seed%2 == 1, []float64{0.01, 0.05, 0.1}[seed%3]
		t.Run(strconv.Itoa(int(seed)), func(t *testing.T) {
			p := group(generate.GroupOptions{People: 7, Months: 24, Seed: seed, Awkward: awkward}, step)
			best, err := formulate.Solve(t.Context(), p, formulate.Options{})
			if err != nil {
				t.Fatal(err)
			} else if best.Status == portfolio.Infeasible {
				t.Skip("the hard rules contradict each other")
			}
			result := plan(t, p, formulate.Options{})
			checkSteps(t, p, result)
			coarse := costsTooMuch(p, result.Plan, best.Plan)
			if coarse != result.Steady.Coarse || coarse && step < 0.1 { // commitments are in steps of 5%
				t.Errorf("it costs too much: %v; the account is %+v", coarse, result.Steady)
			}
		})
	}
}

const first = portfolio.Month(2027 * 12)

var year = portfolio.Span{First: first, Last: first + 11}

// kim returns a year in which Kim costs 1,000 a month and is all on KELP today, but could move to MOSS.
func kim(kelp, moss, step float64) *portfolio.Portfolio {
	p := &portfolio.Portfolio{Settings: group(generate.GroupOptions{People: 5}, step).Settings}
	p.Researchers = []portfolio.Researcher{
		{Name: "Kim", HourlyCost: 10, HoursPerMonth: 100, HoursPerYear: math.Inf(1), Cover: new(1.0)},
	}
	for i, name := range []string{"KELP", "MOSS"} {
		p.Projects = append(p.Projects, portfolio.Project{
			Name: name, Probability: 1, Funder: portfolio.NoFunder, Balance: new([]float64{kelp, moss}[i]),
			Targets: []portfolio.Target{{Months: year, Share: float64(1 - i), MaxShare: math.Inf(1)}},
		})
		p.Packages = append(p.Packages, portfolio.WorkPackage{
			Project: portfolio.ProjectID(i), Name: "All", Months: year, Team: []portfolio.ResearcherID{0},
		})
	}
	return p
}

func TestFewestChangesForOnePerson(t *testing.T) {
	for name, c := range map[string]struct {
		p       *portfolio.Portfolio
		edit    func(*portfolio.Portfolio)
		changes int
		coarse  bool
	}{
		"the money lasts":         {p: kim(12000, 9000, 0.05)},
		"one grant after another": {p: kim(7000, 5000, 0.05), changes: 1},
		"a move during leave is free": {p: kim(5000, 6000, 0.05), edit: func(p *portfolio.Portfolio) {
			leave := portfolio.Span{First: first + 5, Last: first + 5}
			p.Researchers[0].Changes = []portfolio.Availability{{Months: leave, HoursPerMonth: new(0.0)}}
		}},
		"no whole number of steps is 100%": {p: kim(12000, 0, 0.03), changes: 1, coarse: true},
		"a commitment is rounded up": {p: kim(12000, 0, 0.05), changes: 1, edit: func(p *portfolio.Portfolio) {
			p.Researchers[0].Cover, p.Projects[0].Targets[0].Share = nil, 0.125
		}},
		"or down, for lack of money": {p: kim(1500, 0, 0.05), changes: 2, coarse: true, edit: func(p *portfolio.Portfolio) {
			p.Researchers[0].Cover, p.Projects[0].Targets[0].Share = nil, 0.125
		}},
	} {
		t.Run(name, func(t *testing.T) {
			if c.edit != nil {
				c.edit(c.p)
			}
			result := plan(t, c.p, formulate.Options{})
			checkSteps(t, c.p, result)
			if changes := shares.Changes(c.p, result.Plan, nil); len(changes) != c.changes || result.Steady.Coarse != c.coarse {
				t.Errorf("the changes are %v, and the account is %+v", changes, result.Steady)
			}
		})
	}
}

// MOSS has hours enough for each of its work packages, and for all three, long before it has enough for the first two.
func TestWorkPackagesThatCompeteForHours(t *testing.T) {
	p := kim(12000, 12000, 0.05)
	moss := p.Packages[1]
	p.Packages = p.Packages[:1]
	for i, months := range []portfolio.Span{{First: first, Last: first + 3}, {First: first, Last: first + 3}, year} {
		moss.Name, moss.Months, moss.Hours = "WP"+strconv.Itoa(i+1), months, []float64{150, 170, 10}[i]
		p.Packages = append(p.Packages, moss)
	}
	result := plan(t, p, formulate.Options{})
	checkSteps(t, p, result)
	if changes := shares.Changes(p, result.Plan, nil); len(changes) != 1 {
		t.Errorf("the changes are %v", changes)
	}
}

func TestNoStepBetweenTheBounds(t *testing.T) {
	p := kim(12000, 12000, 0.05)
	p.Projects[1].Targets[0].MinShare, p.Projects[1].Targets[0].MaxShare = 0.12, 0.13
	result := plan(t, p, formulate.Options{})
	if result.Status != portfolio.Stopped || result.Steady.Missed[0].Kind != portfolio.MinimumShare {
		t.Errorf("the status is %s, and the account is %+v", result.Status, result.Steady)
	}
}

func TestThePreviousPlanIsKeptOnlyWhileItIsGood(t *testing.T) {
	for _, step := range []float64{0, 0.05} {
		previous := formulate.Options{PreviousPlan: plan(t, kim(7000, 5000, step), formulate.Options{}).Plan}
		for name, c := range map[string]struct {
			p    *portfolio.Portfolio
			edit func(*portfolio.Portfolio)
			kept bool
		}{
			"more money": {p: kim(12000, 5000, step), kept: true},
			"less money": {p: kim(6000, 9000, step)},
			"a grant became a reserve": {
				p: kim(12000, 5000, step), edit: func(p *portfolio.Portfolio) { p.Projects[1].Reserve = true },
			},
			"no more Cover": {p: kim(7000, 5000, step), edit: func(p *portfolio.Portfolio) {
				p.Researchers[0].Cover, p.Projects[0].Targets[0].Share = nil, 0
			}},
		} {
			if c.edit != nil {
				c.edit(c.p)
			}
			result := plan(t, c.p, previous)
			kept := result.Steady != nil && result.Steady.Kept
			if kept != c.kept || kept != reflect.DeepEqual(result.Plan, previous.PreviousPlan) {
				t.Errorf("%s, in steps of %v: the account is %+v", name, step, result.Steady)
			}
		}
	}
}

// The previous plan draws 1,000 more on a reserve than the best one: over 2% of today's money, but not of 60,000.
func TestAKeptPlanIsJudgedByTheMoneyThatItStartedWith(t *testing.T) {
	previous := plan(t, kim(7000, 5000, 0.05), formulate.Options{}).Plan
	p := kim(8000, 5000, 0.05)
	p.Projects[1].Reserve = true
	for _, c := range []struct {
		before, after float64
		kept          bool
	}{{0, 13000, false}, {40000, 13000, false}, {60000, 60000, true}} {
		got := plan(t, p, formulate.Options{PreviousPlan: previous, PreviousMoney: c.before}).Steady
		if got.Kept != c.kept || got.StartingMoney != c.after || got.Coarse {
			t.Errorf("with %v at the start, the account is %+v", c.before, got)
		}
	}
}

func TestALittleLessMoneyBringsFewNewChanges(t *testing.T) {
	p := group(generate.GroupOptions{People: 10, Months: 30, Seed: 1}, 0.01)
	before := plan(t, p, formulate.Options{})
	*p.Projects[0].Balance *= 0.95
	after := plan(t, p, formulate.Options{PreviousPlan: before.Plan})
	old := shares.Changes(p, before.Plan, nil)
	added := slices.DeleteFunc(shares.Changes(p, after.Plan, nil), func(c shares.Change) bool {
		return slices.ContainsFunc(old, func(d shares.Change) bool {
			return c.Researcher == d.Researcher && c.Month == d.Month && c.After.Equal(d.After)
		})
	})
	if after.Steady.Kept || len(added) > len(old)/2 {
		t.Errorf("%d changes are new, after %d; the account is %+v", len(added), len(old), after.Steady)
	}
}

func TestSamePlanOnAnyNumberOfCores(t *testing.T) {
	p := group(generate.GroupOptions{People: 6, Months: 18, Seed: 2}, 0.01)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := plan(t, p, formulate.Options{})
	runtime.GOMAXPROCS(4)
	if got := plan(t, p, formulate.Options{}); !reflect.DeepEqual(got, want) {
		t.Error("the results differ")
	}
}

func TestAnEndedContextGivesNoPlan(t *testing.T) {
	p := kim(7000, 5000, 0.05)
	best, err := formulate.Solve(t.Context(), p, formulate.Options{})
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := steady.Plan(ctx, steady.Task{Portfolio: p, Unrounded: best})
	if err != nil || result.Status != portfolio.Stopped || len(result.Plan.Lines) > 0 {
		t.Errorf("got %+v, %v", result, err)
	}
}

// BenchmarkPlan times the rounding alone.
func BenchmarkPlan(b *testing.B) {
	for _, people := range []int{10, 40, 400} {
		b.Run(strconv.Itoa(people), func(b *testing.B) {
			p := group(generate.GroupOptions{People: people, Seed: 1}, 0.01)
			best, err := formulate.Solve(b.Context(), p, formulate.Options{})
			var result *portfolio.Result
			for err == nil && b.Loop() {
				result, err = steady.Plan(b.Context(), steady.Task{Portfolio: p, Unrounded: best})
			}
			if err != nil || result.Steady.Coarse {
				b.Fatal(err, "or the plan costs too much")
			}
			b.ReportMetric(float64(len(shares.Changes(p, result.Plan, nil))), "changes")
		})
	}
}
