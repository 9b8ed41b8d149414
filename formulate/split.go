package formulate

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"grantplan/internal/numeric/parallel"
	"grantplan/lsq"
	"grantplan/portfolio"
)

// negligible is a number of hours that only rounding error would leave.
const negligible = 1e-9

// splitGap is how far the split of all projects together may be from the most even one.
const splitGap = 1e-6

// splitEvenly changes how the solution x divides each pool among its work packages, which the objective leaves
// open, to the division with the least
//
//	Σ hours² / (pace × the pool's hours)
//
// that gives no work package less than it needs or, if x leaves it short, than it has. Where nothing binds, that
// is in proportion to pace, so only the other projects go to the solver.
func (m *model) splitEvenly(ctx context.Context, x []float64) error {
	even, index := slices.Clone(x), make([]int32, len(x))
	splitters := sync.Pool{New: func() any { return &splitter{model: m, given: x, even: even, index: index} }}
	return parallel.Reduce(len(m.projects), projectGrain, func(from, to int) (err error) {
		s, _ := splitters.Get().(*splitter)
		defer splitters.Put(s)
		for i := from; i < to && err == nil; i++ {
			err = s.split(ctx, &m.projects[i])
		}
		return err
	}, func(a, b error) error { return cmp.Or(a, b) })
}

// A splitter goes through one project after another. Each has its own entries of the vectors.
type splitter struct {
	*model
	given, even []float64
	problem     lsq.Problem
	terms       []lsq.Term // of the problem's rows
	variables   []int32    // the model's variable for each of the problem's
	index       []int32    // the reverse, plus 1; 0 for a variable that stays as it is
}

// split replaces a project's given division by the even one.
func (s *splitter) split(ctx context.Context, p *project) error {
	s.problem = lsq.Problem{Variables: s.problem.Variables[:0], Rows: s.problem.Rows[:0]}
	s.terms, s.variables = s.terms[:0], s.variables[:0]
	if s.state(p); len(s.variables) > 0 {
		result, err := minimise(ctx, &s.problem, lsq.Settings{AbsoluteGap: splitGap / float64(len(s.projects))})
		if err != nil {
			return err
		}
		for at, j := range s.variables {
			s.even[j] = result.X[at]
		}
	}
	for _, k := range p.pools {
		if pool := &s.pools[k]; pool.divided() {
			copy(s.given[pool.first:][:len(pool.packages)], s.even[pool.first:])
		}
	}
	return nil
}

// state divides a project's pools by pace and, if that leaves a work package short, states the problem of mending it.
func (s *splitter) state(p *project) {
	open := slices.DeleteFunc(slices.Clone(p.pools), func(k int32) bool { return !s.divideByPace(&s.pools[k]) })
	needs, binds := make([]lsq.Row, 0, len(p.packages)), false
	for i := p.firstRow; i < p.endRow; i++ {
		if row := s.model.problem.Rows[i]; s.meanings[i].Kind == portfolio.RequiredHours {
			row.Lower = min(row.Lower, row.Value(s.given))
			binds = binds || row.Value(s.even) < row.Lower-negligible
			needs = append(needs, row)
		}
	}
	if !binds {
		return
	}
	for _, k := range open {
		s.addPool(&s.pools[k])
	}
	for _, row := range needs {
		s.addNeed(row)
	}
}

// divideByPace makes the given division of a pool add up exactly, and the even one proportional to pace.
// It reports whether there is anything to divide.
func (s *splitter) divideByPace(p *pool) bool {
	if !p.divided() || s.isFixed(p.first) {
		return false
	}
	var hours, divided, pace float64
	for _, j := range p.allocations {
		hours += s.given[j]
	}
	given, even := s.given[p.first:][:len(p.packages)], s.even[p.first:][:len(p.packages)]
	for k := range p.packages {
		even[k] = s.paceIn(p, k)
		divided += given[k]
		pace += even[k]
	}
	for k := range given {
		even[k] *= hours / pace
		if given[k] *= hours / divided; divided == 0 {
			given[k] = even[k]
		}
	}
	return hours > negligible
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
func (s *splitter) addPool(p *pool) {
	row, first := exactly(sumInOrder(s.even[p.first:][:len(p.packages)]), hard, 0), len(s.terms)
	for k, w := range p.packages {
		pace, j := s.paceIn(p, k), p.first+int32(k)
		if pace == 0 && s.finished(w) {
			continue
		}
		pace = max(pace, p.leastPace())
		s.terms = append(s.terms, lsq.Term{Variable: int32(len(s.variables)), Coefficient: 1})
		s.variables = append(s.variables, j)
		s.index[j] = int32(len(s.variables))
		s.problem.Variables = append(s.problem.Variables,
			lsq.Variable{Upper: math.Inf(1), Target: s.even[j], Weight: 1 / (pace * row.Lower)})
	}
	row.Terms = s.terms[first:]
	s.problem.Rows = append(s.problem.Rows, row)
}

func (s *splitter) addNeed(need lsq.Row) {
	row, first := atLeast(need.Lower, hard, 0), len(s.terms)
	for _, t := range need.Terms {
		if at := s.index[t.Variable]; at > 0 {
			s.terms = append(s.terms, lsq.Term{Variable: at - 1, Coefficient: 1})
		} else {
			row.Lower -= s.given[t.Variable]
		}
	}
	if row.Terms = s.terms[first:]; row.Lower > negligible && len(row.Terms) > 0 {
		s.problem.Rows = append(s.problem.Rows, row)
	}
}
