package jobs

import (
	"cmp"
	"slices"

	"grantplan/internal/planner/schedule/model"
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
	// Firm keeps every rule. What Fixed rows leave of a task follows in the very next week.
	Firm Tie = iota
	// Loose lets that rest resume later, and drops the order where Fixed rows leave the later task no way to wait.
	Loose
)

// A Treatment is how a project is to be treated. The zero value plans it in full.
type Treatment struct {
	Role Role
	Tie  Tie
}

// All returns the jobs of p with every project planned in full.
func All(p *model.Problem) *Set { return Reduce(p, make([]Treatment, len(p.Projects)), nil) }

// Reduce returns the jobs of p under a treatment for each project. Closed projects keep their work in settled.
func Reduce(p *model.Problem, treatments []Treatment, settled model.Schedule) *Set {
	r := reducer{Set: &Set{Problem: p, Base: p.FixedSchedule(), Weeks: p.Weeks}}
	r.fixedLoads = p.Loads(r.Base)
	for task := range settled {
		if treatments[p.Tasks[task].Project].Role == Closed {
			copy(r.Base[task], settled[task])
		}
	}
	r.loads = p.Loads(r.Base)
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
}

func (r *reducer) addTeam(team int) {
	length := len(r.loads[team])
	t := Team{Room: make([]int, length), Slots: make([]int, length), Busy: make([]bool, length)}
	for week, load := range r.loads[team] {
		t.Busy[week] = load.People > 0
		if 1 <= week && week <= r.Weeks {
			t.Room[week] = max(0, r.Problem.Teams[team].Available(week)-load.People)
			t.Slots[week] = max(0, r.Problem.ProjectsPerTeam-len(load.Projects))
		}
	}
	r.Teams = append(r.Teams, t)
}

func (r *reducer) addProject(index int, tasks []int, treatment Treatment) {
	given := r.Problem.Projects[index]
	p := Project{
		Index: index, Role: treatment.Role, Teams: r.Problem.TeamsOf(tasks), Fixed: r.Base.Sum(tasks),
		Score: given.Score, Deadline: given.Deadline,
	}
	p.FixedEnd = p.Fixed.Span().Last
	p.mayStay = !slices.ContainsFunc(p.Teams, func(team int) bool {
		return r.loads[team][p.FixedEnd+1].People > r.fixedLoads[team][p.FixedEnd+1].People
	})
	if treatment.Role == Planned {
		p.Weights = r.Problem.Weights
	}
	jobOf := map[int]int{}
	for _, task := range r.inOrder(tasks) {
		work := r.Problem.Need(task) - r.Base[task].Total()
		if work > 0 && (treatment.Role == Planned || treatment.Role == Reserved) {
			jobOf[task] = len(r.Jobs)
			r.addJob(&p, task, work, treatment.Tie)
		}
	}
	if len(p.Jobs) == 0 {
		r.rest(&p)
		return
	}
	for _, a := range tasks {
		for _, b := range tasks {
			if r.binds(a, b, treatment.Tie) {
				r.link(a, b, jobOf)
			}
		}
	}
	r.Projects = append(r.Projects, p)
}

// rest takes the maintenance week of a project that has no jobs out of its teams' room.
func (r *reducer) rest(p *Project) {
	for _, team := range p.Teams {
		if p.FixedEnd > 0 {
			r.Teams[team].Room[p.FixedEnd+1] = 0
		}
	}
}

// inOrder sorts tasks by their team's Order. Those without one come last, so that they fill in around the others.
func (r *reducer) inOrder(tasks []int) []int {
	return slices.SortedStableFunc(slices.Values(tasks), func(a, b int) int {
		first, second := r.Problem.Teams[r.Problem.Tasks[a].Team].Order, r.Problem.Teams[r.Problem.Tasks[b].Team].Order
		switch {
		case first != nil && second != nil:
			return cmp.Compare(*first, *second)
		case first != nil:
			return -1
		case second != nil:
			return 1
		}
		return 0
	})
}

func (r *reducer) addJob(p *Project, task, work int, tie Tie) {
	fixed, always := r.Base[task].Span(), model.Span{First: 1, Last: r.Weeks}
	worked := r.Base[task].Total()
	j := Job{
		Task: task, Project: len(r.Projects), Team: r.Problem.Tasks[task].Team, Work: work, Start: always, End: always,
		Lead: max(0, r.Problem.Lead(worked+work)-worked), LeadBy: r.Weeks, Begun: fixed.First,
	}
	j.Start.First = fixed.Last + 1
	if worked > 0 && tie == Firm || worked == 0 && r.Problem.UnderWay(task) {
		j.Start.Last = min(j.Start.First, r.Weeks)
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

// binds reports whether task a is to be kept before task b.
func (r *reducer) binds(a, b int, tie Tie) bool {
	if !r.Problem.Precedes(a, b) {
		return false
	}
	cannotWait := r.Base[b].Total() > 0 || r.Base[a].Total() > 0 && r.Problem.UnderWay(b)
	return tie == Firm || !cannotWait
}

// link keeps task a before task b, each of which may have Fixed rows, a job, both or neither.
func (r *reducer) link(a, b int, jobOf map[int]int) {
	ja, aOpen := jobOf[a]
	jb, bOpen := jobOf[b]
	aFixed, bFixed := r.Base[a].Span(), r.Base[b].Span()
	switch {
	case aOpen && bOpen:
		r.Jobs[ja].After = append(r.Jobs[ja].After, jb)
		r.Jobs[jb].Before = append(r.Jobs[jb].Before, ja)
	case aOpen && !bFixed.Empty():
		r.Jobs[ja].End.Last = min(r.Jobs[ja].End.Last, bFixed.Last-1)
	case bOpen:
		r.Jobs[jb].End.First = max(r.Jobs[jb].End.First, aFixed.Last+1)
	}
	if aOpen && !bFixed.Empty() {
		r.Jobs[ja].LeadBy = min(r.Jobs[ja].LeadBy, bFixed.First)
	}
	if bOpen && bFixed.Empty() {
		total := r.Base[a].Total()
		if aOpen {
			total += r.Jobs[ja].Work
		}
		r.Jobs[jb].Start.First = max(r.Jobs[jb].Start.First, weekReaching(r.Base[a], r.Problem.Lead(total)))
	}
}

// weekReaching returns the first week by which s has some person-weeks, or 0 if it never has.
func weekReaching(s model.Staffing, personWeeks int) int {
	for week, people := range s {
		if personWeeks -= people; personWeeks <= 0 {
			return week
		}
	}
	return 0
}
