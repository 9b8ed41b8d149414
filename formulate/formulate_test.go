package formulate

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"
	"time"

	"grantplan/internal/dev/generate"
	"grantplan/internal/rules/audit"
	"grantplan/internal/rules/chance"
	"grantplan/portfolio"
)

// portfolios returns small portfolios of every kind, for some seeds.
func portfolios(seeds uint64) map[string]*portfolio.Portfolio {
	all := map[string]*portfolio.Portfolio{}
	for seed := range seeds {
		for name, o := range map[string]generate.Options{
			"crowded":    {},
			"rules":      {Rules: true, Booked: true},
			"proposals":  {Pending: 4, Rules: true},
			"everything": {Pending: 2, Rules: true, Funders: true, Booked: true, Scenarios: true},
		} {
			o.Projects, o.Seed = 5, seed
			all[fmt.Sprint(name, seed)] = generate.Crowded(o)
		}
		all[fmt.Sprint("paper", seed)] = generate.Paper(2, seed)
	}
	return all
}

// mustSolve fails the test unless the plan is optimal, and audit agrees with all that is claimed for it.
func mustSolve(t testing.TB, p *portfolio.Portfolio, o Options) *portfolio.Result {
	t.Helper()
	r, err := Solve(t.Context(), p, o)
	return mustBeOptimal(t, p, o, r, err)
}

func mustBeOptimal(t testing.TB, p *portfolio.Portfolio, o Options, r *portfolio.Result, err error) *portfolio.Result {
	t.Helper()
	if err != nil {
		t.Fatalf("with %+v: %v", p.Settings, err)
	}
	if r.Status != portfolio.Optimal {
		t.Fatalf("with %+v: result %v", p.Settings, r.Status)
	}
	v, allowed := audit.Judge(p, r.Plan, o.Previous), 1e-5+2e-7*r.Objective
	if len(v.Breaches) > 0 || v.Stray > 0 {
		t.Fatalf("with %+v: breaches %+v, stray hours %+v", p.Settings, v.Breaches, v.Stray)
	}
	if math.Abs(v.Objective-r.Objective) > allowed || r.Bound > r.Objective || r.Bound < r.Objective-allowed {
		t.Fatalf("with %+v: objective %v and bound %v; audit finds %v", p.Settings, r.Objective, r.Bound, v.Objective)
	}
	if v.Sampled != r.Sampled {
		t.Fatalf("sampled is %v; audit finds %v", r.Sampled, v.Sampled)
	}
	return r
}

var january = portfolio.NewMonth(2027, time.January)

// lab returns one researcher with 100 hours a month at 10 an hour, and for each target, in hours a month, a
// project with one work package that runs through 2027 and needs nothing.
func lab(targets ...float64) *portfolio.Portfolio {
	p := &portfolio.Portfolio{Settings: portfolio.Settings{
		TargetWeight: 1, OverspendWeight: hard, ShortfallWeight: 1, OverloadWeight: 1, BudgetScale: 1,
	}}
	p.Researchers = []portfolio.Researcher{{Name: "R", HourlyCost: 10, HoursPerMonth: 100, HoursPerYear: math.Inf(1)}}
	for i, hours := range targets {
		p.Projects = append(p.Projects, portfolio.Project{
			Name: fmt.Sprint("P", i), Budget: 1e6, Probability: 1, Funder: portfolio.NoFunder,
			Targets: []portfolio.Target{{Months: portfolio.Always(), Hours: hours, MaxShare: math.Inf(1)}},
		})
		p.Packages = append(p.Packages, portfolio.WorkPackage{
			Project: portfolio.ProjectID(i), Name: "WP1", Months: january.YearFrom(time.January),
			Team: []portfolio.ResearcherID{0},
		})
	}
	return p
}

func TestPlansWorkedOutOnPaper(t *testing.T) {
	for _, c := range []struct {
		name    string
		targets []float64
		edit    func(*portfolio.Portfolio)
		march   []float64 // hours of each line
	}{
		{"targets that fit", []float64{30, 0}, nil, []float64{30, 0}},
		{"an overload is shared equally", []float64{90, 40}, nil, []float64{75, 25}},
		{"required hours", []float64{30}, func(p *portfolio.Portfolio) { p.Packages[0].Hours = 600 }, []float64{50}},
		{"all the capacity", []float64{30}, func(p *portfolio.Portfolio) { p.Packages[0].Hours = 1200 }, []float64{100}},
		{"a hard budget", []float64{30}, func(p *portfolio.Portfolio) { p.Projects[0].Budget = 2400 }, []float64{20}},
		{"no budget", []float64{30}, func(p *portfolio.Portfolio) { p.Projects[0].Budget = 0 }, []float64{0}},
		{"a soft budget", []float64{30}, func(p *portfolio.Portfolio) {
			p.Projects[0].Budget, p.Settings.OverspendWeight = 2400, 1.0/1200 // 12(y−30)² + (120y−2400)²/1200
		}, []float64{25}},
		{"a proposal at even odds", []float64{80, 80}, func(p *portfolio.Portfolio) {
			p.Projects[1].Probability = 0.5 // (a−80)² + ½(b−80)² + ½(a+b−100)²
		}, []float64{68, 56}},
		{"a lost proposal", []float64{80, 80}, func(p *portfolio.Portfolio) {
			p.Projects[1].Probability = 0
		}, []float64{80, 0}},
		{"a split by pace", []float64{40}, func(p *portfolio.Portfolio) {
			p.Packages = append(p.Packages, p.Packages[0])
			p.Packages[0].Hours, p.Packages[1].Hours, p.Packages[1].Name = 60, 180, "WP2"
		}, []float64{10, 30}},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := lab(c.targets...)
			if c.edit != nil {
				c.edit(p)
			}
			for k, line := range mustSolve(t, p, Options{Explain: true}).Plan.Lines {
				if got, want := line.Hours[2], c.march[k]; math.Abs(got-want) > 1e-7 || want == 0 && got != 0 {
					t.Errorf("line %d has %v hours, want %v", k, got, want)
				}
			}
		})
	}
}

func TestAnyWeights(t *testing.T) {
	weights := []float64{0, 1e-6, 1e-3, 1, 1e3, 1e6}
	for name, p := range portfolios(4) {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(len(name)), uint64(name[len(name)-1])))
			for range 8 {
				q := p.ScaleBudgets([]float64{1, 1.05, 3}[random.IntN(3)])
				s := &q.Settings
				for _, w := range []*float64{&s.UnderspendWeight, &s.OverspendWeight, &s.ShortfallWeight, &s.OverloadWeight} {
					*w = weights[random.IntN(len(weights))]
				}
				s.TargetWeight = weights[1+random.IntN(len(weights)-1)]
				if p.Settings.HardBudgets() && random.IntN(2) == 0 {
					s.OverspendWeight = hard
				}
				mustSolve(t, q, Options{})
			}
		})
	}
}

// shuffled renumbers the researchers and work packages, and reorders every list whose order means nothing.
func shuffled(p *portfolio.Portfolio) (q *portfolio.Portfolio, researchers, packages []int) {
	random := rand.New(rand.NewPCG(7, 7))
	researchers, packages = random.Perm(len(p.Researchers)), random.Perm(len(p.Packages))
	renumber := func(s portfolio.Setup) portfolio.Setup {
		t := portfolio.Setup{
			Researchers: slices.Clone(s.Researchers), Projects: slices.Clone(s.Projects), Packages: slices.Clone(s.Packages),
		}
		for i, r := range s.Researchers {
			t.Researchers[researchers[i]] = r
		}
		for i, w := range s.Packages {
			w.Team = slices.Clone(w.Team)
			for k, r := range w.Team {
				w.Team[k] = portfolio.ResearcherID(researchers[r])
			}
			slices.Sort(w.Team)
			t.Packages[packages[i]] = w
		}
		for i := range t.Projects {
			project := &t.Projects[i]
			project.Targets, project.PeriodBudgets = reversed(project.Targets), reversed(project.PeriodBudgets)
			for k, target := range project.Targets {
				project.Targets[k].Researcher = portfolio.ResearcherID(researchers[target.Researcher])
			}
		}
		return t
	}
	q = &portfolio.Portfolio{
		Setup: renumber(p.Setup), Scenarios: reversed(p.Scenarios), Actuals: reversed(p.Actuals),
		Funders: p.Funders, SalaryCaps: reversed(p.SalaryCaps), Settings: p.Settings,
	}
	for i, s := range q.Scenarios {
		q.Scenarios[i].Setup = renumber(s.Setup)
	}
	for i, a := range q.Actuals {
		q.Actuals[i].Package = portfolio.PackageID(packages[a.Package])
		q.Actuals[i].Researcher = portfolio.ResearcherID(researchers[a.Researcher])
	}
	return q, researchers, packages
}

func reversed[T any](list []T) []T {
	list = slices.Clone(list)
	slices.Reverse(list)
	return list
}

func TestOrderOfRowsChangesNothing(t *testing.T) {
	for name, p := range portfolios(2) {
		q, researchers, packages := shuffled(p)
		after := linesByPackage(mustSolve(t, q, Options{}).Plan, len(q.Packages))
		for _, line := range mustSolve(t, p, Options{}).Plan.Lines {
			twin := after.find(portfolio.PackageID(packages[line.Package]), portfolio.ResearcherID(researchers[line.Researcher]))
			if !slices.Equal(line.Hours, twin.Hours) {
				t.Fatalf("%s: %v became %v", name, line.Hours, twin.Hours)
			}
		}
	}
}

func TestSamePlanOnAnyNumberOfCores(t *testing.T) {
	p := generate.Crowded(generate.Options{Projects: 150, Seed: 1, Pending: 10, Rules: true})
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := mustSolve(t, p, Options{})
	runtime.GOMAXPROCS(4)
	if four := mustSolve(t, p, Options{}); !reflect.DeepEqual(one, four) {
		t.Error("the results on one core and on four differ")
	}
}

func TestManyOverlappingProposalsAreSampled(t *testing.T) {
	for _, proposals := range []int{chance.ExactLimit, chance.ExactLimit + 1} {
		p := lab(slices.Repeat([]float64{25}, proposals)...)
		p.Researchers[0].HoursPerYear = 1000
		for i := range p.Projects {
			p.Projects[i].Probability = 0.3 + 0.04*float64(i)
		}
		if r := mustSolve(t, p, Options{}); r.Sampled != (proposals > chance.ExactLimit) {
			t.Errorf("%d proposals: sampled is %v", proposals, r.Sampled)
		}
	}
}

func TestScenariosThatLeaveNoChanceOfNone(t *testing.T) {
	p := generate.Crowded(generate.Options{Projects: 5, Seed: 1, Scenarios: true})
	for i := range p.Scenarios {
		p.Scenarios[i].Probability = 0
	}
	for i := range p.Scenarios {
		p.Scenarios[i].Probability = 1
		mustSolve(t, p, Options{Explain: true})
		p.Scenarios[i].Probability = 0
	}
}

func TestNothingLeftToPlan(t *testing.T) {
	p := lab(30)
	p.Settings.PlanFrom = january + 12
	if r := mustSolve(t, p, Options{Explain: true}); len(r.Plan.Lines) != 0 || r.Objective != 0 {
		t.Errorf("result %+v", r)
	}
}

func TestCancelledPlanIsNotCalledOptimal(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p := generate.Crowded(generate.Options{Projects: 10, Seed: 1})
	r, err := Solve(ctx, p, Options{Explain: true, Progress: func(float64) { cancel() }})
	if err != nil || r.Status != portfolio.Stopped || len(r.Plan.Lines) > 0 {
		t.Errorf("status %v with %d lines, error %v", r.Status, len(r.Plan.Lines), err)
	}
}
