package planfile_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"grantplan/internal/app/plan"
	"grantplan/internal/app/verify"
	"grantplan/internal/planner"
	"grantplan/internal/store/planfile"
	"grantplan/internal/store/snapshot"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// These stand for the plans that users keep, so they are never made again: a new format gets files of its own.
// The first is what "grantplan plan format-1.xlsx --budget-scale 1.1" wrote for an invented portfolio, and the second
// is the first as saved by LibreOffice 7.4.
var formatOne = []string{"format-1.plan.xlsx", "format-1.libreoffice.xlsx"}

func fixture(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// input returns the problem that the fixtures were made from, and the hash of its workbook.
func input(t *testing.T, o plan.Options) (*plan.Problem, string) {
	t.Helper()
	book := xlsx.Load(fixture(t, "format-1.xlsx"))
	problem, diagnostics := plan.Planner(o).Load(planner.Input{Book: book})
	if diagnostics.HasErrors() {
		t.Fatal(diagnostics.List())
	}
	return problem.(*plan.Problem), book.Digest()
}

func TestFormatOneIsReadWhole(t *testing.T) {
	want := []string{
		"ORBIT, WP1, Ada, booked: 2027-10 47.33",
		"ORBIT, WP1, Ada, committed: 2027-11 52 2027-12 52",
		"ORBIT, WP1, Ada, committed: 2028-01 52.25",
		"ORBIT, WP1, Zoë, committed: 2027-11 22.25 2027-12 22.25",
		"ORBIT, WP1, Zoë, committed: 2028-01 2",
		"ORBIT, 2, Ada, scenario: 2028-02 50",
		"+49 lab, Pilot, Zoë, pending: 2028-01 30 2028-02 30",
	}
	problem, hash := input(t, plan.Options{BudgetScale: 1.1})
	for _, name := range formatOne {
		f, err := planfile.ReadValid(fixture(t, name))
		if err != nil {
			t.Fatal(name, err)
		}
		if diff := cmp.Diff(want, spell(f)); diff != "" {
			t.Error(name, diff)
		}
		if f.Status != portfolio.Feasible || f.InputSHA256 != hash {
			t.Errorf("%s has the status %q and the input %q", name, f.Status, f.InputSHA256)
		}
		record, err := snapshot.Decode(f.Record)
		if changes := snapshot.Diff(record, snapshot.Of(problem.Portfolio)); err != nil || len(changes) > 0 {
			t.Errorf("%s records an input that differs in %+v, with the error %v", name, changes, err)
		}
	}
}

func TestFormatOneIsVerified(t *testing.T) {
	problem, hash := input(t, plan.Options{})
	for _, name := range formatOne {
		outcome, err := verify.Problem{
			Portfolio: problem.Portfolio, Name: name, Data: fixture(t, name),
			Flags: []verify.Flag{{Name: "budget-scale", Setting: verify.BudgetScale}},
		}.Solve(t.Context(), planner.Options{Origin: planner.Origin{SHA256: hash}})
		if err != nil {
			t.Fatal(name, err)
		}
		// ORBIT costs 9,328.955, which leaves 22.9% of its scaled budget.
		s := outcome.Summary.(verify.Summary)
		if !outcome.Valid() || len(s.Notes) > 0 || *s.Objective != 25.0625 || int(10*s.Metrics.BudgetResidual) != 229 {
			t.Error(outcome.Message)
		}
	}
}

func TestFormatOneServesAsPrevious(t *testing.T) {
	steady, err := plan.NewOverride("Stability weight", "100")
	if err != nil {
		t.Fatal(err)
	}
	problem, _ := input(t, plan.Options{BudgetScale: 1.1, Overrides: []plan.Override{steady}})
	problem.Portfolio.Projects[0].Targets[0].Hours++ // Ada's, which would move her hours but for the previous plan
	for _, name := range formatOne {
		outcome, err := problem.Solve(t.Context(), planner.Options{Previous: &planner.Previous{Data: fixture(t, name)}})
		if err != nil {
			t.Fatal(name, err)
		}
		var written bytes.Buffer
		if err := outcome.Workbook(&written); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(spell(read(t, fixture(t, name))), spell(read(t, written.Bytes()))); diff != "" {
			t.Error(name, diff)
		}
		book, err := excelize.OpenReader(&written)
		if err != nil {
			t.Fatal(err)
		}
		changes, err := book.GetRows("Changes")
		if err != nil || !slices.ContainsFunc(changes, func(row []string) bool { return slices.Contains(row, "Targets") }) {
			t.Errorf("%s: the changed target is not among %q, with the error %v", name, changes, err)
		}
	}
}
