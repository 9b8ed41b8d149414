package assess

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"grantplan/internal/companion/hire/model"
	"grantplan/internal/companion/hire/sim"
)

// A sample keeps a figure for each run of whatever is reported with an interval, and sums of the rest.
type sample struct {
	problem   *model.Problem
	policy    model.Policy
	simulator *sim.Simulator
	hiring    float64

	idleCosts, fixed, weekly, totals []float64
	releases, idles                  [][]float64 // by expert
	finishes                         [][]float64 // by project
	ready, start, end                []float64   // by activity, summed
}

func newSample(c Case, seed uint64) *sample {
	problem := c.Problem
	return &sample{
		policy:    c.Policy,
		simulator: sim.New(problem, seed),
		problem:   problem,
		hiring:    problem.HiringCost(),
		releases:  make([][]float64, len(problem.Experts)),
		idles:     make([][]float64, len(problem.Experts)),
		finishes:  make([][]float64, len(problem.Projects)),
		ready:     make([]float64, len(problem.Activities)),
		start:     make([]float64, len(problem.Activities)),
		end:       make([]float64, len(problem.Activities)),
	}
}

func (s *sample) record(run *sim.Run) {
	var idleCost, fixed, weekly float64
	for e, expert := range s.problem.Experts {
		s.releases[e] = append(s.releases[e], run.Release[e])
		s.idles[e] = append(s.idles[e], run.Idle[e])
		idleCost += expert.WeeklyCost * run.Idle[e]
	}
	for p, finish := range run.Finish {
		s.finishes[p] = append(s.finishes[p], finish)
		if project := &s.problem.Projects[p]; project.Late(finish) {
			fixed += project.FixedPenalty
			weekly += project.Penalty(finish) - project.FixedPenalty
		}
	}
	s.idleCosts, s.fixed, s.weekly = append(s.idleCosts, idleCost), append(s.fixed, fixed), append(s.weekly, weekly)
	s.totals = append(s.totals, run.Cost+s.hiring)
	floats.Add(s.ready, run.Ready)
	floats.Add(s.start, run.Start)
	floats.Add(s.end, run.End)
}

func (s *sample) assessment() *Assessment {
	a := &Assessment{Cost: s.cost(), Activities: s.meanTimes(), totals: s.totals}
	for e := range s.problem.Experts {
		a.Experts = append(a.Experts, s.expert(e))
	}
	for p, worst := range s.simulator.Worst(s.policy).Finish {
		a.Projects = append(a.Projects, s.project(p, worst))
	}
	return a
}

func (s *sample) cost() Cost {
	return Cost{
		Idle:            amount(s.idleCosts),
		Hiring:          exactly(s.hiring),
		FixedPenalties:  amount(s.fixed),
		WeeklyPenalties: amount(s.weekly),
		Total:           amount(s.totals),
	}
}

func (s *sample) expert(e int) Expert {
	idle, rate := amount(s.idles[e]), s.problem.Experts[e].WeeklyCost
	expert := Expert{
		Release:  amount(s.releases[e]),
		Idle:     idle,
		IdleCost: Estimate{rate * idle.Value, rate * idle.Low, rate * idle.High},
	}
	for a, activity := range s.problem.Activities {
		if activity.Expert == e {
			expert.Work += (s.end[a] - s.start[a]) / float64(len(s.totals))
		}
	}
	return expert
}

// project takes the finish of the worst case too, since no number of random runs can vouch for certainty.
func (s *sample) project(p int, worst float64) Project {
	project, finishes := &s.problem.Projects[p], slices.Sorted(slices.Values(s.finishes[p]))
	penalties, onTime := make([]float64, len(finishes)), 0
	for i, finish := range finishes {
		penalties[i] = project.Penalty(finish)
		if !project.Late(finish) {
			onTime++
		}
	}
	odds := chance(onTime, len(finishes))
	return Project{
		OnTime:   odds,
		Meets:    project.Meets(odds.Value) && (project.Confidence < 1 || !project.Late(worst)),
		Finish50: quantile(0.50, finishes),
		Finish80: quantile(0.80, finishes),
		Finish95: quantile(0.95, finishes),
		Penalty:  amount(penalties),
	}
}

func (s *sample) meanTimes() []Activity {
	times, runs := make([]Activity, len(s.ready)), float64(len(s.totals))
	for a := range times {
		times[a] = Activity{s.ready[a] / runs, s.start[a] / runs, s.end[a] / runs}
	}
	return times
}
