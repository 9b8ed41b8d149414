package validate_test

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"grantplan/portfolio"
)

const (
	staff = "== Researchers\nResearcher | Annual salary | FTE | From | To | Monthly salary | Hourly cost | " +
		"Hours per month | On-costs | Hours per year | Scenario\nBen | 30000\n"
	terms = "== Availability\nResearcher | From | To | FTE | Hours per month | Annual salary | Hourly cost\n"

	// With these, 14,400 a year at full time is 10 an hour.
	fullTime = settings + "Full-time hours per year | 1440\nSalaries are | full-time\n"
	asPaid   = settings + "Full-time hours per year | 1440\nSalaries are | as paid\n"
	raises   = fullTime + "Yearly raise | 10%\nRaise month | April\nPay as of | 2026-12\n"
)

func near(t *testing.T, what string, got, want any) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-4)); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func TestTerms(t *testing.T) {
	type want = portfolio.Terms
	terms5 := func(hours, cost, fte, salary, pay float64) want {
		return want{Hours: hours, HourlyCost: cost, FTE: fte, Salary: salary, Cost: pay}
	}
	const half = staff + "Ana | 14400 | 0.5\n"
	for _, c := range []struct {
		name, sheets string
		june         want
	}{
		{"on-costs", staff + "Ana | 50000\n" + settings + "On-costs | 35%", terms5(1720.0/12, 39.2442, 1, 50000, 5625)},
		{"own on-costs", fullTime + "On-costs | 35%\n" + staff + "Ana | | | | | 1200 | | | 0",
			terms5(120, 10, 1, 14400, 1200)},
		{"full-time salary", fullTime + half, terms5(60, 10, 0.5, 14400, 600)},
		{"salary as paid", asPaid + half, terms5(60, 20, 0.5, 28800, 1200)},
		{"FTE from hours", fullTime + staff + "Ana | 14400 | | | | | | 30", terms5(30, 10, 0.25, 14400, 300)},
		{"FTE at most 1", fullTime + staff + "Ana | 14400 | | | | | | 150", terms5(150, 8, 1, 14400, 1200)},
		{"FTE and hours", fullTime + staff + "Ana | 14400 | 1 | | | | | 60", terms5(60, 20, 1, 14400, 1200)},
		{"no hours", asPaid + staff + "Ana | 14400 | 0", terms5(0, 10, 0, 14400, 0)},
		{"unpaid leave", fullTime + half + terms + "Ana | 2027-06 | | 0", terms5(0, 10, 0, 14400, 0)},
		{"paid leave", fullTime + half + terms + "Ana | 2027-06 | | | 0", terms5(0, 10, 0.5, 14400, 600)},
		{"new FTE in leave", fullTime + half + terms + "Ana | 2027-05 | 2027-07 | | 0\nAna | 2027-06 | | 1",
			terms5(0, 10, 1, 14400, 1200)},
		{"new salary as paid", asPaid + half + terms + "Ana | 2027-06 | | | | 7200", terms5(60, 10, 0.5, 14400, 600)},
		{"as paid for a new FTE", asPaid + half + terms + "Ana | 2027-06 | | 0.25 | | 7200",
			terms5(30, 20, 0.25, 28800, 600)},
		{"a raise", raises + half, terms5(60, 11, 0.5, 15840, 660)},
		{"an hourly cost rises too", raises + staff + "Ana | | 1 | | | | 10", terms5(120, 11, 1, 15840, 1320)},
		{"no raise in the first month", raises + staff + "Ana | 14400 | 1 | 2027-04-01", terms5(120, 10, 1, 14400, 1200)},
		{"new pay starts afresh", raises + half + terms + "Ana | 2027-05 | | | | | 10", terms5(60, 10, 0.5, 14400, 600)},
		{"a shared month", fullTime + staff + "Ana | 28800 | 0.5 | 2027-06-11\nAna | 14400 | 1 | | 2027-06-10",
			terms5(80, 15, 2.0/3, 21600, 1200)},
		{"between contracts", fullTime + staff + "Ana | 14400 | 1 | | 2027-03\nAna | 28800 | 1 | 2027-09",
			terms5(0, 10, 0, 14400, 0)},
	} {
		ana := sound(t, c.sheets).Researchers[1]
		june := month("2027-06")
		near(t, c.name, ana.Terms(june), c.june)
		near(t, c.name, []float64{ana.Capacity(june), ana.Rate(june)}, []float64{c.june.Hours, c.june.HourlyCost})
	}
}

func TestTermsChangeOnlyAtBreaks(t *testing.T) {
	ana := sound(t, raises, staff+"Ana | 14400 | 1 | 2027-02-10 | 2028-06-10\nAna | 20000 | 0.5 | 2028-08-20 | 2031-01",
		terms+"Ana | 2027-07 | 2027-09 | 0.2\nAna | 2029-10 | | | | 30000").Researchers[1]
	months := portfolio.Span{First: month("2026-01"), Last: month("2032-12")}
	isBreak := map[portfolio.Month]bool{}
	for _, m := range ana.Breaks(months) {
		isBreak[m] = true
	}
	for m := range months.All() {
		if ana.Terms(m) != ana.Terms(m-1) && !isBreak[m] {
			t.Errorf("the terms change in %s", m)
		}
	}
}

func TestAScenarioReplacesAllContracts(t *testing.T) {
	p := sound(t, fullTime, cut, staff+"Ana | 28800 | 1 | 2028-01\nAna | 14400 | 1 | | 2027-12\n"+
		"Ana | 14400 | 1 | | 2027-12 | | | | | | Cut")
	later := month("2028-03")
	near(t, "hours", []float64{p.Researchers[1].Capacity(later), p.Scenarios[0].Researchers[1].Capacity(later)},
		[]float64{120, 0})
	mean := (10 + 30000.0/1440) / 2
	near(t, "the mean cost has each first contract", 0.1/math.Sqrt(p.Settings.UnderspendWeight), mean)
}

type problem struct{ name, sheets, want, says string }

func checkProblems(t *testing.T, cases []problem) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			p, d := read(c.sheets)
			if places(d) != c.want || !strings.Contains(d.Text(0), c.says) || (p == nil) != d.HasErrors() {
				t.Errorf("want %q that says %q, got\n%s", c.want, c.says, d.Text(0))
			}
		})
	}
}

func TestProblemsOfPay(t *testing.T) {
	const renewed = staff + "Ana | 10000 | 1 | | 2027-06\nAna | 20000 | 1 | 2027-07"
	checkProblems(t, []problem{
		{"no pay", staff + "Ana | | 1", "Researchers!G3 missing-value", "Annual salary"},
		{"no column for pay", "== Researchers\nResearcher | FTE | Salary\nAna | 1 | 5\nBen | 1 | 5",
			"Researchers!C1 missing-column", "Annual salary or Monthly salary"},
		{"which basis", staff + "Ana | 9000 | 0.5", "Researchers!B3 ambiguous", "Salaries are"},
		{"which basis, later", staff + "Ana | 9000\n" + terms + "Ana | 2027-03 | | 0.5 | | 5000",
			"Availability!F2 ambiguous", "Salaries are"},
		{"salaries that agree", staff + "Ana | 50000 | | | | 4166.67", "", ""},
		{"fourteen payments", staff + "Ana | 14000 | | | | 1000", "Researchers!F3 conflict", "14 payments"},
		{"salary beside a cost", staff + "Ana | 9000 | 0.5 | | | | 40", "Researchers!G3 unused?", "Hourly cost counts"},
		{"FTE of 80", staff + "Ana | 9000 | 80", "Researchers!C3 out-of-range", "80%"},
		{"FTE of 1%", fullTime + staff + "Ana | 9000 | 0.01", "Researchers!C3 out-of-range?", "full time"},
		{"hours without a post", fullTime + staff + "Ana | 9000 | 0 | | | | | 50", "Researchers!C3 conflict", ""},
		{"full-time hours of a part-timer", staff + "Ana | | 0.5 | | | | 40 | 140", "Researchers!C3 conflict?", "71.67"},
		{"a cost and no time", staff + "Ana | | | | | | 40", "Researchers!H3 missing-value?", "full time"},
		{"raise without a date", settings + "Yearly raise | 3%", "Settings!B2 missing-value", "Pay as of"},
		{"raises without end", settings + "Yearly raise | 50%\nPay as of | 1990-01", "Settings!B2 limit", "1,000"},
		{"the same person twice", staff + "Ana | 1\nAna | 2", "Researchers!A4 duplicate", ""},
		{"contract without an end", staff + "Ana | 1\nAna | 2 | 1 | 2027-07", "Researchers!D4 overlap", "has no end"},
		{"contracts share a day", staff + "Ana | 1 | 1 | | 2027-06-15\nAna | 2 | 1 | 2027-06-15",
			"Researchers!D4 overlap", "2027-06-15"},
		{"a cap on a renewal only", renewed + " | | | | | | 900", "Researchers!J4 conflict", "first contract"},
		{"a rise outlasts its contract", renewed + "\n" + terms + "Ana | 2027-03 | | | | 50000",
			"Availability!C2 conflict?", "2027-07-01"},
		{"two FTEs", terms + "Ana | 2027-03 | | 0.5\nAna | 2027-03 | | 0.6", "Availability!B3 duplicate", "FTE"},
		{"as paid for which FTE", asPaid + terms + "Ana | 2027-03 | | 0.5\nAna | 2027-06 | | | | 9000",
			"Availability!D3 ambiguous?", "in this row too"},
	})
}
