package formulate

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"grantplan/internal/dev/generate"
	"grantplan/internal/dev/long"
	"grantplan/internal/rules/audit"
	"grantplan/internal/rules/salaries"
	"grantplan/portfolio"
)

// payroll returns grants with the given balances that run through 2027. All can pay one researcher, who has a full
// Cover, costs 1,000 a month and is on the first today.
func payroll(balances ...float64) *portfolio.Portfolio {
	today := make([]float64, len(balances))
	today[0] = 100
	p := lab(today...)
	p.Settings.Aim, p.Settings.PlanFrom, p.Settings.BalancesAsOf = portfolio.SalariesAim, january, january-1
	p.Settings.CoverWeight, p.Researchers[0].Cover = 10, new(1.0)
	for i := range balances {
		p.Projects[i].Balance = &balances[i]
	}
	return p
}

// hire adds someone like the first researcher to a project, with a target in hours a month.
func hire(p *portfolio.Portfolio, project int, hours float64, cover *float64) {
	id, person := portfolio.ResearcherID(len(p.Researchers)), p.Researchers[0]
	person.Name, person.Cover = fmt.Sprint("R", id), cover
	p.Researchers, p.Packages[project].Team = append(p.Researchers, person), append(p.Packages[project].Team, id)
	p.Projects[project].Targets = append(p.Projects[project].Targets,
		portfolio.Target{Researcher: id, Months: portfolio.Always(), Hours: hours, MaxShare: math.Inf(1)})
}

func TestSalariesArePaidInTheOrderOfTheGoals(t *testing.T) {
	for _, c := range []struct {
		name                  string
		balances              []float64
		change                func(*portfolio.Portfolio)
		months                portfolio.Month // paid in full
		unpaid, gap, reserves float64
	}{
		{name: "the money runs out", balances: []float64{5500}, months: 5, gap: 6500},
		{name: "it just suffices", balances: []float64{5000, 7000}, months: 12},
		{name: "no money", balances: []float64{0}, gap: 12000},
		{name: "a debt is not another grant's", balances: []float64{-3000, 2000}, months: 2, gap: 10000},
		{name: "the grant that ends first is spent first", balances: []float64{9000, 3000}, months: 12,
			change: func(p *portfolio.Portfolio) { p.Packages[1].Months.Last = january + 2 }},
		{name: "reserves come last", balances: []float64{1e6, 10500}, months: 12, reserves: 1500,
			change: func(p *portfolio.Portfolio) { p.Projects[0].Reserve = true }},
		{name: "commitments come first", balances: []float64{6200}, months: 5, gap: 7000,
			change: func(p *portfolio.Portfolio) { hire(p, 0, 10, nil) }},
		{name: "commitments take it all", balances: []float64{1000}, unpaid: 200, gap: 12000,
			change: func(p *portfolio.Portfolio) { hire(p, 0, 10, nil) }},
		{name: "an instalment comes late", balances: []float64{2000}, months: 2, gap: 4000,
			change: func(p *portfolio.Portfolio) {
				p.Projects[0].Instalments = []portfolio.Instalment{{Month: january + 6, Amount: 1e5}}
			}},
		{name: "leave costs nothing", balances: []float64{5000}, months: 8, gap: 4000,
			change: func(p *portfolio.Portfolio) {
				leave := portfolio.Availability{Months: portfolio.Span{First: january, Last: january + 2}, HoursPerMonth: new(0.0)}
				p.Researchers[0].Changes = []portfolio.Availability{leave}
			}},
		{name: "a dear month comes before two cheap ones", balances: []float64{11000}, months: 1, gap: 22000,
			change: func(p *portfolio.Portfolio) { // tuition makes the second person take ten times their cost
				hire(p, 0, 100, new(1.0))
				p.Researchers[1].Tuition = 12 * 9000
			}},
		{name: "someone has no grant", balances: []float64{1e6}, gap: 12000,
			change: func(p *portfolio.Portfolio) {
				p.Researchers = append(p.Researchers, p.Researchers[0])
				p.Researchers[1].Name = "S"
			}},
		{name: "required hours keep money for later", balances: []float64{4000, 0}, months: 2, gap: 8000,
			change: func(p *portfolio.Portfolio) {
				p.Packages[1].Project, p.Packages[1].Name, p.Packages[1].Hours = 0, "Late", 200
				p.Packages[1].Months.First = january + 9
			}},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := payroll(c.balances...)
			if c.change != nil {
				c.change(p)
			}
			s := mustSolve(t, p, Options{}).Salaries
			miss := max(math.Abs(s.UnpaidCommitments-c.unpaid), math.Abs(s.Gap-c.gap), math.Abs(s.FromReserves-c.reserves))
			if s.Until != january+c.months-1 || s.Short() != (c.months < 12) || !s.Proved || miss > 1e-3 {
				t.Errorf("got %+v, want %+v", s, c)
			}
		})
	}
}

func TestNobodyWithoutACoverIsChargedToUseAGrantUp(t *testing.T) {
	for required, want := range map[float64]float64{0: 10, 12 * 130: 30} {
		p := payroll(1e6)
		hire(p, 0, 10, nil)
		if p.Packages[0].Hours = required; required == 0 {
			p.Settings.UnderspendWeight = 1
		}
		for _, hours := range mustSolve(t, p, Options{}).Plan.Lines[1].Hours {
			if hours != want {
				t.Fatalf("with %v hours required, a month has %v hours, want %v", required, hours, want)
			}
		}
	}
}

func TestHelpsAreMoreMoneyAndMoves(t *testing.T) {
	p := payroll(-500, 4000) // the second grant cannot pay the first person
	hire(p, 1, 0, nil)
	p.Packages[1].Team, p.Packages[0].Months.Last = p.Packages[1].Team[1:], january+8
	year := portfolio.Span{First: january, Last: january + 11}
	want := []portfolio.Help{
		{Money: []portfolio.ExtraMoney{{Amount: 9500}}, Paid: portfolio.Paid{Until: january + 8, Months: year, Proved: true}},
		{Moves: []portfolio.Move{{Project: 1}}, Paid: portfolio.Paid{Until: january + 3, Months: year, Proved: true}},
	}
	if got := mustSolve(t, p, Options{Explain: true}).Salaries.Helps; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestTwoGroupsThatRunShortTogetherNeedMoneyTogether(t *testing.T) {
	p := payroll(3000, 3500)
	hire(p, 1, 100, new(1.0))
	p.Packages[1].Team = p.Packages[1].Team[1:]
	got := mustSolve(t, p, Options{Explain: true}).Salaries.Helps
	want := []portfolio.ExtraMoney{{Project: 0, Amount: 9000}, {Project: 1, Amount: 8500}}
	if len(got) != 1 || !slices.Equal(got[0].Money, want) || got[0].Paid.Short() {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestProposalsAndScenariosArePlannedAgain(t *testing.T) {
	p := payroll(3000, 2000, 4000)
	p.Projects[1].Probability, p.Projects[2].Probability = 0.9, 0.1
	cut, tooMuch := p.With().Setup, p.With().Setup
	cut.Projects[0].Balance, tooMuch.Packages[0].Hours = new(1000.0), 1e4
	p.Scenarios = []portfolio.Scenario{
		{Name: "too much", Probability: 0.2, Setup: tooMuch}, {Name: "cut", Probability: 0.5, Setup: cut},
	}
	r, err := Plan(t.Context(), p, Options{Explain: true})
	mustBeOptimal(t, p.GrantsInHand(), Options{}, r, err)
	if alone := mustSolve(t, payroll(3000), Options{}); !reflect.DeepEqual(r.Plan.Lines[0], alone.Plan.Lines[0]) {
		t.Errorf("the plan %v hedges: without proposals it is %v", r.Plan.Lines[0], alone.Plan.Lines[0])
	}
	if blank := audit.Blank(p); !reflect.DeepEqual(r.Plan.Lines[1:], blank.Lines[1:]) {
		t.Errorf("the proposals have the lines %v, want %v", r.Plan.Lines[1:], blank.Lines[1:])
	}
	var got []string
	for _, w := range r.Salaries.WhatIfs {
		got = append(got, fmt.Sprintf("%v%s %s %v", w.Won, w.Scenario, w.Status, w.Paid.Until))
	}
	want := []string{
		"[1] optimal 2027-05", "[2] optimal 2027-07", "[1 2] optimal 2027-09", "[]cut optimal 2027-01",
		"[]too much infeasible 0000-01",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSalariesWithTooLittleForTheRequiredHours(t *testing.T) {
	p := payroll(5500)
	p.Packages[0].Hours = 600
	r, err := Solve(t.Context(), p, Options{Explain: true})
	if err != nil || r.Status != portfolio.Infeasible || len(r.Diagnosis.Remedies) == 0 || r.Salaries != nil {
		t.Fatalf("result %+v, error %v", r, err)
	}
	if until := salaries.Measure(p, r.Plan).PaidUntil(); until != january+4 {
		t.Errorf("the closest plan pays until %v, want 2027-05", until)
	}
	p.Settings.AcceptedShortfall = 0.1
	r, err = Solve(t.Context(), p, Options{Explain: true})
	if err != nil || r.Status != portfolio.Feasible || r.Accepted == nil || r.Salaries.Until != january+4 {
		t.Errorf("with a shortfall accepted: result %+v, error %v", r, err)
	}
}

func TestAwkwardGroupsGetAProvedAnswer(t *testing.T) {
	seeds := []int{283} // whose first guess the solver cannot prove
	for seed := range long.Pick(20, 600) {
		seeds = append(seeds, seed)
	}
	for _, seed := range seeds {
		months := []int{1, 12, 42, 90}[seed%4]
		p := generate.Group(generate.GroupOptions{People: 2 + seed%11, Months: months, Seed: uint64(seed), Awkward: true})
		r, err := Solve(t.Context(), p, Options{})
		if err == nil && r.Status == portfolio.Infeasible {
			continue
		}
		if s := mustBeOptimal(t, p, Options{}, r, err).Salaries; !s.Proved {
			t.Errorf("seed %d: %+v is not proved", seed, s.Paid)
		}
	}
}

// These have many work packages, ceilings on hours and days, period budgets and booked months.
func TestEveryKindOfPortfolioCanBePlannedForSalaries(t *testing.T) {
	for name, p := range portfolios(long.Pick[uint64](1, 30)) {
		if !p.Settings.HardBudgets() { // its budgets need not pay for its work
			p = p.ScaleBudgets(2)
		}
		p.Settings.Aim, p.Settings.OverspendWeight = portfolio.SalariesAim, hard
		for i := range p.Researchers {
			if r := &p.Researchers[i]; r.Contracted {
				r.Cover = new([]float64{1, 0.3, 0.1}[i%3])
			}
		}
		t.Run(name, func(t *testing.T) {
			r, err := Solve(t.Context(), p, Options{Explain: true})
			if s := mustBeOptimal(t, p.GrantsInHand(), Options{}, r, err).Salaries; !s.Proved {
				t.Errorf("%+v is not proved", s.Paid)
			}
		})
	}
}

func TestSalariesAreTheSameOnAnyNumberOfCores(t *testing.T) {
	p := generate.Group(generate.GroupOptions{People: 20, Seed: 1})
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := mustSolve(t, p, Options{Explain: true})
	runtime.GOMAXPROCS(5)
	if five := mustSolve(t, p, Options{Explain: true}); !reflect.DeepEqual(one, five) || len(one.Salaries.Helps) == 0 {
		t.Errorf("one core gives %+v, and five %+v", one.Salaries, five.Salaries)
	}
}

func TestACancelledSearchForSalariesIsStopped(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if r, err := Solve(ctx, payroll(5500), Options{Explain: true}); err != nil || r.Status != portfolio.Stopped {
		t.Errorf("result %+v, error %v", r, err)
	}
}

func TestExportKeepsEachGoalAtItsOptimum(t *testing.T) {
	p := payroll(1e6, 10500)
	hire(p, 1, 10, nil)
	p.Projects[0].Reserve, p.Packages[0].Months.Last = true, january+1
	got, want := solveWithClp(t, exportForClp(t, p)), mustSolve(t, p, Options{}).Objective
	if want == 0 || math.Abs(got-want) > 1e-5*want {
		t.Errorf("Clp finds %v, Solve %v", got, want)
	}
}

func BenchmarkSalaries(b *testing.B) {
	for _, people := range []int{10, 40, 400} {
		b.Run(fmt.Sprint(people), func(b *testing.B) {
			benchmarkSolve(b, generate.Group(generate.GroupOptions{People: people, Seed: 1}), portfolio.Optimal)
		})
	}
}
