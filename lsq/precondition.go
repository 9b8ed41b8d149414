package lsq

import "context"

// A preconditioner is a Cholesky factor of a sparser matrix that is close to the Schur complement S.
//
// At first that is the caller's blocks on the diagonal of S, which serve while the local rows have room. Once those
// bind, they tie the blocks together, but each through only the few variables that are off their bounds. The
// preconditioner then keeps just those ties, which nearly form a forest and so cause little fill. It is the idea of the
// spanning tree preconditioners for network flows, with a threshold in place of the tree.
type preconditioner struct {
	*blockCholesky
	system     *newton
	blocks     []int32   // the caller's block of each row, numbered from 0
	count      int       // of those
	clustered  *schur    // the matrix that is factored, if it is not S
	thresholds []float64 // those of tieThresholds that are left, the present one first
	sizeLimit  int       // the most rows that ties may join
	current    bool      // the ties were chosen at the present point
}

// tieThresholds are the variance inflations above which a variable is tied to its group; see newton.clusters. Ties
// that are left out worsen the condition by about that factor. The last leaves out none. The others are empirical.
var tieThresholds = []float64{5, 2, 0}

const (
	// maxBlock is the most rows that are factored together, unless their fill is known to be modest. It is empirical.
	maxBlock = 8192
	// maxWork is the most operations that factoring a block of tied ones may take: about a second, or what 2,048 dense
	// rows need.
	maxWork = 3e9
	// A row has room if its own diagonal term D is more than this share of its entry in S.
	roomShare = 0.25
)

func newPreconditioner(system *newton) *preconditioner {
	w := system.workspace
	p := &preconditioner{system: system, thresholds: tieThresholds, sizeLimit: system.kept}
	p.blocks, p.count = numberBlocks(system.blocks)
	p.blockCholesky, _ = newBlockCholesky(w, &system.schur.sparse, bucket(w, p.blocks, p.count), unlimited)
	return p
}

// numberBlocks renumbers the caller's blocks, and cuts up those that are too large.
func numberBlocks(names []int32) (labels []int32, count int) {
	type open struct{ label, size int32 }
	blocks, labels := map[int32]open{}, make([]int32, len(names))
	for i, name := range names {
		b, ok := blocks[name]
		if !ok || b.size == maxBlock {
			b = open{label: int32(count)}
			count++
		}
		b.size++
		blocks[name], labels[i] = b, b.label
	}
	return labels, count
}

// update takes in the system at a new point.
func (p *preconditioner) update(ctx context.Context) {
	if p.clustered != nil {
		p.clustered.assemble()
	}
	p.factor(ctx)
	p.current = false
}

// strengthen chooses the ties anew or, if that has just been done, keeps weaker ones too. It reports whether it could.
func (p *preconditioner) strengthen(ctx context.Context) bool {
	if p.current && len(p.thresholds) > 0 {
		p.thresholds = p.thresholds[1:]
	}
	if len(p.thresholds) == 0 {
		return false
	}
	w := new(workspace) // a separate one, so that it is freed when a stronger factor replaces this
	clustered := newSchur(w, p.system, p.system.clusters(w, p.thresholds[0]))
	clustered.assemble()
	factors, ok := newBlockCholesky(w, &clustered.sparse, p.tiedBlocks(w, clustered), maxWork)
	for !ok && p.sizeLimit > 1 { // halving it takes away seven eighths of the work, or more
		p.sizeLimit = min(p.sizeLimit/2, maxBlock)
		factors, ok = newBlockCholesky(w, &clustered.sparse, p.tiedBlocks(w, clustered), maxWork)
	}
	if !ok || p.thresholds[0] == 0 {
		p.thresholds = nil
	}
	if ok {
		p.blockCholesky, p.clustered, p.current = factors, clustered, true
		p.factor(ctx)
	}
	return ok
}

// tiedBlocks joins the caller's blocks that a matrix couples. A row with room joins none.
func (p *preconditioner) tiedBlocks(w *workspace, matrix *schur) buckets {
	hasRoom := func(i int32) bool {
		return p.thresholds[0] > 0 && p.system.diagonal[i] > roomShare*matrix.value[matrix.start[i]]
	}
	joined, sizes := newForest(w, p.count), make([]int, p.count)
	for _, block := range p.blocks {
		sizes[block]++
	}
	for i, block := range p.blocks {
		if index, _ := matrix.row(i); !hasRoom(int32(i)) {
			for _, other := range index {
				a, b := joined.root(block), joined.root(p.blocks[other])
				if size := sizes[a] + sizes[b]; a != b && size <= p.sizeLimit && !hasRoom(other) {
					joined.join(a, b)
					sizes[min(a, b)] = size
				}
			}
		}
	}
	merged, count := joined.labels()
	labels := make([]int32, len(p.blocks))
	for i, block := range p.blocks {
		labels[i] = merged[block]
	}
	return bucket(w, labels, count)
}

// clusters labels the variables, so that those of a group whose variance inflation exceeds the threshold are together.
// That is how many times more freely a variable moves when the others may make way than when they are held: its
// diagonal entry of C times that of the Hessian. It is near 1 while the rows have room, or the variable is at a bound.
func (s *newton) clusters(w *workspace, threshold float64) []int32 {
	labels := newForest(w, s.n)
	for _, g := range s.groups {
		c, first := s.inverseHessian.value[s.inverseHessian.start[g.first]:], g.first+g.size
		for k := range g.size {
			if j := g.first + k; threshold == 0 || c[k*g.size+k]*s.localHessian(int(j)) > threshold {
				first = min(first, j)
				labels[j] = first
			}
		}
	}
	return labels
}

// localHessian returns variable j's diagonal entry of C⁻¹.
func (s *newton) localHessian(j int) float64 {
	entry := 1 / s.scaling[j]
	rows, values := s.transposed.row(j)
	for e, i := range rows {
		if int(i) >= s.kept {
			entry += square(values[e]) / s.diagonal[i]
		}
	}
	return entry
}
