package order

import (
	"math"
	"math/rand/v2"
	"slices"

	"grantplan/internal/companion/hire/model"
)

// A row holds one time, in weeks, for each scenario. Two fixed scenarios come before the random ones.
type row []float64

const (
	atMean = iota // every activity takes its mean duration
	atMost        // or its maximum
	drawn         // the first random scenario
)

// A sample is the scenarios on which plans are scored. It never changes.
type sample struct {
	*network
	scenarios int       // the random ones
	durations []row     // by activity
	accepted  []row     // by project
	work      []float64 // by expert: their mean weeks at work
	limits    []limit   // by project
}

// A limit says in how many random scenarios a project may be late.
type limit struct {
	required int  // by its Confidence
	wanted   int  // by its target, unless it is late in more even if it never waits
	hopeless bool // it misses its Confidence even if it never waits
}

// newSample draws a Latin hypercube, in which every activity takes each of evenly spaced quantiles once.
func newSample(net *network, scenarios int, targets []float64, random *rand.Rand) *sample {
	if net.Certain() {
		scenarios = 1
	}
	s := &sample{network: net, scenarios: scenarios, work: make([]float64, len(net.Experts))}
	for _, activity := range net.Activities {
		durations := append(make(row, 0, drawn+scenarios), activity.Duration.Mean(), activity.Duration.Max)
		for _, slot := range random.Perm(scenarios) {
			durations = append(durations, activity.Duration.Quantile((float64(slot)+0.5)/float64(scenarios)))
		}
		s.durations = append(s.durations, durations)
		if activity.Expert != model.Nobody {
			s.work[activity.Expert] += durations.mean()
		}
	}
	for _, project := range net.Projects {
		s.accepted = append(s.accepted, s.newRow(project.Accepted))
	}
	s.setLimits(targets)
	return s
}

func (s *sample) setLimits(targets []float64) {
	unconstrained, net := *s, *s.network
	unconstrained.network, net.Problem = &net, s.WithoutExperts()
	soonest := newTimetable(&unconstrained, model.Policy{Hire: s.Earliest(), Order: s.order})
	allowed := func(chance float64) int { return int(math.Floor((1-chance)*float64(s.scenarios) + model.Instant)) }
	for p := range s.Projects {
		project, finish := &s.Projects[p], soonest.finish(p)
		l, late := limit{required: allowed(project.Confidence)}, 0
		for _, week := range finish[drawn:] {
			if project.Late(week) {
				late++
			}
		}
		l.wanted = max(allowed(targets[p]), late)
		l.hopeless = late > l.required || project.Confidence == 1 && project.Late(finish[atMost])
		s.limits = append(s.limits, l)
	}
}

// size returns the number of times in a timetable.
func (s *sample) size() int { return len(s.Activities) * (drawn + s.scenarios) }

func (s *sample) newRow(week float64) row { return slices.Repeat(row{week}, drawn+s.scenarios) }

// mean returns the mean over the random scenarios.
func (r row) mean() float64 {
	total := 0.0
	for _, week := range r[drawn:] {
		total += week
	}
	return total / float64(len(r)-drawn)
}

// An outcome is how a project fares in a sample.
type outcome struct {
	penalty float64 // on average
	excess  float64 // the weeks by which it would have to be faster to be on time as often as wanted
	missed  bool    // its Confidence
}

// judge takes a project's finishes, and a row to work in.
func (s *sample) judge(p int, finish, scratch row) (o outcome) {
	project, l, delays := &s.Projects[p], s.limits[p], scratch[:0]
	for _, week := range finish[drawn:] {
		if project.Late(week) {
			o.penalty += project.Penalty(week)
			delays = append(delays, week-project.Due)
		}
	}
	o.penalty /= float64(s.scenarios)
	if project.Confidence == 1 && !l.hopeless && project.Late(finish[atMost]) {
		return outcome{o.penalty, finish[atMost] - project.Due, true}
	}
	o.missed = len(delays) > l.required
	if len(delays) > l.wanted {
		slices.Sort(delays)
		o.excess = delays[len(delays)-1-l.wanted]
	}
	return o
}
