package anneal

import (
	"math/rand/v2"
	"slices"
)

// A mover makes up small changes to a person's schedule.
type mover struct {
	random rand.PCG
	next   schedule // the result of the latest move

	steps, least, most []int // by project, for the months in hand
}

// below returns a random number from 0 to n-1.
func (m *mover) below(n int) int { return int(m.random.Uint64() >> 32 * uint64(n) >> 32) }

// fraction returns a random number in (0, 1].
func (m *mover) fraction() float64 { return float64(m.random.Uint64()>>11+1) / (1 << 53) }

// upTo returns a number from 1 to n. Small ones are likelier, and so is n itself.
func (m *mover) upTo(n int) int {
	if m.below(4) == 0 {
		return n
	}
	return 1 + m.below(1+m.below(1+m.below(n)))
}

// move puts a schedule near the person's into m.next. It reports false if the move that it drew cannot be made.
func (m *mover) move(p *person) bool {
	spell := m.below(p.schedule.spells())
	from, to := p.schedule.months(spell)
	switch kind := m.below(16); {
	case kind < 6:
		return m.transfer(p, spell, from, to)
	case kind < 11:
		return m.lengthen(p, spell)
	case kind < 13:
		return m.merge(p, spell)
	case kind < 15:
		return m.split(p, spell)
	}
	return m.restore(p, spell)
}

// take makes some steps those in hand, and finds the bounds of the months [from, to).
func (m *mover) take(p *person, steps []int, from, to int) {
	m.steps, m.least, m.most = append(m.steps[:0], steps...), m.least[:0], m.most[:0]
	for k := range p.projects {
		least, most := p.projects[k].bounds(from, to)
		m.least, m.most = append(m.least, least), append(m.most, most)
	}
}

// spare returns how many of the steps in hand a project can give up. The one past the last stands for no project.
func (m *mover) spare(p *person, k int) int {
	if k == len(m.steps) {
		return p.Total.Most[0] - sum(m.steps)
	}
	return m.steps[k] - m.least[k]
}

// room returns how many more steps a project can take.
func (m *mover) room(p *person, k int) int {
	if k == len(m.steps) {
		return p.Total.Most[0]
	}
	return m.most[k] - m.steps[k]
}

// shift moves some of the steps in hand from one project to another.
func (m *mover) shift(giver, taker, n int) {
	if giver < len(m.steps) {
		m.steps[giver] -= n
	}
	if taker < len(m.steps) {
		m.steps[taker] += n
	}
}

// pick returns a random project, or the one that stands for none, that passes a test; or -1.
func (m *mover) pick(passes func(k int) bool) int {
	picked, seen := -1, 0
	for k := range len(m.steps) + 1 {
		if passes(k) {
			seen++
			if seen == 1 || m.below(seen) == 0 {
				picked = k
			}
		}
	}
	return picked
}

// transfer moves steps between two projects in some months of a spell.
func (m *mover) transfer(p *person, spell, from, to int) bool {
	m.take(p, p.schedule.of(spell), from, to)
	giver := m.pick(func(k int) bool { return m.spare(p, k) > 0 })
	taker := m.pick(func(k int) bool { return k != giver && m.room(p, k) > 0 })
	if giver < 0 || taker < 0 {
		return false
	}
	m.shift(giver, taker, m.upTo(min(m.spare(p, giver), m.room(p, taker))))
	m.next.rewrite(&p.schedule, from, to, m.steps)
	return true
}

// split moves steps between two projects in a part of a spell: its first months, its last, or a run of those in which
// some project's bounds stay the same.
func (m *mover) split(p *person, spell int) bool {
	from, to := p.schedule.months(spell)
	month := from + m.below(to-from)
	switch m.below(3) {
	case 0:
		from = month
	case 1:
		to = month + 1
	default:
		until := p.projects[m.below(len(p.projects))].alikeUntil
		for until[from] <= month {
			from = until[from]
		}
		to = min(to, until[month])
	}
	return m.transfer(p, spell, from, to)
}

// lengthen gives a spell some months of the one before or after it.
func (m *mover) lengthen(p *person, spell int) bool {
	s := &p.schedule
	from, to := s.months(spell)
	switch earlier := m.below(2) == 0; {
	case earlier && spell > 0:
		first, _ := s.months(spell - 1)
		from -= m.upTo(from - first)
	case !earlier && spell+1 < s.spells():
		to += m.upTo(s.ends[spell+1] - to)
	default:
		return false
	}
	m.take(p, s.of(spell), from, to)
	return m.fit(p, from, to)
}

// merge gives a spell and the next one their mean steps.
func (m *mover) merge(p *person, spell int) bool {
	s := &p.schedule
	if spell+1 == s.spells() {
		return false
	}
	from, middle := s.months(spell)
	to := s.ends[spell+1]
	m.take(p, s.of(spell), from, to)
	carried := m.below(to - from) // what rounding takes from one project goes to the next
	for k, later := range s.of(spell + 1) {
		carried += m.steps[k]*(middle-from) + later*(to-middle)
		m.steps[k], carried = carried/(to-from), carried%(to-from)
	}
	return m.fit(p, from, to)
}

// restore goes back to today's steps in the first months, or to the previous plan's in one of its spells.
func (m *mover) restore(p *person, spell int) bool {
	steps, from, to := p.Today, 0, m.upTo(p.schedule.ends[spell])
	if p.Previous != nil && m.below(4) > 0 {
		from = m.below(len(p.Previous))
		steps, to = p.Previous[from], from+1
		for from > 0 && slices.Equal(p.Previous[from-1], steps) {
			from--
		}
		for to < len(p.Previous) && slices.Equal(p.Previous[to], steps) {
			to++
		}
	}
	if steps == nil {
		return false
	}
	m.take(p, steps, from, to)
	return m.fit(p, from, to)
}

// fit brings the steps in hand within their bounds, and gives them to the months [from, to). What one project loses
// goes to another, if that has room.
func (m *mover) fit(p *person, from, to int) bool {
	lost := 0
	for k, n := range m.steps {
		if m.least[k] > m.most[k] {
			return false
		}
		m.steps[k] = min(max(n, m.least[k]), m.most[k])
		lost += n - m.steps[k]
	}
	if lost > 0 {
		taker := m.pick(func(k int) bool { return m.room(p, k) > 0 })
		m.shift(len(m.steps), taker, min(lost, m.room(p, taker)))
	}
	if sum(m.steps) > p.Total.Most[0] {
		return false
	}
	m.next.rewrite(&p.schedule, from, to, m.steps)
	return true
}
