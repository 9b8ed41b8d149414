package anneal

import (
	"slices"

	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/model/jobs"
)

type span = model.Span

// A teamWeek is one team in one week.
type teamWeek struct {
	room    int32 // people left
	slots   int32 // projects left
	working int32 // jobs under way
	resting int32 // projects whose maintenance week this is
}

// A calendar counts what the jobs and project ends that are entered in it take from each team and week.
type calendar struct {
	*jobs.Set
	teams [][]teamWeek
	seats [][]int32 // by seat and week: the jobs and Fixed rows that have the team on the project
	busy  []uint32  // scratch: spans, with the first week in the upper half
	steps int64     // the work done so far, in units of about one table look-up
}

func newCalendar(set *jobs.Set) calendar {
	c := calendar{Set: set}
	for _, team := range set.Teams {
		weeks := make([]teamWeek, len(team.Room))
		for w := range weeks {
			weeks[w] = teamWeek{room: int32(team.Room[w]), slots: int32(team.Slots[w])}
		}
		c.teams = append(c.teams, weeks)
	}
	for _, seat := range set.Seats {
		weeks := make([]int32, len(seat))
		for w, taken := range seat {
			if taken {
				weeks[w] = 1
			}
		}
		c.seats = append(c.seats, weeks)
	}
	return c
}

// enter counts a job in some weeks (by = 1), or takes it out again (by = -1).
func (c *calendar) enter(job *jobs.Job, s span, by int32) {
	weeks, seat := c.teams[job.Team], c.seats[job.Seat]
	for w := s.First; w <= s.Last; w++ {
		weeks[w].working += by
		before := seat[w]
		seat[w] += by
		if before == 0 || seat[w] == 0 {
			weeks[w].slots -= by
		}
	}
	c.steps += int64(s.Last - s.First + 4)
}

// rest counts the maintenance weeks after a project's end (by = 1), or takes it out again (by = -1).
func (c *calendar) rest(p *jobs.Project, end int, by int32) {
	for _, team := range p.Teams {
		weeks := c.restOf(team, end)
		for w := range weeks {
			weeks[w].resting += by
		}
	}
}

func (c *calendar) restOf(team, end int) []teamWeek {
	return model.Within(c.teams[team], c.Problem.Rest(end))
}

// shape returns the week in which a project ends, and its cost apart from early staffing.
func (c *calendar) shape(p *jobs.Project, spans []span) (end int, cost float64) {
	end, length := p.FixedEnd, 0
	for _, j := range p.Jobs {
		s := spans[j]
		end = max(end, s.Last)
		if begun := c.Jobs[j].Begun; begun > 0 {
			s.First = begun
		}
		length += s.Last - s.First
	}
	return end, p.EndCost(end) + p.Weights.TaskLength*float64(length) + p.Weights.Gaps*float64(c.restarts(p, spans))
}

// restarts counts the runs of a project's work that are followed by an idle week, all but the last.
func (c *calendar) restarts(p *jobs.Project, spans []span) int {
	c.steps += int64(len(p.Jobs)*len(p.Jobs) + p.FixedEnd)
	if len(p.Jobs) > fewJobs {
		return c.restartsOfMany(p, spans)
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

func (c *calendar) restartsOfMany(p *jobs.Project, spans []span) int {
	c.busy = c.busy[:0]
	add := func(s span) { c.busy = append(c.busy, uint32(s.First<<16|s.Last)) }
	for _, j := range p.Jobs {
		add(spans[j])
	}
	for w := 1; w <= p.FixedEnd; w++ {
		if p.Fixed[w] > 0 {
			add(span{First: w, Last: w})
		}
	}
	slices.Sort(c.busy)
	runs, last := 0, -1
	for _, s := range c.busy {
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
func (c *calendar) leadBy(job *jobs.Job, spans []span) int {
	week := job.LeadBy
	for _, next := range job.Later {
		if c.Jobs[next].Begun == 0 {
			week = min(week, spans[next].First)
		}
	}
	return week
}
