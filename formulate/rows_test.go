package formulate

import (
	"slices"
	"testing"

	"grantplan/lsq"
)

func TestOnlyEqualRowsOfOneRuleAreMerged(t *testing.T) {
	w := newRowWriter(1, 0)
	j := w.addVariable()
	add := func(limit, weight float64) {
		w.term(j, 1)
		w.addRow(atMost(limit, weight, lsq.Local), meaning{})
	}
	w.beginRule()
	add(10, 1)
	add(20, 2)
	add(10, 4)
	add(30, 0) // costs nothing, so it is left out
	w.beginRule()
	add(10, 8)
	var weights []float64
	for _, row := range w.Rows {
		weights = append(weights, row.Above)
	}
	if want := []float64{5, 2, 8}; !slices.Equal(weights, want) {
		t.Errorf("the rows have the weights %v, want %v", weights, want)
	}
}

func TestSquaresOfOneVariableNeedNoRow(t *testing.T) {
	w := newRowWriter(1, 0)
	j := w.addVariable()
	for _, target := range []float64{10, 20} {
		w.term(j, 1)
		w.addSquare(target, 1, meaning{})
	}
	// (x − 10)² + (x − 20)² = 2 (x − 15)² + 50
	if v := w.Variables[j]; v.Weight != 2 || v.Target != 15 || w.constant != 50 || len(w.Rows) > 0 {
		t.Errorf("variable %+v, constant %v and %d rows", v, w.constant, len(w.Rows))
	}
}
