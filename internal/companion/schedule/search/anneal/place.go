package anneal

// An availability is the people that one job can have, week by week.
type availability struct {
	weeks []teamWeek
	seat  []int32
	crew  int32
}

func (b *timetable) availability(j int) availability {
	return availability{b.teams[b.Jobs[j].Team], b.seats[b.Jobs[j].Seat], min(b.crews[j], int32(b.Jobs[j].Most))}
}

func (o *availability) at(week int) int {
	if w := &o.weeks[week]; w.resting == 0 && (w.slots > 0 || o.seat[week] > 0) {
		return int(min(w.room, o.crew))
	}
	return 0
}

// putNext is putEarly for a job that has to follow others, which were entered in the same way.
func (b *timetable) putNext(j int, start, end span) bool {
	job := &b.Jobs[j]
	for _, before := range job.Earlier {
		end.First = max(end.First, b.spans[before].Last+1)
		if job.Begun == 0 {
			start.First = max(start.First, b.leads[before])
		}
	}
	for _, before := range job.Predecessors {
		start.First = max(start.First, b.spans[before].Last+1)
	}
	if !b.putEarly(j, start, end) {
		return false
	}
	if len(job.Later) > 0 {
		b.leads[j] = b.leadWeek(j)
	}
	return true
}

// putEarly enters a job so that it starts and ends within limits, as early as it can.
func (b *timetable) putEarly(j int, start, end span) bool {
	job, o := &b.Jobs[j], b.availability(j)
	first, sum := max(start.First, end.First-job.Work+1), 0
	for last := first; last <= end.Last && first <= start.Last; last++ {
		b.steps++
		people := o.at(last)
		if people == 0 {
			first, sum = last+1, 0
			continue
		}
		sum += people
		if sum >= job.Work && last >= end.First {
			return b.fillForward(j, &o, span{First: first, Last: last})
		}
	}
	return false
}

// fillForward enters a job with its people as early in a span as they can be, if that meets its LeadBy.
func (b *timetable) fillForward(j int, o *availability, s span) bool {
	job, people := &b.Jobs[j], b.people[j]
	left := job.Work
	for w := s.First; w <= s.Last; w++ {
		if w > job.LeadBy && job.Work-left < job.Lead {
			return false
		}
		n := min(o.at(w), left-(s.Last-w))
		people[w], left = int32(n), left-n
	}
	b.spans[j] = s
	b.put(j, 1)
	return true
}

// leadWeek returns the week in which a job on the timetable reaches its Lead, or 0 if it needs none.
func (b *timetable) leadWeek(j int) int {
	week := 0
	for w, left := b.spans[j].First, b.Jobs[j].Lead; left > 0; w++ {
		week, left = w, left-int(b.people[j][w])
	}
	return week
}

// putLate enters a job so that it starts and ends within limits, and has its Lead by a week, as late as it can.
func (b *timetable) putLate(j int, start, end span, leadBy int) bool {
	job, o := &b.Jobs[j], b.availability(j)
	tail := job.Work - job.Lead // the most person-weeks after leadBy
	if job.Lead == 0 {
		leadBy = b.Weeks
	}
	for last := min(end.Last, leadBy+tail, start.Last+job.Work-1); last >= end.First; last-- {
		// Go back from last until the work fits or a week has no room.
		first, early, late := last, 0, 0
		for ; first >= start.First; first-- {
			b.steps++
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
				b.fillBackward(j, &o, span{First: first, Last: last}, leadBy)
				return true
			}
		}
		last = min(last, first) // an earlier end in the same run has even less room
	}
	return false
}

// fillBackward enters a job with its people as late in a span as they can be.
func (b *timetable) fillBackward(j int, o *availability, s span, leadBy int) {
	job, people := &b.Jobs[j], b.people[j]
	left := job.Work
	for w := s.Last; w >= s.First; w-- {
		n := min(o.at(w), left-(w-s.First))
		if w > leadBy {
			n = min(n, left-job.Lead-(w-leadBy-1))
		}
		people[w], left = int32(n), left-n
	}
	b.spans[j] = s
	b.put(j, 1)
}
