package lsq

import "sync"

// A workspace lends the memory for solving one component. Most problems have hundreds of small ones, which then take
// turns in memory that is already in the cache, and leave no garbage.
type workspace struct {
	floats  arena[float64]
	indices arena[int32]
	problem Problem // of the part
	terms   []Term  // of its rows
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

func borrowWorkspace() *workspace {
	w, _ := workspaces.Get().(*workspace)
	return w
}

// giveBack ends the use of everything that w has lent.
func (w *workspace) giveBack() {
	w.floats.reset()
	w.indices.reset()
	clear(w.problem.Rows) // they may point into the caller's problem
	w.problem.Rows = w.problem.Rows[:0]
	if cap(w.problem.Variables) > largestBlock {
		w.problem, w.terms = Problem{}, nil
	}
	workspaces.Put(w)
}

func (w *workspace) vector(n int) []float64 { return w.floats.take(n) }
func (w *workspace) list(n int) []int32     { return w.indices.take(n) }

// An arena cuts zeroed slices from a few blocks. What does not fit is left to the garbage collector, so a large
// component or a long search does not keep much unused memory.
type arena[T any] struct {
	mu     sync.Mutex
	blocks [16][]T // nil until needed
	opened int     // how many of the blocks are in use
	rest   []T     // of the last of those
}

// The blocks double in size between these, so that a small problem clears little.
const firstBlock, largestBlock = 1 << 10, 1 << 14

func (s *arena[T]) take(n int) []T {
	s.mu.Lock()
	defer s.mu.Unlock()
	for ; n > len(s.rest); s.opened++ {
		if n > largestBlock || s.opened == len(s.blocks) {
			return make([]T, n)
		}
		if size := int(min(int64(firstBlock)<<s.opened, largestBlock)); n <= size && s.blocks[s.opened] == nil {
			s.blocks[s.opened] = make([]T, size)
		}
		s.rest = s.blocks[s.opened]
	}
	loan := s.rest[:n:n]
	s.rest = s.rest[n:]
	clear(loan)
	return loan
}

func (s *arena[T]) reset() { s.opened, s.rest = 0, nil }

// resize returns a slice of n entries, in the memory of s if that has room.
func resize[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n)
	}
	return s[:n]
}
