package lsq

import "context"

// A preconditioner is a Cholesky factor of a sparser matrix that is close to the Schur complement S.
//
// At first that is the caller's blocks on the diagonal of S, which serve while the local rows have room. Once those
// bind, they tie the blocks together, but each through only the few variables that are off their bounds. The
// preconditioner then keeps just those ties. It is the idea of the spanning tree preconditioners for network flows,
// with a threshold in place of the tree.
type preconditioner struct {
	*blockCholesky
	system    *newton
	blocks    []int32 // the caller's block of each row, numbered from 0
	count     int     // of those
	clustered *schur  // the matrix that is factored, if it is not S
	threshold float64 // the least squared correlation that counts as a tie
	sizeLimit int     // the most rows that ties may join
	current   bool    // the ties were chosen at the present point
	exhausted bool    // no stronger one can be had
}

const (
	// maxBlock is the most rows that are factored together, which bounds the fill. It is empirical.
	maxBlock = 8192
	// The first threshold is the squared correlation among three equal variables in a row that binds. Each time that it
	// falls it does so by a factor, and below the least it is 0, which makes the factor exact. These two are empirical.
	firstThreshold, thresholdFactor, leastThreshold = 0.25, 10, 1e-4
	// maxWork is the most operations that factoring a block of tied ones may take: about a second, or what 2,048 dense
	// rows need.
	maxWork = 3e9
)

func newPreconditioner(system *newton) *preconditioner {
	w := system.workspace
	p := &preconditioner{system: system, threshold: firstThreshold, sizeLimit: maxBlock}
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
	if p.exhausted {
		return false
	}
	if p.current {
		if p.threshold /= thresholdFactor; p.threshold < leastThreshold {
			p.threshold = 0
		}
	}
	w := new(workspace) // its own, which goes when a stronger one takes its place
	clustered := newSchur(w, p.system, p.system.clusters(w, p.threshold))
	clustered.assemble()
	factors, ok := newBlockCholesky(w, &clustered.sparse, p.tiedBlocks(w, clustered), maxWork)
	for !ok && p.sizeLimit > 1 { // halving it takes away seven eighths of the work, or more
		p.sizeLimit /= 2
		factors, ok = newBlockCholesky(w, &clustered.sparse, p.tiedBlocks(w, clustered), maxWork)
	}
	if p.exhausted = !ok || p.threshold == 0; ok {
		p.blockCholesky, p.clustered, p.current = factors, clustered, true
		p.factor(ctx)
	}
	return ok
}

// tiedBlocks joins the caller's blocks that a matrix couples. A row with room, whose own diagonal term D outweighs
// the rest, joins none.
func (p *preconditioner) tiedBlocks(w *workspace, matrix *schur) buckets {
	hasRoom := func(i int32) bool {
		return p.threshold > 0 && p.system.diagonal[i] > p.threshold*matrix.value[matrix.start[i]]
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

// clusters labels the variables so that any two whose squared correlation in C reaches the threshold are together.
func (l *locals) clusters(w *workspace, threshold float64) []int32 {
	joined := newForest(w, l.n)
	for _, g := range l.groups {
		c := l.inverseHessian.value[l.inverseHessian.start[g.first]:]
		for j := range g.size {
			for k := range j {
				if tie := square(c[j*g.size+k]); threshold == 0 || tie > threshold*c[j*g.size+j]*c[k*g.size+k] {
					joined.join(g.first+j, g.first+k)
				}
			}
		}
	}
	labels, _ := joined.labels()
	return labels
}
