package sweep_test

import (
	"bytes"
	"context"
	"math"
	"runtime"
	"slices"
	"strconv"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"grantplan/formulate"
	"grantplan/internal/app/sweep"
	"grantplan/internal/dev/generate"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report"
)

var (
	small = generate.Crowded(generate.Options{Projects: 2, Seed: 1})
	// With half the money, hard budgets leave no plan.
	grid = sweep.Grid{
		Scales: []float64{0.5, 1}, Gammas: []float64{1e-5, math.Inf(1)},
		Betas: []float64{0, 1e-6, 1e-3}, Alphas: []float64{0.5, 1},
	}
)

func run(t *testing.T) *sweep.Sweep {
	t.Helper()
	s, err := sweep.Run(t.Context(), small, grid, nil)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func workbook(t *testing.T, s *sweep.Sweep) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := s.Workbook(&file, layout.Stamp{}); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestEachPointIsWhatAPlanGives(t *testing.T) {
	s := run(t)
	if n := s.Count(portfolio.Infeasible); n != 6 || len(s.Points) != 24 || s.Status() != portfolio.Optimal {
		t.Fatalf("%d of %d points are infeasible and the status is %s, want 6 of 24", n, len(s.Points), s.Status())
	}
	for _, got := range s.Points {
		p := small.ScaleBudgets(got.Scale)
		p.Settings.TargetWeight, p.Settings.UnderspendWeight, p.Settings.OverspendWeight = got.Alpha, got.Beta, got.Gamma
		result, err := formulate.Solve(t.Context(), p, formulate.Options{})
		if err != nil {
			t.Fatal(err)
		}
		want := sweep.Point{Scale: got.Scale, Gamma: got.Gamma, Beta: got.Beta, Alpha: got.Alpha, Status: result.Status}
		if want.Valid() {
			want.Objective, want.Metrics = result.Objective, report.Measure(p, &result.Plan)
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Error(diff)
		}
	}
}

func TestSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := run(t)
	runtime.GOMAXPROCS(7)
	seven := run(t)
	if !slices.Equal(one.Points, seven.Points) || !bytes.Equal(workbook(t, one), workbook(t, seven)) {
		t.Error("one core and seven give different results")
	}
}

func TestHeatMapPutsEachPointInItsCell(t *testing.T) {
	s := run(t)
	book, err := excelize.OpenReader(bytes.NewReader(workbook(t, s)))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := book.GetRows("Target deviation", excelize.Options{RawCellValue: true})
	if err != nil {
		t.Fatal(err)
	}
	header := slices.IndexFunc(rows, func(row []string) bool { return slices.Contains(row, "Overspend weight") })
	for _, pt := range s.Points {
		row := slices.IndexFunc(rows, func(row []string) bool {
			return len(row) > 2 && row[0] == sweep.Weight(pt.Gamma) && row[1] == sweep.Weight(pt.Beta)
		})
		level := slices.Index(rows[header-1], "Budgets at "+sweep.Weight(100*pt.Scale)+"%, by target weight")
		cell := rows[row][level+slices.Index(rows[header][level:], sweep.Weight(pt.Alpha))]
		got, _ := strconv.ParseFloat(cell, 64)
		if (cell == "no plan") == pt.Valid() || math.Abs(100*got-pt.Metrics.TargetDeviation) > 0.005 {
			t.Errorf("the cell of %+v holds %q", pt, cell)
		}
	}
}

func TestCancellingLeavesTheRestStopped(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var calls atomic.Int32
	s, err := sweep.Run(ctx, small, grid, func(float64) { calls.Add(1); cancel() })
	if err != nil {
		t.Fatal(err)
	}
	if s.Status() != portfolio.Stopped || s.Count(portfolio.Optimal) != 1 || s.Count(portfolio.Stopped) != 23 {
		t.Errorf("got %q, want one point solved and the rest stopped", s.Message())
	}
	if calls.Load() != 24 {
		t.Errorf("progress was reported %d times, want once for each point", calls.Load())
	}
}

// BenchmarkPaperGrid sweeps the paper's 180 points over a crowded portfolio of 25 projects.
func BenchmarkPaperGrid(b *testing.B) {
	p := generate.Crowded(generate.Options{Projects: 25, Seed: 1})
	for b.Loop() {
		if _, err := sweep.Run(b.Context(), p, sweep.PaperGrid(), nil); err != nil {
			b.Fatal(err)
		}
	}
}
