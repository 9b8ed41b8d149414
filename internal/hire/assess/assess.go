// Package assess measures what a hiring policy leads to, on runs that played no part in choosing it.
package assess

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"grantplan/internal/hire/model"
	"grantplan/internal/hire/sim"
)

// An Assessment is the record of one policy on the first runs of the stream sim.Report.
type Assessment struct {
	Policy     sim.Policy
	Cost       Cost
	Experts    []Expert
	Projects   []Project
	Activities []Activity

	totals []float64 // the cost of each run
}

// Cost is the expected cost by kind. Salary for time at work is not part of it, since no plan changes that.
type Cost struct {
	Idle, Hiring, FixedPenalties, WeeklyPenalties, Total Estimate
}

// An Expert is what to expect of one expert's stay. It is all zero for one who is not needed.
type Expert struct {
	Release  Estimate // the end of their last activity
	Idle     Estimate // weeks
	IdleCost Estimate
	Work     float64 // weeks
}

// A Project is what to expect of one project.
type Project struct {
	OnTime                       Estimate
	Meets                        bool // OnTime.Value is at least the project's Confidence
	Finish50, Finish80, Finish95 Estimate
	Penalty                      Estimate
}

// An Activity has the mean times of one activity. From Ready to Start it waits for its expert.
type Activity struct{ Ready, Start, End float64 }

// Policy plays a policy on that many fresh runs, at least two. The same seed gives every policy the same runs.
// Its only error is that of ctx.
func Policy(ctx context.Context, study *model.Study, policy sim.Policy, seed uint64, runs int) (*Assessment, error) {
	log := newLogbook(study)
	if err := sim.New(study, seed).Each(ctx, policy, sim.Report, 0, runs, log.record); err != nil {
		return nil, err
	}
	a := &Assessment{Policy: policy, Cost: log.cost(), Activities: log.meanTimes(), totals: log.totals}
	for e := range study.Experts {
		a.Experts = append(a.Experts, log.expert(e))
	}
	for p := range study.Projects {
		a.Projects = append(a.Projects, log.project(p))
	}
	return a, nil
}

// Missed returns the projects that fall short of their Confidence.
func (a *Assessment) Missed() []int {
	var missed []int
	for p, project := range a.Projects {
		if !project.Meets {
			missed = append(missed, p)
		}
	}
	return missed
}

// Saving returns how much less a costs than other. It pairs their runs, so the luck that they share cancels out.
func (a *Assessment) Saving(other *Assessment) Estimate {
	return mean(floats.SubTo(make([]float64, len(a.totals)), other.totals, a.totals))
}

// A logbook keeps a figure for each run of whatever is reported with an interval, and sums of the rest.
type logbook struct {
	study  *model.Study
	hiring float64

	idleCosts, fixed, weekly, totals []float64
	releases, idles                  [][]float64 // by expert
	finishes                         [][]float64 // by project
	ready, start, end                []float64   // by activity, summed
}

func newLogbook(study *model.Study) *logbook {
	return &logbook{
		study:    study,
		hiring:   study.HiringCost(),
		releases: make([][]float64, len(study.Experts)),
		idles:    make([][]float64, len(study.Experts)),
		finishes: make([][]float64, len(study.Projects)),
		ready:    make([]float64, len(study.Activities)),
		start:    make([]float64, len(study.Activities)),
		end:      make([]float64, len(study.Activities)),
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

func (l *logbook) project(p int) Project {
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
		Meets:    project.Meets(odds.Value),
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
