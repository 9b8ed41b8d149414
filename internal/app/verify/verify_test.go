package verify_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"grantplan/formulate"
	"grantplan/internal/app/verify"
	"grantplan/internal/dev/booktest"
	"grantplan/internal/dev/generate"
	"grantplan/internal/planner"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report"
	"grantplan/validate"
	"grantplan/xlsx"
)

// lab has January booked. Its best plan meets every target, at a cost of 5,200.
const lab = `== Researchers
Researcher | Hourly cost | Hours per month
Ada Byron  | 40          | 100
Ben        | 20          | 100
Cy         | 20          | 100
== Projects
Project | Budget
ORBIT   | 9000
== Work packages
Project | Work package | Start   | End     | Hours
ORBIT   | WP1          | 2027-01 | 2027-03 | 150
== Targets
Project | Researcher | Hours
ORBIT   | Ada Byron  | 50
ORBIT   | Ben        | 20
== Actuals
Project | Work package | Researcher | Month   | Hours
ORBIT   | WP1          | Ada Byron  | 2027-01 | 10
` + settings

const (
	settings = "== Settings\nSetting | Value\nPlan from | 2027-02\nUnderspend weight | 0\n"
	header   = "== Plan\nProject | Work package | Researcher | Status | Year | " +
		"Jan | Feb | Mar | Apr | May | Jun | Jul | Aug | Sep | Oct | Nov | Dec\n"
	booked = "ORBIT | WP1 | Ada Byron | Booked | 2027 | 10\n"
	ada    = "ORBIT | WP1 | Ada Byron | Committed | 2027 | | 50 | 50\n"
	ben    = "ORBIT | WP1 | Ben | Committed | 2027 | | 20 | 20\n"
	best   = booked + ada + ben // in rows 2 to 4

	sameFile = "== About\nInput SHA-256 | abc\n"
)

var (
	flags = []verify.Flag{
		{Name: "alpha", Setting: "Target weight"}, {Name: "gamma", Setting: "Overspend weight"},
		{Name: "budget-scale", Setting: verify.BudgetScale},
	}
	options = planner.Options{Origin: planner.Origin{SHA256: "abc"}}
)

// problem returns lab, with some sheets replaced, and a plan that says it was made from that.
func problem(t *testing.T, input, rows string) verify.Problem {
	t.Helper()
	p, diagnostics := validate.Portfolio(xlsx.Load(booktest.Book(lab, input)))
	if p == nil {
		t.Fatal(diagnostics.List())
	}
	return verify.Problem{Portfolio: p, Flags: flags, Name: "plan.xlsx", Data: booktest.Book(sameFile, header+rows)}
}

func judge(ctx context.Context, t *testing.T, q verify.Problem) (*planner.Outcome, verify.Summary) {
	t.Helper()
	outcome, err := q.Solve(ctx, options)
	if err != nil {
		t.Fatal(err)
	}
	return outcome, outcome.Summary.(verify.Summary)
}

func spell(findings []verify.Finding) string {
	var lines []string
	for _, f := range findings {
		line := fmt.Sprint(f.Kind, " ", strings.Join(f.Cells, " "))
		if f.Miss != nil {
			line += fmt.Sprintf(" %g/%g %s", f.Actual, f.Limit, f.Source)
		}
		lines = append(lines, strings.Join(strings.Fields(line), " "))
	}
	return strings.Join(lines, "; ")
}

func TestFindings(t *testing.T) {
	const targets = "== Targets\nProject | Researcher | Hours | Minimum share | Maximum share\nORBIT | Ben | 20\n"
	for _, c := range []struct{ name, input, rows, faults, notes, says string }{
		{name: "untouched", rows: best, says: "That is the best possible."},
		{name: "sorted, respelt and split", says: "That is the best possible.",
			rows: ben + "orbit | wp1 | ADA  BYRON | | 2027 | | 20\n" + booked + "ORBIT | WP1 | Ada Byron | | 2027 | | 30 | 50"},
		{name: "a row deleted", rows: booked + ada, faults: "required_hours Plan!G3:H3 110/150 Work packages!E2"},
		{name: "every row deleted", faults: "required_hours 10/150 Work packages!E2", notes: "booked_missing"},
		{name: "a row pasted twice too often", rows: best + ada + ada,
			faults: "budget Plan!G3:H3 Plan!G4:H4 Plan!G5:H5 Plan!G6:H6 13200/9000 Projects!B2; " +
				"capacity Plan!G3 Plan!G5 Plan!G6 150/100 Researchers!C2; capacity Plan!H3 Plan!H5 Plan!H6 150/100 Researchers!C2"},
		{name: "on leave", rows: best, faults: "capacity Plan!H4 20/0 Availability!D2",
			input: "== Availability\nResearcher | From | To | Hours per month\nBen | 2027-03 | 2027-03 | 0"},
		{name: "a yearly cap", rows: best, faults: "yearly_cap Plan!G3:H3 110/105 Researchers!D2",
			input: "== Researchers\nResearcher | Hourly cost | Hours per month | Hours per year\n" +
				"Ada Byron | 40 | 100 | 105\nBen | 20 | 100"},
		{name: "a funder's ceiling", rows: best, faults: "funder_ceiling Plan!G3:H3 110/105 Funders!B2",
			input: "== Projects\nProject | Budget | Funder\nORBIT | 9000 | Agency\n" +
				"== Funders\nFunder | Hours per year\nAgency | 105"},
		{name: "shares", input: targets + "ORBIT | Ada Byron | 50 | 0.45 | 0.5",
			rows:   booked + ben + "ORBIT | WP1 | Ada Byron | | 2027 | | 40 | 60",
			faults: "minimum_share Plan!G4 40/45 Targets!D3; maximum_share Plan!H4 60/50 Targets!E3"},
		{name: "a period budget", rows: best, faults: "period_budget Plan!G3 Plan!G4 2800/2700 Period budgets!D2",
			input: "== Period budgets\nProject | From | To | Budget\nORBIT | 2027-01 | 2027-02 | 2700"},
		{name: "a soft budget", rows: best, notes: "budget Plan!G3:H3 Plan!G4:H4 5200/5000 Projects!B2",
			input: "== Projects\nProject | Budget\nORBIT | 5000\n" + settings + "Overspend weight | 0.001"},
		{name: "no plan at all", input: "== Projects\nProject | Budget\nORBIT | 500", rows: best,
			faults: "budget Plan!G3:H3 Plan!G4:H4 5200/500 Projects!B2", says: "No plan can keep the hard rules"},

		{name: "an unknown researcher", rows: best + "ORBIT | WP1 | Ada | | 2027 | | 1\nORBIT | WP1 | Ada | | 2028 | 1",
			faults: "unknown_name Plan!C5 Plan!C6", says: `Did you mean "Ada Byron"?`},
		{name: "unknown work", rows: best + "ORBTI | WP1 | Ben | | 2027 | | 1\nORBIT | Travel | Ben | | 2027 | | 1",
			faults: "unknown_name Plan!A5; unknown_name Plan!B6", says: `Did you mean "ORBIT"?`},
		{name: "zeros anywhere", rows: best + "OLD | WP1 | Dee | | 2027 | 0\nORBIT | WP1 | Cy | | 2027 | 0 | 0 | 0 | 0"},
		{name: "not on the team", rows: best + "ORBIT | WP1 | Cy | | 2027 | | 5 | 5", faults: "outside_team Plan!G5:H5"},
		{name: "after the end", rows: best + "ORBIT | WP1 | Ben | | 2027 | | | | 5", faults: "outside_months Plan!I5"},
		{name: "negative", rows: best + "ORBIT | WP1 | Ben | | 2027 | | -5", faults: "negative_hours Plan!G5"},
		{name: "off the step", input: settings + "Round hours to | 4", rows: best, notes: "unrounded Plan!G3:H3"},
		{name: "a copy of the sheet", rows: best + strings.Replace(header, "Plan", "Plan (2)", 1), notes: "sheet_ignored"},

		{name: "booked hours typed over", rows: "ORBIT | WP1 | Ada Byron | Booked | 2027 | 12\n" + ada + ben,
			faults: "booked_changed Plan!F2 12/10"},
		{name: "hours put in a booked month", rows: best + "ORBIT | WP1 | Ben | Committed | 2027 | 3",
			faults: "booked_changed Plan!F5 3/0"},
		{name: "booked rows deleted", rows: ada + ben, notes: "booked_missing"},
		{name: "a month booked since", rows: best + "== About\nInput SHA-256 | other",
			input: "== Settings\nSetting | Value\nPlan from | 2027-03\n" +
				"== Actuals\nProject | Work package | Researcher | Month | Hours\n" +
				"ORBIT | WP1 | Ada Byron | 2027-01 | 10\nORBIT | WP1 | Ada Byron | 2027-02 | 70",
			notes: "input_changed; booked_since", says: "differ from the plan in 2 figures"},

		{name: "made with flags", rows: best + sameFile + "Overspend weight | 0\nBudget scale | 0.5",
			notes: "budget Plan!G3:H3 Plan!G4:H4 5200/4500 Projects!B2", says: "made with (--gamma 0 --budget-scale 0.5)"},
		{name: "made with flags from another file", rows: best + "== About\nBudget scale | 0.5",
			notes: "other_settings", says: "add --budget-scale 0.5"},
		{name: "settings that lost a digit or were spoilt", says: "keeps every hard rule.",
			rows: best + sameFile + "Target weight | 0.999999999999999\nOverspend weight | soft\nBudget scale | -1"},
		{name: "written as a diagnosis", rows: best + sameFile + "Status | infeasible", notes: "written_as_invalid"},
		{name: "unreadable", rows: best + "ORBIT | WP1 | Ben | | 2027 | | ?!", faults: "unreadable Plan!G5"},
	} {
		t.Run(c.name, func(t *testing.T) {
			outcome, s := judge(t.Context(), t, problem(t, c.input, c.rows))
			if diff := cmp.Diff([]string{c.faults, c.notes}, []string{spell(s.Faults), spell(s.Notes)}); diff != "" {
				t.Error(diff)
			}
			if outcome.Valid() != (c.faults == "") || !strings.Contains(outcome.Message, c.says) {
				t.Errorf("the status is %s, and it says: %s", outcome.Status, outcome.Message)
			}
		})
	}
}

func TestDistance(t *testing.T) {
	// Ten more hours are best spread over the four open figures, at 4 × 2.5². Here one figure has them all.
	input := "== Work packages\nProject | Work package | Start | End | Hours\nORBIT | WP1 | 2027-01 | 2027-03 | 160"
	q := problem(t, input, best+"ORBIT | WP1 | Ben | | 2027 | | 10\n"+sameFile+"Objective | 25")
	outcome, s := judge(t.Context(), t, q)
	const want = "Its score is 100.00 (lower is better), and was 25.00 before it was edited. " +
		"That is 75.00, or 300%, above the best possible, 25.00."
	if outcome.Status != portfolio.Feasible || math.Abs(*s.Gap-75) > 1e-5 || !strings.Contains(outcome.Message, want) {
		t.Errorf("the status is %s and the gap %v: %s", outcome.Status, *s.Gap, outcome.Message)
	}
}

func TestAHugeScoreIsNotEditedByItsLastDigits(t *testing.T) {
	input := settings + "Target weight | 1000000"
	for written, edited := range map[string]bool{"100000000.05": false, "100000005": true} {
		q := problem(t, input, best+"ORBIT | WP1 | Ben | | 2027 | | 10\n"+sameFile+"Objective | "+written)
		if outcome, _ := judge(t.Context(), t, q); strings.Contains(outcome.Message, "before it was edited") != edited {
			t.Errorf("for a written score of %s, it says: %s", written, outcome.Message)
		}
	}
}

func TestOutOfTime(t *testing.T) {
	q := problem(t, "", best)
	synctest.Test(t, func(t *testing.T) { // its clock stands still during work, so the period of grace is long enough
		late, cancel := context.WithDeadline(t.Context(), time.Time{})
		defer cancel()
		outcome, err := q.Solve(late, options)
		if err != nil || outcome.Status != portfolio.Feasible || outcome.Summary.(verify.Summary).Bound != nil {
			t.Errorf("got %+v and the error %v, want a verdict on the rules alone", outcome, err)
		}
	})
}

func TestInterrupted(t *testing.T) {
	interrupted, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := problem(t, "", best).Solve(interrupted, options); !errors.Is(err, planner.ErrStopped) {
		t.Errorf("got the error %v", err)
	}
}

// Whatever grantplan writes, verify reads back to the same verdict.
func TestAgreesWithThePlanner(t *testing.T) {
	for seed := range 10 {
		p := generate.Crowded(generate.Options{
			Projects: 3, Seed: uint64(seed), Pending: seed % 2, Rules: seed%3 > 0, Booked: seed%4 == 1, Scenarios: seed < 4,
		})
		p.Settings.RoundTo = []float64{0, 0.25, 4}[seed%3]
		res, err := formulate.Plan(t.Context(), p, formulate.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var written bytes.Buffer
		in := report.Input{Portfolio: p, Result: res, Stamp: layout.Stamp(options.Origin)}
		if err := report.New(in).Workbook(&written); err != nil {
			t.Fatal(err)
		}
		outcome, s := judge(t.Context(), t, verify.Problem{Portfolio: p, Flags: flags, Data: written.Bytes()})
		status, faults := res.Status, 0
		if status == portfolio.Stopped {
			status, faults = portfolio.Infeasible, len(res.Rounding.Missed)
		}
		off := math.Abs(*s.Objective-res.Objective) / (1 + res.Objective)
		if outcome.Status != status || len(s.Faults) != faults || off > 1e-6 {
			t.Errorf("seed %d: planned as %s with the score %v, but: %s", seed, res.Status, res.Objective, outcome.Message)
		}
	}
}
