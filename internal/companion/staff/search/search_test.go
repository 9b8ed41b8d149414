package search

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"grantplan/internal/companion/staff/market"
	"grantplan/internal/companion/staff/model"
	"grantplan/internal/companion/staff/stafftest"
	"grantplan/internal/dev/long"
	"grantplan/internal/numeric/mip"
)

// small yields problems whose schedules can all be listed.
func small(yield func(seed uint64, p *model.Problem) bool) {
	for seed := range long.Pick[uint64](40, 160) {
		p := stafftest.Awkward(stafftest.Size{Projects: 4, Activities: 3, Slack: 2, People: 6, Skills: 4}, seed)
		if seed%8 == 0 {
			p = stafftest.Typical(stafftest.Size{Projects: 4, Activities: 2, Slack: 2, People: 2, Skills: 3}, seed)
		}
		if !yield(seed, p) {
			return
		}
	}
}

// cheapest returns the least cost, by the model's own formula, among the schedules that pass a filter.
func cheapest(p *model.Problem, allowed func(model.Schedule) bool) float64 {
	m, best := market.New(p), math.Inf(1)
	for schedule := range stafftest.Schedules(p) {
		if allowed == nil || allowed(schedule) {
			plan, _ := m.Staff(schedule)
			best = min(best, p.Objective(plan))
		}
	}
	return best
}

func TestAgreesWithBruteForce(t *testing.T) {
	for seed, p := range small {
		want := cheapest(p, nil)
		got := optimise(t.Context(), p, pass{Seed: seed, Effort: 0.1})
		if err := p.Check(got.Plan); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if math.Abs(got.Cost-want) > tolerance(want) || !got.Optimal() {
			t.Errorf("seed %d: cost %v and bound %v, want %v", seed, got.Cost, got.Bound, want)
		}

		// The proof must stand without the walk: from a poor start, at every stage, and to the end.
		s, endless := newSpace(p), newBudget(t.Context(), math.MaxInt64, nil)
		poor := s.newState(s.market.NewSolver(), p.Earliest())
		prover, best := s.newProver(poor, endless), poor.candidate()
		for range 10 {
			if bound := prover.bound(); bound > want+1e-6 {
				t.Fatalf("seed %d: bound %v above the optimum %v", seed, bound, want)
			}
			best = prover.prove(best, newBudget(t.Context(), 1, nil))
		}
		best = prover.prove(best, endless)
		if math.Abs(best.cost-want) > tolerance(want) {
			t.Errorf("seed %d: branch and bound alone found %v, want %v", seed, best.cost, want)
		}
	}
}

func TestImproveFindsAProjectsBestTiming(t *testing.T) {
	for seed, p := range small {
		r := newSpace(p).newRetimer(p.Earliest())
		for i := range p.Projects {
			before := slices.Clone(r.now.schedule)
			want := cheapest(p, func(s model.Schedule) bool {
				for a, activity := range p.Activities {
					if activity.Project != i && s[a] != before[a] {
						return false
					}
				}
				return true
			})
			r.improve(i, 0)
			if math.Abs(r.now.cost()-want) > 1e-6 {
				t.Fatalf("seed %d, project %d: cost %v, want %v", seed, i, r.now.cost(), want)
			}
		}
	}
}

func TestWalkKeepsTrueCosts(t *testing.T) {
	p := stafftest.Typical(stafftest.Size{Projects: 12, Activities: 4, Slack: 3, People: 8, Skills: 6}, 1)
	s := newSpace(p)
	first := s.newWalker(p.Earliest(), nil, newBudget(t.Context(), math.MaxInt64, nil))
	first.descend(0)
	best := s.newWalker(p.Earliest(), rand.New(rand.NewPCG(1, 1)), newBudget(t.Context(), 3e7, nil)).walk(0)
	if err := p.CheckSchedule(best.schedule); err != nil {
		t.Fatal(err)
	}
	if actual := s.result(best.schedule, 0).Cost; math.Abs(actual-best.cost) > 1e-4 || actual >= first.now.cost() {
		t.Errorf("the walk claims %v for a schedule that costs %v; descent gave %v", best.cost, actual, first.now.cost())
	}
}

func TestSameResultOnAnyNumberOfCores(t *testing.T) {
	p := stafftest.Typical(stafftest.Size{Projects: 20, Activities: 6, Slack: 2, People: 10, Skills: 10}, 1)
	solve := func(cores int) Solution {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		return optimise(t.Context(), p, pass{Seed: 7, Effort: 0.02, NoProof: true})
	}
	if diff := cmp.Diff(solve(1), solve(4)); diff != "" {
		t.Error(diff)
	}
}

func TestInterruptionGivesAValidPlanAndNoFalseProof(t *testing.T) {
	p := stafftest.Typical(stafftest.Size{Projects: 20, Activities: 6, Slack: 2, People: 10, Skills: 10}, 1)
	better := optimise(t.Context(), p, pass{Effort: 0.02, NoProof: true})
	for name, after := range map[string]float64{"at once": 0, "while walking": 0.01} {
		ctx, cancel := context.WithCancel(t.Context())
		if after == 0 {
			cancel()
		}
		got := optimise(ctx, p, pass{Progress: func(done float64) {
			if done >= after {
				cancel()
			}
		}})
		cancel()
		if err := p.Check(got.Plan); err != nil || !got.Interrupted || got.Optimal() || got.Bound > better.Cost {
			t.Errorf("%s: %v; cost %v, bound %v, interrupted %v", name, err, got.Cost, got.Bound, got.Interrupted)
		}
	}
}

func TestWideWindowsAreProven(t *testing.T) {
	p := stafftest.Typical(stafftest.Size{Projects: 4, Activities: 3, Slack: 100, People: 2, Skills: 4}, 1)
	if got := optimise(t.Context(), p, pass{}); got.Cost == 0 || !got.Optimal() {
		t.Errorf("with a period for each activity, the cost is %v and the bound %v", got.Cost, got.Bound)
	}
}

func TestNothingWaitsWithoutReason(t *testing.T) {
	p := stafftest.Typical(stafftest.Size{Projects: 5, Activities: 3, Slack: 3, People: 3, Skills: 3}, 1)
	p.People = nil
	late := p.Earliest()
	for a := range late {
		late[a] += 3
	}
	if got := optimise(t.Context(), p, pass{Start: late}); !slices.Equal(got.Plan.Schedule, p.Earliest()) {
		t.Errorf("with no staff every schedule costs the same, yet got %v", got.Plan.Schedule)
	}
}

func TestSolverImprovesAPoorPlan(t *testing.T) {
	solver, err := mip.Find()
	if err != nil {
		t.Skip("no integer programming solver is installed")
	}
	p := stafftest.Typical(stafftest.Size{Projects: 4, Activities: 2, Slack: 2, People: 2, Skills: 3}, 8)
	r, optimum := Result{Solution: staffed(p, p.Earliest())}, cheapest(p, nil)
	if r.Cost < optimum+1 {
		t.Fatal("the first plan is too good for this test")
	}
	if err := r.refine(t.Context(), p, solver); err != nil {
		t.Fatal(err)
	}
	if math.Abs(p.Objective(r.Plan)-optimum) > 0.01 || r.Bound > optimum+1e-6 || r.Bound < optimum-5 {
		t.Errorf("cost %v and bound %v, want %v", p.Objective(r.Plan), r.Bound, optimum)
	}
}
