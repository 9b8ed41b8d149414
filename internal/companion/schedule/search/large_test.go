package search

import (
	"context"
	"testing"

	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/model/jobs"
	"grantplan/internal/companion/schedule/scheduletest"
)

// No schedule ends before the busiest machine has done its work, and with many jobs on few machines one ends just then.
func TestJobShopKeepsItsBusiestMachineAtWork(t *testing.T) {
	p := scheduletest.JobShop(15, 4, 40, 1)
	work := make([]int, len(p.Teams))
	for task, t := range p.Tasks {
		work[t.Team] += p.Need(task)
	}
	p.Weeks = max(work[0], work[1], work[2], work[3]) // which also leaves no first schedule to improve on
	if r := solve(t.Context(), t, p, quick); r.Objective != float64(p.Weeks) {
		t.Errorf("%s at %v, want %d", r.Status, r.Objective, p.Weeks)
	}
}

func TestPartsThatShareNoTeamArePlannedAsIfAlone(t *testing.T) {
	const copies = 5
	p := scheduletest.Constrained(scheduletest.Size{Teams: 8, Projects: 12, Tasks: 40, Weeks: 120, MostWork: 9}, 1)
	p.Fixed = nil
	for task := range p.Tasks {
		p.Tasks[task].Done = 0
	}
	o := Settings{Seed: 1, Effort: 0.002}
	one, all := solve(t.Context(), t, p, o), solve(t.Context(), t, scheduletest.Copies(p, copies), o)
	if one.Schedule == nil || !near(all.Objective, copies*one.Objective) {
		t.Errorf("%d copies cost %v, and one %v", copies, all.Objective, one.Objective)
	}
}

func TestWindowsImproveOnTheWholeSearch(t *testing.T) {
	p := scheduletest.Plain(scheduletest.Size{Teams: 6, Projects: 100, Tasks: 200, Weeks: 300, MostWork: 6}, 1)
	o := Settings{Seed: 1, Effort: 0.002}
	e := newEngine(p, o)
	feasible, err := e.findFeasible(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	whole := e.search(t.Context(), jobs.All(p), feasible.schedule, 1-windowShare, nil)
	done := 0.0
	o.Progress = func(now float64) { done = now }
	if r := solve(t.Context(), t, p, o); r.Objective >= p.Objective(whole.schedule) || !near(done, 1) {
		t.Errorf("%v after %v, with the progress at %v", r.Objective, p.Objective(whole.schedule), done)
	}
}

func BenchmarkSchedule(b *testing.B) {
	thirty := scheduletest.Plain(scheduletest.Thirty, 1)
	for _, c := range []struct {
		name    string
		problem *model.Problem
	}{
		{"30 projects", thirty},
		{"60 projects", scheduletest.Plain(scheduletest.Sixty, 1)},
		{"10 copies of 30 projects", scheduletest.Copies(thirty, 10)},
		{"job shop of 10 by 10", scheduletest.JobShop(10, 10, 99, 1)},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(solve(b.Context(), b, c.problem, Settings{Seed: 1}).Objective, "objective")
			}
		})
	}
}

// BenchmarkStopped measures the most that a search can do after its time is up: all of it, for the largest workbook.
func BenchmarkStopped(b *testing.B) {
	p := scheduletest.Largest()
	ctx, cancel := context.WithCancel(b.Context())
	cancel()
	for b.Loop() {
		if r, err := Solve(ctx, p, Settings{}); err != nil || r.Schedule == nil {
			b.Fatal(r, err)
		}
	}
}
