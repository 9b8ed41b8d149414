package templates_test

import (
	"bytes"
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"grantplan/formulate"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate"
	"grantplan/xlsx"
)

func plan(t *testing.T, example bool) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := templates.Plan(&out, example); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestTheExampleUsesEverySheetAndPlansCleanly(t *testing.T) {
	data := plan(t, true)
	if !bytes.Equal(data, plan(t, true)) {
		t.Error("a second example differs")
	}
	in, _ := xlsx.Decode[templates.Input](xlsx.Load(data))
	rows := []int{
		len(in.Availability), len(in.Budgets), len(in.Periods), len(in.Funders), len(in.Actuals), len(in.Scenarios),
	}
	if slices.Contains(rows, 0) {
		t.Errorf("the optional sheets have %v rows", rows)
	}
	p, d := validate.Portfolio(xlsx.Load(data))
	if len(d.List()) > 0 {
		t.Fatal(d.Text(0))
	}
	if account := strings.Join(d.Accounts(), "\n"); strings.Contains(account, "Columns not read") {
		t.Errorf("some of the template's own columns are not read:\n%s", account)
	}
	result, err := formulate.Solve(context.Background(), p, formulate.Options{})
	if err != nil || result.Status != portfolio.Optimal || p.Settings.RoundTo == 0 {
		t.Errorf("got %v, rounding to %v", err, p.Settings.RoundTo)
	}
}

func TestTheBlankTemplateOnlyAsksToBeFilledIn(t *testing.T) {
	_, d := validate.Portfolio(xlsx.Load(plan(t, false)))
	var got []string
	for _, p := range d.List() {
		got = append(got, p.Cell.String())
	}
	if !slices.Equal(got, []string{"Researchers!A2", "Projects!A2"}) {
		t.Error(d.Text(0))
	}
}

func TestEveryColumnExplainsItself(t *testing.T) {
	f, err := excelize.OpenReader(bytes.NewReader(plan(t, false)))
	if err != nil {
		t.Fatal(err)
	}
	sheets := f.GetSheetList()
	for _, sheet := range sheets[1 : len(sheets)-1] {
		rows, _ := f.GetRows(sheet)
		notes, _ := f.GetComments(sheet)
		if size, _ := f.GetSheetDimension(sheet); len(notes) != len(rows[0]) || size == "A1" {
			t.Errorf("%s has %d columns, %d notes and the size %s", sheet, len(rows[0]), len(notes), size)
		}
	}
	checks, _ := f.GetDataValidations("Targets")
	var got []string
	for _, c := range checks {
		got = append(got, strings.TrimSpace(strings.Join([]string{c.Sqref[:1], c.Type, c.Formula1, c.Formula2}, " ")))
	}
	for _, want := range []string{"B list 'Researchers'!$A$2:$A$5000", "E decimal 0 1"} {
		if !slices.Contains(got, want) {
			t.Errorf("Targets has the checks %q, but not %q", got, want)
		}
	}
	id, _ := f.GetColStyle("Targets", "E")
	if look, _ := f.GetStyle(id); look.CustomNumFmt == nil || *look.CustomNumFmt != "0.0%" {
		t.Errorf("shares look like %+v", look)
	}
}
