package report_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"grantplan/formulate"
	"grantplan/internal/dev/booktest"
	"grantplan/report"
	"grantplan/validate"
	"grantplan/xlsx"
)

// plannedFrom plans a sketched workbook. A later sheet replaces an earlier one of its name.
func plannedFrom(t *testing.T, sketches ...string) report.Input {
	t.Helper()
	p, diagnostics := validate.Portfolio(xlsx.Load(booktest.Book(sketches...)))
	if p == nil {
		t.Fatal(diagnostics.Text(0))
	}
	result, err := formulate.Plan(t.Context(), p, formulate.Options{Explain: true})
	if err != nil {
		t.Fatal(err)
	}
	return report.Input{Portfolio: p, Result: result}
}

// table returns the rows of the first table on a sheet that has a column of that title, down to the next empty row.
func (w workbook) table(sheet, title string) []record {
	w.t.Helper()
	rows := w.printed(sheet)
	at := slices.IndexFunc(rows, func(row []string) bool { return len(row) > 1 && slices.Contains(row, title) })
	if at < 0 {
		w.t.Fatalf("sheet %s has no column %q", sheet, title)
	}
	rows = append(rows[at:], nil)
	return underHeader(rows[:slices.IndexFunc(rows, func(row []string) bool { return len(row) == 0 })])
}

var toTheCent = cmpopts.EquateApprox(0, 0.006)

// In softMoney, KELP pays for all of Mira until June, and her contract runs three months longer.
const (
	softStaff = "== Researchers\nResearcher | Hourly cost | Hours per month | Type | To | Cover\n"
	softGrant = "== Projects\nProject | Budget | Probability\nKELP | 30000\n"
	softWork  = "== Work packages\nProject | Work package | Start | End | Hours\nKELP | WP1 | 2027-01 | 2027-06 | 60\n"
	softAims  = "== Targets\nProject | Researcher | Share\n"
	softRules = "== Settings\nSetting | Value\nUnderspend weight | 0\n"
	softMira  = softStaff + "Mira | 50 | 100 | contracted | 2027-09-30\n"
	softMoney = softMira + softGrant + softWork + softAims + "KELP | Mira | 1\n" + softRules
)

func TestFunding(t *testing.T) {
	mira := func(short, ifWon string, cover, expectedCover, gap, expectedGap float64) []report.Funding {
		return []report.Funding{{
			Researcher: "Mira", FirstShort: short, FirstShortIfWon: ifWon, Cover: cover, ExpectedCover: expectedCover,
			GapCost: gap, ExpectedGapCost: expectedGap,
		}}
	}
	for _, c := range []struct {
		name, change string
		want         []report.Funding
		says         string
	}{
		{name: "the contract outlasts the grant", want: mira("2027-07", "2027-07", 66.67, 66.67, 15000, 15000),
			says: "Mira runs short of funding in 2027-07: up to 2027-09, grants pay for 66.7% of the hours needed, " +
				"which leaves 15,000.00 to find."},
		{name: "no end to the contract", change: softStaff + "Mira | 50 | 100 | contracted",
			want: mira("", "", 100, 100, 0, 0)},
		{name: "permanent", change: softStaff + "Mira | 50 | 100"},
		{name: "a Cover of nothing", change: softStaff + "Mira | 50 | 100 | contracted | | 0"},
		{name: "permanent with a Cover", change: softStaff + "Mira | 50 | 100 | | 2027-09-30 | 0.4",
			want: mira("2027-07", "2027-07", 66.67, 66.67, 6000, 6000), says: "Mira runs short"},
		{name: "2% below is not short",
			change: softStaff + "Mira | 50 | 100 | contracted | 2027-06-30\n" + softAims + "KELP | Mira | 0.9801",
			want:   mira("", "", 98.01, 98.01, 597, 597)},
		{name: "a post needs only its targets",
			change: softStaff + "Mira | 50 | 100 | contracted\n" + softAims + "KELP | Mira | 0.4",
			want:   mira("", "", 100, 100, 0, 0)},
		{name: "a post whose targets are not paid",
			change: softStaff + "Mira | 100 | 100 | contracted\n" + softAims + "KELP | Mira | 0.8",
			want:   mira("2027-01", "2027-01", 62.5, 62.5, 18000, 18000), says: "Mira runs short"},
		{name: "a post with no targets", change: softStaff + "Mira | 50 | 100\nAbe | 10 | 100 | contracted"},
		{name: "3% below is short",
			change: softStaff + "Mira | 50 | 100 | contracted | 2027-06-30\n" + softAims + "KELP | Mira | 0.97",
			want:   mira("2027-01", "2027-01", 97, 97, 900, 900), says: "in 2027-01"},
		{name: "nor is a month that whole steps cannot fill",
			change: softStaff + "Mira | 40 | 103 | contracted\n" + softRules + "Round hours to | 4",
			want:   mira("", "", 97.09, 97.09, 720, 720)},
		{name: "booked months are past help", change: softRules + "Plan from | 2027-04",
			want: mira("2027-07", "2027-07", 50, 50, 15000, 15000), says: "in 2027-07"},
		{name: "an unpaid visitor is no worry", change: softStaff + "Mira | 0 | 100 | contracted | 2027-09-30",
			want: mira("2027-07", "2027-07", 66.67, 66.67, 0, 0)},
		// Either proposal fills the gap, so it stays open only if both are lost.
		{name: "two proposals for one gap", want: mira("2027-07", "", 66.67, 91.67, 15000, 3750),
			change: softGrant + "A | 99000 | 0.5\nB | 99000 | 0.5\n" +
				softWork + "A | WP1 | 2027-07 | 2027-09 | 0\nB | WP1 | 2027-07 | 2027-09 | 0\n" +
				softAims + "KELP | Mira | 1\nA | Mira | 1\nB | Mira | 1\n" + softRules + "Scenario overload weight | 0",
			says: "Proposals would prevent that"},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := report.New(plannedFrom(t, softMoney, c.change))
			if diff := cmp.Diff(c.want, r.Summary().Funding, toTheCent); diff != "" {
				t.Error(diff)
			}
			if said := r.Message(); !strings.Contains(said, c.says) || c.says == "" && strings.Contains(said, "funding") {
				t.Errorf("it says: %s", said)
			}
		})
	}
}

func TestFundingSheet(t *testing.T) {
	in := plannedFrom(t, softMoney, softMira+"Abe | 10 | 100 | contracted\nZoe | 10 | 100 | contracted | 2027-06-30",
		strings.Replace(softGrant, "30000", "50000", 1), softAims+"KELP | Mira | 1\nKELP | Abe | 1\nKELP | Zoe | 0.5")
	w := open(t, in)
	var order []string
	for _, r := range w.table("Funding", "Funded until") {
		order = append(order, r["Researcher"]+" "+r["Funded until"])
	}
	if diff := cmp.Diff([]string{"Zoe Short at once", "Mira 2027-06", "Abe 2027-06", "Total "}, order); diff != "" {
		t.Error(diff)
	}
	w.wantRows("Funding", "Mira | 2027-09 | 100.0% | 2027-06 | 66.7% | 15,000.00 | KELP | None",
		"KELP | 2027-06 | 22.0% | 50,000.00 | 39,000.00 | 11,000.00", "Zoe | 600.00 | 300.00 | 300.00 | 50.0%",
		"Abe | Targets | 2027-06 | 100.0% | 0.00 | KELP |  ")
	for _, sentence := range []string{"Zoe is the first of 2 people to run short", "KELP ends in 2027-06 with 11,000.00"} {
		if !strings.Contains(w.text("Summary"), sentence) {
			t.Errorf("the Summary lacks %q", sentence)
		}
	}
}

func TestATimelineLeavesOutALabelThatItWouldCutOff(t *testing.T) {
	for end, want := range map[string]bool{"2027-07-31": false, "2027-08-31": true} {
		sheet := open(t, plannedFrom(t, softMoney, softStaff+"Mira | 50 | 100 | contracted | "+end)).text("Funding")
		if strings.Contains(sheet, "| None") != want || !strings.Contains(sheet, "| KELP") {
			t.Errorf("with a contract to %s, want KELP, and None %v:%s", end, want, sheet)
		}
	}
}

func TestALongTimelineGoesByQuarters(t *testing.T) {
	sheet := open(t, plannedFrom(t, softMoney, softStaff+"Mira | 50 | 100 | contracted | 2031-02-28")).text("Funding")
	if want := "Gap" + strings.Repeat(" | Q1 | Q2 | Q3 | Q4", 4) + " | Q1\n"; !strings.Contains(sheet, want) {
		t.Errorf("the header does not end in %q:%s", want, sheet)
	}
}

func TestCoverMovesWorkToThoseWhoNeedIt(t *testing.T) {
	// The budget pays for 100 hours a month. Mira gets y, for the least 2 (y − 50)² + 10 (80 − y)²: y = 75.
	in := plannedFrom(t, softMoney, softStaff+"Mira | 50 | 100 | | | 0.8\nAbe | 50 | 100",
		softAims+"KELP | Mira | 0.5\nKELP | Abe | 0.5")
	if got := in.Result.Plan.Lines[0].Hours[0]; !cmp.Equal(got, 75.0, toTheCent) {
		t.Errorf("Mira has %v hours a month", got)
	}
	if why := open(t, in).text("Off target"); !strings.Contains(why, "Mira needs more hours on grants") {
		t.Errorf("the reason is not given:%s", why)
	}
}
