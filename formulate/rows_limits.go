package formulate

import (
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
	rates  [][]float64 // by setup and load, what an hour counts for; nil if that is always 1
	weight float64     // outside the base world
	block  int32
}

func (l *limit) rate(setup, load int) float64 {
	if l.rates == nil {
		return 1
	}
	return l.rates[setup][load]
}

// A load is a variable whose hours count where its project is won, in the setups that have it.
type load struct {
	variable int32
	project  portfolio.ProjectID
	setups   setupSet
}

func (l *layout) loadOf(allocation int32) load {
	p := &l.pools[l.allocations[allocation].pool]
	return load{allocation, p.project, p.setups}
}

// A limitCase is a limit as it stands in one or more setups.
type limitCase struct {
	chances     []float64 // of each load; missing where the setup does not have it
	hours       float64
	probability float64
	setup       int // the first of them
}

const missing = -1

// limitRows writes the rows of limits.
type limitRows struct {
	in    *inputs
	w     *rowWriter
	cases []limitCase // only keeps its memory from one limit to the next
}

// addLimit adds the rows of l, given the hours that it allows or asks for in each setup. Setups in which the limit is
// the same share their rows.
func (b *limitRows) addLimit(l limit, hours func(setup int) float64) {
	found := b.cases[:0]
	for setup := range b.in.setups {
		found = slices.Grow(found, 1)
		s := &found[:len(found)+1][len(found)] // reuses the memory of an earlier call
		*s = limitCase{s.chances[:0], hours(setup), b.in.setups[setup].Probability, setup}
		if s.hours == noLimit {
			continue
		}
		for _, ld := range l.loads {
			s.chances = append(s.chances, missing)
			if ld.setups.has(setup) {
				s.chances[len(s.chances)-1] = b.in.setups[setup].Projects[ld.project].Probability
			}
		}
		same := func(t limitCase) bool {
			return t.hours == s.hours && slices.Equal(t.chances, s.chances) &&
				(l.rates == nil || slices.Equal(l.rates[t.setup], l.rates[setup]))
		}
		if at := slices.IndexFunc(found, same); at >= 0 {
			found[at].probability += s.probability
		} else {
			found = found[:len(found)+1]
		}
	}
	b.cases = found
	b.w.beginRule()
	for i := range found {
		b.addCase(&l, &found[i])
	}
}

var noProposals = chance.Outcomes(nil)

func (b *limitRows) addCase(l *limit, s *limitCase) {
	proposals, outcomes := b.outcomes(l.loads, s.chances)
	row := atMost
	if l.Kind.IsFloor() {
		row = atLeast
	}
	add := func(weight float64, won []bool) {
		for k, ld := range l.loads {
			if s.chances[k] == 1 || s.chances[k] != missing && won != nil && won[slices.Index(proposals, ld.project)] {
				b.w.term(ld.variable, l.rate(s.setup, k))
			}
		}
		if len(b.w.terms) > 0 {
			l.tentative, l.setup = s.setup != baseSetup || slices.Contains(won, true), int32(s.setup)
			b.w.addRow(row(s.hours, weight, l.block), l.meaning)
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
func (b *limitRows) outcomes(loads []load, chances []float64) ([]portfolio.ProjectID, []chance.Outcome) {
	var proposals []portfolio.ProjectID
	for k, ld := range loads {
		if chances[k] != missing && chances[k] < 1 && !slices.Contains(proposals, ld.project) {
			proposals = append(proposals, ld.project)
		}
	}
	if len(proposals) == 0 {
		return nil, noProposals
	}
	slices.SortFunc(proposals, b.in.byProjectName)
	odds := make([]float64, len(proposals))
	for k, ld := range loads {
		if at := slices.Index(proposals, ld.project); at >= 0 && chances[k] != missing {
			odds[at] = chances[k]
		}
	}
	b.w.sampled = b.w.sampled || len(proposals) > chance.ExactLimit
	return proposals, chance.Outcomes(odds)
}

// subtotal restates a yearly limit on one variable for each project and set of setups. It does so only where
// proposals give the limit many rows, which are then short enough for the solver to treat as Local.
func (b *limitRows) subtotal(l limit) limit {
	const fewProposals = 2
	var kinds []load
	proposals := map[portfolio.ProjectID]bool{}
	for _, ld := range l.loads {
		ld.variable = 0
		if !slices.Contains(kinds, ld) {
			kinds = append(kinds, ld)
		}
		if slices.ContainsFunc(b.in.setups, func(s portfolio.Scenario) bool { return s.Projects[ld.project].Pending() }) {
			proposals[ld.project] = true
		}
	}
	if len(proposals) <= fewProposals || l.rates != nil {
		return l
	}
	for k := range kinds {
		for _, ld := range l.loads {
			if ld.project == kinds[k].project && ld.setups == kinds[k].setups {
				b.w.term(ld.variable, 1)
			}
		}
		kinds[k].variable = b.w.addVariable()
		b.w.term(kinds[k].variable, -1)
		b.w.beginRule()
		b.w.addRow(exactly(0, hard, l.block), meaning{role: linkRow})
	}
	l.loads, l.block = kinds, lsq.Local
	return l
}
