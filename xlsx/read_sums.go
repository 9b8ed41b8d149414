package xlsx

import (
	"math"

	"grantplan/internal/workbook/grid"
)

// figures returns the quantities of a record, with 0 for everything else.
func (r *reader) figures(s *source, rec record, into []float64) []float64 {
	clear(into)
	for i, cell := range rec.cells {
		if cell == nil || !s.decl.Columns[i].Kind.IsNumber() {
			continue
		}
		into[i] = cell.Number
		if cell.Kind == grid.Text {
			into[i] = r.parseNumber(cell.Text).Under(r.numbers.convention())
		}
	}
	return into
}

// runningSums adds up each column, over the whole table and since the last total.
type runningSums struct {
	all, group subtotal
	scratch    []float64
}

type subtotal struct {
	rows int
	sums []float64
}

func newRunningSums(columns int) *runningSums {
	zeros := func() []float64 { return make([]float64, columns) }
	return &runningSums{subtotal{sums: zeros()}, subtotal{sums: zeros()}, zeros()}
}

func (t *runningSums) add(figures []float64) {
	for _, s := range []*subtotal{&t.all, &t.group} {
		s.rows++
		for i, x := range figures {
			s.sums[i] += x
		}
	}
}

func (t *runningSums) endGroup() {
	t.group.rows = 0
	clear(t.group.sums)
}

// match returns the number of rows whose sums the figures are, or 0. If loosely, one figure is enough, as the others
// may be averages.
func (t *runningSums) match(figures []float64, loosely bool) int {
	return max(t.all.match(figures, loosely), t.group.match(figures, loosely))
}

// match allows for sums that were rounded and typed in. One row is easily equalled, so then every figure must agree.
func (s *subtotal) match(figures []float64, loosely bool) int {
	agree, differ := 0, 0
	for i, x := range figures {
		switch {
		case x == 0:
		case math.Abs(x-s.sums[i]) <= 1e-4*math.Abs(x):
			agree++
		default:
			differ++
		}
	}
	if agree > 0 && (loosely && s.rows > 1 || differ == 0) {
		return s.rows
	}
	return 0
}
