package lsq

import (
	"context"
	"sync"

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
	schur    sparse
	cg       *conjugateGradients
	scaling  []float64 // Θ: the inverse of the Hessian, barrier included, for each entry of v
	diagonal []float64 // D: each row's inverse weight, the Θ of its slack, and the dual proximal term
	reduced  []float64 // primal, with the slacks' share taken out
	rhs      []float64
	scratch  sync.Pool // *[]float64 of length kept, all zero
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

func newNewton(f *form) *newton {
	kept := len(f.blocks)
	s := &newton{
		locals: newLocals(f), kept: kept, keptT: f.a.transpose(kept, f.n),
		scaling: vector(f.n + f.m), diagonal: vector(f.m), reduced: vector(f.m), rhs: vector(kept),
	}
	s.scratch.New = func() any { return new(vector(kept)) }
	s.findPattern()
	s.cg = newConjugateGradients(&s.schur, f.blocks)
	return s
}

// findPattern finds where S can be nonzero. The diagonal comes first in each row.
func (s *newton) findPattern() {
	s.schur = sparse{start: make([]int32, 1, s.kept+1), index: make([]int32, 0, len(s.keptT.index))}
	seenIn := make([]int32, s.kept)
	for i := range s.kept {
		mark := int32(i + 1)
		seenIn[i], s.schur.index = mark, append(s.schur.index, int32(i))
		variables, _ := s.a.row(i)
		for _, j := range variables {
			tied, _ := s.inverseHessian.row(int(j))
			for _, other := range s.keptT.index[s.keptT.start[tied[0]]:s.keptT.start[tied[len(tied)-1]+1]] {
				if seenIn[other] != mark {
					seenIn[other], s.schur.index = mark, append(s.schur.index, other)
				}
			}
		}
		s.schur.endRow()
	}
	s.schur.value = vector(len(s.schur.index))
}

// factor prepares for solves with the Θ in s.scaling, and with dualProximal added to every row.
func (s *newton) factor(ctx context.Context, dualProximal float64) {
	for i := range s.diagonal {
		s.diagonal[i] = s.inverseWeight[i] + s.scaling[s.n+i] + dualProximal
	}
	s.locals.factor(s.scaling, s.diagonal)
	parallel.Ranges(s.kept, rowGrain, func(from, to int) {
		sums, _ := s.scratch.Get().(*[]float64)
		for i := from; i < to; i++ {
			s.assembleRow(i, *sums)
		}
		s.scratch.Put(sums)
	})
	s.cg.prepare(ctx)
}

// rowGrain is grain for the rows that stay in the system, which are long.
const rowGrain = grain / 8

func (s *newton) assembleRow(i int, sums []float64) {
	variables, coefficients := s.a.row(i)
	for e, j := range variables {
		tied, c := s.inverseHessian.row(int(j))
		for t, k := range tied {
			factor := coefficients[e] * c[t]
			rows, values := s.keptT.row(int(k))
			for at, other := range rows {
				sums[other] += factor * values[at]
			}
		}
	}
	index, value := s.schur.row(i)
	for at, other := range index {
		value[at], sums[other] = sums[other], 0
	}
	value[0] += s.diagonal[i] + regularisation(value[0])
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
	s.backSubstitute(dy)
	parallel.Ranges(s.m, grain, func(from, to int) {
		for i := from; i < to; i++ {
			dv[s.n+i] = scaling[i] * (slack[i] + s.sign[i]*dy[i])
		}
	})
}
