package search

import (
	"math/rand/v2"
	"slices"

	"grantplan/internal/companion/staff/market"
	"grantplan/internal/companion/staff/model"
)

// none stands where an activity's index could, for a period in which a project waits.
const none = -1

// A space is what all the searches of one problem share. It never changes.
type space struct {
	*model.Problem
	market  *market.Market
	movable []int    // the projects that have more than one timing
	choices int      // the periods open to each movable activity, counting at most 4, in all
	keys    []uint64 // by activity; the key of a period is its own key XOR those of its activities
	empty   []uint64 // by period, its own key
	noise   float64  // a difference in cost that rounding could explain
}

func newSpace(p *model.Problem) *space {
	s := &space{Problem: p, market: market.New(p), noise: 1e-11 * (1 + p.AllOutside())}
	for i, project := range p.Projects {
		if project.Slack() > 0 {
			s.movable = append(s.movable, i)
			s.choices += project.Count * min(project.Slack()+1, 4)
		}
	}
	random := rand.New(rand.NewPCG(0, 0))
	for range p.Activities {
		s.keys = append(s.keys, random.Uint64())
	}
	for range p.Horizon() + 1 {
		s.empty = append(s.empty, random.Uint64())
	}
	return s
}

// A candidate is a schedule with the cost of its best staffing.
type candidate struct {
	schedule model.Schedule
	cost     float64
}

// A state is a schedule with all its periods staffed.
type state struct {
	schedule model.Schedule
	periods  []*market.Period
	keys     []uint64 // by period
}

func (s *space) newState(solver *market.Solver, schedule model.Schedule) *state {
	st := &state{schedule: slices.Clone(schedule), periods: solver.Periods(schedule), keys: slices.Clone(s.empty)}
	for a, period := range schedule {
		st.keys[period] ^= s.keys[a]
	}
	return st
}

func (s *state) cost() float64 {
	total := 0.0
	for _, p := range s.periods {
		total += p.Cost()
	}
	return total
}

func (s *state) candidate() candidate { return candidate{slices.Clone(s.schedule), s.cost()} }

// set makes s a copy of another state, touching only the periods that differ.
func (s *state) set(from *state) {
	copy(s.schedule, from.schedule)
	for t, key := range from.keys {
		if s.keys[t] != key {
			s.periods[t].Set(from.periods[t])
			s.keys[t] = key
		}
	}
}

// A costCache holds the costs of periods that were staffed lately, by key. A new entry replaces the one in its slot.
type costCache [1 << 15]struct {
	key  uint64
	cost float64
}

func (m *costCache) get(key uint64) (cost float64, ok bool) {
	slot := &m[key%uint64(len(m))]
	return slot.cost, slot.key == key
}

func (m *costCache) put(key uint64, cost float64) {
	slot := &m[key%uint64(len(m))]
	slot.key, slot.cost = key, cost
}
