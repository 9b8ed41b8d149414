package sim

import (
	"math/rand/v2"
	"slices"

	"grantplan/internal/companion/hire/model"
)

// scenarioCount is the number of scenarios in a forecast. It makes every whole percentage a whole number of scenarios.
const scenarioCount = 200

// A series has one value for each scenario.
type series [scenarioCount]float64

// A scenarioSet is one activity in the scenarios of a forecast. It is drawn once, from a stream that no run uses.
//
// Since a forecast assumes that later activities never wait, the time from an activity's end to its project's end is
// a longest path that is known in advance. A forecast need only look at the activities now waiting or running.
type scenarioSet struct {
	rank     series // where the duration lies in its distribution, from 0 to 1
	duration series
	rest     series // the longest path that follows the activity
	tail     series // duration + rest

	longestDuration, longestRest, longestTail float64
}

// drawScenarios draws every activity from a Latin hypercube: each activity takes each of scenarioCount
// evenly spaced quantiles once, in an order of its own.
func drawScenarios(net *network, random *rand.Rand) []*scenarioSet {
	scenarios := make([]*scenarioSet, len(net.Activities))
	for _, a := range net.backwards {
		f := new(scenarioSet)
		scenarios[a] = f
		for k, slot := range random.Perm(scenarioCount) {
			f.rank[k] = (float64(slot) + 0.5) / scenarioCount
			f.duration[k] = net.Activities[a].Duration.Quantile(f.rank[k])
			for _, next := range net.successors[a] {
				f.rest[k] = max(f.rest[k], scenarios[next].tail[k])
			}
			f.tail[k] = f.duration[k] + f.rest[k]
		}
		f.longestDuration = slices.Max(f.duration[:])
		f.longestRest = slices.Max(f.rest[:])
		f.longestTail = slices.Max(f.tail[:])
	}
	return scenarios
}

// An outlook is the forecast for a project if none of its activities waits from now on.
type outlook struct {
	decision int    // for which it was made
	finish   series // exact where it is late; paths that cannot be late are left out
	forecast forecast
}

// A forecaster looks ahead from what is known at a decision.
type forecaster struct {
	net       *network
	scenarios []*scenarioSet // by activity; shared and never changed

	known    *knownState
	decision int       // counts the calls of observe
	outlooks []outlook // by project
	scratch  series
}

func newForecaster(net *network, scenarios []*scenarioSet) *forecaster {
	return &forecaster{net: net, scenarios: scenarios, outlooks: make([]outlook, len(net.Projects))}
}

// observe starts a new decision.
func (f *forecaster) observe(known *knownState) {
	f.known = known
	f.decision++
}

// outlook returns the project's outlook, which it works out once for each decision.
func (f *forecaster) outlook(project int) *outlook {
	o, p := &f.outlooks[project], &f.net.Projects[project]
	if o.decision == f.decision {
		return o
	}
	o.decision, o.finish, o.forecast = f.decision, series{}, forecast{confident: true}
	atRisk := false
	for _, a := range f.net.members[project] {
		if f.canBeLate(p, a) {
			f.extend(&o.finish, a)
			atRisk = true
		}
	}
	if atRisk {
		o.forecast = judge(p, &o.finish)
	}
	return o
}

// canBeLate reports whether a path that now begins at the activity may be late in some scenario.
func (f *forecaster) canBeLate(p *model.Project, a int) bool {
	switch f.known.status[a] {
	case waiting:
		return p.Late(f.known.now + f.scenarios[a].longestTail)
	case running:
		return p.Late(f.known.started[a] + f.net.Activities[a].Duration.Max + f.scenarios[a].longestRest)
	default:
		return false
	}
}

// extend raises finish to the end of the longest path from a waiting or running activity. A running activity is
// known to last at least as long as it has lasted, so its duration is drawn from that part of its distribution.
func (f *forecaster) extend(finish *series, a int) {
	scenarios, duration := f.scenarios[a], f.net.Activities[a].Duration
	start := f.known.now
	if f.known.status[a] == running {
		start = f.known.started[a]
	}
	ruledOut := duration.CDF(f.known.now - start)
	if ruledOut == 0 {
		for k := range finish {
			finish[k] = max(finish[k], start+scenarios.tail[k])
		}
		return
	}
	for k := range finish {
		end := start + duration.Quantile(ruledOut+(1-ruledOut)*scenarios.rank[k])
		finish[k] = max(finish[k], end+scenarios.rest[k])
	}
}

// delayed forecasts the project of activity a, if a starts only when activity first, which starts now, has ended.
func (f *forecaster) delayed(a, first int) forecast {
	project := f.net.Activities[a].Project
	o, p := f.outlook(project), &f.net.Projects[project]
	now, wait, work := f.known.now, f.scenarios[first], f.scenarios[a]
	if !p.Late(now + wait.longestDuration + work.longestTail) {
		return o.forecast
	}
	for k := range f.scratch {
		f.scratch[k] = max(o.finish[k], now+wait.duration[k]+work.tail[k])
	}
	return judge(p, &f.scratch)
}

func judge(p *model.Project, finish *series) forecast {
	var onTime int
	var penalty float64
	for _, week := range finish {
		if p.Late(week) {
			penalty += p.Penalty(week)
		} else {
			onTime++
		}
	}
	return forecast{p.Meets(float64(onTime) / scenarioCount), penalty / scenarioCount}
}
