package search

import (
	"context"
	"errors"
	"slices"
	"testing"

	"grantplan/internal/companion/hire/assess"
	"grantplan/internal/companion/hire/hiretest"
	"grantplan/internal/companion/hire/model"
	"grantplan/internal/companion/triangular"
	"grantplan/internal/dev/long"
)

var (
	usual  = Settings{Seed: 1}
	atOnce = model.Policy{Hire: []int{0}}
)

// pairwise chooses hiring weeks under that rule.
func pairwise(ctx context.Context, p *model.Problem, s Settings) choice {
	return choose(ctx, p, model.Pairwise, s.withDefaults(p))
}

func pilot(due, confidence float64, change func(*model.Problem)) *model.Problem {
	problem := hiretest.Pilot(due, confidence)
	change(problem)
	return problem
}

// gap returns a problem in which the expert starts a project of those steps, and is next needed in week 100.
// Every week of hiring later saves 3000.
func gap(project model.Project, steps ...triangular.Dist) *model.Problem {
	problem := &model.Problem{
		Experts:    []model.Expert{{WeeklyCost: 3000, Latest: model.Open}},
		Projects:   []model.Project{project, {Accepted: 100, Due: 200}},
		Activities: []model.Activity{{Project: 1, Duration: triangular.Exactly(1)}, {Duration: steps[0]}},
	}
	for i, step := range steps[1:] {
		next := model.Activity{Expert: model.Nobody, After: []int{i + 1}, Duration: step}
		problem.Activities = append(problem.Activities, next)
	}
	return problem
}

var (
	upTo20    = triangular.Dist{Min: 0, Mode: 10, Max: 20} // over 20 − x weeks with a chance of x²/200
	rarelyTen = triangular.Dist{Min: 0, Mode: 0, Max: 10}
)

func TestWeeksInClosedForm(t *testing.T) {
	tests := []struct {
		name    string
		problem *model.Problem
		want    int
	}{
		{"the last week that is not too late", hiretest.Pilot(35, 0.8), 25},
		{"a Confidence too close to the best for the usual margin", hiretest.Pilot(35, 0.872), 25},
		{"a Confidence out of reach", hiretest.Pilot(35, 0.95), 25},
		{"the first week that saves all idle time", hiretest.Pilot(90, 0.8), 30},
		{"Latest hire", pilot(35, 0.8, func(s *model.Problem) { s.Experts[0].Latest = 12 }), 12},
		{"Earliest hire", pilot(90, 0.8, func(s *model.Problem) { s.Experts[0].Earliest = 44 }), 44},
		{"an expert who costs nothing", pilot(35, 0.8, func(s *model.Problem) { s.Experts[0].WeeklyCost = 0 }), 0},
		// A week later saves 3000 × P(preparation > h) and costs 4000 × P(preparation < h): even in week 19.3.
		{"a project that is late anyway", hiretest.Pilot(15, 0), 19},
		// Week 15 costs 3000 × 5.2 + 30000 × 7/8. Week 16 is dearer, being late for certain, but week 30 costs 30000.
		{"beyond the hill of a fixed penalty", pilot(25, 0, func(s *model.Problem) {
			s.Projects[0].FixedPenalty, s.Projects[0].WeeklyPenalty = 30000, 0
		}), 30},
		// Week 26 is on time in 82% of the cases, and week 27 in 75.5%.
		{"held back by the Confidence alone", gap(model.Project{Due: 40, Confidence: 0.8}, upTo20), 26},
		{"a chance equal to the Confidence leaves no margin", gap(model.Project{Due: 40, Confidence: 0.82}, upTo20), 25},
		// Week 21 is late only once in 200 runs, but that costs 5000 on average.
		{"a rare and heavy penalty", gap(model.Project{Due: 40, FixedPenalty: 1e6}, upTo20), 20},
		// The four steps hardly ever all take long, so random runs alone would allow a later week.
		{"a Confidence of 100%", gap(model.Project{Due: 60, Confidence: 1}, rarelyTen, rarelyTen, rarelyTen, rarelyTen), 20},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			if got := pairwise(t.Context(), test.problem, usual); got.best.Hire[0] != test.want || !got.finished {
				t.Errorf("got %+v, want week %d", got, test.want)
			}
		})
	}
}

// The worst case, of 60 weeks, is late whenever the expert starts. That must not keep the search from a later week.
func TestALateWorstCaseDoesNotFreezeTheSearch(t *testing.T) {
	problem := gap(model.Project{Due: 59, Confidence: 0.9999}, slices.Repeat([]triangular.Dist{rarelyTen}, 6)...)
	if got := pairwise(t.Context(), problem, usual).best.Hire[0]; got < 5 {
		t.Errorf("hires in week %d", got)
	}
}

// Hired at once, the expert starts the long job, and the urgent one that arrives in week 3 is late.
func TestHiringLaterCanBeSafer(t *testing.T) {
	problem := &model.Problem{
		Experts:  []model.Expert{{WeeklyCost: 1000, Latest: model.Open}},
		Projects: []model.Project{{Due: 50, Confidence: 0.9}, {Accepted: 3, Due: 5, Confidence: 0.9}},
		Activities: []model.Activity{
			{Project: 0, Duration: triangular.Exactly(20)},
			{Project: 1, Duration: triangular.Exactly(2)},
		},
	}
	if got := pairwise(t.Context(), problem, usual).best.Hire; got[0] != 3 {
		t.Errorf("hires in week %v, want 3", got)
	}
}

func fresh(t *testing.T, problem *model.Problem, hire []int, settings Settings) *assess.Assessment {
	t.Helper()
	plan := assess.Case{Problem: problem, Policy: model.Policy{Hire: hire}}
	return assess.Compare(t.Context(), settings.Seed, settings.ReportRuns, plan)[0]
}

// Here a week changes the chance by half a point, so the cheapest plan is always close to the limit.
func TestPlansAtTheLimitStandUpOnFreshRuns(t *testing.T) {
	problem := gap(model.Project{Due: 300, Confidence: 0.6}, triangular.Dist{Min: 0, Mode: 200, Max: 400})
	const exact = 78 // the last week with a chance of 60%
	for seed := range long.Pick[uint64](2, 8) {
		settings := Settings{Seed: seed, ReportRuns: 10000}
		hire := pairwise(t.Context(), problem, settings).best.Hire
		if a := fresh(t, problem, hire, settings); len(a.Missed()) > 0 || hire[0] < exact-4 {
			t.Errorf("seed %d: hires in week %d, for a chance of %v", seed, hire[0], a.Projects[0].OnTime.Value)
		}
	}
}

func TestNoPlanOnAGridIsBetter(t *testing.T) {
	for _, seed := range long.Pick([]uint64{2}, []uint64{2, 3}) {
		problem, settings := hiretest.Random(seed, 2, 3, 8), Settings{Seed: seed, ReportRuns: 2000}
		found := pairwise(t.Context(), problem, settings)
		b := newEvaluator(t.Context(), problem, found.best, seed)
		b.startStage(found.runs)
		best, safest := b.trial(found.best.Hire), b.trial(found.safest.Hire)
		b.extend(best, b.runs)
		b.extend(safest, b.runs)
		goal := cheapest{b, b.attainable(targets(problem, choiceMargin, b.runs, settings.ReportRuns), safest)}
		for plan := range 30 * 30 {
			rival := b.trial([]int{plan / 30 * 2, plan % 30 * 2})
			b.extend(rival, 16)
			if !goal.misses(rival.chanceBound(best)) && !significantlyDearer(rival, best) && goal.prefers(rival, best) {
				t.Errorf("seed %d: weeks %v cost %.0f, but %v only %.0f",
					seed, found.best.Hire, best.cost(), rival.policy.Hire, rival.cost())
			}
		}
	}
}

func TestStoppingKeepsTheBestSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	problem, settings := hiretest.Pilot(35, 0.8), usual
	settings.Progress = func(done float64) {
		if done >= 0.25 {
			cancel()
		}
	}
	if got := pairwise(ctx, problem, settings); got.finished || got.best.Hire[0] != 25 || got.runs != exploringRuns {
		t.Errorf("stopped after one stage: %+v", got)
	}
	if got := pairwise(ctx, problem, usual); got.finished || got.best.Hire[0] != 0 {
		t.Errorf("stopped before the start: %+v", got)
	}
	_, err := dueWeeks(ctx, problem, atOnce, []int{0}, usual.withDefaults(problem))
	if !errors.Is(err, context.Canceled) {
		t.Errorf("dueWeeks: %v", err)
	}
}

func TestDueWeeksInClosedForm(t *testing.T) {
	// Only one of the two jobs can end by week 10. The cheaper project gives way, and ends in week 15.
	rivals := &model.Problem{
		Experts: []model.Expert{{}},
		Projects: []model.Project{
			{Due: 10, Confidence: 0.9, WeeklyPenalty: 100}, {Due: 10, Confidence: 0.9, WeeklyPenalty: 1},
		},
		Activities: []model.Activity{
			{Project: 0, Duration: triangular.Exactly(10)}, {Project: 1, Duration: triangular.Exactly(5)},
		},
	}
	tests := []struct {
		name    string
		problem *model.Problem
		missed  int
		want    []float64
	}{
		{"95% of the runs end by week 36.8", hiretest.Pilot(35, 0.95), 0, []float64{37}},
		{"all of them by week 40", hiretest.Pilot(35, 1), 0, []float64{40}},
		{"a narrow miss moves by a week", hiretest.Pilot(35, 0.87), 0, []float64{36}},
		{"one project gives way", rivals, 1, []float64{10, 15}},
		// With no hope of week 2 it gives way. Due in week 5 it can go first, and the other is still on time.
		{"hope wins a project its turn", rivals.WithDue([]float64{15, 2}), 1, []float64{15, 5}},
	}
	for _, test := range tests {
		got, err := dueWeeks(t.Context(), test.problem, atOnce, []int{test.missed}, usual.withDefaults(test.problem))
		if err != nil || !slices.Equal(got, test.want) {
			t.Errorf("%s: got %v, %v, want %v", test.name, got, err, test.want)
		}
	}
}

func TestDueWeeksMakeAPlanPossible(t *testing.T) {
	problem, settings := hiretest.Random(13, 2, 6, 7), Settings{Seed: 1, ReportRuns: 4000}
	found := pairwise(t.Context(), problem, settings)
	missed := fresh(t, problem, found.best.Hire, settings).Missed()
	if len(missed) == 0 {
		t.Fatal("the problem is too easy for this test")
	}
	due, err := dueWeeks(t.Context(), problem, found.safest, missed, settings.withDefaults(problem))
	if err != nil {
		t.Fatal(err)
	}
	eased := problem.WithDue(due)
	if still := fresh(t, eased, pairwise(t.Context(), eased, settings).best.Hire, settings).Missed(); len(still) > 0 {
		t.Errorf("with due weeks %v, projects %v still miss", due, still)
	}
}
