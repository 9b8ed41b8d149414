package anneal

import (
	"slices"

	"grantplan/internal/companion/schedule/model/jobs"
)

// A staffer finds the best people for jobs whose spans are given.
//
// Each job has one person in each of its weeks. The rest of its work can go into any of those weeks, except that its
// Lead has an earlier due date. That is scheduling unit jobs with release and due dates, so giving each week's spare
// people to the work that is due first leaves the least undone, and since nobody idles while there is work, it also
// has the least Σ week × people. Where jobs have a Most people the same rule is a good one, but may miss a way.
type staffer struct {
	occupancy
	spans []span
	queue []batch
	spare []int32 // by job: how many more it can take this week; nil unless some job has a Most people
	// people, if not nil, is told of each batch of person-weeks.
	people func(job, week, people int)
}

func newStaffer(set *jobs.Set, spans []span) staffer {
	s := staffer{occupancy: newOccupancy(set), spans: spans}
	if slices.ContainsFunc(set.Jobs, func(job jobs.Job) bool { return set.Capped(&job) }) {
		s.spare = make([]int32, len(set.Jobs))
	}
	return s
}

// A batch is person-weeks of a job, beyond its one person a week, that are due by a week.
type batch struct{ job, due, left int32 }

// An evaluation is a cost, and the extent to which rules are broken for it.
type evaluation struct {
	cost      float64
	violation int // people, projects, person-weeks or weeks too many
}

// staff returns the evaluation of one team's jobs, which are given in the order of their starts.
func (s *staffer) staff(team int, byStart []int) (b evaluation) {
	weeks := s.teams[team]
	s.queue = s.queue[:0]
	for next, w := 0, 0; next < len(byStart) || weeks[w].working > 0; w++ {
		week := &weeks[w]
		if week.working == 0 {
			w = s.spans[byStart[next]].First
			week = &weeks[w]
		}
		for ; next < len(byStart) && s.spans[byStart[next]].First == w; next++ {
			s.release(byStart[next], &b)
		}
		s.steps += 3
		spare := week.room - week.working
		b.violation += int(max(0, -spare) + max(0, -week.slots))
		if week.inMaintenance > 0 {
			b.violation += int(week.working)
			spare = 0
		}
		if s.spare == nil {
			s.serve(w, spare, &b)
		} else {
			s.serveCapped(w, spare, &b)
		}
	}
	return b
}

// release queues the work of a job that starts now.
func (s *staffer) release(j int, b *evaluation) {
	job, in := &s.Jobs[j], s.spans[j]
	length := in.Last - in.First + 1
	extra := job.Work - length
	b.cost += s.weight(j) * float64((in.First+in.Last)*length/2)
	s.steps += 12
	if due := s.leadBy(job, s.spans); due < in.Last && job.Lead > 0 {
		lead := max(0, job.Lead-max(0, due-in.First+1))
		if due < in.First {
			b.violation += lead + in.First - due - 1
			lead = 0
		}
		b.violation += max(0, lead-extra)
		lead = min(lead, extra)
		s.spread(j, due, lead)
		extra -= lead
	}
	s.spread(j, in.Last, extra)
}

// spread queues work that is due by a week. What a job with a Most people cannot do in that week is due before it.
func (s *staffer) spread(j, due, work int) {
	if job := &s.Jobs[j]; s.spare != nil && s.Capped(job) {
		for weekly := job.Most - 1; work > weekly && weekly > 0 && due > s.spans[j].First; due-- {
			s.steps += int64(4 + len(s.queue))
			s.enqueue(j, due, weekly)
			work -= weekly
		}
	}
	s.enqueue(j, due, work)
}

// enqueue keeps the queue in falling order of due dates.
func (s *staffer) enqueue(j, due, work int) {
	if work == 0 {
		return
	}
	i := len(s.queue)
	s.queue = append(s.queue, batch{})
	for ; i > 0 && int(s.queue[i-1].due) <= due; i-- {
		s.queue[i] = s.queue[i-1]
	}
	s.queue[i] = batch{int32(j), int32(due), int32(work)}
}

// serve gives a week's spare people to the work that is due first, and writes off what is then overdue.
func (s *staffer) serve(week int, spare int32, b *evaluation) {
	for n := len(s.queue); n > 0; n-- {
		first := &s.queue[n-1]
		if people := min(spare, first.left); people > 0 {
			spare -= people
			s.assign(first, week, people, b)
		}
		if first.left > 0 && int(first.due) > week {
			return
		}
		b.violation += int(first.left)
		s.queue = s.queue[:n-1]
	}
}

// serveCapped is serve with an eye to each job's Most people.
func (s *staffer) serveCapped(week int, spare int32, b *evaluation) {
	s.steps += int64(len(s.queue))
	for _, next := range s.queue {
		s.spare[next.job] = int32(s.Jobs[next.job].Most - 1)
	}
	for n := len(s.queue) - 1; n >= 0; n-- {
		next := &s.queue[n]
		if people := min(spare, next.left, s.spare[next.job]); people > 0 {
			spare, s.spare[next.job] = spare-people, s.spare[next.job]-people
			s.assign(next, week, people, b)
		}
		if int(next.due) <= week {
			b.violation, next.left = b.violation+int(next.left), 0
		}
	}
	s.queue = slices.DeleteFunc(s.queue, func(next batch) bool { return next.left == 0 })
}

func (s *staffer) assign(to *batch, week int, people int32, b *evaluation) {
	to.left -= people
	b.cost += s.weight(int(to.job)) * float64(week*int(people))
	if s.people != nil {
		s.people(int(to.job), week, int(people))
	}
}

func (s *staffer) weight(j int) float64 { return s.Projects[s.Jobs[j].Project].Weights.EarlyStaffing }

// sortByStart sorts jobs that are nearly in order already.
func (s *staffer) sortByStart(jobs []int) {
	for i := 1; i < len(jobs); i++ {
		for k := i; k > 0 && s.startsBefore(jobs[k], jobs[k-1]); k-- {
			jobs[k], jobs[k-1] = jobs[k-1], jobs[k]
		}
	}
}

// startsBefore breaks ties where they can decide whether work fits, so that the same spans always get the same verdict.
func (s *staffer) startsBefore(a, b int) bool {
	first, second := s.spans[a].First, s.spans[b].First
	return first < second || first == second && s.spare != nil && a < b
}
