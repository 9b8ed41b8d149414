package search

import (
	"context"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/model/jobs"
	"grantplan/internal/companion/schedule/model/proof"
	"grantplan/internal/companion/schedule/scheduletest"
	"grantplan/internal/dev/long"
	"grantplan/internal/numeric/mip"
	"grantplan/portfolio"
)

// quick is a hundredth of the usual search, which is plenty for the small problems here.
var quick = Settings{Seed: 1, Effort: 0.01}

var medium = scheduletest.Size{Teams: 5, Projects: 7, Tasks: 14, Weeks: 24, MostWork: 9}

// solve fails unless the result is a diagnosis with a reason, or a schedule that passes the check.
func solve(ctx context.Context, t testing.TB, p *model.Problem, o Settings) *model.Result {
	t.Helper()
	r, err := Solve(ctx, p, o)
	if err == nil && r.Schedule != nil {
		err = p.Verify(r.Schedule)
	}
	if err != nil {
		t.Fatal(err)
	}
	if r.Schedule == nil && len(r.Obstacles) == 0 {
		t.Fatalf("%s, with no reason", r.Status)
	}
	return r
}

func withSolver(t *testing.T, o Settings) Settings {
	t.Helper()
	var err error
	o.Solver, err = mip.Find()
	if err != nil {
		t.Skip("NOT TESTED: neither cbc nor highs is installed")
	}
	return o
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-6 }

// sketch has Design (2 people) before Build (2 people), and Solo (1 person) at any time.
func sketch(weeks int) *scheduletest.Sketch {
	return scheduletest.New(weeks, model.Team{Name: "Design", People: 2, Order: new(1)},
		model.Team{Name: "Build", People: 2, Order: new(2)}, model.Team{Name: "Solo", People: 1})
}

func fix(s *scheduletest.Sketch, bars ...string) { s.Fixed = scheduletest.Shifts(bars...) }

func TestSchedulesWorkedByHand(t *testing.T) {
	for name, c := range map[string]struct {
		build  func(s *scheduletest.Sketch)
		want   string
		broken []model.Rule
	}{
		"overlap": {
			build: func(s *scheduletest.Sketch) { s.Add("A", "Design", 4); s.Add("A", "Build", 4) },
			want:  "22 .22",
		},
		"short before long, with a week of maintenance": {
			build: func(s *scheduletest.Sketch) { s.Add("A", "Solo", 4); s.Add("B", "Solo", 1) },
			want:  "..1111 1",
		},
		"under way before short": {
			build: func(s *scheduletest.Sketch) { s.Add("A", "Solo", 8).Done = 0.5; s.Add("B", "Solo", 1) },
			want:  "1111 .....1",
		},
		"ends on its deadline": {
			build: func(s *scheduletest.Sketch) { s.Add("A", "Design", 1); s.Projects[0].Deadline = 7 },
			want:  "......1",
		},
		"not split by an absence": {
			build: func(s *scheduletest.Sketch) {
				s.Add("A", "Solo", 3)
				s.Teams[2].Absence = []model.Absence{{Weeks: model.Span{First: 3, Last: 3}, People: 1}}
			},
			want: "...111",
		},
		"nothing left": {
			build: func(s *scheduletest.Sketch) { s.Add("A", "Solo", 3).Done = 1 },
		},
		"earlier group first, whatever it costs": {
			build: func(s *scheduletest.Sketch) {
				s.Add("A", "Solo", 4)
				s.Add("B", "Solo", 1)
				s.Projects[0].Group = new(1)
			},
			want: "1111 .....1",
		},
		"earlier group leaves room for work under way": {
			build: func(s *scheduletest.Sketch) {
				s.Add("A", "Solo", 1)
				s.Add("B", "Solo", 4).Done = 0.5
				s.Projects[0].Group = new(1)
			},
			want: "...1 11",
		},
		"earlier group misses its deadline to let the next fit": {
			build: func(s *scheduletest.Sketch) {
				s.Add("A", "Solo", 1)
				s.Add("B", "Solo", 7)
				s.Projects[0].Group, s.Projects[0].Deadline = new(1), 4
			},
			want: ".1 ...1111111",
		},
		"around a fixed project and its maintenance": {
			build: func(s *scheduletest.Sketch) { s.Add("A", "Solo", 2); s.Add("B", "Solo", 2); fix(s, "..11") },
			want:  "..11 .....11",
		},
		"the rest follows fixed rows": {
			build: func(s *scheduletest.Sketch) { s.Add("A", "Design", 4); fix(s, "..1") },
			want:  "..121",
		},
		"fixed overload": {
			build: func(s *scheduletest.Sketch) { s.Add("A", "Solo", 3); s.Add("B", "Solo", 1); fix(s, "3") },
			want:  "3 ..1", broken: []model.Rule{model.TeamSize},
		},
		"fixed too early for its predecessor": {
			build: func(s *scheduletest.Sketch) { s.Add("A", "Design", 4); s.Add("A", "Build", 2); fix(s, "", "2") },
			want:  "22 2", broken: []model.Rule{model.Order, model.Order},
		},
		"after leaves no overlap": {
			build: func(s *scheduletest.Sketch) { s.Add("A", "Design", 4); s.Add("A", "Build", 4).After = []int{0} },
			want:  "22 ..22",
		},
		"the longer chain first": {
			build: func(s *scheduletest.Sketch) {
				s.Add("A", "Solo", 2)
				s.Add("A", "Solo", 1)
				s.Add("A", "Build", 6).After = []int{1}
			},
			want: ".11 1 .222",
		},
		"most people, from an earliest start": {
			build: func(s *scheduletest.Sketch) { s.Add("A", "Design", 3).MostPeople = 1; s.Projects[0].Earliest = 3 },
			want:  "..111",
		},
		"no later for a distant Finish by": {
			build: func(s *scheduletest.Sketch) { s.Add("A", "Design", 1); s.Projects[0].FinishBy = 7 },
			want:  "1",
		},
		"long before short, to finish by its week": {
			build: func(s *scheduletest.Sketch) { s.Add("A", "Solo", 4); s.Add("B", "Solo", 1); s.Projects[0].FinishBy = 5 },
			want:  "1111 .....1",
		},
		"no maintenance": {
			build: func(s *scheduletest.Sketch) { s.Add("A", "Solo", 4); s.Add("B", "Solo", 1); s.MaintenanceWeeks = 0 },
			want:  ".1111 1",
		},
		"three weeks of maintenance": {
			build: func(s *scheduletest.Sketch) { s.Add("A", "Solo", 4); s.Add("B", "Solo", 1); s.MaintenanceWeeks = 3 },
			want:  "....1111 1",
		},
		"nothing new in the past, and no fault found with it": {
			build: func(s *scheduletest.Sketch) {
				s.Add("A", "Solo", 4)
				s.Add("B", "Design", 4).Done = 0.5
				s.Add("C", "Build", 1)
				s.PlanFrom = 4
				fix(s, "3")
			},
			want: "3..1 ...2 ...1",
		},
		"fixed too early for a task that it comes after": {
			build: func(s *scheduletest.Sketch) {
				s.Add("A", "Solo", 2)
				s.Add("A", "Build", 2).After = []int{0}
				fix(s, "", ".2")
			},
			want: "11 .2", broken: []model.Rule{model.After},
		},
		"the rest cannot follow at once": {
			build: func(s *scheduletest.Sketch) { s.Add("A", "Solo", 2); s.Add("B", "Solo", 1); fix(s, "1", ".1") },
			want:  "1..1 .1", broken: []model.Rule{model.Consecutive},
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := sketch(10)
			c.build(s)
			r := solve(t.Context(), t, &s.Problem, quick)
			var broken []model.Rule
			for _, b := range r.Breaches {
				broken = append(broken, b.Rule)
			}
			if got := scheduletest.Bars(r.Schedule); got != c.want || !slices.Equal(broken, c.broken) {
				t.Errorf("got %q, which breaks %v; want %q, %v", got, broken, c.want, c.broken)
			}
		})
	}
}

func TestSearchAgreesWithBruteForce(t *testing.T) {
	solvable := 0
	for seed := range long.Pick[uint64](16, 80) {
		p := scheduletest.Mixed(scheduletest.Size{Teams: 2, Projects: 2, Tasks: 4, Weeks: 6, MostWork: 3}, seed)
		if seed%4 < 2 {
			p.Fixed = nil // most of them break a rule
		}
		best, r := scheduletest.BruteForce(p), solve(t.Context(), t, p, Settings{Seed: 1, Effort: 0.03})
		clean := r.Schedule != nil && r.Breaches == nil
		switch {
		case clean != (best != nil):
			t.Errorf("seed %d: %s with %v, but brute force finds %v", seed, r.Status, r.Breaches, best)
		case clean && !near(r.Objective, p.Objective(best)):
			t.Errorf("seed %d: objective %v, optimum %v", seed, r.Objective, p.Objective(best))
		case clean:
			solvable++
		}
	}
	if solvable < long.Pick(6, 30) {
		t.Errorf("only %d problems had a schedule", solvable)
	}
}

func TestAwkwardProblemsKeepTheRules(t *testing.T) {
	solved, loosened := 0, 0
	for seed := range long.Pick[uint64](45, 120) {
		p := scheduletest.Mixed(medium, seed)
		for i := range p.Projects {
			p.Projects[i].Group = new(i % int(1+seed%3))
		}
		r := solve(t.Context(), t, p, Settings{Seed: seed, Effort: 0.001})
		if r.Schedule == nil {
			continue
		}
		solved++
		if r.Loosened {
			loosened++
		}
	}
	if solved < long.Pick(15, 40) || loosened == 0 {
		t.Errorf("%d problems had a schedule, %d of them with loose ties", solved, loosened)
	}
}

func TestScheduleRepeatsOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for _, p := range []*model.Problem{scheduletest.Plain(scheduletest.Thirty, 1), scheduletest.JobShop(8, 8, 20, 1)} {
		runtime.GOMAXPROCS(1)
		o := Settings{Seed: 1, Effort: 0.002}
		alone := solve(t.Context(), t, p, o)
		runtime.GOMAXPROCS(7)
		if !reflect.DeepEqual(alone, solve(t.Context(), t, p, o)) {
			t.Error("1 and 7 cores disagree")
		}
		o.Seed++
		if reflect.DeepEqual(alone, solve(t.Context(), t, p, o)) {
			t.Error("the seed has no effect")
		}
	}
}

func TestScheduleGivenBackStaysWhileProjectsAreAdded(t *testing.T) {
	for seed := range uint64(30) {
		p := scheduletest.Mixed(medium, seed)
		first := solve(t.Context(), t, p, Settings{Effort: 0.001})
		if first.Schedule == nil {
			continue
		}
		p.Fixed = first.Schedule.Shifts()
		again := solve(t.Context(), t, p, quick)
		if !reflect.DeepEqual(again.Schedule, first.Schedule) || len(again.Breaches) != len(first.Breaches) {
			t.Errorf("seed %d: the schedule or its breaches changed", seed)
		}
		p.Weeks += 20
		p.Tasks = append(p.Tasks, model.Task{Name: "New", Project: len(p.Projects), PersonWeeks: 7})
		p.Projects = append(p.Projects, model.Project{Name: "New", Score: 1000})
		added := solve(t.Context(), t, p, quick).Schedule
		if !slices.Equal(added[:len(added)-1].Shifts(), p.Fixed) {
			t.Errorf("seed %d: old work moved", seed)
		}
	}
}

func TestStoppedSearchReturnsTheBestSoFar(t *testing.T) {
	for _, groups := range []int{1, 4} {
		p := scheduletest.Plain(scheduletest.Thirty, 1)
		for i := range p.Projects {
			p.Projects[i].Group = new(i % groups)
		}
		// At this effort, a search that missed its context would not end.
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		r := solve(ctx, t, p, Settings{Effort: 1e9})
		if r.Status != portfolio.Feasible || !r.Interrupted {
			t.Errorf("%d groups, at once: %s, interrupted %v", groups, r.Status, r.Interrupted)
		}
		ctx, cancel = context.WithCancel(t.Context())
		later := solve(ctx, t, p, Settings{Effort: 0.01, Progress: func(float64) { cancel() }})
		if !later.Interrupted || groups == 1 && later.Objective >= r.Objective {
			t.Errorf("%d groups, later: interrupted %v, %v after %v", groups, later.Interrupted, later.Objective, r.Objective)
		}
	}
}

// crowded has no schedule, for want of a maintenance week, and no count shows it.
func crowded() *model.Problem {
	s := sketch(4)
	s.Add("A", "Solo", 2)
	s.Add("B", "Solo", 2)
	return &s.Problem
}

func TestInfeasibleOnlyWithAProof(t *testing.T) {
	p := crowded()
	r := solve(t.Context(), t, p, quick)
	if r.Status != portfolio.Stopped || r.WeeksNeeded != 5 || len(r.Unplaced) != 1 ||
		!strings.Contains(r.Obstacles[0].Message, "It needs 2 person-weeks of Solo") {
		t.Errorf("without a proof: %+v", r)
	}
	p.Weeks = 3
	if r := solve(t.Context(), t, p, quick); r.Status != portfolio.Infeasible || r.WeeksNeeded != 5 {
		t.Errorf("with too much work: %+v", r)
	}
}

func TestWorkIsNeverDroppedToFitTheHorizon(t *testing.T) {
	s := sketch(4)
	s.Add("A", "Solo", 4)
	fix(s, "..1")
	if r := solve(t.Context(), t, &s.Problem, quick); r.Status != portfolio.Infeasible || r.WeeksNeeded != 6 {
		t.Errorf("got %+v", r)
	}
}

func TestAdvisedHorizonWorks(t *testing.T) {
	advised := 0
	for seed := range uint64(24) {
		p, o := scheduletest.Mixed(medium, seed), Settings{Seed: seed, Effort: 0.002}
		p.Weeks = max(5, p.PlanFrom)
		if weeks := solve(t.Context(), t, p, o).WeeksNeeded; weeks > 0 {
			advised++
			p.Weeks = weeks
			if solve(t.Context(), t, p, o).Schedule == nil {
				t.Errorf("seed %d: no schedule in the %d weeks advised", seed, weeks)
			}
		}
	}
	if advised < 4 {
		t.Errorf("only %d horizons were advised", advised)
	}
}

func TestJobsForExportAreLoosenedToo(t *testing.T) {
	s := sketch(10)
	s.Add("A", "Design", 4)
	s.Add("A", "Build", 2)
	fix(s, "", "2")
	set, err := Jobs(t.Context(), &s.Problem, 1)
	if err != nil || proof.Obstacles(set) != nil || proof.Obstacles(jobs.All(&s.Problem)) == nil {
		t.Errorf("got %+v, %v", set, err)
	}
}

func TestSolverProvesThatThereIsNoSchedule(t *testing.T) {
	if r := solve(t.Context(), t, crowded(), withSolver(t, quick)); r.Status != portfolio.Infeasible {
		t.Errorf("got %+v", r)
	}
}

func TestSolverImprovesAPoorStart(t *testing.T) {
	s := sketch(8)
	s.Add("A", "Solo", 4)
	s.Add("B", "Solo", 1)
	e, poor := newEngine(&s.Problem, withSolver(t, quick)), s.ScheduleOf(scheduletest.Shifts("1111", ".....1"))
	r, err := e.solve(t.Context(), jobs.All(e.Problem), round{schedule: poor})
	if got := scheduletest.Bars(r.schedule); err != nil || got != "..1111 1" || !r.proven || !near(r.bound, 70.49) {
		t.Errorf("got %q with the bound %v, %v", got, r.bound, err)
	}
}

func TestProvenGroupsAreNotAProvenSchedule(t *testing.T) {
	s := sketch(8)
	s.Add("A", "Solo", 4)
	s.Add("B", "Solo", 1)
	s.Projects[0].Group = new(1)
	r := solve(t.Context(), t, &s.Problem, withSolver(t, quick))
	if r.Status != portfolio.Feasible || r.ProvenGroups != 2 || !math.IsInf(r.Bound, -1) {
		t.Errorf("got %+v", r)
	}
}
