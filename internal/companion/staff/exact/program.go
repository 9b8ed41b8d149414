// Package exact states a staffing problem as a mixed-integer program over sampled demands, for an external solver.
//
// It is the sample average approximation of Felberbauer, Gutjahr and Doerner (2019), in a smaller form with the same
// optimum. People are assigned to skills, since it makes no difference who covers which demand for a skill. And since
// cost is a sum over demands, a demand's samples need no rows: its cover is split into the steps between them, each
// worth the share of samples that lie above it.
//
// An exported program has these variables:
//
//   - at_PROJECT_ACTIVITY_tPERIOD is 1 if the activity is in that period.
//   - days_PERSON_SKILL_tPERIOD is the person's days on that skill.
//   - cover_PROJECT_ACTIVITY_SKILL_tPERIOD is the days of that demand that are covered in that period.
//   - step_PROJECT_ACTIVITY_SKILL is the part of its cover between one sample and the next.
//   - outside_PROJECT_ACTIVITY_SKILL is its outside days, averaged over the samples; with _tPERIOD, that period's part.
package exact

import (
	"context"
	"fmt"
	"io"
	"math"

	"grantplan/internal/companion/staff/model"
	"grantplan/internal/companion/triangular"
	"grantplan/internal/numeric/mip"
	"grantplan/portfolio"
)

// cutShares are the slopes of the cuts that tighten the relaxation. Each must be a whole number of samples.
var cutShares = [...]float64{1, 0.8, 0.6, 0.4, 0.2, 0.05}

// A program is the model of a problem, with the values that its variables have under one plan.
type program struct {
	mip.Model
	problem *model.Problem
	plan    model.Plan
	values  []float64
	placed  [][]mip.Var           // by activity, then delay: whether it is there
	balance map[[2]int][]mip.Term // by period and skill: cover taken, less cover given
}

// Export writes the program as MPS.
func Export(w io.Writer, p *model.Problem) error {
	return build(p, model.Plan{Schedule: p.Earliest()}).WriteMPS(w)
}

// A Result is what the solver made of the program.
type Result struct {
	Schedule model.Schedule // nil if it found none in time
	Bound    float64        // no plan has a lower expected cost, by the closed form
	Finished bool           // it proved Schedule the best for the sampled demands
}

// Solve hands the program to a solver, with a valid plan to start from.
func Solve(ctx context.Context, solver *mip.Solver, p *model.Problem, start model.Plan) (Result, error) {
	g := build(p, start)
	solved, err := solver.Solve(ctx, &g.Model, mip.Options{Start: g.values})
	if err != nil {
		return Result{}, err
	}
	if solved.Status == portfolio.Infeasible {
		return Result{}, fmt.Errorf("%s wrongly found that no plan exists; leave out --exact", solver.Name)
	}
	r := Result{Bound: max(solved.Bound, 0), Finished: solved.Status == portfolio.Optimal}
	if solved.Values == nil {
		return r, nil
	}
	r.Schedule = p.Earliest()
	for a, placed := range g.placed {
		for delay, v := range placed {
			r.Schedule[a] += delay * int(solved.Values[v])
		}
	}
	if err := p.CheckSchedule(r.Schedule); err != nil {
		return Result{}, fmt.Errorf("the schedule from %s breaks a rule: %w", solver.Name, err)
	}
	return r, nil
}

func build(p *model.Problem, plan model.Plan) *program {
	g := &program{problem: p, plan: plan, balance: map[[2]int][]mip.Term{}}
	g.Name = "staff"
	for a := range p.Activities {
		g.addActivity(a)
	}
	for _, c := range p.Covers(plan) {
		if p.Skills[c.Skill].Rate > 0 && c.Days.Max > 0 {
			g.addDemand(c)
		}
	}
	g.addPeople()
	return g
}

// amount adds a variable from 0 to high, with its cost and its value under the plan.
func (g *program) amount(label string, high, cost, value float64) mip.Var {
	g.values = append(g.values, value)
	return g.Continuous(label, 0, high, cost)
}

func (g *program) name(activity int) string {
	a := g.problem.Activities[activity]
	return fmt.Sprintf("%s_%d", g.problem.Projects[a.Project].Name, a.Number)
}

// addActivity gives an activity one period, after that of the one before.
func (g *program) addActivity(a int) {
	first, last := g.problem.Window(a)
	var placed []mip.Var
	var once, order []mip.Term
	for t := first; t <= last; t++ {
		v := g.Binary(fmt.Sprintf("at_%s_t%d", g.name(a), t), 0)
		g.values = append(g.values, indicator(g.plan.Schedule[a] == t))
		placed, once = append(placed, v), append(once, v.Times(1))
		if g.problem.Activities[a].Number > 1 && t < last { // done by t only if the one before is done by t − 1
			order = append(order, v.Times(1), g.placed[a-1][t-first].Times(-1))
			g.AtMost(fmt.Sprintf("order_%s_t%d", g.name(a), t), 0, order...)
		}
	}
	g.Equal("once_"+g.name(a), 1, once...)
	g.placed = append(g.placed, placed)
}

// addDemand adds a demand's cover and its average outside cost over the samples.
func (g *program) addDemand(c model.Cover) {
	skill := g.problem.Skills[c.Skill]
	name, values := g.name(c.Activity)+"_"+skill.Name, sample(c.Days)
	outside := g.amount("outside_"+name, math.Inf(1), skill.Rate, excess(values, c.Covered))

	// Outside days are the mean, less what each step of cover saves. The steps come out of the cover.
	saved, covered := []mip.Term{outside.Times(1)}, []mip.Term(nil)
	label, below := "step_"+name, 0.0
	for k, value := range values {
		height := max(value-below, 0)
		step := g.amount(label, height, 0, min(max(c.Covered-below, 0), height))
		saved = append(saved, step.Times(1-float64(k)/float64(len(values))))
		covered, below = append(covered, step.Times(-1)), value
	}
	g.AtLeast("mean_"+name, c.Days.Mean(), saved...)

	covered = append(covered, g.addCover(name, c, below, outside)...)
	g.AtLeast("covered_"+name, 0, covered...)
}

// addCover adds a demand's cover in each period open to it, up to its highest sample, and returns their terms.
func (g *program) addCover(name string, c model.Cover, highest float64, outside mip.Var) (covered []mip.Term) {
	first, _ := g.problem.Window(c.Activity)
	shared := []mip.Term{outside.Times(1)}
	for delay, placed := range g.placed[c.Activity] {
		t, here := first+delay, g.values[placed]
		at := fmt.Sprintf("%s_t%d", name, t)
		cover := g.amount("cover_"+at, math.Inf(1), 0, here*min(c.Covered, highest))
		g.AtMost("only_"+at, 0, cover.Times(1), placed.Times(-highest))
		covered = append(covered, cover.Times(1))
		g.balance[[2]int{t, c.Skill}] = append(g.balance[[2]int{t, c.Skill}], cover.Times(1))
		if len(g.placed[c.Activity]) > 1 && !c.Days.Certain() {
			part := g.amount("outside_"+at, math.Inf(1), 0, here*g.values[outside])
			g.addCuts("cut_"+at, c.Days, placed, cover, part)
			shared = append(shared, part.Times(-1))
		}
	}
	if len(shared) > 1 {
		g.AtLeast("parts_"+name, 0, shared...)
	}
	return covered
}

// addCuts charges each period for its own part of a demand. No whole solution is lost, but without them the relaxation
// could split an activity between two periods and let spare days in one make up for a shortage in the other.
func (g *program) addCuts(label string, days triangular.Dist, placed, cover, outside mip.Var) {
	for _, share := range cutShares {
		g.AtLeast(label, 0, outside.Times(1), cover.Times(share), placed.Times(-tail(days, share)))
	}
}

// addPeople supplies each period's cover from the people's days.
func (g *program) addPeople() {
	p, days := g.problem, map[[3]int]float64{}
	for _, a := range g.plan.Assignments {
		days[[3]int{g.plan.Schedule[a.Activity], a.Skill, a.Person}] += a.Days
	}
	for t := range p.Horizon() + 1 {
		for i, person := range p.People {
			var worked []mip.Term
			for _, a := range person.Abilities {
				if key := [2]int{t, a.Skill}; g.balance[key] != nil {
					label := fmt.Sprintf("days_%s_%s_t%d", person.Name, p.Skills[a.Skill].Name, t)
					v := g.amount(label, math.Inf(1), 0, days[[3]int{t, a.Skill, i}])
					worked, g.balance[key] = append(worked, v.Times(1)), append(g.balance[key], v.Times(-a.Efficiency))
				}
			}
			if worked != nil {
				g.AtMost(fmt.Sprintf("capacity_%s_t%d", person.Name, t), person.Available(t), worked...)
			}
		}
		for s, skill := range p.Skills {
			if terms := g.balance[[2]int{t, s}]; terms != nil {
				g.AtMost(fmt.Sprintf("supply_%s_t%d", skill.Name, t), 0, terms...)
			}
		}
	}
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
