package shop

import (
	"math/rand/v2"
	"slices"
)

// A mover draws changes to a list. A block is a run of tasks on a critical path that queue for one resource, and a
// move takes one of them to the other side of some of the rest.
type mover struct {
	*graph
	random *rand.Rand
	path   []int // a critical path, from its end
	queues []int // the places in path of the tasks that queued behind the next
	moved  []int // the tasks that a move takes to the other side

	// A task or resource is marked for this move if it holds the move's number.
	move            int
	dragged, shared []int
}

func newMover(g *graph, random *rand.Rand) *mover {
	return &mover{graph: g, random: random, dragged: make([]int, len(g.Tasks)), shared: make([]int, len(g.Capacity))}
}

// propose writes a neighbour of a timetable's list, and reports whether it found one.
func (m *mover) propose(t *timetable, list []int) bool {
	m.trace(t, m.costlyProject(t))
	if len(m.queues) == 0 {
		return false
	}
	late := m.queues[m.random.IntN(len(m.queues))]
	early, forward := late+1, m.random.IntN(2) == 0
	for forward && t.queued[m.path[early]] && m.random.IntN(2) == 0 {
		early++
	}
	for !forward && late > 0 && t.queued[m.path[late-1]] && m.random.IntN(2) == 0 {
		late--
	}
	copy(list, t.list)
	from, to := slices.Index(list, m.path[early]), slices.Index(list, m.path[late])
	if m.Capacity[m.Tasks[list[to]].Resource] > 1 && m.random.IntN(2) == 0 {
		from = m.rival(list, to)
	}
	stretch := list[from : to+1]
	if !forward {
		return m.putOff(stretch, m.after)
	}
	slices.Reverse(stretch) // bringing a task forward is putting it off, with time running backwards
	defer slices.Reverse(stretch)
	return m.putOff(stretch, m.before)
}

// rival draws the place of a task that has the same resource shortly before the one at some place. Those that hold a
// resource's other units are as much in the way as the one on the critical path.
func (m *mover) rival(list []int, place int) (rival int) {
	for k := place - 1; k >= 0; k-- {
		if m.Tasks[list[k]].Resource == m.Tasks[list[place]].Resource {
			rival = k
			if m.random.IntN(2) == 0 {
				break
			}
		}
	}
	return rival
}

// costlyProject draws a project, if it can one that costs more than it must.
func (m *mover) costlyProject(t *timetable) int {
	project := m.random.IntN(len(t.costs))
	for tries := len(t.costs); tries > 0 && t.costs[project] <= m.floors[project]; tries-- {
		project = m.random.IntN(len(t.costs))
	}
	return project
}

// trace follows the critical path back from a project's end.
func (m *mover) trace(t *timetable, project int) {
	m.path, m.queues = m.path[:0], m.queues[:0]
	for i := t.last[project]; i != nothing; i = t.cause[i] {
		if t.queued[i] {
			m.queues = append(m.queues, len(m.path))
		}
		m.path = append(m.path, i)
	}
}

// putOff moves the first task of a stretch behind the last. It drags along what has to follow it, by links or on
// other resources, and fails if that includes the last.
func (m *mover) putOff(stretch []int, followers [][]int) bool {
	m.move++
	own, last := m.Tasks[stretch[0]].Resource, stretch[len(stretch)-1]
	m.dragged[stretch[0]], m.moved = m.move, m.moved[:0]
	kept := 0
	for _, i := range stretch {
		resource := m.Tasks[i].Resource
		other := resource != None && resource != own
		if follows := m.dragged[i] == m.move || other && m.shared[resource] == m.move; !follows {
			stretch[kept] = i
			kept++
			continue
		}
		m.moved = append(m.moved, i)
		if other {
			m.shared[resource] = m.move
		}
		for _, next := range followers[i] {
			m.dragged[next] = m.move
		}
	}
	copy(stretch[kept:], m.moved)
	return m.dragged[last] != m.move
}
