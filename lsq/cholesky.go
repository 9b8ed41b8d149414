package lsq

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"grantplan/internal/numeric/parallel"
)

// blockCholesky factors the diagonal blocks of a matrix, each as L D Lᵀ.
type blockCholesky struct {
	matrix  *sparse
	members buckets
	factors []factor
	grain   int // blocks per task
}

// A factor is L D Lᵀ of one block, with its rows in the order of elimination.
type factor struct {
	rows    []int32   // of the matrix
	lower   sparse    // L by rows, without its unit diagonal
	inverse []float64 // of D
	entries []entry   // the block's lower triangle, row by row; each row ends with its diagonal
	work    []float64
}

// An entry says where a column's value is in the matrix.
type entry struct{ column, at int32 }

func newBlockCholesky(matrix *sparse, members buckets) *blockCholesky {
	c := &blockCholesky{matrix: matrix, members: members, factors: make([]factor, members.count())}
	c.grain = max(1, rowGrain*members.count()/max(1, matrix.rows()))
	block, position := make([]int32, matrix.rows()), make([]int32, matrix.rows())
	for k := range c.factors {
		for at, i := range members.of(k) {
			block[i], position[i] = int32(k), int32(at)
		}
	}
	c.each(func(k int, f *factor) { f.analyse(matrix, members.of(k), block, position) })
	return c
}

func (c *blockCholesky) each(do func(k int, f *factor)) {
	parallel.Ranges(len(c.factors), c.grain, func(from, to int) {
		for k := from; k < to; k++ {
			do(k, &c.factors[k])
		}
	})
}

func (c *blockCholesky) factor(ctx context.Context) {
	c.each(func(_ int, f *factor) { f.compute(ctx, c.matrix.value) })
}

// solve sets x to the inverse of the blocks times b.
func (c *blockCholesky) solve(x, b []float64) { c.each(func(_ int, f *factor) { f.solve(x, b) }) }

// analyse orders the block's rows and finds the pattern of L. It renumbers position to that order.
func (f *factor) analyse(matrix *sparse, rows, block, position []int32) {
	n, mine := len(rows), block[rows[0]]
	g := newGraph(n)
	for a, i := range rows {
		index, _ := matrix.row(int(i))
		for _, other := range index[1:] {
			if block[other] == mine {
				g.neighbours(a)[position[other]/64] |= 1 << (position[other] % 64)
			}
		}
	}
	order, columns := g.eliminate()
	f.rows, f.inverse, f.work = make([]int32, n), vector(n), vector(n)
	for step, a := range order {
		f.rows[step], position[rows[a]] = rows[a], int32(step)
	}
	for at, a := range columns.index {
		columns.index[at] = position[rows[a]]
	}
	f.lower = columns.transpose(n, n)
	f.entries = make([]entry, 0, n+len(columns.index))
	for step, i := range f.rows {
		for at := matrix.start[i+1] - 1; at >= matrix.start[i]; at-- {
			if other := matrix.index[at]; block[other] == mine && int(position[other]) <= step {
				f.entries = append(f.entries, entry{position[other], at})
			}
		}
	}
}

// cancelInterval is how many rows are factored between looks at the context, each of which takes a lock.
const cancelInterval = 64

// compute factors the block row by row: row i of L solves a triangular system with the rows before it.
func (f *factor) compute(ctx context.Context, values []float64) {
	w, entries := f.work, f.entries
	clear(w)
	for i := range f.rows {
		if (i+1)%cancelInterval == 0 && ctx.Err() != nil {
			return
		}
		for ; int(entries[0].column) != i; entries = entries[1:] {
			w[entries[0].column] = values[entries[0].at]
		}
		diagonal := values[entries[0].at]
		entries = entries[1:]

		index, value := f.lower.row(i)
		for _, j := range index {
			w[j] -= f.lower.dot(int(j), w)
		}
		pivot := diagonal
		for at, j := range index {
			value[at] = w[j] * f.inverse[j]
			pivot -= value[at] * w[j]
			w[j] = 0
		}
		if isLost(pivot, diagonal) {
			pivot = math.Abs(diagonal)
		}
		f.inverse[i] = 1 / pivot
	}
}

// isLost reports whether a pivot is mere rounding error, as when its row depends on earlier ones. In exact arithmetic
// it is at least the regularisation, so a quarter of that leaves a safe margin.
func isLost(pivot, diagonal float64) bool { return pivot < regularisation(diagonal)/4 || pivot <= 0 }

func (f *factor) solve(x, b []float64) {
	w := f.work
	for i, row := range f.rows {
		w[i] = b[row] - f.lower.dot(i, w)
	}
	for i, inverse := range f.inverse {
		w[i] *= inverse
	}
	for i, row := range slices.Backward(f.rows) {
		wi := w[i]
		x[row] = wi
		index, value := f.lower.row(i)
		for at, j := range index {
			w[j] -= value[at] * wi
		}
	}
}

// A graph holds each node's neighbours as a set of bits.
type graph struct {
	nodes, words int
	sets         []uint64
}

func newGraph(nodes int) graph {
	words := (nodes + 63) / 64
	return graph{nodes, words, make([]uint64, nodes*words)}
}

func (g graph) neighbours(a int) []uint64 { return g.sets[a*g.words:][:g.words] }

// eliminate removes the nodes by minimum degree, joining the neighbours of each. It returns their order, and for
// each step the neighbours that the node then had.
func (g graph) eliminate() (order []int32, columns sparse) {
	order, columns = make([]int32, g.nodes), newSparse(g.nodes, 8*g.nodes)
	degree := make([]int, g.nodes)
	for a := range degree {
		degree[a] = population(g.neighbours(a))
	}
	for step := range order {
		a := slices.Index(degree, slices.Min(degree))
		order[step], degree[a] = int32(a), math.MaxInt
		clique := g.neighbours(a)
		for w, word := range clique {
			for ; word != 0; word &= word - 1 {
				b := 64*w + bits.TrailingZeros64(word)
				columns.add(int32(b), 0)
				set := g.neighbours(b)
				for k := range set {
					set[k] |= clique[k]
				}
				set[a/64] &^= 1 << (a % 64)
				set[b/64] &^= 1 << (b % 64)
				degree[b] = population(set)
			}
		}
		columns.endRow()
	}
	return order, columns
}

func population(set []uint64) (count int) {
	for _, word := range set {
		count += bits.OnesCount64(word)
	}
	return count
}
