// Package mip builds mixed-integer programs, writes them as MPS, and has an installed solver (CBC or HiGHS) solve them.
//
// A program is always a minimisation. It may have a quadratic objective if it is only to be written.
package mip

import (
	"fmt"
	"math"
)

// A Var is a variable of a Model. Variables are numbered from 0 as they are added, so a Var indexes a solution.
type Var int32

// A Term is a multiple of a variable.
type Term struct {
	Var  Var
	Coef float64
}

// Times returns the term coef × v.
func (v Var) Times(coef float64) Term { return Term{v, coef} }

// A Model is a program in the making. The zero value is empty and ready for use.
//
// Variables and rows take a label for the file's human reader. Labels may repeat and hold any text: the writer makes
// each a valid, unique name. Sharing one label among many costs no memory. A bound that does not apply is infinite.
type Model struct {
	Name     string
	Constant float64 // added to the objective

	columns  []column
	rows     []row
	vars     []Var     // of all rows' terms, row after row
	coefs    []float64 // beside vars
	products []product
}

type column struct {
	label           string
	low, high, cost float64
	integer         bool
}

type row struct {
	label     string
	low, high float64
	end       int // of its terms in Model.vars
}

// A product is the objective's term coef × a × b, with a ≤ b.
type product struct {
	a, b Var
	coef float64
}

// Continuous adds a variable between two bounds, with its cost in the objective.
func (m *Model) Continuous(label string, low, high, cost float64) Var {
	m.columns = append(m.columns, column{label: label, low: low, high: high, cost: cost})
	return Var(len(m.columns) - 1)
}

// Integer adds a variable that takes whole values between two bounds.
func (m *Model) Integer(label string, low, high, cost float64) Var {
	v := m.Continuous(label, low, high, cost)
	m.columns[v].integer = true
	return v
}

// Binary adds a variable that is 0 or 1.
func (m *Model) Binary(label string, cost float64) Var { return m.Integer(label, 0, 1, cost) }

// AddCost adds coef × v to the objective.
func (m *Model) AddCost(v Var, coef float64) { m.columns[v].cost += coef }

// AddProduct adds coef × a × b to the objective. For a square, give the same variable twice.
func (m *Model) AddProduct(a, b Var, coef float64) {
	m.products = append(m.products, product{min(a, b), max(a, b), coef})
}

// Between requires low ≤ Σ terms ≤ high. Terms of the same variable add up. The terms are copied.
func (m *Model) Between(label string, low, high float64, terms ...Term) {
	for _, t := range terms {
		m.vars, m.coefs = append(m.vars, t.Var), append(m.coefs, t.Coef)
	}
	m.rows = append(m.rows, row{label, low, high, len(m.vars)})
}

// AtMost requires Σ terms ≤ limit.
func (m *Model) AtMost(label string, limit float64, terms ...Term) {
	m.Between(label, math.Inf(-1), limit, terms...)
}

// AtLeast requires Σ terms ≥ limit.
func (m *Model) AtLeast(label string, limit float64, terms ...Term) {
	m.Between(label, limit, math.Inf(1), terms...)
}

// Equal requires Σ terms = value.
func (m *Model) Equal(label string, value float64, terms ...Term) {
	m.Between(label, value, value, terms...)
}

// Vars returns the number of variables, which is the length of a solution.
func (m *Model) Vars() int { return len(m.columns) }

// Rows returns the number of constraints.
func (m *Model) Rows() int { return len(m.rows) }

// Objective returns the objective at x.
func (m *Model) Objective(x []float64) float64 {
	sum := m.Constant
	for v, c := range m.columns {
		sum += c.cost * x[v]
	}
	for _, p := range m.products {
		sum += p.coef * x[p.a] * x[p.b]
	}
	return sum
}

// Check returns an error that names the first bound, integrality or row that x misses by more than tolerance.
func (m *Model) Check(x []float64, tolerance float64) error {
	if len(x) != len(m.columns) {
		return fmt.Errorf("%d values for %d variables", len(x), len(m.columns))
	}
	within := func(value, low, high float64) bool { return low-tolerance <= value && value <= high+tolerance }
	for v, c := range m.columns {
		if !within(x[v], c.low, c.high) {
			return fmt.Errorf("variable %s is %g, outside [%g, %g]", m.appendVar(nil, Var(v)), x[v], c.low, c.high)
		}
		if whole := math.Round(x[v]); c.integer && !within(x[v], whole, whole) {
			return fmt.Errorf("variable %s is %g, not whole", m.appendVar(nil, Var(v)), x[v])
		}
	}
	k := 0
	for i, r := range m.rows {
		sum := 0.0
		for ; k < r.end; k++ {
			sum += m.coefs[k] * x[m.vars[k]]
		}
		if !within(sum, r.low, r.high) {
			return fmt.Errorf("row %s is %g, outside [%g, %g]", m.appendRow(nil, i), sum, r.low, r.high)
		}
	}
	return nil
}
