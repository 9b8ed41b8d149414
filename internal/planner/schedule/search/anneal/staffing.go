package anneal

// A staffer finds the best people for jobs whose spans are given.
//
// Each job has one person in each of its weeks. The rest of its work can go into any of those weeks, except that its
// Lead has an earlier due date. That is scheduling unit jobs with release and due dates, so giving each week's spare
// people to the work that is due first leaves the least undone, and since nobody idles while there is work, it also
// has the least Σ week × people.
type staffer struct {
	calendar
	spans []span
	queue []batch
	// people, if not nil, is told of each batch of person-weeks.
	people func(job, week, people int)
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
		if week.resting > 0 {
			b.violation += int(week.working)
			spare = 0
		}
		s.serve(w, spare, &b)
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
		s.enqueue(j, due, lead)
		extra -= lead
	}
	s.enqueue(j, in.Last, extra)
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
			spare, first.left = spare-people, first.left-people
			b.cost += s.weight(int(first.job)) * float64(week*int(people))
			if s.people != nil {
				s.people(int(first.job), week, int(people))
			}
		}
		if first.left > 0 && int(first.due) > week {
			return
		}
		b.violation += int(first.left)
		s.queue = s.queue[:n-1]
	}
}

func (s *staffer) weight(j int) float64 { return s.Projects[s.Jobs[j].Project].Weights.EarlyStaffing }

// sortByStart sorts jobs that are nearly in order already.
func (s *staffer) sortByStart(jobs []int) {
	for i := 1; i < len(jobs); i++ {
		for k := i; k > 0 && s.spans[jobs[k]].First < s.spans[jobs[k-1]].First; k-- {
			jobs[k], jobs[k-1] = jobs[k-1], jobs[k]
		}
	}
}
