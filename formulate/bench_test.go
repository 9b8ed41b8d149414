package formulate

import (
	"fmt"
	"testing"

	"grantplan/internal/dev/generate"
	"grantplan/portfolio"
)

func benchmarkSolve(b *testing.B, p *portfolio.Portfolio, want portfolio.Status) {
	b.Helper()
	b.ReportAllocs()
	for b.Loop() {
		if r, err := Solve(b.Context(), p, Options{Explain: true}); err != nil || r.Status != want {
			b.Fatalf("result %v, error %v", r.Status, err)
		}
	}
}

func crowded(projects int) *portfolio.Portfolio {
	return generate.Crowded(generate.Options{Projects: projects, Seed: 1})
}

func BenchmarkPaper(b *testing.B) {
	for _, projects := range []int{100, 1000, 10000} {
		b.Run(fmt.Sprint(projects), func(b *testing.B) { benchmarkSolve(b, generate.Paper(projects, 1), portfolio.Optimal) })
	}
}

func BenchmarkCrowded(b *testing.B) {
	for _, projects := range []int{30, 100, 300, 3000} {
		b.Run(fmt.Sprint(projects), func(b *testing.B) { benchmarkSolve(b, crowded(projects), portfolio.Optimal) })
	}
}

// Sixty projects, of which none or forty are proposals.
func BenchmarkProposals(b *testing.B) {
	for _, pending := range []int{0, 40} {
		b.Run(fmt.Sprint(pending), func(b *testing.B) {
			benchmarkSolve(b, generate.Crowded(generate.Options{Projects: 60, Seed: 1, Pending: pending}), portfolio.Optimal)
		})
	}
}

func BenchmarkDiagnosis(b *testing.B) {
	for _, projects := range []int{30, 300, 1000} {
		b.Run(fmt.Sprint(projects), func(b *testing.B) {
			benchmarkSolve(b, crowded(projects).ScaleBudgets(0.85), portfolio.Infeasible)
		})
	}
}
