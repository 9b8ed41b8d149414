package lsq

import (
	"context"

	"gonum.org/v1/gonum/floats"
)

// newton solves the linear system of one interior point step,
//
//	dv = Θ·(dual + Aᵀdy),   A dv + inverseWeight·dy = primal,
//
// where A includes the slacks, and dual and primal are the right-hand sides. It eliminates dv and the local rows,
// which leaves the Schur complement S = A C Aᵀ + D on the other rows, and solves that by conjugate gradients.
type newton struct {
	*locals
	kept       int    // rows in S
	keptT      sparse // the transpose of those rows of A
	schur      *schur
	cg         *conjugateGradients
	scaling    []float64 // Θ: the inverse of the Hessian, barrier included, for x and s
	diagonal   []float64 // D: each row's inverse weight, the Θ of its slack, and the dual proximal term
	reduced    []float64 // primal, with the slacks' share taken out
	rhs        []float64
	refinement refinement
}

// A refinement is the memory of newton.refine, which few searches need.
type refinement struct{ missed, dv, dy, zero []float64 }

// regularisation returns what to add to a diagonal entry of the given size to keep it clear of rounding error. It acts
// as a proximal term, which fades as the steps do, and makes dependent rows harmless.
func regularisation(entry float64) float64 {
	const (
		relative = 1e-14 // 45 units in the last place, for the error of the sums that make the entry; empirical
		absolute = 1e-60 // only keeps an empty row from dividing by 0
	)
	return relative*entry + absolute
}

func newNewton(f *form, folding bool) *newton {
	kept := len(f.blocks)
	s := &newton{
		locals: newLocals(f, folding), kept: kept, keptT: f.transposed,
		scaling: f.vector(f.n + f.m), diagonal: f.vector(f.m), reduced: f.vector(f.m), rhs: f.vector(kept),
	}
	if kept < f.m {
		s.keptT = f.a.transpose(f.workspace, kept, f.n)
	}
	s.schur = newSchur(f.workspace, s, nil)
	s.cg = newConjugateGradients(f.workspace, &s.schur.sparse, newPreconditioner(s))
	return s
}

// factor prepares for solves with the Θ in s.scaling, and with dualProximal added to every row.
func (s *newton) factor(ctx context.Context, dualProximal float64) {
	for i := range s.diagonal {
		s.diagonal[i] = s.inverseWeight[i] + s.scaling[s.n+i] + dualProximal
	}
	if s.linked > 0 {
		s.locals.factor(s.scaling, s.diagonal)
	}
	s.schur.assemble()
	s.cg.preconditioner.update(ctx)
}

// solve finds dv and dy. It starts from the dy given.
func (s *newton) solve(ctx context.Context, dv, dy, dual, primal []float64, goal accuracy) {
	dx, scaling, slack := dv[:s.n], s.scaling[s.n:], dual[s.n:]
	for i, sign := range s.sign {
		s.reduced[i] = primal[i] - sign*scaling[i]*slack[i]
	}
	floats.MulTo(dx, s.scaling[:s.n], dual[:s.n])
	if s.linked > 0 {
		s.gather(s.reduced)
		s.forwardSubstitute(dv, dy, s.reduced)
	}
	s.a.multiply(s.rhs, dv)
	floats.SubTo(s.rhs, s.reduced[:s.kept], s.rhs)

	s.cg.solve(ctx, dy[:s.kept], s.rhs, goal)

	s.keptT.multiply(dx, dy)
	for j, scaling := range s.scaling[:len(dx)] {
		dx[j] = scaling * (dual[j] + dx[j])
	}
	if s.linked > 0 {
		s.forwardSubstitute(dv, dy, s.reduced)
		s.backSubstitute(dv, dy, s.reduced)
	}
	for i, sign := range s.sign {
		dv[s.n+i] = scaling[i] * (slack[i] + sign*dy[i])
	}
}

// refine improves a solution by one round of iterative refinement on the rows. Where multipliers are huge, dv is a
// small difference of large numbers and misses them; the correction has no dual right-hand side, and so no such error.
func (s *newton) refine(ctx context.Context, dv, dy, primal []float64, goal accuracy) {
	r := &s.refinement
	if r.zero == nil {
		*r = refinement{s.vector(s.m), s.vector(s.n + s.m), s.vector(s.m), s.vector(s.n + s.m)}
	}
	for i := range r.missed {
		r.missed[i] = primal[i] - s.rowValue(i, dv, dy)
	}
	if largest(r.missed) > goal.largest {
		clear(r.dy)
		s.solve(ctx, r.dv, r.dy, r.zero, r.missed, goal)
		floats.Add(dv[:len(r.dv)], r.dv)
		floats.Add(dy, r.dy)
	}
}
