package formulate

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"grantplan/internal/numeric/parallel"
	"grantplan/internal/rules/audit"
	"grantplan/lsq"
	"grantplan/portfolio"
)

// negligible is a number of hours that only rounding error would leave.
const negligible = 1e-9

// splitGap is how far the split of all projects together may be from the most even one.
const splitGap = 1e-6

// splitEvenly returns the division of the solution x, which the objective leaves open, with the least
//
//	Σ hours² / (pace × the pool's hours)
//
// that gives no work package less than it needs or, if x leaves it short, than it has. Where nothing binds, that
// is in proportion to pace, so only the other projects go to the solver.
func (m *model) splitEvenly(ctx context.Context, x []float64) (division, error) {
	d, hours, index := m.divide(x), make([]float64, len(m.pools)), make([]int32, m.shares)
	for j, a := range m.allocations {
		hours[a.pool] += x[j]
	}
	splitters := sync.Pool{New: func() any { return &splitter{model: m, division: d, hours: hours, index: index} }}
	return d, parallel.Reduce(len(m.projects), projectGrain, func(from, to int) (err error) {
		s, _ := splitters.Get().(*splitter)
		defer splitters.Put(s)
		for i := from; i < to && err == nil; i++ {
			err = s.split(ctx, &m.projects[i])
		}
		return err
	}, func(a, b error) error { return cmp.Or(a, b) })
}

// A splitter goes through one project after another. Each has its own entries of the first three slices.
type splitter struct {
	*model
	division division
	hours    []float64 // by pool
	index    []int32   // by share of the division: 1 + its variable, or 0 if it stays as it is

	needs   []lsq.Row // on the shares
	problem lsq.Problem
	terms   []lsq.Term // of both
}

// split replaces a project's division by the even one.
func (s *splitter) split(ctx context.Context, p *project) error {
	s.problem = lsq.Problem{Variables: s.problem.Variables[:0], Rows: s.problem.Rows[:0]}
	s.terms, s.needs = s.terms[:0], s.needs[:0]
	for i := p.firstRow; i < p.endRow; i++ {
		if s.meanings[i].Kind != portfolio.RequiredHours {
			continue
		}
		row, need := &s.model.problem.Rows[i], s.needOf(p, i)
		if row.Below == hard && need.Lower < row.Lower-max(audit.HoursTolerance/10, 1e-11*row.Lower) {
			return errUnproven // the errors of the links have added up
		}
		s.needs = append(s.needs, need)
	}
	open := slices.DeleteFunc(slices.Clone(p.pools), func(k int32) bool { return !s.divideByPace(k) })
	if !slices.ContainsFunc(s.needs, func(need lsq.Row) bool { return need.Value(s.division) < need.Lower-negligible }) {
		return nil
	}
	for _, k := range open {
		s.addPool(k)
	}
	for _, need := range s.needs {
		s.addNeed(need)
	}
	result, err := minimise(ctx, &s.problem, lsq.Settings{AbsoluteGap: splitGap / float64(len(s.projects))})
	if err != nil {
		return err
	}
	for _, k := range open {
		shares := s.division.of(&s.pools[k])
		for at, j := range s.index[s.pools[k].first:][:len(shares)] {
			if j > 0 {
				shares[at] = result.X[j-1]
			}
		}
		normalise(shares)
	}
	return nil
}

// needOf restates a row of required hours on the shares, and asks for no more than those give so far.
func (s *splitter) needOf(p *project, row int) lsq.Row {
	means, first := &s.meanings[row], len(s.terms)
	for _, k := range p.pools {
		pl := &s.pools[k]
		if at := slices.Index(pl.packages, means.Package); at >= 0 && pl.in.has(int(means.setup)) {
			s.terms = append(s.terms, lsq.Term{Variable: pl.first + int32(at), Coefficient: s.hours[k]})
		}
	}
	need := lsq.Row{Terms: s.terms[first:]}
	need.Lower = min(s.model.problem.Rows[row].Lower, need.Value(s.division))
	return need
}

// divideByPace makes the shares of the kth pool proportional to pace, and reports whether there was anything to divide.
func (s *splitter) divideByPace(k int32) bool {
	p := &s.pools[k]
	if !p.divided() || s.isFixed(p.outlets[0]) || s.hours[k] <= negligible {
		return false
	}
	for at := range p.packages {
		s.division.of(p)[at] = s.paceIn(p, at)
	}
	normalise(s.division.of(p))
	return true
}

func (m *model) isFixed(variable int32) bool {
	return m.problem.Variables[variable].Lower == m.problem.Variables[variable].Upper
}

// pace returns the hours a month that a work package still needs, in the first setup in which it is open.
// It is at least an hour in all.
func (m *model) pace(w portfolio.PackageID) float64 {
	setup := baseSetup
	for m.openMonths(setup, w).Len() == 0 {
		setup++
	}
	return max(m.setups[setup].Packages[w].Hours-m.booked.packageHours[w], 1) / float64(m.openMonths(setup, w).Len())
}

// finished reports whether a work package needs no more hours in any setup.
func (m *model) finished(w portfolio.PackageID) bool {
	for setup := range m.setups {
		if m.openMonths(setup, w).Len() > 0 && m.setups[setup].Packages[w].Hours-m.booked.packageHours[w] > negligible {
			return false
		}
	}
	return true
}

// addPool measures each work package's hours from its proportional share. As the pool's total is fixed, that
// changes the objective by a constant only.
func (s *splitter) addPool(k int32) {
	p, hours, first := &s.pools[k], s.hours[k], len(s.terms)
	for at, share := range s.division.of(p) {
		pace := s.paceIn(p, at)
		if pace == 0 && s.finished(p.packages[at]) {
			continue
		}
		pace = max(pace, p.leastPace())
		s.terms = append(s.terms, lsq.Term{Variable: int32(len(s.problem.Variables)), Coefficient: 1})
		s.problem.Variables = append(s.problem.Variables,
			lsq.Variable{Upper: math.Inf(1), Target: share * hours, Weight: 1 / (pace * hours)})
		s.index[int(p.first)+at] = int32(len(s.problem.Variables))
	}
	row := exactly(hours, hard, 0)
	row.Terms = s.terms[first:]
	s.problem.Rows = append(s.problem.Rows, row)
}

func (s *splitter) addNeed(need lsq.Row) {
	row, first := atLeast(need.Lower, hard, 0), len(s.terms)
	for _, t := range need.Terms {
		if j := s.index[t.Variable]; j > 0 {
			s.terms = append(s.terms, lsq.Term{Variable: j - 1, Coefficient: 1})
		} else {
			row.Lower -= t.Coefficient * s.division[t.Variable]
		}
	}
	if row.Terms = s.terms[first:]; row.Lower > negligible && len(row.Terms) > 0 {
		s.problem.Rows = append(s.problem.Rows, row)
	}
}
