package shop

// nothing is in place of a task where there is none.
const nothing = -1

// A timetable is a list of the tasks with the times that follow from it.
type timetable struct {
	list       []int
	start, end []float64 // by task
	cause      []int     // by task: the one that held it up, or nothing
	queued     []bool    // by task: it was held up for its resource, and not by a link
	last       []int     // by project: the task that ends it, or nothing
	costs      []float64 // by project
	cost       float64
}

func (g *graph) newTimetable() *timetable {
	n, projects := len(g.Tasks), len(g.floors)
	return &timetable{
		list: make([]int, n), start: make([]float64, n), end: make([]float64, n), cause: make([]int, n),
		queued: make([]bool, n), last: make([]int, projects), costs: make([]float64, projects),
	}
}

// A pool is a resource while tasks take it in turn.
type pool struct {
	free    int   // units, from the end of the task that freed them
	freedBy int   // or nothing
	holders []int // the tasks that hold the other units, with the first to end last
}

// decode starts each task of the list as soon as its links and the tasks before it on its resource allow.
func (g *graph) decode(t *timetable) {
	for r := range g.pools {
		g.pools[r] = pool{g.Capacity[r], nothing, g.pools[r].holders[:0]}
	}
	for project := range t.last {
		t.last[project] = nothing
	}
	for _, i := range t.list {
		task := &g.Tasks[i]
		start, cause, queued := task.Release, nothing, false
		for _, l := range task.After {
			if ready := t.end[l.Task] - l.Overlap; ready > start {
				start, cause = ready, l.Task
			}
		}
		if task.Resource != None {
			if by := g.take(task); by != nothing && t.end[by] > start {
				start, cause, queued = t.end[by], by, true
			}
		}
		t.start[i], t.end[i], t.cause[i], t.queued[i] = start, start+task.Duration, cause, queued
		if task.Resource != None {
			g.pools[task.Resource].hold(i, t.end)
		}
		if last := t.last[task.Project]; last == nothing || t.end[i] > t.end[last] {
			t.last[task.Project] = i
		}
	}
	t.cost = 0
	for project, last := range t.last {
		t.costs[project] = g.floors[project]
		if last != nothing {
			t.costs[project] = g.Cost(project, t.end[last])
		}
		t.cost += t.costs[project]
	}
}

// take claims a task's units, and returns the task at whose end they are free.
func (g *graph) take(task *Task) int {
	p := &g.pools[task.Resource]
	for p.free -= max(task.Demand, 1); p.free < 0; {
		n := len(p.holders) - 1
		p.freedBy, p.holders = p.holders[n], p.holders[:n]
		p.free += max(g.Tasks[p.freedBy].Demand, 1)
	}
	return p.freedBy
}

func (p *pool) hold(task int, ends []float64) {
	k := len(p.holders)
	p.holders = append(p.holders, task)
	for ; k > 0 && ends[p.holders[k-1]] < ends[task]; k-- {
		p.holders[k], p.holders[k-1] = p.holders[k-1], task
	}
}
