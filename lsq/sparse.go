package lsq

import "grantplan/internal/numeric/parallel"

// A sparse matrix is stored by rows: row i has the entries start[i] to start[i+1].
type sparse struct {
	start, index []int32
	value        []float64
}

func newSparse(w *workspace, rows, entries int) sparse {
	return sparse{w.list(rows + 1)[:1], w.list(entries)[:0], w.vector(entries)[:0]}
}

func (a *sparse) rows() int { return len(a.start) - 1 }

func (a *sparse) row(i int) ([]int32, []float64) {
	from, to := a.start[i], a.start[i+1]
	index := a.index[from:to]
	return index, a.value[from:][:len(index)]
}

// add appends an entry to the row being built, and endRow closes that row.
func (a *sparse) add(index int32, value float64) {
	a.index, a.value = append(a.index, index), append(a.value, value)
}

func (a *sparse) endRow() { a.start = append(a.start, int32(len(a.index))) }

// dot returns the product of row i and x.
func (a *sparse) dot(i int, x []float64) (sum float64) {
	index, value := a.row(i)
	for k, j := range index {
		sum += value[k] * x[j]
	}
	return sum
}

// multiply sets dst to the product of x and as many rows as it has entries.
func (a *sparse) multiply(dst, x []float64) {
	tasks := int(a.start[len(dst)])/(2*grain) + 1
	if tasks == 1 { // avoids allocating the closure, which costs as much as a small product
		a.multiplyFrom(dst, 0, x)
		return
	}
	parallel.Ranges(len(dst), len(dst)/tasks+1, func(from, to int) { a.multiplyFrom(dst[from:to], from, x) })
}

func (a *sparse) multiplyFrom(dst []float64, first int, x []float64) {
	index, value, k := a.index, a.value[:len(a.index)], int(a.start[first])
	for i, end := range a.start[first+1:][:len(dst)] {
		sum := 0.0
		for ; k < int(end); k++ {
			sum += value[k] * x[index[k]]
		}
		dst[i] = sum
	}
}

// transpose returns the transpose of the first rows of a.
func (a *sparse) transpose(w *workspace, rows, columns int) sparse {
	entries := int(a.start[rows])
	t := sparse{w.list(columns + 2), w.list(entries), w.vector(entries)}
	for _, j := range a.index[:entries] {
		t.start[j+2]++
	}
	for j := range columns {
		t.start[j+2] += t.start[j+1]
	}
	for i := range rows {
		index, value := a.row(i)
		for k, j := range index {
			at := t.start[j+1]
			t.start[j+1]++
			t.index[at], t.value[at] = int32(i), value[k]
		}
	}
	t.start = t.start[:columns+1]
	return t
}
