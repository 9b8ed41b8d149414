package lsq

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

const (
	// maxBlock is the most rows that are factored together. Ordering them takes the square of that in bits: 8 MB.
	maxBlock = 8192
	// maxMerged is the most rows that merging puts together: merged blocks fill in, and then cost the cube, which
	// is about 3e9 operations for each factorisation at this size.
	maxMerged = 2048
	// mergeGrowth is how many times larger the largest block may become in one merge. It is empirical.
	mergeGrowth = 4
)

// numberBlocks sorts rows by the caller's block numbers, and cuts up blocks that are too large.
func numberBlocks(names []int32) buckets {
	type open struct{ label, size int32 }
	blocks, labels, count := map[int32]open{}, make([]int32, len(names)), 0
	for i, name := range names {
		b, ok := blocks[name]
		if !ok || b.size == maxBlock {
			b = open{label: int32(count)}
			count++
		}
		b.size++
		blocks[name], labels[i] = b, b.label
	}
	return bucket(labels, count)
}

// mergeBlocks joins blocks, the most strongly coupled first, into ones up to mergeGrowth times the size of the largest.
// It reports whether any could be joined.
func mergeBlocks(matrix *sparse, blocks buckets) (buckets, bool) {
	labels, sizes := make([]int32, matrix.rows()), make([]int, blocks.count())
	for k := range sizes {
		sizes[k] = len(blocks.of(k))
		for _, i := range blocks.of(k) {
			labels[i] = int32(k)
		}
	}
	limit, joined := min(mergeGrowth*slices.Max(sizes), maxMerged), newForest(len(sizes))
	for _, pair := range coupledPairs(matrix, labels) {
		if a, b := joined.root(pair[0]), joined.root(pair[1]); a != b && sizes[a]+sizes[b] <= limit {
			joined.join(a, b)
			sizes[min(a, b)] = sizes[a] + sizes[b]
		}
	}
	merged, count := joined.labels()
	for i, k := range labels {
		labels[i] = merged[k]
	}
	return bucket(labels, count), count < len(sizes)
}

// coupledPairs lists the pairs of blocks that touch, by falling sum of squared correlations between their rows.
func coupledPairs(matrix *sparse, labels []int32) [][2]int32 {
	strength := map[[2]int32]float64{}
	for i, a := range labels {
		index, value := matrix.row(i)
		for at, other := range index {
			if b := labels[other]; a < b {
				strength[[2]int32{a, b}] += square(value[at]) / math.Abs(value[0]*matrix.value[matrix.start[other]])
			}
		}
	}
	return slices.SortedFunc(maps.Keys(strength), func(p, q [2]int32) int {
		return cmp.Or(cmp.Compare(strength[q], strength[p]), slices.Compare(p[:], q[:]))
	})
}
