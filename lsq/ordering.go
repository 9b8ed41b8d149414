package lsq

import "slices"

// minimumDegree orders the nodes of a graph for elimination: it keeps removing one with the fewest neighbours, and
// joins those to each other. It returns the order, and for each step the neighbours that
// the node then had, which are the pattern of a column of the Cholesky factor.
//
// The neighbours are used up. It gives up, and returns nil, once factoring would take more than maxWork operations.
func minimumDegree(w *workspace, neighbours [][]int32, maxWork int) (order []int32, columns buckets) {
	n := len(neighbours)
	entries := 0
	for _, list := range neighbours {
		entries += len(list)
	}
	order, columns = w.list(n)[:0], buckets{w.list(n + 1)[:1], w.list(entries)[:0]}
	queue, seenBy := newDegreeQueue(w, n), w.list(n)
	for a, list := range slices.Backward(neighbours) {
		queue.insert(int32(a), len(list))
	}
	for stamp := int32(0); len(order) < n; {
		a := queue.pop()
		clique := neighbours[a]
		if len(order)+1+len(clique) == n { // all that are left are joined already, so any order will do
			for rest := append([]int32{a}, clique...); len(rest) > 0; rest = rest[1:] {
				order = append(order, rest[0])
				columns.add(rest[1:])
				maxWork -= len(rest) * len(rest)
			}
			break
		}
		maxWork -= len(clique) * len(clique)
		if maxWork < 0 {
			break
		}
		order = append(order, a)
		columns.add(clique)
		for _, b := range clique {
			stamp++
			list := neighbours[b]
			queue.remove(b, len(list))
			at := slices.Index(list, a)
			list[at], list = list[len(list)-1], list[:len(list)-1]
			seenBy[b] = stamp
			for _, c := range list {
				seenBy[c] = stamp
			}
			for _, c := range clique {
				if seenBy[c] != stamp {
					list = append(list, c)
				}
			}
			neighbours[b] = list
			queue.insert(b, len(list))
		}
		neighbours[a] = nil
	}
	if maxWork < 0 {
		return nil, buckets{}
	}
	return order, columns
}

// A degreeQueue keeps nodes in a doubly linked list for each degree.
type degreeQueue struct {
	head, next, previous []int32 // a node, or none
	least                int     // no degree is lower
}

const none = -1

func newDegreeQueue(w *workspace, n int) *degreeQueue {
	all := w.list(3 * n)
	for i := range all {
		all[i] = none
	}
	return &degreeQueue{head: all[:n], next: all[n : 2*n], previous: all[2*n:]}
}

func (q *degreeQueue) insert(a int32, degree int) {
	q.next[a], q.previous[a] = q.head[degree], none
	if q.next[a] != none {
		q.previous[q.next[a]] = a
	}
	q.head[degree], q.least = a, min(q.least, degree)
}

func (q *degreeQueue) remove(a int32, degree int) {
	if q.previous[a] == none {
		q.head[degree] = q.next[a]
	} else {
		q.next[q.previous[a]] = q.next[a]
	}
	if q.next[a] != none {
		q.previous[q.next[a]] = q.previous[a]
	}
}

// pop removes a node of the least degree.
func (q *degreeQueue) pop() int32 {
	for q.head[q.least] == none {
		q.least++
	}
	a := q.head[q.least]
	q.remove(a, q.least)
	return a
}
