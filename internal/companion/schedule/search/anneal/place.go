package anneal

// An availability is the people that one job can have, week by week.
type availability struct {
	weeks []teamWeek
	seat  []int32
	crew  int32
}

func (t *timetable) availability(j int) availability {
	return availability{t.teams[t.Jobs[j].Team], t.seats[t.Jobs[j].Seat], min(t.crews[j], int32(t.Jobs[j].Most))}
}

func (o *availability) at(week int) int {
	if w := &o.weeks[week]; w.inMaintenance == 0 && (w.slots > 0 || o.seat[week] > 0) {
		return int(min(w.room, o.crew))
	}
	return 0
}

// putNext is putEarly for a job that has to follow others, which were entered in the same way.
func (t *timetable) putNext(j int, start, end span) bool {
	job := &t.Jobs[j]
	for _, before := range job.Earlier {
		end.First = max(end.First, t.spans[before].Last+1)
		if job.Begun == 0 {
			start.First = max(start.First, t.leads[before])
		}
	}
	for _, before := range job.Predecessors {
		start.First = max(start.First, t.spans[before].Last+1)
	}
	if !t.putEarly(j, start, end) {
		return false
	}
	if len(job.Later) > 0 {
		t.leads[j] = t.leadWeek(j)
	}
	return true
}

// putEarly enters a job so that it starts and ends within limits, as early as it can.
func (t *timetable) putEarly(j int, start, end span) bool {
	job, o := &t.Jobs[j], t.availability(j)
	first, sum := max(start.First, end.First-job.Work+1), 0
	for last := first; last <= end.Last && first <= start.Last; last++ {
		t.steps++
		people := o.at(last)
		if people == 0 {
			first, sum = last+1, 0
			continue
		}
		sum += people
		if sum >= job.Work && last >= end.First {
			return t.fillForward(j, &o, span{First: first, Last: last})
		}
	}
	return false
}

// fillForward enters a job with its people as early in a span as they can be, if that meets its LeadBy.
func (t *timetable) fillForward(j int, o *availability, s span) bool {
	job, people := &t.Jobs[j], t.people[j]
	left := job.Work
	for w := s.First; w <= s.Last; w++ {
		if w > job.LeadBy && job.Work-left < job.Lead {
			return false
		}
		n := min(o.at(w), left-(s.Last-w))
		people[w], left = int32(n), left-n
	}
	t.spans[j] = s
	t.put(j, 1)
	return true
}

// leadWeek returns the week in which a job on the timetable reaches its Lead, or 0 if it needs none.
func (t *timetable) leadWeek(j int) int {
	week := 0
	for w, left := t.spans[j].First, t.Jobs[j].Lead; left > 0; w++ {
		week, left = w, left-int(t.people[j][w])
	}
	return week
}

// putLate enters a job so that it starts and ends within limits, and has its Lead by a week, as late as it can.
func (t *timetable) putLate(j int, start, end span, leadBy int) bool {
	job, o := &t.Jobs[j], t.availability(j)
	tail := job.Work - job.Lead // the most person-weeks after leadBy
	if job.Lead == 0 {
		leadBy = t.Weeks
	}
	for last := min(end.Last, leadBy+tail, start.Last+job.Work-1); last >= end.First; last-- {
		// Go back from last until the work fits or a week has no room.
		first, early, late := last, 0, 0
		for ; first >= start.First; first-- {
			t.steps++
			people := o.at(first)
			if people == 0 {
				break
			}
			if first > leadBy {
				late = min(late+people, tail)
			} else {
				early += people
			}
			if early+late >= job.Work && first <= start.Last {
				t.fillBackward(j, &o, span{First: first, Last: last}, leadBy)
				return true
			}
		}
		last = min(last, first) // an earlier end in the same run has even less room
	}
	return false
}

// fillBackward enters a job with its people as late in a span as they can be.
func (t *timetable) fillBackward(j int, o *availability, s span, leadBy int) {
	job, people := &t.Jobs[j], t.people[j]
	left := job.Work
	for w := s.Last; w >= s.First; w-- {
		n := min(o.at(w), left-(w-s.First))
		if w > leadBy {
			n = min(n, left-job.Lead-(w-leadBy-1))
		}
		people[w], left = int32(n), left-n
	}
	t.spans[j] = s
	t.put(j, 1)
}
