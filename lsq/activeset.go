package lsq

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// An activeSet guesses which entries of v are at their bounds, solves for the others, and revises its guess by the
// signs of the outcome: the primal-dual active set method of Hintermüller, Ito and Kunisch.
// It is not sure to end. But where it suits, it mostly does after two or three solves, against twenty on the path.
type activeSet struct {
	*newton
	v, y []float64
	pull []float64 // of its target and its cost on each entry of v, when that is 0
	sum  []float64 // Aᵀy
	held []bool    // at its bound
}

// These are empirical.
const (
	maxGuesses = 10
	// A wrong sign is taken for rounding error below this size, which for a force is relative to the largest multiplier.
	signNoise = 1e-10
	// So that any guess has a solution, a slack without weight gets this curvature, and a row this on its diagonal.
	leastCurvature, guessProximal = 1e-14, 1e-13
)

// tryActiveSet tries the active set method. Its point counts only if it is proven as exact as a search aims to be.
func tryActiveSet(ctx context.Context, system *newton, p *prover, settings Settings) (r Result, ok bool) {
	if !system.suitsActiveSet() {
		return r, false
	}
	a := newActiveSet(system)
	if !a.settle(ctx, aim*settings.Tolerance) {
		return r, false
	}
	r = p.score(system.form, a.v, a.y)
	r.Iterations = system.cg.iterations
	settings.Gap *= aim
	settings.AbsoluteGap *= aim
	settings.Tolerance /= toleranceMargin
	return r, settings.relativeError(&r) <= 1
}

// suitsActiveSet reports whether each guess has one best point, which one factor of a single block finds.
func (s *newton) suitsActiveSet() bool {
	return s.linked == 0 && s.cg.preconditioner.count <= 1 && len(s.capped) == 0 && !slices.Contains(s.curvature[:s.n], 0)
}

// newActiveSet begins with the rows that the targets break.
func newActiveSet(system *newton) *activeSet {
	size := system.n + system.m
	a := &activeSet{newton: system, held: make([]bool, size)}
	a.v, a.y, a.pull, a.sum = a.vector(size), a.vector(a.m), a.vector(size), a.vector(size)
	for j, target := range a.target {
		a.pull[j] = a.curvature[j] * target
	}
	for j, cost := range a.cost {
		a.pull[j] -= cost
	}
	for i, sign := range a.sign {
		a.held[a.n+i] = sign*(a.b[i]-a.a.dot(i, a.target)) < 0
	}
	return a
}

// settle reports whether it came to a guess that needs no revising.
func (a *activeSet) settle(ctx context.Context, residualFloor float64) bool {
	for range maxGuesses {
		for j, curvature := range a.curvature {
			a.scaling[j] = 0
			if a.kind[j] != absent && !a.held[j] {
				a.scaling[j] = 1 / cmp.Or(curvature, leastCurvature)
			}
		}
		a.factor(ctx, guessProximal)
		clear(a.y)
		a.solve(ctx, a.v, a.y, a.pull, a.b, accuracy{math.Inf(1), residualFloor})
		if !a.revise() {
			a.refine(ctx, a.v, a.y, a.b, accuracy{math.Inf(1), aim * residualFloor}) // takes out what the diagonal added
			return true
		}
	}
	return false
}

// revise holds the entries that have passed their bounds, and frees those that pull away from them. It reports whether
// there were any.
func (a *activeSet) revise() (changed bool) {
	a.transposed.multiply(a.sum[:a.n], a.y)
	floats.MulTo(a.sum[a.n:], a.sign, a.y)
	noise := signNoise * max(1, largest(a.y))
	for j, held := range a.held {
		if a.kind[j] == bounded && (held && a.pull[j]+a.sum[j] > noise || !held && a.v[j] < -signNoise) {
			a.held[j], changed = !held, true
		}
	}
	return changed
}
