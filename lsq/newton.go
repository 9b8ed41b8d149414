package lsq

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"grantplan/internal/numeric/parallel"
)

// newton solves the linear system of one interior point step,
//
//	dv = Θ·(dual + Aᵀdy),   A dv + inverseWeight·dy = primal,
//
// where A includes the slacks, and dual and primal are the right-hand sides. It eliminates dv and the local rows,
// which leaves the Schur complement S = A C Aᵀ + D on the other rows, and solves that by conjugate gradients.
type newton struct {
	*locals
	kept     int    // rows in S
	keptT    sparse // the transpose of those rows of A
	schur    *schur
	cg       *conjugateGradients
	scaling  []float64 // Θ: the inverse of the Hessian, barrier included, for each entry of v
	diagonal []float64 // D: each row's inverse weight, the Θ of its slack, and the dual proximal term
	reduced  []float64 // primal, with the slacks' share taken out
	rhs      []float64
}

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
		locals: newLocals(f, folding), kept: kept, keptT: f.a.transpose(kept, f.n),
		scaling: vector(f.n + f.m), diagonal: vector(f.m), reduced: vector(f.m), rhs: vector(kept),
	}
	s.schur = newSchur(s, nil)
	s.cg = newConjugateGradients(&s.schur.sparse, newPreconditioner(s))
	return s
}

// factor prepares for solves with the Θ in s.scaling, and with dualProximal added to every row.
func (s *newton) factor(ctx context.Context, dualProximal float64) {
	for i := range s.diagonal {
		s.diagonal[i] = s.inverseWeight[i] + s.scaling[s.n+i] + dualProximal
	}
	s.locals.factor(s.scaling, s.diagonal)
	s.schur.assemble()
	s.cg.preconditioner.update(ctx)
}

// solve finds dv and dy. It starts from the dy given.
func (s *newton) solve(ctx context.Context, dv, dy, dual, primal []float64, goal accuracy) {
	scaling, slack := s.scaling[s.n:], dual[s.n:]
	parallel.Ranges(s.m, grain, func(from, to int) {
		for i := from; i < to; i++ {
			s.reduced[i] = primal[i] - s.sign[i]*scaling[i]*slack[i]
		}
	})
	parallel.Ranges(s.n, grain, func(from, to int) {
		for j := from; j < to; j++ {
			dv[j] = s.scaling[j] * dual[j]
		}
	})
	s.gather(s.reduced)
	s.forwardSubstitute(dv, dy, s.reduced)
	parallel.Ranges(s.kept, rowGrain, func(from, to int) {
		for i := from; i < to; i++ {
			s.rhs[i] = s.reduced[i] - s.a.dot(i, dv)
		}
	})

	s.cg.solve(ctx, dy[:s.kept], s.rhs, goal)

	parallel.Ranges(s.n, grain, func(from, to int) {
		for j := from; j < to; j++ {
			dv[j] = s.scaling[j] * (dual[j] + s.keptT.dot(j, dy))
		}
	})
	s.forwardSubstitute(dv, dy, s.reduced)
	s.backSubstitute(dv, dy, s.reduced)
	parallel.Ranges(s.m, grain, func(from, to int) {
		for i := from; i < to; i++ {
			dv[s.n+i] = scaling[i] * (slack[i] + s.sign[i]*dy[i])
		}
	})
}

// refine improves a solution by one round of iterative refinement on the rows. Where multipliers are huge, dv is a
// small difference of large numbers and misses them; the correction has no dual right-hand side, and so no such error.
func (s *newton) refine(ctx context.Context, dv, dy, primal []float64, goal accuracy) {
	missed, ev, ey, zero := vector(s.m), vector(len(dv)), vector(s.m), vector(len(dv))
	for i := range missed {
		missed[i] = primal[i] - s.rowValue(i, dv, dy)
	}
	if largest(missed) > goal.largest {
		s.solve(ctx, ev, ey, zero, missed, goal)
		floats.Add(dv, ev)
		floats.Add(dy, ey)
	}
}
