// Package exact states a set of jobs as an integer program.
//
// Each job has, for each week, its people and two steps from 0 to 1: whether it has started by then, and whether it
// has finished. It is under way from the one step to the other, which makes its weeks consecutive. Each project has a
// third step, for its end. Rules between steps hold week by week, which bounds the optimum far better than rules
// between start and end times would.
//
// In an exported program, tasks and projects are numbered from 1 in the order of their rows, and each name ends in
// the variable's index:
//
//   - people.taskN.wW is the people on the task in that week, besides its Fixed rows, and worked.taskN.wW their sum
//     up to that week.
//   - started.taskN.wW and finished.taskN.wW are 1 from its first week on, and from its last week on.
//   - ended.projectN.wW is 1 from the project's last week on.
//   - busy.projectN.wW is 1 if the project has work in that week, and begins.projectN.wW if it also had none in the
//     week before.
//   - seat.taskN.wW is 1 if the team works on that task's project, where the project has several tasks for it.
package exact

import (
	"context"
	"errors"
	"fmt"
	"math"

	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/model/jobs"
	"grantplan/internal/companion/schedule/model/proof"
	"grantplan/internal/numeric/mip"
)

// A Program is the integer program of a set of jobs. If every project is Planned, its objective is the problem's.
type Program struct {
	mip.Model
	set      *jobs.Set
	jobs     []jobVars
	projects []projectVars
	seats    map[int]*seatVars // of the seats that several jobs share
}

// A series has a variable for each week, from week 0, where it is fixed at zero.
type series []mip.Var

type jobVars struct{ people, worked, started, finished series }

type projectVars struct{ ended, busy, begins series }

type seatVars struct {
	jobs  []int
	taken series
}

// mostRows keeps a program within about a gigabyte.
const mostRows = 8_000_000

// ErrTooLarge is returned for a set whose program would not fit in memory.
var ErrTooLarge = errors.New("the integer program would be too large: lower Weeks, or plan fewer projects at once")

// TooLarge reports whether New would refuse a set.
func TooLarge(set *jobs.Set) bool { return rowsPerWeek(set)*set.Weeks > mostRows }

// New returns the program of a set. That can take seconds, so it gives up when ctx ends.
func New(ctx context.Context, set *jobs.Set) (*Program, error) {
	if TooLarge(set) {
		return nil, ErrTooLarge
	}
	p := &Program{Model: mip.Model{Name: "schedule"}, set: set, seats: map[int]*seatVars{}}
	soonest := proof.Soonest(set)
	for _, section := range []struct {
		count int
		add   func(i int)
	}{
		{len(set.Jobs), func(j int) { p.addJob(&set.Jobs[j], soonest[j]) }},
		{len(set.Jobs), p.addOrder},
		{len(set.Projects), func(i int) { p.addProject(&set.Projects[i]) }},
		{len(set.Teams), p.addTeam},
	} {
		for i := range section.count {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			section.add(i)
		}
	}
	p.Constant += p.decidedCost()
	return p, nil
}

// rowsPerWeek estimates the size of a set's program, counting a long row as several.
func rowsPerWeek(set *jobs.Set) (rows int) {
	for _, job := range set.Jobs {
		rows += 12 + 3*len(job.Earlier) + len(job.Predecessors) + 2*len(set.Teams[job.Team].Jobs)
	}
	return rows
}

// decidedCost returns the objective of the decided work, less the terms that the program counts in full.
func (p *Program) decidedCost() float64 {
	problem, closed := p.set.Problem, p.set.Base.Clone()
	open := make([]bool, len(problem.Projects))
	for _, project := range p.set.Projects {
		open[project.Index] = true
	}
	for task := range closed {
		if open[problem.Tasks[task].Project] {
			clear(closed[task])
		}
	}
	terms, all := problem.Measure(closed), problem.Measure(p.set.Base)
	terms.EarlyStaffing, terms.TaskLength = all.EarlyStaffing, all.TaskLength
	return terms.Times(problem.Weights).Sum()
}

// series adds a variable for each week of the horizon, within the bounds that a function gives.
func (p *Program) series(label string, whole bool, bounds func(week int) (low, high int)) series {
	add := p.Continuous
	if whole {
		add = p.Integer
	}
	s := series{add(label+".w0", 0, 0, 0)}
	for week := 1; week <= p.set.Weeks; week++ {
		low, high := bounds(week)
		s = append(s, add(fmt.Sprintf("%s.w%d", label, week), float64(low), float64(max(low, high)), 0))
		if low > high { // a file cannot have crossed bounds, but it can have a row that nothing meets
			p.AtMost("impossible", float64(high), s[week].Times(1))
		}
	}
	return s
}

// step adds a series that goes from 0 to 1 in one of some weeks.
func (p *Program) step(label string, first, last int) series {
	s := p.series(label, true, func(week int) (int, int) {
		return bit(week >= last), bit(week >= first && first <= last)
	})
	for week := 2; week <= p.set.Weeks; week++ {
		p.AtLeast("step", 0, s.rise(week, 1)...)
	}
	return s
}

// rise returns coef × (s[week] − s[week−1]).
func (s series) rise(week int, coef float64) []mip.Term {
	return []mip.Term{s[week].Times(coef), s[week-1].Times(-coef)}
}

// underWay returns coef × whether the job is at work in a week.
func (v *jobVars) underWay(week int, coef float64) []mip.Term {
	return []mip.Term{v.started[week].Times(coef), v.finished[week-1].Times(-coef)}
}

func (p *Program) addCosts(terms []mip.Term) {
	for _, t := range terms {
		p.AddCost(t.Var, t.Coef)
	}
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// Values returns the solution that stands for a valid schedule.
func (p *Program) Values(s model.Schedule) []float64 {
	x := make([]float64, p.Vars())
	set := func(vars series, value func(week int) int) {
		for week := 1; week < len(vars); week++ {
			x[vars[week]] = float64(value(week))
		}
	}
	spans := make([]model.Span, len(p.jobs))
	for j, v := range p.jobs {
		share := p.set.Share(s, j)
		spans[j] = share.Span()
		set(v.people, share.At)
		set(v.worked, share.By)
		set(v.started, func(week int) int { return bit(week >= spans[j].First) })
		set(v.finished, func(week int) int { return bit(week >= spans[j].Last) })
	}
	tasks := p.set.Problem.TasksByProject()
	for i, v := range p.projects {
		work := s.Sum(tasks[p.set.Projects[i].Index])
		end := work.Span().Last
		set(v.ended, func(week int) int { return bit(week >= end) })
		set(v.busy, func(week int) int { return bit(work.At(week) > 0) })
		set(v.begins, func(week int) int { return bit(work.At(week) > 0 && work.At(week-1) == 0) })
	}
	for _, seat := range p.seats {
		set(seat.taken, func(week int) (taken int) {
			for _, j := range seat.jobs {
				taken |= bit(spans[j].Contains(week))
			}
			return taken
		})
	}
	return x
}

// Schedule returns the schedule that a solution stands for.
func (p *Program) Schedule(x []float64) model.Schedule {
	s := p.set.Base.Clone()
	for j, v := range p.jobs {
		for week, people := range v.people {
			s[p.set.Jobs[j].Task].Add(week, int(math.Round(x[people])))
		}
	}
	return s
}
