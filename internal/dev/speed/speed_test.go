//go:build linux

package speed

import (
	"cmp"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"

	"grantplan/internal/app/atomicfile"
	"grantplan/internal/dev/generate"
	"grantplan/portfolio"
)

const (
	release = "e9f9e56"
	root    = "../../.."
)

// generated are the portfolios that stand in for the reference workbooks of those names, where these are missing.
var generated = map[string]func() *portfolio.Portfolio{
	"iiia-published": crowded(generate.Options{Projects: 6}),
	"rules-60":       crowded(generate.Options{Projects: 60, Rules: true}),
	"crowded-300":    crowded(generate.Options{Projects: 300}),
	"proposals-100":  crowded(generate.Options{Projects: 120, Pending: 100, People: 40}),
	"synthetic-100":  func() *portfolio.Portfolio { return generate.Paper(100, 1) },
	"synthetic-1000": func() *portfolio.Portfolio { return generate.Paper(1000, 1) },
	"generated-30":   crowded(generate.Options{Projects: 30}),
	"generated-300":  crowded(generate.Options{Projects: 300}),
}

// groups are the numbers of people in the generated groups, which are planned for the aim salaries.
var groups = map[string]int{"steady/group-10": 10, "steady/group-40": 40, "generated-40": 40, "generated-400": 400}

func crowded(o generate.Options) func() *portfolio.Portfolio {
	o.Seed = 1
	return func() *portfolio.Portfolio { return generate.Crowded(o) }
}

// A job is a workbook and the options to plan it with.
type job []string

// A comparison divides the time of a job by that of a unit.
type comparison struct {
	name      string
	job, unit job
	solveOnly bool // take seconds.solve, not the whole run
	ownUnit   bool // each program runs its own unit; otherwise the release runs it for both
	newOption bool // the release cannot run the job
}

func comparisons() []comparison {
	noPlan := func(workbook string) job { return job{workbook, "--budget-scale", "0.85"} }
	unit := job{"crowded-300"}
	all := []comparison{
		{name: "round", job: job{"crowded-300", "--round", "0.5"}, unit: unit},
		{name: "no-plan", job: noPlan("crowded-300"), unit: unit},
		{name: "proposals", job: job{"proposals-100"}, unit: unit},
		{name: "compact", job: job{"synthetic-1000", "--split", "compact"}, unit: job{"synthetic-1000"}},
		{name: "no-plan-growth", job: noPlan("generated-300"), unit: noPlan("generated-30"), solveOnly: true, ownUnit: true},
		{name: "salaries-10", job: job{"steady/group-10"}, unit: unit, newOption: true},
		{name: "salaries-40", job: job{"steady/group-40"}, unit: unit, newOption: true},
		{name: "salaries-growth", job: job{"generated-400"}, unit: job{"generated-40"}, ownUnit: true, newOption: true},
	}
	for _, workbook := range []string{"iiia-published", "rules-60", "crowded-300", "synthetic-100", "synthetic-1000"} {
		all = append(all, comparison{name: "solve-" + workbook, job: job{workbook}, unit: job{workbook}, solveOnly: true})
	}
	return all
}

// BenchmarkAgainstRelease runs this checkout and the release in turn, and reports the medians of each comparison.
func BenchmarkAgainstRelease(b *testing.B) {
	l := lab{folder: b.TempDir()}
	now, then := l.build(b, root, "now"), l.released(b)
	for _, c := range comparisons() {
		b.Run(c.name, func(b *testing.B) {
			samples := map[string][]float64{}
			note := func(metric string, value float64) { samples[metric] = append(samples[metric], value) }
			for b.Loop() {
				var unit cost
				if !c.ownUnit || !c.newOption {
					unit = l.run(b, then, c.unit, c.solveOnly)
				}
				if !c.newOption {
					before := unit
					if !slices.Equal(c.job, c.unit) {
						before = l.run(b, then, c.job, c.solveOnly)
					}
					note("released-ratio", before.seconds/unit.seconds)
					note("released-MB", before.megabytes)
				}
				if c.ownUnit {
					unit = l.run(b, now, c.unit, c.solveOnly)
				}
				after := l.run(b, now, c.job, c.solveOnly)
				note("ratio", after.seconds/unit.seconds)
				note("MB", after.megabytes)
				note("seconds", after.seconds)
			}
			b.ReportMetric(0, "ns/op") // it would be that of all the runs together
			for metric, values := range samples {
				slices.Sort(values)
				b.ReportMetric(values[len(values)/2], metric)
			}
		})
	}
}

// A lab is a folder for programs, workbooks and results.
type lab struct{ folder string }

func must(b *testing.B, cmd *exec.Cmd) {
	b.Helper()
	if said, err := cmd.CombinedOutput(); err != nil {
		b.Fatalf("%v: %v\n%s", cmd, err, said)
	}
}

func (l lab) build(b *testing.B, source, name string) (program string) {
	b.Helper()
	program = filepath.Join(l.folder, name)
	must(b, exec.Command("go", "build", "-C", source, "-o", program, "."))
	return program
}

// released returns the program that GRANTPLAN_RELEASED names, or else builds the release from the repository.
func (l lab) released(b *testing.B) string {
	b.Helper()
	if program := os.Getenv("GRANTPLAN_RELEASED"); program != "" {
		return program
	}
	archive, source := filepath.Join(l.folder, "release.tar"), b.TempDir()
	must(b, exec.Command("git", "-C", root, "archive", "-o", archive, release))
	must(b, exec.Command("tar", "-xf", archive, "-C", source))
	return l.build(b, source, "released")
}

// workbook returns the path of a reference workbook or, if it is missing, of the one that stands in for it.
func (l lab) workbook(b *testing.B, name string) string {
	b.Helper()
	cases := cmp.Or(os.Getenv("GRANTPLAN_CASES"), filepath.Join(root, "../shared/cases"))
	own := filepath.Join(l.folder, filepath.Base(name)+".xlsx")
	for _, path := range []string{filepath.Join(cases, name+".xlsx"), own} {
		if _, err := os.Stat(path); err == nil {
			return path
		}
	}
	b.Logf("%s is generated", name)
	write := func(w io.Writer) error {
		if people, ok := groups[name]; ok {
			return generate.WriteGroup(w, generate.Group(generate.GroupOptions{People: people, Seed: 1}))
		}
		return generate.Write(w, generated[name]())
	}
	if err := atomicfile.Write(own, write); err != nil {
		b.Fatal(err)
	}
	return own
}

// A cost is what one run took.
type cost struct{ seconds, megabytes float64 }

func (l lab) run(b *testing.B, program string, j job, solveOnly bool) cost {
	b.Helper()
	output, want := filepath.Join(l.folder, "out.xlsx"), 0
	if slices.Contains(j, "--budget-scale") {
		want = 4
	}
	defer os.Remove(output) // or the next run would look at it first
	args := append([]string{"plan", l.workbook(b, j[0]), "-o", output}, j[1:]...)
	if solveOnly {
		args = append(args, "--json", "-")
	}
	cmd, start := exec.Command(program, args...), time.Now()
	text, err := cmd.Output()
	c := cost{seconds: time.Since(start).Seconds()}
	var summary struct{ Seconds struct{ Solve float64 } }
	if cmd.ProcessState.ExitCode() != want || solveOnly && json.Unmarshal(text, &summary) != nil {
		b.Fatalf("%v: %v, want exit code %d\n%.500s", cmd, err, want, text)
	}
	if solveOnly {
		c.seconds = summary.Seconds.Solve
	}
	if usage, ok := cmd.ProcessState.SysUsage().(*syscall.Rusage); ok {
		c.megabytes = float64(usage.Maxrss) / 1024
	}
	return c
}
