package dropfolder

import (
	"archive/zip"
	"context"
	"fmt"
	"io"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"grantplan/internal/app/atomicfile"
	"grantplan/internal/app/job"
	"grantplan/internal/planner"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// A solver stands in for a planner, which these tests need to misbehave. The real ones are run by the root package.
type solver func(o planner.Options) (portfolio.Status, error)

func (solver) Describe() string { return "" }

func (s solver) Solve(_ context.Context, o planner.Options) (*planner.Outcome, error) {
	status, err := s(o)
	return &planner.Outcome{Status: status, Message: "Solved.", Workbook: emptyArchive}, err
}

func emptyArchive(w io.Writer) error { return zip.NewWriter(w).Close() }

// newFolder returns a folder whose inbox holds the named files, each with its name as content.
func newFolder(t *testing.T, solve solver, names ...string) *Folder {
	t.Helper()
	f := &Folder{
		Inbox: t.TempDir(), Outbox: t.TempDir(), Settings: "v1.0.0", Keep: 3, Log: slog.New(slog.DiscardHandler),
		Progress: func(string) (func(float64), func()) { return nil, func() {} },
		Planners: []planner.Planner{{
			Match: func(*xlsx.Book) int { return 0 },
			Load:  func(planner.Input) (planner.Problem, *xlsx.Diagnostics) { return solve, nil },
		}},
	}
	for _, name := range names {
		must(t, os.WriteFile(filepath.Join(f.Inbox, name), []byte(name), 0o600))
	}
	return f
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantBatch(ctx context.Context, t *testing.T, f *Folder, want ...job.Status) *Summary {
	t.Helper()
	summary, err := f.Batch(ctx, 0)
	must(t, err)
	if diff := cmp.Diff(want, summary.Statuses()); diff != "" {
		t.Fatalf("statuses (-want +got):\n%s\n%s", diff, summary.text())
	}
	return summary
}

func optimal(planner.Options) (portfolio.Status, error) { return portfolio.Optimal, nil }

func TestPanicStopsOnlyOneWorkbook(t *testing.T) {
	f := newFolder(t, func(o planner.Options) (portfolio.Status, error) {
		if o.Origin.Input == "a.xlsx" {
			panic("a fault")
		}
		return portfolio.Optimal, nil
	}, "a.xlsx", "b.xlsx")
	wantBatch(t.Context(), t, f, job.Failed, job.Optimal)
}

func TestResultCutShortByASignalIsNotKept(t *testing.T) {
	ctx, signal := context.WithCancel(t.Context())
	f := newFolder(t, func(planner.Options) (portfolio.Status, error) {
		signal()
		return portfolio.Feasible, nil
	}, "a.xlsx", "b.xlsx")
	wantBatch(ctx, t, f, job.Stopped, job.Stopped)
	if atomicfile.IsFile(f.path("a.plan.xlsx")) {
		t.Error("it wrote a plan")
	}
	wantBatch(t.Context(), t, f, job.Feasible, job.Feasible)
}

func TestUnusablePreviousPlanIsArchivedAndPassedOver(t *testing.T) {
	f := newFolder(t, func(o planner.Options) (portfolio.Status, error) {
		if o.Previous != nil {
			return "", fmt.Errorf("%w: %s", planner.ErrPrevious, o.Previous.Data)
		}
		return portfolio.Optimal, nil
	}, "a.xlsx")
	must(t, os.WriteFile(f.path("a.plan.xlsx"), []byte("scribbles"), 0o600))
	details := wantBatch(t.Context(), t, f, job.Optimal).Workbooks[0].Details
	if diff := cmp.Diff([]string{"Planned afresh: cannot use the previous plan: scribbles"}, details); diff != "" {
		t.Error(diff)
	}
	if copies := f.history("a.plan.xlsx"); len(copies) != 1 {
		t.Errorf("the history holds %v", copies)
	}
}

func TestNewVersionPlansAgain(t *testing.T) {
	f := newFolder(t, optimal, "a.xlsx")
	for _, run := range []struct {
		version string
		skipped bool
	}{{"v1.0.0", false}, {"v1.0.0", true}, {"v1.1.0", false}} {
		f.Settings = run.version
		if got := wantBatch(t.Context(), t, f, job.Optimal).Workbooks[0].Skipped; got != run.skipped {
			t.Errorf("%s: skipped is %v", run.version, got)
		}
	}
}

func TestScan(t *testing.T) {
	f := newFolder(t, optimal, "a.XLSX", "a.xls", "a.xlsm", "b.ods", "c.plan.xlsx", "c.problems.xlsx",
		"~$a.xlsx", "._a.xlsx", ".~lock.a.xlsx#", "lu12345.tmp", "5A1B2C00", "d.xlsx.part")
	for _, c := range []struct {
		outbox string
		want   map[string]job.Status
	}{
		{f.Outbox, map[string]job.Status{
			"a.XLSX": "", "a.xls": Ignored, "a.xlsm": job.Failed, "b.ods": "", "c.plan.xlsx": "", "c.problems.xlsx": Ignored}},
		{f.Inbox + "/.", map[string]job.Status{
			"a.XLSX": "", "a.xls": Ignored, "a.xlsm": job.Failed, "b.ods": "", "c.plan.xlsx": Ignored}},
	} {
		f.Outbox = c.outbox
		inputs, err := f.scan()
		must(t, err)
		got := map[string]job.Status{}
		for _, in := range inputs {
			got[in.name] = in.verdict
		}
		if diff := cmp.Diff(c.want, got); diff != "" {
			t.Errorf("outbox %s (-want +got):\n%s", c.outbox, diff)
		}
	}
}

func TestAwkwardNames(t *testing.T) {
	longest := strings.Repeat("x", longestName-len(".xlsx")) + ".xlsx"
	f := newFolder(t, optimal, "-año 1.2 (final).XLSX", longest, "y"+longest)
	must(t, os.Mkdir(filepath.Join(f.Inbox, "folder.xlsx"), 0o700))
	wantBatch(t.Context(), t, f, job.Optimal, job.Optimal, job.Failed)
	must(t, os.WriteFile(f.path(job.Stem(longest)+job.ProblemsSuffix), []byte("notes"), 0o600))
	wantBatch(t.Context(), t, f, job.Optimal, job.Optimal, job.Failed)
	if copies := f.history(job.Stem(longest) + job.ProblemsSuffix); len(copies) != 1 {
		t.Errorf("the history holds %v", copies)
	}
}

func TestOnlyOnePreviousPlanStaysPinned(t *testing.T) {
	f := newFolder(t, optimal, "a.xlsx")
	for release := range 4 {
		f.Settings = fmt.Sprint(release)
		wantBatch(t.Context(), t, f, job.Optimal)
	}
	if pinned, _ := os.ReadDir(f.path(previousDir)); len(pinned) != 1 {
		t.Errorf("pinned are %v", pinned)
	}
}

func TestHistoryKeepsTheNewestOfOneSecond(t *testing.T) {
	f := newFolder(t, optimal)
	plan, other, made := f.path("a.plan.xlsx"), f.path("a.plan.b.plan.xlsx"), time.Unix(0, 0)
	must(t, os.WriteFile(other, nil, 0o600))
	must(t, f.archive(other, made))
	for n := range 12 {
		must(t, os.WriteFile(plan, fmt.Append(nil, n), 0o600))
		must(t, f.archive(plan, made))
		must(t, f.archive(plan, made)) // as after a kill
		must(t, f.prune(plan, 3))
	}
	var kept []string
	for _, c := range f.history(plan) {
		content, _ := os.ReadFile(c.path)
		kept = append(kept, string(content))
	}
	if diff := cmp.Diff([]string{"9", "10", "11"}, kept); diff != "" || len(f.history(other)) != 1 {
		t.Errorf("kept (-want +got):\n%s\nof the other workbook: %v", diff, f.history(other))
	}
}

// The fixture is never regenerated: it stands for the outboxes that users already have.
func TestStateFormat1(t *testing.T) {
	var solved []string
	f := newFolder(t, func(o planner.Options) (portfolio.Status, error) {
		solved = append(solved, o.Origin.Input)
		return portfolio.Optimal, nil
	}, "Killed.xlsx", "new.xlsx", "planned.xlsx", "invalid.xlsx")
	must(t, os.MkdirAll(f.path(privateDir), 0o700))
	must(t, atomicfile.Copy("testdata/state-1.json", f.path(stateFile)))
	for _, name := range []string{"planned.plan.xlsx", "invalid.plan.xlsx", "invalid.problems.xlsx"} {
		must(t, atomicfile.Write(f.path(name), emptyArchive))
	}

	summary := wantBatch(t.Context(), t, f, job.Optimal, job.Invalid, job.Optimal, job.Optimal)
	if diff := cmp.Diff([]string{"new.xlsx", "Killed.xlsx"}, solved); diff != "" {
		t.Errorf("solved (-want +got):\n%s", diff)
	}
	want := Report{
		Input: "invalid.xlsx", Status: job.Invalid, Skipped: true, Output: "invalid.problems.xlsx", OutOfDate: true,
		Message: "invalid.xlsx has 1 problem to correct.", Details: []string{`Targets!C2: error: Share cannot be "lots".`},
	}
	if diff := cmp.Diff(want, summary.Workbooks[1]); diff != "" {
		t.Errorf("report (-want +got):\n%s", diff)
	}
}
