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

	"grantplan/internal/generate"
)

func TestClpReachesTheSameObjective(t *testing.T) {
	if _, err := exec.LookPath("clp"); err != nil {
		t.Skip("clp is not installed (Debian: coinor-clp), so the export is not checked against another solver")
	}
	for _, o := range []generate.Options{
		{Projects: 2, Seed: 1}, {Projects: 2, Seed: 2, Pending: 1, Rules: true, Booked: true},
	} {
		p, file := generate.Crowded(o), filepath.Join(t.TempDir(), "model.mps")
		var mps bytes.Buffer
		if err := Export(&mps, p, Options{}); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(file, mps.Bytes(), 0o600); err != nil {
			t.Fatal(err)
		}
		said, err := exec.CommandContext(t.Context(), "clp", file, "-barrier").CombinedOutput()
		found := regexp.MustCompile(`Optimal objective (\S+)`).FindSubmatch(said)
		if err != nil || found == nil {
			t.Fatalf("clp: %v\n%s", err, said)
		}
		got, err := strconv.ParseFloat(string(found[1]), 64)
		if want := mustSolve(t, p, Options{}).Objective; err != nil || math.Abs(got-want) > 1e-6*want {
			t.Errorf("%+v: Clp finds %s, Solve %v", o, found[1], want)
		}
	}
}
