package report_test

import (
	"cmp"
	"math/big"
	"slices"
	"strings"
	"testing"

	"grantplan/internal/dev/long"
	"grantplan/report"
)

const (
	codedStaff = "== Researchers\nResearcher | Annual salary | Employee ID | Staff category | From | To\n"
	codedWork  = "== Projects\nProject | Budget | Start | End | Grant number | Account code | Funder\n"
	codedAims  = "== Targets\nProject | Researcher | Share | From | To\n"
	codedRules = "== Settings\nSetting | Value\nUnderspend weight | 0\nFull-time hours per year | 1800\n"
)

// coded has Ana on a grant that pays by the day for three months, and on another for the last two of them.
func coded(t *testing.T) report.Input {
	t.Helper()
	return plannedFrom(t, codedStaff+"Ana | 60000 | '007 | Postdoc", codedRules,
		codedWork+"A | 99000 | 2027-01 | 2027-03 | '0101 | '0042 | EU\nB | 99000 | 2027-02 | 2027-03 | '=B1",
		codedAims+"A | Ana | 0.35\nB | Ana | 0.65", "== Funders\nFunder | Days per year\nEU | 215")
}

func TestCodesPassThroughAsText(t *testing.T) {
	in := coded(t)
	in.Timesheets = report.MonthlyTimesheets
	w := open(t, in)
	line, row := w.records("Lines")[0], csvRecords(t, in)[0]
	for title, want := range map[string]string{
		"Employee ID": "007", "Staff category": "Postdoc", "Grant number": "0101", "Account code": "0042",
	} {
		if column := strings.ToLower(strings.ReplaceAll(title, " ", "_")); line[title] != want || row[column] != want {
			t.Errorf("%s is %q on Lines and %q in the CSV, want %q", title, line[title], row[column], want)
		}
		w.wantRows("Timesheets", title+" | "+want)
	}
	w.wantRows("Timesheets", "A | 0101 | 0042", "B | =B1")
	if !strings.Contains(csvText(t, in), ",007,Postdoc,'=B1,,0\n") {
		t.Error("a code in the CSV would run as a formula")
	}
	if lines := open(t, smallPlan()).text("Lines"); strings.Contains(lines, "Employee ID") {
		t.Errorf("a column of codes is empty:%s", lines)
	}
}

func TestSharesOfPay(t *testing.T) {
	const year = " | 99000 | 2027-01 | 2027-12\n"
	overbooked := smallPlan()
	overbooked.Portfolio.Actuals[0].Hours, overbooked.Portfolio.Actuals[0].Cost = 120, 1800
	for name, c := range map[string]struct {
		in   report.Input
		want []string // consecutive rows
	}{
		"spans": {coded(t), []string{
			"Ana | 2027-01 | 2027-01 | A | 35.00% | 0101 | 0042 | 007 | Postdoc",
			"Ana | 2027-01 | 2027-01 | The institution | 65.00% | 007 | Postdoc",
			"Ana | 2027-02 | 2027-03 | A | 35.00% | 0101 | 0042 | 007 | Postdoc",
			"Ana | 2027-02 | 2027-03 | B | 65.00% | =B1 | 007 | Postdoc",
		}},
		"thirds leave nothing over, and a raise begins no span": {
			plannedFrom(t, codedStaff+"Ana | 60000", codedRules+"Yearly raise | 0.03\nRaise month | 7\nPay as of | 2027-01",
				codedWork+"A"+year+"B"+year+"C"+year, codedAims+"A | Ana | 0.5\nB | Ana | 0.5\nC | Ana | 0.5"),
			[]string{
				"Ana | 2027-01 | 2027-12 | A | 33.34%", "Ana | 2027-01 | 2027-12 | B | 33.33%",
				"Ana | 2027-01 | 2027-12 | C | 33.33%", "",
			},
		},
		"paid leave is the institution's, and unpaid leave is nobody's": {
			plannedFrom(t, codedStaff+"Ana | 60000", codedRules, codedWork+"A"+year, codedAims+"A | Ana | 1",
				"== Availability\nResearcher | From | To | Hours per month | FTE\n"+
					"Ana | 2027-03 | 2027-04 | 0\nAna | 2027-06 | 2027-07 | | 0"),
			[]string{
				"Ana | 2027-01 | 2027-02 | A | 100.00%", "Ana | 2027-03 | 2027-04 | The institution | 100.00%",
				"Ana | 2027-05 | 2027-05 | A | 100.00%", "Ana | 2027-08 | 2027-12 | A | 100.00%",
			},
		},
		"a part month has part of the pay": {
			plannedFrom(t, codedStaff+"Ana | 60000 | | | 2027-04-16", codedRules, codedWork+"A"+year, codedAims+"A | Ana | 0.4"),
			[]string{"Ana | 2027-04 | 2027-12 | A | 40.00%", "Ana | 2027-04 | 2027-12 | The institution | 60.00%"},
		},
		"a salary cap": {plannedFrom(t, nihGrant), []string{
			"Mira | 2027-01 | 2027-12 | KELP | 19.97%", "Mira | 2027-01 | 2027-12 | The institution | 80.03% | 5.03%",
		}},
		"more booked than paid": {overbooked, []string{"Ada | 2027-01 | 2027-01 | AURORA | 100.00%"}},
	} {
		t.Run(name, func(t *testing.T) {
			w := open(t, c.in)
			w.wantRows("Pay", strings.Join(c.want, "\n"))
			if strings.Contains(w.text("Pay"), "In amber months") != (name == "more booked than paid") {
				t.Error("the note on shares that were cut down is wrong")
			}
		})
	}
}

func TestSharesOfPayAddUpToExactly100(t *testing.T) {
	for seed := range long.Pick[uint64](1, 3) {
		rows := open(t, richPlan(seed)).printed("Pay")
		rows = rows[slices.IndexFunc(rows, func(row []string) bool { return slices.Contains(row, "Paid by") })+1:]
		sums := map[string]*big.Rat{}
		for _, row := range rows {
			if len(row) < 5 {
				break
			}
			span := strings.Join(row[:3], " ")
			sums[span] = new(big.Rat).Add(cmp.Or(sums[span], new(big.Rat)), decimal(strings.TrimSuffix(row[4], "%")))
		}
		if len(sums) < 10 {
			t.Fatalf("seed %d has only %d spans", seed, len(sums))
		}
		for span, sum := range sums {
			if sum.RatString() != "100" {
				t.Errorf("seed %d, %s: %s", seed, span, sum.FloatString(4))
			}
		}
	}
}

func TestDeclarationsOfDays(t *testing.T) {
	in := coded(t)
	in.Timesheets = report.MonthlyTimesheets
	w := open(t, in)
	w.wantRows("Timesheets", "Declaration of days: Ana, January 2027", "Grant number | 0101", "One day | 8 hours",
		"All | 52.50 | 6.5625", "Ana, February 2027")
	// January has no other work, and so no timesheet beside its declaration.
	text := w.text("Timesheets")
	for _, role := range []string{"Researcher", "Supervisor"} {
		if n := strings.Count(text, role+": date and signature"); n != 3+2 || strings.Contains(text, "\nAna, January") {
			t.Errorf("the %s signs %d times:%s", role, n, text)
		}
	}

	in.Timesheets = report.YearlyTimesheets
	w = open(t, in)
	w.wantRows("Timesheets", "Ana, 2027")
	w.wantRows("Declarations", "Grant number | 0101", "2027-01 | All | 52.50 | 6.5625", "2027-03 | Total | 52.50 | 6.5625",
		"Month | Work package | Hours | Days | Days worked | Researcher: date and signature | Supervisor: date and signature")
}
