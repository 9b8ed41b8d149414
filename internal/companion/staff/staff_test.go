package staff

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"grantplan/internal/companion/plannertest"
	"grantplan/internal/companion/staff/model"
	"grantplan/internal/companion/staff/present"
	"grantplan/internal/companion/staff/search"
	"grantplan/internal/companion/staff/stafftest"
	"grantplan/internal/dev/long"
	"grantplan/internal/numeric/mip"
	"grantplan/internal/planner"
	"grantplan/portfolio"
)

// outputs solves a problem, and returns the outcome with its CSV rows and workbook.
func outputs(ctx context.Context, t *testing.T, p planner.Problem) (*planner.Outcome, [][]string, *excelize.File) {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	outcome, err := p.Solve(ctx, planner.Options{Seed: 1})
	must(err)
	_, err = json.Marshal(outcome.Summary) // fails on NaN
	must(err)
	var text, file bytes.Buffer
	must(outcome.CSV(&text))
	rows, err := csv.NewReader(&text).ReadAll()
	must(err)
	must(outcome.Workbook(&file))
	book, err := excelize.OpenReader(&file)
	must(err)
	return outcome, rows[1:], book
}

// total returns the number in a column of a sheet's Total row.
func total(t *testing.T, book *excelize.File, sheet string, column int) float64 {
	t.Helper()
	rows, _ := book.GetRows(sheet, excelize.Options{RawCellValue: true})
	i := slices.IndexFunc(rows, func(row []string) bool { return len(row) > 0 && row[0] == "Total" })
	if i < 0 {
		t.Fatalf("%s has no total", sheet)
	}
	x, err := strconv.ParseFloat(rows[i][column], 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// planOf reads a plan back from CSV rows.
func planOf(p *model.Problem, rows [][]string) (plan model.Plan, days float64) {
	plan.Schedule = make(model.Schedule, len(p.Activities))
	for _, row := range rows {
		number, _ := strconv.Atoi(row[1])
		project := slices.IndexFunc(p.Projects, func(p model.Project) bool { return p.Name == row[0] })
		a := p.Projects[project].First + number - 1
		plan.Schedule[a], _ = strconv.Atoi(row[2])
		if row[4] != "" {
			work := model.Assignment{
				Activity: a,
				Skill:    slices.IndexFunc(p.Skills, func(s model.Skill) bool { return s.Name == row[3] }),
				Person:   slices.IndexFunc(p.People, func(p model.Person) bool { return p.Name == row[4] }),
			}
			work.Days, _ = strconv.ParseFloat(row[5], 64)
			plan.Assignments, days = append(plan.Assignments, work), days+work.Days
		}
	}
	return plan, days
}

func TestEveryOutputTellsTheSameStory(t *testing.T) {
	for seed := range long.Pick[uint64](8, 25) {
		p := stafftest.Awkward(stafftest.Size{Projects: 3, Activities: 3, Slack: 2, People: 5, Skills: 4}, seed)
		outcome, rows, book := outputs(t.Context(), t, problem{Problem: p})
		s := outcome.Summary.(present.Summary)
		plan, days := planOf(p, rows)
		if err := p.Check(plan); err != nil || outcome.Status != portfolio.Optimal {
			t.Fatalf("seed %d: %s, %v", seed, outcome.Status, err)
		}
		for name, c := range map[string]struct{ got, want float64 }{
			"CSV":          {p.Objective(plan), s.Objective},
			"Schedule":     {total(t, book, "Schedule", 3), s.Objective},
			"Activities":   {total(t, book, "Activities", 10), s.Objective},
			"Outside cost": {total(t, book, "Outside cost", 1), s.Objective},
			"Periods":      {total(t, book, "Periods", 4), s.Objective},
			"Outside days": {total(t, book, "Outside days", 1), s.OutsideDays},
			"Staffing":     {total(t, book, "Staffing", 3), days},
			"Load":         {total(t, book, "Load", 2), days},
			"saving":       {s.MeanPlan.Expected - s.MeanPlan.Saving, s.Objective},
		} {
			if math.Abs(c.got-c.want) > 1e-6 {
				t.Errorf("seed %d: %s has %v, want %v", seed, name, c.got, c.want)
			}
		}
	}
}

func TestAbsenceIsDaysAway(t *testing.T) {
	p, d := plannertest.Reread(t, Planner, &input{
		People:       []personRow{{Name: "Ana", Days: 20}},
		Skills:       []skillRow{{Name: "Code", Rate: 100}},
		Efficiencies: []efficiencyRow{{Person: "Ana", Skill: "Code", Efficiency: 1}},
		Projects:     []projectRow{{Name: "Coast", Earliest: 1, Latest: 2}},
		Demand:       []demandRow{{Project: "Coast", Activity: "1", Skill: "Code", Minimum: 18, Likely: 18, Maximum: 18}},
		Absences:     []absenceRow{{Person: "Ana", From: 1, To: 1}, {Person: "Ana", From: 2, To: 2, Days: new(5.0)}},
	})
	if d.HasErrors() {
		t.Fatal(d.Text(5))
	}
	outcome, rows, _ := outputs(t.Context(), t, p)
	want := "Outside help is expected to cost 300.00, for 3 days. No plan is cheaper.\nEvery demand is certain"
	if fmt.Sprint(rows) != "[[Coast 1 2 Code Ana 15]]" || !strings.HasPrefix(outcome.Message, want) {
		t.Errorf("got %v\n%s", rows, outcome.Message)
	}
}

func TestWithNobodyEverythingIsBought(t *testing.T) {
	p, d := plannertest.Reread(t, Planner, &input{
		Skills:   []skillRow{{Name: "Code", Rate: 100}},
		Projects: []projectRow{{Name: "Coast", Earliest: 1, Latest: 2}},
		Demand:   []demandRow{{Project: "Coast", Activity: "1", Skill: "Code", Minimum: 3, Likely: 6, Maximum: 18}},
	})
	if d.HasErrors() {
		t.Fatal(d.Text(5))
	}
	outcome, _, book := outputs(t.Context(), t, p)
	if s := outcome.Summary.(present.Summary); s.Objective != 900 || math.Abs(s.Skills[0].HireSaving-900) > 0.01 {
		t.Errorf("got %+v", s)
	}
	if rows, _ := book.GetRows("Summary"); !strings.Contains(fmt.Sprint(rows), "Skills!A2: Nobody has the skill Code") {
		t.Errorf("the Summary lacks the warning: %v", rows)
	}
}

func TestStoppedAtOnceStillGivesAPlan(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := stafftest.Typical(stafftest.Size{Projects: 20, Activities: 6, Slack: 2, People: 10, Skills: 10}, 1)
	outcome, rows, _ := outputs(ctx, t, problem{Problem: p})
	plan, _ := planOf(p, rows)
	err := p.Check(plan)
	if err != nil || outcome.Status != portfolio.Feasible || !strings.Contains(outcome.Message, "stopped early") {
		t.Errorf("%s, %v: %s", outcome.Status, err, outcome.Message)
	}
}

// CBC bounds this workbook's optimum from below, on the exported program, at 501,014.08.
func TestTenProjectsAreSolvedWithAProof(t *testing.T) {
	p := plannertest.Open(t, Planner, "testdata/skills-10.xlsx")
	got, err := search.Solve(t.Context(), p.(problem).Problem, search.Settings{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	if math.Abs(got.Cost-501_020.32) > 0.01 || !got.Optimal() {
		t.Errorf("cost %v, bound %v", got.Cost, got.Bound)
	}
}

func TestAWideGapIsPutDownToTheBound(t *testing.T) {
	r, err := plannertest.Clean(t, Planner, example()).(problem).solve(t.Context(), planner.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for share, want := range map[float64]bool{1: false, 0.99: false, 0.9: true} {
		r.Bound = share * r.Cost
		if strings.Contains(r.Message(), "the weak side") != want {
			t.Errorf("with a bound at %v of the cost:\n%s", share, r.Message())
		}
	}
}

func TestMissingSolverIsExplained(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	p, _ := plannertest.Reread(t, Planner, example())
	if _, err := p.Solve(t.Context(), planner.Options{Exact: true}); !errors.Is(err, mip.ErrNoSolver) {
		t.Errorf("got %v", err)
	}
}

// BenchmarkStaff measures a whole run but for reading: both searches, the bound, the assess and the workbook.
func BenchmarkStaff(b *testing.B) {
	for _, size := range []stafftest.Size{
		{Projects: 10, Activities: 6, Slack: 3, People: 10, Skills: 10},
		{Projects: 20, Activities: 6, Slack: 2, People: 10, Skills: 10},
		{Projects: 250, Activities: 6, Slack: 2, People: 250, Skills: 10},
	} {
		b.Run(fmt.Sprintf("%d projects, %d people", size.Projects, size.People), func(b *testing.B) {
			p := problem{Problem: stafftest.Typical(size, 1)}
			for b.Loop() {
				r, err := p.solve(b.Context(), planner.Options{Seed: 1})
				if err == nil {
					err = r.Workbook(io.Discard)
				}
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(100*(1-r.Bound/r.Cost), "%gap")
			}
		})
	}
}
