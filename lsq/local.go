package lsq

import "grantplan/internal/numeric/parallel"

// locals eliminates the local rows from the Newton system.
//
// C, the inverse of the variables' Hessian, starts as the diagonal scaling Θ. Each local row a, with D on its
// diagonal, ties the variables of its group together, and updates C by the Sherman-Morrison formula:
//
//	u = C a,   d = D + a·u,   C ← C − u uᵀ/d
//
// Keeping every u and d amounts to a Cholesky factor of the group's rows, at a cost linear in their number.
// Where light rows are many, a fold takes them in first.
type locals struct {
	*form
	inverseHessian sparse    // C of the variables in groups: a dense square for each. For the others it is Θ.
	update         []float64 // u of each local row, from updateAt of its group
	folds          []*fold   // by group; nil for most
	single         buckets   // by group: the rows that are not folded
	updateAt       []int
	groupGrain     int       // groups per task
	inversePivot   []float64 // 1/d, by row
}

func newLocals(f *form, folding bool) *locals {
	l := &locals{form: f, updateAt: make([]int, len(f.groups)), inversePivot: f.vector(f.m)}
	l.groupGrain = max(1, grain/4*len(f.groups)/max(1, f.m-len(f.blocks)))
	l.folds = make([]*fold, len(f.groups))
	l.single = buckets{f.list(len(f.groups) + 1)[:1], f.list(len(f.groups))[:0]}
	entries, updates := 0, 0
	for k, g := range f.groups {
		if folding {
			l.folds[k] = newFold(f, g)
		}
		for i := g.firstRow; i < g.firstRow+g.rows; i++ {
			if l.folds[k] == nil || !f.isLight(i) {
				l.single.items = append(l.single.items, i)
			}
		}
		l.single.start = append(l.single.start, int32(len(l.single.items)))
		l.updateAt[k] = updates
		updates += len(l.single.of(k)) * int(g.size)
		entries += int(g.size * g.size)
	}
	l.update, l.inverseHessian = f.vector(updates), newSparse(f.workspace, f.linked, entries)
	for _, g := range f.groups {
		for range g.size {
			for j := range g.size {
				l.inverseHessian.add(g.first+j, 0)
			}
			l.inverseHessian.endRow()
		}
	}
	return l
}

// factor takes in Θ and D.
func (l *locals) factor(scaling, diagonal []float64) {
	parallel.Ranges(len(l.groups), l.groupGrain, func(from, to int) {
		for k := from; k < to; k++ {
			l.factorGroup(k, scaling, diagonal)
		}
	})
}

func (l *locals) factorGroup(k int, scaling, diagonal []float64) {
	g := l.groups[k]
	size := int(g.size)
	c := l.inverseHessian.value[l.inverseHessian.start[g.first]:][:size*size]
	if f := l.folds[k]; f != nil {
		copy(c, f.factor(scaling, diagonal))
	} else {
		clear(c)
		for j, m := range scaling[g.first:][:size] {
			c[j*size+j] = m
		}
	}
	for r, row := range l.single.of(k) {
		i, u := int(row), l.update[l.updateAt[k]+r*size:][:size]
		index, value := l.a.row(i)
		clear(u)
		var d, scale float64
		for e, j := range index {
			scale += value[e] * value[e] * scaling[j]
			addScaled(u, value[e], c[int(j-g.first)*size:])
		}
		for e, j := range index {
			d += value[e] * u[j-g.first]
		}
		inversePivot := 1 / (max(d, 0) + diagonal[i] + regularisation(scale))
		l.inversePivot[i] = inversePivot
		for j, uj := range u {
			addScaled(c[j*size:][:size], -uj*inversePivot, u)
		}
	}
}

// gather tells the folds the residuals that the substitutions are to meet.
func (l *locals) gather(residual []float64) {
	parallel.Ranges(len(l.groups), l.groupGrain, func(from, to int) {
		for _, f := range l.folds[from:to] {
			if f != nil {
				f.gather(residual)
			}
		}
	})
}

// forwardSubstitute corrects the step dx so that it also meets the local rows' residuals. It leaves in dy each row's
// multiplier before later rows were met; see backSubstitute.
func (l *locals) forwardSubstitute(dx, dy, residual []float64) {
	parallel.Ranges(len(l.groups), l.groupGrain, func(from, to int) {
		for k := from; k < to; k++ {
			g := l.groups[k]
			step, u := dx[g.first:][:g.size], l.update[l.updateAt[k]:]
			if f := l.folds[k]; f != nil {
				f.correct(step)
			}
			for _, i := range l.single.of(k) {
				dy[i] = (residual[i] - l.a.dot(int(i), dx)) * l.inversePivot[i]
				addScaled(step, dy[i], u)
				u = u[g.size:]
			}
		}
	})
}

// backSubstitute completes the local rows' multipliers after forwardSubstitute.
func (l *locals) backSubstitute(dx, dy, residual []float64) {
	parallel.Ranges(len(l.groups), l.groupGrain, func(from, to int) {
		var buffer [maxGroup]float64
		for k := from; k < to; k++ {
			g := l.groups[k]
			if f := l.folds[k]; f != nil {
				f.multipliers(dx, dy, residual)
			}
			rows := l.single.of(k)
			if len(rows) <= 1 {
				continue
			}
			later := buffer[:g.size] // Aᵀdy over the rows after this one
			clear(later)
			for r := len(rows) - 1; r >= 0; r-- {
				i, u := int(rows[r]), l.update[l.updateAt[k]+r*len(later):]
				for j, sum := range later {
					dy[i] -= u[j] * sum * l.inversePivot[i]
				}
				index, value := l.a.row(i)
				for e, j := range index {
					later[j-g.first] += value[e] * dy[i]
				}
			}
		}
	})
}
