package exact

import (
	"fmt"
	"slices"

	"grantplan/internal/companion/schedule/model/jobs"
	"grantplan/internal/companion/schedule/model/proof"
	"grantplan/internal/numeric/mip"
)

// addJob adds a job's variables, its effort in consecutive weeks, and the costs of early staffing and task length.
func (p *Program) addJob(job *jobs.Job, soonest proof.Times) {
	label := fmt.Sprintf(".task%d", job.Task+1)
	most := func(week int) int { return p.set.Room(job, week) }
	v := jobVars{
		people: p.series("people"+label, true, func(week int) (int, int) { return 0, most(week) }),
		worked: p.series("worked"+label, false, func(week int) (int, int) {
			return job.Lead * bit(week >= job.LeadBy), job.Work
		}),
		started:  p.step("started"+label, max(job.Start.First, soonest.Start), job.Start.Last),
		finished: p.step("finished"+label, max(job.End.First, soonest.End), job.End.Last),
	}
	p.jobs = append(p.jobs, v)
	weights := p.set.Projects[job.Project].Weights
	for week := 1; week <= p.set.Weeks; week++ {
		people := v.people[week]
		p.Equal("worked", 0, append(v.worked.rise(week, 1), people.Times(-1))...)
		p.AtLeast("effort", 0, v.worked[week].Times(1), v.finished[week].Times(-float64(job.Work)))
		p.AtMost("unstarted", 0, v.worked[week].Times(1), v.started[week].Times(-float64(job.Work)))
		p.AtLeast("someone", 0, append(v.underWay(week, -1), people.Times(1))...)
		p.AtMost("consecutive", 0, append(v.underWay(week, -float64(max(most(week), 1))), people.Times(1))...)

		p.AddCost(people, weights.EarlyStaffing*float64(week))
		p.addCosts(v.finished.rise(week, weights.TaskLength*float64(week)))
		if job.Begun == 0 {
			p.addCosts(v.started.rise(week, -weights.TaskLength*float64(week)))
		}
	}
	// The length of the task's Fixed rows is in decidedCost.
	p.Constant -= weights.TaskLength * float64(p.set.Base[job.Task].Span().Last)
}

// addOrder keeps a job behind those that precede it.
func (p *Program) addOrder(j int) {
	job, v := &p.set.Jobs[j], p.jobs[j]
	for _, before := range job.Predecessors {
		for week := 1; week <= p.set.Weeks; week++ {
			p.AtMost("after", 0, v.started[week].Times(1), p.jobs[before].finished[week-1].Times(-1))
		}
	}
	for _, before := range job.Earlier {
		first, lead := p.jobs[before], float64(p.set.Jobs[before].Lead)
		for week := 1; week <= p.set.Weeks; week++ {
			p.AtMost("order", 0, v.finished[week].Times(1), first.finished[week-1].Times(-1))
			if job.Begun == 0 && lead > 0 {
				p.AtLeast("overlap", 0, first.worked[week].Times(1), v.started[week].Times(-lead))
				p.AtLeast("overlap", 0, first.started[week].Times(1), v.started[week].Times(-1))
			}
		}
	}
}

// addProject adds a project's end and its gaps, with their costs.
func (p *Program) addProject(project *jobs.Project) {
	label, weeks := fmt.Sprintf(".project%d", project.Index+1), p.set.Weeks
	v := projectVars{
		busy:   p.series("busy"+label, false, func(week int) (int, int) { return bit(project.Fixed[week] > 0), 1 }),
		begins: p.series("begins"+label, false, func(int) (int, int) { return 0, 1 }),
	}
	if project.FixedEnd > weeks {
		p.Constant += project.EndCost(project.FixedEnd)
	} else {
		v.ended = p.step("ended"+label, project.FixedEnd, weeks)
		p.addEnd(project, v.ended)
	}
	p.addGaps(project, v)
	p.projects = append(p.projects, v)
}

// addEnd makes a project end just when the last of its work does.
func (p *Program) addEnd(project *jobs.Project, ended series) {
	for week := 1; week <= p.set.Weeks; week++ {
		p.addCosts(ended.rise(week, project.EndCost(week)))
		cause := ended.rise(week, 1)
		for _, j := range project.Jobs {
			p.AtMost("end", 0, ended[week].Times(1), p.jobs[j].finished[week].Times(-1))
			if job := &p.set.Jobs[j]; len(job.Later)+len(job.Successors) == 0 {
				cause = append(cause, p.jobs[j].finished.rise(week, -1)...)
			}
		}
		if !p.set.MayEnd(project, week) {
			p.Equal("maintenance", 0, ended.rise(week, 1)...)
		} else if week != project.FixedEnd {
			p.AtMost("end", 0, cause...)
		}
	}
}

// addGaps charges for each week in which a project is busy after an idle one, all but the first.
func (p *Program) addGaps(project *jobs.Project, v projectVars) {
	var begins []mip.Term
	for week := 1; week <= p.set.Weeks; week++ {
		cause := []mip.Term{v.busy[week].Times(1)}
		for _, j := range project.Jobs {
			p.AtLeast("busy", 0, append(p.jobs[j].underWay(week, -1), v.busy[week].Times(1))...)
			cause = append(cause, p.jobs[j].underWay(week, -1)...)
		}
		p.AtMost("idle", float64(bit(project.Fixed[week] > 0)), cause...)
		p.AtLeast("begins", 0, append(v.busy.rise(week, -1), v.begins[week].Times(1))...)
		p.AddCost(v.begins[week], project.Weights.Gaps)
		begins = append(begins, v.begins[week].Times(1))
	}
	p.AtLeast("begins", 1, begins...)
	p.Constant -= project.Weights.Gaps

	// Fixed rows may go on past the horizon.
	for week := p.set.Weeks + 1; week <= project.FixedEnd; week++ {
		if project.Fixed[week] > 0 && project.Fixed[week-1] == 0 {
			p.Constant += project.Weights.Gaps
			if week == p.set.Weeks+1 {
				p.AddCost(v.busy[week-1], -project.Weights.Gaps)
			}
		}
	}
}

// addTeam limits a team's people and projects in each week, to none in a maintenance week.
func (p *Program) addTeam(team int) {
	t := &p.set.Teams[team]
	if len(t.Jobs) == 0 {
		return
	}
	var ends []series
	for i, project := range p.set.Projects {
		if p.set.Problem.MaintenanceWeeks > 0 && p.projects[i].ended != nil && slices.Contains(project.Teams, team) {
			ends = append(ends, p.projects[i].ended)
		}
	}
	p.addSharedSeats(t)
	for week := 1; week <= p.set.Weeks; week++ {
		var people []mip.Term
		for _, j := range t.Jobs {
			people = append(people, p.jobs[j].people[week].Times(1))
		}
		p.limit("people", week, t.Room[week], people, ends)
		p.limit("projects", week, t.Slots[week], p.slotsTaken(t, week), ends)
		for _, ended := range ends {
			for _, j := range t.Jobs {
				if week > 1 {
					p.AtMost("maintenance", 1, append(p.jobs[j].underWay(week, 1), p.inMaintenance(ended, week, 1)...)...)
				}
			}
		}
	}
}

// inMaintenance returns coef × whether a week after the first is a maintenance week of a project.
func (p *Program) inMaintenance(ended series, week int, coef float64) []mip.Term {
	return []mip.Term{ended[week-1].Times(coef), ended[max(0, week-1-p.set.Problem.MaintenanceWeeks)].Times(-coef)}
}

// limit keeps some use within a capacity, and at zero in the maintenance weeks of some projects.
func (p *Program) limit(label string, week, capacity int, use []mip.Term, ends []series) {
	if week == 1 || len(ends) == 0 {
		p.AtMost(label, float64(capacity), use...)
		return
	}
	for _, ended := range ends {
		p.AtMost(label, float64(capacity), slices.Concat(use, p.inMaintenance(ended, week, float64(capacity)))...)
	}
}

// addSharedSeats tells when a team works on a project that has several jobs for it.
func (p *Program) addSharedSeats(t *jobs.Team) {
	for _, j := range t.Jobs {
		seat := p.set.Jobs[j].Seat
		sharing := slices.DeleteFunc(slices.Clone(t.Jobs), func(k int) bool { return p.set.Jobs[k].Seat != seat })
		if len(sharing) < 2 {
			continue
		}
		if j == sharing[0] {
			label := fmt.Sprintf("seat.task%d", p.set.Jobs[j].Task+1)
			p.seats[seat] = &seatVars{sharing, p.series(label, false, func(int) (int, int) { return 0, 1 })}
		}
		for week := 1; week <= p.set.Weeks; week++ {
			p.AtLeast("seat", 0, append(p.jobs[j].underWay(week, -1), p.seats[seat].taken[week].Times(1))...)
		}
	}
}

// slotsTaken returns the projects that a team's jobs add to those of its Fixed rows in a week.
func (p *Program) slotsTaken(t *jobs.Team, week int) (terms []mip.Term) {
	for _, j := range t.Jobs {
		seat := p.set.Jobs[j].Seat
		switch shared := p.seats[seat]; {
		case p.set.Seats[seat][week]:
		case shared == nil:
			terms = append(terms, p.jobs[j].underWay(week, 1)...)
		case j == shared.jobs[0]:
			terms = append(terms, shared.taken[week].Times(1))
		}
	}
	return terms
}
