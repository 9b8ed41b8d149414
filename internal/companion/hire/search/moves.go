package search

import (
	"iter"
	"slices"
)

// A line gives the plans to try instead of a plan, all changed in one way. Some may lie outside the experts' limits.
type line func(weeks []int) [][]int

// moves is one kind of change: a line for each expert, or for each pair of them.
type moves = iter.Seq[line]

// scan tries each expert at weeks that are spread over all of their range. A fixed penalty, or a change in who goes
// first, can make the plans between this one and a better one cost more than either.
func (s *searcher) scan(yield func(line) bool) {
	for _, e := range s.free {
		first := s.problem.Experts[e].Earliest
		span := max(min(s.problem.Experts[e].Latest, s.horizon)-first, 0)
		stride := span/max(128/len(s.free), 16) + 1 // the fewer the experts, the closer the look
		spread := func(weeks []int) (plans [][]int) {
			for week := first; week <= first+span; week += stride {
				plans = append(plans, shifted(weeks, week-weeks[e], e))
			}
			return plans
		}
		if !yield(spread) {
			return
		}
	}
}

// shiftOne moves one expert at a time.
func (s *searcher) shiftOne(reach int) moves {
	return func(yield func(line) bool) {
		for _, e := range s.free {
			if !yield(shifts(reach, e)) {
				return
			}
		}
	}
}

// shiftAll moves all experts by the same step. Starting one later can leave those who follow them idle, and so pay
// only if they start later too.
func (s *searcher) shiftAll(reach int) moves {
	return slices.Values([]line{shifts(reach, s.free...)})
}

// shiftPairs moves two experts at a time. A project that is just at its Confidence lets one start later only if another
// starts earlier.
func (s *searcher) shiftPairs(reach int) moves {
	return func(yield func(line) bool) {
		for i, e := range s.free {
			for _, other := range s.free[:i] {
				both := func(weeks []int) (plans [][]int) {
					for _, half := range shifts(reach, e)(weeks) {
						plans = append(plans, shifts(reach, other)(half)...)
					}
					return plans
				}
				if !yield(both) {
					return
				}
			}
		}
	}
}

// shifts moves the experts by 1, 2, 4 and so on up to reach weeks, later and earlier.
func shifts(reach int, experts ...int) line {
	return func(weeks []int) (plans [][]int) {
		for step := 1; step <= reach; step *= 2 {
			plans = append(plans, shifted(weeks, step, experts...), shifted(weeks, -step, experts...))
		}
		return plans
	}
}

func shifted(weeks []int, step int, experts ...int) []int {
	weeks = slices.Clone(weeks)
	for _, e := range experts {
		weeks[e] += step
	}
	return weeks
}
