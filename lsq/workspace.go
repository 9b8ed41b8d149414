package lsq

import "sync"

// A workspace lends the memory for solving one component. Most problems have hundreds of small ones, which then take
// turns in memory that is already in the cache, and leave no garbage.
type workspace struct {
	floats    stock[float64]
	indices   stock[int32]
	variables stock[Variable]
	rows      stock[Row]
	terms     stock[Term]
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

func borrowWorkspace() *workspace {
	w, _ := workspaces.Get().(*workspace)
	return w
}

// giveBack ends the use of everything that w has lent.
func (w *workspace) giveBack() {
	clear(w.rows.block[:w.rows.used]) // they may point into the caller's problem
	w.floats.used, w.indices.used, w.variables.used, w.rows.used, w.terms.used = 0, 0, 0, 0, 0
	workspaces.Put(w)
}

func (w *workspace) vector(n int) []float64 { return w.floats.take(n) }
func (w *workspace) list(n int) []int32     { return w.indices.take(n) }

// A stock cuts zeroed slices from a block, and starts a larger block when that runs out.
type stock[T any] struct {
	mu    sync.Mutex
	block []T
	used  int
}

// Slices longer than largestLoan are left to the garbage collector, and no block is longer than largestBlock. So a
// large component holds on to little that it has done with.
const largestLoan, largestBlock = 1 << 12, 1 << 16

func (s *stock[T]) take(n int) []T {
	if n > largestLoan {
		return make([]T, n)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.used+n > len(s.block) {
		s.block, s.used = make([]T, min(2*max(n, len(s.block)), largestBlock)), 0
	}
	s.used += n
	loan := s.block[s.used-n : s.used : s.used]
	clear(loan)
	return loan
}
