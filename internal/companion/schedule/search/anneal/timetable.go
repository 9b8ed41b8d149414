package anneal

import (
	"math"
	"slices"

	"grantplan/internal/companion/schedule/model/jobs"
)

// A timetable is a schedule under construction, which keeps every rule but may lack some projects.
type timetable struct {
	occupancy
	spans  []span
	people [][]int32 // by job and week; meaningful within the job's span
	crews  []int32   // by job: the most people that it is to take in a week
	leads  []int     // by job: the week in which it reaches its Lead, as of the last putNext
	ends   []int     // by project; 0 if it is not on the timetable
	costs  []float64 // by project
}

// wholeTeam is the crew of a job that may take everyone.
const wholeTeam = math.MaxInt32

func newTimetable(set *jobs.Set) *timetable {
	t := &timetable{
		occupancy: newOccupancy(set), spans: make([]span, len(set.Jobs)),
		crews: slices.Repeat([]int32{wholeTeam}, len(set.Jobs)),
		leads: make([]int, len(set.Jobs)),
		ends:  make([]int, len(set.Projects)), costs: make([]float64, len(set.Projects)),
	}
	for range set.Jobs {
		t.people = append(t.people, make([]int32, set.Weeks+2))
	}
	return t
}

// put enters a job with the span and people that it has been given (by = 1), or lifts it (by = -1).
func (t *timetable) put(j int, by int32) {
	job, s := &t.Jobs[j], t.spans[j]
	t.enter(job, s, by)
	weeks, people := t.teams[job.Team], t.people[j]
	for w := s.First; w <= s.Last; w++ {
		weeks[w].room -= by * people[w]
	}
}

func (t *timetable) putAll(jobs []int, by int32) {
	for _, j := range jobs {
		t.put(j, by)
	}
}

// lift takes a project off the timetable, if it is there.
func (t *timetable) lift(project int) {
	if p := &t.Projects[project]; t.ends[project] > 0 {
		t.putAll(p.Jobs, -1)
		t.enterMaintenance(p, t.ends[project], -1)
		t.ends[project] = 0
	}
}

// price returns the end and the cost of a project whose jobs all have spans and people.
func (t *timetable) price(p *jobs.Project) (end int, cost float64) {
	end, cost = t.endAndCost(p, t.spans)
	sum := 0
	for _, j := range p.Jobs {
		for w := t.spans[j].First; w <= t.spans[j].Last; w++ {
			sum += w * int(t.people[j][w])
		}
	}
	return end, cost + p.Weights.EarlyStaffing*float64(sum)
}

// A placement is a copy of one project's place.
type placement struct {
	end    int // 0 if it has none
	cost   float64
	spans  []span
	people []int32 // of each span in turn
}

func (t *timetable) save(l *placement, p *jobs.Project, end int, cost float64) {
	l.end, l.cost, l.spans, l.people = end, cost, l.spans[:0], l.people[:0]
	if end == 0 {
		return
	}
	for _, j := range p.Jobs {
		s := t.spans[j]
		l.spans, l.people = append(l.spans, s), append(l.people, t.people[j][s.First:s.Last+1]...)
	}
}

// restore puts a project that is off the timetable where a placement says.
func (t *timetable) restore(l *placement, project int) {
	t.ends[project], t.costs[project] = l.end, l.cost
	if l.end == 0 {
		return
	}
	p, people := &t.Projects[project], l.people
	for i, j := range p.Jobs {
		s := l.spans[i]
		t.spans[j] = s
		people = people[copy(t.people[j][s.First:s.Last+1], people):]
		t.put(j, 1)
	}
	t.enterMaintenance(p, l.end, 1)
}

// restoreIfFree is like restore, but leaves the project off the timetable if its place is taken.
func (t *timetable) restoreIfFree(l *placement, project int) {
	p := &t.Projects[project]
	if l.end == 0 || !t.mayEnd(p, l.end) {
		return
	}
	t.restore(l, project)
	overbooked := func(w teamWeek) bool { return w.room < 0 || w.slots < 0 || w.inMaintenance > 0 }
	for i, j := range p.Jobs {
		if s := l.spans[i]; slices.ContainsFunc(t.teams[t.Jobs[j].Team][s.First:s.Last+1], overbooked) {
			t.lift(project)
			return
		}
	}
}

// mayEnd reports whether a project's teams are idle in the maintenance weeks after end.
func (t *timetable) mayEnd(p *jobs.Project, end int) bool {
	t.steps += int64(len(p.Teams))
	for _, team := range p.Teams {
		for _, week := range t.maintenanceAfter(team, end) {
			if week.working > 0 {
				return false
			}
		}
	}
	return t.MayEnd(p, end)
}
