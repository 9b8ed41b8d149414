package lsq

import (
	"sync"

	"grantplan/internal/numeric/parallel"
)

// A schur is the matrix A C Aᵀ + D on the rows that stay in the Newton system. The diagonal comes first in each row.
//
// With clusters, it leaves out the entries of C between variables of different ones. That keeps it positive definite,
// and makes it sparser.
type schur struct {
	sparse
	system  *newton
	cluster []int32   // of each variable; nil if all are in one
	scratch sync.Pool // *[]float64 with an entry for each row, all zero
}

// rowGrain is grain for the rows that stay in the system, which are long.
const rowGrain = grain / 8

// newSchur finds where the matrix can be nonzero.
func newSchur(w *workspace, system *newton, cluster []int32) *schur {
	n, transposed := system.kept, &system.keptT
	s := &schur{system: system, cluster: cluster}
	s.scratch.New = func() any { return new(make([]float64, n)) }
	s.start, s.index = w.list(n + 1)[:1], w.list(n + len(transposed.index))[:0]
	seenIn := w.list(n)
	for i := range n {
		mark := int32(i + 1)
		seenIn[i], s.index = mark, append(s.index, int32(i))
		variables, _ := system.a.row(i)
		reach := func(k int32) {
			for _, other := range transposed.index[transposed.start[k]:transposed.start[k+1]] {
				if seenIn[other] != mark {
					seenIn[other], s.index = mark, append(s.index, other)
				}
			}
		}
		for _, j := range variables {
			if int(j) >= system.linked {
				reach(j)
				continue
			}
			tied, _ := system.inverseHessian.row(int(j))
			for _, k := range tied {
				if s.couples(j, k) {
					reach(k)
				}
			}
		}
		s.endRow()
	}
	s.value = w.vector(len(s.index))
	return s
}

func (s *schur) couples(j, k int32) bool { return s.cluster == nil || s.cluster[j] == s.cluster[k] }

// assemble computes the entries from the system's C and D.
func (s *schur) assemble() {
	parallel.Ranges(s.rows(), rowGrain, func(from, to int) {
		sums, _ := s.scratch.Get().(*[]float64)
		for i := from; i < to; i++ {
			s.assembleRow(i, *sums)
		}
		s.scratch.Put(sums)
	})
}

func (s *schur) assembleRow(i int, sums []float64) {
	c, scaling, linked := &s.system.inverseHessian, s.system.scaling, int32(s.system.linked)
	start, rows, values := s.system.keptT.start, s.system.keptT.index, s.system.keptT.value
	addColumn := func(k int32, factor float64) {
		for at, end := start[k], start[k+1]; at < end; at++ {
			sums[rows[at]] += factor * values[at]
		}
	}
	variables, coefficients := s.system.a.row(i)
	for e, j := range variables {
		if j >= linked {
			addColumn(j, coefficients[e]*scaling[j])
			continue
		}
		for at := c.start[j]; at < c.start[j+1]; at++ {
			if k := c.index[at]; s.couples(j, k) {
				addColumn(k, coefficients[e]*c.value[at])
			}
		}
	}
	index, value := s.row(i)
	for at, other := range index {
		value[at], sums[other] = sums[other], 0
	}
	value[0] += s.system.diagonal[i] + regularisation(value[0])
}
