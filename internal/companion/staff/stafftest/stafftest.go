// Package stafftest makes staffing problems for tests and benchmarks.
package stafftest

import (
	"fmt"
	"iter"
	"math/rand/v2"

	"grantplan/internal/companion/staff/model"
	"grantplan/internal/companion/triangular"
)

// A Size is the shape of a problem.
type Size struct{ Projects, Activities, Slack, People, Skills int }

// Typical returns a problem in the manner of the published study: people and activities have two skills each, starts
// are spread over seven periods, and mean demand about equals the staff's days. Estimates are skewed and wide.
func Typical(size Size, seed uint64) *model.Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	p := &model.Problem{}
	for s := range size.Skills {
		p.Skills = append(p.Skills, model.Skill{Name: fmt.Sprint("S", s+1), Rate: between(600, 1000)})
	}
	for i := range size.People {
		person := model.Person{Name: fmt.Sprint("K", i+1), Days: 20}
		for _, s := range random.Perm(size.Skills)[:2] {
			person.Abilities = append(person.Abilities, model.Ability{Skill: s, Efficiency: between(0.5, 1.5)})
		}
		p.People = append(p.People, person)
	}
	typical := 20 * float64(size.People*(6+size.Activities)) / float64(2*size.Projects*size.Activities)
	for range size.Projects {
		skills := random.Perm(size.Skills)[:3]
		addProject(p, 1+random.IntN(7), size.Slack, size.Activities, func() (demands []model.Demand) {
			for _, i := range random.Perm(len(skills))[:2] {
				mode := typical * between(0.8, 1.2)
				days := triangular.Dist{Min: mode * between(0.4, 0.9), Mode: mode, Max: mode * between(1.1, 1.8)}
				demands = append(demands, model.Demand{Skill: skills[i], Days: days})
			}
			return demands
		})
	}
	return p
}

// Awkward returns a problem of at most the given size that is full of ties and special cases: small whole numbers,
// absences, certain, empty and one-sided demands, free skills, skills that nobody has and people who have none.
func Awkward(size Size, seed uint64) *model.Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	pick := func(values ...float64) float64 { return values[random.IntN(len(values))] }
	p := &model.Problem{}
	for s := range 1 + random.IntN(size.Skills) {
		p.Skills = append(p.Skills, model.Skill{Name: fmt.Sprint("S", s+1), Rate: pick(0, 100, 100, 100, 200, 730)})
	}
	someSkills := func(least int) []int {
		return random.Perm(len(p.Skills))[:min(least+random.IntN(4-least), len(p.Skills))]
	}
	for i := range random.IntN(size.People + 1) {
		person := model.Person{Name: fmt.Sprint("K", i+1), Days: pick(0, 5, 10, 10, 10, 20)}
		for _, s := range someSkills(0) {
			person.Abilities = append(person.Abilities, model.Ability{Skill: s, Efficiency: pick(0.5, 1, 1, 1, 1.3, 2)})
		}
		for range random.IntN(3) {
			from := 1 + random.IntN(4)
			person.Absences = append(person.Absences, model.Absence{From: from, To: from + random.IntN(2), Days: pick(5, 20)})
		}
		p.People = append(p.People, person)
	}
	uncertain := pick(0, 0.5, 1)
	for range size.Projects {
		addProject(p, 1+random.IntN(2), random.IntN(size.Slack+1), 1+random.IntN(size.Activities), func() (d []model.Demand) {
			for _, s := range someSkills(1) {
				days := triangular.Exactly(pick(0, 5, 5, 10, 10, 20))
				if random.Float64() < uncertain {
					days.Mode += pick(0, 1, 5)
					days.Max = days.Mode + pick(0, 5, 20)
				}
				d = append(d, model.Demand{Skill: s, Days: days})
			}
			return d
		})
	}
	return p
}

func addProject(p *model.Problem, earliest, slack, count int, demands func() []model.Demand) {
	index := len(p.Projects)
	p.Projects = append(p.Projects, model.Project{
		Name: fmt.Sprint("P", index+1), Earliest: earliest, Latest: earliest + slack, First: len(p.Activities), Count: count,
	})
	for q := range count {
		p.Activities = append(p.Activities, model.Activity{Project: index, Number: q + 1, Demands: demands()})
	}
}

// Schedules yields every valid schedule of a small problem, in one slice that it reuses.
func Schedules(p *model.Problem) iter.Seq[model.Schedule] {
	return func(yield func(model.Schedule) bool) {
		s := make(model.Schedule, len(p.Activities))
		var place func(a int) bool
		place = func(a int) bool {
			if a == len(s) {
				return yield(s)
			}
			first, last := p.Window(a)
			if p.Activities[a].Number > 1 {
				first = s[a-1] + 1
			}
			for s[a] = first; s[a] <= last; s[a]++ {
				if !place(a + 1) {
					return false
				}
			}
			return true
		}
		place(0)
	}
}
