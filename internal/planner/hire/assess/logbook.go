package assess

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"grantplan/internal/planner/hire/model"
	"grantplan/internal/planner/hire/sim"
)

// A logbook keeps a figure for each run of whatever is reported with an interval, and sums of the rest.
type logbook struct {
	study     *model.Study
	policy    sim.Policy
	simulator *sim.Simulator
	hiring    float64

	idleCosts, fixed, weekly, totals []float64
	releases, idles                  [][]float64 // by expert
	finishes                         [][]float64 // by project
	ready, start, end                []float64   // by activity, summed
}

func newLogbook(c Case, seed uint64) *logbook {
	study := c.Study
	return &logbook{
		policy:    c.Policy,
		simulator: sim.New(study, seed),
		study:     study,
		hiring:    study.HiringCost(),
		releases:  make([][]float64, len(study.Experts)),
		idles:     make([][]float64, len(study.Experts)),
		finishes:  make([][]float64, len(study.Projects)),
		ready:     make([]float64, len(study.Activities)),
		start:     make([]float64, len(study.Activities)),
		end:       make([]float64, len(study.Activities)),
	}
}

func (l *logbook) record(run *sim.Run) {
	var idleCost, fixed, weekly float64
	for e, expert := range l.study.Experts {
		l.releases[e] = append(l.releases[e], run.Release[e])
		l.idles[e] = append(l.idles[e], run.Idle[e])
		idleCost += expert.WeeklyCost * run.Idle[e]
	}
	for p, finish := range run.Finish {
		l.finishes[p] = append(l.finishes[p], finish)
		if project := &l.study.Projects[p]; project.Late(finish) {
			fixed += project.FixedPenalty
			weekly += project.Penalty(finish) - project.FixedPenalty
		}
	}
	l.idleCosts, l.fixed, l.weekly = append(l.idleCosts, idleCost), append(l.fixed, fixed), append(l.weekly, weekly)
	l.totals = append(l.totals, run.Cost+l.hiring)
	floats.Add(l.ready, run.Ready)
	floats.Add(l.start, run.Start)
	floats.Add(l.end, run.End)
}

func (l *logbook) assessment() *Assessment {
	a := &Assessment{Cost: l.cost(), Activities: l.meanTimes(), totals: l.totals}
	for e := range l.study.Experts {
		a.Experts = append(a.Experts, l.expert(e))
	}
	for p, worst := range l.simulator.Worst(l.policy).Finish {
		a.Projects = append(a.Projects, l.project(p, worst))
	}
	return a
}

func (l *logbook) cost() Cost {
	return Cost{
		Idle:            amount(l.idleCosts),
		Hiring:          exactly(l.hiring),
		FixedPenalties:  amount(l.fixed),
		WeeklyPenalties: amount(l.weekly),
		Total:           amount(l.totals),
	}
}

func (l *logbook) expert(e int) Expert {
	idle, rate := amount(l.idles[e]), l.study.Experts[e].WeeklyCost
	expert := Expert{
		Release:  amount(l.releases[e]),
		Idle:     idle,
		IdleCost: Estimate{rate * idle.Value, rate * idle.Low, rate * idle.High},
	}
	for a, activity := range l.study.Activities {
		if activity.Expert == e {
			expert.Work += (l.end[a] - l.start[a]) / float64(len(l.totals))
		}
	}
	return expert
}

// project takes the finish of the worst case too, since no number of random runs can vouch for certainty.
func (l *logbook) project(p int, worst float64) Project {
	project, finishes := &l.study.Projects[p], slices.Sorted(slices.Values(l.finishes[p]))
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

func (l *logbook) meanTimes() []Activity {
	times, runs := make([]Activity, len(l.ready)), float64(len(l.totals))
	for a := range times {
		times[a] = Activity{l.ready[a] / runs, l.start[a] / runs, l.end[a] / runs}
	}
	return times
}
