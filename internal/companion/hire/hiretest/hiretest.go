// Package hiretest makes hiring problems for tests and benchmarks.
package hiretest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"grantplan/internal/companion/hire/model"
	"grantplan/internal/companion/triangular"
)

// Pilot returns a problem with answers in closed form. Preparation takes 10, 20 or 30 weeks, and then one expert works
// for exactly 10. Hired in week h, the expert idles max(preparation − h, 0) weeks, and the project ends at
// max(preparation, h) + 10. Preparation ends by week 25 with a chance of 7/8.
func Pilot(due, confidence float64) *model.Problem {
	return &model.Problem{
		Experts:  []model.Expert{{Name: "Specialist", WeeklyCost: 3000, Latest: model.Open}},
		Projects: []model.Project{{Name: "Pilot", Due: due, Confidence: confidence, WeeklyPenalty: 4000}},
		Activities: []model.Activity{
			{Name: "Prepare", Expert: model.Nobody, Duration: triangular.Dist{Min: 10, Mode: 20, Max: 30}},
			{Name: "Analyse", Expert: 0, After: []int{0}, Duration: triangular.Exactly(10)},
		},
	}
}

// Random returns a problem whose projects each have that many activities and compete for the experts. Later experts
// are needed later in a project, and a due week leaves 30 to 130% more time than the project takes on its own.
func Random(seed uint64, experts, projects, activities int) *model.Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	problem := &model.Problem{}
	for e := range experts {
		problem.Experts = append(problem.Experts, model.Expert{
			Name: fmt.Sprint("E", e+1), WeeklyCost: float64(2000 + 100*random.IntN(30)), Latest: model.Open,
		})
	}
	for p := range projects {
		length, accepted := addActivities(problem, random, activities), float64(random.IntN(5*projects))
		problem.Projects = append(problem.Projects, model.Project{
			Name:          fmt.Sprint("P", p+1),
			Accepted:      accepted,
			Due:           accepted + math.Ceil(length*(1.3+random.Float64())),
			Confidence:    float64(7+random.IntN(3)) / 10,
			FixedPenalty:  float64(1000 * random.IntN(30)),
			WeeklyPenalty: float64(100 * random.IntN(30)),
		})
	}
	return problem
}

// addActivities adds those of the next project, and returns its length on mean durations.
func addActivities(problem *model.Problem, random *rand.Rand, count int) (length float64) {
	first, ends := len(problem.Activities), make([]float64, count)
	for i := range count {
		mode := float64(2 + random.IntN(10))
		activity := model.Activity{
			Name:     fmt.Sprint("A", i+1),
			Project:  len(problem.Projects),
			Expert:   model.Nobody,
			Duration: triangular.Dist{Min: 0.75 * mode, Mode: mode, Max: 1.75 * mode},
		}
		if random.IntN(3) == 0 {
			activity.Expert = i * len(problem.Experts) / count
		}
		for before := max(i-3, 0); before < i; before++ {
			if random.IntN(3) > 0 {
				activity.After = append(activity.After, first+before)
				ends[i] = max(ends[i], ends[before])
			}
		}
		ends[i] += activity.Duration.Mean()
		length = max(length, ends[i])
		problem.Activities = append(problem.Activities, activity)
	}
	return length
}

// WorthWaiting returns a problem in which an employed expert could start a long job at once, but must then keep an
// urgent one waiting that arrives in week 1. Idling for that week costs 2000, and meets every date.
func WorthWaiting() *model.Problem {
	return &model.Problem{
		Experts: []model.Expert{{Name: "Statistician", WeeklyCost: 2000, Employed: true}},
		Projects: []model.Project{
			{Name: "Slow", Due: 100, Confidence: 0.8, WeeklyPenalty: 100},
			{Name: "Urgent", Accepted: 1, Due: 8, Confidence: 0.8, WeeklyPenalty: 5000},
		},
		Activities: []model.Activity{
			{Name: "Review", Project: 0, Duration: triangular.Dist{Min: 15, Mode: 20, Max: 25}},
			{Name: "Analyse", Project: 1, Duration: triangular.Dist{Min: 2, Mode: 3, Max: 4}},
		},
	}
}

// JobShop returns a problem whose cost is the length of a job shop: each job visits every expert once, in an order of
// its own, for 1 to 99 weeks.
func JobShop(seed uint64, jobs, experts int) *model.Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &model.Problem{Projects: []model.Project{{Name: "Shop", WeeklyPenalty: 1}}}
	for e := range experts {
		p.Experts = append(p.Experts, model.Expert{Name: fmt.Sprint("M", e+1), Employed: true})
	}
	for job := range jobs {
		var after []int
		for step, e := range random.Perm(experts) {
			p.Activities = append(p.Activities, model.Activity{
				Name: fmt.Sprintf("J%d-%d", job+1, step+1), Expert: e, After: after,
				Duration: triangular.Exactly(float64(1 + random.IntN(99))),
			})
			after = []int{len(p.Activities) - 1}
		}
	}
	return p
}

// Beside returns one problem that holds several, with no expert in common.
func Beside(problems ...*model.Problem) *model.Problem {
	whole := &model.Problem{}
	for _, p := range problems {
		first := len(whole.Activities)
		for _, a := range p.Activities {
			a.Project, a.After = a.Project+len(whole.Projects), slices.Clone(a.After)
			if a.Expert != model.Nobody {
				a.Expert += len(whole.Experts)
			}
			for i := range a.After {
				a.After[i] += first
			}
			whole.Activities = append(whole.Activities, a)
		}
		whole.Experts, whole.Projects = append(whole.Experts, p.Experts...), append(whole.Projects, p.Projects...)
	}
	return whole
}
