package report_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"grantplan/internal/dev/long"
	"grantplan/portfolio"
	"grantplan/report"
)

// idleMonths are the totals of May to December, which smallPlan does not reach.
const idleMonths = "0.00 | 0.00 | 0.00 | 0.00 | 0.00 | 0.00 | 0.00 | 0.00"

func TestSheetsOfAPlanWorkedOnPaper(t *testing.T) {
	w := open(t, smallPlan())
	w.wantRows("Summary",
		"AURORA | 2,000.00 | 152.04 | 1,523.14 | 1,675.18 | 324.82 | 83.8%",
		"BOREAL | 900.00 | 600.00 | 300.00 | 66.7%",
		"Hours are rounded to steps of 0.01 hours, which takes the score from 12.00 to 12.50 (lower is better).")
	w.wantRows("Plan",
		"Project | Work package | Researcher | Status | Year | Jan | Feb | Mar | Apr | May | Jun | Jul | Aug | Sep | Oct | "+
			"Nov | Dec | Total",
		"AURORA | WP1 | Ada | Booked | 2027 | 3.47 | 3.47",
		"AURORA | WP1 | Ada | Committed | 2027 | 33.33 | 33.34 | 33.33 | 100.00",
		"AURORA | WP1 | Bo | Committed | 2027 | 0.25 | 0.00 | 0.25 | 0.50",
		"Total pending | 2027 | 0.00 | 0.00 | 20.00 | 20.00 | "+idleMonths+" | 40.00")
	w.wantRows("By researcher",
		"Ada | 2027 | AURORA | Target | 30.00 | 30.00 | 30.00 | 0.00 | 90.00 | 90.00",
		"Ada | 2027 | All projects | Total hours | 3.47 | 33.33 | 33.34 | 33.33 | "+idleMonths+" | 3.47 | 100.00 | 103.47",
		"Ada | 2027 | All projects | Capacity | 100.00 | 100.00 | 100.00 | 100.00 | 100.00 | 300.00 | 400.00",
		"Ada | 2027 | BOREAL | Hours if won | 20.00 | 20.00 | 0.00 | 40.00 | 40.00")
	w.wantRows("Load", "Ada | 2027 | 3% | 33% | 33% | 33% | 3% | 33% | 26%")
	w.wantRows("Work packages",
		"AURORA | WP1 | Committed | 2027-01 | 2027-04 | 100.00 | 5.47 | 100.50 | 105.97 | 5.97 | 106.0% | 152.04 | 1,523.14")
	w.wantRows("Periods",
		"AURORA | RP1 | Committed | 2027-01 | 2027-02 | 2,000.00 | 152.04 | 511.52 | 663.56 | 1,336.44 | 25% | "+
			"165.89 | 829.45",
		"AURORA | RP2 | Committed | 2027-03 | 2027-03 | 1,336.44 | 0.00 | 500.10 | 500.10 | 836.34 | 25% | 125.03 | 625.13",
		"AURORA | In no period | Committed | 2027-04 | 2027-04 | 836.34 | 0.00 | 511.52 | 511.52 | 324.82 | 25% | 127.88 | "+
			"639.40",
		"Total committed | 152.04 | 1,523.14 | 1,675.18 | 418.80 | 2,093.98")
	w.wantRows("Payroll",
		"Bo | 2027 | AURORA | Cost | 99.99 | 11.57 | 0.00 | 11.57 | 99.99 | 23.14 | 123.13",
		"Bo | 2027 | AURORA | Effort | 4.0% | 0.5% | 0.0% | 0.5% | 4.0% | 0.3% | 1.3%")
	w.wantRows("Staff effort", "Ada | Committed | 1.00 | 1.00", "Total | 1.06 | 1.06")
	w.wantRows("Days",
		"AURORA | RP1 | Ada | Committed | 3.47 | 33.33 | 36.80 | 7.50 | 5.0",
		"AURORA | RP2 | Ada | Committed | 0.00 | 33.34 | 33.34 | 7.50 | 4.5")
	w.wantRows("Funding", "Ada | 300.00 | 100.00 | 200.00 | 66.7%")
	w.wantRows("Lines", "AURORA | WP1 | Ada | 2027-01 | Booked | 3.47 | 15.00 | 52.05 | 2027 | RP1 | Council | Permanent")
	w.wantRows("About", "Format version | 1", "Overspend weight | hard", "Plan from | 2027-02", "Objective | 12.5")
}

func TestCSV(t *testing.T) {
	want := "project,work_package,researcher,month,hours,cost,status,rate,over_cap," +
		`employee_id,staff_category,grant_number,account_code,tuition
AURORA,WP1,Ada,2027-01,3.47,52.05,booked,15,0.00,,,,,0.00
AURORA,WP1,Ada,2027-02,33.33,499.95,committed,15,0.00,,,,,0.00
AURORA,WP1,Ada,2027-03,33.34,500.10,committed,15,0.00,,,,,0.00
AURORA,WP1,Ada,2027-04,33.33,499.95,committed,15,0.00,,,,,0.00
AURORA,WP1,Bo,2027-01,2,99.99,booked,,0.00,,,,,0.00
AURORA,WP1,Bo,2027-02,0.25,11.57,committed,46.26,0.00,,,,,0.00
AURORA,WP1,Bo,2027-04,0.25,11.57,committed,46.26,0.00,,,,,0.00
BOREAL,WP1,Ada,2027-03,20,300.00,pending,15,0.00,,,,,0.00
BOREAL,WP1,Ada,2027-04,20,300.00,pending,15,0.00,,,,,0.00
`
	in := smallPlan()
	if diff := cmp.Diff(want, csvText(t, in)); diff != "" {
		t.Error(diff)
	}
	in.Result.Rounding, in.Result.Plan.Lines[0].Hours[0] = nil, 100.0/3
	for _, row := range []string{"2027-02,33.333333333333336,500,", "2027-02,0.25,11.565,"} {
		if text := csvText(t, in); !strings.Contains(text, row) {
			t.Errorf("an unrounded plan lacks %s:\n%s", row, text)
		}
	}
}

func TestScenarioWorkStandsApartAtItsOwnRate(t *testing.T) {
	in := smallPlan()
	p := in.Portfolio
	late := portfolio.Setup{
		Researchers: slices.Clone(p.Researchers), Projects: p.Projects, Packages: slices.Clone(p.Packages),
	}
	late.Researchers[0].HourlyCost, late.Packages[0].Months = 20, months(0, 4)
	p.Scenarios = []portfolio.Scenario{{Name: "Late", Probability: 0.2, Setup: late}}
	line := &in.Result.Plan.Lines[0]
	line.Hours = append(line.Hours, 7)

	totals := report.New(in).Summary().Totals
	got := fmt.Sprint(totals[portfolio.Committed], totals[portfolio.ScenarioOnly])
	if got != "{100.5 1523.14 0} {7 140 0}" {
		t.Errorf("committed and scenario work are %s", got)
	}
	open(t, in).wantRows("Plan", "AURORA | WP1 | Ada | Scenario | 2027 | 7.00 | 7.00")
}

func TestMetrics(t *testing.T) {
	const cost = 52.05 + 99.99 + 100*15 + 0.5*46.26
	onPaper := report.Metrics{
		TargetDeviation:    100 * (10 + 29.5) / 6 / (30 - 10),
		BudgetResidual:     100 * (2000 - cost) / 2000,
		DedicationResidual: 5.97,
		ContractedShare:    100 * 0.5 / 100.5,
	}
	for name, change := range map[string]func(*portfolio.Portfolio, *report.Metrics){
		"as it is": func(*portfolio.Portfolio, *report.Metrics) {},
		"overspent": func(p *portfolio.Portfolio, m *report.Metrics) {
			p.Projects[0].Budget, m.BudgetResidual, m.BudgetExcess = 1000, 0, (cost-1000)/10
		},
		"nothing to divide by": func(p *portfolio.Portfolio, m *report.Metrics) {
			p.Projects[0].Budget, p.Packages[0].Hours, m.BudgetResidual, m.DedicationResidual = 0, 0, 0, 0
		},
		"equal targets": func(p *portfolio.Portfolio, m *report.Metrics) {
			p.Projects[0].Targets[1].Hours, m.TargetDeviation = 30, 100*(10+89.5)/6/30
		},
		"no targets": func(p *portfolio.Portfolio, m *report.Metrics) {
			p.Projects[0].Targets, m.TargetDeviation = nil, 100*100.5/6
		},
		"nothing certain": func(p *portfolio.Portfolio, m *report.Metrics) {
			p.Projects[0].Probability, *m = 0.5, report.Metrics{}
		},
	} {
		in, want := smallPlan(), onPaper
		change(in.Portfolio, &want)
		if diff := cmp.Diff(want, *report.New(in).Summary().Metrics, cmpopts.EquateApprox(0, 1e-9)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestMessageClaimsOnlyWhatHolds(t *testing.T) {
	for want, change := range map[string]func(*portfolio.Portfolio, *portfolio.Result){
		"nobody is overloaded and every budget holds.\nIt plans 100.5 hours at a cost of 1,523.14 EUR": func(
			*portfolio.Portfolio, *portfolio.Result) {
		},
		"but project AURORA is over budget by 0.01 EUR.": func(p *portfolio.Portfolio, _ *portfolio.Result) {
			p.Projects[0].Budget = 1675.17
		},
		"but 1 period budget is exceeded.": func(p *portfolio.Portfolio, _ *portfolio.Result) {
			p.Projects[0].PeriodBudgets = []portfolio.PeriodBudget{{Months: months(0, 1), Budget: 663.55}}
		},
		"valid, though not proved the best":  func(_ *portfolio.Portfolio, r *portfolio.Result) { r.Rounding = nil },
		"rounded from the best possible one": func(*portfolio.Portfolio, *portfolio.Result) {},
		"not proved the best":                func(_ *portfolio.Portfolio, r *portfolio.Result) { r.Bound = 11 },
		"their outcomes were sampled":        func(_ *portfolio.Portfolio, r *portfolio.Result) { r.Sampled = true },
	} {
		in := smallPlan()
		change(in.Portfolio, in.Result)
		if got := report.New(in).Message(); !strings.Contains(got, want) {
			t.Errorf("want %q in:\n%s", want, got)
		}
	}
}

func TestInvalidResultsAreMarkedOnEverySheet(t *testing.T) {
	short := portfolio.Breach{Rule: portfolio.Rule{Kind: portfolio.RequiredHours}, Limit: 100, Actual: 99.75}
	for says, change := range map[string]func(*portfolio.Result){
		"There is no valid plan": func(r *portfolio.Result) {
			r.Status, r.Rounding, r.Bound = portfolio.Infeasible, nil, math.Inf(1)
			r.Diagnosis = &portfolio.Diagnosis{Shortfalls: []portfolio.Breach{short}}
		},
		"It misses the required hours of AURORA WP1 by 0.25 hours.": func(r *portfolio.Result) {
			r.Status, r.Rounding.Missed = portfolio.Stopped, slices.Repeat([]portfolio.Breach{short}, 30)
		},
		"the search stopped": func(r *portfolio.Result) { *r = portfolio.Result{Status: portfolio.Stopped} },
	} {
		in := smallPlan()
		in.Timesheets = report.MonthlyTimesheets
		change(in.Result)
		w := open(t, in)
		for _, sheet := range w.GetSheetList() {
			if !strings.Contains(w.text(sheet), "NOT A VALID PLAN") || sheet == "Payroll" || sheet == "Timesheets" {
				t.Errorf("%s: sheet %s could pass for a plan", says, sheet)
			}
		}
		if r := report.New(in); !strings.Contains(w.text("Summary"), says) || !strings.Contains(r.Message(), says) {
			t.Errorf("want %q in both:%s%s", says, w.text("Summary"), r.Message())
		}
		if _, err := json.Marshal(report.New(in).Summary()); err != nil {
			t.Error(err)
		}
	}
}

func TestWarningsAllAppear(t *testing.T) {
	in := smallPlan()
	for i := range 7 {
		in.Warnings = append(in.Warnings, report.Warning{Cell: fmt.Sprint("Targets!B", i), Message: "Odd.", Remedy: "Look."})
	}
	w := open(t, in)
	w.wantRows("Summary", "Targets!B0: Odd. Look.", "The sheet Warnings has 2 more.")
	w.wantRows("Warnings", "Targets!B6 | Odd. | Look.")
}

func TestTimesheets(t *testing.T) {
	for period, pages := range map[report.Timesheets]int{report.MonthlyTimesheets: 7, report.YearlyTimesheets: 2} {
		in := smallPlan()
		in.Timesheets = period
		file := workbookBytes(t, in)
		text := openBytes(t, file).text("Timesheets")
		if strings.Count(text, "Supervisor: date and signature") != pages || !strings.Contains(text, "PLANNED") ||
			strings.Contains(text, "BOREAL") {
			t.Errorf("by %s, want %d pages of committed work:%s", period, pages, text)
		}
	}
	if slices.Contains(open(t, smallPlan()).GetSheetList(), "Timesheets") {
		t.Error("timesheets came unasked")
	}
}

// parts returns the parts of a workbook whose names match a pattern.
func parts(t *testing.T, file []byte, pattern string) map[string]string {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		t.Fatal(err)
	}
	found := map[string]string{}
	for _, f := range archive.File {
		if content, err := fs.ReadFile(archive, f.Name); err != nil {
			t.Fatal(err)
		} else if strings.Contains(f.Name, pattern) {
			found[f.Name] = string(content)
		}
	}
	return found
}

// hostilePlan has names that look like formulas, markup, patterns and the sheets' own labels.
func hostilePlan() report.Input {
	in := smallPlan()
	p := in.Portfolio
	p.Researchers[0].Name, p.Researchers[1].Name = "=SUM(A1)", "A/CONTRACT 1"
	p.Projects[0].Name, p.Projects[1].Name = "+49 lab", `<a href="x">*{1}'&`+strings.Repeat("W", 82)
	p.Packages[0].Name, p.Packages[1].Name, p.Settings.Currency = "Committed", "@x", "=1+1"
	in.Timesheets = report.YearlyTimesheets
	return in
}

func TestHostileNamesStayText(t *testing.T) {
	in := hostilePlan()
	file := workbookBytes(t, in)
	w := openBytes(t, file)
	w.wantRows("Plan",
		"+49 lab | Committed | =SUM(A1) | Booked | 2027 | 3.47 | 3.47",
		in.Portfolio.Projects[1].Name+" | @x | =SUM(A1) | Pending | 2027 | 20.00 | 20.00 | 40.00")
	for name, part := range parts(t, file, ".xml") {
		for _, formula := range formulaPattern.FindAllString(part, -1) {
			if strings.Contains(formula, "SUM(A1)") || strings.Contains(formula, "lab") {
				t.Errorf("%s has a name in %s", name, formula)
			}
		}
	}
	if got, want := csvText(t, in), "\n'+49 lab,Committed,A/CONTRACT 1,"; !strings.Contains(got, want) {
		t.Errorf("want %q in:\n%s", want, got)
	}
}

func TestWorkbookIsTheSameEveryTime(t *testing.T) {
	if !bytes.Equal(workbookBytes(t, richPlan(1)), workbookBytes(t, richPlan(1))) {
		t.Error("the bytes differ")
	}
}

func TestSummaryLeadsWithDecisionsThatLinkToTheirSheets(t *testing.T) {
	in := smallPlan()
	in.Portfolio.Packages[1].Hours, in.WhatIfs = 50, []string{"proposal CIRRUS is lost"}
	w := open(t, in)
	var labels, links []string
	for i, row := range w.printed("Summary") {
		if len(row) > 0 && row[0] == "Budget against cost" {
			break
		}
		if _, target, _ := w.GetCellHyperLink("Summary", fmt.Sprint("A", i+1)); target != "" {
			labels, links = append(labels, row[0]), append(links, target)
		}
	}
	if !slices.Equal(labels, []string{"Funding runs out", "Below target", "Money unspent", "Proposals short"}) ||
		!slices.Equal(links, []string{"'Funding'!A1", "'By researcher'!A1", "'Funding'!A1", "'Risks'!A1"}) {
		t.Errorf("%q lead to %q", labels, links)
	}
	w.wantRows("Summary", "This is a what-if. Unlike the input, it assumes that proposal CIRRUS is lost.")
}

func TestNothingLeftToPlan(t *testing.T) {
	in := smallPlan()
	in.Portfolio.Settings.PlanFrom, in.Result.Plan = january+12, portfolio.Plan{}
	open(t, in).wantRows("Summary",
		"No committed work is left to plan. Already booked before 2028-01: 5.47 hours at a cost of 152.04 EUR.")
	in.Portfolio.Actuals = nil
	open(t, in).wantRows("Summary", "No committed work is left to plan.")
}

func TestLargeWorkbookSaysWhatItLeavesOut(t *testing.T) {
	long.Only(t)
	in, figures := paperPlan(75)
	file := workbookBytes(t, in)
	w := openBytes(t, file)
	summary := w.text("Summary")
	for _, want := range []string{"The sheet Lines", "--csv", "have a chart of their own", "\n75 projects | "} {
		if !strings.Contains(summary, want) {
			t.Errorf("with %d figures, want %q in:%s", figures, want, summary)
		}
	}
	if got := len(w.records("Budgets")); got != 75+2 {
		t.Errorf("Budgets has %d rows", got)
	}
}
