package report_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"grantplan/internal/store/snapshot"
	"grantplan/report"
)

// In labOfTwo, KELP runs out as things stand, Kim can move to the reserve, and STAR is a proposal.
const (
	labPeople   = "== Researchers\nResearcher | Type | Annual salary\nKim | contracted | 60000\nLee | permanent | 90000\n"
	labGrants   = "== Projects\nProject | Budget | Start | End | Probability | Reserve | Funder\n"
	labOthers   = "Gifts | 90000 | 2027-01 | 2027-12 | | yes\nSTAR | 9000 | 2027-07 | 2027-12 | 0.5\n"
	labTargets  = softAims + "KELP | Kim | 1\nKELP | Lee | 0.1\nGifts | Kim\nSTAR | Kim\n"
	labSettings = "== Settings\nSetting | Value\nAim | "
	labOfTwo    = labPeople + labGrants + "KELP | 39000 | 2027-01 | 2027-12\n" + labOthers + labTargets +
		labSettings + "salaries\nRound shares to | 0.05\n"
	labFunded = labGrants + "KELP | 39000 | 2027-01 | 2027-12 | | | Council\n" + labOthers
)

func (w workbook) visibleSheets() string {
	return strings.Join(slices.DeleteFunc(w.GetSheetList(), func(name string) bool {
		visible, _ := w.GetSheetVisible(name)
		return !visible
	}), ", ")
}

func TestOnlySheetsThatTheInputCallsFor(t *testing.T) {
	const money = "Summary, To do, Funding, Balances, "
	for _, c := range []struct{ name, change, want string }{
		{"salaries", "", money + "Payroll, Pay, Plan, About"},
		{"a funder of days", labFunded + "== Funders\nFunder | Days per year\nCouncil | 215\n",
			money + "Payroll, Pay, Days, Plan, About"},
		{"a funding rate", labFunded + "== Funders\nFunder | Funding rate\nCouncil | 0.7\n",
			money + "Periods, Payroll, Pay, Plan, About"},
		{"a salary cap", labFunded + "== Funders\nFunder\nCouncil\n== Salary caps\nFunder | Cap\nCouncil | 80000\n",
			money + "Payroll, Pay, Support, Plan, About"},
		{"work packages",
			"== Work packages\nProject | Work package | Start | End | Hours\nKELP | WP1 | 2027-01 | 2027-12 | 9\n",
			money + "Payroll, Pay, Staff effort, Plan, By researcher, Load, By project, Work packages, Lines, About"},
		{"targets", labGrants + "KELP | 69000 | 2027-01 | 2027-12\n" + softAims + "KELP | Lee | 0.1\n" +
			labSettings + "targets\nUnderspend weight | 0\n",
			"Summary, Plan, By researcher, Load, By project, Charts, Funding, Balances, Periods, Payroll, Pay, Lines, About"},
	} {
		t.Run(c.name, func(t *testing.T) {
			file := workbookBytes(t, plannedFrom(t, labOfTwo, c.change))
			w := openBytes(t, file)
			if got := w.visibleSheets(); got != c.want {
				t.Errorf("the sheets are\n%s, not\n%s", got, c.want)
			}
			reference := regexp.MustCompile(`(?:'|&#39;|&apos;)([A-Z][A-Za-z ]+)(?:'|&#39;|&apos;)!`)
			references := 0
			for name, part := range parts(t, file, "xl/") {
				for _, found := range reference.FindAllStringSubmatch(part, -1) {
					references++
					if !slices.Contains(w.GetSheetList(), found[1]) {
						t.Errorf("%s points at the missing sheet %s", name, found[1])
					}
				}
			}
			if references == 0 {
				t.Error("no link or formula names a sheet")
			}
		})
	}
}

func TestSalariesAreInPercentAndMoney(t *testing.T) {
	in := plannedFrom(t, labOfTwo)
	r, w := report.New(in), open(t, in)
	for where, text := range map[string]string{"the terminal": r.Message(), "Funding": w.text("Funding")} {
		if strings.Contains(text, "hours") {
			t.Errorf("%s speaks of hours: %s", where, text)
		}
	}
	wantIn(t, w.text("Summary"), "It plans 69,000.00 of pay")
	wantIn(t, w.text("About"), "\nTarget deviation | ", "\nScore | ")
	for sheet, unwanted := range map[string]string{
		"Summary": "Target deviation", "Plan": "STAR", "Payroll": "if won", "Funding": "unspent",
	} {
		if strings.Contains(w.text(sheet), unwanted) {
			t.Errorf("%s has %q", sheet, unwanted)
		}
	}
	if rows := w.records("Payroll"); rows[0]["Figure"] != "Effort" || rows[1]["Figure"] != "Cost" {
		t.Errorf("Payroll begins with %v", rows[:2])
	}
	lee := r.Overview(nil).Person(1).Rows
	if share, cost := lee[0].Cells[3].Text, lee[1].Cells[3].Text; share != "10%" || cost != "750" {
		t.Errorf("the page gives Lee's January as %s and %s", share, cost)
	}
	for _, pack := range r.Packs() {
		own := openBytes(t, packBytes(t, pack))
		if got := own.visibleSheets(); got != "Summary, Effort" {
			t.Errorf("the pack of %s has %s", pack.Subject, got)
		}
		if pack.Subject == "Lee" {
			own.wantRows("Effort", "KELP | 2027"+strings.Repeat(" | 10.0%", 13))
		}
	}
}

func TestTheTerminalStatesACutOnce(t *testing.T) {
	in := plannedFrom(t, softMoney, strings.Replace(softGrant, "30000", "15000", 1))
	if said := report.New(in).Message(); strings.Count(said, "from 100% to 50%") != 1 {
		t.Errorf("it says: %s", said)
	}
	wantIn(t, open(t, in).text("Summary"), "Below target | Mira's share of KELP falls")
}

func TestBeingFullyBookedAsMeantIsNoBottleneck(t *testing.T) {
	for target, listed := range map[string]bool{"100": false, "120": true} {
		in := plannedFrom(t, softMoney, strings.Replace(softGrant, "30000", "50000", 1),
			"== Targets\nProject | Researcher | Hours\nKELP | Mira | "+target, labSettings+"targets\n")
		if len(in.Result.Bottlenecks) == 0 {
			t.Fatalf("a target of %s does not press on her capacity", target)
		}
		if got := strings.Contains(open(t, in).visibleSheets(), "Bottlenecks"); got != listed {
			t.Errorf("with a target of %s hours, Bottlenecks is written: %t", target, got)
		}
	}
}

func TestARaiseDoesNotChangeTheDefaultWeight(t *testing.T) {
	before := plannedFrom(t, softMoney, labSettings+"targets\n")
	in := plannedFrom(t, softMoney, labSettings+"targets\n", strings.Replace(softMira, "| 50 |", "| 49 |", 1))
	in.Previous = previous()
	in.Previous.Record = snapshot.Of(before.Portfolio).Encode()
	if text := open(t, in).text("Changes"); !strings.Contains(text, "Hourly cost") || strings.Contains(text, "weight") {
		t.Errorf("Changes has: %s", text)
	}
}
