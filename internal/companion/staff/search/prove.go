package search

import (
	"container/heap"
	"context"
	"slices"

	"grantplan/internal/companion/staff/market"
)

const (
	// rootSteps and branchSteps limit the search for prices, from scratch and from those of a parent region.
	rootSteps, branchSteps = 1500, 40
	// A proof goes on in rounds of roundWork, at most mostRounds, while each closes leastGain of the gap that is left.
	roundWork, mostRounds, leastGain = 100_000_000, 20, 0.05
)

// A region is the set of schedules whose delays lie within limits. It always holds at least one.
type region struct {
	low, high []int32   // by activity
	shares    []float64 // the best prices known for it, by period and then skill
	bound     float64   // none of its schedules costs less
}

func (r *region) allows(activity, delay int) bool {
	return int(r.low[activity]) <= delay && delay <= int(r.high[activity])
}

func (r *region) clone() *region {
	return &region{slices.Clone(r.low), slices.Clone(r.high), slices.Clone(r.shares), r.bound}
}

// A prover bounds the cost of all schedules by branch and bound, always splitting the region with the lowest bound.
// It settles small problems. For larger ones, it can be stopped at any point with a valid bound.
type prover struct {
	*relaxation
	solver *market.Solver
	open   regions
	closed float64 // the lowest bound among the regions that needed no splitting
	floor  float64 // a bound that does not depend on the regions

	rootShares []float64 // the best prices for all schedules
}

// newProver starts from one region of all schedules, at the prices of a good one.
func (s *space) newProver(good *state, b *budget) *prover {
	all := &region{low: make([]int32, len(s.Activities))}
	for _, a := range s.Activities {
		all.high = append(all.high, int32(s.Projects[a.Project].Slack()))
	}
	for _, period := range good.periods {
		for _, price := range period.Prices() {
			all.shares = append(all.shares, price.Share())
		}
	}
	p := &prover{relaxation: s.newRelaxation(), solver: s.market.NewSolver(), open: regions{all}, closed: good.cost()}
	p.floor = p.costAlone(b)
	p.raise(all, rootSteps, good.cost(), b)
	p.rootShares = slices.Clone(all.shares)
	return p
}

// costAlone returns what the activities would cost if each had everyone to itself, with nobody away. Prices cannot
// show this bound where windows are wide, since they let an activity spread thinly over many periods.
func (p *prover) costAlone(b *budget) (cost float64) {
	for a := 0; a < len(p.Activities) && !b.spent(p.solver.Work); a++ {
		alone := p.market.NewPeriod(0, []int{a}) // no absence reaches period 0
		p.solver.Clear(alone)
		cost += max(alone.Cost(), 0)
	}
	return cost
}

// bound returns a cost that no schedule is below.
func (p *prover) bound() float64 {
	if len(p.open) == 0 {
		return max(p.closed, p.floor)
	}
	return max(min(p.closed, p.open[0].bound), p.floor)
}

// proveInRounds proves for as long as that makes headway. It returns best, or a better schedule.
func (p *prover) proveInRounds(ctx context.Context, best candidate, effort float64) candidate {
	for range mostRounds {
		gap := best.cost - p.bound()
		best = p.prove(best, newBudget(ctx, int64(max(effort, 1)*roundWork), nil))
		if best.cost-p.bound() >= (1-leastGain)*gap {
			break
		}
	}
	return best
}

// prove splits regions until best is proven or the budget is spent. It returns best, or a better schedule.
func (p *prover) prove(best candidate, b *budget) candidate {
	p.work = 0
	for len(p.open) > 0 && p.bound() < provingBound(best.cost) && !b.spent(p.work) {
		r := heap.Pop(&p.open).(*region)
		if slices.Equal(r.low, r.high) {
			only := p.staff(r.low)
			p.closed = min(p.closed, only.cost)
			if only.cost < best.cost-p.noise {
				best = only
			}
			continue
		}
		p.raise(r, branchSteps, best.cost, b)
		if r.bound >= provingBound(best.cost) {
			p.closed = min(p.closed, r.bound)
			continue
		}
		early, late := p.split(r)
		heap.Push(&p.open, early)
		heap.Push(&p.open, late)
	}
	return best
}

// staff returns the schedule that has the given delays, with its cost.
func (p *prover) staff(delays []int32) candidate {
	schedule := p.Earliest()
	for a, delay := range delays {
		schedule[a] += int(delay)
	}
	p.solver.Work = 0
	cost := p.newState(p.solver, schedule).cost()
	p.work += 2 * p.solver.Work
	return candidate{schedule, cost}
}

// split divides a region at the mean delay of the costly activity whose delay varies most in the relaxation.
func (p *prover) split(r *region) (early, late *region) {
	chosen, most := none, -1.0
	for a := range p.Activities {
		if score := max(p.square[a]-p.mean[a]*p.mean[a], 0) * p.OutsideCost(a); r.low[a] < r.high[a] && score > most {
			chosen, most = a, score
		}
	}
	cut := min(max(int32(p.mean[chosen]), r.low[chosen]), r.high[chosen]-1)
	project := p.Projects[p.Activities[chosen].Project]
	early, late = r.clone(), r
	// Delays never fall along a project, so the cut also binds the activities on one side.
	for a := project.First; a <= chosen; a++ {
		early.high[a] = min(early.high[a], cut)
	}
	for a := chosen; a < project.First+project.Count; a++ {
		late.low[a] = max(late.low[a], cut+1)
	}
	return early, late
}

// regions is a heap with the lowest bound on top.
type regions []*region

func (h regions) Len() int           { return len(h) }
func (h regions) Less(i, j int) bool { return h[i].bound < h[j].bound }
func (h regions) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *regions) Push(r any)        { *h = append(*h, r.(*region)) }

func (h *regions) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
