package anneal

import "slices"

// A schedule is one person's steps, as spells of months in which they stay the same. Neighbouring spells differ.
type schedule struct {
	projects int
	ends     []int // the month after each spell
	steps    []int // by spell, and then by project
}

func newSchedule(byMonth [][]int) schedule {
	s := schedule{projects: len(byMonth[0])}
	for month, steps := range byMonth {
		s.extend(month+1, steps)
	}
	return s
}

func (s *schedule) spells() int { return len(s.ends) }

// of returns the steps of a spell, by project.
func (s *schedule) of(spell int) []int { return s.steps[spell*s.projects : (spell+1)*s.projects] }

// months returns the first month of a spell, and the month after its last.
func (s *schedule) months(spell int) (from, to int) {
	if spell > 0 {
		from = s.ends[spell-1]
	}
	return from, s.ends[spell]
}

// extend gives some steps to the months from the schedule's end up to a later one.
func (s *schedule) extend(end int, steps []int) {
	if last := s.spells() - 1; last >= 0 && slices.Equal(s.of(last), steps) {
		s.ends[last] = end
		return
	}
	s.ends, s.steps = append(s.ends, end), append(s.steps, steps...)
}

// rewrite makes s a copy of another schedule, but with the given steps in the months [from, to).
func (s *schedule) rewrite(other *schedule, from, to int, steps []int) {
	s.projects, s.ends, s.steps = other.projects, s.ends[:0], s.steps[:0]
	for spell := range other.ends {
		if first, end := other.months(spell); first < from {
			s.ends, s.steps = append(s.ends, min(end, from)), append(s.steps, other.of(spell)...)
		}
	}
	s.extend(to, steps)
	for spell, end := range other.ends {
		if end > to {
			s.extend(end, other.of(spell))
		}
	}
}

func (s *schedule) copyFrom(other *schedule) {
	s.projects, s.ends, s.steps = other.projects, append(s.ends[:0], other.ends...), append(s.steps[:0], other.steps...)
}

// byMonth returns the steps by month and project.
func (s *schedule) byMonth() [][]int {
	var all [][]int
	for spell, end := range s.ends {
		for len(all) < end {
			all = append(all, slices.Clone(s.of(spell)))
		}
	}
	return all
}

// What a schedule costs, counted in changes. The small costs only choose among plans with equally few of those.
const (
	newChangeCost  = 1
	oldChangeCost  = 0.2  // for one that the previous plan has too
	freeChangeCost = 0.1  // as after leave
	blipCost       = 0.15 // for a spell of one month between two others
	projectCost    = 0.04 // for each project in each spell
	oddCost        = 0.01 // for each of those whose steps are no round number
)

// cost returns what a person's schedule costs, apart from its rows.
func (s *schedule) cost(p *Person, round []bool) (cost float64) {
	before := p.Today
	for spell := range s.ends {
		from, to := s.months(spell)
		steps := s.of(spell)
		if spell > 0 || before != nil && !slices.Equal(before, steps) {
			cost += p.changeCost(from, steps)
			if to == from+1 && to < len(p.Free) {
				cost += blipCost
			}
		}
		for _, n := range steps {
			if n > 0 {
				cost += projectCost
			}
			if !round[n] {
				cost += oddCost
			}
		}
	}
	return cost
}

// changeCost returns the cost of changing to some steps in a month.
func (p *Person) changeCost(month int, steps []int) float64 {
	switch {
	case p.Free[month]:
		return freeChangeCost
	case p.Previous != nil && slices.Equal(p.Previous[month], steps) &&
		(month == 0 || !slices.Equal(p.Previous[month-1], steps)):
		return oldChangeCost
	}
	return newChangeCost
}

func sum(steps []int) (total int) {
	for _, n := range steps {
		total += n
	}
	return total
}
