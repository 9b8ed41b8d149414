package proof

import (
	"fmt"
	"slices"

	"grantplan/internal/planner/schedule/model/jobs"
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
		for _, before := range job.Before {
			if end = max(end, times[before].End+1); job.Begun == 0 {
				start = max(start, times[before].Lead)
			}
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
		if done += set.Teams[job.Team].Room[week]; before < job.Lead && job.Lead <= done {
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
	case !hopeless(j) || slices.ContainsFunc(job.Before, hopeless):
	case p.underWay(j) && p.checkUnderWay(j):
	case !slices.ContainsFunc(p.Teams[job.Team].Room, func(people int) bool { return people > 0 }):
		p.add([]int{j}, fmt.Sprintf("Give %s people, or raise Weeks.", team),
			"%s cannot be done: %s has nobody free in the %s of the horizon.",
			p.names(j), team, words.Count(p.Weeks, "week"))
	default:
		p.add([]int{j}, fmt.Sprintf("Raise Weeks, or give %s more people.", team),
			"The horizon of %s is too short for %s: even with %s to itself, its %s do not fit into consecutive weeks%s.",
			words.Count(p.Weeks, "week"), p.names(j), team, personWeeks(job.Work), p.waiting(job))
	}
}

// waiting says what a job has to wait for.
func (p *prover) waiting(job *jobs.Job) string {
	if len(job.Before) > 0 {
		last := slices.MaxFunc(job.Before, func(a, b int) int { return p.soonest[a].End - p.soonest[b].End })
		return fmt.Sprintf(" after %s, which ends in week %d at the soonest", p.names(last), p.soonest[last].End)
	}
	if job.Start.First > 1 || job.End.First > 1 {
		return " after its project's Fixed rows"
	}
	return ""
}

// checkUnderWay explains why a hopeless job cannot go on from week 1, and reports whether that is the trouble.
func (p *prover) checkUnderWay(j int) bool {
	job, one := &p.Jobs[j], []int{j}
	const opening = "%s is partly done and cannot continue"
	for _, before := range job.Before {
		first, t := &p.Jobs[before], p.soonest[before]
		if t.Lead > 1 {
			p.add(append(one, before), "Check the Done of both tasks, or raise Overlap. "+PauseRemedy,
				opening+" in week 1: %s goes before it and needs %s by then, which takes until week %d.",
				p.names(j), p.names(before), personWeeks(first.Lead), t.Lead)
			return true
		}
		if t.End >= job.Work {
			p.add(append(one, before), "Check the Done of both tasks. "+PauseRemedy,
				opening+": its %s last until week %d at most, but it has to end after %s, which takes until week %d.",
				p.names(j), personWeeks(job.Work), job.Work, p.names(before), t.End)
			return true
		}
	}
	closed := 1
	for p.Open(job, closed) {
		closed++
	}
	switch team := p.teamName(job.Team); {
	case closed > p.Weeks:
		return false
	case closed == 1:
		p.add(one, fmt.Sprintf("Free someone of %s in week 1. %s", team, PauseRemedy),
			opening+" in week 1: %s has no room for it%s.", p.names(j), team, p.why(job.Team, 1))
	default:
		p.add(one, fmt.Sprintf("Free someone of %s in week %d. %s", team, closed, PauseRemedy),
			opening+" to its end: it is still running in week %d, when %s has no room for it%s.",
			p.names(j), closed, team, p.why(job.Team, closed))
	}
	return true
}
