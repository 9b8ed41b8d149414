package assess

import (
	"context"
	"math"
	"slices"
	"testing"

	"grantplan/internal/companion/hire/hiretest"
	"grantplan/internal/companion/hire/model"
)

func hiredIn(t *testing.T, problem *model.Problem, week int, seed uint64, runs int) *Assessment {
	t.Helper()
	return Compare(t.Context(), seed, runs, Case{problem, model.Policy{Hire: []int{week}}})[0]
}

// stopAfter is a context that ends once it has been asked so many times.
type stopAfter struct {
	context.Context
	asks int
}

func (s *stopAfter) Err() error {
	s.asks--
	if s.asks < 0 {
		return context.Canceled
	}
	return nil
}

func TestCasesThatAreCutShortShareTheirRuns(t *testing.T) {
	problem := hiretest.Pilot(35, 0.8)
	cases := []Case{{problem, model.Policy{Hire: []int{25}}}, {problem, model.Policy{Hire: []int{0}}}}
	if got := Compare(&stopAfter{t.Context(), len(cases)}, 1, 100_000, cases...); got != nil {
		t.Errorf("with no runs, got %v", got)
	}
	got := Compare(&stopAfter{t.Context(), len(cases) + 1}, 1, 100_000, cases...)
	runs := got[0].Runs()
	if runs == 100_000 || got[1].Runs() != runs || got[1].Cost != hiredIn(t, problem, 0, 1, runs).Cost {
		t.Errorf("after %d and %d runs, the cost is %+v", runs, got[1].Runs(), got[1].Cost)
	}
}

// Each interval should hold its exact value about 95 times in 100. Fewer would promise too much, and all of them
// would mean that it is too wide to say anything.
func TestIntervalsCoverTheClosedForms(t *testing.T) {
	problem := hiretest.Pilot(35, 0.8)
	problem.Experts[0].HiringCost, problem.Projects[0].FixedPenalty = 900, 800
	const (
		seeds  = 300
		excess = 125.0 / 600 // E max(preparation − 25, 0): both the idle time and the delay
	)
	covered := map[string]int{}
	for seed := range uint64(seeds) {
		a := hiredIn(t, problem, 25, seed, 1500)
		figures := map[string]struct {
			got  Estimate
			want float64
		}{
			"idle weeks":       {a.Experts[0].Idle, excess},
			"idle cost":        {a.Experts[0].IdleCost, 3000 * excess},
			"release":          {a.Experts[0].Release, 35 + excess},
			"on time":          {a.Projects[0].OnTime, 0.875},
			"finish at 95%":    {a.Projects[0].Finish95, 40 - math.Sqrt(10)},
			"penalty":          {a.Projects[0].Penalty, 100 + 4000*excess},
			"idle salary":      {a.Cost.Idle, 3000 * excess},
			"fixed penalties":  {a.Cost.FixedPenalties, 100},
			"weekly penalties": {a.Cost.WeeklyPenalties, 4000 * excess},
			"total":            {a.Cost.Total, 900 + 100 + 7000*excess},
			"saving":           {a.Saving(hiredIn(t, problem, 0, seed, 1500)), 3000 * (20 - excess)},
		}
		for name, f := range figures {
			hit := 0
			if f.got.Low <= f.want && f.want <= f.got.High {
				hit = 1
			}
			covered[name] += hit
		}
	}
	for name, count := range covered {
		if share := float64(count) / seeds; share < 0.91 || share > 0.99 {
			t.Errorf("the interval of %s holds the exact value in %.1f%% of the seeds", name, 100*share)
		}
	}
}

func TestCertainFiguresAreExact(t *testing.T) {
	a := hiredIn(t, hiretest.Pilot(45, 1), 31, 1, 1000)
	if a.Experts[0] != (Expert{Release: exactly(41), Work: a.Experts[0].Work}) || math.Abs(a.Experts[0].Work-10) > 1e-9 {
		t.Errorf("expert: %+v", a.Experts[0])
	}
	if p := a.Projects[0]; p.Finish50 != exactly(41) || p.Finish80 != exactly(41) || p.OnTime.Value != 1 || !p.Meets {
		t.Errorf("project: %+v", p)
	}
	if times := a.Activities[1]; math.Abs(times.Ready-20) > 0.5 || times.Start != 31 || times.End != 41 {
		t.Errorf("analysis: %+v", times)
	}
}

func TestMissedGoesByTheMeasuredChance(t *testing.T) {
	measured := hiredIn(t, hiretest.Pilot(35, 0.8), 25, 1, 1000).Projects[0].OnTime.Value
	if missed := hiredIn(t, hiretest.Pilot(35, measured), 25, 1, 1000).Missed(); len(missed) > 0 {
		t.Errorf("a Confidence that equals the chance is missed")
	}
	if missed := hiredIn(t, hiretest.Pilot(35, measured+1e-6), 25, 1, 1000).Missed(); !slices.Equal(missed, []int{0}) {
		t.Errorf("a Confidence just above the chance is met")
	}
}
