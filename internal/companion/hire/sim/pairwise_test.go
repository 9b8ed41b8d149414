package sim

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"grantplan/internal/companion/hire/hiretest"
	"grantplan/internal/companion/hire/model"
	"grantplan/internal/companion/triangular"
)

var weeks = triangular.Exactly

func between(low, mode, high float64) triangular.Dist {
	return triangular.Dist{Min: low, Mode: mode, Max: high}
}

// job is an activity of the only expert, and chore one of other staff.
func job(name string, project int, duration triangular.Dist, after ...int) model.Activity {
	return model.Activity{Name: name, Project: project, Duration: duration, After: after}
}

func chore(name string, project int, duration triangular.Dist, after ...int) model.Activity {
	activity := job(name, project, duration, after...)
	activity.Expert = model.Nobody
	return activity
}

func oneExpert(projects []model.Project, activities ...model.Activity) *model.Problem {
	return &model.Problem{Experts: []model.Expert{{WeeklyCost: 100}}, Projects: projects, Activities: activities}
}

// served returns the names of the expert's activities in the order in which they start. Every activity takes its
// most likely time, unless it is listed in drawn.
func served(problem *model.Problem, rule model.Rule, hire int, drawn map[string]float64) string {
	var durations []float64
	var jobs []int
	for a, activity := range problem.Activities {
		duration, listed := drawn[activity.Name]
		if !listed {
			duration = activity.Duration.Mode
		}
		durations = append(durations, duration)
		if activity.Expert == 0 {
			jobs = append(jobs, a)
		}
	}
	run := New(problem, 1).Play(model.Policy{Hire: []int{hire}, Rule: rule}, durations)
	slices.SortFunc(jobs, func(a, b int) int { return int(math.Copysign(1, run.Start[a]-run.Start[b])) })
	var names string
	for _, a := range jobs {
		names += problem.Activities[a].Name
	}
	return names
}

func TestDispatchingOnPaper(t *testing.T) {
	type projects = []model.Project
	tests := []struct {
		name            string
		problem         *model.Problem
		hire            int
		drawn           map[string]float64
		pairwise, slack string
	}{
		{
			// ab: they end at 10 and 12, and b is 7 late, for 700. ba: they end at 2 and 12, and a is 1 late, for 300.
			name: "if neither order keeps both, the lower penalty wins",
			problem: oneExpert(projects{
				{Due: 11, Confidence: 0.8, WeeklyPenalty: 300}, {Due: 5, Confidence: 0.8, WeeklyPenalty: 100},
			}, job("a", 0, weeks(10)), job("b", 1, weeks(2))),
			pairwise: "ba", slack: "ab",
		},
		{
			// As above, but a's week of delay now costs 300 + 500, which is more than 700.
			name: "a fixed penalty counts",
			problem: oneExpert(projects{
				{Due: 11, Confidence: 0.8, WeeklyPenalty: 300, FixedPenalty: 500}, {Due: 5, Confidence: 0.8, WeeklyPenalty: 100},
			}, job("a", 0, weeks(10)), job("b", 1, weeks(2))),
			pairwise: "ab", slack: "ab",
		},
		{
			// ab: b is late for certain, for 7. ba: a ends at 2 + (6, 10, 14), by week 12 half of the time, which is
			// enough. Its expected delay of 2/3 of a week costs 667.
			name: "the only order that keeps both wins, though it is dearer",
			problem: oneExpert(projects{
				{Due: 12, Confidence: 0.4, WeeklyPenalty: 1000}, {Due: 5, Confidence: 0.8, WeeklyPenalty: 1},
			}, job("a", 0, between(6, 10, 14)), job("b", 1, weeks(2))),
			pairwise: "ba", slack: "ab",
		},
		{
			// As above, but half of the time is no longer enough for a.
			name: "a higher Confidence turns that round",
			problem: oneExpert(projects{
				{Due: 12, Confidence: 0.6, WeeklyPenalty: 1000}, {Due: 5, Confidence: 0.8, WeeklyPenalty: 1},
			}, job("a", 0, between(6, 10, 14)), job("b", 1, weeks(2))),
			pairwise: "ab", slack: "ab",
		},
		{
			// The second ends at 4 + (2, 4, 6). If that is a, it is on time in 1/2 of the cases, and 1/3 of a week
			// late on average, for 33. If it is b: 7/8 of the cases, and 1/24 of a week, for 417.
			name: "if both orders keep both, the lower penalty wins",
			problem: oneExpert(projects{
				{Due: 8, Confidence: 0.4, WeeklyPenalty: 100}, {Due: 9, Confidence: 0.4, WeeklyPenalty: 10000},
			}, job("a", 0, between(2, 4, 6)), job("b", 1, weeks(4))),
			pairwise: "ba", slack: "ab",
		},
		{
			name: "with nothing at stake, less slack wins",
			problem: oneExpert(projects{
				{Due: 90, Confidence: 0.9, WeeklyPenalty: 900}, {Due: 80, Confidence: 0.9, WeeklyPenalty: 1},
			}, job("a", 0, weeks(3)), job("b", 1, weeks(3))),
			pairwise: "ba", slack: "ba",
		},
		{
			// ab: b's project ends at 3 + 3 + 20, too late. ba: it ends at 23, and a at 6.
			name: "later activities count",
			problem: oneExpert(projects{{Due: 6, Confidence: 0.9}, {Due: 24, Confidence: 0.9}},
				job("a", 0, weeks(3)), job("b", 1, weeks(3)), chore("", 1, weeks(20), 1)),
			pairwise: "ba", slack: "ba",
		},
		{
			// The chore ends a's project at 30 whatever happens, so making a wait costs nothing more.
			name: "a project that is late anyway gives way",
			problem: oneExpert(projects{{Due: 4, WeeklyPenalty: 9000}, {Due: 5, WeeklyPenalty: 1}},
				job("a", 0, weeks(4)), chore("", 0, weeks(30)), job("b", 1, weeks(4))),
			pairwise: "ba", slack: "ab",
		},
		{
			// ab: the project ends at 10 + 1 + 8 = 19. ba: at max(1 + 8, 1 + 10) = 11.
			name: "within a project, the order that ends it sooner wins",
			problem: oneExpert(projects{{Due: 10, WeeklyPenalty: 100}},
				job("a", 0, weeks(10)), job("b", 0, weeks(1)), chore("", 0, weeks(8), 1)),
			pairwise: "ba", slack: "ab",
		},
		{
			// All are late from the start, so the rule is Smith's: most penalty per week of work first (3, 2, 5).
			name: "the winner of a pair meets the next",
			problem: oneExpert(projects{{WeeklyPenalty: 12}, {WeeklyPenalty: 6}, {WeeklyPenalty: 10}},
				job("a", 0, weeks(4)), job("b", 1, weeks(3)), job("c", 2, weeks(2))),
			pairwise: "cab", slack: "abc",
		},
		{
			// It is on time in 7/8 of the cases if a goes first, and never if b does. That a will in fact take 9
			// weeks, and be late either way, cannot be known.
			name: "the durations of the run are not seen",
			problem: oneExpert(projects{{Due: 7, Confidence: 0.8, FixedPenalty: 10}, {Due: 7, FixedPenalty: 500}},
				job("a", 0, between(1, 5, 9)), job("b", 1, weeks(7))),
			drawn:    map[string]float64{"a": 9},
			pairwise: "ab", slack: "ba",
		},
		{
			// Beforehand the chore ends by week 25 in 7/8 of the cases. Still running in week 22, it does so in
			// 1 − (5/8)² = 61% of them: a's Confidence is lost either way, and b's penalty decides.
			name: "what has been seen of a running activity counts",
			problem: oneExpert(projects{{Due: 25, Confidence: 0.8, FixedPenalty: 10}, {Due: 26, FixedPenalty: 500}},
				job("a", 0, weeks(3)), chore("long", 0, between(10, 20, 30)), job("b", 1, weeks(3))),
			hire: 22, drawn: map[string]float64{"long": 23},
			pairwise: "ba", slack: "ab",
		},
		{
			name: "and so does its end",
			problem: oneExpert(projects{{Due: 25, Confidence: 0.8, FixedPenalty: 10}, {Due: 26, FixedPenalty: 500}},
				job("a", 0, weeks(3)), chore("long", 0, between(10, 20, 30)), job("b", 1, weeks(3))),
			hire: 22, drawn: map[string]float64{"long": 21},
			pairwise: "ab", slack: "ab",
		},
		{
			name: "activities that become ready at the same moment compete",
			problem: oneExpert(projects{{Due: 99}, {Due: 2, WeeklyPenalty: 1}},
				chore("", 0, weeks(0.3)), job("a", 0, weeks(5), 0),
				chore("", 1, weeks(0.1)), chore("", 1, weeks(0.2), 2), job("b", 1, weeks(1), 3)),
			pairwise: "ba", slack: "ba",
		},
		{
			name: "a free expert does not wait for more urgent work",
			problem: oneExpert(projects{{Due: 99}, {Accepted: 1, Due: 2, WeeklyPenalty: 9000}},
				job("a", 0, weeks(5)), job("b", 1, weeks(1))),
			pairwise: "ab", slack: "ab",
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			if got := served(test.problem, model.Pairwise, test.hire, test.drawn); got != test.pairwise {
				t.Errorf("the pairwise rule serves %s, want %s", got, test.pairwise)
			}
			if got := served(test.problem, model.MinimumSlack, test.hire, test.drawn); got != test.slack {
				t.Errorf("minimum slack serves %s, want %s", got, test.slack)
			}
		})
	}
}

// literalOrder is forecaster.order without its short cuts: it schedules every activity in every scenario.
func literalOrder(net *network, scenarios []*scenarioSet, known *knownState, first, second int) forecast {
	finishes := make([]series, len(net.Projects))
	for k := range scenarioCount {
		ends := make([]float64, len(net.Activities))
		for _, a := range slices.Backward(net.backwards) {
			activity, start := net.Activities[a], known.now
			for _, before := range activity.After {
				start = max(start, ends[before])
			}
			if a == second {
				start += scenarios[first].duration[k]
			}
			switch known.status[a] {
			case blocked, waiting:
				ends[a] = start + scenarios[a].duration[k]
			case running:
				past := activity.Duration.CDF(known.now - known.started[a])
				ends[a] = known.started[a] + activity.Duration.Quantile(past+(1-past)*scenarios[a].rank[k])
			case done:
			}
			finishes[activity.Project][k] = max(finishes[activity.Project][k], ends[a])
		}
	}
	v := forecast{confident: true}
	for _, p := range slices.Compact([]int{net.Activities[first].Project, net.Activities[second].Project}) {
		v = v.and(judge(&net.Projects[p], &finishes[p]))
	}
	return v
}

// knownAt returns what was known of a run just before that moment.
func knownAt(run *Run, now float64) (known *knownState, queue []int) {
	known = &knownState{now: now, status: make([]status, len(run.Start)), started: run.Start}
	for a := range known.status {
		switch {
		case run.End[a] <= now:
			known.status[a] = done
		case run.Start[a] < now:
			known.status[a] = running
		case run.Ready[a] <= now:
			known.status[a], queue = waiting, append(queue, a)
		}
	}
	return known, queue
}

func TestForecastsMatchALiteralSchedule(t *testing.T) {
	var safe, atRisk int
	for seed := range uint64(40) {
		problem := hiretest.Random(seed, 2, 5, 10)
		net, random := newNetwork(problem), rand.New(rand.NewPCG(seed, 1))
		scenarios := drawScenarios(net, random)
		f := newForecaster(net, scenarios)
		run := New(problem, seed).Worst(model.Policy{Hire: []int{30, 50}})
		for range 3 {
			known, queue := knownAt(run, 20+60*random.Float64())
			f.observe(known)
			for i := 1; i < len(queue); i++ {
				got, want := f.order(queue[i], queue[i-1]), literalOrder(net, scenarios, known, queue[i], queue[i-1])
				if got.confident != want.confident || math.Abs(got.penalty-want.penalty) > 1e-6 {
					t.Fatalf("seed %d, week %v: got %+v, want %+v", seed, known.now, got, want)
				}
				if want.penalty == 0 {
					safe++
				} else {
					atRisk++
				}
			}
		}
	}
	if safe < 20 || atRisk < 20 {
		t.Errorf("only %d safe and %d risky forecasts were compared", safe, atRisk)
	}
}
