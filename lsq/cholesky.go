package lsq

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"grantplan/internal/numeric/parallel"
)

// blockCholesky factors the diagonal blocks of a matrix, each as L D Lᵀ.
type blockCholesky struct {
	matrix  *sparse
	factors []factor
	grain   int // blocks per task
}

// A factor is L D Lᵀ of one block, with its rows in the order of elimination.
type factor struct {
	rows    []int32   // of the matrix
	lower   sparse    // L by columns, without its unit diagonal
	column  []int32   // of each entry of lower, before the dense ones
	pattern buckets   // the columns that each row of L has
	filled  []int32   // where the next entry of each column goes, while L is computed
	inverse []float64 // of D
	dense   int       // the columns from this one on are full
	entries []entry   // the block's lower triangle, row by row; each row ends with its diagonal
	work    []float64
}

// An entry says where a column's value is in the matrix.
type entry struct{ column, at int32 }

// unlimited is the work allowed to a factor that has no alternative.
const unlimited = math.MaxInt

// newBlockCholesky finds the pattern of the factors. It fails if one would take more than maxWork operations.
func newBlockCholesky(w *workspace, matrix *sparse, members buckets, maxWork int) (*blockCholesky, bool) {
	c := &blockCholesky{matrix: matrix, factors: make([]factor, members.count())}
	c.grain = max(1, rowGrain*members.count()/max(1, matrix.rows()))
	block, position := w.list(matrix.rows()), w.list(matrix.rows())
	for k := range c.factors {
		for at, i := range members.of(k) {
			block[i], position[i] = int32(k), int32(at)
		}
	}
	parallel.Ranges(len(c.factors), c.grain, func(from, to int) {
		for k := from; k < to; k++ {
			c.factors[k].analyse(w, matrix, members.of(k), block, position, maxWork)
		}
	})
	return c, !slices.ContainsFunc(c.factors, func(f factor) bool { return f.rows == nil })
}

func (c *blockCholesky) factor(ctx context.Context) {
	parallel.Ranges(len(c.factors), c.grain, func(from, to int) {
		for k := from; k < to; k++ {
			c.factors[k].compute(ctx, c.matrix.value)
		}
	})
}

// solve sets x to the inverse of the blocks times b.
func (c *blockCholesky) solve(x, b []float64) {
	if len(c.factors) == 1 { // as in most components; avoids allocating the closure
		c.factors[0].solve(x, b)
		return
	}
	parallel.Ranges(len(c.factors), c.grain, func(from, to int) {
		for k := from; k < to; k++ {
			c.factors[k].solve(x, b)
		}
	})
}

// analyse orders the block's rows and finds the pattern of L, unless that is too much work. It renumbers position to
// that order.
func (f *factor) analyse(w *workspace, matrix *sparse, rows, block, position []int32, maxWork int) {
	scratch := borrowWorkspace()
	defer scratch.giveBack()
	n, mine := len(rows), block[rows[0]]
	neighbours, links := make([][]int32, n), 0
	for a, i := range rows {
		index, _ := matrix.row(int(i))
		neighbours[a] = scratch.list(2 * len(index))[:0] // leaves the list room to grow
		for _, other := range index[1:] {
			if block[other] == mine {
				neighbours[a] = append(neighbours[a], position[other])
			}
		}
		links += len(neighbours[a])
	}
	order, columns := minimumDegree(scratch, neighbours, maxWork)
	if order == nil {
		return
	}
	f.rows, f.inverse, f.work, f.filled = w.list(n), w.vector(n), w.vector(n), w.list(n)
	for step, a := range order {
		f.rows[step], position[rows[a]] = rows[a], int32(step)
	}
	for at, a := range columns.items {
		columns.items[at] = position[rows[a]]
	}
	f.setPattern(w, scratch, columns)
	f.entries = make([]entry, 0, n+links/2)
	for step, i := range f.rows {
		for at := matrix.start[i+1] - 1; at >= matrix.start[i]; at-- {
			if other := matrix.index[at]; block[other] == mine && int(position[other]) <= step {
				f.entries = append(f.entries, entry{position[other], at})
			}
		}
	}
}

// setPattern takes in the rows that each column of L has, in any order.
func (f *factor) setPattern(w, scratch *workspace, columns buckets) {
	f.pattern = columns.invert(w, scratch)
	sorted := f.pattern.invert(w, scratch)
	f.lower = sparse{sorted.start, sorted.items, w.vector(len(sorted.items))}
	f.dense = firstDense(&f.lower)
	f.column = sorted.owners(w, f.dense)
}

// firstDense returns the column from which a factor has filled in, or its size if the dense part is too small
// for gonum's kernels to be faster.
func firstDense(lower *sparse) int {
	const fewest = 32
	n := lower.rows()
	for j := range n - fewest {
		if index, _ := lower.row(j); len(index) == n-1-j { // then so are all later ones
			return j
		}
	}
	return n
}

// cancelInterval is how many rows are factored between looks at the context, each of which takes a lock.
const cancelInterval = 64

// compute factors the block row by row: row i of L solves a triangular system with the rows before it.
func (f *factor) compute(ctx context.Context, values []float64) {
	w, entries := f.work, f.entries
	clear(w)
	copy(f.filled, f.lower.start)
	for i := range f.rows {
		if (i+1)%cancelInterval == 0 && ctx.Err() != nil {
			return
		}
		for ; int(entries[0].column) != i; entries = entries[1:] {
			w[entries[0].column] = values[entries[0].at]
		}
		diagonal := values[entries[0].at]
		entries = entries[1:]

		pivot := diagonal
		for _, j := range f.pattern.of(i) {
			wj, from, to := w[j], f.lower.start[j], f.filled[j]
			if column := f.lower.value[from:to]; int(j) >= f.dense {
				floats.AddScaled(w[j+1:i], -wj, column)
			} else {
				for k, row := range f.lower.index[from:to] {
					w[row] -= wj * column[k]
				}
			}
			f.lower.value[to], w[j] = wj*f.inverse[j], 0
			pivot -= f.lower.value[to] * wj
			f.filled[j]++
		}
		if isRoundingError(pivot, diagonal) {
			pivot = math.Abs(diagonal)
		}
		f.inverse[i] = 1 / pivot
	}
}

// isRoundingError reports whether a pivot is mere rounding error, as when its row depends on earlier ones. In exact
// arithmetic it is at least the regularisation, so a quarter of that leaves a safe margin.
func isRoundingError(pivot, diagonal float64) bool {
	return pivot < regularisation(diagonal)/4 || pivot <= 0
}

// solve runs over the sparse entries in one loop: most columns have so few that a loop of their own would cost more
// in mispredicted branches than in arithmetic.
func (f *factor) solve(x, b []float64) {
	w, columns := f.work, f.column
	rows, values := f.lower.index[:len(columns)], f.lower.value[:len(columns)]
	for i, row := range f.rows {
		w[i] = b[row]
	}
	for at, j := range columns {
		w[rows[at]] -= values[at] * w[j]
	}
	for j := f.dense; j < len(w); j++ {
		_, column := f.lower.row(j)
		floats.AddScaled(w[j+1:], -w[j], column)
	}
	for j, inverse := range f.inverse {
		w[j] *= inverse
	}
	for j := len(w) - 1; j >= f.dense; j-- {
		_, column := f.lower.row(j)
		w[j] -= floats.Dot(w[j+1:], column)
	}
	for at := len(columns) - 1; at >= 0; at-- {
		w[columns[at]] -= values[at] * w[rows[at]]
	}
	for i, row := range f.rows {
		x[row] = w[i]
	}
}
