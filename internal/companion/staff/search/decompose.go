package search

import (
	"context"
	"math"
	"slices"

	"grantplan/internal/companion/staff/market"
)

const (
	// mostCompeting is the most movable projects that can share a period in a decomposition. The sets of their activities
	// soon grow too many to search, and with so many projects the prices alone give a close bound.
	mostCompeting = 12
	// mostSubsets limits the sets that a decomposition keeps, to some 150 MB.
	mostSubsets = 600_000
	// At an effort of 1, the search for rewards ends after so many steps or so much work, or once the bound is within
	// closeEnough of the plan's cost.
	decompositionSteps, decompositionWork, closeEnough = 100, 1_000_000_000, 0.02
	// The steps go from the first to the last share of the way to the plan's cost. Longer ones lose more than they gain.
	firstStep, lastStep = 0.12, 0.04
)

// A decomposition bounds the cost of all schedules more tightly than prices can, because it keeps activities whole.
//
// It is a Lagrangian decomposition. Each project chooses its own timing, and pays a reward for each activity in the
// period that it chooses. Each period chooses its own activities, is paid those rewards, and bears the true cost of
// staffing them. In a real schedule the choices agree and the rewards cancel, so whatever the rewards, the sum of the
// best choices is a lower bound. A subgradient method seeks the rewards that bring the choices closest to agreeing.
type decomposition struct {
	*space
	solver  *market.Solver
	pickers []*picker // one for each period
	lattice lattice

	first     []int     // by activity: the index, in the next three, of its first period
	rewards   []float64 // by activity, then delay
	mismatch  []float64 // 1 if only its project chose it, and −1 if only the period did
	direction []float64 // the running average of mismatch
}

// decompose raises the bound if it is still far from the cost of the best plan, and the problem is small enough.
func (p *prover) decompose(ctx context.Context, cost, effort float64) {
	enough := min((1-closeEnough/effort)*cost, provingBound(cost))
	if p.bound() >= enough {
		return
	}
	d, b := p.newDecomposition(p.rootShares), newBudget(ctx, int64(effort*decompositionWork), nil)
	for step := 0.0; d != nil && step < effort*decompositionSteps; step++ {
		bound, ok := d.evaluate(b)
		if !ok {
			return
		}
		stepSize := firstStep * math.Pow(lastStep/firstStep, step/(effort*decompositionSteps))
		p.floor = max(p.floor, bound)
		if bound >= enough || !d.step(stepSize*(cost-bound)) {
			return
		}
	}
}

// newDecomposition starts from good prices, as shares by period and skill. It returns nil if the problem is too large.
func (s *space) newDecomposition(shares []float64) *decomposition {
	d := &decomposition{space: s, solver: s.market.NewSolver()}
	prices := make([]market.Price, len(shares))
	for i, share := range shares {
		prices[i] = market.NewPrice(share)
	}
	for t := 1; t < len(s.empty); t++ {
		p := s.newPicker(d.solver, t, ofPeriod(prices, t, len(s.Skills)))
		d.pickers = append(d.pickers, p)
		if p.competingProjects() > mostCompeting {
			return nil
		}
	}
	for a := range s.Activities {
		d.first = append(d.first, len(d.rewards))
		for t, last := s.Window(a); t <= last; t++ {
			d.rewards = append(d.rewards, s.market.Bid(a, t, ofPeriod(prices, t, len(s.Skills)), nil))
		}
	}
	d.mismatch, d.direction = make([]float64, len(d.rewards)), make([]float64, len(d.rewards))
	return d
}

func (d *decomposition) index(activity, period int) int {
	first, _ := d.Window(activity)
	return d.first[activity] + period - first
}

// evaluate returns the bound at the rewards and sets mismatch, unless the budget runs out first.
func (d *decomposition) evaluate(b *budget) (bound float64, ok bool) {
	clear(d.mismatch)
	for _, i := range d.movable {
		project, l := d.Projects[i], &d.lattice
		l.reset(project)
		copy(l.costs[:l.count*l.width], d.rewards[d.first[project.First]:])
		bound += l.cheapest()
		for q, k := range l.delays {
			d.mismatch[d.first[project.First+q]+k]++
		}
		d.solver.Work += int64(12 * len(l.best))
	}
	nodes := 0
	for _, p := range d.pickers {
		nodes += p.nodes
	}
	for _, p := range d.pickers {
		for i := range p.options {
			p.options[i].reward = d.rewards[d.index(p.options[i].activity, p.period)]
		}
		nodes -= p.nodes
		stop := func() bool { return nodes+p.nodes > mostSubsets || b.spent(d.solver.Work) }
		if stop() || !p.pick(stop) {
			return 0, false
		}
		bound, nodes = bound+p.value, nodes+p.nodes
		for _, i := range p.best {
			d.mismatch[d.index(p.options[i].activity, p.period)]--
		}
	}
	return bound, true
}

// step moves the rewards as far as would raise the bound by gain if it rose in a straight line. It reports false if
// the choices agree, so that the bound is as high as it can be.
func (d *decomposition) step(gain float64) bool {
	const newest = 0.3 // the weight of the last mismatch in the average
	slope := 0.0
	for i, mismatch := range d.mismatch {
		d.direction[i] += newest * (mismatch - d.direction[i])
		slope += d.direction[i] * d.direction[i]
	}
	if slope == 0 || !slices.ContainsFunc(d.mismatch, func(m float64) bool { return m != 0 }) {
		return false
	}
	for i, direction := range d.direction {
		d.rewards[i] += gain / slope * direction
	}
	return true
}
