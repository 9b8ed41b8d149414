package plan_test

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"grantplan/internal/app/plan"
	"grantplan/internal/dev/generate"
	"grantplan/internal/dev/long"
	"grantplan/internal/planner"
	"grantplan/internal/rules/funds"
	"grantplan/internal/rules/shares"
	"grantplan/internal/store/planfile"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// planGroup plans a group's workbook. It returns the portfolio as it was read, and the result workbook.
func planGroup(t *testing.T, group *portfolio.Portfolio, previous *planner.Previous) (*portfolio.Portfolio, []byte) {
	t.Helper()
	var workbook, result bytes.Buffer
	if err := generate.WriteGroup(&workbook, group); err != nil {
		t.Fatal(err)
	}
	problem, diagnostics := plan.Planner(plan.Options{}).Load(planner.Input{Book: xlsx.Load(workbook.Bytes())})
	if diagnostics.HasErrors() {
		t.Fatal(diagnostics)
	}
	outcome, err := problem.Solve(t.Context(), planner.Options{Previous: previous})
	if err != nil || !outcome.Valid() {
		t.Fatal(outcome, err)
	}
	if err := outcome.Workbook(&result); err != nil {
		t.Fatal(err)
	}
	return problem.(*plan.Problem).Portfolio, result.Bytes()
}

// Each month goes as planned. The office types the new balances to the cent, and leaves Targets as they were.
func TestAMonthThatWentAsPlannedBringsNoNewInstructions(t *testing.T) {
	for seed := range long.Pick[uint64](1, 6) {
		group := generate.Group(generate.GroupOptions{People: 8, Months: 20, Seed: seed + 1})
		var previous *planner.Previous
		var previousCells map[portfolio.Cell]float64
		var toDo []shares.Change
		for range 11 { // within a year, as the workbook's salaries are those of Plan from
			p, result := planGroup(t, group, previous)
			file, err := planfile.ReadValid(result)
			if err != nil {
				t.Fatal(err)
			}
			month, changes := p.Settings.PlanFrom, shares.Changes(p, file.Plan(p), previousCells)
			same := func(a, b shares.Change) bool {
				return a.Researcher == b.Researcher && a.Month == b.Month && a.Before.Equal(b.Before) && a.After.Equal(b.After)
			}
			if len(changes) == 0 || previous != nil && !slices.EqualFunc(changes, toDo, same) {
				t.Fatalf("seed %d, %s: the changes are\n%v, and were\n%v", seed, month, changes, toDo)
			}
			previous, previousCells = &planner.Previous{Name: "plan.xlsx", Data: result}, file.Cells(p)
			toDo = slices.DeleteFunc(changes, func(c shares.Change) bool { return c.Month == month })
			closeMonth(group, p, previousCells)
		}
	}
}

// closeMonth takes what the first open month of p costs from the balances of its group, and moves on to the next.
func closeMonth(group, p *portfolio.Portfolio, hours map[portfolio.Cell]float64) {
	month := p.Settings.PlanFrom
	for i, fund := range funds.Of(p, &p.Setup) {
		left := fund.Left(month)
		for r := range portfolio.ResearcherID(len(p.Researchers)) {
			cell := portfolio.Cell{Project: portfolio.ProjectID(i), Researcher: r, Month: month}
			left -= hours[cell] * fund.Hour(r, month).Total()
		}
		at := slices.IndexFunc(group.Projects, func(q portfolio.Project) bool { return q.Name == p.Projects[i].Name })
		group.Projects[at].Balance = new(math.Round(100*left) / 100)
	}
	group.Settings.BalancesAsOf, group.Settings.PlanFrom = month, month+1
}
