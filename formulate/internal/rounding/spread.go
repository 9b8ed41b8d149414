package rounding

import (
	"cmp"
	"math"
	"slices"

	"grantplan/portfolio"
)

// plan spreads each figure's steps over the months of its span.
//
// Every month gets the same, and the steps left over go to consecutive months, each figure going on where the last
// one stopped and wrapping round at the end: McNaughton's rule. So a figure changes at most twice in a span, and any
// run of figures has the same sum in every month, give or take a step. A monthly limit that holds for the span as a
// whole therefore holds in each of its months.
func (n *network) plan() portfolio.Plan {
	hours := make([]float64, n.months)
	slices.SortStableFunc(n.spans, func(a, b spanCells) int { return cmp.Compare(a.first, b.first) })
	var figures []figureID
	for _, s := range n.spans {
		slices.SortStableFunc(s.leaves, n.compareLeaves)
		figures = figures[:0]
		for _, v := range s.leaves {
			figures = append(figures, n.nodes[v].figures...)
		}
		next := n.steadiestStart(figures, s.months, hours)
		for _, id := range figures {
			f := &n.figures[id]
			for k := range s.months {
				hours[f.at+k] = n.hours(f.stepsIn(k, next))
			}
			next = (next + f.count) % s.months
		}
	}
	lines := slices.Clone(n.unrounded.Lines)
	for _, l := range n.lines {
		length := len(lines[l.index].Hours)
		lines[l.index].Hours = hours[l.at:][:length:length]
	}
	return portfolio.Plan{Lines: lines}
}

// stepsIn returns a figure's steps in the kth month of its span, if those left over begin in the month start.
func (f *figure) stepsIn(k, start int32) int32 {
	if (k-start+f.months)%f.months < f.count%f.months {
		return f.count/f.months + 1
	}
	return f.count / f.months
}

// steadiestStart returns the month of a span at which to begin, so that its figures change least, in the span and at
// its ends. Hours holds the earlier spans.
func (n *network) steadiestStart(figures []figureID, months int32, hours []float64) (best int32) {
	for start, fewest := int32(0), math.MaxInt; start < months && fewest > 0; start++ {
		changes, next := 0, start
		for _, id := range figures {
			if f := &n.figures[id]; f.count%months != 0 {
				changes += n.changes(id, f.stepsIn(0, next), f.stepsIn(months-1, next), hours)
				next = (next + f.count) % months
			}
		}
		if changes < fewest {
			best, fewest = start, changes
		}
	}
	return best
}

// changes counts how often a figure with steps left over changes, given the steps of its first and last month.
func (n *network) changes(id figureID, first, last int32, hours []float64) int {
	changes := 1
	if first == last {
		changes++
	}
	if f := &n.figures[id]; f.goesOn && hours[f.at-1] != n.hours(first) {
		changes++
	}
	if next := n.goingOn(id); next != nil && last != next.level(1) && last != next.level(-1) {
		changes++
	}
	return changes
}

// goingOn returns the figure that goes on from one in the next span, or nil.
func (n *network) goingOn(id figureID) *figure {
	if int(id)+1 < len(n.figures) && n.figures[id+1].goesOn {
		return &n.figures[id+1]
	}
	return nil
}

// compareLeaves puts the leaves of the base world first, so that what a hard rule counts is a run of figures.
// They are in order of project already.
func (n *network) compareLeaves(a, b nodeID) int {
	tentative := func(v nodeID) int {
		if n.exists(v, 0) && n.model.Portfolio.Projects[n.nodes[v].project].Committed() {
			return 0
		}
		return 1
	}
	return cmp.Compare(tentative(a), tentative(b))
}
