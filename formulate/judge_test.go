package formulate

import (
	"strings"
	"testing"

	"grantplan/internal/dev/generate"
	"grantplan/internal/rules/audit"
	"grantplan/portfolio"
)

func TestAPlanThatBreaksARuleIsWithheld(t *testing.T) {
	p := crowded(3)
	for want, spoil := range map[string]func(*portfolio.Result){
		"required": func(r *portfolio.Result) { r.Plan = audit.Blank(p) },
		"misses":   func(r *portfolio.Result) { r.Plan.Lines[0].Hours[0] += 1000 },
		"outside": func(r *portfolio.Result) {
			r.Plan.Lines[0].Hours = append(r.Plan.Lines[0].Hours, 1)
		},
	} {
		result, err := Solve(t.Context(), p, Options{})
		if err != nil || result.Status != portfolio.Optimal {
			t.Fatalf("the result is %v, with the error %v", result, err)
		}
		spoil(result)
		if err := judge(p, result); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// BenchmarkJudge times the part of BenchmarkPaper/1000 that goes into judging.
func BenchmarkJudge(b *testing.B) {
	p := generate.Paper(1000, 1)
	result, err := Solve(b.Context(), p, Options{})
	for err == nil && b.Loop() {
		err = judge(p, result)
	}
	if err != nil {
		b.Fatal(err)
	}
}
