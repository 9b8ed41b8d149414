package risk_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"grantplan/internal/dev/generate"
	"grantplan/internal/rules/audit"
	"grantplan/internal/rules/chance"
	"grantplan/internal/rules/risk"
	"grantplan/portfolio"
)

var (
	spring = portfolio.Span{First: portfolio.NewMonth(2027, 3), Last: portfolio.NewMonth(2027, 4)}
	near   = cmpopts.EquateApprox(1e-12, 1e-9)
)

// A job is a project of Ana's in spring: its chance, the hours it needs in all, and those that it gets a month.
type job struct{ probability, needs, gets float64 }

// ana returns a portfolio of one researcher, with 100 hours a month at 10 an hour, and its plan.
func ana(jobs ...job) (p *portfolio.Portfolio, plan portfolio.Plan) {
	p = &portfolio.Portfolio{Settings: portfolio.Settings{
		TargetWeight: 1, OverspendWeight: math.Inf(1), ShortfallWeight: 1, OverloadWeight: 1,
	}}
	p.Researchers = []portfolio.Researcher{{Name: "Ana", HourlyCost: 10, HoursPerMonth: 100, HoursPerYear: math.Inf(1)}}
	for i, j := range jobs {
		p.Projects = append(p.Projects, portfolio.Project{
			Name: fmt.Sprint("P", i), Budget: 2000, Probability: j.probability, Funder: portfolio.NoFunder,
		})
		p.Packages = append(p.Packages, portfolio.WorkPackage{
			Project: portfolio.ProjectID(i), Months: spring, Hours: j.needs, Team: []portfolio.ResearcherID{0},
		})
		plan.Lines = append(plan.Lines, portfolio.Line{
			Package: portfolio.PackageID(i), First: spring.First, Hours: []float64{j.gets, j.gets},
		})
	}
	return p, plan
}

func TestProposalsAloneAndTogether(t *testing.T) {
	p, plan := ana(job{1, 140, 70}, job{0.5, 100, 40}, job{0.2, 40, 20})
	got := risk.Assess(audit.NewModel(p), plan)
	capacity := portfolio.Rule{Kind: portfolio.Capacity, Months: spring}
	want := []risk.Event{
		{Name: "P1", Proposal: true, Probability: 0.5, Troubles: []risk.Trouble{
			{Rule: portfolio.Rule{Kind: portfolio.RequiredHours, Project: 1, Package: 1}, Alone: 20, Worst: 20, Chance: 1},
			{Rule: capacity, Alone: 20, Worst: 60, Chance: 1, With: []portfolio.ProjectID{2}},
		}},
		{Name: "P2", Proposal: true, Probability: 0.2, Troubles: []risk.Trouble{
			{Rule: capacity, Worst: 60, Chance: 0.5, With: []portfolio.ProjectID{1}},
		}},
	}
	if diff := cmp.Diff(want, got.Events, near); diff != "" {
		t.Error(diff)
	}
	march := risk.Overload{Month: spring.First, Chance: 0.5, Expected: 0.4*10 + 0.1*30, Worst: 30}
	if diff := cmp.Diff(march, got.Overloads[0], near); diff != "" {
		t.Error(diff)
	}
	if e := got.Exposure; e.Hours != 140 || e.Cost != 1400 || !cmp.Equal(e.Shortfall, 10.0, near) {
		t.Errorf("got %+v, want 140 committed hours that cost 1400, and an expected shortfall of 10", e)
	}
}

func TestScenarioIsBlamedOnlyForWhatItChanges(t *testing.T) {
	p, plan := ana(job{1, 140, 70}, job{0.5, 100, 40})
	cut, leaver := p.Setup, p.Setup
	cut.Projects, leaver.Researchers = slices.Clone(p.Projects), slices.Clone(p.Researchers)
	cut.Projects[0].Budget, leaver.Researchers[0].To = 1000, spring.First.LastDay()
	p.Scenarios = []portfolio.Scenario{
		{Name: "Cut", Probability: 0.1, Setup: cut}, {Name: "Leaver", Probability: 0.2, Setup: leaver},
	}
	got := risk.Assess(audit.NewModel(p), plan)
	april := portfolio.Span{First: spring.Last, Last: spring.Last}
	want := []risk.Event{
		{Name: "Cut", Probability: 0.1, Troubles: []risk.Trouble{
			{Rule: portfolio.Rule{Kind: portfolio.Budget}, Alone: 400, Worst: 400, Chance: 1},
		}},
		{Name: "Leaver", Probability: 0.2, Troubles: []risk.Trouble{{
			Rule:  portfolio.Rule{Kind: portfolio.Capacity, Months: april},
			Alone: 70, Worst: 110, Chance: 1, With: []portfolio.ProjectID{1},
		}}},
	}
	if diff := cmp.Diff(want, got.Events[:2], near); diff != "" {
		t.Error(diff)
	}
	if c := got.Overloads[1].Chance; !cmp.Equal(c, 0.2+0.8*0.5, near) {
		t.Errorf("the chance of overload in April is %v, want 0.6", c)
	}
}

func TestSamplingStartsPastTheLimit(t *testing.T) {
	for proposals, want := range map[int]bool{chance.ExactLimit: false, chance.ExactLimit + 1: true} {
		// Over capacity if more than five are won: 386 of 1,024 outcomes of ten, and half of those of eleven.
		p, plan := ana(slices.Repeat([]job{{0.5, 40, 20}}, proposals)...)
		got := risk.Assess(audit.NewModel(p), plan)
		exact, tolerance := 386.0/1024, 1e-12
		if want {
			exact, tolerance = 0.5, 0.05
		}
		if got.Sampled != want || math.Abs(got.Overloads[0].Chance-exact) > tolerance {
			t.Errorf("%d proposals: sampled %v with chance %v, want %v with %v",
				proposals, got.Sampled, got.Overloads[0].Chance, want, exact)
		}
	}
}

func TestChancesAgreeWithListingEveryWorld(t *testing.T) {
	for seed := range uint64(8) {
		p, plan := generate.CrowdedWithPlan(generate.Options{
			Projects: 6, Seed: seed, Pending: 4, Rules: true, Booked: true, Scenarios: true,
		})
		for _, line := range plan.Lines { // the generated plan fits even if all is won
			for i := range line.Hours {
				line.Hours[i] *= 1.3
			}
		}
		got, chances := risk.Assess(audit.NewModel(p), plan), map[personMonth]float64{}
		for _, o := range got.Overloads {
			chances[personMonth{o.Researcher, o.Month}] = o.Chance
		}
		want, expected := everyWorld(p, plan)
		if diff := cmp.Diff(want, chances, near); diff != "" || len(want) == 0 {
			t.Errorf("seed %d: %d overloads: %s", seed, len(want), diff)
		}
		if !cmp.Equal(expected, got.Exposure.Overload, near) {
			t.Errorf("seed %d: expected overload %v, want %v", seed, got.Exposure.Overload, expected)
		}
		if objective := audit.Judge(p, plan, nil).Objective; !cmp.Equal(objective, got.Exposure.Objective, near) {
			t.Errorf("seed %d: objective %v, want %v", seed, got.Exposure.Objective, objective)
		}
	}
}

type personMonth struct {
	portfolio.ResearcherID
	portfolio.Month
}

// everyWorld returns the chances of overload and the expected hours of it, the slow way.
func everyWorld(p *portfolio.Portfolio, plan portfolio.Plan) (chances map[personMonth]float64, expected float64) {
	chances = map[personMonth]float64{}
	for _, s := range p.Setups() {
		odds := make([]float64, len(s.Projects))
		for i, q := range s.Projects {
			odds[i] = q.Probability
		}
		for _, world := range chance.Outcomes(odds) {
			weight := s.Probability * world.Probability
			if weight == 0 {
				continue
			}
			for at, hours := range loads(&s.Setup, world.Won, plan) {
				over := max(0, hours-s.Researchers[at.ResearcherID].Capacity(at.Month))
				expected += weight * over
				if over > risk.LeastHours {
					chances[at] += weight
				}
			}
		}
	}
	return chances, expected
}

func loads(s *portfolio.Setup, won []bool, plan portfolio.Plan) map[personMonth]float64 {
	hours := map[personMonth]float64{}
	for _, l := range plan.Lines {
		for m := range l.Months().All() {
			if s.Has(l.Package, l.Researcher, m) && won[s.Packages[l.Package].Project] {
				hours[personMonth{l.Researcher, m}] += l.Hours[m-l.First]
			}
		}
	}
	return hours
}

func BenchmarkAssess(b *testing.B) {
	p, plan := generate.CrowdedWithPlan(generate.Options{Projects: 60, Pending: 40, Rules: true, Scenarios: true})
	for b.Loop() {
		risk.Assess(audit.NewModel(p), plan)
	}
}
