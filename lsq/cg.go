package lsq

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// conjugateGradients solves S x = b for a symmetric positive definite S (Hestenes and Stiefel, 1952), preconditioned
// by P, which is strengthened when it proves too weak.
type conjugateGradients struct {
	matrix         *sparse
	preconditioner *preconditioner
	r, z, p, q     []float64
	iterations     int // in all
}

// An accuracy says when a residual r is small enough. Both must hold.
type accuracy struct {
	energy  float64 // r·P⁻¹r, which estimates the harm to the objective
	largest float64 // the largest entry of r, which is left behind as a violation of that row
}

// These limits are empirical.
const (
	// A residual that has fallen to this share of the first, as it does at once if P is S, needs no test of its energy.
	exactShare = 1e-10
	// So many iterations show that the preconditioner's ties are out of date, and so many more that new ones are too few.
	// A good one needs ten or twenty.
	staleAfter, weakAfter = 50, 100
	// maxIterations applies once it cannot be strengthened. The Newton step is then taken as it is.
	maxIterations = 2000
)

func newConjugateGradients(w *workspace, matrix *sparse, p *preconditioner) *conjugateGradients {
	n := matrix.rows()
	return &conjugateGradients{
		matrix: matrix, preconditioner: p,
		r: w.vector(n), z: w.vector(n), p: w.vector(n), q: w.vector(n),
	}
}

// solve improves x until it is accurate enough, or no more can be done.
func (c *conjugateGradients) solve(ctx context.Context, x, b []float64, goal accuracy) {
	patience := func() int {
		if c.preconditioner.current {
			return weakAfter
		}
		return staleAfter
	}
	for !c.iterate(ctx, x, b, goal, patience()) {
		if !c.preconditioner.strengthen(ctx) {
			c.iterate(ctx, x, b, goal, maxIterations)
			return
		}
	}
}

// iterate reports whether it ended before the limit.
func (c *conjugateGradients) iterate(ctx context.Context, x, b []float64, goal accuracy, limit int) bool {
	copy(c.r, b)
	if largest(x) > 0 {
		c.matrix.multiply(c.q, x)
		floats.Sub(c.r, c.q) // r = b − S x
	}
	clear(c.p)
	previous, solved := math.Inf(1), min(goal.largest, exactShare*largest(c.r))
	for k := range limit {
		c.preconditioner.solve(c.z, c.r) // z = P⁻¹r
		energy := floats.Dot(c.r, c.z)
		if k > 0 && energy <= goal.energy && largest(c.r) <= goal.largest || ctx.Err() != nil {
			return true
		}
		floats.AddScaledTo(c.p, c.z, energy/previous, c.p) // p = z + βp
		c.matrix.multiply(c.q, c.p)
		curvature := floats.Dot(c.p, c.q)
		if !(curvature > 0) { // solved exactly, or only rounding error is left
			return true
		}
		floats.AddScaled(x, energy/curvature, c.p)    // x += αp
		floats.AddScaled(c.r, -energy/curvature, c.q) // r −= αSp
		previous = energy
		c.iterations++
		if largest(c.r) <= solved {
			return true
		}
	}
	return false
}
