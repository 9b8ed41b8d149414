package lsq

import (
	"cmp"
	"slices"
)

// A part is a set of variables and rows that shares nothing with the rest of a problem. Solved apart, each part
// gets its own step lengths and accuracy, and fits the cache better.
type part struct{ variables, rows []int32 }

// split returns the parts of p, the largest first, and each variable's index within its part.
func split(p *Problem) (parts []part, position []int32) {
	linked := newForest(len(p.Variables))
	for i := range p.Rows {
		linked.joinTerms(p.Rows[i].Terms)
	}
	ofVariable, count := linked.labels()
	count = max(count, 1)
	ofRow := make([]int32, len(p.Rows)) // rows without terms go with the first part
	for i := range p.Rows {
		if terms := p.Rows[i].Terms; len(terms) > 0 {
			ofRow[i] = ofVariable[terms[0].Variable]
		}
	}
	variables, rows := bucket(ofVariable, count), bucket(ofRow, count)
	parts, position = make([]part, count), make([]int32, len(p.Variables))
	for k := range parts {
		parts[k] = part{variables.of(k), rows.of(k)}
		for at, j := range parts[k].variables {
			position[j] = int32(at)
		}
	}
	slices.SortStableFunc(parts, func(a, b part) int { return cmp.Compare(len(b.variables), len(a.variables)) })
	return parts, position
}

// extract returns the part as a problem of its own.
func (pt part) extract(p *Problem, position []int32) *Problem {
	if len(pt.variables) == len(p.Variables) {
		return p
	}
	sub := &Problem{make([]Variable, len(pt.variables)), make([]Row, len(pt.rows))}
	for at, j := range pt.variables {
		sub.Variables[at] = p.Variables[j]
	}
	entries := 0
	for _, i := range pt.rows {
		entries += len(p.Rows[i].Terms)
	}
	terms := make([]Term, 0, entries)
	for at, i := range pt.rows {
		first := len(terms)
		for _, t := range p.Rows[i].Terms {
			terms = append(terms, Term{position[t.Variable], t.Coefficient})
		}
		sub.Rows[at] = p.Rows[i]
		sub.Rows[at].Terms = terms[first:]
	}
	return sub
}
