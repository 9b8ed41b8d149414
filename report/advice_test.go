package report_test

import (
	"bytes"
	"maps"
	"slices"
	"strings"
	"testing"

	"grantplan/internal/rules/chance"
	"grantplan/internal/store/snapshot"
	"grantplan/portfolio"
	"grantplan/report"
)

// sourcedPlan is smallPlan with the cells that its figures came from.
func sourcedPlan() report.Input {
	in := smallPlan()
	p := in.Portfolio
	p.Researchers[1].Source, p.Funders[0].Source, p.Packages[0].Source = "Researchers!C3", "Funders!B2", "Work packages!E2"
	p.Projects[0].Source, p.Projects[0].Targets[1].Source = "Projects!B2", "Targets!C13"
	p.Projects[0].PeriodBudgets = []portfolio.PeriodBudget{
		{Months: months(1, 3), Budget: 1800, Source: "Period budgets!D2"},
	}
	return in
}

// ruleOnBo returns a rule of any kind that concerns Bo, AURORA and the open months.
func ruleOnBo(kind portfolio.RuleKind) portfolio.Rule {
	return portfolio.Rule{Kind: kind, Researcher: 1, Months: months(1, 3)}
}

func TestEveryKindOfRemedySaysWhatToChangeAndWhere(t *testing.T) {
	for _, c := range []struct {
		kind     portfolio.RuleKind
		from, to float64
		want     string
	}{
		{portfolio.Budget, 2000, 2101, "Projects!B2: Raise the budget of project AURORA from 2,000.00 EUR to 2,101.00 EUR."},
		{portfolio.PeriodCap, 1800, 1900, "Period budgets!D2: Raise the budget of project AURORA for 2027-02 to 2027-04"},
		{portfolio.RequiredHours, 100, 66.66, "Work packages!E2: Lower AURORA WP1 from 100 to 66.66 hours (0.666 person-"},
		{portfolio.Capacity, 50, 61, "Availability: Give Bo 61 hours a month from 2027-02 to 2027-04 (now 50)."},
		{portfolio.YearlyCap, 90, 95, "Researchers, row 3: Raise the Hours per year of Bo from 90 to 95."},
		{portfolio.FunderCeiling, 1720, 1800, "Funders!B2: Raise the Hours per year of funder Council from 1,720 to 1,800."},
		{portfolio.MinimumShare, 0.5, 0.41, "Targets, row 13: Lower the Minimum share of Bo on AURORA from 50% to 41%."},
		{portfolio.MaximumShare, 0.5, 0.6, "Targets, row 13: Raise the Maximum share of Bo on AURORA from 50% to 60%."},
	} {
		in := sourcedPlan()
		change := portfolio.Change{Rule: ruleOnBo(c.kind), From: c.from, To: c.to}
		in.Result.Status = portfolio.Infeasible
		in.Result.Diagnosis = &portfolio.Diagnosis{Remedies: []portfolio.Remedy{{Changes: []portfolio.Change{change}}}}
		if message := report.New(in).Message(); !strings.Contains(message, c.want) {
			t.Errorf("the message lacks %q:\n%s", c.want, message)
		}
	}
}

func TestLongDiagnosisIsCappedOnTheTerminalOnly(t *testing.T) {
	in := sourcedPlan()
	changes := slices.Repeat([]portfolio.Change{{Rule: ruleOnBo(portfolio.YearlyCap), From: 90, To: 95}}, 30)
	in.Result.Status = portfolio.Infeasible
	in.Result.Diagnosis = &portfolio.Diagnosis{
		Shortfalls: []portfolio.Breach{{Rule: portfolio.Rule{Kind: portfolio.RequiredHours}, Limit: 100, Actual: 99.998}},
		Remedies:   []portfolio.Remedy{{Changes: changes}},
	}
	r := report.New(in)
	for _, want := range []string{"AURORA is 0.002 hours short", "... and 25 more changes"} {
		if !strings.Contains(r.Message(), want) {
			t.Errorf("the message lacks %q:\n%s", want, r.Message())
		}
	}
	onSheet := strings.Count(open(t, in).text("No valid plan"), "Raise the Hours")
	if inJSON := len(r.Summary().Diagnosis.Remedies[0].Edits); onSheet != 30 || inJSON != 30 {
		t.Errorf("the sheet has %d changes and the JSON %d, want 30", onSheet, inJSON)
	}
}

func TestBottlenecksAndDetoursInSentences(t *testing.T) {
	in := sourcedPlan()
	in.Result.Bottlenecks = append(
		[]portfolio.Bottleneck{{Rule: ruleOnBo(portfolio.Budget), Step: 300, Gain: 3}},
		slices.Repeat([]portfolio.Bottleneck{{Rule: ruleOnBo(portfolio.MinimumShare), Step: 1, Gain: 0.6}}, 149)...)
	detour := func(planned float64, cause portfolio.RuleKind) portfolio.Detour {
		return portfolio.Detour{Researcher: 1, Months: months(1, 2), Target: 10, Planned: planned, Cause: ruleOnBo(cause)}
	}
	in.Result.Detours = []portfolio.Detour{detour(2, portfolio.Budget), detour(15, portfolio.Budget), detour(14, "")}
	w := open(t, in)
	w.wantRows("Bottlenecks", "Only the first 100 of 150 are listed.",
		"1 | The budget of project AURORA is too tight. | 300.00 EUR more | 3.00 | 25.00% | Projects!B2",
		"2 | Bo must work a minimum share on AURORA from 2027-02 to 2027-04. | 1 hour less each month | 0.60 | 5.00% | "+
			"Targets, row 13")
	const start = "Bo | AURORA | 2027-02 | 2027-03 | 10.0 | "
	w.wantRows("Off target", start+"2.0 | -8.0 | The budget of project AURORA is too tight.",
		start+"15.0 | 5.0 | The budget of project AURORA would otherwise be left unspent.",
		start+"14.0 | 4.0 | The hours stay near those of the previous plan.")
}

func TestABottleneckInAScenarioPointsAtTheScenariosCell(t *testing.T) {
	in := sourcedPlan()
	cut := portfolio.Scenario{Name: "Cut", Probability: 0.5, Setup: sourcedPlan().Portfolio.Setup}
	cut.Projects[0].Source = "Projects!B9"
	in.Portfolio.Scenarios = []portfolio.Scenario{cut}
	in.Result.Bottlenecks = []portfolio.Bottleneck{
		{Rule: ruleOnBo(portfolio.Budget), When: portfolio.Condition{Tentative: true, Scenario: "Cut"}, Step: 300, Gain: 3},
		{Rule: portfolio.Rule{Kind: portfolio.Budget, Project: 1}, When: portfolio.Condition{Tentative: true}, Step: 300},
	}
	open(t, in).wantRows("Bottlenecks",
		"1 | The budget of project AURORA is too tight, in the scenario “Cut”. | 300.00 EUR more | 3.00 | 25.00% | "+
			"Projects!B9",
		"2 | The budget of project BOREAL is too tight, if it is won. | 300.00 EUR more | 0.00 | 0.00%")
}

func TestSampledChancesSaySo(t *testing.T) {
	in := smallPlan()
	p, plan := in.Portfolio, &in.Result.Plan
	for i := range chance.ExactLimit { // beside BOREAL
		project, pkg, line := p.Projects[1], p.Packages[1], plan.Lines[2]
		project.Name += string(rune('A' + i))
		pkg.Project, line.Package = portfolio.ProjectID(len(p.Projects)), portfolio.PackageID(len(p.Packages))
		p.Projects, p.Packages, plan.Lines = append(p.Projects, project), append(p.Packages, pkg), append(plan.Lines, line)
	}
	if text := open(t, in).text("Risks"); !strings.Contains(text, "More than 10 proposals overlap") ||
		!strings.Contains(text, "sample of 1,024 outcomes") {
		t.Errorf("the sheet does not say that it is sampled:%s", text)
	}
}

func TestAProposalThatWouldFallShortIsNamed(t *testing.T) {
	for _, c := range []struct {
		hours, budget float64
		want          string
	}{
		{40.5, 900, ""},
		{200, 600, "If won, BOREAL would fall short by 160 of its 200 hours (its budget pays for no more)."},
		{50, 900, "If won, BOREAL would fall short by 10 of its 50 hours (its team has too little time)."},
	} {
		in := smallPlan()
		in.Portfolio.Packages[1].Hours, in.Portfolio.Projects[1].Budget = c.hours, c.budget
		for _, text := range []string{report.New(in).Message(), open(t, in).text("Summary")} {
			if !strings.Contains(text, c.want) || strings.Contains(text, "If won") != (c.want != "") {
				t.Errorf("%v hours: want %q in\n%s", c.hours, c.want, text)
			}
		}
	}
}

func previous(rows ...report.PreviousRow) *report.Previous {
	return &report.Previous{Name: "old.xlsx", Rows: slices.Values(rows)}
}

func earlierHours(
	project, who string, s portfolio.Standing, first portfolio.Month, hours ...float64,
) report.PreviousRow {
	byMonth := map[portfolio.Month]float64{}
	for i, h := range hours {
		byMonth[january+first+portfolio.Month(i)] = h
	}
	return report.PreviousRow{Project: project, Package: "WP1", Researcher: who, Standing: s, Hours: maps.All(byMonth)}
}

func TestChangesCompareOpenMonthsByName(t *testing.T) {
	in := smallPlan()
	in.Previous = previous(
		earlierHours("aurora", "ADA", portfolio.Committed, 0, 50, 43.33, 23.34, 33.33), // January is booked by now
		earlierHours("AURORA", "Bo", portfolio.Committed, 1, 0.26, 0, 0.25),
		earlierHours("BOREAL", "Ada", portfolio.Pending, 2, 20, 5),
	)
	w := open(t, in)
	w.wantRows("Changes",
		"Since the previous plan, the committed hours of 1 researcher have moved: 10 hours added and 10 hours removed.",
		"Ada | Committed | 100.00 | 100.00 | 10.00 | 10.00 | AURORA rearranged",
		"Ada | Pending | 25.00 | 40.00 | 15.00 | 0.00 | BOREAL +15",
		"This is not known: the previous plan's hidden record of its input is missing or damaged.")
	w.wantRows("Moved hours", "Ada | AURORA | WP1 | Committed | 2027 | -10.00 | 10.00 | 0.00")
	if strings.Contains(w.text("Moved hours"), "Bo |") {
		t.Error("a hundredth of an hour is listed as a move")
	}
}

func TestWorkbookRecordsItsInputOutOfSight(t *testing.T) {
	in := richPlan(1)
	w := open(t, in)
	recorded, err := snapshot.Decode(slices.Concat(w.printed(snapshot.Sheet)...))
	if err != nil {
		t.Fatal(err)
	}
	if d := snapshot.Diff(recorded, snapshot.Of(in.Portfolio)); len(d) > 0 {
		t.Errorf("the record differs from the input: %v", d)
	}
	if visible, _ := w.GetSheetVisible(snapshot.Sheet); visible {
		t.Error("the record is visible")
	}

	in.Previous = previous(earlierHours("P1", "Gone", portfolio.Committed, 30, 8))
	if !bytes.Equal(workbookBytes(t, in), workbookBytes(t, in)) {
		t.Error("two comparisons with one previous plan differ")
	}
}
