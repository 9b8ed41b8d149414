package anneal

import (
	"slices"

	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/model/jobs"
)

type span = model.Span

// A teamWeek is one team in one week.
type teamWeek struct {
	room          int32 // people left
	slots         int32 // projects left
	working       int32 // jobs under way
	inMaintenance int32 // projects whose maintenance week this is
}

// An occupancy counts what the jobs and project ends that are entered in it take from each team and week.
type occupancy struct {
	*jobs.Set
	teams [][]teamWeek
	seats [][]int32 // by seat and week: the jobs and Fixed rows that have the team on the project
	busy  []uint32  // scratch: spans, with the first week in the upper half
	steps int64     // the work done so far, in units of about one table look-up
}

func newOccupancy(set *jobs.Set) occupancy {
	o := occupancy{Set: set}
	for _, team := range set.Teams {
		weeks := make([]teamWeek, len(team.Room))
		for w := range weeks {
			weeks[w] = teamWeek{room: int32(team.Room[w]), slots: int32(team.Slots[w])}
		}
		o.teams = append(o.teams, weeks)
	}
	for _, seat := range set.Seats {
		weeks := make([]int32, len(seat))
		for w, taken := range seat {
			if taken {
				weeks[w] = 1
			}
		}
		o.seats = append(o.seats, weeks)
	}
	return o
}

// enter counts a job in some weeks (by = 1), or takes it out again (by = -1).
func (o *occupancy) enter(job *jobs.Job, s span, by int32) {
	weeks, seat := o.teams[job.Team], o.seats[job.Seat]
	for w := s.First; w <= s.Last; w++ {
		weeks[w].working += by
		before := seat[w]
		seat[w] += by
		if before == 0 || seat[w] == 0 {
			weeks[w].slots -= by
		}
	}
	o.steps += int64(s.Last - s.First + 4)
}

// enterMaintenance counts the maintenance weeks after a project's end (by = 1), or takes them out (by = -1).
func (o *occupancy) enterMaintenance(p *jobs.Project, end int, by int32) {
	for _, team := range p.Teams {
		weeks := o.maintenanceAfter(team, end)
		for w := range weeks {
			weeks[w].inMaintenance += by
		}
	}
}

func (o *occupancy) maintenanceAfter(team, end int) []teamWeek {
	return model.Within(o.teams[team], o.Problem.MaintenanceAfter(end))
}

// endAndCost returns the week in which a project ends, and its cost apart from early staffing.
func (o *occupancy) endAndCost(p *jobs.Project, spans []span) (end int, cost float64) {
	end, length := p.FixedEnd, 0
	for _, j := range p.Jobs {
		s := spans[j]
		end = max(end, s.Last)
		if begun := o.Jobs[j].Begun; begun > 0 {
			s.First = begun
		}
		length += s.Last - s.First
	}
	return end, p.EndCost(end) + p.Weights.TaskLength*float64(length) + p.Weights.Gaps*float64(o.restarts(p, spans))
}

// restarts counts the runs of a project's work that are followed by an idle week, all but the last.
func (o *occupancy) restarts(p *jobs.Project, spans []span) int {
	o.steps += int64(len(p.Jobs)*len(p.Jobs) + p.FixedEnd)
	if len(p.Jobs) > fewJobs {
		return o.restartsOfMany(p, spans)
	}
	runs := 0
	for i, j := range p.Jobs {
		last := spans[j].Last
		// Of the jobs that end together, only the first counts.
		if p.Fixed[last+1] == 0 && !covers(p.Jobs[:i], spans, last) && !covers(p.Jobs[:i], spans, last+1) &&
			!covers(p.Jobs[i+1:], spans, last+1) {
			runs++
		}
	}
	for w := 1; w <= p.FixedEnd; w++ {
		if p.Fixed[w] > 0 && p.Fixed[w+1] == 0 && !covers(p.Jobs, spans, w) && !covers(p.Jobs, spans, w+1) {
			runs++
		}
	}
	return runs - 1
}

// fewJobs is the most for which it is quicker to compare every pair than to sort.
const fewJobs = 12

func (o *occupancy) restartsOfMany(p *jobs.Project, spans []span) int {
	o.busy = o.busy[:0]
	add := func(s span) { o.busy = append(o.busy, uint32(s.First<<16|s.Last)) }
	for _, j := range p.Jobs {
		add(spans[j])
	}
	for w := 1; w <= p.FixedEnd; w++ {
		if p.Fixed[w] > 0 {
			add(span{First: w, Last: w})
		}
	}
	slices.Sort(o.busy)
	runs, last := 0, -1
	for _, s := range o.busy {
		if int(s>>16) > last+1 {
			runs++
		}
		last = max(last, int(uint16(s)))
	}
	return runs - 1
}

func covers(jobs []int, spans []span, week int) bool {
	for _, j := range jobs {
		if spans[j].Contains(week) {
			return true
		}
	}
	return false
}

// leadBy returns the week by which a job's Lead is due.
func (o *occupancy) leadBy(job *jobs.Job, spans []span) int {
	week := job.LeadBy
	for _, next := range job.Later {
		if o.Jobs[next].Begun == 0 {
			week = min(week, spans[next].First)
		}
	}
	return week
}
