package anneal

import (
	"math"
	"slices"

	"grantplan/internal/companion/schedule/model/jobs"
)

// A refiner anneals the jobs' spans directly. Spans settle everything else, so it can reach every schedule, such as
// those in which jobs share a team's people unevenly. It may break rules at a penalty, which rises wherever they stay
// broken.
type refiner struct {
	staffer
	rng        *rng
	byStart    [][]int     // by team
	ends       []int       // by project
	components []component // the teams, then the projects
	violation  int         // of all components
	cost       float64     // of all components
	changes    []change    // of the move being tried
	touched    []touched   // by those changes
	best       []span      // the cheapest spans that broke no rule; nil if there were none
	least      float64     // their cost
}

// A component is a team or a project, with its share of the evaluation.
type component struct {
	evaluation
	penalty float64 // of a unit of violation
	touched bool
}

type change struct {
	job  int
	span span // the job's other span: the new one before the move, the old one after it
}

type touched struct {
	component int
	now       evaluation
}

// newRefiner takes over some spans, and a first penalty for violation. Jobs whose span is empty start as soon as they
// may.
func newRefiner(set *jobs.Set, rng *rng, spans []span, penalty float64) *refiner {
	r := &refiner{
		staffer: newStaffer(set, spans), rng: rng, least: math.Inf(1),
		ends: make([]int, len(set.Projects)), components: make([]component, len(set.Teams)+len(set.Projects)),
	}
	for j := range set.Jobs {
		r.spans[j] = r.confine(&set.Jobs[j], spans[j])
		r.enter(&set.Jobs[j], r.spans[j], 1)
	}
	for i := range set.Projects {
		r.ends[i] = r.endOf(&set.Projects[i])
		r.enterMaintenance(&set.Projects[i], r.ends[i], 1)
	}
	for _, team := range set.Teams {
		r.byStart = append(r.byStart, slices.Clone(team.Jobs))
	}
	for i := range r.components {
		r.components[i] = component{evaluation: r.evaluate(i), penalty: penalty}
		r.cost, r.violation = r.cost+r.components[i].cost, r.violation+r.components[i].violation
	}
	r.remember()
	return r
}

// confine returns a span near s that lies in the horizon, starts when the job may, and is no longer than its work.
func (r *refiner) confine(job *jobs.Job, s span) span {
	first := min(max(s.First, job.Start.First), job.Start.Last)
	return span{First: first, Last: min(max(s.Last, first), first+job.Work-1, r.Weeks)}
}

func (r *refiner) endOf(p *jobs.Project) int {
	end := p.FixedEnd
	for _, j := range p.Jobs {
		end = max(end, r.spans[j].Last)
	}
	return end
}

// evaluate works out a component's cost and violation afresh.
func (r *refiner) evaluate(component int) (b evaluation) {
	if component < len(r.Teams) {
		r.sortByStart(r.byStart[component])
		return r.staff(component, r.byStart[component])
	}
	p := &r.Projects[component-len(r.Teams)]
	end, cost := r.endAndCost(p, r.spans)
	b.cost = cost
	if !r.MayEnd(p, end) {
		b.violation++
	}
	for _, j := range p.Jobs {
		job, last := &r.Jobs[j], r.spans[j].Last
		b.violation += max(0, job.Start.First-r.spans[j].First, job.End.First-last, last-job.End.Last)
		for _, after := range job.Later {
			b.violation += max(0, last+1-r.spans[after].Last)
		}
		for _, after := range job.Successors {
			b.violation += max(0, last+1-r.spans[after].First)
		}
	}
	return b
}

// step tries one move at a temperature.
func (r *refiner) step(temperature float64) {
	r.steps += 40
	r.changes, r.touched = r.changes[:0], r.touched[:0]
	r.propose()
	if len(r.changes) == 0 {
		return
	}
	r.exchange()
	accepted := r.acceptable(r.rng.threshold(temperature))
	for _, t := range r.touched {
		p := &r.components[t.component]
		p.touched = false
		if accepted {
			r.cost, r.violation = r.cost+t.now.cost-p.cost, r.violation+t.now.violation-p.violation
			p.evaluation = t.now
		}
	}
	if accepted {
		r.remember()
	} else {
		r.exchange()
	}
}

// exchange makes the proposed changes, or takes them back.
func (r *refiner) exchange() {
	for i := range r.changes {
		c := &r.changes[i]
		job := &r.Jobs[c.job]
		r.enter(job, r.spans[c.job], -1)
		r.enter(job, c.span, 1)
		r.spans[c.job], c.span = c.span, r.spans[c.job]
	}
	for _, c := range r.changes {
		i := r.Jobs[c.job].Project
		p := &r.Projects[i]
		if end := r.endOf(p); end != r.ends[i] {
			r.enterMaintenance(p, r.ends[i], -1)
			r.enterMaintenance(p, end, 1)
			r.ends[i] = end
		}
	}
}

func (r *refiner) touch(component int) {
	if !r.components[component].touched {
		r.components[component].touched = true
		r.touched = append(r.touched, touched{component: component})
	}
}

// acceptable evaluates the components that the changes touch, the cheap ones first, until it is clear whether the
// penalised cost has risen by more than a threshold.
func (r *refiner) acceptable(threshold float64) bool {
	for _, c := range r.changes {
		r.touch(len(r.Teams) + r.Jobs[c.job].Project)
	}
	for _, c := range r.changes {
		r.touch(r.Jobs[c.job].Team)
	}
	for _, c := range r.changes {
		job, now := &r.Jobs[c.job], r.spans[c.job]
		if now.Last != c.span.Last && max(now.Last, c.span.Last) >= r.ends[job.Project] {
			for _, team := range r.Projects[job.Project].Teams {
				r.touch(team)
			}
		} else if now.First != c.span.First {
			for _, before := range job.Earlier {
				r.touch(r.Jobs[before].Team)
			}
		}
	}
	relief := 0.0 // the most that the components not yet evaluated can give back, but for early staffing
	for _, t := range r.touched {
		relief += r.components[t.component].penalty * float64(r.components[t.component].violation)
	}
	for i := range r.touched {
		t := &r.touched[i]
		p := &r.components[t.component]
		t.now = r.evaluate(t.component)
		relief -= p.penalty * float64(p.violation)
		threshold -= t.now.cost - p.cost + p.penalty*float64(t.now.violation-p.violation)
		if threshold+relief < -r.staffingAllowance() {
			return false
		}
	}
	return threshold >= 0
}

// staffingAllowance is a generous guess at the early staffing cost that a move can save.
func (r *refiner) staffingAllowance() float64 { return 100 * r.Problem.Weights.EarlyStaffing }

// adaptPenalties makes violation dearer in the components that have some, and cheaper, down to a floor, in the others.
func (r *refiner) adaptPenalties(floor float64) {
	const rise, fall, ceiling = 1.2, 0.97, 1e6
	for i := range r.components {
		if p := &r.components[i]; p.violation > 0 {
			p.penalty = min(p.penalty*rise, ceiling*floor)
		} else {
			p.penalty = max(p.penalty*fall, floor)
		}
	}
	r.steps += int64(len(r.components))
}

func (r *refiner) remember() {
	if r.violation == 0 && r.cost < r.least-roundoff {
		r.best, r.least = append(r.best[:0], r.spans...), r.cost
	}
}
