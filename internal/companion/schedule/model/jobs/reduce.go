package jobs

import (
	"cmp"
	"slices"

	"grantplan/internal/companion/schedule/model"
)

// A Role is the part that a project has in one round of planning.
type Role uint8

// The roles.
const (
	Planned  Role = iota // at its full cost
	Reserved             // it has to fit, but at no cost: its own round comes later
	Closed               // it stays as it is
	Absent               // only its Fixed rows count
)

// A Tie is how firmly a project's jobs are bound to its own Fixed rows, which may leave no way to keep every rule.
type Tie uint8

// The ties.
const (
	// Firm keeps every rule. What Fixed rows leave of a task follows in the very next week that it may.
	Firm Tie = iota
	// Loose lets that rest resume later, and drops the order where Fixed rows leave the later task no way to wait.
	Loose
)

// A Treatment is how a project is to be treated. The zero value plans it in full.
type Treatment struct {
	Role Role
	Tie  Tie
}

func (t Treatment) closed() bool { return t.Role == Closed }

// All returns the jobs of p with every project planned in full.
func All(p *model.Problem) *Set { return Reduce(p, make([]Treatment, len(p.Projects)), nil) }

// Reduce returns the jobs of p under a treatment for each project. Closed projects keep their work in settled.
func Reduce(p *model.Problem, treatments []Treatment, settled model.Schedule) *Set {
	r := reducer{Set: &Set{Problem: p, Base: p.FixedSchedule(), Weeks: p.Weeks}}
	r.fixedLoads = p.Loads(r.Base)
	for task := range settled {
		if treatments[p.Tasks[task].Project].closed() {
			r.Base[task] = settled[task]
		}
	}
	r.loads = r.fixedLoads
	if settled != nil && slices.ContainsFunc(treatments, Treatment.closed) {
		r.loads = p.Loads(r.Base)
	}
	for _, work := range r.Base {
		r.decided = append(r.decided, decided{work.Span(), work.Total(), nobody})
	}
	for team := range p.Teams {
		r.addTeam(team)
	}
	for project, tasks := range p.TasksByProject() {
		r.addProject(project, tasks, treatments[project])
	}
	return r.Set
}

type reducer struct {
	*Set
	loads, fixedLoads [][]model.Load // of Base, and of the Fixed rows alone
	decided           []decided      // by task
}

// decided is the part of a task that is in Base, with the job that does the rest.
type decided struct {
	model.Span
	work, job int
}

// nobody is the job of a task that has none.
const nobody = -1

func (r *reducer) addTeam(team int) {
	length := len(r.loads[team])
	t := Team{Room: make([]int, length), Slots: make([]int, length), Busy: make([]bool, length)}
	t.People = r.Problem.Teams[team].People
	for week, load := range r.loads[team] {
		t.Busy[week] = load.People > 0
		if r.Problem.PlanFrom <= week && week <= r.Weeks {
			t.Room[week] = max(0, r.Problem.Teams[team].Available(week)-load.People)
			t.Slots[week] = max(0, r.Problem.ProjectsPerTeam-len(load.Projects))
		}
	}
	r.Teams = append(r.Teams, t)
}

func (r *reducer) addProject(index int, tasks []int, treatment Treatment) {
	p := Project{
		Index: index, Role: treatment.Role, Teams: r.Problem.TeamsOf(tasks),
		Fixed:   r.Base.Sum(tasks),
		Project: &r.Problem.Projects[index],
	}
	p.FixedEnd = p.Fixed.Span().Last
	p.Fixed = p.Fixed.Through(max(r.Weeks, p.FixedEnd) + 1)
	rest := r.Problem.MaintenanceAfter(p.FixedEnd)
	p.mayStay = !slices.ContainsFunc(p.Teams, func(team int) bool {
		return !slices.EqualFunc(model.Within(r.loads[team], rest), model.Within(r.fixedLoads[team], rest),
			func(all, fixed model.Load) bool { return all.People == fixed.People })
	})
	if treatment.Role == Planned {
		p.Weights = r.Problem.Weights
	}
	for _, task := range inOrder(r.Problem, tasks) {
		work := r.Problem.Need(task) - r.decided[task].work
		if work > 0 && (treatment.Role == Planned || treatment.Role == Reserved) {
			r.decided[task].job = len(r.Jobs)
			r.addJob(&p, task, work, treatment.Tie)
		}
	}
	if len(p.Jobs) == 0 {
		r.reserveMaintenance(&p)
		return
	}
	for _, a := range tasks {
		for _, b := range tasks {
			if r.Problem.Precedes(a, b) && r.orderApplies(a, b, treatment.Tie) {
				r.order(a, b)
			}
		}
	}
	for _, b := range tasks {
		for _, a := range r.Problem.Tasks[b].After {
			if r.orderApplies(a, b, treatment.Tie) {
				r.link(&p, a, b)
			}
		}
	}
	r.Projects = append(r.Projects, p)
}

// reserveMaintenance takes the maintenance weeks of a project that has no jobs out of its teams' room.
func (r *reducer) reserveMaintenance(p *Project) {
	for _, team := range p.Teams {
		if p.FixedEnd > 0 {
			clear(model.Within(r.Teams[team].Room, r.Problem.MaintenanceAfter(p.FixedEnd)))
		}
	}
}

func (r *reducer) addJob(p *Project, task, work int, tie Tie) {
	fixed, always := r.decided[task], model.Span{First: 1, Last: r.Weeks}
	worked := fixed.work
	j := Job{
		Task: task, Project: len(r.Projects), Team: r.Problem.Tasks[task].Team, Work: work, Start: always, End: always,
		Lead: max(0, r.Problem.Lead(worked+work)-worked), LeadBy: r.Weeks, Begun: fixed.First,
	}
	j.Most = min(cmp.Or(r.Problem.Tasks[task].MostPeople, work), work)
	j.Start.First = max(fixed.Last+1, r.Problem.PlanFrom, r.Problem.Earliest(task))
	switch {
	case worked > 0 && tie == Firm:
		j.Start.Last = min(j.Start.First, r.Weeks)
	case worked == 0 && r.Problem.UnderWay(task):
		j.Start.Last = min(r.Problem.PlanFrom, r.Weeks)
	}
	j.Seat = r.seat(p, j.Team)
	p.Jobs, p.Work = append(p.Jobs, len(r.Jobs)), p.Work+work
	r.Teams[j.Team].Jobs = append(r.Teams[j.Team].Jobs, len(r.Jobs))
	r.Jobs = append(r.Jobs, j)
}

func (r *reducer) seat(p *Project, team int) int {
	for _, j := range p.Jobs {
		if r.Jobs[j].Team == team {
			return r.Jobs[j].Seat
		}
	}
	taken := make([]bool, len(r.loads[team]))
	for week, load := range r.loads[team] {
		taken[week] = slices.Contains(load.Projects, p.Index)
	}
	r.Seats = append(r.Seats, taken)
	return len(r.Seats) - 1
}
