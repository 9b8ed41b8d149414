package lsq

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"grantplan/internal/numeric/parallel"
)

// conjugateGradients solves S x = b for a symmetric positive definite S (Hestenes and Stiefel, 1952), preconditioned
// by P, the diagonal blocks of S. When that proves too weak, the blocks that are most strongly coupled are merged.
type conjugateGradients struct {
	matrix     *sparse
	blocks     *blockCholesky
	r, z, p, q []float64
	iterations int // in all
}

// An accuracy says when a residual r is small enough. Both must hold.
type accuracy struct {
	energy  float64 // r·P⁻¹r, which estimates the harm to the objective
	largest float64 // the largest entry of r, which is left behind as a violation of that row
}

// Both limits are empirical.
const (
	// mergeAfter is how many iterations show the preconditioner to be too weak. A good one needs ten or twenty.
	mergeAfter = 100
	// maxIterations applies once no blocks can be merged. The Newton step is then taken as it is.
	maxIterations = 2000
)

func newConjugateGradients(matrix *sparse, blocks []int32) *conjugateGradients {
	n := matrix.rows()
	return &conjugateGradients{
		matrix: matrix, blocks: newBlockCholesky(matrix, numberBlocks(blocks)),
		r: vector(n), z: vector(n), p: vector(n), q: vector(n),
	}
}

// prepare takes in new values of the matrix.
func (c *conjugateGradients) prepare(ctx context.Context) { c.blocks.factor(ctx) }

// solve improves x until it is accurate enough, or no more can be done.
func (c *conjugateGradients) solve(ctx context.Context, x, b []float64, goal accuracy) {
	for !c.iterate(ctx, x, b, goal, mergeAfter) {
		merged, ok := mergeBlocks(c.matrix, c.blocks.members)
		if !ok {
			c.iterate(ctx, x, b, goal, maxIterations)
			return
		}
		c.blocks = newBlockCholesky(c.matrix, merged)
		c.blocks.factor(ctx)
	}
}

// iterate reports whether it ended before the limit.
func (c *conjugateGradients) iterate(ctx context.Context, x, b []float64, goal accuracy, limit int) bool {
	c.multiply(c.q, x)
	floats.SubTo(c.r, b, c.q) // r = b − S x
	clear(c.p)
	previous := math.Inf(1)
	for k := range limit {
		c.blocks.solve(c.z, c.r) // z = P⁻¹r
		energy := floats.Dot(c.r, c.z)
		if k > 0 && energy <= goal.energy && largest(c.r) <= goal.largest || ctx.Err() != nil {
			return true
		}
		floats.AddScaledTo(c.p, c.z, energy/previous, c.p) // p = z + βp
		curvature := c.multiply(c.q, c.p)
		if !(curvature > 0) { // solved exactly, or only rounding error is left
			return true
		}
		floats.AddScaled(x, energy/curvature, c.p)    // x += αp
		floats.AddScaled(c.r, -energy/curvature, c.q) // r −= αSp
		previous = energy
		c.iterations++
	}
	return false
}

// multiply sets dst to S x and returns x·S x.
func (c *conjugateGradients) multiply(dst, x []float64) float64 {
	return parallel.Sum(len(x), 2*rowGrain, func(from, to int) float64 {
		for i := from; i < to; i++ {
			dst[i] = c.matrix.dot(i, x)
		}
		return floats.Dot(x[from:to], dst[from:to])
	})
}
