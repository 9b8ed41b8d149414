// Package scheduletest makes scheduling problems for tests and benchmarks, and solves tiny ones by brute force.
package scheduletest

import (
	"fmt"
	"math/rand/v2"

	"grantplan/internal/planner/schedule/model"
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
