package search

import (
	"context"
	"math"
	"runtime"
	"slices"
	"testing"
	"testing/synctest"

	"github.com/google/go-cmp/cmp"

	"grantplan/internal/companion/hire/hiretest"
	"grantplan/internal/companion/hire/model"
	"grantplan/internal/companion/triangular"
	"grantplan/portfolio"
)

var quick = Settings{Seed: 1, ReportRuns: 1000, Effort: 0.1}

func under(rules ...model.Rule) Settings {
	s := quick
	s.Rules = rules
	return s
}

func TestWaitingMeetsEveryDate(t *testing.T) {
	r := Solve(t.Context(), hiretest.WorthWaiting(), quick)
	if r.Status() != portfolio.Feasible || !slices.Equal(r.Order, []int{1, 0}) || r.Plan.Cost.Total.Value != 2000 {
		t.Errorf("%s: order %v costs %v", r.Status(), r.Order, r.Plan.Cost.Total)
	}
	if !slices.Equal(r.Rival.Missed(), []int{1}) {
		t.Errorf("the pairwise rule misses projects %v", r.Rival.Missed())
	}
	r = Solve(t.Context(), hiretest.WorthWaiting(), under(model.Pairwise))
	if r.Status() != portfolio.Infeasible || r.Order != nil || r.Rival != nil {
		t.Errorf("pairwise alone is %s, with the order %v", r.Status(), r.Order)
	}
}

// Nobody can tell which of two jobs will be ready first, so an expert who keeps to an order idles more.
func TestPairwiseWinsWhereItIsCheaper(t *testing.T) {
	wide := triangular.Dist{Min: 0, Mode: 20, Max: 40}
	p := &model.Problem{
		Experts:  []model.Expert{{WeeklyCost: 1000, Employed: true}},
		Projects: []model.Project{{Due: 100}},
		Activities: []model.Activity{
			{Expert: model.Nobody, Duration: wide}, {After: []int{0}, Duration: triangular.Exactly(10)},
			{Expert: model.Nobody, Duration: wide}, {After: []int{2}, Duration: triangular.Exactly(10)},
		},
	}
	if r := Solve(t.Context(), p, quick); r.Rule != model.Pairwise || r.Plan.Saving(r.Rival).Low <= 0 {
		t.Errorf("rule %d saves %v", r.Rule, r.Plan.Saving(r.Rival))
	}
	if r := Solve(t.Context(), p, under(model.FixedOrder)); r.Rule != model.FixedOrder {
		t.Errorf("asked for a fixed order, got rule %d", r.Rule)
	}
}

func TestATieGoesToTheFixedOrder(t *testing.T) {
	p := hiretest.WorthWaiting()
	p.Projects[1].Due = 100
	if r := Solve(t.Context(), p, quick); r.Rule != model.FixedOrder || r.Plan.Saving(r.Rival).Value != 0 {
		t.Errorf("rule %d saves %v", r.Rule, r.Plan.Saving(r.Rival))
	}
}

func TestPartsGetWhatTheyWouldAlone(t *testing.T) {
	a, b := hiretest.WorthWaiting(), hiretest.Pilot(35, 0.95)
	r := Solve(t.Context(), hiretest.Beside(b, a, a), quick)
	if !slices.Equal(r.Hire, []int{25, 0, 0}) || !slices.Equal(r.Order, []int{0, 1, 3, 2, 5, 4}) {
		t.Errorf("weeks %v, order %v", r.Hire, r.Order)
	}
	if want := []float64{38, 100, 8, 100, 8}; !slices.Equal(r.DueWeeks, want) {
		t.Errorf("due weeks %v, want %v", r.DueWeeks, want)
	}
}

func TestTheDueWeeksOfAFixedOrderMakeAPlanPossible(t *testing.T) {
	p, s := hiretest.Random(13, 2, 6, 7), under(model.FixedOrder)
	for i := range p.Projects {
		p.Projects[i].Due = math.Ceil(0.75*p.Projects[i].Due + 0.25*p.Projects[i].Accepted)
	}
	r := Solve(t.Context(), p, s)
	if r.Status() != portfolio.Infeasible {
		t.Fatal("the problem is too easy for this test")
	}
	if eased := Solve(t.Context(), p.WithDue(r.DueWeeks), s); eased.Status() != portfolio.Feasible {
		t.Errorf("with due weeks %v, projects %v still miss", r.DueWeeks, eased.Plan.Missed())
	}
}

func TestTheResultIsTheSameOnAnyNumberOfCores(t *testing.T) {
	p := hiretest.Beside(hiretest.Random(2, 3, 3, 8), hiretest.WorthWaiting())
	solve := func(cores int) []any {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		r := Solve(t.Context(), p, quick)
		return []any{r.Policy, r.Tried, r.Plan.Cost, r.Rival.Cost}
	}
	if diff := cmp.Diff(solve(1), solve(4)); diff != "" {
		t.Errorf("(-one core +four):\n%s", diff)
	}
}

func TestEffortLengthensTheSearch(t *testing.T) {
	p, s := hiretest.Random(2, 3, 3, 8), under(model.FixedOrder)
	short := Solve(t.Context(), p, s).Tried
	s.Effort *= 3
	if long := Solve(t.Context(), p, s).Tried; long <= short {
		t.Errorf("tried %d plans, and %d with three times the effort", short, long)
	}
}

func TestStoppedAtOnceStillGivesAWholeOrder(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		p := hiretest.Random(2, 3, 3, 8)
		r := Solve(ctx, p, quick)
		if r.Finished || len(r.Order) != len(p.Activities) || r.Rival != nil {
			t.Errorf("finished %v, with the order %v", r.Finished, r.Order)
		}
	})
}

func BenchmarkJobShop(b *testing.B) {
	p := hiretest.JobShop(1, 10, 10)
	for b.Loop() {
		b.ReportMetric(Solve(b.Context(), p, Settings{Seed: 1}).Plan.Cost.Total.Value, "weeks")
	}
}
