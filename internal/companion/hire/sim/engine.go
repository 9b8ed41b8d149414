package sim

import (
	"slices"

	"grantplan/internal/companion/hire/model"
)

// A status is how far an activity has come.
type status uint8

const (
	blocked status = iota // by its project's acceptance or by a predecessor
	waiting               // for its expert
	running
	done
)

// knownState is what a manager knows during a run. It holds no duration of unfinished work, and it is all that the
// dispatching rule is shown.
type knownState struct {
	now     float64
	status  []status  // by activity
	started []float64 // by activity, once it is running
}

type eventKind uint8

const (
	projectAccepted eventKind = iota
	expertHired
	activityEnded
)

type event struct {
	at    float64
	index int32 // of the project, expert or activity
	kind  eventKind
}

// An expertState is an expert's state during a run.
type expertState struct {
	free      bool
	freeSince float64
	queue     []int // waiting activities, the most urgent first
}

// An engine plays one run at a time, and allocates nothing once it has warmed up.
type engine struct {
	net        *network
	scenarios  func() []*scenarioSet
	forecaster *forecaster // made when it is first needed
	durations  []float64   // by activity: set before play

	knownState
	run      *Run
	events   []event       // the next one last
	blockers []int         // by activity: its unfinished predecessors
	experts  []expertState // by expert
}

func newEngine(net *network, scenarios func() []*scenarioSet) *engine {
	activities := len(net.Activities)
	return &engine{
		net:        net,
		scenarios:  scenarios,
		durations:  make([]float64, activities),
		knownState: knownState{status: make([]status, activities)},
		blockers:   make([]int, activities),
		experts:    make([]expertState, len(net.Experts)),
	}
}

// play fills in run.
func (e *engine) play(policy model.Policy, run *Run) {
	e.run = run
	clear(run.Release)
	clear(run.Idle)
	for p := range e.net.Projects {
		run.Finish[p] = e.net.Projects[p].Accepted
	}
	if policy.Rule == model.FixedOrder {
		e.followOrder(policy)
	} else {
		e.followEvents(policy)
	}
	e.tallyCost()
}

// followOrder needs no events: all that an activity waits for is before it in the order.
func (e *engine) followOrder(policy model.Policy) {
	run := e.run
	for x, week := range policy.Hire {
		e.experts[x].freeSince = float64(week)
	}
	for _, a := range policy.Order {
		activity := &e.net.Activities[a]
		start := e.net.Projects[activity.Project].Accepted
		for _, before := range activity.After {
			start = max(start, run.End[before])
		}
		run.Ready[a] = start
		if x := activity.Expert; x != model.Nobody {
			s := &e.experts[x]
			start = max(start, s.freeSince)
			run.Idle[x] += start - s.freeSince
			s.freeSince = start + e.durations[a]
			run.Release[x] = s.freeSince
		}
		run.Start[a], run.End[a] = start, start+e.durations[a]
		run.Finish[activity.Project] = max(run.Finish[activity.Project], run.End[a])
	}
}

// followEvents lets an expert choose only when all that happens at that moment has happened, so that activities which
// become ready together compete.
func (e *engine) followEvents(policy model.Policy) {
	e.reset(policy)
	for len(e.events) > 0 {
		e.now = e.events[len(e.events)-1].at
		e.catchUp()
		for e.dispatch(policy.Rule) {
			e.catchUp()
		}
	}
}

func (e *engine) reset(policy model.Policy) {
	e.started = e.run.Start
	clear(e.status)
	for a := range e.blockers {
		e.blockers[a] = len(e.net.Activities[a].After)
	}
	for p := range e.net.Projects {
		e.schedule(e.net.Projects[p].Accepted, projectAccepted, p)
	}
	for x, week := range policy.Hire {
		e.experts[x].free = false
		e.schedule(float64(week), expertHired, x)
	}
}

// schedule inserts an event. The list is short, so this is faster than a heap.
func (e *engine) schedule(at float64, kind eventKind, index int) {
	i := len(e.events)
	e.events = append(e.events, event{})
	for ; i > 0 && e.events[i-1].at < at; i-- {
		e.events[i] = e.events[i-1]
	}
	e.events[i] = event{at, int32(index), kind}
}

// catchUp handles every event that is due now.
func (e *engine) catchUp() {
	for last := len(e.events) - 1; last >= 0 && e.events[last].at <= e.now+model.Instant; last = len(e.events) - 1 {
		next := e.events[last]
		e.events = e.events[:last]
		switch next.kind {
		case projectAccepted:
			e.accept(int(next.index))
		case expertHired:
			e.free(int(next.index))
		case activityEnded:
			e.end(int(next.index))
		}
	}
}

func (e *engine) accept(project int) {
	for _, a := range e.net.members[project] {
		if e.blockers[a] == 0 {
			e.unblock(a)
		}
	}
}

func (e *engine) free(expert int) {
	e.experts[expert].free, e.experts[expert].freeSince = true, e.now
}

func (e *engine) unblock(a int) {
	e.run.Ready[a] = e.now
	expert := e.net.Activities[a].Expert
	if expert == model.Nobody {
		e.start(a)
		return
	}
	e.status[a] = waiting
	queue := e.experts[expert].queue
	place := 0
	for place < len(queue) && e.net.moreUrgent(queue[place], a) {
		place++
	}
	e.experts[expert].queue = slices.Insert(queue, place, a)
}

func (e *engine) start(a int) {
	e.status[a], e.started[a] = running, e.now
	e.schedule(e.now+e.durations[a], activityEnded, a)
}

func (e *engine) end(a int) {
	activity := &e.net.Activities[a]
	e.status[a], e.run.End[a], e.run.Finish[activity.Project] = done, e.now, e.now
	if activity.Expert != model.Nobody {
		e.run.Release[activity.Expert] = e.now
		e.free(activity.Expert)
	}
	for _, next := range e.net.successors[a] {
		e.blockers[next]--
		if e.blockers[next] == 0 {
			e.unblock(next)
		}
	}
}

// dispatch gives one free expert an activity, and reports whether there was one to give.
func (e *engine) dispatch(rule model.Rule) bool {
	for x := range e.experts {
		d := &e.experts[x]
		if !d.free || len(d.queue) == 0 {
			continue
		}
		place := 0
		if rule == model.Pairwise && len(d.queue) > 1 && !e.net.Activities[d.queue[0]].UnderWay {
			if e.forecaster == nil {
				e.forecaster = newForecaster(e.net, e.scenarios())
			}
			place = e.forecaster.choose(&e.knownState, d.queue)
		}
		e.start(d.queue[place])
		e.run.Idle[x] += e.now - d.freeSince
		d.free, d.queue = false, slices.Delete(d.queue, place, place+1)
		return true
	}
	return false
}

func (e *engine) tallyCost() {
	e.run.Cost = 0
	for x, idle := range e.run.Idle {
		e.run.Cost += e.net.Experts[x].WeeklyCost * idle
	}
	for p, finish := range e.run.Finish {
		e.run.Cost += e.net.Projects[p].Penalty(finish)
	}
}
