package report_test

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"testing"

	"grantplan/portfolio"
	"grantplan/report"
)

// kelpAndMoss is a year in which KELP, with 20,000 left, is meant to pay half of Kim's 5,000 a month. The plan keeps
// that up for eight months. Kim may also work on MOSS, but does not.
func kelpAndMoss() report.Input {
	kim := []portfolio.ResearcherID{0}
	row := func(share float64) []portfolio.Target {
		return []portfolio.Target{{Months: months(0, 11), Share: share, MaxShare: none}}
	}
	p := &portfolio.Portfolio{
		Setup: portfolio.Setup{
			Researchers: []portfolio.Researcher{{Name: "Kim", HourlyCost: 50, HoursPerMonth: 100, HoursPerYear: none}},
			Projects: []portfolio.Project{
				{
					Name: "KELP", Budget: 500_000, Balance: new(20_000.0), Probability: 1, Funder: portfolio.NoFunder,
					Targets: row(0.5),
				},
				{Name: "MOSS", Budget: 10_000, Probability: 1, Funder: portfolio.NoFunder, Targets: row(0)},
			},
			Packages: []portfolio.WorkPackage{
				{Name: "WP1", Months: months(-12, 11), Team: kim}, {Project: 1, Name: "WP1", Months: months(0, 11), Team: kim},
			},
		},
		Settings: portfolio.Settings{
			TargetWeight: 1, OverspendWeight: none, HoursPerPersonMonth: 100, PlanFrom: january, BalancesAsOf: january - 1,
			BudgetScale: 1, Aim: portfolio.TargetsAim,
		},
	}
	return report.Input{Portfolio: p, Result: &portfolio.Result{Status: portfolio.Optimal, Plan: portfolio.Plan{
		Lines: []portfolio.Line{
			{First: january, Hours: []float64{50, 50, 50, 50, 50, 50, 50, 50, 0, 0, 0, 0}},
			{Package: 1, First: january, Hours: make([]float64, 12)},
		},
	}}}
}

func TestSaysWhenAGrantRunsOutAndWhatThePlanDoes(t *testing.T) {
	const runsOut = "As things stand, KELP runs out in 2027-09 and ends 10,000 short. "
	const cut = "Kim's share from 50% to 0% between 2027-09 and 2027-12 "
	for want, change := range map[string]func(kelp *portfolio.Project, onKelp, onMoss []float64){
		runsOut + "This plan avoids that by lowering " + cut + "(no other grant takes that time over).": nil,
		runsOut + "This plan avoids that by lowering " + cut + "(that time moves to MOSS).": func(
			_ *portfolio.Project, _, onMoss []float64,
		) {
			copy(onMoss[8:], []float64{50, 50, 50, 50})
		},
		runsOut + "This plan avoids that by lowering " + cut + "(25% of that time moves to MOSS).": func(
			kelp *portfolio.Project, _, onMoss []float64,
		) {
			kelp.Budget, kelp.Balance, onMoss[8] = 20_000, nil, 50
		},
		runsOut + "This plan lowers Kim's share from 50% to 10% on average between 2027-10 and 2027-12 (no other grant " +
			"takes that time over). Even so, KELP runs out in 2027-09 and ends 4,000 short.": func(
			_ *portfolio.Project, onKelp, _ []float64,
		) {
			onKelp[8], onKelp[9] = 50, 30
		},
		runsOut + "This plan does not avoid that: under it, KELP runs out in 2027-09 and ends 10,000 short.": func(
			_ *portfolio.Project, onKelp, _ []float64,
		) {
			copy(onKelp[8:], onKelp[:4])
		},
		"As things stand, KELP runs out in 2027-09, is 2,500 short before more money comes in 2027-10, and ends with " +
			"5,000 left. This plan avoids that by lowering Kim's share from 50% to 0% in 2027-09 (no other grant takes " +
			"that time over).": func(kelp *portfolio.Project, onKelp, _ []float64) {
			kelp.Instalments = []portfolio.Instalment{{Month: january + 9, Amount: 15_000}}
			copy(onKelp[9:], onKelp[:3])
		},
		"As things stand, KELP is already overdrawn by 300 and ends 30,300 short. This plan lowers Kim's share from 50% " +
			"to 0% between 2027-01 and 2027-12 (no other grant takes that time over). Even so, KELP is already overdrawn " +
			"by 300 and ends 300 short.": func(kelp *portfolio.Project, onKelp, _ []float64) {
			*kelp.Balance = -300
			clear(onKelp)
		},
	} {
		in := kelpAndMoss()
		if change != nil {
			change(&in.Portfolio.Projects[0], in.Result.Plan.Lines[0].Hours, in.Result.Plan.Lines[1].Hours)
		}
		r := report.New(in)
		if got, _, _ := strings.Cut(r.Message(), "\n"); got != want {
			t.Errorf("the terminal leads with\n%s\nwant\n%s", got, want)
		}
		if leads := r.Overview(nil).Leads; len(leads) != 1 || leads[0].Text != want {
			t.Errorf("the page leads with %v\nwant %s", leads, want)
		}
		if got := open(t, in).printed("Summary")[1][0]; got != want {
			t.Errorf("the Summary leads with\n%s\nwant\n%s", got, want)
		}
	}
}

func TestUnderTheAimSalariesTheLeadNamesWhoseShareFalls(t *testing.T) {
	in := kelpAndMoss()
	in.Portfolio.Settings.Aim = portfolio.SalariesAim
	const want = "This plan avoids that by lowering the share of Kim, starting in 2027-09."
	if got := report.New(in).Message(); !strings.Contains(got, want) {
		t.Errorf("want %q in:\n%s", want, got)
	}
}

func TestDeparturesFromTargetsNeedADecision(t *testing.T) {
	in := kelpAndMoss()
	in.Portfolio.Projects[0].Balance, in.Portfolio.Projects[1].Targets[0].Months = new(90_000.0), months(0, 5)
	in.Result.Plan.Lines[0].Hours = []float64{50, 37.6, 50, 37.5, 50, 37.5, 50, 50, 50, 50, 50, 50}
	copy(in.Result.Plan.Lines[1].Hours[4:], []float64{5, 0, 20, 20})
	open(t, in).wantRows("Summary", "As things stand, no grant with typed targets runs out.",
		"Below target | Kim's share of KELP falls from 50% to 37.5% in 2 of the months from 2027-04 to 2027-06, "+
			"and no other grant takes that time over.",
		"Not on Targets | Kim is charged to MOSS between 2027-07 and 2027-08, at 20%, though Targets has no row for that.")
}

// withEveryCost leaves KELP 3,500 of 58,000. A month that is booked since the balance takes 5,500. Then pay takes
// 20,000, tuition 4,000, other costs 12,000 and indirect costs 13,000.
func withEveryCost() report.Input {
	in := kelpAndMoss()
	p, kelp := in.Portfolio, &in.Portfolio.Projects[0]
	p.Settings.BalancesAsOf, p.Researchers[0].Tuition = january-2, 12_000
	p.Actuals = []portfolio.Actual{
		{Month: january - 5, Hours: 100, Cost: 5000}, {Month: january - 1, Hours: 100, Cost: 3000},
	}
	kelp.Balance, kelp.IndirectRate, kelp.IncludesIndirect = new(50_000.0), new(0.5), true
	kelp.Instalments = []portfolio.Instalment{{Month: january + 6, Amount: 8000}}
	kelp.OtherCosts = []portfolio.OtherCost{
		{Months: months(0, 11), PerMonth: 500, Indirect: true}, {Months: months(2, 2), PerMonth: 6000},
	}
	return in
}

func TestEverySheetAgreesOnWhatIsLeft(t *testing.T) {
	in := withEveryCost()
	w := open(t, in)
	w.wantRows("Balances", "KELP | 2027-12 | 500,000.00 | 44,500.00 | 2027-10 | -13,500.00 | 3,500.00",
		"2027-03 | 0.00 | 500.00 | 6,000.00 | 50% | 2,500.00 | 500.00 | 1,500.00 | 23,500.00 | "+
			"2,500.00 | 500.00 | 1,500.00 | 23,500.00")
	w.wantRows("Summary", "KELP | 58,000.00 | 3,000.00 | 20,000.00 | 23,000.00 | 31,500.00 | 3,500.00 | 94.0%")
	w.wantRows("Funding", "KELP | 2027-12 | 6.0% | 58,000.00 | 23,000.00 | 31,500.00 | 3,500.00")
	w.wantRows("Chart data", "2027-12 | 54,500.00 | 58,000.00")
	var remaining []string
	for _, r := range w.records("Periods") {
		if r["Project"] == "KELP" {
			remaining = append(remaining, r["Budget at start"]+r["Remaining"])
		}
	}
	if want := []string{"44,500.00", "3,500.00", "3,500.00"}; !slices.Equal(remaining, want) {
		t.Errorf("Periods leaves %v, want %v", remaining, want)
	}
	r := report.New(in)
	if bar := r.Overview(nil).Budgets[0]; bar.Cost != "54,500.00" || bar.Remaining != "3,500.00" {
		t.Errorf("the page has %+v", bar)
	}
	const want = `[{"project":"KELP","start":44500,"end":3500,"end_as_it_stands":-13500,"runs_out":"2027-10"},` +
		`{"project":"MOSS","start":10000,"end":10000}]`
	if got, _ := json.Marshal(r.Summary().Balances); string(got) != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if got := sum(csvRecords(t, in), "tuition", "status", "committed"); got != "4000.000000" {
		t.Errorf("the CSV has %s of tuition", got)
	}
}

func TestHoursUsedCountTowardsThoseRequired(t *testing.T) {
	in := kelpAndMoss()
	in.Portfolio.Packages[0].Hours, in.Portfolio.Packages[0].Unbooked = 1000, 600
	const want = "| 1,000.00 | 600.00 | 400.00 | 1,000.00 | 0.00 | 100.0% |"
	if text := open(t, in).text("Work packages"); !strings.Contains(text, want) {
		t.Errorf("want %s in:%s", want, text)
	}
	if m := report.Measure(in.Portfolio, &in.Result.Plan); m.DedicationResidual != 0 || m.BudgetResidual != 50 {
		t.Errorf("got %+v", m)
	}
}

func TestPackHidesTheOnlySalarySinceTheBalance(t *testing.T) {
	in := withEveryCost()
	p := in.Portfolio
	for id, name := range []string{"Lee", "Max"} {
		p.Researchers = append(p.Researchers, portfolio.Researcher{Name: name, HourlyCost: 30, HoursPerYear: none})
		p.Actuals = append(p.Actuals,
			portfolio.Actual{Researcher: portfolio.ResearcherID(id + 1), Month: january - 5, Hours: 100, Cost: 3000})
	}
	front := func() string {
		var file bytes.Buffer
		if err := report.New(in).Packs()[0].Workbook(&file); err != nil {
			t.Fatal(err)
		}
		return openBytes(t, file.Bytes()).text("Summary")
	}
	if text := front(); strings.Contains(text, "Remaining") {
		t.Errorf("only Kim is paid from the balance, but the pack says:%s", text)
	}
	p.Actuals[2].Month, p.Actuals[3].Month = january-1, january-1
	if text := front(); !strings.Contains(text, "KELP | 58,000.00 | 29,000.00 | 34,500.00 | -5,500.00") {
		t.Errorf("three are paid from the balance, but the pack says:%s", text)
	}
}

func TestMonthsUpToTheBalanceAreNotUnworked(t *testing.T) {
	in := kelpAndMoss()
	planned := maps.All(map[portfolio.Month]float64{january - 2: 50, january - 1: 50})
	in.Previous = &report.Previous{PlanFrom: january - 2, Rows: slices.Values([]report.PreviousRow{
		{Project: "KELP", Package: "WP1", Researcher: "Kim", Standing: portfolio.Committed, Hours: planned},
	})}
	if closed := report.New(in).Summary().Closed; closed != nil {
		t.Errorf("with no bookings, got %+v", closed)
	}
	in.Portfolio.Actuals = []portfolio.Actual{{Month: january - 1, Hours: 45, Cost: 2250}}
	if got := report.New(in).Message(); !strings.Contains(got, "In 2026-12, 45 hours were booked against 50 planned.") {
		t.Errorf("with one month booked, got:\n%s", got)
	}
}
