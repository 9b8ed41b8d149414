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
			input := filepath.Join(b.TempDir(), "in.xlsx")
			err := atomicfile.Write(input, func(w io.Writer) error { return generate.Write(w, c.generate(c.projects)) })
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				if code := Run([]string{"plan", input, "--quiet"}, io.Discard, b.Output()); code != exitDone {
					b.Fatalf("exit code %d", code)
				}
			}
		})
	}
}
