package formulate

import (
	"math"
	"slices"

	"grantplan/internal/rules/chance"
	"grantplan/lsq"
	"grantplan/portfolio"
)

// A limit is a rule on a researcher's hours over several projects. Which of them count depends on the world, so it
// becomes a row for each way in which the proposals among them can be decided. A ceiling is hard in the base world;
// a floor is soft in all, and absent from those in which none of its hours exist.
type limit struct {
	meaning
	loads  []load
	weight float64 // outside the base world
	block  int32
}

// A load is a variable whose hours count where its project is won, in the setups that have it.
type load struct {
	variable int32
	project  portfolio.ProjectID
	in       presence
}

func (m *model) loadOf(allocation int32) load {
	p := &m.pools[m.allocations[allocation].pool]
	return load{allocation, p.project, p.in}
}

// A situation is a limit as it stands in one or more setups.
type situation struct {
	chances     []float64 // of each load; missing where the setup does not have it
	hours       float64
	probability float64
	setup       int // the first of them
}

const missing = -1

var noLimit = math.Inf(1)

// addLimit adds the rows of l. Setups in which it looks the same share theirs.
func (m *model) addLimit(l limit, hours func(setup int) float64) {
	found := m.situations[:0]
	for setup := range m.setups {
		found = slices.Grow(found, 1)
		s := &found[:len(found)+1][len(found)] // reuses the memory of an earlier call
		if *s = (situation{s.chances[:0], hours(setup), m.setups[setup].Probability, setup}); s.hours == noLimit {
			continue
		}
		for _, ld := range l.loads {
			s.chances = append(s.chances, missing)
			if ld.in.has(setup) {
				s.chances[len(s.chances)-1] = m.setups[setup].Projects[ld.project].Probability
			}
		}
		same := func(t situation) bool { return t.hours == s.hours && slices.Equal(t.chances, s.chances) }
		if at := slices.IndexFunc(found, same); at >= 0 {
			found[at].probability += s.probability
		} else {
			found = found[:len(found)+1]
		}
	}
	m.situations = found
	m.beginRule()
	for i := range found {
		m.addSituation(&l, &found[i])
	}
}

var noProposals = chance.Outcomes(nil)

func (m *model) addSituation(l *limit, s *situation) {
	proposals, outcomes := m.outcomes(l.loads, s.chances)
	row := atMost
	if l.Kind.IsFloor() {
		row = atLeast
	}
	add := func(weight float64, won []bool) {
		for k, ld := range l.loads {
			if s.chances[k] == 1 || s.chances[k] != missing && won != nil && won[slices.Index(proposals, ld.project)] {
				m.term(ld.variable, 1)
			}
		}
		if len(m.terms) > 0 {
			l.tentative, l.setup = s.setup != baseSetup || slices.Contains(won, true), int32(s.setup)
			m.addRow(row(s.hours, weight, l.block), l.meaning)
		}
	}
	if s.setup == baseSetup && !l.Kind.IsFloor() {
		add(hard, nil)
	}
	for _, o := range outcomes {
		add(l.weight*s.probability*o.Probability, o.Won)
	}
}

// outcomes returns the proposals among the loads, and the ways in which they can be decided.
func (m *model) outcomes(loads []load, chances []float64) ([]portfolio.ProjectID, []chance.Outcome) {
	var proposals []portfolio.ProjectID
	for k, ld := range loads {
		if chances[k] != missing && chances[k] < 1 && !slices.Contains(proposals, ld.project) {
			proposals = append(proposals, ld.project)
		}
	}
	if len(proposals) == 0 {
		return nil, noProposals
	}
	slices.SortFunc(proposals, m.byProjectName)
	odds := make([]float64, len(proposals))
	for k, ld := range loads {
		if at := slices.Index(proposals, ld.project); at >= 0 && chances[k] != missing {
			odds[at] = chances[k]
		}
	}
	m.sampled = m.sampled || len(proposals) > chance.ExactLimit
	return proposals, chance.Outcomes(odds)
}

// subtotal restates a yearly limit on one variable for each project and presence, where it has so many rows that
// those had better be short and Local.
func (m *model) subtotal(l limit) limit {
	const fewProposals = 2
	var kinds []load
	proposals := map[portfolio.ProjectID]bool{}
	for _, ld := range l.loads {
		if ld.variable = 0; !slices.Contains(kinds, ld) {
			kinds = append(kinds, ld)
		}
		if slices.ContainsFunc(m.setups, func(s portfolio.Scenario) bool { return s.Projects[ld.project].Pending() }) {
			proposals[ld.project] = true
		}
	}
	if len(proposals) <= fewProposals {
		return l
	}
	for k := range kinds {
		for _, ld := range l.loads {
			if ld.project == kinds[k].project && ld.in == kinds[k].in {
				m.term(ld.variable, 1)
			}
		}
		kinds[k].variable = m.addVariable()
		m.term(kinds[k].variable, -1)
		m.beginRule()
		m.addRow(exactly(0, hard, l.block), meaning{role: linkRow})
	}
	l.loads, l.block = kinds, lsq.Local
	return l
}
