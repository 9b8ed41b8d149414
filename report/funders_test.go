package report_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"grantplan/internal/dev/booktest"
	"grantplan/portfolio"
	"grantplan/report"
	"grantplan/validate"
	"grantplan/xlsx"
)

const (
	paidStaff = "== Researchers\nResearcher | From | To | FTE | Monthly salary | Hours per day\n"
	euWork    = "== Work packages\nProject | Work package | Start | End | Hours | Researchers\n"
	euPeriods = "== Reporting periods\nProject | Period | From | To\n"
	euRules   = "== Settings\nSetting | Value\nUnderspend weight | 0\nSalaries are | as paid\nMissing targets | zero\n"
	euBooked  = "== Actuals\nProject | Researcher | Month | Hours\n"
	euGrant   = "== Projects\nProject | Budget | Funder\nA | 100000 | EU\n== Funders\nFunder | Days per year\nEU | 215\n" +
		euRules
)

// claimedFor plans just some hours for Ana from January 2027, in one reporting period.
func claimedFor(t *testing.T, staff, last, hours string, more ...string) report.Input {
	t.Helper()
	return plannedFrom(t, euGrant, paidStaff+staff, euWork+"A | WP1 | 2027-01 | "+last+" | "+hours+" | Ana",
		euPeriods+"A | RP1 | 2027-01 | "+last, strings.Join(more, "\n"))
}

// The first eleven are the worked examples of Horizon Europe's rules that docs/reference/funders.md lists.
func TestClaims(t *testing.T) {
	const full, half = "Ana | | | 1 | 5000", "Ana | | | 0.5 | 2500"
	type figures struct{ Cost, MaxDays, Rate, Days, Claim float64 }
	for _, c := range []struct {
		name, staff, last, hours, more string
		want                           figures
	}{
		{"6 months at 100%", full, "2027-06", "80", "", figures{30000, 107.5, 279.07, 10, 2790.70}},
		{"6 months at 50%", half, "2027-06", "80", "", figures{15000, 54, 277.78, 10, 2777.78}},
		{"1 month at 50%", half, "2027-01", "8", "", figures{2500, 9, 277.78, 1, 277.78}},
		{"50% from 1 August", "Ana | 2027-08-01 | | 0.5 | 2500", "2027-12", "8", "", figures{12500, 45, 277.78, 1, 277.78}},
		{"and the year after", "Ana | 2026-08-01 | | 0.5 | 2500", "2027-12", "8", "",
			figures{30000, 107.5, 279.07, 1, 279.07}},
		{"12 months at 100% and 3 at 50%", "Ana | | 2027-12-31 | 1 | 4000\nAna | 2028-01-01 | | 0.5 | 2000", "2028-03", "8",
			"", figures{54000, 242, 223.14, 1, 223.14}},
		{"4 of 14 months on parental leave", full, "2028-02", "8",
			"== Availability\nResearcher | From | To | FTE\nAna | 2027-05 | 2027-08 | 0",
			figures{50000, 179, 279.33, 1, 279.33}},
		{"6 months at 50% and 12 at 100%", "Ana | | 2027-06-30 | 0.5 | 2500\nAna | 2027-07-01 | | 1 | 5000", "2028-06", "400",
			"", figures{75000, 269, 278.81, 50, 13940.52}},
		{"160 days of a year", full, "2027-12", "1280", "", figures{60000, 215, 279.07, 160, 44651.16}},
		{"17.79 days", full, "2027-12", "142.32", "", figures{60000, 215, 279.07, 18, 5023.26}},
		{"17.64 days", full, "2027-12", "141.12", "", figures{60000, 215, 279.07, 17.5, 4883.72}},

		// The 17th to the month's end is 14 of 30 days for the ceiling, and 15/31 of January's pay.
		{"a part month", "Ana | 2027-01-17 | | 1 | 3100", "2027-02", "8", "", figures{4600, 26.5, 173.58, 1, 173.58}},
		{"paid leave", full, "2027-12", "8", "== Availability\nResearcher | From | To | Hours per month\n" +
			"Ana | 2027-05 | 2027-08 | 0", figures{60000, 215, 279.07, 1, 279.07}},
		{"a shorter day", full + " | 7.5", "2027-12", "75", "", figures{60000, 215, 279.07, 10, 2790.70}},
		{"a salary cap", full, "2027-12", "80", nihCaps + "EU | 43000", figures{43000, 215, 200, 10, 2000}},
		{"no reporting periods", full, "2027-03", "80", "== Reporting periods\n@drop",
			figures{60000, 215, 279.07, 10, 2790.70}},
		{"booked over the maximum", full, "2027-01", "160",
			euRules + "Plan from | 2027-02\n" + euBooked + "A | Ana | 2027-01 | 160",
			figures{5000, 18, 277.78, 20, 5000}},
	} {
		t.Run(c.name, func(t *testing.T) {
			var got []figures
			for _, one := range report.New(claimedFor(t, c.staff, c.last, c.hours, c.more)).Summary().Claims {
				got = append(got, figures{one.PersonnelCost, one.MaxDays, one.DailyRate, one.Days, one.Claim})
			}
			if diff := cmp.Diff([]figures{c.want}, got, toTheCent); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestClaimsOnTheSheet(t *testing.T) {
	// 86 hours cost 3,000, but their 10.75 days are claimed as 11.
	in := claimedFor(t, "Ana | | | 1 | 5000", "2027-12", "86", "== Projects\nProject | Budget | Funder\nA | 3001 | EU",
		euRules+"Plan from | 2027-02\nRound hours to | 1", euBooked+"A | Ana | 2027-01 | 30")
	const flag = "Claimed by the day, the work would pass the budget of A by 68.77."
	w := open(t, in)
	w.wantRows("Days", flag, "A | 3,001.00 | 3,000.01 | 3,069.77 | 69.76 | -68.77",
		"A | RP1 | Ana | 30.00 | 56.00 | 86.00 | 8.00 | 3.75 | 7.00 | 11.0 | 12.00 | 215.0 | 60,000.00 | 279.07 | "+
			"3,069.77 | 3,000.01 | 69.76")
	if !strings.Contains(w.text("Summary"), flag) || !strings.Contains(report.New(in).Message(), flag) {
		t.Error("the Summary or the terminal does not say so")
	}
}

func TestClaimsThatRoundUpPastTheYear(t *testing.T) {
	// 107.25 and 107.75 days are the year's 215, but are claimed as 107.5 and 108.
	in := claimedFor(t, "Ana | | | 1 | 5000", "2027-12", "0",
		"== Projects\nProject | Budget | Funder\nA | 90000 | EU\nB | 90000 | EU",
		euWork+"A | WP1 | 2027-01 | 2027-12 | 858 | Ana\nB | WP1 | 2027-01 | 2027-12 | 862 | Ana",
		euRules+"Full-time hours per year | 1800\nRound hours to | 1")
	open(t, in).wantRows("Days", "Added up over the grants, the claims are 0.5 days over the 215 days that EU allows "+
		"Ana in 2027-01 to 2027-12. Claim that much less on one.")
}

const (
	nihCaps  = "== Salary caps\nFunder | Cap | From\n"
	nihGrant = "== Researchers\nResearcher | Annual salary\nMira | 250000\n" +
		"== Projects\nProject | Budget | Funder | Start | End | Researchers\n" +
		"KELP | 50000 | NIH | 2027-01 | 2027-12 | Mira\n" +
		softAims + "KELP | Mira | 0.25\n" + softRules + nihCaps + "NIH | 199700\n"
)

func TestSalaryCaps(t *testing.T) {
	for _, c := range []struct {
		name, change    string
		charged, isOver float64
	}{
		{"25% of 250,000 under 199,700", "", 49925, 12575},
		{"on-costs follow the salary", softRules + "On-costs | 0.3\nOverspend weight | 0", 1.3 * 49925, 1.3 * 12575},
		{"half time is capped pro rata", "== Researchers\nResearcher | Annual salary | FTE\nMira | 125000 | 0.5\n" +
			softRules + "Salaries are | as paid", 49925.0 / 2, 12575.0 / 2},
		{"a cap holds until the next", nihCaps + "NIH | 200000 | 2027-07\nNIH | 100000 | 2026-01", 37500, 25000},
		{"and not before its month", nihCaps + "NIH | 100000 | 2027-07", 43750, 18750},
		{"a salary at the cap", nihCaps + "NIH | 250000\n" + softRules + "Overspend weight | 0", 62500, 0},
		{"a share that spends the budget", "== Targets\n@drop\n" + nihCaps + "NIH | 125000", 50000, 50000},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := report.New(plannedFrom(t, nihGrant, c.change)).Summary()
			want := report.Work{Cost: c.charged, OverCap: c.isOver}
			for _, totals := range []map[portfolio.Standing]report.Work{s.Totals, s.Projects[0].Totals} {
				if diff := cmp.Diff(want, totals[portfolio.Committed], toTheCent, cmpopts.IgnoreFields(want, "Hours")); diff != "" {
					t.Error(diff)
				}
			}
		})
	}
}

func TestThePartOverACapIsTheSameEverywhere(t *testing.T) {
	in := plannedFrom(t, nihGrant, softRules+"Round hours to | 0.25\nPlan from | 2027-02",
		euBooked+"KELP | Mira | 2027-01 | 30")
	w, totals := open(t, in), report.New(in).Summary().Totals
	if booked := totals[portfolio.Booked]; booked.Cost != 3483.14 || booked.OverCap != 877.33 {
		t.Errorf("30 booked hours come to %+v", booked)
	}
	over := float64(int(100*(totals[portfolio.Booked].OverCap+totals[portfolio.Committed].OverCap)+0.5)) / 100
	const title = "Over the cap"
	agree(t, over, sum(csvRecords(t, in), "over_cap"), sum(w.records("Lines"), title, "Project", "KELP"),
		sum(w.records("Payroll"), "Total", "Figure", title), sum(w.records("Periods"), title, "Period", "2027"),
		sum(w.table("Summary", title), title))
	if said := report.New(in).Message(); !strings.Contains(said, "over funders' caps, of which 877.33 is for booked") {
		t.Errorf("it says: %s", said)
	}
}

func TestFundingRate(t *testing.T) {
	in := plannedFrom(t, softMoney, "== Projects\nProject | Budget | Funder\nKELP | 30000 | UKRI",
		"== Funders\nFunder | Indirect rate | Funding rate\nUKRI | 0.25 | 0.8", softRules+"Round hours to | 1")
	open(t, in).wantRows("Periods", "KELP | 2027 | Committed | 2027-01 | 2027-06 | 30,000.00 | 30,000.00 | 0.00 | "+
		"25% | 7,500.00 | 37,500.00 | 80% | 30,000.00 | 7,500.00")
	want := &report.Shares{Funder: 30000, Institution: 7500}
	if diff := cmp.Diff(want, report.New(in).Summary().Projects[0].Shares); diff != "" {
		t.Error(diff)
	}
}

func TestEffort(t *testing.T) {
	const halfTime = "== Researchers\nResearcher | Hourly cost | Hours per month | FTE\nMira | 50 | 80 | 0.5\n" +
		softWork + softAims + "KELP | Mira | 0.1\n" + softRules
	const aYear = "== Work packages\nProject | Work package | Start | End | Hours\nKELP | WP1 | 2027-01 | 2027-12 | 0\n"
	effort := func(project string, s portfolio.Standing, months, target float64, below bool) report.Effort {
		return report.Effort{
			Researcher: "Mira", Project: project, Period: "2027", Status: s,
			PersonMonths: months, Target: target, BelowTarget: below,
		}
	}
	budget := func(amount string) string { return "== Projects\nProject | Budget\nKELP | " + amount }
	for _, c := range []struct {
		name, change string
		want         []report.Effort
	}{
		{"10% of a half-time post", budget("4800"), []report.Effort{effort("KELP", portfolio.Committed, 0.6, 0.6, false)}},
		{"a quarter below", budget("3600"), []report.Effort{effort("KELP", portfolio.Committed, 0.45, 0.6, true)}},
		{"a little less so", budget("3680"), []report.Effort{effort("KELP", portfolio.Committed, 0.46, 0.6, false)}},
		{"booked months without hours count",
			budget("4800\n") + softRules + "Plan from | 2027-07\n" + euBooked + "KELP | Mira | 2027-01 | 8",
			[]report.Effort{effort("KELP", portfolio.Committed, 0.35, 0.6, true)}},
		{"proposals apart", "== Projects\nProject | Budget | Probability\nMOSS | 99000 | 0.2\nKELP | 4800\n" +
			aYear + "MOSS | WP1 | 2027-07 | 2027-12 | 0\n" + softAims + "KELP | Mira | 0.1\nMOSS | Mira | 0.5",
			[]report.Effort{
				effort("KELP", portfolio.Committed, 0.6, 0.6, false), effort("MOSS", portfolio.Pending, 1.5, 1.5, false),
			}},
	} {
		t.Run(c.name, func(t *testing.T) {
			in := plannedFrom(t, halfTime, aYear, c.change)
			if diff := cmp.Diff(c.want, report.New(in).Summary().Effort); diff != "" {
				t.Error(diff)
			}
			if sheet := open(t, in).text("Staff effort"); strings.Contains(sheet, "below target") != c.want[0].BelowTarget {
				t.Errorf("the flag is wrong:%s", sheet)
			}
		})
	}
}

func TestMistakesInFundersRules(t *testing.T) {
	for _, c := range []struct{ change, want string }{
		{nihCaps + "NHI | 199700", "Salary caps!A2: error"},
		{nihCaps + "NIH | 0", "Salary caps!B2: error"},
		{nihCaps + "NIH | 199700\nNIH | 212100", "[duplicate]"},
		{"== Funders\nFunder | Days per year\nNIH | 1720", "Funders!B2: error"},
		{"== Funders\nFunder | Funding rate\nNIH | 0", "Funders!B2: error"},
		{"== Researchers\nResearcher | Hourly cost | FTE\nMira | 150 | 1",
			"Researchers!B2: warning: With no On-costs, the Hourly cost of Mira comes to a salary of 258,000.00"},
	} {
		_, found := validate.Portfolio(xlsx.Load(booktest.Book(nihGrant, c.change)))
		if said := found.Text(0); !strings.Contains(said, c.want) {
			t.Errorf("for\n%s\nit says: %s", c.change, said)
		}
	}
}
