package exact

import (
	"errors"
	"math"
	"reflect"
	"testing"

	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/model/jobs"
	"grantplan/internal/companion/schedule/model/proof"
	"grantplan/internal/companion/schedule/scheduletest"
	"grantplan/internal/companion/schedule/search/anneal"
	"grantplan/internal/dev/long"
	"grantplan/internal/numeric/mip"
	"grantplan/portfolio"
)

func program(t *testing.T, set *jobs.Set) *Program {
	t.Helper()
	p, err := New(t.Context(), set)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestValidSchedulesAreSolutionsAtTheirCost(t *testing.T) {
	tried := 0
	for seed := range uint64(140) {
		p := scheduletest.Mixed(scheduletest.Size{Teams: 3, Projects: 4, Tasks: 9, Weeks: 16, MostWork: 7}, seed)
		set := jobs.All(p)
		if proof.Obstacles(set) != nil {
			continue
		}
		found := anneal.Run(t.Context(), set, anneal.Settings{Effort: 1e-4})
		if found.Unplaced != nil {
			continue
		}
		tried++
		ip := program(t, set)
		x := ip.Values(found.Schedule)
		if err := ip.Check(x, 1e-9); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		if got, want := ip.Objective(x), p.Objective(found.Schedule); math.Abs(got-want) > 1e-6 {
			t.Errorf("seed %d: objective %v, want %v", seed, got, want)
		}
		if !reflect.DeepEqual(ip.Schedule(x), found.Schedule) {
			t.Errorf("seed %d: the schedule does not come back", seed)
		}
	}
	if tried < 40 {
		t.Errorf("only %d schedules were tried", tried)
	}
}

// With no start to lean on, the program has to have exactly the rules of the model.
func TestOptimumIsThatOfBruteForce(t *testing.T) {
	solver, err := mip.Find()
	if err != nil {
		t.Skip("NOT TESTED: neither cbc nor highs is installed")
	}
	for seed := range long.Pick[uint64](16, 80) {
		p := scheduletest.Mixed(scheduletest.Size{Teams: 2, Projects: 2, Tasks: 3, Weeks: 5, MostWork: 4}, seed)
		ip := program(t, jobs.All(p))
		answer, err := solver.Solve(t.Context(), &ip.Model, mip.Options{})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if answer.Values != nil {
			if err := p.Verify(ip.Schedule(answer.Values)); err != nil {
				t.Errorf("seed %d: %v", seed, err)
			}
		}
		best := scheduletest.BruteForce(p)
		if best != nil && (answer.Status != portfolio.Optimal || math.Abs(answer.Objective-p.Objective(best)) > 1e-6) {
			t.Errorf("seed %d: %s at %v, optimum %v", seed, answer.Status, answer.Objective, p.Objective(best))
		}
	}
}

func TestHugeProgramIsRefused(t *testing.T) {
	size := scheduletest.Size{Teams: 2, Projects: 100, Tasks: 200, Weeks: model.MostWeeks, MostWork: 5}
	if _, err := New(t.Context(), jobs.All(scheduletest.Plain(size, 1))); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}
