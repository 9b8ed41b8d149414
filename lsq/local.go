package lsq

import "grantplan/internal/numeric/parallel"

// locals eliminates the local rows from the Newton system.
//
// A variable answers a force by moving its mobility times as far. Each local row a, of softness D, ties the
// variables of its group together, and changes their mobility matrix C by the Sherman-Morrison formula:
//
//	u = C a,   d = D + a·u,   C ← C − u uᵀ/d
//
// Keeping every u and d amounts to a Cholesky factor of the group's rows, at a cost linear in their number.
type locals struct {
	*form
	mobility   sparse    // C: a dense square for each group, and a diagonal for the other variables
	response   []float64 // u of each local row, from responseAt of its group
	responseAt []int
	stiffness  []float64 // 1/d, by row
}

const groupGrain = grain / 4

func newLocals(f *form) *locals {
	l := &locals{form: f, responseAt: make([]int, len(f.groups)), stiffness: vector(f.m)}
	entries, responses := f.n-f.linked, 0
	for k, g := range f.groups {
		l.responseAt[k] = responses
		responses += int(g.rows) * int(g.size)
		entries += int(g.size * g.size)
	}
	l.response, l.mobility = vector(responses), newSparse(f.n, entries)
	for _, g := range f.groups {
		for range g.size {
			for j := range g.size {
				l.mobility.add(g.first+j, 0)
			}
			l.mobility.endRow()
		}
	}
	for j := f.linked; j < f.n; j++ {
		l.mobility.add(int32(j), 0)
		l.mobility.endRow()
	}
	return l
}

// factor takes in each variable's own mobility, and each row's softness.
func (l *locals) factor(own, softness []float64) {
	copy(l.mobility.value[l.mobility.start[l.linked]:], own[l.linked:l.n])
	parallel.Ranges(len(l.groups), groupGrain, func(from, to int) {
		for k := from; k < to; k++ {
			l.factorGroup(k, own, softness)
		}
	})
}

func (l *locals) factorGroup(k int, own, softness []float64) {
	g := l.groups[k]
	size := int(g.size)
	c := l.mobility.value[l.mobility.start[g.first]:][:size*size]
	clear(c)
	for j, m := range own[g.first:][:size] {
		c[j*size+j] = m
	}
	for r := range int(g.rows) {
		i, u := int(g.firstRow)+r, l.response[l.responseAt[k]+r*size:][:size]
		index, value := l.a.row(i)
		clear(u)
		var d, scale float64
		for e, j := range index {
			scale += value[e] * value[e] * own[j]
			addScaled(u, value[e], c[int(j-g.first)*size:])
		}
		for e, j := range index {
			d += value[e] * u[j-g.first]
		}
		stiffness := 1 / (max(d, 0) + softness[i] + regularise(scale))
		l.stiffness[i] = stiffness
		for j, uj := range u {
			addScaled(c[j*size:][:size], -uj*stiffness, u)
		}
	}
}

// satisfy corrects the move dx so that it also meets the local rows' residuals. It leaves in dy each row's force
// before later rows were met; see forces.
func (l *locals) satisfy(dx, dy, residual []float64) {
	parallel.Ranges(len(l.groups), groupGrain, func(from, to int) {
		for k := from; k < to; k++ {
			g := l.groups[k]
			move, u := dx[g.first:][:g.size], l.response[l.responseAt[k]:]
			for i := int(g.firstRow); i < int(g.firstRow+g.rows); i++ {
				dy[i] = (residual[i] - l.a.dot(i, dx)) * l.stiffness[i]
				addScaled(move, dy[i], u)
				u = u[g.size:]
			}
		}
	})
}

// forces completes the local rows' multipliers after satisfy, by back substitution.
func (l *locals) forces(dy []float64) {
	parallel.Ranges(len(l.groups), groupGrain, func(from, to int) {
		var buffer [maxGroup]float64
		for k := from; k < to; k++ {
			g := l.groups[k]
			if g.rows == 1 {
				continue
			}
			later := buffer[:g.size] // the force of the rows after this one on each variable
			clear(later)
			for r := int(g.rows) - 1; r >= 0; r-- {
				i, u := int(g.firstRow)+r, l.response[l.responseAt[k]+r*len(later):]
				for j, force := range later {
					dy[i] -= u[j] * force * l.stiffness[i]
				}
				index, value := l.a.row(i)
				for e, j := range index {
					later[j-g.first] += value[e] * dy[i]
				}
			}
		}
	})
}
