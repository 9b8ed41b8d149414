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
		if err := judge(audit.NewModel(p), result); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// BenchmarkJudge times the part of BenchmarkPaper/1000 that goes into judging.
func BenchmarkJudge(b *testing.B) {
	p := generate.Paper(1000, 1)
	result, err := Solve(b.Context(), p, Options{})
	for err == nil && b.Loop() {
		err = judge(audit.NewModel(p), result)
	}
	if err != nil {
		b.Fatal(err)
	}
}

// In currencies such as the rupiah, half a cent is near the last digit of a budget.
func TestHugeSumsOfMoneyAreNotWithheld(t *testing.T) {
	for _, factor := range []float64{1e3, 1e5, 1e6} {
		for _, scale := range []float64{1, 0.97} {
			p := crowded(8).ScaleBudgets(factor * scale)
			p.Settings.UnderspendWeight /= factor * factor
			for i := range p.Researchers {
				p.Researchers[i].HourlyCost *= factor
			}
			if result, err := Solve(t.Context(), p, Options{}); err != nil || result.Status != portfolio.Optimal {
				t.Errorf("with money times %g and budgets times %g, there is no plan: %v", factor, scale, err)
			}
		}
	}
}
