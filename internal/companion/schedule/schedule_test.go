package schedule

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"grantplan/internal/companion/plannertest"
	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/present"
	"grantplan/internal/companion/schedule/scheduletest"
	"grantplan/internal/companion/schedule/search"
	"grantplan/internal/dev/long"
	"grantplan/internal/numeric/mip"
	"grantplan/internal/planner"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// outputs are all that an outcome writes.
type outputs struct {
	*planner.Outcome
	book *excelize.File
	rows [][]string // of the CSV, without its header
	json struct {
		Objective float64
		Bound     *float64
		Terms     model.Terms
		Reasons   []struct{ Message string }
	}
}

func outputsOf(t *testing.T, outcome *planner.Outcome) *outputs {
	t.Helper()
	o := &outputs{Outcome: outcome}
	var file, text bytes.Buffer
	err := errors.Join(json.Unmarshal(must(json.Marshal(o.Summary)), &o.json), o.Workbook(&file))
	if o.Valid() {
		err = errors.Join(err, o.CSV(&text))
		o.rows = must(csv.NewReader(&text).ReadAll())[1:]
	}
	if err != nil {
		t.Fatal(err)
	}
	o.book = must(excelize.OpenReader(&file))
	return o
}

// below returns a sheet's rows after the one that starts with a label, and that row itself.
func (o *outputs) below(sheet, label string) (rows [][]string, row []string) {
	rows = must(o.book.GetRows(sheet, excelize.Options{RawCellValue: true}))
	i := slices.IndexFunc(rows, func(row []string) bool { return len(row) > 0 && row[0] == label })
	return rows[i+1:], rows[i]
}

func number(text string) float64 { return must(strconv.ParseFloat(text, 64)) }

// sum adds up the numbers from a column on, in the rows that pass a test.
func sum(rows [][]string, from int, counts func(row []string) bool) (total float64) {
	for _, row := range rows {
		for _, cell := range row[min(from, len(row)):] {
			if x, err := strconv.ParseFloat(cell, 64); err == nil && counts(row) {
				total += x
			}
		}
	}
	return total
}

// scheduleOf reads a schedule back from CSV rows.
func scheduleOf(p *model.Problem, rows [][]string) model.Schedule {
	var shifts []model.Shift
	for _, row := range rows {
		task := slices.IndexFunc(p.Tasks, func(t model.Task) bool {
			return p.Projects[t.Project].Name == row[0] && t.Name == row[1]
		})
		shifts = append(shifts, model.Shift{Task: task, Week: int(number(row[2])), People: int(number(row[3]))})
	}
	return p.ScheduleOf(shifts)
}

func TestEveryOutputTellsTheSameStory(t *testing.T) {
	valid := 0
	for seed := range uint64(30) {
		p := scheduletest.Mixed(scheduletest.Size{Teams: 3, Projects: 4, Tasks: 8, Weeks: 16, MostWork: 7}, seed)
		r := present.NewResult(p, must(search.Solve(t.Context(), p, search.Settings{Effort: 0.001})))
		r.CellOf = func(model.Breach) xlsx.Ref { return xlsx.Ref{} }
		o := outputsOf(t, outcome(r))
		if !o.Valid() {
			if !strings.Contains(o.Message, o.json.Reasons[0].Message) || o.book.GetSheetName(0) != "Diagnosis" {
				t.Errorf("seed %d: %v, %s", seed, o.book.GetSheetList(), o.Message)
			}
			continue
		}
		valid++
		s, every := scheduleOf(p, o.rows), func([]string) bool { return true }
		if err := p.Verify(s); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		gantt, _ := o.below("Gantt", "Project")
		load, _ := o.below("Team load", "Team")
		fixed, _ := o.below("Fixed", "Project")
		_, objective := o.below("Summary", "Objective")
		_, total := o.below("Projects", "Total")
		work := sum(o.rows, 3, every)
		for name, c := range map[string]struct{ got, want float64 }{
			"CSV":       {p.Objective(s), o.json.Objective},
			"terms":     {o.json.Terms.Sum(), o.json.Objective},
			"Summary":   {number(objective[3]), o.json.Objective},
			"Gantt":     {sum(gantt, 4, every), work},
			"Team load": {sum(load, 4, func(row []string) bool { return row[1] == "At work" }), work},
			"Fixed":     {sum(fixed, 3, every), work},
			"Projects":  {number(total[2]), work},
		} {
			if math.Abs(c.got-c.want) > 1e-6 {
				t.Errorf("seed %d: %s has %v, want %v", seed, name, c.got, c.want)
			}
		}
	}
	if valid < 12 || valid == 30 {
		t.Errorf("%d of 30 problems had a schedule", valid)
	}
}

func TestFixedSheetCanBeGivenBack(t *testing.T) {
	in := example()
	solve := func() *outputs {
		p := plannertest.Clean(t, Planner, in)
		ctx, cancel := context.WithCancel(t.Context())
		cancel() // any schedule will do
		return outputsOf(t, must(p.Solve(ctx, planner.Options{})))
	}
	first := solve()
	rows, _ := first.below("Fixed", "Project")
	in.Fixed = nil
	for _, row := range rows {
		week, people := int(number(row[2])), int(number(row[3]))
		in.Fixed = append(in.Fixed, fixedRow{Project: row[0], Task: row[1], Week: week, People: people})
	}
	in.Projects = append(in.Projects, projectRow{Name: "Urgent", Score: new(1000.0)})
	in.Tasks = append(in.Tasks, taskRow{Project: "Urgent", Name: "Mend", Team: "Workshop", PersonWeeks: 5})
	second := solve()
	if n := len(first.rows); len(second.rows) <= n || !slices.EqualFunc(second.rows[:n], first.rows, slices.Equal) {
		t.Errorf("got %v\nafter %v", second.rows, first.rows)
	}
}

func open(t *testing.T, name string) planner.Problem {
	return plannertest.Open(t, Planner, "testdata/"+name)
}

// The optima in this test and the next were proven by HiGHS, on a program that was written separately.
func TestSearchReachesAProvenOptimum(t *testing.T) {
	o := outputsOf(t, must(open(t, "teams-7.xlsx").Solve(t.Context(), planner.Options{Seed: 1})))
	if math.Abs(o.json.Objective-1970.22) > 1e-6 || o.Status != portfolio.Feasible || o.json.Bound != nil {
		t.Errorf("%s: %s", o.Status, o.Message)
	}
}

func TestSolverProvesFourProjectsOptimal(t *testing.T) {
	long.Only(t)
	p := open(t, "teams-4.xlsx")
	p.(problem).Weeks = 10 // its optimum ends in week 9, and the proof takes far longer with weeks to spare
	outcome, err := p.Solve(t.Context(), planner.Options{Seed: 1, Exact: true})
	if errors.Is(err, mip.ErrNoSolver) {
		t.Skip("NOT TESTED: neither cbc nor highs is installed")
	}
	o := outputsOf(t, must(outcome, err))
	if o.Status != portfolio.Optimal || math.Abs(o.json.Objective-835.04) > 1e-6 || *o.json.Bound != o.json.Objective {
		t.Errorf("%s: %s", o.Status, o.Message)
	}
}

func TestMissingSolverIsExplained(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, err := open(t, "teams-4.xlsx").Solve(t.Context(), planner.Options{Exact: true})
	if !errors.Is(err, mip.ErrNoSolver) {
		t.Errorf("got %v", err)
	}
}
