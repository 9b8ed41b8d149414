package formulate

import (
	"math"
	"slices"

	"grantplan/lsq"
)

// newProblem states the rules and the objective on a layout's variables.
func newProblem(in *inputs, l *layout) *problem {
	rows := len(l.pools) + len(in.Packages) + len(l.projects) // most of them
	for i := range l.people {
		rows += len(l.people[i].steadySpans)
	}
	w := newRowWriter(len(l.allocations)+int(l.outlets), rows)
	w.meanCost = in.meanCost
	for range l.allocations {
		w.addVariable()
	}

	people := personRows{in: in, layout: l, w: w, cells: cellRows{in, l, w}, limits: limitRows{in: in, w: w}}
	for i := range l.people {
		people.addPerson(&l.people[i])
	}

	w.firstOutlet = int32(len(w.Variables))
	for range l.outlets {
		w.addVariable()
	}
	projects := projectRows{in, l, w}
	for i := range l.projects {
		projects.addProject(&l.projects[i])
	}
	return &w.problem
}

// A rowWriter builds a problem one row at a time. It knows no rule.
type rowWriter struct {
	problem
	terms     []lsq.Term // of the row being built
	spare     []lsq.Term // room for the terms of rows to come
	mergeFrom int        // first row that the next may be merged with
}

// newRowWriter makes room for so many variables and rows.
func newRowWriter(variables, rows int) *rowWriter {
	return &rowWriter{problem: problem{
		Problem:  lsq.Problem{Variables: make([]lsq.Variable, 0, variables), Rows: make([]lsq.Row, 0, rows)},
		meanings: make([]meaning, 0, rows),
	}}
}

func (w *rowWriter) addVariable() int32 {
	w.Variables = append(w.Variables, lsq.Variable{Upper: math.Inf(1)})
	return int32(len(w.Variables) - 1)
}

// term adds to the row being built.
func (w *rowWriter) term(variable int32, coefficient float64) {
	w.terms = append(w.terms, lsq.Term{Variable: variable, Coefficient: coefficient})
}

// beginRule starts the rows of one rule. Those that turn out equal in several worlds are merged.
func (w *rowWriter) beginRule() { w.mergeFrom = len(w.Rows) }

// addRow ends the row being built.
func (w *rowWriter) addRow(row lsq.Row, means meaning) {
	const window = 32 // merging only saves time, so the search for an equal row need not be complete
	terms := w.terms
	w.terms = w.terms[:0]
	if row.Below == 0 && row.Above == 0 {
		return
	}
	for i := w.mergeFrom; i < min(w.mergeFrom+window, len(w.Rows)); i++ {
		if r := &w.Rows[i]; r.Lower == row.Lower && r.Upper == row.Upper && slices.Equal(r.Terms, terms) {
			r.Below += row.Below
			r.Above += row.Above
			return
		}
	}
	if len(terms) > len(w.spare) {
		w.spare = make([]lsq.Term, max(len(terms), min(len(w.Variables), 1<<16)))
	}
	n := copy(w.spare, terms)
	row.Terms, w.spare = w.spare[:n:n], w.spare[n:]
	if n := len(w.meanings); n == cap(w.meanings) { // outcomes multiply the rows, and append would grow them slowly
		w.Rows, w.meanings = slices.Grow(w.Rows, n), slices.Grow(w.meanings, n)
	}
	w.Rows, w.meanings = append(w.Rows, row), append(w.meanings, means)
}

// addSquare adds weight × (sum − target)² to the objective, for the sum being built.
func (w *rowWriter) addSquare(target, weight float64, means meaning) {
	if len(w.terms) > 1 || weight == 0 {
		w.addRow(exactly(target, weight, lsq.Local), means)
		return
	}
	// Two squares in one variable are one square and a constant.
	v := &w.Variables[w.terms[0].Variable]
	share := weight / (v.Weight + weight)
	w.constant += v.Weight * share * (target - v.Target) * (target - v.Target)
	v.Target += share * (target - v.Target)
	v.Weight += weight
	w.terms = w.terms[:0]
}
