package shop

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// jobShop returns jobs that each visit every machine in a random order, as one project that costs its end.
func jobShop(jobs, machines int, seed uint64) *Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &Problem{Capacity: slices.Repeat([]int{1}, machines), Cost: func(_ int, end float64) float64 { return end }}
	for range jobs {
		for k, machine := range random.Perm(machines) {
			task := Task{Duration: float64(1 + random.IntN(99)), Resource: machine}
			if k > 0 {
				task.After = []Link{{Task: len(p.Tasks) - 1}}
			}
			p.Tasks = append(p.Tasks, task)
		}
	}
	return p
}

// varied returns seven tasks with a little of everything.
func varied(seed uint64) *Problem {
	random := rand.New(rand.NewPCG(seed, 1))
	p := &Problem{Capacity: []int{1, 3}}
	p.Cost = func(project int, end float64) float64 { return float64(1+project) * max(0, end-4) }
	for i := range 7 {
		task := Task{
			Duration: float64(random.IntN(6)), Release: float64(random.IntN(3)), Resource: random.IntN(5)/2 - 1,
			Project: random.IntN(3),
		}
		if random.IntN(2) == 0 {
			task.Resource = 1
			task.Demand = 1 + random.IntN(3)
		}
		if before := random.IntN(10); before < i {
			task.After = []Link{{before, min(float64(random.IntN(2)), p.Tasks[before].Duration)}}
		}
		p.Tasks = append(p.Tasks, task)
	}
	return p
}

// cheapest tries every list.
func cheapest(p *Problem) float64 {
	g := newGraph(p)
	t, least := g.newTimetable(), math.Inf(1)
	var extend func(n int)
	extend = func(n int) {
		if n == len(t.list) {
			g.decode(t)
			least = min(least, t.cost)
		}
		for i := range p.Tasks {
			unlisted := func(task int) bool { return !slices.Contains(t.list[:n], task) }
			if unlisted(i) && !slices.ContainsFunc(g.before[i], unlisted) {
				t.list[n] = i
				extend(n + 1)
			}
		}
	}
	extend(0)
	return least
}

// check fails unless a result's order keeps every link and capacity, at its cost.
func check(t *testing.T, p *Problem, r Result) {
	t.Helper()
	g := newGraph(p)
	times := g.newTimetable()
	copy(times.list, r.Order)
	g.decode(times)
	if times.cost != r.Cost || r.Cost < g.bound {
		t.Errorf("the order costs %v, the result says %v, and the bound is %v", times.cost, r.Cost, g.bound)
	}
	for i, task := range p.Tasks {
		start, used := times.start[i], 0
		for _, l := range task.After {
			if start < times.end[l.Task]-l.Overlap || slices.Index(r.Order, i) < slices.Index(r.Order, l.Task) {
				t.Errorf("task %d is ahead of task %d", i, l.Task)
			}
		}
		for k, other := range p.Tasks {
			if other.Resource == task.Resource && times.start[k] <= start && start < times.end[k] {
				used += max(other.Demand, 1)
			}
		}
		if start < task.Release || task.Resource != None && used > p.Capacity[task.Resource] {
			t.Errorf("task %d starts at %v, with %d units in use", i, start, used)
		}
	}
}

func TestAnnealingFindsTheCheapestList(t *testing.T) {
	for seed := range uint64(60) {
		for _, p := range []*Problem{jobShop(3, 3, seed), varied(seed)} {
			r := Anneal(t.Context(), p, Settings{Seed: seed, Moves: 4000})
			check(t, p, r)
			if r.Cost != cheapest(p) {
				t.Errorf("seed %d, %d tasks: got %v, want %v", seed, len(p.Tasks), r.Cost, cheapest(p))
			}
		}
	}
}

// With many more jobs than machines, the busiest machine all but always sets the optimum.
func TestAnnealingStopsAtItsBound(t *testing.T) {
	p := jobShop(20, 4, 1)
	r := Anneal(t.Context(), p, Settings{Moves: 1e7})
	check(t, p, r)
	if r.Cost != newGraph(p).bound {
		t.Errorf("got %v, and the bound is %v", r.Cost, newGraph(p).bound)
	}
}

func TestStoppedAnnealingReturnsItsStart(t *testing.T) {
	p := jobShop(10, 10, 1)
	good := Anneal(t.Context(), p, Settings{Moves: 5000})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if r := Anneal(ctx, p, Settings{Moves: math.MaxInt, Start: good.Order}); r.Cost != good.Cost {
		t.Errorf("got %v from a start of %v", r.Cost, good.Cost)
	}
}

func BenchmarkJobShop(b *testing.B) {
	p := jobShop(10, 10, 1)
	for b.Loop() {
		b.ReportMetric(Anneal(b.Context(), p, Settings{Moves: 500_000}).Cost, "makespan")
	}
}
