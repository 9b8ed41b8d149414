package formulate

import (
	"context"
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

// The portfolio is changed once the rows are built, so the solver proves a plan for rules that audit does not have.
// A fault in stating a rule would do the same.
func TestSolveAndPlanRefuseAPlanThatFailsItsAudit(t *testing.T) {
	for name, call := range map[string]func(context.Context, *portfolio.Portfolio, Options) (*portfolio.Result, error){
		"Solve": Solve, "Plan": Plan,
	} {
		p := lab(30)
		p.Packages[0].Hours = 600
		result, err := call(t.Context(), p, Options{Progress: func(float64) { p.Packages[0].Hours = 700 }})
		rule := p.Describe(portfolio.Rule{Kind: portfolio.RequiredHours})
		want := "the plan was withheld, because it misses " + rule + " by 100"
		if result != nil || err == nil || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("%s: result %v and error %v; want only an error that ends with %q", name, result, err, want)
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
