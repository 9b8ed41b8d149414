package lsq

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// A fold is the light rows of a group that has many. Rather than update C one by one, which costs the square of the
// group's size for each, they are summed into the Hessian, which is inverted once:
//
//	M = Σ a aᵀ/D,   C = (Θ⁻¹ + M)⁻¹
//
// That would lose a stiff row's neighbours to rounding, so those are never folded.
type fold struct {
	*form
	group
	light   []int32   // the rows
	inverse []float64 // 1/D of each
	scaling []float64 // Θ of the group
	c, pull []float64 // C, and Σ a·residual/D
	work    []float64
}

const (
	// A row is light if its inverse weight is at least this. It then costs the Hessian two digits at most.
	leastInverseWeight = 0.01
	// Folding pays once the light rows are about this many times the variables: inverting costs as much as that many
	// updates for each.
	foldRatio = 2
)

// newFold returns a group's fold, or nil if it has too few light rows.
func newFold(f *form, g group) *fold {
	if g.rows <= foldRatio*g.size {
		return nil
	}
	var light []int32
	for i := g.firstRow; i < g.firstRow+g.rows; i++ {
		if f.isLight(i) {
			light = append(light, i)
		}
	}
	n := int(g.size)
	if len(light) <= foldRatio*n {
		return nil
	}
	return &fold{
		form: f, group: g, light: light,
		inverse: f.vector(len(light)), c: f.vector(n * n), pull: f.vector(n), work: f.vector(n),
	}
}

func (f *form) isLight(i int32) bool { return f.inverseWeight[i] >= leastInverseWeight }

// factor takes in Θ and D, and returns C. It inverts I + √Θ M √Θ, which is sound even where Θ is 0.
func (f *fold) factor(scaling, diagonal []float64) []float64 {
	n := int(f.size)
	f.scaling = scaling[f.first:][:n]
	clear(f.c)
	for r, i := range f.light {
		f.inverse[r] = 1 / diagonal[i]
		index, value := f.a.row(int(i))
		for e, j := range index {
			row, factor := f.c[int(j-f.first)*n:][:n], value[e]*f.inverse[r]
			for k, other := range index {
				row[other-f.first] += factor * value[k]
			}
		}
	}
	root := f.work
	for j := range root {
		root[j] = math.Sqrt(f.scaling[j])
	}
	for j := range n {
		for k := j; k < n; k++ {
			f.c[j*n+k] *= root[j] * root[k]
		}
		f.c[j*n+j] += 1 + regularisation(f.c[j*n+j])
	}
	// Should rounding defeat this, the step is a poor one, and is judged as such.
	if factor, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: n, Data: f.c}); ok {
		lapack64.Potri(factor)
	}
	for j := range n {
		for k := j; k < n; k++ {
			f.c[j*n+k] *= root[j] * root[k]
			f.c[k*n+j] = f.c[j*n+k]
		}
	}
	return f.c
}

// gather takes in the rows' residuals.
func (f *fold) gather(residual []float64) {
	clear(f.pull)
	for r, i := range f.light {
		index, value := f.a.row(int(i))
		for e, j := range index {
			f.pull[j-f.first] += value[e] * residual[i] * f.inverse[r]
		}
	}
}

// correct turns the group's step without the light rows into the one with them. It goes back to the right-hand
// side to do so: where Θ is huge, a correction to the step itself would drown in rounding error.
func (f *fold) correct(step []float64) {
	n, rhs := len(step), f.work
	for j := range rhs {
		rhs[j] = f.pull[j]
		if f.scaling[j] > 0 {
			rhs[j] += step[j] / f.scaling[j]
		}
	}
	for j := range step {
		step[j] = floats.Dot(f.c[j*n:][:n], rhs)
	}
}

// multipliers finds the light rows' dy from the final step dx.
func (f *fold) multipliers(dx, dy, residual []float64) {
	for r, i := range f.light {
		dy[i] = (residual[i] - f.a.dot(int(i), dx)) * f.inverse[r]
	}
}
