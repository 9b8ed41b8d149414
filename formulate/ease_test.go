package formulate

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"grantplan/lsq"
	"grantplan/portfolio"
)

// overbooked has two work packages that need 80 and 60 hours, from someone who has 100.
func overbooked() *problem {
	w := newRowWriter(2, 3)
	for _, hours := range []float64{80, 60} {
		w.term(w.addVariable(), 1)
		w.addRow(atLeast(hours, hard, 0), meaning{Rule: portfolio.Rule{Kind: portfolio.RequiredHours}})
	}
	w.term(0, 1)
	w.term(1, 1)
	w.addRow(atMost(100, hard, lsq.Local), meaning{Rule: portfolio.Rule{Kind: portfolio.Capacity, Months: months(0, 0)}})
	return &w.problem
}

func TestEasingSharesAShortfallWithinTheAllowances(t *testing.T) {
	for _, c := range []struct {
		name          string
		allowed, want []float64 // by row, and the hours of each work package
	}{
		{"equally", []float64{30, 30, 0}, []float64{60, 40}},
		{"as far as each allows", []float64{35, 10, 0}, []float64{50, 50}},
		{"not at all if they allow too little", []float64{10, 10, 0}, nil},
	} {
		p := overbooked()
		least, err := ease(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		e, err := easeWithin(t.Context(), p, c.allowed, least)
		if err != nil {
			t.Fatal(err)
		}
		var got []float64
		if e != nil {
			got = []float64{e.problem.Rows[0].Lower, e.problem.Rows[1].Lower}
		}
		if diff := cmp.Diff(c.want, got, cmpopts.EquateApprox(0, 1e-4)); diff != "" {
			t.Error(c.name, diff)
		}
		if diff := cmp.Diff(overbooked().Problem, p.Problem); diff != "" {
			t.Error(c.name, "the given problem was changed:", diff)
		}
	}
}
