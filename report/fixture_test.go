package report_test

import (
	"bytes"
	"encoding/csv"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"grantplan/internal/dev/generate"
	"grantplan/portfolio"
	"grantplan/report"
)

var (
	january = portfolio.NewMonth(2027, time.January)
	none    = math.Inf(1)
)

func months(first, last portfolio.Month) portfolio.Span {
	return portfolio.Span{First: january + first, Last: january + last}
}

// smallPlan is a rounded plan that can be checked on paper. January 2027 is booked; BOREAL is a proposal.
func smallPlan() report.Input {
	target := func(who portfolio.ResearcherID, hours float64) portfolio.Target {
		return portfolio.Target{Researcher: who, Months: portfolio.Always(), Hours: hours, MaxShare: none}
	}
	p := &portfolio.Portfolio{
		Setup: portfolio.Setup{
			Researchers: []portfolio.Researcher{
				{Name: "Ada", HourlyCost: 15, HoursPerMonth: 100, HoursPerYear: none},
				{Name: "Bo", HourlyCost: 46.26, HoursPerMonth: 50, HoursPerYear: none, Contracted: true},
			},
			Projects: []portfolio.Project{
				{
					Name: "AURORA", Budget: 2000, Probability: 1, Targets: []portfolio.Target{target(0, 30), target(1, 10)},
					Periods: []portfolio.ReportingPeriod{{Name: "RP1", Months: months(0, 1)}, {Name: "RP2", Months: months(2, 2)}},
				},
				{Name: "BOREAL", Budget: 900, Probability: 0.5, Funder: portfolio.NoFunder},
			},
			Packages: []portfolio.WorkPackage{
				{Project: 0, Name: "WP1", Months: months(0, 3), Hours: 100, Team: []portfolio.ResearcherID{0, 1}},
				{Project: 1, Name: "WP1", Months: months(2, 3), Hours: 40, Team: []portfolio.ResearcherID{0}},
			},
		},
		Funders: []portfolio.Funder{
			{Name: "Council", HoursPerYear: none, YearStart: 1, IndirectRate: 0.25, HoursPerDay: 7.5},
		},
		Actuals: []portfolio.Actual{
			{Package: 0, Researcher: 0, Month: january, Hours: 3.47, Cost: 3.47 * 15},
			{Package: 0, Researcher: 1, Month: january, Hours: 2, Cost: 99.99},
		},
		Settings: portfolio.Settings{
			TargetWeight: 1, OverspendWeight: none, HoursPerPersonMonth: 100, PlanFrom: january + 1, RoundTo: 0.01,
			BudgetScale: 1, Currency: "EUR",
		},
	}
	return report.Input{Portfolio: p, Result: &portfolio.Result{
		Status: portfolio.Feasible, Objective: 12.5, Bound: 12, Rounding: &portfolio.Rounding{Step: 0.01, Unrounded: 12},
		Plan: portfolio.Plan{Lines: []portfolio.Line{
			{Package: 0, Researcher: 0, First: january + 1, Hours: []float64{33.33, 33.34, 33.33}},
			{Package: 0, Researcher: 1, First: january + 1, Hours: []float64{0.25, 0, 0.25}},
			{Package: 1, Researcher: 0, First: january + 2, Hours: []float64{20, 20}},
		}},
	}}
}

// richPlan is a rounded plan with every feature at once, and with rates of many decimals.
func richPlan(seed uint64) report.Input {
	p, plan := generate.CrowdedWithPlan(generate.Options{
		Projects: 4, Seed: seed, Pending: 1, Rules: true, Funders: true, Booked: true, Scenarios: true,
	})
	p.Settings.RoundTo = 0.25
	for _, s := range p.Setups() {
		for i := range s.Researchers {
			s.Researchers[i].HourlyCost = math.Round(s.Researchers[i].HourlyCost*153_001) / 100 / 1560
		}
	}
	return report.Input{Portfolio: p, Timesheets: report.YearlyTimesheets, Result: &portfolio.Result{
		Status: portfolio.Feasible, Plan: plan, Objective: 101, Bound: 100,
		Rounding: &portfolio.Rounding{Step: 0.25, Unrounded: 100},
	}}
}

func workbookBytes(t testing.TB, in report.Input) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := report.New(in).Workbook(&file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// A workbook is a result as its reader sees it.
type workbook struct {
	*excelize.File
	t *testing.T
}

func open(t *testing.T, in report.Input) workbook {
	t.Helper()
	return openBytes(t, workbookBytes(t, in))
}

func openBytes(t *testing.T, file []byte) workbook {
	t.Helper()
	f, err := excelize.OpenReader(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return workbook{f, t}
}

// printed returns a sheet's rows as they are displayed.
func (w workbook) printed(sheet string) [][]string {
	w.t.Helper()
	rows, err := w.GetRows(sheet)
	if err != nil {
		w.t.Fatal(err)
	}
	return rows
}

// text returns a sheet with a line for each row and " | " between the cells that are not blank.
func (w workbook) text(sheet string) string {
	w.t.Helper()
	var lines []string
	for _, row := range w.printed(sheet) {
		lines = append(lines, strings.Join(slices.DeleteFunc(row, func(s string) bool { return s == "" }), " | "))
	}
	return "\n" + strings.Join(lines, "\n") + "\n"
}

func (w workbook) wantRows(sheet string, rows ...string) {
	w.t.Helper()
	text := w.text(sheet)
	for _, row := range rows {
		if !strings.Contains(text, "\n"+row+"\n") {
			w.t.Errorf("sheet %s lacks the row\n%s\nin:%s", sheet, row, text)
		}
	}
}

// A record is a row by the titles of its columns.
type record map[string]string

// records returns the rows of a sheet's first table.
func (w workbook) records(sheet string) []record {
	w.t.Helper()
	rows := w.printed(sheet)
	rows = rows[slices.IndexFunc(rows, func(row []string) bool { return len(row) > 3 && row[0] != "" }):]
	if heading := slices.IndexFunc(rows, func(row []string) bool { return len(row) == 1 }); heading >= 0 {
		rows = rows[:heading]
	}
	return underHeader(rows)
}

func underHeader(rows [][]string) (records []record) {
	for _, row := range rows[1:] {
		r := record{}
		for i, cell := range row {
			r[rows[0][i]] = cell
		}
		records = append(records, r)
	}
	return records
}

func csvText(t *testing.T, in report.Input) string {
	t.Helper()
	var text strings.Builder
	if err := report.New(in).CSV(&text); err != nil {
		t.Fatal(err)
	}
	return strings.TrimPrefix(text.String(), "\uFEFF")
}

func csvRecords(t *testing.T, in report.Input) []record {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(csvText(t, in))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return underHeader(rows)
}

// decimal reads a printed figure exactly. A blank or a dash is 0.
func decimal(printed string) *big.Rat {
	if x, ok := new(big.Rat).SetString(strings.ReplaceAll(printed, ",", "")); ok {
		return x
	}
	return new(big.Rat)
}

// sum adds up a column over the rows that have the given title and text, pair by pair.
func sum(records []record, column string, where ...string) string {
	total := new(big.Rat)
rows:
	for _, r := range records {
		for pair := range slices.Chunk(where, 2) {
			if r[pair[0]] != pair[1] {
				continue rows
			}
		}
		total.Add(total, decimal(r[column]))
	}
	return total.FloatString(6)
}
