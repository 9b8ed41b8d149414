package search

import (
	"grantplan/internal/companion/staff/market"
	"grantplan/internal/companion/staff/model"
)

// A retimer changes a schedule one project at a time, and keeps it staffed.
type retimer struct {
	*space
	now    *state
	solver *market.Solver
	cache  *costCache
	trial  market.Period

	// These describe the selected project. Each cost is the change in a period's cost that the cell would make.
	project  model.Project
	lattice  lattice
	exact    []bool // by cell, whether its cost is the change itself and not just a lower bound
	occupant []int  // for each of its periods, the activity that is there now
	wanted   []int  // likewise, under the lattice's delays
}

func (s *space) newRetimer(start model.Schedule) *retimer {
	solver := s.market.NewSolver()
	return &retimer{space: s, solver: solver, now: s.newState(solver, start), cache: new(costCache)}
}

// improve gives a project the best of all its timings, with the others as they are, and reports whether it moved.
// Each period of delay costs delayCost.
//
// A project has at most one activity in a period, so the cells' changes add up exactly. Each starts as the lower bound
// that the period's prices give, and is staffed only if it lies on the cheapest path. Most never are.
func (r *retimer) improve(project int, delayCost float64) bool {
	r.selectProject(project)
	r.estimate()
	for {
		r.solver.Work += int64(2 * len(r.lattice.best))
		change := r.cheapest(delayCost)
		if change >= -r.noise {
			return false
		}
		if r.confirm(change) {
			r.apply()
			return true
		}
	}
}

// selectProject makes a project the selected one, with the lattice's delays as they are now.
func (r *retimer) selectProject(project int) {
	r.project = r.Projects[project]
	r.lattice.reset(r.project)
	for q := range r.lattice.delays {
		r.lattice.delays[q] = r.delay(q)
	}
	r.occupant = r.occupants(r.occupant)
}

func (r *retimer) delay(q int) int { return r.now.schedule[r.project.First+q] - r.project.Earliest - q }

// occupants returns the activity in each of the project's periods under the lattice's delays.
func (r *retimer) occupants(reuse []int) []int {
	occupants := resize(reuse, r.lattice.periods())
	for i := range occupants {
		occupants[i] = none
	}
	for q, k := range r.lattice.delays {
		occupants[q+k] = r.project.First + q
	}
	return occupants
}

// estimate fills the lattice from the cache where it can, and with lower bounds elsewhere.
func (r *retimer) estimate() {
	l := &r.lattice
	r.exact = resize(r.exact, len(l.costs))
	for i, occupant := range r.occupant {
		period := r.now.periods[r.project.Earliest+i]
		freed := r.charge(occupant, period)
		fill := func(activity int) {
			cell := r.cell(i, activity)
			if activity == occupant {
				r.exact[cell] = true
			} else if cost, ok := r.cache.get(r.key(i, activity)); ok {
				l.costs[cell], r.exact[cell] = cost-period.Cost(), true
			} else {
				l.costs[cell] = r.charge(activity, period) - freed
			}
		}
		fill(none)
		for q := max(0, i-l.width+1); q <= min(i, l.count-1); q++ {
			fill(r.project.First + q)
		}
	}
	r.solver.Work += int64(12 * len(l.costs))
}

func (r *retimer) charge(activity int, p *market.Period) float64 {
	if activity == none {
		return 0
	}
	return r.market.Charge(activity, p.Prices())
}

// cell returns the cell of having an activity in the project's i-th period.
func (r *retimer) cell(i, activity int) int {
	if activity == none {
		return r.lattice.waiting(i)
	}
	q := activity - r.project.First
	return r.lattice.doing(q, i-q)
}

// key returns the key that the project's i-th period would have with an activity in place of its occupant.
func (r *retimer) key(i, activity int) uint64 {
	key := r.now.keys[r.project.Earliest+i]
	for _, a := range [...]int{r.occupant[i], activity} {
		if a != none {
			key ^= r.keys[a]
		}
	}
	return key
}

// cheapest solves the lattice with a cost on delay, which it then takes out again.
func (r *retimer) cheapest(delayCost float64) float64 {
	if delayCost != 0 {
		r.addDelayCost(delayCost)
		defer r.addDelayCost(-delayCost)
	}
	return r.lattice.cheapest()
}

func (r *retimer) addDelayCost(delayCost float64) {
	l := &r.lattice
	for q := range l.count {
		for k := range l.width {
			l.costs[l.doing(q, k)] += delayCost * float64(k-r.delay(q))
		}
	}
}

// confirm staffs the cells of the cheapest path for as long as it still promises a saving.
// It reports whether they were all exact already, so that the path is truly the cheapest.
func (r *retimer) confirm(change float64) bool {
	r.wanted = r.occupants(r.wanted)
	confirmed := true
	for i, activity := range r.wanted {
		cell := r.cell(i, activity)
		if r.exact[cell] {
			continue
		}
		period := r.now.periods[r.project.Earliest+i]
		r.trial.Set(period)
		r.replace(&r.trial, i, activity)
		actual := r.trial.Cost() - period.Cost()
		change += actual - r.lattice.costs[cell]
		r.lattice.costs[cell], r.exact[cell], confirmed = actual, true, false
		if change >= 0 {
			break
		}
	}
	return confirmed
}

// replace staffs p, which is the project's i-th period or a copy, with an activity in place of its occupant.
func (r *retimer) replace(p *market.Period, i, activity int) {
	if r.occupant[i] != none {
		p.Remove(r.occupant[i])
	}
	if activity != none {
		p.Add(activity)
	}
	r.solver.Clear(p)
	r.cache.put(r.key(i, activity), p.Cost())
}

// apply moves the selected project to the lattice's delays.
func (r *retimer) apply() {
	r.wanted = r.occupants(r.wanted)
	for i, activity := range r.wanted {
		if activity == r.occupant[i] {
			continue
		}
		t := r.project.Earliest + i
		r.cache.put(r.now.keys[t], r.now.periods[t].Cost())
		r.replace(r.now.periods[t], i, activity)
		r.now.keys[t] = r.key(i, activity)
		if activity != none {
			r.now.schedule[activity] = t
		}
	}
}

// shift gives activity q of the selected project the delay k, whatever that costs, and pushes the others along.
func (r *retimer) shift(q, k int) {
	for other, delay := range r.lattice.delays {
		if other == q || other < q && delay > k || other > q && delay < k {
			r.lattice.delays[other] = k
		}
	}
	r.apply()
}
