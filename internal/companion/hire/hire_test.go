package hire

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/google/go-cmp/cmp"

	"grantplan/internal/companion/hire/hiretest"
	"grantplan/internal/companion/hire/model"
	"grantplan/internal/companion/plannertest"
	"grantplan/internal/companion/triangular"
	"grantplan/internal/dev/booktest"
	"grantplan/internal/dev/long"
	"grantplan/internal/dev/manual"
	"grantplan/internal/planner"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/xlsx"
)

// In the example, Activities rows 2 to 6 are ALGAE's Data plan, Grow cultures, Imaging, Analysis and Report.
func TestEachFaultGetsOneDiagnostic(t *testing.T) {
	tests := []struct {
		name   string
		change func(in *input)
		code   xlsx.Code
		want   string // the start of the diagnostic
		says   string
	}{
		{
			"a cycle", func(in *input) { in.Activities[1].After = []string{"Analysis"} },
			xlsx.CodeCycle, "Activities!C3: error", "Grow cultures after Analysis after Imaging after Grow cultures",
		},
		{
			"an activity after itself", func(in *input) { in.Activities[1].After = []string{"grow cultures"} },
			xlsx.CodeCycle, "Activities!C3: error", "comes after itself",
		},
		{
			"a misspelt predecessor", func(in *input) { in.Activities[3].After = []string{"Imagng"} },
			xlsx.CodeUnknownName, "Activities!C5: error", `Did you mean "Imaging"?`,
		},
		{
			"a predecessor of another project", func(in *input) { in.Activities[3].After = []string{"Recruit"} },
			xlsx.CodeUnknownName, "Activities!C5: error", "an activity of COHORT, not of ALGAE",
		},
		{
			"a misspelt expert", func(in *input) { in.Activities[2].Expert = "Microscopsit" },
			xlsx.CodeUnknownName, "Activities!D4: error", `Did you mean "Microscopist"?`,
		},
		{
			"two experts", func(in *input) { in.Activities[2].Expert = "Microscopist; Data steward" },
			xlsx.CodeBadValue, "Activities!D4: error", "only one expert",
		},
		{
			"a misspelt project, whose activity others follow", func(in *input) { in.Activities[2].Project = "ALGEA" },
			xlsx.CodeUnknownName, "Activities!A4: error", `Did you mean "ALGAE"?`,
		},
		{
			"an activity without a name, which others follow", func(in *input) { in.Activities[2].Activity = "" },
			xlsx.CodeMissingValue, "Activities!B4: error", "blank",
		},
		{
			"an activity twice", func(in *input) { in.Activities[4].Activity = "analysis" },
			xlsx.CodeDuplicate, "Activities!B6: error", "Activities!B5",
		},
		{
			"estimates out of order", func(in *input) { in.Activities[0].Maximum = 2.5 },
			xlsx.CodeOrder, "Activities!G2: error", "Most likely",
		},
		{
			"hiring limits out of order", func(in *input) { in.Experts[2].Latest = new(3) },
			xlsx.CodeOrder, "Experts!E4: error", "Earliest hire",
		},
		{
			"due before accepted", func(in *input) { in.Projects[2].Due = 7 },
			xlsx.CodeOrder, "Projects!C4: error", "Count Due from week 0",
		},
		{
			"too many experts", func(in *input) {
				for i := range mostExperts {
					in.Experts = append(in.Experts, expertRow{Expert: fmt.Sprint("Post ", i)})
				}
			},
			xlsx.CodeLimit, "Experts", "more than 100 rows",
		},
		{
			"begun before its predecessor is finished", func(in *input) { in.Activities[4].Done = 0.5 },
			xlsx.CodeOrder, "Activities!H6: warning", "comes after Analysis, which is not finished. So the rest of it waits",
		},
		{
			"finished before its predecessor", func(in *input) { in.Activities[4].Done = 1 },
			xlsx.CodeOrder, "Activities!H6: warning", "Report is finished, but it comes after Analysis",
		},
		{
			"begun before its project is accepted", func(in *input) { in.Activities[12].Done = 0.5 },
			xlsx.CodeOrder, "Activities!H14: warning", "COHORT is accepted only after week 0",
		},
		{
			"begun by someone who is not hired",
			func(in *input) { in.Activities[0].Done, in.Activities[1].Done, in.Activities[2].Done = 1, 1, 0.5 },
			xlsx.CodeOrder, "Activities!H4: warning", "Microscopist is not employed",
		},
		{
			"two begun by one expert", func(in *input) { in.Activities[0].Done, in.Activities[5].Done = 0.5, 0.5 },
			xlsx.CodeOrder, "Activities!H7: warning", "Data steward goes on with Data plan of ALGAE",
		},
		{
			"an expert with no activity", func(in *input) { in.Experts = append(in.Experts, expertRow{Expert: "Chemist"}) },
			xlsx.CodeUnused, "Experts!A5: warning", "is not hired",
		},
		{
			"a project with no activity", func(in *input) { in.Projects = append(in.Projects, projectRow{Project: "DUNE"}) },
			xlsx.CodeUnused, "Projects!A5: warning", "no activity",
		},
		{
			"a hiring cost for someone employed", func(in *input) { in.Experts[0].HiringCost = 900 },
			xlsx.CodeUnused, "Experts!F2: warning", "not counted",
		},
		{
			"an earliest week for someone employed", func(in *input) { in.Experts[0].Earliest = 9 },
			xlsx.CodeUnused, "Experts!D2: warning", "starts in week 0",
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			in := example()
			test.change(in)
			p, d := plannertest.Reread(t, Planner, in)
			list := d.List()
			if len(list) != 1 || list[0].Code != test.code || (p == nil) != d.HasErrors() ||
				!strings.HasPrefix(list[0].String(), test.want) || !strings.Contains(list[0].String(), test.says) {
				t.Errorf("want one %s at %s that says %q, got:\n%s", test.code, test.want, test.says, d.Text(9))
			}
		})
	}
}

func TestRowsBecomeAProblem(t *testing.T) {
	in := example()
	in.Experts[0].Earliest, in.Experts[0].HiringCost = 9, 900
	in.Activities[0].After = []string{"grow  CULTURES", "Grow cultures"}
	in.Activities[1].After, in.Activities[1].Expert = []string{"None"}, "none"
	in.Activities[8].After = []string{"Collect samples, Data plan"}
	p, d := plannertest.Reread(t, Planner, in)
	if d.HasErrors() {
		t.Fatal(d.Text(9))
	}
	loaded := p.(problem)
	got := fmt.Sprint(loaded.Experts[0], loaded.Experts[2], loaded.Projects[2],
		loaded.Activities[0], loaded.Activities[1], loaded.Activities[8])
	want := "{Data steward 1200 0 true 0 0} {Biostatistician 1800 5000 false 8 52} {COHORT 8 62 0.8 0 1000} " +
		"{Data plan 0 0 [1] {2 3 5} false false} {Grow cultures 0 -1 [] {12 16 26} false false} " +
		"{Imaging 1 1 [7 5] {8 10 15} false false}"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestDoneLeavesWhatIsStillToDo(t *testing.T) {
	in := example()
	in.Activities[0].Done, in.Activities[1].Done, in.Activities[5].Done = 1, 0.25, 0.5
	got := plannertest.Clean(t, Planner, in).(problem).Activities
	for a, want := range map[int]model.Activity{
		0: {Name: "Data plan", Expert: model.Nobody, Finished: true},
		1: {Name: "Grow cultures", Expert: model.Nobody, Duration: triangular.Dist{Min: 9, Mode: 12, Max: 19.5}},
		5: {Name: "Data plan", Project: 1, Duration: triangular.Dist{Min: 1, Mode: 1.5, Max: 2.5}, UnderWay: true},
	} {
		if diff := cmp.Diff(want, got[a]); diff != "" {
			t.Errorf("activity %d (-want +got):\n%s", a, diff)
		}
	}
}

// Nobody starts before their earliest date or after their latest, and a project accepted in the past can start now.
func TestDatesStandForWeeks(t *testing.T) {
	p, d := Planner.Load(planner.Input{Book: xlsx.Load(booktest.Book(`
		== Experts
		Expert | Weekly cost | Earliest hire | Latest hire
		Ana    | 100         | 2027-01-13    | 2027-02-03
		== Projects
		Project | Accepted   | Due        | Confidence
		Old     | 2026-05-01 | 2027-06-28 | 0.8
		== Activities
		Project | Activity | Expert | Minimum | Most likely | Maximum
		Old     | Work     | Ana    | 1       | 2           | 3
		== Settings
		Setting    | Value
		First week | 2027-01-04`))})
	if len(d.List()) > 0 {
		t.Fatal(d.Text(9))
	}
	expert, project := p.(problem).Experts[0], p.(problem).Projects[0]
	if expert.Earliest != 2 || expert.Latest != 4 || project.Accepted != 0 || project.Due != 25 {
		t.Errorf("got %+v and %+v", expert, project)
	}
}

func TestTheExampleGivesTheSameBytesOnAnyNumberOfCores(t *testing.T) {
	p, d := plannertest.Reread(t, Planner, example())
	if len(d.List()) > 0 {
		t.Fatal(d.Text(9))
	}
	workbook := func(cores int, seed uint64) []byte {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		outcome, err := p.Solve(t.Context(), planner.Options{Seed: seed})
		if err != nil || !outcome.Valid() {
			t.Fatal(outcome, err)
		}
		var file bytes.Buffer
		if err := outcome.Workbook(&file); err != nil {
			t.Fatal(err)
		}
		return file.Bytes()
	}
	if !bytes.Equal(workbook(1, 7), workbook(3, 7)) {
		t.Error("the workbooks differ")
	}
}

// The test of the plan gets only a moment. In a bubble the clock stands still while work goes on, so it is enough.
func TestCancellingReportsTheBestSoFar(t *testing.T) {
	p := plannertest.Clean(t, Planner, example()).(problem)
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		r := p.solve(ctx, planner.Options{Seed: 1, Progress: func(done float64) {
			if done >= 0.25 {
				cancel()
			}
		}})
		if r == nil {
			t.Fatal("the best plan so far was lost")
		}
		if r.Finished || !strings.Contains(r.Message(), "cut short") || r.Plan.Saving(r.Earliest).Low <= 0 {
			t.Errorf("weeks %v:\n%s", r.Hire, r.Message())
		}
	})
}

func TestNoExperts(t *testing.T) {
	in := example()
	in.Experts = nil
	for a := range in.Activities {
		in.Activities[a].Expert = ""
	}
	p, d := plannertest.Reread(t, Planner, in)
	if d.HasErrors() {
		t.Fatal(d.Text(9))
	}
	outcome, err := p.Solve(t.Context(), planner.Options{})
	if err != nil || !strings.HasPrefix(outcome.Message, "Nobody needs to be hired. Every project meets") {
		t.Fatal(outcome, err)
	}
	if err := outcome.Workbook(io.Discard); err != nil {
		t.Error(err)
	}
}

// nineProjects is generated at the size of the study in Laslo's paper: 4 experts, 9 projects and 139 activities.
func nineProjects(t testing.TB) problem {
	t.Helper()
	return plannertest.Open(t, Planner, "testdata/experts-9.xlsx").(problem)
}

func TestNineProjectsCostFarLessThanHiringAtOnce(t *testing.T) {
	long.Only(t)
	p := nineProjects(t)
	p.settings.Runs = 2000
	for order, most := range map[string]float64{"pairwise": 175_000, "fixed": 80_000} {
		p.settings.WorkOrder = order
		r := p.solve(t.Context(), planner.Options{Seed: 1, Effort: 0.5})
		if r.Status() != portfolio.Feasible || r.Plan.Cost.Total.Value > most || r.Plan.Saving(r.BySlack).Low <= 0 {
			t.Errorf("%s:\n%s", order, r.Message())
		}
	}
}

func BenchmarkNineProjects(b *testing.B) {
	for _, copies := range []int{1, 5} {
		b.Run(fmt.Sprint(copies, " copies"), func(b *testing.B) {
			p := nineProjects(b)
			p.Problem = hiretest.Beside(slices.Repeat([]*model.Problem{p.Problem}, copies)...)
			for b.Loop() {
				r := p.solve(b.Context(), planner.Options{Seed: 1})
				b.ReportMetric(r.Plan.Cost.Total.Value/float64(copies), "cost/copy")
				b.ReportMetric(100*(1-r.Plan.Cost.Total.Value/r.Earliest.Cost.Total.Value), "%saved")
			}
		})
	}
}

func TestTheManualListsEveryColumn(t *testing.T) {
	manual.CheckSection(t, "../../../docs/reference/hire.md", "sheets", templates.Reference[input]())
}
