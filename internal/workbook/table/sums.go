package table

import (
	"math"
	"slices"
)

// mostGroupsTried bounds how far back a total is compared, apart from the whole table.
const mostGroupsTried = 200

// runningSums adds up each column, and remembers how far it had come at each total. A later total may then be that of
// its own group, of several groups, or of the whole table.
type runningSums struct {
	now    subtotal
	starts []subtotal // of the groups, the whole table first
	slack  float64    // that rounding each row may have cost
}

type subtotal struct {
	rows int
	sums []float64
}

// newRunningSums is told whether the rows may have been rounded to two decimals after their total was worked out.
func newRunningSums(columns int, areRounded bool) *runningSums {
	t := &runningSums{now: subtotal{sums: make([]float64, columns)}}
	if areRounded {
		t.slack = 0.005
	}
	t.closeGroup(-1)
	return t
}

func (t *runningSums) add(figures []float64) {
	t.now.rows++
	for i, x := range figures {
		t.now.sums[i] += x
	}
}

// closeGroup starts a new group after a total, and forgets the groups within the one that it adds up.
func (t *runningSums) closeGroup(since int) {
	t.starts = append(t.starts[:since+1], subtotal{t.now.rows, slices.Clone(t.now.sums)})
}

// match returns the number of rows whose sums the figures are, or 0, and the group with which those rows begin.
// If loosely, one figure is enough, as the others may be averages.
func (t *runningSums) match(figures []float64, loosely bool) (rows, since int) {
	last := len(t.starts) - 1
	for since = last; since >= 0; since-- {
		if since < last-mostGroupsTried {
			since = 0
		}
		if t.isSumSince(t.starts[since], figures, loosely) {
			return t.now.rows - t.starts[since].rows, since
		}
	}
	return 0, last
}

// matchLatest is match for the rows since the last total alone, which is quick enough for every row.
func (t *runningSums) matchLatest(figures []float64) (rows, since int) {
	since = len(t.starts) - 1
	if t.isSumSince(t.starts[since], figures, false) {
		rows = t.now.rows - t.starts[since].rows
	}
	return rows, since
}

// isSumSince allows for sums that were rounded and typed in. One row is easily equalled, so then all must agree.
func (t *runningSums) isSumSince(start subtotal, figures []float64, loosely bool) bool {
	rows, agree, differ := t.now.rows-start.rows, 0, 0
	for i, x := range figures {
		switch {
		case x == 0:
		case math.Abs(x-(t.now.sums[i]-start.sums[i])) <= 1e-4*math.Abs(x)+t.slack*float64(rows):
			agree++
		default:
			differ++
		}
	}
	return agree > 0 && (loosely && rows > 1 || differ == 0)
}
