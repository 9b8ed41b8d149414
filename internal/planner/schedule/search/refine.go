package search

import (
	"math"
	"slices"

	"grantplan/internal/planner/schedule/jobs"
)

// A refiner anneals the jobs' spans directly. Spans settle everything else, so it can reach every schedule, such as
// those in which jobs share a team's people unevenly. It may break rules at a price, which rises wherever they stay
// broken.
type refiner struct {
	staffer
	dice    *dice
	byStart [][]int   // by team
	ends    []int     // by project
	parts   []part    // the teams, then the projects
	excess  int       // of all parts
	cost    float64   // of all parts
	changes []change  // of the move being tried
	touched []touched // by those changes
	best    []span    // the cheapest spans that broke no rule; nil if there were none
	least   float64   // their cost
}

// A part is a team or a project, with its share of the burden.
type part struct {
	burden
	price   float64 // of a unit of excess
	touched bool
}

type change struct {
	job  int
	span span // the job's other span: the new one before the move, the old one after it
}

type touched struct {
	part int
	now  burden
}

// newRefiner takes over some spans, and a first price for excess. Jobs whose span is empty start as soon as they may.
func newRefiner(set *jobs.Set, dice *dice, spans []span, price float64) *refiner {
	r := &refiner{
		staffer: staffer{calendar: newCalendar(set), spans: spans}, dice: dice, least: math.Inf(1),
		ends: make([]int, len(set.Projects)), parts: make([]part, len(set.Teams)+len(set.Projects)),
	}
	for j := range set.Jobs {
		r.spans[j] = r.confine(&set.Jobs[j], spans[j])
		r.enter(&set.Jobs[j], r.spans[j], 1)
	}
	for i := range set.Projects {
		r.ends[i] = r.endOf(&set.Projects[i])
		r.rest(&set.Projects[i], r.ends[i], 1)
	}
	for _, team := range set.Teams {
		r.byStart = append(r.byStart, slices.Clone(team.Jobs))
	}
	for i := range r.parts {
		r.parts[i] = part{burden: r.weigh(i), price: price}
		r.cost, r.excess = r.cost+r.parts[i].cost, r.excess+r.parts[i].excess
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

// weigh works out a part's burden afresh.
func (r *refiner) weigh(part int) (b burden) {
	if part < len(r.Teams) {
		r.sortByStart(r.byStart[part])
		return r.staff(part, r.byStart[part])
	}
	p := &r.Projects[part-len(r.Teams)]
	end, cost := r.shape(p, r.spans)
	if b.cost = cost; !r.MayEnd(p, end) {
		b.excess++
	}
	for _, j := range p.Jobs {
		job, last := &r.Jobs[j], r.spans[j].Last
		b.excess += max(0, job.Start.First-r.spans[j].First, job.End.First-last, last-job.End.Last)
		for _, after := range job.After {
			b.excess += max(0, last+1-r.spans[after].Last)
		}
	}
	return b
}

// step tries one move at a temperature.
func (r *refiner) step(temperature float64) {
	r.steps += 40
	r.changes, r.touched = r.changes[:0], r.touched[:0]
	if r.propose(); len(r.changes) == 0 {
		return
	}
	r.exchange()
	accepted := r.affordable(r.dice.allowance(temperature))
	for _, t := range r.touched {
		p := &r.parts[t.part]
		if p.touched = false; accepted {
			r.cost, r.excess = r.cost+t.now.cost-p.cost, r.excess+t.now.excess-p.excess
			p.burden = t.now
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
			r.rest(p, r.ends[i], -1)
			r.rest(p, end, 1)
			r.ends[i] = end
		}
	}
}

func (r *refiner) touch(part int) {
	if !r.parts[part].touched {
		r.parts[part].touched = true
		r.touched = append(r.touched, touched{part: part})
	}
}

// affordable weighs the parts that the changes touch, the cheap ones first, until it is clear whether the priced
// burden has risen by more than an allowance.
func (r *refiner) affordable(allowance float64) bool {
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
			for _, before := range job.Before {
				r.touch(r.Jobs[before].Team)
			}
		}
	}
	relief := 0.0 // the most that the parts not yet weighed can give back, but for early staffing
	for _, t := range r.touched {
		relief += r.parts[t.part].price * float64(r.parts[t.part].excess)
	}
	for i := range r.touched {
		t := &r.touched[i]
		p := &r.parts[t.part]
		t.now = r.weigh(t.part)
		relief -= p.price * float64(p.excess)
		allowance -= t.now.cost - p.cost + p.price*float64(t.now.excess-p.excess)
		if allowance+relief < -r.slack() {
			return false
		}
	}
	return allowance >= 0
}

// slack is a generous guess at the early staffing cost that a move can save.
func (r *refiner) slack() float64 { return 100 * r.Problem.Weights.EarlyStaffing }

// reprice makes excess dearer in the parts that have some, and cheaper, down to a floor, in the others.
func (r *refiner) reprice(floor float64) {
	const rise, fall, ceiling = 1.2, 0.97, 1e6
	for i := range r.parts {
		if p := &r.parts[i]; p.excess > 0 {
			p.price = min(p.price*rise, ceiling*floor)
		} else {
			p.price = max(p.price*fall, floor)
		}
	}
	r.steps += int64(len(r.parts))
}

func (r *refiner) remember() {
	if r.excess == 0 && r.cost < r.least-tiny {
		r.best, r.least = append(r.best[:0], r.spans...), r.cost
	}
}
