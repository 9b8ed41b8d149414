package cli

import (
	"io"
	"path/filepath"
	"testing"

	"grantplan/internal/app/atomicfile"
	"grantplan/internal/dev/generate"
	"grantplan/portfolio"
)

// BenchmarkPlanCommand times "grantplan plan" from the input workbook on disk to the result workbook on disk.
func BenchmarkPlanCommand(b *testing.B) {
	crowded := func(projects int) *portfolio.Portfolio {
		return generate.Crowded(generate.Options{Projects: projects, Seed: 1})
	}
	paper := func(projects int) *portfolio.Portfolio { return generate.Paper(projects, 1) }
	for _, c := range []struct {
		name     string
		generate func(projects int) *portfolio.Portfolio
		projects int
	}{
		{"crowded-6", crowded, 6}, {"crowded-300", crowded, 300}, {"paper-100", paper, 100}, {"paper-1000", paper, 1000},
	} {
		b.Run(c.name, func(b *testing.B) {
			benchmarkPlan(b, func(w io.Writer) error { return generate.Write(w, c.generate(c.projects)) })
		})
	}
}

// BenchmarkOfficeFigures times the same 300 projects as hourly costs and targets, as salaries with a yearly raise and
// no targets, and as those salaries with a staff-effort table.
func BenchmarkOfficeFigures(b *testing.B) {
	p := generate.Crowded(generate.Options{Projects: 300, Seed: 1})
	for _, c := range []struct {
		name  string
		write func(io.Writer) error
	}{
		{"hourly", func(w io.Writer) error { return generate.Write(w, p) }},
		{"salaries", func(w io.Writer) error { return generate.WriteAsOffice(w, p, false) }},
		{"staff-effort", func(w io.Writer) error { return generate.WriteAsOffice(w, p, true) }},
	} {
		b.Run(c.name, func(b *testing.B) { benchmarkPlan(b, c.write) })
	}
}

func benchmarkPlan(b *testing.B, write func(io.Writer) error) {
	input := filepath.Join(b.TempDir(), "in.xlsx")
	if err := atomicfile.Write(input, write); err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		if code := Run([]string{"plan", input, "--quiet"}, io.Discard, io.Discard); code != exitDone {
			b.Fatalf("exit code %d", code)
		}
	}
}
