// Package scheduletest makes scheduling problems for tests and benchmarks, and solves tiny ones by brute force.
package scheduletest

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"grantplan/internal/companion/schedule/model"
)

// A Size says how large a problem is to be.
type Size struct {
	Teams, Projects, Tasks, Weeks int
	MostWork                      int // person-weeks in one task
}

// The sizes of the paper's largest synthetic portfolio and of its real one.
var (
	Thirty = Size{Teams: 11, Projects: 30, Tasks: 60, Weeks: 60, MostWork: 12}
	Sixty  = Size{Teams: 14, Projects: 60, Tasks: 127, Weeks: 220, MostWork: 40}
)

// Plain returns a problem with teams of 2 to 5 people, most of them in one of three orders, and scores of 5 to 50.
func Plain(size Size, seed uint64) *model.Problem {
	random := rand.New(rand.NewPCG(seed, 1))
	p := &model.Problem{Settings: model.Defaults()}
	p.Weeks = size.Weeks
	for i := range size.Teams {
		team := model.Team{Name: fmt.Sprint("T", i+1), People: 2 + random.IntN(4)}
		if i%6 != 2 {
			team.Order = new(1 + random.IntN(3))
		}
		p.Teams = append(p.Teams, team)
	}
	tasks := make([]int, size.Projects)
	for i := range size.Tasks {
		if i >= size.Projects {
			i = random.IntN(size.Projects)
		}
		tasks[i]++
	}
	for i, count := range tasks {
		p.Projects = append(p.Projects, model.Project{Name: fmt.Sprint("P", i+1), Score: float64(5 + 5*random.IntN(10))})
		teams := random.Perm(size.Teams)
		for k := range count {
			p.Tasks = append(p.Tasks, model.Task{
				Name: fmt.Sprint("Task ", k+1), Project: i, Team: teams[k%len(teams)],
				PersonWeeks: float64(2 + random.IntN(size.MostWork-1)),
			})
		}
	}
	return p
}

// Varied returns a problem that also has some of: other settings and weights, deadlines, partly done and finished
// tasks, two tasks of a project on one team, absences, and Fixed rows with no regard for the rules or the horizon. It
// may have no schedule.
func Varied(size Size, seed uint64) *model.Problem {
	p, random := Plain(size, seed), rand.New(rand.NewPCG(seed, 2))
	oneIn := func(n int) bool { return random.IntN(n) == 0 }
	p.ProjectsPerTeam = []int{1, 2, 2, 3}[random.IntN(4)]
	p.Overlap = []float64{0, 0.25, 0.25, 0.5, 1}[random.IntN(5)]
	p.Efficiency = []float64{0.8, 1, 1, 1.25}[random.IntN(4)]
	w := &p.Weights
	for _, weight := range []*float64{&w.Completion, &w.Deadline, &w.Gaps, &w.EarlyStaffing, &w.TaskLength} {
		if oneIn(6) {
			*weight *= []float64{0, 0.01, 100}[random.IntN(3)]
		}
	}
	for i := range p.Projects {
		if oneIn(4) {
			p.Projects[i].Deadline = 1 + random.IntN(size.Weeks)
		}
	}
	for i := range p.Teams {
		if first := 1 + random.IntN(size.Weeks/2); oneIn(2) {
			weeks := model.Span{First: first, Last: first + random.IntN(3)}
			p.Teams[i].Absence = []model.Absence{{Weeks: weeks, People: 1 + random.IntN(2)}}
		}
	}
	for i := range p.Tasks {
		if oneIn(6) {
			p.Tasks[i].Team = random.IntN(size.Teams)
		}
		if oneIn(size.Tasks) {
			p.Tasks[i].Done = []float64{0.2, 0.5, 0.5, 1}[random.IntN(4)]
		}
		if first := 1 + random.IntN(size.Weeks/2); oneIn(size.Tasks) {
			if oneIn(8) {
				first = size.Weeks - 1
			}
			for k := range 1 + random.IntN(3) {
				p.Fixed = append(p.Fixed, model.Shift{Task: i, Week: first + k + k/2, People: 1 + random.IntN(4)})
			}
		}
	}
	return p
}

// Constrained returns a Varied problem that also has some of: After, Most people, earliest starts, Finish by, other
// Maintenance weeks, and a past.
func Constrained(size Size, seed uint64) *model.Problem {
	p, random := Varied(size, seed), rand.New(rand.NewPCG(seed, 3))
	oneIn := func(n int) bool { return random.IntN(n) == 0 }
	early := func(n int) (week int) {
		if oneIn(n) {
			week = 1 + random.IntN(size.Weeks/2)
		}
		return week
	}
	p.MaintenanceWeeks, p.PlanFrom = []int{0, 0, 1, 2}[random.IntN(4)], max(1, early(3))
	for i := range p.Projects {
		if project := &p.Projects[i]; project.Deadline == 0 {
			project.FinishBy, project.Earliest = early(2), early(6)
		}
	}
	for _, tasks := range p.TasksByProject() {
		// Links that follow the Order of teams form no cycle with it.
		slices.SortStableFunc(tasks, func(a, b int) int {
			unordered := new(2)
			return *cmp.Or(p.Teams[p.Tasks[a].Team].Order, unordered) - *cmp.Or(p.Teams[p.Tasks[b].Team].Order, unordered)
		})
		for k, task := range tasks {
			t := &p.Tasks[task]
			t.Earliest = early(8)
			if oneIn(3) {
				t.MostPeople = 1 + random.IntN(3)
			}
			if k > 0 && !oneIn(3) {
				t.After = []int{tasks[random.IntN(k)]}
			}
		}
	}
	return p
}

// Mixed returns a Varied problem for half of the seeds, and a Constrained one for the others.
func Mixed(size Size, seed uint64) *model.Problem {
	if seed%2 == 0 {
		return Varied(size, seed/2)
	}
	return Constrained(size, seed/2)
}

// JobShop returns one project of jobs that each visit every machine, a team of one, in a random order. Its objective
// is the last week of work.
func JobShop(jobs, machines, mostWeeks int, seed uint64) *model.Problem {
	random := rand.New(rand.NewPCG(seed, 4))
	p := &model.Problem{Settings: model.Defaults(), Projects: []model.Project{{Name: "Shop", Score: 1}}}
	p.Weeks, p.MaintenanceWeeks, p.Weights = model.MostWeeks, 0, model.Terms{Completion: 1}
	for i := range machines {
		p.Teams = append(p.Teams, model.Team{Name: fmt.Sprint("M", i+1), People: 1})
	}
	for job := range jobs {
		for k, machine := range random.Perm(machines) {
			task := model.Task{
				Name: fmt.Sprintf("J%d.%d", job+1, k+1), Team: machine, PersonWeeks: float64(1 + random.IntN(mostWeeks)),
			}
			if k > 0 {
				task.After = []int{len(p.Tasks) - 1}
			}
			p.Tasks = append(p.Tasks, task)
		}
	}
	return p
}

// Copies returns a problem several times over, each time with teams of its own. It has no Fixed rows.
func Copies(p *model.Problem, n int) *model.Problem {
	all := &model.Problem{Settings: p.Settings}
	for range n {
		first := len(all.Tasks)
		for _, t := range p.Tasks {
			t.Project, t.Team, t.After = t.Project+len(all.Projects), t.Team+len(all.Teams), slices.Clone(t.After)
			for i := range t.After {
				t.After[i] += first
			}
			all.Tasks = append(all.Tasks, t)
		}
		all.Projects, all.Teams = append(all.Projects, p.Projects...), append(all.Teams, p.Teams...)
	}
	return all
}

// Largest returns as many tasks as a workbook may have, in projects whose teams all have an Order of their own.
func Largest() *model.Problem {
	p := Plain(Size{Teams: 200, Projects: 1, Tasks: 200, Weeks: model.MostWeeks, MostWork: 6}, 1)
	for i := range p.Teams {
		p.Teams[i].Order = new(i)
	}
	for i := 1; i < 25; i++ {
		p.Projects = append(p.Projects, model.Project{Name: fmt.Sprint("P", i+1), Score: float64(i)})
		for _, t := range p.Tasks[:200] {
			t.Project = i
			p.Tasks = append(p.Tasks, t)
		}
	}
	return p
}
