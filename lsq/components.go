package lsq

import "slices"

// A component is a set of variables and rows that shares nothing with the rest of a problem. Solved apart, each
// gets its own step lengths and accuracy, and fits the cache better.
type component struct{ variables, rows []int32 }

// split returns the components of p, the largest first, and each variable's index within its component.
func split(w *workspace, p *Problem) (components []component, position []int32) {
	linked := newForest(w, len(p.Variables))
	for i := range p.Rows {
		if r := &p.Rows[i]; r.hasEffect() {
			linked.joinTerms(r.Terms)
		}
	}
	ofVariable, count := linked.labels()
	count = max(count, 1)
	ofRow := w.list(len(p.Rows)) // rows without terms go with the first component
	for i := range p.Rows {
		if r := &p.Rows[i]; !r.hasEffect() {
			ofRow[i] = none
		} else if len(r.Terms) > 0 {
			ofRow[i] = ofVariable[r.Terms[0].Variable]
		}
	}
	variables, rows := bucket(w, ofVariable, count), bucket(w, ofRow, count)
	components, position = make([]component, count), ofVariable
	for k := range components {
		components[k] = component{variables.of(k), rows.of(k)}
		for at, j := range components[k].variables {
			position[j] = int32(at)
		}
	}
	slices.SortStableFunc(components, func(a, b component) int { return len(b.variables) - len(a.variables) })
	return components, position
}
