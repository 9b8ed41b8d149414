package order

import (
	"slices"

	"grantplan/internal/companion/hire/model"
)

// none stands where an activity's index could.
const none = -1

// A timetable holds when each activity ends under a plan, in every scenario of a sample. After a change of plan it
// works out only the activities that the change reaches, and it can take that back.
type timetable struct {
	*sample
	ends, spare []row // by activity; spare holds the old row of one that has just changed
	previous    []int // by activity: its expert's activity before it, or none
	hired       []row // by expert
	last        []int // by expert: their last activity, or none

	changed []bool // by activity, in the last update
	touched []int  // the same, as a list
	scratch row

	oldPrevious, oldLast []int
}

func newTimetable(s *sample, plan model.Policy) *timetable {
	n := len(s.Activities)
	t := &timetable{
		sample: s, changed: make([]bool, n), scratch: s.newRow(0),
		previous: make([]int, n), last: make([]int, len(s.Experts)),
		oldPrevious: make([]int, n), oldLast: make([]int, len(s.Experts)),
	}
	for a := range n {
		t.ends, t.spare = append(t.ends, s.newRow(0)), append(t.spare, s.newRow(0))
		t.previous[a] = a // as under no plan, so that all are worked out
	}
	for range s.Experts {
		t.hired = append(t.hired, s.newRow(0))
	}
	t.update(plan)
	return t
}

// update brings the timetable in line with a plan.
func (t *timetable) update(plan model.Policy) {
	t.previous, t.oldPrevious, t.last, t.oldLast = t.oldPrevious, t.previous, t.oldLast, t.last
	for e := range t.last {
		t.last[e] = none
	}
	clear(t.changed)
	t.touched = t.touched[:0]
	for _, a := range plan.Order {
		activity, previous, stale := &t.Activities[a], none, false
		if e := activity.Expert; e != model.Nobody {
			previous, t.last[e] = t.last[e], a
			if previous == none {
				stale = t.setHired(e, plan.Hire[e])
			} else {
				stale = t.changed[previous]
			}
		}
		t.previous[a] = previous
		for _, before := range activity.After {
			stale = stale || t.changed[before]
		}
		if stale || previous != t.oldPrevious[a] {
			t.workOut(a)
		}
	}
}

// revert takes back the last update, given the plan before it.
func (t *timetable) revert(plan model.Policy) {
	t.previous, t.oldPrevious, t.last, t.oldLast = t.oldPrevious, t.previous, t.oldLast, t.last
	for _, a := range t.touched {
		t.ends[a], t.spare[a] = t.spare[a], t.ends[a]
	}
	for e, week := range plan.Hire {
		t.setHired(e, week)
	}
}

// setHired reports whether the week is a new one.
func (t *timetable) setHired(expert, week int) bool {
	hired := t.hired[expert]
	if hired[0] == float64(week) {
		return false
	}
	for k := range hired {
		hired[k] = float64(week)
	}
	return true
}

// workOut sets an activity's end from those of all that it waits for.
func (t *timetable) workOut(a int) {
	activity, end := &t.Activities[a], t.spare[a]
	ready := t.latest(activity.After, activity.Project, end)
	free := ready
	if previous := t.previous[a]; previous != none {
		free = t.ends[previous]
	} else if activity.Expert != model.Nobody {
		free = t.hired[activity.Expert]
	}
	ready, free, durations := ready[:len(end)], free[:len(end)], t.durations[a][:len(end)]
	for k := range end {
		end[k] = max(ready[k], free[k]) + durations[k]
	}
	if !slices.Equal(end, t.ends[a]) {
		t.ends[a], t.spare[a] = end, t.ends[a]
		t.changed[a], t.touched = true, append(t.touched, a)
	}
}

// latest returns when the last of some activities of a project ends. It uses out only if it has to.
func (t *timetable) latest(activities []int, project int, out row) row {
	if len(activities) == 0 {
		return t.accepted[project]
	}
	latest := t.ends[activities[0]]
	for _, a := range activities[1:] {
		some, other := latest[:len(out)], t.ends[a][:len(out)]
		for k := range out {
			out[k] = max(some[k], other[k])
		}
		latest = out
	}
	return latest
}

// finish returns when a project ends. The row is valid until the next call.
func (t *timetable) finish(project int) row { return t.latest(t.sinks[project], project, t.scratch) }

// moved reports whether the last update may have changed a project's finish.
func (t *timetable) moved(project int) bool {
	return slices.ContainsFunc(t.sinks[project], func(a int) bool { return t.changed[a] })
}

// idleCost returns the mean salary of the experts while they wait.
func (t *timetable) idleCost() (cost float64) {
	for e, last := range t.last {
		if rate := t.Experts[e].WeeklyCost; last != none && rate > 0 {
			cost += rate * (t.ends[last].mean() - t.hired[e][0] - t.work[e])
		}
	}
	return cost
}
