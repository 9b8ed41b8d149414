package lsq

// buckets lists items by label: those with label k are items[start[k]:start[k+1]].
type buckets struct{ start, items []int32 }

// bucket sorts the indices of labels, each below count, by their label and then ascending.
// Negative labels are left out.
func bucket(w *workspace, labels []int32, count int) buckets {
	start := w.list(count + 2)
	for _, label := range labels {
		if label >= 0 {
			start[label+2]++
		}
	}
	for k := range count {
		start[k+2] += start[k+1]
	}
	items := w.list(int(start[count+1]))
	for i, label := range labels {
		if label >= 0 {
			items[start[label+1]] = int32(i)
			start[label+1]++
		}
	}
	return buckets{start[:count+1], items}
}

func (b buckets) count() int       { return len(b.start) - 1 }
func (b buckets) of(k int) []int32 { return b.items[b.start[k]:b.start[k+1]] }

// add appends a bucket.
func (b *buckets) add(items []int32) {
	b.items = append(b.items, items...)
	b.start = append(b.start, int32(len(b.items)))
}

// owners returns the bucket that each place in items belongs to, for the first so many buckets.
func (b buckets) owners(w *workspace, count int) []int32 {
	owner := w.list(int(b.start[count]))
	for k := range count {
		for at := b.start[k]; at < b.start[k+1]; at++ {
			owner[at] = int32(k)
		}
	}
	return owner
}

// invert returns, for each item, the buckets that have it. There are as many items to choose from as buckets.
func (b buckets) invert(w, scratch *workspace) buckets {
	owner, inverse := b.owners(scratch, b.count()), bucket(w, b.items, b.count())
	for i, at := range inverse.items {
		inverse.items[i] = owner[at]
	}
	return inverse
}

// A forest is a union-find structure in which the root of a set is its least member.
type forest []int32

func newForest(w *workspace, n int) forest {
	f := w.list(n)
	for i := range f {
		f[i] = int32(i)
	}
	return f
}

func (f forest) root(i int32) int32 {
	for f[i] != i {
		f[i] = f[f[i]]
		i = f[i]
	}
	return i
}

func (f forest) join(i, j int32) {
	i, j = f.root(i), f.root(j)
	f[max(i, j)] = min(i, j)
}

func (f forest) joinTerms(terms []Term) {
	for _, t := range terms {
		f.join(terms[0].Variable, t.Variable)
	}
}

// labels numbers the sets in the order of their least members. It uses up the forest.
func (f forest) labels() (labels []int32, count int) {
	for i, parent := range f {
		if int(parent) == i {
			f[i] = int32(count)
			count++
		} else {
			f[i] = f[parent] // which is less than i, and so is a label by now
		}
	}
	return f, count
}
