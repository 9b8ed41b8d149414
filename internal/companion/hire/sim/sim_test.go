package sim

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"
	"testing/quick"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/stat"

	"grantplan/internal/companion/hire/hiretest"
	"grantplan/internal/companion/hire/model"
)

func TestARunOnPaper(t *testing.T) {
	problem := oneExpert(
		[]model.Project{{Due: 20}, {Accepted: 12, Due: 13, FixedPenalty: 1000, WeeklyPenalty: 10}, {Accepted: 4, Due: 4}},
		chore("prepare", 0, weeks(2)), job("measure", 0, weeks(4), 0), chore("write", 0, weeks(9), 1),
		job("review", 1, weeks(3)),
	)
	problem.Experts = append(problem.Experts, model.Expert{Name: "not needed", WeeklyCost: 5000})
	want := &Run{
		Ready:   []float64{0, 2, 9, 12},
		Start:   []float64{0, 5, 9, 12},
		End:     []float64{2, 9, 18, 15},
		Finish:  []float64{18, 15, 4},
		Release: []float64{15, 0},
		Idle:    []float64{3, 0},
		Cost:    3*100 + 1000 + 2*10,
	}
	if diff := cmp.Diff(want, New(problem, 1).Worst(model.Policy{Hire: []int{5, 0}})); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestActivitiesOfNoLength(t *testing.T) {
	problem := oneExpert([]model.Project{{Due: 9}},
		job("sign", 0, weeks(0)), chore("milestone", 0, weeks(0), 0), job("work", 0, weeks(2), 1))
	if got := New(problem, 1).Worst(model.Policy{Hire: []int{3}}).End; !slices.Equal(got, []float64{3, 3, 5}) {
		t.Errorf("they end at %v", got)
	}
}

// fault returns the first rule of the model that a run breaks.
func fault(problem *model.Problem, policy model.Policy, run *Run) error {
	const slack = 1e-6
	for a, activity := range problem.Activities {
		ready := problem.Projects[activity.Project].Accepted
		for _, before := range activity.After {
			ready = max(ready, run.End[before])
		}
		if took := run.End[a] - run.Start[a]; took < activity.Duration.Min-slack || took > activity.Duration.Max+slack {
			return fmt.Errorf("activity %d takes %v", a, took)
		}
		if run.Ready[a] != ready || run.Start[a] < ready || activity.Expert == model.Nobody && run.Start[a] != ready {
			return fmt.Errorf("activity %d is ready at %v and starts at %v", a, ready, run.Start[a])
		}
	}
	for e, hire := range policy.Hire {
		var jobs []int
		for a, activity := range problem.Activities {
			if activity.Expert == e {
				jobs = append(jobs, a)
			}
		}
		slices.SortFunc(jobs, func(a, b int) int { return int(math.Copysign(1, run.Start[a]-run.Start[b])) })
		free, work := float64(hire), 0.0
		for i, a := range jobs {
			firstReady := math.Inf(1)
			for _, later := range jobs[i:] {
				firstReady = min(firstReady, run.Ready[later])
			}
			if run.Start[a] != max(free, firstReady) {
				return fmt.Errorf("expert %d is free at %v, has work at %v and starts at %v", e, free, firstReady, run.Start[a])
			}
			free, work = run.End[a], work+run.End[a]-run.Start[a]
		}
		if len(jobs) > 0 && (run.Release[e] != free || math.Abs(run.Idle[e]-(free-float64(hire)-work)) > slack) {
			return fmt.Errorf("expert %d leaves at %v after %v idle weeks", e, run.Release[e], run.Idle[e])
		}
	}
	return nil
}

func TestRunsKeepTheRules(t *testing.T) {
	property := func(seed uint64, hire [3]uint8, bySlack bool) bool {
		problem := hiretest.Random(seed, 3, 5, 12)
		policy := model.Policy{Hire: []int{int(hire[0] / 4), int(hire[1] / 4), int(hire[2] / 4)}}
		if bySlack {
			policy.Rule = model.MinimumSlack
		}
		var faults error
		err := New(problem, seed).Each(t.Context(), policy, Search, 0, 10, func(run *Run) {
			faults = errors.Join(faults, fault(problem, policy, run))
		})
		if faults != nil {
			t.Log(faults)
		}
		return err == nil && faults == nil
	}
	if err := quick.Check(property, nil); err != nil {
		t.Error(err)
	}
}

func TestTheFutureCannotChangeThePast(t *testing.T) {
	for seed := range uint64(50) {
		problem, policy := hiretest.Random(seed, 2, 6, 10), model.Policy{Hire: []int{15, 30}}
		s, durations := New(problem, seed), make([]float64, len(problem.Activities))
		s.draw(durations, Search, 0)
		before, now := s.Play(policy, durations), float64(20+seed)
		for a, activity := range problem.Activities {
			if before.End[a] > now {
				durations[a] = activity.Duration.Max
			}
		}
		for a, start := range s.Play(policy, durations).Start {
			if min(start, before.Start[a]) <= now && start != before.Start[a] {
				t.Fatalf("seed %d: what happens after week %v moves a start from %v to %v", seed, now, before.Start[a], start)
			}
		}
	}
}

func collect(
	t *testing.T, s *Simulator, p model.Policy, stream Stream, first, end int, of func(*Run) float64,
) []float64 {
	t.Helper()
	var figures []float64
	keep := func(run *Run) { figures = append(figures, of(run)) }
	if err := s.Each(t.Context(), p, stream, first, end, keep); err != nil {
		t.Fatal(err)
	}
	return figures
}

func TestARunDependsOnlyOnItsNumber(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	problem, policy := hiretest.Random(3, 2, 6, 10), model.Policy{Hire: []int{15, 30}}
	cost := func(run *Run) float64 { return run.Cost }
	want := collect(t, New(problem, 7), policy, Report, 0, 500, cost)
	runtime.GOMAXPROCS(5)
	if got := collect(t, New(problem, 7), policy, Report, 77, 500, cost); !slices.Equal(got, want[77:]) {
		t.Error("runs differ with the number of cores, or with the run to start from")
	}
}

func TestPoliciesShareTheirLuckAndStreamsDoNot(t *testing.T) {
	const runs = 10000
	problem := hiretest.Pilot(35, 0.8)
	preparation := func(seed uint64, hire int, stream Stream) []float64 {
		firstEnd := func(run *Run) float64 { return run.End[0] }
		return collect(t, New(problem, seed), model.Policy{Hire: []int{hire}}, stream, 0, runs, firstEnd)
	}
	base := preparation(1, 0, Search)
	if !slices.Equal(base, preparation(1, 25, Search)) {
		t.Error("two policies drew different durations")
	}
	others := map[string][]float64{
		"the report's runs": preparation(1, 0, Report),
		"the next seed":     preparation(2, 0, Search),
		"the next run":      append(slices.Clone(base[1:]), base[0]),
	}
	for name, other := range others {
		if r := stat.Correlation(base, other, nil); math.Abs(r) > 4/math.Sqrt(runs) {
			t.Errorf("the correlation with %s is %v", name, r)
		}
	}
}

func TestEachStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	visited := 0
	err := New(hiretest.Pilot(35, 0.8), 1).Each(ctx, model.Policy{Hire: []int{0}}, Search, 0, math.MaxInt32, func(*Run) {
		visited++
		cancel()
	})
	if !errors.Is(err, context.Canceled) || visited != batchSize {
		t.Errorf("got %v after %d runs", err, visited)
	}
}

func TestWilson(t *testing.T) {
	// With z = 2, the ends are the p for which (hits − np)² = 4np(1 − p).
	tests := []struct {
		hits, runs int
		low, high  float64
	}{{0, 96, 0, 0.04}, {96, 96, 0.96, 1}, {6, 12, 0.25, 0.75}}
	for _, test := range tests {
		if low, high := Wilson(test.hits, test.runs, 2); math.Abs(low-test.low)+math.Abs(high-test.high) > 1e-12 {
			t.Errorf("%d of %d: got %v to %v, want %v to %v", test.hits, test.runs, low, high, test.low, test.high)
		}
	}
}

func BenchmarkRun(b *testing.B) {
	s := New(hiretest.Random(1, 4, 9, 15), 1)
	b.ReportAllocs()
	b.ResetTimer()
	if err := s.Each(b.Context(), model.Policy{Hire: []int{0, 15, 40, 60}}, Search, 0, b.N, func(*Run) {}); err != nil {
		b.Fatal(err)
	}
}
