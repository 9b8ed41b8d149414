package anneal

import (
	"context"
	"math"
	"slices"

	"grantplan/internal/companion/schedule/model/jobs"
)

// A perturbation varies how a project is inserted, so that the search reaches places that look worse at first. The zero
// value inserts it as well as can be seen.
type perturbation struct {
	endFrom int   // the first week in which it may end
	delay   int   // the first week in which jobs that can wait may start
	late    bool  // prefer the latest weeks for a given end, which leaves the earlier ones to others
	order   []int // in which to enter its jobs, each after those that precede it; nil for that of the project
}

// An inserter puts projects on a timetable.
type inserter struct {
	*timetable
	stopped  func() bool
	cheapest placement // of the project being inserted
}

func newInserter(ctx context.Context, set *jobs.Set) inserter {
	return inserter{timetable: newTimetable(set), stopped: func() bool { return ctx.Err() != nil }}
}

// insert puts a project in the cheapest place that it finds, and reports whether there was one below a cost.
//
// A pass with every job as early as possible shows the soonest end. Then each end with free maintenance weeks is
// tried, from the cheapest: with the jobs early and one of them drawn out to that end, and with the jobs late, which
// tends to close gaps.
func (in *inserter) insert(project int, w perturbation, below float64) bool {
	p := &in.Projects[project]
	in.cheapest.end, in.cheapest.cost = 0, below
	if w.order == nil {
		w.order = p.Jobs
	}
	if !in.forward(p, w, -1, in.Weeks) {
		return false
	}
	soonest, cost := in.price(p)
	if w.endFrom <= soonest && !w.late && cost < below && in.mayEnd(p, soonest) {
		in.save(&in.cheapest, p, soonest, cost)
	}
	finisher := in.lastJob(p)
	in.putAll(p.Jobs, -1)

	// An end is worth trying only if it could save a gap or some weeks, not for the last decimal.
	floor := cost - p.EndCost(soonest) - p.Weights.Gaps*float64(in.restarts(p, in.spans))
	ends := endsByCost(p, max(soonest, w.endFrom), max(in.Weeks, p.FixedEnd))
	for end, tries, misses := ends.next(), 0, 0; end > 0 && tries < maxTries; end = ends.next() {
		if p.EndCost(end)+floor >= in.cheapest.cost-roundoff {
			break
		}
		if !in.mayEnd(p, end) {
			continue
		}
		in.tryEnd(p, w, finisher, end, floor)
		if in.cheapest.end > 0 {
			tries++
			continue
		}
		misses++
		if misses >= maxMisses && in.stopped() {
			break
		}
	}
	if in.cheapest.end == 0 {
		return false
	}
	in.restore(&in.cheapest, project)
	return true
}

// maxTries limits the ends that are tried once a project has a place. Until it has one, maxMisses limits them, but only
// if time is up.
const maxTries, maxMisses = 4, 16

// roundoff is a difference in cost that is too small to count.
const roundoff = 1e-7

func (in *inserter) tryEnd(p *jobs.Project, w perturbation, finisher, end int, floor float64) {
	for _, late := range [2]bool{w.late, !w.late} {
		if late && !in.backward(w.order, end) || !late && !in.forward(p, w, finisher, end) {
			continue
		}
		got, cost := in.price(p)
		if got == end && cost < in.cheapest.cost {
			in.save(&in.cheapest, p, end, cost)
		}
		in.putAll(p.Jobs, -1)
		if got == end && cost < p.EndCost(end)+floor+p.Weights.Gaps/2 {
			return // without a gap
		}
	}
}

func (in *inserter) lastJob(p *jobs.Project) int {
	last := p.Jobs[0]
	for _, j := range p.Jobs {
		if in.spans[j].Last >= in.spans[last].Last {
			last = j
		}
	}
	return last
}

// forward enters all of a project's jobs or none, as early as they can be. None ends after end, and the finisher, if
// there is one, ends just then.
func (in *inserter) forward(p *jobs.Project, w perturbation, finisher, end int) bool {
	for i, j := range w.order {
		job := &in.Jobs[j]
		starts, ends := job.Start, job.End
		starts.First = max(starts.First, min(w.delay, starts.Last))
		ends.Last = min(ends.Last, end)
		if j == finisher && end > p.FixedEnd {
			ends.First = max(ends.First, end)
		}
		if !in.putNext(j, starts, ends) {
			in.putAll(w.order[:i], -1)
			return false
		}
	}
	return true
}

// backward enters all of a project's jobs or none, as late as they can be without passing end.
func (in *inserter) backward(order []int, end int) bool {
	for i, j := range slices.Backward(order) {
		job := &in.Jobs[j]
		ends := job.End
		ends.Last = min(ends.Last, end)
		for _, after := range job.Later {
			ends.Last = min(ends.Last, in.spans[after].Last-1)
		}
		for _, after := range job.Successors {
			ends.Last = min(ends.Last, in.spans[after].First-1)
		}
		if !in.putLate(j, job.Start, ends, in.leadBy(job, in.spans)) {
			in.putAll(order[i+1:], -1)
			return false
		}
	}
	return true
}

// An endOrder goes through the weeks in which a project may end, outwards from the cheapest.
type endOrder struct {
	p                     *jobs.Project
	first, down, up, last int
}

func endsByCost(p *jobs.Project, first, last int) endOrder {
	cheapest := first
	if p.Weights.Deadline > 0 {
		cheapest = min(max(p.Deadline, first), last)
	}
	return endOrder{p, first, cheapest - 1, cheapest, last}
}

// next returns 0 after the last week.
func (o *endOrder) next() int {
	later := math.Inf(1)
	if o.up <= o.last {
		later = o.p.EndCost(o.up)
	}
	switch {
	case o.down >= o.first && o.p.EndCost(o.down) <= later:
		o.down--
		return o.down + 1
	case o.up <= o.last:
		o.up++
		return o.up - 1
	}
	return 0
}
