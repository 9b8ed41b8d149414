package report_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"grantplan/formulate"
	"grantplan/internal/dev/booktest"
	"grantplan/portfolio"
	"grantplan/report"
	"grantplan/validate"
	"grantplan/xlsx"
)

const (
	fullTimer = "Ana | | | 1 | 5000"
	onLeave   = "== Availability\nResearcher | From | To | FTE | Hours per month | Leave\n"
	autumn    = onLeave + "Ana | 2027-09 | 2027-12 | "

	// A day has 8 hours until June, and then 7.
	shorterDays = "Ana | | 2027-06-30 | 1 | 5000 | 8\nAna | 2027-07-01 | | 1 | 5000 | 7"
)

func wantIn(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is not in:\n%s", phrase, text)
		}
	}
}

func TestMaximumDays(t *testing.T) {
	renewed := func(last, first string) string {
		return fmt.Sprintf("Ana | | %s | 1 | 5000\nAna | %s | | 1 | 5000", last, first)
	}
	for _, c := range []struct {
		name, staff, leave string
		days, cost         float64
	}{
		{"other unpaid leave", fullTimer, autumn + "0 | | other", 215, 40000},
		{"other paid leave", fullTimer, autumn + "| 0 | other", 215, 60000},
		{"half-time sick leave", fullTimer, autumn + "0.5 | | Sick leave", 215, 50000},
		{"unpaid parental leave", fullTimer, autumn + "0 | | parental", 143.5, 40000},
		{"paid parental leave", fullTimer, autumn + "| 0 | parental", 143.5, 60000},
		{"paid parental leave beside the FTE", fullTimer, autumn + "1 | 0 | Maternity", 143.5, 60000},
		{"half-time parental leave", fullTimer, autumn + "0.5 | | parental", 179, 50000},
		{"leave of no stated kind", fullTimer, autumn + "0", 143.5, 40000},
		{"a smaller post", fullTimer, autumn + "0.5", 179, 50000},
		{"other leave from a smaller post", fullTimer, autumn + "0 | | other\nAna | 2027-01 | | 0.5", 107.5, 20000},
		{"a new FTE during parental leave", fullTimer, autumn + "| 0 | parental\nAna | 2027-11 | | 0.5", 143.5, 55000},
		{"renewed on 16 March", renewed("2027-03-15", "2027-03-16"), "", 215, 60000},
		{"renewed on 15 February", renewed("2027-02-14", "2027-02-15"), "", 215, 60000},
		{"5 May to 20 October", "Ana | 2027-05-05 | 2027-10-20 | 1 | 3100", "", 99, 17100},
	} {
		claim := report.New(claimedFor(t, c.staff, "2027-12", "80", c.leave)).Summary().Claims[0]
		if claim.MaxDays != c.days || claim.PersonnelCost != c.cost {
			t.Errorf("%s: %v days cost %v, want %v and %v", c.name, claim.MaxDays, claim.PersonnelCost, c.days, c.cost)
		}
	}
}

func TestEachMonthHasItsOwnLengthOfDay(t *testing.T) {
	in := claimedFor(t, shorterDays, "2027-12", "150",
		euRules+"Plan from | 2027-07", euBooked+"A | Ana | 2027-06 | 80")
	in.Timesheets = report.YearlyTimesheets
	c := report.New(in).Summary().Claims[0]
	if diff := cmp.Diff([]float64{10, 10, 20, 5581.40}, []float64{c.BookedDays, c.PlannedDays, c.Days, c.Claim},
		toTheCent); diff != "" {
		t.Error(diff)
	}
	wantIn(t, open(t, in).text("Days"), "80.00 | 70.00 | 150.00 | 7.50 | 10.00 | 10.00 | 20.0")
	wantIn(t, everything(t, workbookBytes(t, in)), "8 hours; 7 hours from 2027-07")

	// A blank keeps the day of the contract before.
	in = claimedFor(t, "Ana | | 2026-06 | 1 | 5000 | 8\nAna | 2026-07 | 2026-12 | 1 | 5000 | 7\n"+
		"Ana | 2027-01 | | 1 | 5000", "2027-12", "70")
	if days := report.New(in).Summary().Claims[0].Days; days != 10 {
		t.Errorf("got %v days, want 10", days)
	}
}

// Full time would be 107.5 days of 8 hours and 122.9 of 7. The ceiling cuts that to 215, and no further.
func TestCeilingCountsEachMonthsDays(t *testing.T) {
	const wanted = "== Targets\nProject | Researcher | Share\nA | Ana | 1\n"
	for name, c := range map[string]struct {
		more  string
		least float64
	}{
		"unrounded": {"", 214.999},
		"rounded":   {euRules + "Round hours to | 4", 214},
		"booked": {euRules + "Plan from | 2027-08\n" + euBooked +
			"A | Ana | 2027-05 | 450\nA | Ana | 2027-06 | 450\nA | Ana | 2027-07 | 140", 214.999},
		"with a scenario of longer days": {"== Scenarios\nScenario | Probability\nLonger | 0.01\n" +
			"== Researchers\nResearcher | From | To | FTE | Monthly salary | Hours per day | Scenario\n" + shorterDays +
			"\nAna | | | 1 | 5000 | 9 | Longer", 214.999},
	} {
		claim := report.New(claimedFor(t, shorterDays, "2027-12", "0", wanted, c.more)).Summary().Claims[0]
		if days := claim.BookedDays + claim.PlannedDays; days < c.least || days > 215+1e-6 {
			t.Errorf("%s: %v days are worked, want 215", name, days)
		}
	}
}

func TestClaimsToCheck(t *testing.T) {
	in := claimedFor(t, "Ana | | | 0.5 | 2500 | 4", "2027-12", "400")
	const high = "A claim is more than a quarter above the cost of the hours: Ana on A in RP1 (27,906.98 for 13,953.49)."
	w := open(t, in)
	for _, text := range []string{w.text("Days"), w.text("Summary"), report.New(in).Message()} {
		wantIn(t, text, high)
	}

	const closed = euRules + "Plan from | 2027-04\n" + euBooked + "A | Ana | 2027-03 | 80\n"
	wantIn(t, open(t, claimedFor(t, fullTimer, "2027-12", "400", closed)).text("Days"),
		"The claims of A in RP1 include closed months with nothing booked", "Nothing is booked in 2027-01 to 2027-02.")

	text := open(t, claimedFor(t, fullTimer, "2027-12", "400", closed+"A | Ana | 2027-01 | 0\nA | Ana | 2027-02 | 0")).
		text("Days")
	if strings.Contains(text, "nothing booked") || strings.Contains(text, "To check") {
		t.Errorf("a sound claim is doubted:%s", text)
	}
}

func TestWarningsOfDaysAndPay(t *testing.T) {
	const colleagues = paidStaff + "Bo | | | 1 | 4000\nCy | | | 1 | 4500\nDi | | | 1 | 5500\n"
	for _, c := range []struct{ change, want string }{
		{autumn + "0", "Availability!D2: warning: Which leave is this?"},
		{autumn + "0 | | other", ""},
		{autumn + "0.5", ""},
		{autumn + "0\n== Funders\nFunder | Hours per year\nEU | 1720", ""},
		{autumn + "| 70 | parental", "Availability!F2: warning: Ana still has 70 hours a month"},
		{autumn + "0 | | holiday", "Availability!F2: error"},
		{paidStaff + "Ana | | | 0.5 | 2500 | 4", "Researchers!F2: warning: A day of 4 hours looks like a part-timer's"},
		{paidStaff + "Ana | | | 0.8 | 4000 | 6.4", "Researchers!F2: warning: A day of 6.4 hours"},
		{paidStaff + "Ana | | | 0.5 | 2500 | 7", ""},
		{"== Funders\nFunder | Days per year | Hours per day\nEU | 215 | 4", "Funders!C2: warning: A day of 4 hours"},
		{"== Researchers\nResearcher | Annual salary\nAna | 50",
			"Researchers!B2: warning: This Annual salary comes to 50"},
		{"== Researchers\nResearcher | Annual salary\nAna | 0", ""},
		{paidStaff + "Ana | | | 1 | 4.2", "Researchers!E2: warning: This Monthly salary comes to 50.40 a year"},
		{colleagues + "Ana | | | 1 | 60000", "Researchers!E5: warning: This Monthly salary comes to 720,000.00 a year"},
		{"== Availability\nResearcher | From | Annual salary\nAna | 2027-05 | 62", "Availability!C2: warning: This Annual"},
		{nihCaps + "EU | 199.7", "Salary caps!B2: warning: This Cap comes to 199.70 a year"},
		{nihCaps + "EU | 199700", ""},
	} {
		_, found := validate.Portfolio(xlsx.Load(booktest.Book(euGrant, paidStaff+fullTimer,
			euWork+"A | WP1 | 2027-01 | 2027-12 | 80 | Ana",
			"== Targets\nProject | Researcher | Share\nA | Ana | 0.1", c.change)))
		if said := found.Text(0); !strings.Contains(said, c.want) || c.want == "" && said != "" {
			t.Errorf("for\n%s\nit says: %s", c.change, said)
		}
	}
}

func TestShortBecauseOfACeiling(t *testing.T) {
	const grant = "== Researchers\nResearcher | Annual salary | Type\nMira | 40000 | contracted\n" +
		"== Projects\nProject | Budget | Funder | Start | End\nKELP | 90000 | UKRI | 2027-01 | 2027-12\n" +
		"== Funders\nFunder | Hours per year\nUKRI | 1650\n== Targets\nProject | Researcher | Share\nKELP | Mira | 1\n" +
		euRules
	const contracted = "== Researchers\nResearcher | Annual salary | Type | To | Hours per month\n" +
		"Mira | 40000 | contracted | 2027-12"
	for _, c := range []struct{ change, want string }{
		{"", "Mira reaches the ceiling of UKRI from 2027-01 to 2027-12, at 1,650 hours"},
		{euRules + "Round hours to | 1", "change the setting Full-time hours per year from 1,720 to 1,650."},
		{"== Funders\nFunder | Days per year | Hours per day\nUKRI | 215 | 7.5", "from 1,720 to 1,612.5."},
		{contracted + " | 150", "change Hours per month at Researchers!E2 to 137.5"},
		{euRules + "Full-time hours per year | 1650", ""},
		{"== Targets\nProject | Researcher | Share\nKELP | Mira | 0.5", ""},
	} {
		said := report.New(plannedFrom(t, grant, contracted, c.change)).Message()
		if !strings.Contains(said, c.want) || c.want == "" && strings.Contains(said, "ceiling") {
			t.Errorf("for\n%s\nit says: %s", c.change, said)
		}
	}
}

func TestAProjectWithoutWorkPackagesGoesByItsName(t *testing.T) {
	p, _ := validate.Portfolio(xlsx.Load(booktest.Book(paidStaff + fullTimer +
		"\n== Projects\nProject | Budget | Start | End | Hours | Researchers\nSUN | 90000 | 2027-01 | 2027-01 | 200 | Ana")))
	result, err := formulate.Plan(t.Context(), p, formulate.Options{Explain: true})
	if err != nil || result.Status != portfolio.Infeasible {
		t.Fatal(result, err)
	}
	in := report.Input{Portfolio: p, Result: result}
	said := report.New(in).Message()
	wantIn(t, said, "Lower SUN from 200", "hours short.")
	all := said + everything(t, workbookBytes(t, in))
	if strings.Contains(all, "SUN All") || strings.Contains(all, "All by") {
		t.Errorf("it names the work package:\n%s", said)
	}
}
