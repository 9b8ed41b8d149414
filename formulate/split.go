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

// A splitTask is what a solution leaves open: how the hours of each pool are divided among its work packages.
type splitTask struct {
	hours    []float64       // by pool
	fixed    []bool          // by pool: its division must stay as it is
	required [][]requirement // by project
	division division        // as the solution has it
}

// A requirement is the hours that a work package still needs in a setup.
type requirement struct {
	pkg   portfolio.PackageID
	setup int
	hours float64
	hard  bool
}

// newSplitTask reads the task from a solution x of a problem.
func newSplitTask(l *layout, p *problem, projects int, x []float64) splitTask {
	t := splitTask{
		hours: make([]float64, len(l.pools)), fixed: make([]bool, len(l.pools)),
		required: make([][]requirement, projects), division: l.divide(x[p.firstOutlet:]),
	}
	for j, a := range l.allocations {
		t.hours[a.pool] += x[j]
	}
	for k := range l.pools {
		t.fixed[k] = l.pools[k].divided() && p.isFixed(p.firstOutlet+l.pools[k].outlets[0])
	}
	for i := range p.meanings {
		if means, row := &p.meanings[i], &p.Rows[i]; means.Kind == portfolio.RequiredHours {
			r := requirement{means.Package, int(means.setup), row.Lower, row.Below == hard}
			t.required[means.Project] = append(t.required[means.Project], r)
		}
	}
	return t
}

// splitEvenly changes the task's division into the one with the least
//
//	Σ hours² / (pace × the pool's hours)
//
// that gives no work package less than it needs or, if it is short already, than it has. Where nothing binds, that
// is in proportion to pace, so only the other projects go to the solver.
func splitEvenly(ctx context.Context, in *inputs, l *layout, task splitTask) (division, error) {
	index := make([]int32, l.shares)
	splitters := sync.Pool{New: func() any { return &splitter{in: in, layout: l, splitTask: task, index: index} }}
	return task.division, parallel.Reduce(len(l.projects), projectGrain, func(from, to int) (err error) {
		s, _ := splitters.Get().(*splitter)
		defer splitters.Put(s)
		for i := from; i < to && err == nil; i++ {
			err = s.split(ctx, &l.projects[i])
		}
		return err
	}, func(a, b error) error { return cmp.Or(a, b) })
}

// A splitter goes through one project after another. Several may share the task and the index, in which each project
// has its own entries.
type splitter struct {
	in     *inputs
	layout *layout
	splitTask
	index []int32 // by share of the division: 1 + its variable, or 0 if it stays as it is

	needs   []lsq.Row // on the shares
	problem lsq.Problem
	terms   []lsq.Term // of both
}

// split replaces a project's division by the even one.
func (s *splitter) split(ctx context.Context, p *project) error {
	s.problem = lsq.Problem{Variables: s.problem.Variables[:0], Rows: s.problem.Rows[:0]}
	s.terms, s.needs = s.terms[:0], s.needs[:0]
	for _, r := range s.required[p.id] {
		need := s.needOf(p, r)
		if r.hard && need.Lower < r.hours-max(audit.HoursTolerance/10, 1e-11*r.hours) {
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
	result, err := minimise(ctx, &s.problem, lsq.Settings{AbsoluteGap: splitGap / float64(len(s.layout.projects))})
	if err != nil {
		return err
	}
	for _, k := range open {
		shares := s.division.of(&s.layout.pools[k])
		for at, j := range s.index[s.layout.pools[k].first:][:len(shares)] {
			if j > 0 {
				shares[at] = result.X[j-1]
			}
		}
		normalise(shares)
	}
	return nil
}

// needOf restates a requirement on the shares, and asks for no more than those give so far.
func (s *splitter) needOf(p *project, r requirement) lsq.Row {
	first := len(s.terms)
	for _, k := range p.pools {
		pl := &s.layout.pools[k]
		if at := slices.Index(pl.packages, r.pkg); at >= 0 && pl.setups.has(r.setup) {
			s.terms = append(s.terms, lsq.Term{Variable: pl.first + int32(at), Coefficient: s.hours[k]})
		}
	}
	need := lsq.Row{Terms: s.terms[first:]}
	need.Lower = min(r.hours, need.Value(s.division))
	return need
}

// divideByPace makes the shares of the kth pool proportional to pace, and reports whether there was anything to divide.
func (s *splitter) divideByPace(k int32) bool {
	p := &s.layout.pools[k]
	if !p.divided() || s.fixed[k] || s.hours[k] <= negligible {
		return false
	}
	for at := range p.packages {
		s.division.of(p)[at] = s.in.paceIn(p, at)
	}
	normalise(s.division.of(p))
	return true
}

// addPool measures each work package's hours from its proportional share. As the pool's total is fixed, that
// changes the objective by a constant only.
func (s *splitter) addPool(k int32) {
	p, hours, first := &s.layout.pools[k], s.hours[k], len(s.terms)
	for at, share := range s.division.of(p) {
		pace := s.in.paceIn(p, at)
		if pace == 0 && s.in.finished(p.packages[at]) {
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
	row.Terms = s.terms[first:]
	if row.Lower > negligible && len(row.Terms) > 0 {
		s.problem.Rows = append(s.problem.Rows, row)
	}
}
