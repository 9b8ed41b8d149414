package lsq

import "slices"

// A component is a set of variables and rows that shares nothing with the rest of a problem. Solved apart, each
// gets its own step lengths and accuracy, and fits the cache better.
type component struct{ variables, rows []int32 }

// split returns the components of p, the largest first, and each variable's index within its component.
func split(p *Problem) (components []component, position []int32) {
	linked := newForest(len(p.Variables))
	for i := range p.Rows {
		if r := &p.Rows[i]; r.hasEffect() {
			linked.joinTerms(r.Terms)
		}
	}
	ofVariable, count := linked.labels()
	count = max(count, 1)
	ofRow := make([]int32, len(p.Rows)) // rows without terms go with the first component
	for i := range p.Rows {
		if r := &p.Rows[i]; !r.hasEffect() {
			ofRow[i] = none
		} else if len(r.Terms) > 0 {
			ofRow[i] = ofVariable[r.Terms[0].Variable]
		}
	}
	variables, rows := bucket(ofVariable, count), bucket(ofRow, count)
	components, position = make([]component, count), make([]int32, len(p.Variables))
	for k := range components {
		components[k] = component{variables.of(k), rows.of(k)}
		for at, j := range components[k].variables {
			position[j] = int32(at)
		}
	}
	slices.SortStableFunc(components, func(a, b component) int { return len(b.variables) - len(a.variables) })
	return components, position
}

// extract returns the component as a problem of its own.
func (c component) extract(p *Problem, position []int32) *Problem {
	if len(c.variables) == len(p.Variables) && len(c.rows) == len(p.Rows) {
		return p
	}
	sub := &Problem{make([]Variable, len(c.variables)), make([]Row, len(c.rows))}
	for at, j := range c.variables {
		sub.Variables[at] = p.Variables[j]
	}
	entries := 0
	for _, i := range c.rows {
		entries += len(p.Rows[i].Terms)
	}
	terms := make([]Term, 0, entries)
	for at, i := range c.rows {
		first := len(terms)
		for _, t := range p.Rows[i].Terms {
			terms = append(terms, Term{position[t.Variable], t.Coefficient})
		}
		sub.Rows[at] = p.Rows[i]
		sub.Rows[at].Terms = terms[first:]
	}
	return sub
}
