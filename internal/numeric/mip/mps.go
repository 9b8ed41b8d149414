package mip

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
)

const (
	objectiveRow = "objective"
	longestLabel = 48
)

// WriteMPS writes m in free-format MPS, a line at a time. A quadratic objective goes into a QUADOBJ section, and the
// constant is the negated right-hand side of the objective row, as Clp, CBC, HiGHS, CPLEX and Gurobi expect.
func (m *Model) WriteMPS(w io.Writer) error { return m.write(w, m.Constant) }

func (m *Model) write(w io.Writer, constant float64) error {
	if err := m.checkBounds(); err != nil {
		return err
	}
	f := &mpsFile{Model: m, out: bufio.NewWriterSize(w, 1<<16)}
	// Without the word FREE, the COIN-OR reader guesses the format line by line.
	f.heading("NAME " + string(appendLabel(nil, cmp.Or(m.Name, "model"))) + " FREE")
	f.writeRows()
	f.writeColumns()
	f.writeRightHandSides(constant)
	f.writeRanges()
	f.writeBounds()
	f.writeProducts()
	f.heading("ENDATA")
	return cmp.Or(f.err, f.out.Flush())
}

// checkBounds rejects crossed bounds, which MPS would silently turn into something else.
func (m *Model) checkBounds() error {
	for v, c := range m.columns {
		if !(c.low <= c.high) {
			return fmt.Errorf("variable %s has the bounds [%g, %g]", m.appendVar(nil, Var(v)), c.low, c.high)
		}
	}
	for i, r := range m.rows {
		if !(r.low <= r.high) {
			return fmt.Errorf("row %s has the bounds [%g, %g]", m.appendRow(nil, i), r.low, r.high)
		}
	}
	return nil
}

func (m *Model) appendVar(b []byte, v Var) []byte {
	return appendName(b, cmp.Or(m.columns[v].label, "x"), int(v))
}

func (m *Model) appendRow(b []byte, i int) []byte {
	return appendName(b, cmp.Or(m.rows[i].label, "r"), i)
}

// appendName ends a name with its index, which makes it unique and lets a solution be read back.
func appendName(b []byte, label string, index int) []byte {
	return strconv.AppendInt(append(appendLabel(b, label), '_'), int64(index), 10)
}

// appendLabel keeps the characters that every reader takes in a name.
func appendLabel(b []byte, label string) []byte {
	for i := range min(len(label), longestLabel) {
		c := label[i]
		if letter := 'a' <= c|0x20 && c|0x20 <= 'z'; !letter && (i == 0 || c != '.' && (c < '0' || c > '9')) {
			c = '_'
		}
		b = append(b, c)
	}
	return b
}

// An mpsFile builds each line from fields in one reused buffer.
type mpsFile struct {
	*Model
	out  *bufio.Writer
	line []byte
	err  error
}

func (f *mpsFile) word(s string) *mpsFile {
	f.line = append(append(f.line, ' '), s...)
	return f
}

func (f *mpsFile) variable(v Var) *mpsFile {
	f.line = f.appendVar(append(f.line, ' '), v)
	return f
}

func (f *mpsFile) row(i int) *mpsFile {
	f.line = f.appendRow(append(f.line, ' '), i)
	return f
}

func (f *mpsFile) number(x float64) *mpsFile {
	if f.err == nil && (math.IsNaN(x) || math.IsInf(x, 0)) {
		f.err = fmt.Errorf("the entry for%s is %g", f.line, x)
	}
	f.line = strconv.AppendFloat(append(f.line, ' '), x, 'g', -1, 64)
	return f
}

func (f *mpsFile) end() {
	f.line = append(f.line, '\n')
	if _, err := f.out.Write(f.line); f.err == nil {
		f.err = err
	}
	f.line = f.line[:0]
}

func (f *mpsFile) heading(s string) {
	f.line = append(f.line, s...)
	f.end()
}

// sense returns a row's type and right-hand side. A row with two bounds is an L row with a range.
func (r row) sense() (kind string, rhs float64) {
	switch {
	case r.low == r.high:
		return "E", r.low
	case !math.IsInf(r.high, 1):
		return "L", r.high
	case !math.IsInf(r.low, -1):
		return "G", r.low
	}
	return "N", 0
}

func (f *mpsFile) writeRows() {
	f.heading("ROWS")
	f.word("N").word(objectiveRow).end()
	for i, r := range f.rows {
		if f.err != nil {
			return
		}
		kind, _ := r.sense()
		f.word(kind).row(i).end()
	}
}

// byColumn returns the matrix by columns: variable v has the entries from starts[v] up to starts[v+1].
func (m *Model) byColumn() (starts []int, rows []int32, coefs []float64) {
	starts = make([]int, len(m.columns)+2)
	for _, v := range m.vars {
		starts[v+2]++
	}
	for v := 2; v < len(starts); v++ {
		starts[v] += starts[v-1]
	}
	rows, coefs = make([]int32, len(m.vars)), make([]float64, len(m.vars))
	k := 0
	for i, r := range m.rows {
		for ; k < r.end; k++ {
			next := &starts[m.vars[k]+1]
			rows[*next], coefs[*next] = int32(i), m.coefs[k]
			*next++
		}
	}
	return starts, rows, coefs
}

func (f *mpsFile) writeColumns() {
	f.heading("COLUMNS")
	starts, rows, coefs := f.byColumn()
	integer := false
	for i, c := range f.columns {
		if f.err != nil {
			return
		}
		if c.integer != integer {
			integer = c.integer
			f.marker(integer)
		}
		f.writeColumn(Var(i), rows[starts[i]:starts[i+1]], coefs[starts[i]:starts[i+1]])
	}
	if integer {
		f.marker(false)
	}
}

func (f *mpsFile) writeColumn(v Var, rows []int32, coefs []float64) {
	declared, sum := false, 0.0
	for k, i := range rows {
		sum += coefs[k]
		if k+1 < len(rows) && rows[k+1] == i {
			continue
		}
		if sum != 0 {
			f.variable(v).row(int(i)).number(sum).end()
			declared, sum = true, 0
		}
	}
	if cost := f.columns[v].cost; cost != 0 || !declared {
		f.variable(v).word(objectiveRow).number(cost).end()
	}
}

func (f *mpsFile) marker(integer bool) {
	kind := "'INTEND'"
	if integer {
		kind = "'INTORG'"
	}
	f.word("marker").word("'MARKER'").word(kind).end()
}

func (f *mpsFile) writeRightHandSides(constant float64) {
	f.heading("RHS")
	if constant != 0 {
		f.word("rhs").word(objectiveRow).number(-constant).end()
	}
	for i, r := range f.rows {
		if _, rhs := r.sense(); rhs != 0 {
			f.word("rhs").row(i).number(rhs).end()
		}
	}
}

func (f *mpsFile) writeRanges() {
	ranged := func(r row) bool { return r.low < r.high && !math.IsInf(r.high-r.low, 1) }
	if !slices.ContainsFunc(f.rows, ranged) {
		return
	}
	f.heading("RANGES")
	for i, r := range f.rows {
		if ranged(r) {
			f.word("range").row(i).number(r.high - r.low).end()
		}
	}
}

func (f *mpsFile) writeBounds() {
	f.heading("BOUNDS")
	for i, c := range f.columns {
		bound := func(kind string) *mpsFile { return f.word(kind).word("bound").variable(Var(i)) }
		noLow, noHigh := math.IsInf(c.low, -1), math.IsInf(c.high, 1)
		switch {
		case c.low == c.high:
			bound("FX").number(c.low).end()
			continue
		case noLow && noHigh:
			bound("FR").end()
			continue
		case noLow:
			bound("MI").end()
		case c.low != 0:
			bound("LO").number(c.low).end()
		}
		if !noHigh {
			bound("UP").number(c.high).end()
		} else if c.integer {
			bound("PL").end() // some readers would give it the upper bound 1
		}
	}
}

// writeProducts writes one triangle of Q, for the objective ½ xᵀQx.
func (f *mpsFile) writeProducts() {
	if len(f.products) == 0 {
		return
	}
	f.heading("QUADOBJ")
	order := func(p, q product) int { return cmp.Or(cmp.Compare(p.a, q.a), cmp.Compare(p.b, q.b)) }
	products := f.products
	if !slices.IsSortedFunc(products, order) {
		products = slices.SortedStableFunc(slices.Values(products), order)
	}
	sum := 0.0
	for k, p := range products {
		sum += p.coef
		if k+1 < len(products) && order(p, products[k+1]) == 0 {
			continue
		}
		if p.a == p.b {
			sum *= 2
		}
		if sum != 0 {
			f.variable(p.a).variable(p.b).number(sum).end()
		}
		sum = 0
	}
}
