package validate_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"grantplan/internal/dev/booktest"
	"grantplan/internal/dev/generate"
	"grantplan/portfolio"
	"grantplan/validate"
	"grantplan/xlsx"
)

const (
	researchers = "== Researchers\nResearcher | Hourly cost | Hours per month | From | To | Hours per year | Scenario\n"
	projects    = "== Projects\nProject | Budget | Start | Funder | PI | Probability | Scenario\n"
	work        = "== Work packages\nProject | Work package | Start | End | Hours | PMs | Researchers | Scenario\n"
	targets     = "== Targets\nProject | Researcher | From | To | Share | Hours | Min share | Max share | Scenario\n"
	changes     = "== Availability\nResearcher | From | To | Hours per month | Hourly cost | Scenario\n"
	budgets     = "== Period budgets\nProject | From | To | Budget | Scenario\n"
	actuals     = "== Actuals\nProject | Work package | Researcher | Month | Hours | Cost\n"
	funders     = "== Funders\nFunder | Hours per year | Year starts in\n"
	scenarios   = "== Scenarios\nScenario | Probability\n"
	settings    = "== Settings\nSetting | Value\n"

	// Each of these is a sheet of the small workbook that the tests vary. Rows can be appended to it.
	anaAndBen = researchers + "Ana | 50 | 96\nBen | 30 | 140\n"
	sun       = projects + "SUN | 90000 | 2027-01\n"
	wp1       = work + "SUN | WP1 | M1 | M12 | 600\n"
	halves    = targets + "SUN | Ana | | | 0.5\nSUN | Ben | | | 0.5\n"
	cut       = scenarios + "Cut | 0.2\n"
	fromApril = settings + "Plan from | 2027-04\n"
)

func read(sheets ...string) (*portfolio.Portfolio, *xlsx.Diagnostics) {
	return validate.Portfolio(xlsx.Load(booktest.Book(append([]string{anaAndBen, sun, wp1, halves}, sheets...)...)))
}

func sound(t *testing.T, sheets ...string) *portfolio.Portfolio {
	t.Helper()
	p, d := read(sheets...)
	if len(d.List()) > 0 {
		t.Fatal(d.Text(0))
	}
	return p
}

func month(text string) portfolio.Month {
	var year, m int
	_, _ = fmt.Sscanf(text, "%d-%d", &year, &m)
	return portfolio.Month(year*12 + m - 1)
}

func equal(t *testing.T, what string, got, want any) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

// monthly lists a figure for the months of 2027.
func monthly(figure func(portfolio.Month) float64) (all []float64) {
	for m := range month("2027-01").YearFrom(1).All() {
		all = append(all, figure(m))
	}
	return all
}

func TestDefaults(t *testing.T) {
	p := sound(t, work+"SUN | WP1 | M1 | 12 | | 12")
	equal(t, "settings", p.Settings,
		portfolio.Settings{TargetWeight: 1, UnderspendWeight: 0.01 / 1600, OverspendWeight: math.Inf(1),
			ShortfallWeight: 1, OverloadWeight: 1, CoverWeight: 10, HoursPerPersonMonth: 1720.0 / 12, Split: portfolio.EvenSplit,
			BudgetScale: 1})
	equal(t, "work", p.Packages, []portfolio.WorkPackage{{Name: "WP1", Months: month("2027-01").YearFrom(1), Hours: 1720,
		Team: []portfolio.ResearcherID{0, 1}, Source: "Work packages!F2", InPersonMonths: true}})
	equal(t, "target", p.Projects[0].Targets[0],
		portfolio.Target{Months: portfolio.Always(), Share: 0.5, MaxShare: math.Inf(1), Source: "Targets!E2"})
	equal(t, "β where nobody is paid", sound(t, researchers+"Ana | 0 | 96\nBen | 0 | 9").Settings.UnderspendWeight, 0.01)
}

func TestContracts(t *testing.T) {
	for dates, want := range map[string][]float64{
		"2027-03 | 2027-06":       {0, 0, 96, 96, 96, 96, 0, 0, 0, 0, 0, 0},
		"2027-04-16 | 2027-06-10": {0, 0, 0, 48, 96, 32, 0, 0, 0, 0, 0, 0},
		"2027-04-16 | 2027-04":    {0, 0, 0, 48, 0, 0, 0, 0, 0, 0, 0, 0},
		"| 9999-12-31":            slices.Repeat([]float64{96}, 12),
	} {
		p := sound(t, researchers+"Ana | 50 | 96 | "+dates+"\nBen | 30 | 140")
		equal(t, dates, monthly(p.Researchers[0].Capacity), want)
	}
}

func TestChangesApplyInAnyOrder(t *testing.T) {
	rows := []string{"Ana | 2027-01 | | | 52", "Ana | 2027-03 | | | 55",
		"Ana | 2027-06 | | 60", "Ana | 2027-06 | 2027-07 | 0",
		"Ana | 2027-10 | 2027-10 | 10 | 99"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		ana := sound(t, changes+strings.Join(rows, "\n")).Researchers[0]
		equal(t, "rates", monthly(ana.Rate), []float64{52, 52, 55, 55, 55, 55, 55, 55, 55, 99, 55, 55})
		equal(t, "hours", monthly(ana.Capacity), []float64{96, 96, 96, 96, 96, 0, 0, 60, 60, 10, 60, 60})
	}
}

func TestAScenarioReplacesRowsByKey(t *testing.T) {
	p := sound(t, cut,
		anaAndBen+"Cai | 20 | 100 | | | | cut",
		projects+"sun | 70000 | | | | | Cut\nSUN | 90000 | 2027-01 | Council | Ana\nMOON | 5000 | 2028-01 | | | | Cut",
		wp1+"SUN | WP2 | M7 | M9 | 50 | | Ben, Ana\nSUN | WP2 | M7 | M18 | 80 | | Ben | Cut\nMOON | WP1 | M1 | M2 | 10",
		halves+"SUN | Cai | | | 1 | | | | Cut\nSUN | Ana | M4 | | | 20 | | | Cut\nMOON | Ben | | | 0.1",
		changes+"Ana | 2027-01 | | | 60\nAna | 2027-01 | | 10 | | Cut",
		budgets+"SUN | M1 | M6 | 100\nSUN | M7 | M12 | 200\nSUN | M1 | M12 | 250 | Cut")
	base, s := &p.Setup, &p.Scenarios[0].Setup
	equal(t, "absent without it", []bool{base.Researchers[2].Absent, base.Projects[1].Absent, base.Packages[2].Absent},
		[]bool{true, true, true})
	equal(t, "absent in it", []bool{s.Researchers[2].Absent, s.Projects[1].Absent, s.Packages[2].Absent},
		[]bool{false, false, false})
	equal(t, "blank teams", [][]portfolio.ResearcherID{base.Packages[0].Team, s.Packages[0].Team},
		[][]portfolio.ResearcherID{{0, 1}, {0, 1, 2}})
	equal(t, "named teams", [][]portfolio.ResearcherID{base.Packages[1].Team, s.Packages[1].Team},
		[][]portfolio.ResearcherID{{0, 1}, {1}})
	equal(t, "months from the inherited start", s.Packages[1].Months.String(), "2027-07 to 2028-06")
	q := s.Projects[0]
	equal(t, "project", []any{q.Name, q.Budget, q.PI, p.Funders[q.Funder].Name}, []any{"SUN", 70000.0, "Ana", "Council"})
	equal(t, "period budgets", []int{len(base.Projects[0].PeriodBudgets), len(q.PeriodBudgets)}, []int{2, 1})
	equal(t, "targets", []float64{q.Targets[0].Hours, q.Targets[0].Share, q.Targets[1].Share}, []float64{20, 0, 0.5})
	june := month("2027-06")
	equal(t, "rates", []float64{base.Researchers[0].Rate(june), s.Researchers[0].Rate(june)}, []float64{60, 50})
	equal(t, "mean cost leaves scenarios out", p.Settings.UnderspendWeight, 0.01/1600)
}

func TestALaterStartMovesProjectMonths(t *testing.T) {
	p := sound(t, cut, sun+"SUN | 90000 | 2027-04 | | | | Cut")
	equal(t, "months", p.Scenarios[0].Packages[0].Months.String(), "2027-04 to 2028-03")
}

func TestBookedCostDefaultsToThatMonthsRate(t *testing.T) {
	p := sound(t, fromApril, changes+"Ana | 2027-02 | | | 60",
		actuals+"sun | wp 1 | Ana | M3 | 10 | 0\nSUN | WP1 | Ana | M2 | 10\nSUN | WP1 | Ana | M1 | 10")
	equal(t, "costs", []float64{p.Actuals[0].Cost, p.Actuals[1].Cost, p.Actuals[2].Cost}, []float64{500, 600, 0})
}

// places lists the cell and code of each diagnostic. A question mark makes a code a warning.
func places(d *xlsx.Diagnostics) string {
	var all []string
	for _, item := range d.List() {
		mark := map[xlsx.Severity]string{xlsx.SeverityWarning: "?"}[item.Severity]
		all = append(all, strings.TrimSpace(fmt.Sprint(item.Cell, " ", item.Code, mark)))
	}
	return strings.Join(all, ", ")
}

func TestProblems(t *testing.T) {
	const booked = fromApril + actuals + "SUN | WP1 | Ana | M1 | 60\n"
	const closed = settings + "Plan from | 2028-01\n" + actuals
	for _, c := range []struct{ name, sheets, want, says string }{
		{"misspelt name", targets + "SUN | Anna | | | 1", "Targets!B2 unknown-name", `Did you mean "Ana"?`},
		{"misspelt in a team", work + "SUN | WP1 | M1 | M2 | 5 | | Ana; Benn", "Work packages!G2 unknown-name", `"Ben"`},
		{"misspelt before a comma", work + "SUN | WP1 | M1 | M2 | 5 | | Anna, Ben", "Work packages!G2 unknown-name", `"Ana"`},
		{"shares under no known name", "== Targets\nProject | Researcher | Anteil\nSUN | Ana | 0.5",
			"Targets!C1 missing-column", "Share, Hours or Person-months"},
		{"dates under no known name", "== Targets\nProject | Researcher | Share | Stops\nSUN | Ana | 1 | M6",
			"Targets!D1 header?", `"From" or "To"`},
		{"targets by year", "== Targets\nProject | Researcher | Share | Year\nSUN | Ana | 1 | 2027",
			"Targets!D1 header?", ""},
		{"a team under no known name", "== WPs\nProject | WP | Start | End | PMs | Lead | Who\n" +
			"SUN | 1 | 1 | 9 | 1 | Ana | Ana, Ben\n== Work packages\n@drop", "WPs!G1 header?", `"Researchers"`},
		{"target hours in all", "== Targets\nProject | Researcher | Hours (total)\nSUN | Ana | 500", "Targets!C1 unit", ""},
		{"package above its tasks", work + "SUN | WP1 | 1 | 9 | =SUM(E3:E4)\nSUN | T1 | 1 | 5 | 7\nSUN | T2 | 6 | 9 | 8",
			"Work packages!B2 ambiguous", "twice"},
		{"unfinished, not a total", sun + "Total Energy | 1 | 2027-01\n" + wp1 +
			"Total Energy | WP1 | 1 | 2 | 5 | | Ana\n" + halves + "Total Energy | | | | 0.3", "Targets!B4 missing-value", ""},
		{"unreadable name", researchers + "#REF! | 50 | 96\nBen | 30 | 140", "Researchers!A2 formula", ""},
		{"missing sheet", "== Projects\n@drop", "missing-sheet", "Projects"},
		{"unknown scenario", cut + anaAndBen + "Cai | 1 | 1 | | | | Cutt\n" + halves + "SUN | Cai | | | 1 | | | | Cut",
			"Researchers!G4 unknown-name", ""},
		{"two 60% targets", targets + "SUN | Ana | | | 0.6\nSUN | ana | | | 0.6", "Targets!C3 duplicate", "Targets!C2"},
		{"overlapping targets", targets + "SUN | Ana | M6 | | 0.6\nSUN | Ana | | M6 | 0.6",
			"Targets!C3 overlap", "in 2027-06: this row and Targets!C2"},
		{"one fault, many setups", cut + sun + "SUN | 1 | | | | | Cut\n" + work + "SUN | WP1 | M9 | M2 | 5",
			"Work packages!D2 order", ""},
		{"overlapping leave", changes + "Ana | 2027-01 | 2027-06 | 0\nAna | 2027-03 | | 80",
			"Availability!B3 overlap", "Availability!B2"},
		{"two rises at once", changes + "Ana | 2027-03 | | | 51\nAna | 2027-03 | | | 52",
			"Availability!B3 duplicate", "Hourly cost"},
		{"change of nothing", changes + "Ana | 2027-03", "Availability!D2 missing-value", ""},
		{"leave from mid-month", changes + "Ana | 2027-03-15 | 2027-04-30 | 0", "Availability!B2 unit?", "whole of 2027-03"},
		{"overlapping budgets", budgets + "SUN | M1 | M6 | 1\nSUN | M6 | M9 | 1", "Period budgets!B3 overlap", ""},
		{"contract ends first", anaAndBen + "Cai | 1 | 1 | 2027-05 | 2027-04", "Researchers!E4 order", ""},
		{"no start to count from", projects + "SUN | 1\n" + wp1 + "SUN | WP2 | M2 | M3 | 1",
			"Work packages!C2 missing-value", "no Start"},
		{"no effort", work + "SUN | WP1 | M1 | M2", "Work packages!E2 missing-value", ""},
		{"no effort column", "== Work packages\nProject | WP | Start | End\nSUN | 1 | 1 | 2\nSUN | 2 | 1 | 2",
			"Work packages!A2 missing-column", "Hours or Person-months"},
		{"efforts that agree", work + "SUN | WP1 | M1 | M2 | 143 | 1", "", ""},
		{"efforts that differ", work + "SUN | WP1 | M1 | M2 | 100 | 1", "Work packages!E2 conflict", "143.3"},
		{"share against hours", targets + "SUN | Ana | | | 0.5 | 10", "Targets!F2 conflict", ""},
		{"minimum over maximum", targets + "SUN | Ana | | | 0.5 | | 0.6 | 0.4", "Targets!H2 order", "60%"},
		{"nobody on the project", targets + wp1 + "SUN | WP2 | M1 | M2 | 1", "Work packages!G2 missing-value", "Nobody"},
		{"target of a newcomer", cut + anaAndBen + "Cai | 1 | 1 | | | | Cut\n" + halves + "SUN | Cai | | | 1",
			"Targets!B4 unknown-name", "only in a scenario"},
		{"team with a newcomer", cut + anaAndBen + "Cai | 1 | 1 | | | | Cut\n" + work + "SUN | WP1 | M1 | M2 | 1 | | Cai",
			"Work packages!G2 unknown-name", ""},
		{"scenarios over 100%", cut + "Late | 0.9", "Scenarios!B3 out-of-range", "110%"},
		{"scenario without rows", cut, "Scenarios!A2 unused?", ""},
		{"two probabilities", cut + projects + "SUN | 1 | 2027-01 | | | 0.5\nSUN | 1 | | | | 0.4 | Cut",
			"Projects!F3 conflict", ""},
		{"won in a scenario", cut + projects + "SUN | 1 | 2027-01 | | | 0.5\nSUN | 1 | | | | | Cut",
			"Projects!F3 missing-value?", ""},
		{"misspelt funder", funders + "Council\n" + projects + "SUN | 1 | 2027-01 | Concil",
			"Projects!D2 unknown-name", `"Council"`},
		{"funder without rules", funders + "Ministry A\n" + projects + "SUN | 1 | 2027-01 | Ministry B",
			"Projects!D2 unknown-name?", ""},
		{"funders under a title", "== Funders\nFunders\n\n\nFunder | Hours per day\nCouncil | 99",
			"Funders!B5 out-of-range", ""},
		{"project without work", sun + "MOON | 1", "Projects!A3 unused?", ""},
		{"target off the team", work + "SUN | WP1 | M1 | M2 | 1 | | Ana", "Targets!B3 unused?", ""},
		{"target without a figure", targets + "SUN | Ana", "Targets!E2 missing-value?", ""},
		{"actuals, no Plan from", actuals + "SUN | WP1 | Ana | M1 | 1\nSUN | WP1 | Ana | M2 | 1",
			"Actuals!D2 missing-value", "Plan from"},
		{"booked in an open month", booked + "SUN | WP1 | Ana | M4 | 1", "Actuals!D3 conflict", "Settings!B2"},
		{"booked twice", booked + "SUN | WP1 | Ana | 2027-01 | 60", "Actuals!E3 duplicate", "Actuals!E2"},
		{"booked on no package", booked + "SUN | WP11 | Ana | M2 | 1", "Actuals!B3 unknown-name", `"WP1"`},
		{"booked before its start", booked + "SUN | WP1 | Ana | 2026-12 | 1",
			"Projects!A2 unbooked?, Actuals!D3 broken-rule?", ""},
		{"closed and short", closed + "SUN | WP1 | Ana | M1 | 590",
			"Work packages!D2 ended-short?, Actuals!E2 implausible?", "10 hours short"},
		{"closed and overspent", closed + "SUN | WP1 | Ana | M1 | 600 | 90001",
			"Projects!B2 broken-rule?, Actuals!E2 implausible?", "by 1.00"},
		{"open and overspent", fromApril + actuals + "SUN | WP1 | Ana | M1 | 1 | 90001",
			"Projects!A2 unbooked?, Projects!B2 broken-rule?", "already overspent"},
		{"period overspent", booked + budgets + "SUN | M1 | M3 | 2999",
			"Projects!A2 unbooked?, Period budgets!D2 broken-rule?", "3,000.00"},
		{"yearly cap exceeded", booked + researchers + "Ana | 50 | 96 | | | 59\nBen | 1 | 1",
			"Researchers!F2 broken-rule?, Projects!A2 unbooked?", "60 hours"},
		{"funder's cap exceeded", booked + funders + "EU | 50 | April\n" + projects + "SUN | 9000 | 2027-01 | EU",
			"Projects!A2 unbooked?, Funders!B2 broken-rule?", "2026-04 to 2027-03"},
		{"End in 9999", work + "SUN | WP1 | M1 | 2958465 {date} | 1", "Work packages!D2 limit", "1,200 months"},
		{"work in 9999", wp1 + "SUN | WP2 | M1 | M2 | 1\nSUN | WP3 | 9999-01 | 9999-12 | 1",
			"Work packages!D4 limit", "72,000 months"},
		{"56,000 months", wp1 + "SUN | WP2 | 6690-01 | 6693-12 | 1", "", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			p, d := read(c.sheets)
			if places(d) != c.want || !strings.Contains(d.Text(0), c.says) || (p == nil) != d.HasErrors() {
				t.Errorf("want %q that says %q, got\n%s", c.want, c.says, d.Text(0))
			}
		})
	}
}

func TestTheLimitOnVariables(t *testing.T) {
	numbered := func(format string, n int) string {
		var rows strings.Builder
		for i := range n {
			fmt.Fprintf(&rows, format+"\n", i)
		}
		return rows.String()
	}
	staff := researchers + numbered("R%d | 1 | 1", 250) + targets + numbered("SUN | R%d | | | 1", 250)
	sound(t, staff, work+numbered("SUN | WP%d | M1 | M1000 | 1", 200))
	_, d := read(staff, work+numbered("SUN | WP%d | M1 | M1000 | 1", 201))
	if !strings.Contains(d.Text(0), "50,250,000 variables") {
		t.Errorf("got %q", d.Text(0))
	}
}

func TestSet(t *testing.T) {
	s := sound(t, settings+"Plan from | 2027-01\nOverspend weight | 2\nHours per person-month | 140").Settings
	want := s
	want.OverspendWeight, want.UnderspendWeight, want.RoundTo = math.Inf(1), 0, 0.25
	for name, text := range map[string]string{"Overspend weight": "Hard",
		"Underspend weight": "0", "Round hours to": "0.250"} {
		if err := validate.Set(&s, name, text); err != nil {
			t.Error(err)
		}
	}
	for _, bad := range [][2]string{{"Target weight", "0"}, {"Target weight", "hard"},
		{"Target weight", ""}, {"Underspend weight", "none"},
		{"Overspend weight", "-1"}, {"Stability weight", "NaN"}, {"Round hours to", "x"}, {"Colour", "1"}} {
		if validate.Set(&s, bad[0], bad[1]) == nil {
			t.Errorf("%s takes %q", bad[0], bad[1])
		}
	}
	equal(t, "settings", s, want)
}

func workbookOf(t testing.TB, p *portfolio.Portfolio) []byte {
	var out bytes.Buffer
	if err := generate.Write(&out, p); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestAWrittenPortfolioReadsBack(t *testing.T) {
	want := generate.Crowded(generate.Options{Projects: 12, Seed: 3, Pending: 2, Rules: true})
	want.Settings.Split = portfolio.EvenSplit
	got, d := validate.Portfolio(xlsx.Load(workbookOf(t, want)))
	if d.HasErrors() {
		t.Fatal(d.Text(0))
	}
	if diff := cmp.Diff(want, got, anySource, cmpopts.EquateEmpty(), cmpopts.EquateApprox(1e-12, 0)); diff != "" {
		t.Error(diff)
	}
}

// FuzzPortfolio wants errors, or a portfolio that later stages can trust.
func FuzzPortfolio(f *testing.F) {
	f.Add(cut + anaAndBen + "Cai | 1 | 1 | | | | Cut\n" + wp1 + "SUN | WP2 | M2 | M3 | 1 | | Cai | Cut")
	f.Add(fromApril + actuals + "SUN | WP1 | Ana | M1 | 60\n" + budgets + "SUN | M1 | M3 | 5\n" +
		changes + "Ana | 2027-02 | | 0\n" + funders + "EU | 5")
	f.Fuzz(func(t *testing.T, sheets string) {
		p, d := read(sheets)
		if d.HasErrors() {
			return
		}
		for _, s := range p.Setups() {
			for _, w := range s.Packages {
				isAbsent := func(id portfolio.ResearcherID) bool { return s.Researchers[id].Absent }
				if !w.Absent && (w.Months.Len() == 0 || !(w.Hours >= 0) || s.Projects[w.Project].Absent ||
					slices.ContainsFunc(w.Team, isAbsent)) {
					t.Fatalf("accepted %+v", w)
				}
			}
		}
	})
}

func BenchmarkRead(b *testing.B) {
	for _, projects := range []int{6, 1000, 10_000} {
		b.Run(fmt.Sprint("paper-", projects), func(b *testing.B) {
			data := workbookOf(b, generate.Paper(projects, 1))
			b.ReportAllocs()
			for b.Loop() {
				if _, d := validate.Portfolio(xlsx.Load(data)); d.HasErrors() {
					b.Fatal(d.Text(1))
				}
			}
		})
	}
}
