package anneal

import (
	"math"
	"slices"

	"grantplan/internal/companion/schedule/model/jobs"
)

// A timetable is a schedule under construction, which keeps every rule but may lack some projects.
type timetable struct {
	calendar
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
	b := &timetable{
		calendar: newCalendar(set), spans: make([]span, len(set.Jobs)),
		crews: slices.Repeat([]int32{wholeTeam}, len(set.Jobs)),
		leads: make([]int, len(set.Jobs)),
		ends:  make([]int, len(set.Projects)), costs: make([]float64, len(set.Projects)),
	}
	for range set.Jobs {
		b.people = append(b.people, make([]int32, set.Weeks+2))
	}
	return b
}

// put enters a job with the span and people that it has been given (by = 1), or lifts it (by = -1).
func (b *timetable) put(j int, by int32) {
	job, s := &b.Jobs[j], b.spans[j]
	b.enter(job, s, by)
	weeks, people := b.teams[job.Team], b.people[j]
	for w := s.First; w <= s.Last; w++ {
		weeks[w].room -= by * people[w]
	}
}

func (b *timetable) putAll(jobs []int, by int32) {
	for _, j := range jobs {
		b.put(j, by)
	}
}

// lift takes a project off the timetable, if it is there.
func (b *timetable) lift(project int) {
	if p := &b.Projects[project]; b.ends[project] > 0 {
		b.putAll(p.Jobs, -1)
		b.rest(p, b.ends[project], -1)
		b.ends[project] = 0
	}
}

// price returns the end and the cost of a project whose jobs all have spans and people.
func (b *timetable) price(p *jobs.Project) (end int, cost float64) {
	end, cost = b.shape(p, b.spans)
	sum := 0
	for _, j := range p.Jobs {
		for w := b.spans[j].First; w <= b.spans[j].Last; w++ {
			sum += w * int(b.people[j][w])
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

func (b *timetable) save(l *placement, p *jobs.Project, end int, cost float64) {
	l.end, l.cost, l.spans, l.people = end, cost, l.spans[:0], l.people[:0]
	if end == 0 {
		return
	}
	for _, j := range p.Jobs {
		s := b.spans[j]
		l.spans, l.people = append(l.spans, s), append(l.people, b.people[j][s.First:s.Last+1]...)
	}
}

// restore puts a project that is off the timetable where a placement says.
func (b *timetable) restore(l *placement, project int) {
	b.ends[project], b.costs[project] = l.end, l.cost
	if l.end == 0 {
		return
	}
	p, people := &b.Projects[project], l.people
	for i, j := range p.Jobs {
		s := l.spans[i]
		b.spans[j] = s
		people = people[copy(b.people[j][s.First:s.Last+1], people):]
		b.put(j, 1)
	}
	b.rest(p, l.end, 1)
}

// restoreIfFree is like restore, but leaves the project off the timetable if its place is taken.
func (b *timetable) restoreIfFree(l *placement, project int) {
	p := &b.Projects[project]
	if l.end == 0 || !b.mayEnd(p, l.end) {
		return
	}
	b.restore(l, project)
	overbooked := func(w teamWeek) bool { return w.room < 0 || w.slots < 0 || w.resting > 0 }
	for i, j := range p.Jobs {
		if s := l.spans[i]; slices.ContainsFunc(b.teams[b.Jobs[j].Team][s.First:s.Last+1], overbooked) {
			b.lift(project)
			return
		}
	}
}

// mayEnd reports whether a project's teams are idle in the maintenance weeks after end.
func (b *timetable) mayEnd(p *jobs.Project, end int) bool {
	b.steps += int64(len(p.Teams))
	for _, team := range p.Teams {
		for _, week := range b.restOf(team, end) {
			if week.working > 0 {
				return false
			}
		}
	}
	return b.MayEnd(p, end)
}
