package anneal

import (
	"cmp"
	"context"
	"slices"

	"grantplan/internal/companion/schedule/model/jobs"
	"grantplan/internal/companion/shop"
)

// A sequencer finds an order for jobs that are linked by After, which moving whole projects cannot do.
//
// It anneals a simpler problem, in which each job has a steady crew, and teams know no absence, maintenance or limit
// on projects. A job shop is just that. The order is then entered in the real timetable.
type sequencer struct {
	*instance
	tasks     []shop.Task // by job
	capacity  []int       // by team
	moveSteps float64     // what one move of that annealing counts for
}

func newSequencer(in *instance) *sequencer {
	q := &sequencer{instance: in, tasks: make([]shop.Task, len(in.Jobs))}
	for _, team := range in.Teams {
		q.capacity = append(q.capacity, max(1, team.People))
	}
	for j := range in.Jobs {
		job := &in.Jobs[j]
		weeks := ceilDiv(job.Work, in.Crew(job))
		task := shop.Task{
			Duration: float64(weeks), Release: float64(job.Start.First - 1),
			Resource: job.Team, Demand: ceilDiv(job.Work, weeks), Project: job.Project,
		}
		for _, before := range job.Predecessors {
			task.After = append(task.After, shop.Link{Task: before})
		}
		for _, before := range job.Earlier {
			// It may start in the week in which that one reaches its Lead, but has to end later.
			first := &q.tasks[before]
			wait := max(0, ceilDiv(in.Jobs[before].Lead, first.Demand)-1)
			overlap := min(first.Duration-float64(wait), task.Duration-1)
			task.After = append(task.After, shop.Link{Task: before, Overlap: overlap})
		}
		q.tasks[j] = task
		q.moveSteps += float64(3 + len(task.After))
	}
	return q
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// sequence returns the solution of the best order that it finds for ending within some weeks.
func (q *sequencer) sequence(ctx context.Context, from *solution, rng *rng, steps float64, weeks int) *solution {
	problem := shop.Problem{Tasks: q.tasks, Capacity: q.capacity, Cost: func(project int, end float64) float64 {
		p := &q.Projects[project]
		return p.EndCost(max(int(end), p.Deadline, p.FixedEnd)) + p.Weights.EarlyStaffing*float64(p.Work)*end/2 +
			q.week*max(0, end-float64(weeks))
	}}
	settings := shop.Settings{Seed: rng.Uint64(), Moves: int(steps / q.moveSteps)}
	sorter := newSorter(q.Set)
	if from.complete() {
		spans := q.spans(from)
		for j := range spans {
			sorter.ranks[j] = float64(spans[j].First)
		}
		settings.Start = sorter.sort(q.everyJob())
	}
	for place, j := range shop.Anneal(ctx, &problem, settings).Order {
		sorter.ranks[j] = float64(place)
	}
	if ctx.Err() != nil && len(q.Jobs) > LargeJobs { // entering so many takes too long now
		return from
	}
	return q.enter(ctx, sorter.sort(q.everyJob()))
}

func (q *sequencer) everyJob() []int {
	all := make([]int, len(q.Jobs))
	for j := range all {
		all[j] = j
	}
	return all
}

// enter puts each job as early as it can be, in an order. A project that does not fit so is inserted afterwards.
func (q *sequencer) enter(ctx context.Context, order []int) *solution {
	r := newRebuilder(ctx, q.instance, nil)
	orders, failed := make([][]int, len(q.Projects)), make([]bool, len(q.Projects))
	for _, j := range order {
		i := q.Jobs[j].Project
		p, entered := &q.Projects[i], orders[i]
		orders[i] = append(entered, j)
		if failed[i] {
			continue
		}
		r.crews[j] = int32(q.tasks[j].Demand)
		if !r.putNext(j, q.Jobs[j].Start, q.Jobs[j].End) {
			r.putAll(entered, -1)
			failed[i] = true
		} else if len(orders[i]) == len(p.Jobs) {
			failed[i] = !r.finish(i)
		}
	}
	for j := range r.crews {
		r.crews[j] = wholeTeam
	}
	r.fillIn(q.priority, func(project int) perturbation { return perturbation{order: orders[project]} })
	return r.best
}

// finish makes a project of jobs that are all entered, or lifts them if it cannot end then.
func (t *timetable) finish(project int) bool {
	p := &t.Projects[project]
	end, cost := t.price(p)
	if !t.mayEnd(p, end) {
		t.putAll(p.Jobs, -1)
		return false
	}
	t.ends[project], t.costs[project] = end, cost
	t.enterMaintenance(p, end, 1)
	return true
}

// A sorter orders jobs by rank as far as their links allow: a job draws those that it follows ahead of itself.
type sorter struct {
	set            *jobs.Set
	ranks          []float64 // by job
	listed         []bool    // by job, during a sort
	byRank, sorted []int
}

func newSorter(set *jobs.Set) *sorter {
	return &sorter{set: set, ranks: make([]float64, len(set.Jobs)), listed: make([]bool, len(set.Jobs))}
}

// sort returns the jobs of whole projects, with those first that cannot wait. The result is good until the next call.
func (s *sorter) sort(jobs []int) []int {
	s.byRank, s.sorted = append(s.byRank[:0], jobs...), s.sorted[:0]
	slices.SortStableFunc(s.byRank, func(a, b int) int { return cmp.Compare(s.ranks[a], s.ranks[b]) })
	for _, j := range s.byRank {
		if s.set.Jobs[j].Start.Last < s.set.Weeks {
			s.list(j)
		}
	}
	for _, j := range s.byRank {
		s.list(j)
	}
	for _, j := range jobs {
		s.listed[j] = false
	}
	return s.sorted
}

func (s *sorter) list(j int) {
	if s.listed[j] {
		return
	}
	s.listed[j] = true
	for _, before := range s.set.Jobs[j].Earlier {
		s.list(before)
	}
	for _, before := range s.set.Jobs[j].Predecessors {
		s.list(before)
	}
	s.sorted = append(s.sorted, j)
}
