package generate_test

import (
	"bytes"
	"testing"

	"grantplan/formulate"
	"grantplan/internal/dev/generate"
	"grantplan/internal/rules/audit"
	"grantplan/internal/store/snapshot"
	"grantplan/portfolio"
	"grantplan/validate"
	"grantplan/xlsx"
)

func TestWorkbookReadsBackAndHasAPlan(t *testing.T) {
	portfolios := []*portfolio.Portfolio{generate.Paper(8, 1), generate.Crowded(generate.Options{Projects: 5})}
	for seed := range uint64(6) {
		portfolios = append(portfolios, generate.Crowded(generate.Options{
			Projects: 4, Seed: seed, Pending: 2, Rules: true, Booked: true, Scenarios: true,
		}))
	}
	for i, p := range portfolios {
		var file bytes.Buffer
		if err := generate.Write(&file, p); err != nil {
			t.Fatal(err)
		}
		read, diagnostics := validate.Portfolio(xlsx.Load(file.Bytes()))
		if diagnostics.HasErrors() {
			t.Fatalf("portfolio %d: %s", i, diagnostics.Text(5))
		}
		if differences := snapshot.Diff(snapshot.Of(p), snapshot.Of(read)); len(differences) > 0 {
			t.Errorf("portfolio %d reads back differently: %v", i, differences)
		}
		result, err := formulate.Solve(t.Context(), read, formulate.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if result.Status != portfolio.Optimal || !audit.Judge(read, result.Plan, nil).Valid() {
			t.Errorf("portfolio %d has no valid plan: status %s", i, result.Status)
		}
	}
}
