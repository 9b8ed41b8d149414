package formulate

import (
	"bytes"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"grantplan/internal/dev/generate"
	"grantplan/portfolio"
)

func TestClpReachesTheSameObjective(t *testing.T) {
	for _, o := range []generate.Options{
		{Projects: 2, Seed: 1}, {Projects: 2, Seed: 2, Pending: 1, Rules: true, Booked: true},
	} {
		p := generate.Crowded(o)
		got, want := solveWithClp(t, exportForClp(t, p)), mustSolve(t, p, Options{}).Objective
		if math.Abs(got-want) > 1e-6*want {
			t.Errorf("%+v: Clp finds %v, Solve %v", o, got, want)
		}
	}
}

// BenchmarkClp is the peer of BenchmarkPaper and BenchmarkCrowded. Clp is spared the reductions and the even split:
// it gets the reduced problem. The metric says how far its objective is from Solve's, in parts per million.
func BenchmarkClp(b *testing.B) {
	for _, c := range []struct {
		name string
		p    *portfolio.Portfolio
	}{{"Paper/100", generate.Paper(100, 1)}, {"Crowded/30", crowded(30)}, {"Crowded/100", crowded(100)}} {
		b.Run(c.name, func(b *testing.B) {
			file, want, got := exportForClp(b, c.p), mustSolve(b, c.p, Options{}).Objective, 0.0
			for b.Loop() {
				got = solveWithClp(b, file)
			}
			b.ReportMetric(math.Abs(got/want-1)*1e6, "ppm-off")
		})
	}
}

func exportForClp(t testing.TB, p *portfolio.Portfolio) (file string) {
	t.Helper()
	if _, err := exec.LookPath("clp"); err != nil {
		t.Skip("clp is not installed (Debian: coinor-clp), so the export is not checked against another solver")
	}
	var mps bytes.Buffer
	if err := Export(&mps, p, Options{}); err != nil {
		t.Fatal(err)
	}
	file = filepath.Join(t.TempDir(), "model.mps")
	if err := os.WriteFile(file, mps.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return file
}

func solveWithClp(t testing.TB, file string) (objective float64) {
	t.Helper()
	said, err := exec.CommandContext(t.Context(), "clp", file, "-barrier").CombinedOutput()
	found := regexp.MustCompile(`Optimal objective (\S+)`).FindSubmatch(said)
	if err != nil || found == nil {
		t.Fatalf("clp: %v\n%s", err, said)
	}
	objective, err = strconv.ParseFloat(string(found[1]), 64)
	if err != nil {
		t.Fatal(err)
	}
	return objective
}
