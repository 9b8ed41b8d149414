package proof

import (
	"fmt"
	"slices"

	"grantplan/internal/companion/schedule/model/jobs"
	"grantplan/internal/words"
)

// Times are the soonest weeks in which a job can start, reach its Lead, and end. End is 0 if it cannot be done.
type Times struct{ Start, Lead, End int }

// Soonest returns times that no schedule can beat: each job has all of its team's room, and waits only for the jobs
// that precede it.
func Soonest(set *jobs.Set) []Times {
	times := make([]Times, len(set.Jobs))
	for j := range set.Jobs {
		job := &set.Jobs[j]
		start, end := job.Start.First, job.End.First
		for _, before := range job.Earlier {
			end = max(end, times[before].End+1)
			if job.Begun == 0 {
				start = max(start, times[before].Lead)
			}
		}
		for _, before := range job.Predecessors {
			start = max(start, times[before].End+1)
		}
		times[j] = alone(set, job, start, end)
	}
	return times
}

// alone returns the soonest times of a job that starts and ends no sooner than some weeks.
func alone(set *jobs.Set, job *jobs.Job, start, end int) Times {
	t, done := Times{Start: max(start, end-job.Work+1)}, 0
	for week := t.Start; week <= job.End.Last && t.Start <= job.Start.Last; week++ {
		if !set.Open(job, week) {
			t, done = Times{Start: week + 1}, 0
			continue
		}
		before := done
		done += set.Room(job, week)
		if before < job.Lead && job.Lead <= done {
			t.Lead = week
		}
		if done >= job.Work && week >= end && t.Lead <= job.LeadBy {
			t.End = week
			return t
		}
	}
	return Times{}
}

// checkJob explains a job that cannot be done even with its team to itself.
func (p *prover) checkJob(j int) {
	job := &p.Jobs[j]
	hopeless := func(j int) bool { return p.soonest[j].End == 0 }
	switch team := p.teamName(job.Team); {
	case !hopeless(j) || slices.ContainsFunc(job.Earlier, hopeless) || slices.ContainsFunc(job.Predecessors, hopeless):
	case p.underWay(j) && p.checkUnderWay(j):
	case !slices.ContainsFunc(p.Teams[job.Team].Room, func(people int) bool { return people > 0 }):
		p.add([]int{j}, fmt.Sprintf("Give %s people, or raise Weeks.", team),
			"%s cannot be done: %s has nobody free in the %s of the horizon.",
			p.names(j), team, words.Count(p.Weeks, "week"))
	default:
		remedy, limit := fmt.Sprintf("Raise Weeks, or give %s more people.", team), ""
		if p.Capped(job) {
			remedy, limit = "Raise Weeks, or the task's Most people.", fmt.Sprintf(", at %d a week,", job.Most)
		}
		p.add([]int{j}, remedy,
			"The horizon of %s is too short for %s: even with %s to itself, its %s do not fit into consecutive weeks%s.",
			words.Count(p.Weeks, "week"), p.names(j), team, personWeeks(job.Work)+limit, p.waiting(job))
	}
}

// waiting says what a job has to wait for.
func (p *prover) waiting(job *jobs.Job) string {
	if ahead := slices.Concat(job.Earlier, job.Predecessors); len(ahead) > 0 {
		last := slices.MaxFunc(ahead, func(a, b int) int { return p.soonest[a].End - p.soonest[b].End })
		if end := p.soonest[last].End; end >= job.Start.First {
			return fmt.Sprintf(" after %s, which ends in %s at the soonest", p.names(last), p.week(end))
		}
	}
	switch first := job.Start.First; {
	case first > 1 && first == p.Problem.Earliest(job.Task):
		return " from its Earliest start, " + p.week(first)
	case first > p.now || job.End.First > 1:
		return " after its project's Fixed rows"
	case first > 1:
		return " from Plan from, " + p.week(first)
	}
	return ""
}

// checkUnderWay explains why a hopeless job cannot go on at once, and reports whether that is the trouble.
func (p *prover) checkUnderWay(j int) bool {
	job, one, now := &p.Jobs[j], []int{j}, p.week(p.now)
	const opening, checkBoth = "%s is partly done and cannot continue", "Check the Done of both tasks"
	if earliest := p.Problem.Earliest(job.Task); earliest > p.now {
		p.add(one, "Clear the Earliest start. "+PauseRemedy,
			opening+" in %s: the Earliest start for it is %s.", p.names(j), now, p.week(earliest))
		return true
	}
	if len(job.Predecessors) > 0 {
		p.add(append(one, job.Predecessors...), checkBoth+", or take the link out of After. "+PauseRemedy,
			opening+" in %s: it comes after %s, with work still to do.", p.names(j), now, p.names(job.Predecessors...))
		return true
	}
	for _, before := range job.Earlier {
		first, t := &p.Jobs[before], p.soonest[before]
		if t.Lead > p.now {
			p.add(append(one, before), checkBoth+", or raise Overlap. "+PauseRemedy,
				opening+" in %s: %s goes before it and needs %s by then, which takes until %s.",
				p.names(j), now, p.names(before), personWeeks(first.Lead), p.week(t.Lead))
			return true
		}
		if last := p.now + job.Work - 1; t.End >= last {
			p.add(append(one, before), checkBoth+". "+PauseRemedy,
				opening+": its %s last until %s at most, but it has to end after %s, which takes until %s.",
				p.names(j), personWeeks(job.Work), p.week(last), p.names(before), p.week(t.End))
			return true
		}
	}
	closed := p.now
	for p.Open(job, closed) {
		closed++
	}
	switch team := p.teamName(job.Team); {
	case closed > p.Weeks:
		return false
	case closed == p.now:
		p.add(one, fmt.Sprintf("Free someone of %s in %s. %s", team, now, PauseRemedy),
			opening+" in %s: %s has no room for it%s.", p.names(j), now, team, p.why(job.Team, closed))
	default:
		p.add(one, fmt.Sprintf("Free someone of %s in %s. %s", team, p.week(closed), PauseRemedy),
			opening+" to its end: it is still running in %s, when %s has no room for it%s.",
			p.names(j), p.week(closed), team, p.why(job.Team, closed))
	}
	return true
}
